#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The drivers compile for kernels unlike the board's, and say what is wrong
# with a kernel that they can't serve.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh
# shellcheck source=tests/lib/host/tiny-kernel.sh
. tests/lib/host/tiny-kernel.sh

# kbuild TREE ARCH MAKE-ARGUMENT...
kbuild() {
	make -s -C "$1" M="$work/src" ARCH="$2" CROSS_COMPILE="${compilers[$2]}" \
		"${@:3}"
}

# compiles TREE ARCH y|m
compiles() {
	local objects kind=m

	mapfile -t objects < <(cd "$work/src" && printf '%s\n' *.c filters/*.c |
		sed 's/^max9526\.c/max9526_core.c/; s/c$/o/')
	find "$work/src" -name '*.o' -delete
	kbuild "$1" "$2" -j "$jobs" W=1 CONFIG_VIDEO_MAX{9526,7428,7472}="$3" \
		"${objects[@]}" || return
	[[ $(readelf -SW "$work/src/max9526_core.o") != *.initcall6.init* ]] || kind=y
	[ $kind = "$3" ] || echo "it was built as '$kind'"
	# Only the link would find that 32-bit kernels lack these.
	! env -C "$work/src" "${compilers[$2]}nm" -Au "${objects[@]}" |
		grep -E '__aeabi_(u?ldivmod|[df])'
}

refuses() {
	refused "$1" kbuild "$x86" x86_64 "${@:2}" max9526.o
}

arm_old=$(tiny_kernel 6.1 arm pm)
arm_no_pm=$(tiny_kernel latest arm no-pm)
x86=$(tiny_kernel latest x86_64 pm)
make_workspace
copy_checkout "$work/src"

check "32-bit ARM, Linux 6.1, as modules" compiles "$arm_old" arm m
check "32-bit ARM, the latest Linux, built in, without CONFIG_PM" \
	compiles "$arm_no_pm" arm y
check "x86-64, the latest Linux, as modules" compiles "$x86" x86_64 m

check "Linux 5.15 is told that 6.1 is needed" \
	refuses 'needs Linux 6\.1 or later.* 5\.15' VERSION=5 PATCHLEVEL=15
check "Linux 6.0 is told the same" \
	refuses 'needs Linux 6\.1 or later.* 6\.0' VERSION=6 PATCHLEVEL=0
check "a missing option is named, with the way to get it" \
	refuses 'with CONFIG_V4L2_FWNODE;.*max9526\.cfg' CONFIG_V4L2_FWNODE=
needed=(CONFIG_{I2C,REGMAP_I2C,VIDEO_DEV,MEDIA_CONTROLLER,VIDEO_V4L2_SUBDEV_API}
	CONFIG_{V4L2_FWNODE,GPIOLIB,OF})
check "all are named at once, with those of the single-pin filters" \
	refuses "with ${needed[*]};" CONFIG_VIDEO_MAX7428=m "${needed[@]/%/=}"
finish_checks
