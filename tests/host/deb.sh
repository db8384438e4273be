#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The packages from "make deb", on a clean Debian that can't see the checkout.

# shellcheck source=tests/host/lib/workspace.sh
. tests/host/lib/workspace.sh
# shellcheck source=tests/host/lib/clean-root.sh
. tests/host/lib/clean-root.sh

make_packages() {
	copy_checkout "$work/checkout" &&
		quietly make -C "$work/checkout" deb &&
		cp "$work"/checkout/build/deb/*.deb "$root/tmp" &&
		rm -r "$work/checkout"
}

install_package() {
	quietly inside sh -c "dpkg --install /tmp/$1_*_all.deb"
}

# A second kernel, older than ours, for a machine that has no use for video
add_kernel_without_video() {
	local dir=$root/usr/lib/modules/6.1.0-cloud/build

	mkdir -p "$dir/include"
	echo CONFIG_MODULES=y >"$dir/.config"
}

left_behind() {
	quietly inside dpkg --remove "$@" || return
	list_root | diff "$work/before" -
	grep -rl 'max[79]' "$root/var/lib/dpkg/status" \
		"$root/usr/lib/modules/$release"/modules.{dep,alias}{,.bin} || true
}

main() {
	mount_clean_root "$work/root"
	add_kernel_without_video
	check "make deb needs no git identity and no repository" make_packages
	list_root >"$work/before"

	check "the package installs, passing over a kernel with no video" \
		install_package max9526-dkms
	check "DKMS has built and installed the decoder's module alone" \
		same max9526 added_modules
	check "the device tree's name for the chip leads to the module" \
		same max9526 module_for maxim,max9526
	check "the filters' package installs beside it" \
		install_package max9526-filters-dkms
	check "that adds their modules" \
		same 'max7428 max7472 max74xx max9526' added_modules
	check "which are found by name as well" same max7472 module_for maxim,max7473
	check "the decoder's module captures on Debian's kernel" \
		captures --kernel debian --board imx --module "$(installed max9526)"
	check "removal leaves nothing" left_behind max9526{,-filters}-dkms
	finish_checks
}

need_clean_root
need_board
in_private_workspace main
