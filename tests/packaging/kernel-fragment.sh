#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# packaging/max9526.cfg, merged into arm64's defconfig as the manual tells it.
# host/architectures shows that it is enough for a kernel that has nothing.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

enabled_options() {
	sed -n 's/^CONFIG_\(.*\)=[ym]$/\1/p' "$work/.config" | sort
}

merge() {
	local commands

	commands=$(documented 'What the kernel needs')
	exits 0 env -C "$work" bash -ec "${commands//\/path\/to\/max9526/"${top@Q}"}"
}

need_packages kernel
source=$(kernel_source latest)
make -sC "$source" O="$work" ARCH=arm64 CROSS_COMPILE="$cross" defconfig
ln -s "$source/scripts/kconfig/merge_config.sh" "$work/scripts/kconfig"
enabled_options >"$work/before"

check "the manual's commands succeed" merge
enabled_options >"$work/after"
check "no option is lost" comm -23 "$work"/{before,after}
check "two modules are all that is new" \
	prints $'VIDEO_CADENCE_CSI2TX\nVIDEO_LM3560' comm -13 "$work"/{before,after}
finish
