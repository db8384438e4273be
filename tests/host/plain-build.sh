#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# git clone, make and make modules_install, on a clean Debian with only the
# kernel's headers and a compiler.

# shellcheck source=tests/host/lib/workspace.sh
. tests/host/lib/workspace.sh
# shellcheck source=tests/host/lib/clean-root.sh
. tests/host/lib/clean-root.sh

# What a commit of the checkout, as it is now, would hold
clone() {
	local origin=$root/srv/max9526

	use_identity 'Test Runner'
	copy_checkout "$origin" &&
		git -C "$origin" init -q &&
		git -C "$origin" add -A &&
		git -C "$origin" commit -qm snapshot &&
		inside git clone -q file:///srv/max9526 /root/max9526
}

run_make() {
	inside make -s -C /root/max9526 KDIR="/lib/modules/$release/build" "$@"
}

git_status() {
	inside git -C /root/max9526 status --short "$@"
}

clean_leaves_nothing() {
	run_make clean && git_status --ignored
}

removal_leaves_nothing() {
	inside rm -r "/lib/modules/$release/updates/max9526.ko.xz" /root/max9526 &&
		inside rmdir "/lib/modules/$release/updates" &&
		inside depmod "$release" || return
	list_root | grep -v '^\./srv/' | diff "$work/before" -
	added_modules | tr -d '\n'
}

main() {
	mount_clean_root "$work/root"
	list_root >"$work/before"

	check "a local git URL can be cloned" clone
	check "without headers, make says so" \
		refused 'no kernel headers in .*KDIR' inside make -sC /root/max9526
	check "make builds without a word" run_make
	check "git ignores all that it built" git_status
	check "make modules_install succeeds" quietly run_make modules_install
	check "it has installed the decoder's module alone" \
		same max9526 added_modules
	check "the device tree's name for the chip leads to the module" \
		same max9526 module_for maxim,max9526
	check "that module captures on Debian's kernel" \
		captures --kernel debian --board imx --module "$(installed max9526)"
	check "make clean removes all that was built" clean_leaves_nothing
	check "removing the module leaves nothing" removal_leaves_nothing
	finish_checks
}

need_clean_root
need_board
in_private_workspace main
