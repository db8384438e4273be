# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Spares the tests and the linters the work whose inputs have not changed. The
# running script counts among the inputs. Work that complained is never kept.

kept=$build/kept
script_digest=$(digest <"$0")

# built NAME INPUTS COMMAND...: runs COMMAND in the empty directory $kept/NAME,
# unless that holds its results for the same INPUTS, which is any text.
built() {
	cached "$kept/$1" "$(digest <<<"$script_digest $2")" afresh "${@:3}"
}

afresh() {
	start_afresh
	"$@" 2>&1 | tee .complaints
	[ ! -s .complaints ] || exit 1
}

# on_changed_files ARRAY INPUTS COMMAND...: gives COMMAND those files of ARRAY
# that it has not passed in silence, as they are now and with the same INPUTS.
on_changed_files() {
	local -n all_files=$1
	local record passed sums i changed=() new_sums=() complaints

	record=$kept/passed/$(digest <<<"$script_digest ${*:2}")
	mkdir -p "${record%/*}"
	: >>"$record"
	passed=$(<"$record")$'\n'
	mapfile -t sums < <(sha256sum -- "${all_files[@]}")
	for i in "${!all_files[@]}"; do
		[[ $passed == *"${sums[i]}"$'\n'* ]] ||
			changed+=("${all_files[i]}") new_sums+=("${sums[i]}")
	done
	[ ${#changed[@]} -gt 0 ] || return 0
	complaints=$("${@:3}" "${changed[@]}" 2>&1) || : "${complaints:=status $?}"
	[ -z "$complaints" ] || { echo "$complaints"; return 1; }
	printf '%s\n' "${new_sums[@]}" >>"$record"
}

# stamp DIR...: tells one making of these "cached" directories from another.
stamp() {
	stat -c '%n %Y' "${@/%//.done}"
}
