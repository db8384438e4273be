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

# only_warns_of_the_mutex BOARD-ARGUMENT...
only_warns_of_the_mutex() {
	run 125 scripts/board --i2c-controller --append kmemleak=off \
		--log "$tmp/log" "$@"
	same "the number of reports" "$(grep -caE 'WARNING:|BUG:' "$tmp/log")" 1
	says err __mutex_lock
	says err rvin_release
}

test_rcar_vin_warns_when_a_subscriber_outlasts_adv7180() {
	only_warns_of_the_mutex --board adv7180 --no-tests --no-driver -- sh -c '
		v4l2-ctl --wait-for-event=ctrl=brightness &
		sleep 1
		echo 0-0021 >/sys/bus/i2c/drivers/adv7180/unbind
		kill $!; wait'
}

test_the_same_with_our_decoder_uses_no_freed_memory() {
	only_warns_of_the_mutex -- late-close
	same "what passed" "$(grep -c '^ok ' "$tmp/out")" 2
}

# shellcheck disable=SC2016
test_on_6_1_v4l2_ctl_fails_on_a_subdev_and_compliance_upsets_the_csi() {
	run 125 scripts/board --kernel debian-6.1 --board tvp5150-imx --no-tests \
		--no-driver -- sh -c '
		v4l2-ctl -d /dev/v4l-subdev1 --get-standard
		echo "status $?"
		v4l2-compliance -d /dev/video0 >/dev/null'
	says out "status 255"
	says err vb2_core_reqbufs
}

run_tests "$@"
