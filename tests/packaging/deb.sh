#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The packages from "make deb", on a clean Debian that can't see the checkout.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh
# shellcheck source=tests/lib/host/clean-root.sh
. tests/lib/host/clean-root.sh

# The manual's first line runs in a checkout, and the others in the root. The
# root takes the tools of its own architecture, and the board those of arm64.
build_packages() {
	(cd "$top" && copy_checkout "$work/checkout")
	exits 0 env -C "$work/checkout" sh -c "$(head -n 1 <<<"$commands")"
	install -Dt host "$work"/checkout/build/deb/*.deb
	exits 0 "$work/checkout/packaging/make-deb" --arch arm64
	cp "$work"/checkout/build/deb/max9526-tools_*_arm64.deb arm64.deb
	rm -r "$work/checkout"
}

make_packages() {
	built deb "$commands $(product_digest; digest_files scripts/lib)" build_packages
	install -Dt "$root/root/build/deb" "$kept"/deb/host/*.deb
	dpkg-deb -x "$kept/deb/arm64.deb" "$work/arm64"
}

# A second kernel, older than ours, for a machine that has no use for video
add_kernel_without_video() {
	local dir=$root/usr/lib/modules/6.1.0-cloud/build

	mkdir -p "$dir/include"
	echo CONFIG_MODULES=y >"$dir/.config"
}

left_behind() {
	exits 0 inside dpkg --remove "$@"
	list_root | diff "$work/before" -
	grep -rl 'max[79]' "$root/var/lib/dpkg/status" \
		"$root/usr/lib/modules/$release"/modules.{dep,alias}{,.bin} || true
}

main() {
	mount_clean_root "$work/root"
	add_kernel_without_video
	check "make deb needs no git identity and no repository" make_packages
	list_root >"$work/before"

	check "the manual's packages install, passing over a kernel with no video" \
		exits 0 as_user /root "$(tail -n +2 <<<"$commands")"
	check "the tools run, and have the version of the module" prints \
		"max9526-ctl $(inside modinfo -k "$release" -F version max9526)" \
		inside max9526-ctl --version
	check "DKMS has built and installed the decoder's module alone" \
		prints max9526 added_modules
	check "the device tree's name for the chip leads to the module" \
		prints max9526 module_for maxim,max9526
	check "the filters' package installs beside it" \
		exits 0 as_user /root 'apt install ./build/deb/max9526-filters-dkms_*.deb'
	check "that adds their modules" \
		prints 'max7428 max7472 max74xx max9526' added_modules
	check "which are found by name as well" prints max7472 module_for maxim,max7473
	check "the board's package has the tools, the page and the header" \
		has_tools "$work/arm64/usr"
	check "its max9526-ctl and the module give a picture on Debian's kernel" \
		snaps "$work/arm64/usr" "$(installed max9526)"
	check "removal leaves nothing" left_behind max9526{{,-filters}-dkms,-tools}
	check "an unknown architecture is named" \
		refuses 1 "no architecture 'arm63'" packaging/make-deb --arch arm63
	finish
}

commands=$(documented 'Debian and DKMS')
need_packages deb
need_clean_root
need_board
in_private_workspace main
