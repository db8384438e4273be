#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Plain make needs kernel headers and nothing of the test rig.

# shellcheck source=tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

kdir=$(scripts/build/kernel 6.12)/build || exit

test_missing_headers_get_one_line() {
	refuses 2 "no kernel headers in $tmp/a" make KDIR="$tmp/a"
	refuses 2 "no kernel headers in $tmp/b" make KERNEL_SRC="$tmp/b"
	KDIR=$tmp/c refuses 2 "no kernel headers in $tmp/c" make modules_install
}

test_help_names_every_target_without_headers() {
	local target

	run 0 make help KDIR="$tmp/none"
	for target in modules_install clean demo test matrix coverage soak bench deb patches; do
		says out "make $target "
	done
}

test_the_module_builds_installs_and_is_cleaned_away_without_the_rig() {
	local before

	copy_checkout
	cd "$tmp/copy"
	rm -r qemu scripts tests
	before=$(find . -type f ! -name '.*.cmd' ! -name '*.mod*' \
		! -name Module.symvers ! -name modules.order | sort)
	export ARCH=arm64 PATH=$PATH:/usr/sbin

	run 0 make KDIR="$kdir" CROSS_COMPILE=aarch64-linux-gnu-
	run 0 make modules_install KERNEL_SRC="$kdir" INSTALL_MOD_PATH="$tmp/root"
	run 0 modinfo -F alias "$tmp"/root/lib/modules/*/*/max9526.ko
	says out maxim,max9526
	same "what was installed" \
		"$(find "$tmp/root" -name '*.ko' -printf '%f')" max9526.ko
	run 0 make clean
	same "what is left" "$(find . -type f | sort)" "$before"
}

run_tests "$@"
