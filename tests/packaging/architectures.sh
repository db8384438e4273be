#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The drivers compile for kernels unlike the board's, and say what is wrong
# with a kernel that they can't serve. The argument "all" adds two kernels.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh
# shellcheck source=tests/lib/host/tiny-kernel.sh
. tests/lib/host/tiny-kernel.sh
# shellcheck source=scripts/lib/modules.sh
. scripts/lib/modules.sh

# kbuild TREE ARCH DIR MAKE-ARGUMENT...
kbuild() {
	terse_make -C "$1" M="$3" ARCH="$2" CROSS_COMPILE="${compilers[$2]}" "${@:4}"
}

compile() {
	module_sources | rsync --files-from=- "$top" .
	kbuild "$1" "$2" "$PWD" -j "$jobs" W=1 CONFIG_VIDEO_MAX{9526,7428,7472}="$3" \
		"${objects[@]}"
}

# compiles TREE ARCH y|m
compiles() {
	local objects kind=m

	mapfile -t objects < <(module_sources |
		sed -n 's|^\./||; s/^max9526\.c/max9526_core.c/; s/\.c$/.o/p')
	built "${1##*/}" "$(digest_module_sources; stamp "$1")" compile "$@"
	cd "$kept/${1##*/}"
	[[ $(readelf -SW max9526_core.o) != *.initcall6.init* ]] || kind=y
	same $kind "$3"
	# Only the link would find that 32-bit kernels lack these.
	exits 0 "${compilers[$2]}nm" -Au "${objects[@]}"
	! grep -E '__aeabi_(u?ldivmod|[df])' <<<"$out"
}

# stops CAUSE MAKE-ARGUMENT...
stops() {
	refuses 2 "$1" kbuild "$x86" x86_64 "$work/src" "${@:2}" max9526.o
}

arm_no_pm=$(tiny_kernel latest arm no-pm)
x86=$(tiny_kernel latest x86_64 pm)
copy_checkout "$work/src"

check "32-bit ARM, the latest Linux, built in, without CONFIG_PM" \
	compiles "$arm_no_pm" arm y
if [ "${1-}" = all ]; then
	arm_old=$(tiny_kernel 6.1 arm pm)
	check "32-bit ARM, Linux 6.1, as modules" compiles "$arm_old" arm m
	check "x86-64, the latest Linux, as modules" compiles "$x86" x86_64 m
fi

check "Linux 5.15 is told that 6.1 is needed" \
	stops 'needs Linux 6.1 or later, and this is 5.15' VERSION=5 PATCHLEVEL=15
check "Linux 6.0 is told the same" \
	stops 'needs Linux 6.1 or later, and this is 6.0' VERSION=6 PATCHLEVEL=0
check "a missing option is named, with the way to get it" \
	stops 'with CONFIG_V4L2_FWNODE; see packaging/max9526.cfg' CONFIG_V4L2_FWNODE=
needed=(CONFIG_{I2C,REGMAP_I2C,VIDEO_DEV,MEDIA_CONTROLLER,VIDEO_V4L2_SUBDEV_API}
	CONFIG_{V4L2_FWNODE,GPIOLIB,OF})
check "all are named at once, with those of the single-pin filters" \
	stops "with ${needed[*]};" CONFIG_VIDEO_MAX7428=m "${needed[@]/%/=}"
finish
