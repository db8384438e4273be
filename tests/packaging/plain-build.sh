#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The manual's way from a git URL, on a clean Debian with only the kernel's
# headers and a compiler.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh
# shellcheck source=tests/lib/host/clean-root.sh
. tests/lib/host/clean-root.sh

# What a commit of the checkout, as it is now, would hold
publish() {
	local origin=$root/srv/max9526

	use_identity 'Test Runner'
	copy_checkout "$origin" &&
		git -C "$origin" init -q &&
		git -C "$origin" add -A &&
		git -C "$origin" commit -qm snapshot
}

# The root cross-compiles for the board.
install_from_url() {
	as_user /root "url=file:///srv/max9526
		export KDIR=/lib/modules/$release/build CROSS_COMPILE=$cross
		$(documented 'From git')" >"$work/log" 2>&1 || tail -n 30 "$work/log"
	grep -i warning: "$work/log" | grep -v 'System\.map' || true
}

lacks_headers() {
	refuses 2 'no kernel headers in ' inside make -sC /srv/max9526
	has "$err" 'no kernel headers in ' KDIR
}

git_status() {
	inside git -C /root/max9526 status --short "$@"
}

clean_leaves_nothing() {
	inside make -sC /root/max9526 clean && git_status --ignored
}

removal_leaves_nothing() {
	inside rm -r "/lib/modules/$release/updates/max9526.ko.xz" /root/max9526 &&
		inside rmdir "/lib/modules/$release/updates" &&
		inside find /usr/local/ -name 'max9526*' -delete &&
		inside rmdir /usr/local/{include/linux,share/man/man1} &&
		inside depmod "$release" || return
	list_root | grep -v '^\./srv/' | diff "$work/before" -
	added_modules | tr -d '\n'
}

main() {
	mount_clean_root "$work/root"
	list_root >"$work/before"

	publish
	check "without headers, make says so" lacks_headers
	check "the manual's commands install from a git URL, with no warning" \
		install_from_url
	check "git ignores all that they built" git_status
	check "they have installed the decoder's module alone" \
		prints max9526 added_modules
	check "the device tree's name for the chip leads to the module" \
		prints max9526 module_for maxim,max9526
	check "the tools, the page and the header are there" has_tools "$root/usr/local"
	check "they and the module give a picture on Debian's kernel" \
		snaps "$root/usr/local" "$(installed max9526)"
	check "make clean removes all that was built" clean_leaves_nothing
	check "removing the files leaves nothing" removal_leaves_nothing
	finish
}

need_clean_root
need_board
in_private_workspace main
