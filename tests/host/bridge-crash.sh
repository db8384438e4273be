#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A crash of rcar-vin, shown with a mainline decoder. It is why the tests reload
# that driver between an unbind and a bind.

# shellcheck source=tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# shellcheck disable=SC2016
test_rcar_vin_cannot_take_adv7180_back() {
	run 125 scripts/board --board adv7180 --no-tests --no-driver -- sh -c '
		cd /sys/bus/i2c/drivers/adv7180
		for step in unbind bind unbind bind; do echo 0-0021 >"$step"; done'
	says err "the kernel reported a fault"
	says err rvin_
}

run_tests "$@"
