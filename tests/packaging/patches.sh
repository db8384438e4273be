#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The series from "make patches", applied to the latest kernel and put through
# the kernel's own checks. The tree is an overlay over the shared source, at the
# same path, so that a build directory prepared from that source still fits.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh
# shellcheck source=tests/lib/host/tiny-kernel.sh
. tests/lib/host/tiny-kernel.sh
# shellcheck source=scripts/lib/dt-schema.sh
. scripts/lib/dt-schema.sh

drivers=drivers/media/i2c

make_patches() {
	terse_make -C "$work/checkout" patches
}

export_to() {
	"$work/checkout/packaging/make-patches" --tree "$1"
}

series() {
	find "$work/checkout/build/patches" -name '*.patch' ! -name '0000-*' | sort
}

kernel_make() {
	make -s -C "$source" O="$prepared" -j "$jobs" ARCH=x86_64 \
		CROSS_COMPILE="${compilers[x86_64]}" "$@"
}

# Git needs to know only of the files that the series touches, and of those in
# which checkpatch looks up licences and names in mixed case.
apply_series() {
	local file

	series | xargs sed -n 's|^--- a/||p' | sort -u | while read -r file; do
		[ ! -e "$source/$file" ] || echo "$file"
	done >"$work/known"
	printf '%s\n' LICENSES include/uapi/linux/videodev2.h >>"$work/known"
	git -C "$source" init -q &&
		git -C "$source" add -f --pathspec-from-file="$work/known" &&
		git -C "$source" commit -qm base &&
		git -C "$source" tag base &&
		series | xargs git -C "$source" am -q --whitespace=error-all
}

# added PATTERN...: the files that the series has added.
added() {
	git -C "$source" diff --name-only --diff-filter=A base -- "$@"
}

our_files() {
	(
		cd "$work/checkout" || exit
		printf "$drivers/max9526/%s\n" Kconfig Makefile max9526*.[ch] |
			sed 's/_/-/g; s/max9526\.c/max9526-core.c/'
		printf '%s\n' include/media/i2c/*.h filters/max*.[ch] |
			sed "s|^filters|$drivers|"
		basename -a dt-bindings/*.yaml
	) | sort
}

exported_files() {
	added "$drivers" include/media '*.yaml' | sed '/\.yaml$/s|.*/||' | sort
}

# The files of the patch that brings the unit tests
unit_test_patch() {
	git -C "$source" log --full-diff --format= --name-only base.. -- '*kunit.c' |
		xargs basename -a | xargs
}

letter() {
	cat "$work/checkout/build/patches/${1-.}/0000-cover-letter.patch"
}

# shellcheck disable=SC2120 # "prints" passes the argument.
base_lines() {
	letter "$@" | grep '^base-commit:'
}

names_no_commit() {
	local version

	version=$(make -sC "$source" kernelversion)
	letter | grep -qF "The base is Linux ${version%.0}, as Debian packages it" &&
		! base_lines
}

# verdicts: of v4l2-compliance, without the kernel's version and the like.
verdicts() {
	grep -E '^\s*(test |Total for)'
}

compliance_is_current() {
	packaging/record-compliance | verdicts >"$work/verdicts" &&
		letter | verdicts | diff - "$work/verdicts"
}

authors() {
	git -C "$source" log base.. \
		--format='%an <%ae>%n%(trailers:key=Signed-off-by,valueonly)' |
		grep . | sort -u
}

maintainers() {
	added '*.yaml' | env -C "$source" xargs \
		sed -n '/^maintainers:/,/^$/s/^  - //p' | sort -u
}

# Each new file is covered by an entry with the user's name.
unmaintained_files() {
	local file pattern patterns

	patterns=$(identity=$identity awk -v RS= 'index($0, ENVIRON["identity"])' \
		"$source/MAINTAINERS" | sed -n 's/^F:\t//p')
	added | while read -r file; do
		while read -r pattern; do
			# shellcheck disable=SC2053
			[[ $file != ${pattern/%\//\/*} ]] || continue 2
		done <<<"$patterns"
		echo "$file"
	done
}

version_checks() {
	git -C "$source" diff base |
		grep -E '^\+.*(_VERSION|\<COMPAT_|\<compat[_.]|#ifndef V4L2_CID)' || true
}

control_names() {
	added "$1" | env -C "$source" xargs grep -oh 'V4L2_CID_MAX[0-9]*_[A-Z0-9_]*' |
		sort -u
}

undocumented_controls() {
	added '*.rst' | env -C "$source" xargs -n1 rst2pseudoxml --strict >/dev/null &&
		diff <(control_names '*.rst') <(control_names 'include/*')
}

# It cannot see that the driver's directory in MAINTAINERS has the unit tests;
# unmaintained_files does.
checkpatch() {
	{
		series | env -C "$source" xargs scripts/checkpatch.pl --strict \
			--max-line-length=80 --quiet --terse --no-summary \
			--show-types || [ $? = 123 ]
	} | sed '/KUnit.*:FILE_PATH_CHANGES:/d'
}

build_in_tree() {
	local objects

	mapfile -t objects < <(added "$drivers/*.c")
	"$source/scripts/config" --file "$prepared/.config" \
		-d VIDEO_LM3560 -d VIDEO_CADENCE_CSI2TX \
		-e KUNIT -e VIDEO_MAX9526_KUNIT_TEST -e VIDEO_MAX9526 \
		-e VIDEO_MAX7428 -e VIDEO_MAX7472
	kernel_make olddefconfig
	kernel_make W=1 "${objects[@]/%.c/.o}" "$drivers/max9526/"
	cp "$prepared/.config" .
}

# Kconfig alone has to bring in what the drivers need.
builds_in_tree() {
	built in-tree "$inputs" build_in_tree
	prints 3 grep -cE '^CONFIG_(REGMAP_I2C|V4L2_FWNODE|.*SUBDEV_API)=y' \
		"$kept/in-tree/.config"
}

# It takes a directory, so it gets one with our files alone. It also takes a
# minute, so its report is kept for as long as the files and the tools stay.
coccicheck() {
	local report

	mkdir -p "$work/cocci" "$cache/coccicheck"
	added '*.[ch]' | env -C "$source" xargs cp --parents -t "$work/cocci" || return
	report=$cache/coccicheck/$({
		spatch --version
		find "$work/cocci" "$source/scripts/coccinelle" -type f | sort | xargs cat
	} | digest)
	if [ ! -f "$report" ]; then
		kernel_make M="$work/cocci" MODE=report J=1 coccicheck >"$report.$$" 2>&1 ||
			{ tail "$report.$$"; rm "$report.$$"; return 1; }
		mv "$report.$$" "$report"
	fi
	grep -q 'spatch .*--cocci-file' "$report" && ! grep -E '\.[ch]:[0-9]+' "$report"
}

# Processing all of the kernel's 5,000 bindings takes minutes. So it sees ours,
# and those that ours refer to or that apply to their examples.
dt_binding_check() {
	local dir=$source/Documentation/devicetree/bindings ours known

	known=("$dir"/{vendor-prefixes,media/video-interfaces}.yaml
		"$dir/display/connector/analog-tv-connector.yaml")
	mapfile -t ours < <(added '*.yaml')
	kernel_make -j1 dt_binding_check \
		DT_SCHEMA_FILES="$(basename -a "${ours[@]}" | paste -sd:)" \
		find_all_cmd="ls ${known[*]} ${ours[*]/#/$source/}"
	same "$(find "$prepared" -name '*.example.dtb' | wc -l)" ${#ours[@]}
}

# A git checkout, as far as the series looks at one
names_the_commit() {
	local head

	git clone -q --no-checkout "$source" "$work/crowded"
	git -C "$work/crowded" checkout -q base
	cp "$source/Makefile" "$work/crowded"
	exits 0 export_to "$work/crowded"
	head=$(git -C "$work/crowded" rev-parse HEAD)
	prints "base-commit: $head" base_lines
	prints "base-commit: $head" base_lines filters
	prints 5 grep -c '^prerequisite-patch-id:' <(letter filters)
}

# In that tree another driver has since taken our range of controls.
moves_the_base() {
	local header=include/uapi/linux/v4l2-controls.h

	sed -i '/^\/\* MPEG-class control IDs/i /* We reserve 48 controls. */\
#define V4L2_CID_USER_OTHER_BASE (V4L2_CID_USER_BASE + 0x2000)\n' \
		"$work/crowded/$header"
	exits 0 export_to "$work/crowded"
	series | xargs grep -h '^+#define V4L2_CID_USER_MAX9526_BASE' |
		grep -qF '+ 0x2030)' || echo "the base is not 0x2030"
}

main() {
	copy_checkout "$work/checkout"
	check "without a git identity, make patches says so" \
		refuses 2 'set user.name and user.email' make_patches
	use_identity "Tést O'Runner & \$(Co) \\1"
	check "a directory that holds no kernel is refused" \
		refuses 1 "not a kernel's source" export_to "$work"
	check "neither has written anything" test ! -e "$work/checkout/build"

	overlay "$source" "$source"
	overlay "$prepared" "$prepared"
	check "make patches writes a series" exits 0 make_patches
	check "its letter names Debian's source, and no commit" names_no_commit
	check "it has what v4l2-compliance says today" compliance_is_current
	check "it applies to a clean tree" apply_series
	[ "$failed_checks" = 0 ] || { finish; return; }
	inputs=$(series | xargs sed -E '/^(From [0-9a-f]{40}|Date:) /d' | digest
		stamp "$source" "$prepared")
	check "it has every binding and source file" \
		prints "$(our_files)" exported_files
	check "the unit tests are a patch of their own" \
		prints 'Kconfig Makefile max9526-signal-kunit.c' unit_test_patch
	check "the user is the author, and has signed" prints "$identity" authors
	check "the user maintains the bindings" prints "$identity" maintainers
	check "MAINTAINERS has every new file" unmaintained_files
	check "there are no version checks" version_checks
	check "the pages describe every control" undocumented_controls
	check "checkpatch --strict at 80 columns" built checkpatch "$inputs" checkpatch
	check "W=1, built in on x86-64" builds_in_tree
	check "coccicheck" coccicheck
	check "dt_binding_check" built dt_binding_check \
		"$inputs $(stamp "$dt_schema"; yamllint --version)" dt_binding_check
	check "a tree that has the driver is refused" \
		refuses 1 'has the driver already' export_to "$source"
	check "a git checkout's commit is named as the base" names_the_commit
	check "controls that the kernel has given away are moved" moves_the_base
	check "a checkout with changes has no base commit" prints '' base_lines
	finish
}

need_packages patches mainline
need_board
scripts/build/bridge debian-latest renesas,rcar-gen2-vin >/dev/null
need_dt_schema
source=$(kernel_source latest)
prepared=$(tiny_kernel latest x86_64 pm)
in_private_workspace main
