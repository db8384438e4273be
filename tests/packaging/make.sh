#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Plain make needs kernel headers and nothing of the test rig.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

kdir=$(scripts/build/kernel 6.12)/build

lacks_headers() {
	refuses 2 "no kernel headers in $work/a" make KDIR="$work/a"
	refuses 2 "no kernel headers in $work/b" make KERNEL_SRC="$work/b"
	KDIR=$work/c refuses 2 "no kernel headers in $work/c" make modules_install
}

helps() {
	local target

	exits 0 make help KDIR="$work/none"
	for target in modules_install clean demo test matrix coverage soak bench deb patches; do
		has "$out" "make $target "
	done
}

builds_alone() {
	local before

	copy_checkout "$work/copy"
	cd "$work/copy"
	rm -r qemu scripts tests
	before=$(find . -type f ! -name '.*.cmd' ! -name '*.mod*' \
		! -name Module.symvers ! -name modules.order | sort)
	export ARCH=arm64

	exits 0 make KDIR="$kdir" CROSS_COMPILE=aarch64-linux-gnu-
	exits 0 make modules_install KERNEL_SRC="$kdir" INSTALL_MOD_PATH="$work/root"
	exits 0 modinfo -F alias "$work"/root/lib/modules/*/*/max9526.ko
	has "$out" maxim,max9526
	same "$(find "$work/root" -name '*.ko' -printf '%f')" max9526.ko
	exits 0 make clean
	same "$(find . -type f | sort)" "$before"
}

only=$*
check "missing headers get one line" lacks_headers
check "help names every target without headers" helps
check "the module builds installs and is cleaned away without the rig" builds_alone
finish
