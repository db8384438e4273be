#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Faults of the capture drivers and tools that would fail any other test, each
# shown with a mainline decoder. Documentation/compatibility.md lists them.

# shellcheck source=tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# shellcheck disable=SC2016
test_rcar_vin_cannot_take_adv7180_back() {
	run 125 scripts/board --board adv7180 --no-tests --no-driver \
		--append kmemleak=off -- sh -c '
		cd /sys/bus/i2c/drivers/adv7180
		for step in unbind bind unbind bind; do echo 0-0021 >"$step"; done'
	says err "the kernel reported a fault"
	says err rvin_
}

# shellcheck disable=SC2016
test_on_6_1_v4l2_ctl_fails_on_a_subdev_and_compliance_upsets_the_csi() {
	run 125 scripts/board --kernel 6.1 --board tvp5150-imx --no-tests \
		--no-driver --append kmemleak=off -- sh -c '
		v4l2-ctl -d /dev/v4l-subdev1 --get-standard
		echo "status $?"
		v4l2-compliance -d /dev/video0 >/dev/null'
	says out "status 255"
	says err vb2_core_reqbufs
}

run_tests "$@"
