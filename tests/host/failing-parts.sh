#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds tests/modules/failing-parts.c, and runs tests/probe-steps.c with it.

# shellcheck source=scripts/lib/common.sh
. "$(dirname "$0")/../../scripts/lib/common.sh"

compile() {
	cp "$top"/tests/modules/* .
	logged "$PWD/log" make -C "$kernel_dir/build" M="$PWD" ARCH=arm64 \
		CROSS_COMPILE="$cross" W=1 modules
}

kernel_dir=$("$top/scripts/build-kernel" "$KERNEL")
dir=$build/test-modules/$KERNEL
key=$(digest_files tests/modules)-$(stat -c %Y "$kernel_dir/.done")
cached "$dir" "$key" compile

# Otherwise the driver core would defer the probe before the driver could.
"$top/scripts/board" --kernel "$KERNEL" --board failing-parts --share "$dir" \
	--i2c-controller --append 'fw_devlink=off kmemleak=off' -- probe-steps
