#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The limits in Documentation/capture-drivers.md that are the capture driver's:
# each is the same with adv7180.

# shellcheck source=tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# probe_fails STATUS BOARD MODULE: when it is loaded after either decoder
probe_fails() {
	local decoder

	for decoder in maxim,max9526 adi,adv7180; do
		printf '#include "%s"\n&decoder { compatible = "%s"; };\n' \
			"$PWD/tests/boards/bridges/$2.dts" $decoder >"$tmp/board.dts"
		run "$1" scripts/board --board "$tmp/board.dts" --i2c-controller \
			--no-tests --append kmemleak=off -- sh -c "
			ls /sys/bus/i2c/drivers/${decoder#*,}
			modprobe $3
			dmesg | grep bridge"
		says out 0-0021
		says out "9810000.bridge: probe with driver"
	done
}

test_isc_warns_and_fails_if_the_decoder_is_bound_first() {
	probe_fails 125 sama7g5-isc microchip-xisc
	says err isc_scaler_link
}

test_isi_fails_if_the_decoder_is_bound_first() {
	probe_fails 0 atmel-isi atmel-isi
	says out "Can't wake up device"
}

test_vpfe_refuses_a_decoder_that_sends_alternate_fields() {
	probe_fails 0 am437x-vpfe am437x-vpfe
	says out "failed with error -22"
}

run_tests "$@"
