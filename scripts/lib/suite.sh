# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The part of scripts/test that turns tests/suite into jobs, and runs one.

job_topics=() job_kernels=() job_boards=() job_options=()
declare -A added=()

# Topics of release 1.0 that have been renamed
declare -A former_names=(
	[check-wires]=check-miswired [clients]=ctl-clients
	[field-cases]=common-complaints [leftovers]=boot-loader-registers
	[probe-steps]=failing-parts [tools]=v4l-utils
)

# For the host's shell and the guest's: runs each program named before "--"
# with the arguments after it, and marks where its output ends.
# shellcheck disable=SC2016
run_programs='programs=
	while [ "$1" != -- ]; do programs="$programs $1"; shift; done
	shift
	for program in $programs; do
		"$program" "$@"
		printf "\n# exit %d %s\n" $? "${program##*/}"
	done'

# topic_name TOPIC|FILE: the name that the suite has for it.
topic_name() {
	local name=${1#tests/} file

	name=${name%.c} name=${name%.sh}
	name=${former_names[$name]-$name}
	name=${name##*/}
	[[ $name != @(lint|bindings|qtests) ]] || { echo "$name"; return; }
	for file in "$top"/{tests/*,bench}/"$name".{c,sh}; do
		[[ -f $file && $file != "$top"/tests/lib/* ]] || continue
		# The board has no bash.
		[[ $(<"$file") != '#!/bin/bash'* ]] || name=host/$name
		echo "$name"
		return
	done
	die "unknown topic '$1'; see tests/suite"
}

# Prints the programs that a topic stands for: on the host by their path in the
# checkout, on the board by their bare name.
topic_programs() (
	cd "$top" || exit
	case $1 in
	lint) echo scripts/lint ;;
	bindings) echo scripts/check-bindings ;;
	qtests) basename -s .c qemu/tests/qtest/*-test.c | sed 's|^|build/qemu/|' ;;
	host/*) echo tests/*/"${1#host/}".sh ;;
	*) compgen -G "tests/*/$1.sh" >/dev/null && echo "$1.sh" || echo "$1" ;;
	esac
)

job_programs() {
	local topic

	for topic in ${job_topics[$1]//+/ }; do
		topic_programs "$topic"
	done
}

job_name() {
	local name="${job_topics[$1]} ${job_kernels[$1]} ${job_boards[$1]}"

	name=${name% -}
	echo "${name% -}${job_options[$1]:+ ${job_options[$1]}}"
}

add_job() {
	local topic topics=

	[ -z "${added[$*]-}" ] || return 0
	added[$*]=1
	for topic in ${1//+/ }; do
		topics+=+$(topic_name "$topic")
	done
	job_topics+=("${topics#+}") job_kernels+=("$2") job_boards+=("$3")
	job_options+=("$4")
}

# suite_lines TIER-PATTERN: without their tier.
suite_lines() {
	sed -E "s/^($1)\s+//; /^\s*(#|$)|^(test|matrix|soak|-)\s/d" "$suite"
}

# add_suite_jobs KERNEL [TIER]: those that were asked for; any kernel, if empty.
add_suite_jobs() {
	local topics kernel_list boards options kernel board

	while read -r topics kernel_list boards options; do
		[ "$kernel_list" != none ] || continue
		[[ -z $only_topic || +$topics+ == *+"$only_topic"+* ]] || continue
		: "${kernel_list:=-}" "${boards:=-}"
		for kernel in ${kernel_list//,/ }; do
			[ "$kernel" = - ] || check_kernel_name "$kernel"
			[ "$kernel" != "debian-$1" ] || kernel=$1
			[ "$kernel" = "${1:-$kernel}" ] || continue
			for board in ${boards//,/ }; do
				[ "$board" = "${only_board:-$board}" ] || continue
				add_job "${only_topic:-$topics}" "$kernel" "$board" "$options"
			done
		done
	done < <(suite_lines "${2-$tier}")
}

# add_improvised_job TIER: a topic may also be run where the suite doesn't run it.
add_improvised_job() {
	local board options

	read -r _ _ board options < <(suite_lines "$1" |
		awk -v topic="+$only_topic+" 'index("+" $1 "+", topic)') || true
	board=${board%%,*}
	if [[ $(topic_programs "$only_topic") == */* ]]; then
		add_job "$only_topic" "${only_kernel:--}" - "$options"
	else
		add_job "$only_topic" "${only_kernel:-6.12}" \
			"${only_board:-${board:-default}}" "$options"
	fi
}

read_suite() {
	local tiers=${tier/test/test|matrix}

	[ -n "$only_topic" ] || { add_suite_jobs "$only_kernel"; return; }
	add_suite_jobs "${only_kernel:-6.12}" "$tiers"
	[ ${#job_topics[@]} -gt 0 ] || add_suite_jobs "$only_kernel"
	[ ${#job_topics[@]} -gt 0 ] || add_suite_jobs "$only_kernel" "$tiers"
	[ ${#job_topics[@]} -gt 0 ] || add_improvised_job "$tiers"
}

run_job() {
	local programs flags arguments options=" ${job_options[$1]} -- "
	local kernel=${job_kernels[$1]/#-/6.12}

	mapfile -t programs < <(job_programs "$1")
	read -ra flags <<<"${options%% -- *}"
	options=${options#* -- }
	read -ra arguments <<<"${options%-- }"
	[ ${#only_arguments[@]} = 0 ] || arguments=("${only_arguments[@]}")
	set -- "${job_boards[$1]/#-/default}" \
		sh -c "$run_programs" sh "${programs[@]}" -- "${arguments[@]}"

	if [[ ${programs[0]} != */* ]]; then
		# kmemleak slows the guest, and speaks only when "leaks" asks it.
		[[ " ${programs[*]} " == *' leaks '* ]] || flags+=(--append kmemleak=off)
		"$top/scripts/board" --kernel "$kernel" --board "$1" "${flags[@]}" \
			-- env KERNEL="$kernel" BOARD="$1" "${@:2}"
		return
	fi
	[[ ${programs[0]} != build/qemu/* ]] || "$top/scripts/build/qemu" || return
	env -C "$top" KERNEL="$kernel" BOARD="$1" \
		QTEST_QEMU_BINARY="$build/qemu/qemu-system-aarch64" "${@:2}"
}
