#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The limits in Documentation/capture-drivers.md that are the capture driver's:
# each is the same with adv7180.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

# probe_fails STATUS BOARD MODULE: when it is loaded after either decoder
probe_fails() {
	local decoder

	for decoder in maxim,max9526 adi,adv7180; do
		printf '#include "%s"\n&decoder { compatible = "%s"; };\n' \
			"$PWD/tests/boards/bridges/$2.dts" $decoder >"$work/board.dts"
		exits "$1" scripts/board --board "$work/board.dts" --i2c-controller \
			--no-tests --append kmemleak=off -- sh -c "
			ls /sys/bus/i2c/drivers/${decoder#*,}
			modprobe $3
			dmesg | grep bridge"
		has "$out" 0-0021
		has "$out" "9810000.bridge: probe with driver"
	done
}

isc() {
	probe_fails 125 sama7g5-isc microchip-xisc
	has "$err" isc_scaler_link
}

isi() {
	probe_fails 0 atmel-isi atmel-isi
	has "$out" "Can't wake up device"
}

vpfe() {
	probe_fails 0 am437x-vpfe am437x-vpfe
	has "$out" "failed with error -22"
}

only=$*
check "isc warns and fails if the decoder is bound first" isc
check "isi fails if the decoder is bound first" isi
check "vpfe refuses a decoder that sends alternate fields" vpfe
finish
