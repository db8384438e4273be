#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Faults of the capture drivers and tools that would fail any other test, each
# shown with a mainline decoder. Documentation/compatibility.md lists them.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

# shellcheck disable=SC2016
rebinding() {
	exits 125 scripts/board --board adv7180 --no-tests --no-driver \
		--append kmemleak=off -- sh -c '
		cd /sys/bus/i2c/drivers/adv7180
		for step in unbind bind unbind bind; do echo 0-0021 >"$step"; done'
	has "$err" "the kernel reported a fault"
	has "$err" rvin_
}

# only_warns_of_the_mutex BOARD-ARGUMENT...
only_warns_of_the_mutex() {
	exits 125 scripts/board --i2c-controller --append kmemleak=off \
		--log "$work/log" "$@"
	same "$(grep -caE 'WARNING:|BUG:' "$work/log")" 1
	has "$err" __mutex_lock
	has "$err" rvin_release
}

late_subscriber() {
	only_warns_of_the_mutex --board adv7180 --no-tests --no-driver -- sh -c '
		v4l2-ctl --wait-for-event=ctrl=brightness &
		sleep 1
		echo 0-0021 >/sys/bus/i2c/drivers/adv7180/unbind
		kill $!; wait'
}

late_subscriber_of_ours() {
	only_warns_of_the_mutex -- late-close
	same "$(grep -c '^ok ' <<<"$out")" 2
}

# shellcheck disable=SC2016
tools_on_6_1() {
	exits 125 scripts/board --kernel debian-6.1 --board tvp5150-imx --no-tests \
		--no-driver -- sh -c '
		v4l2-ctl -d /dev/v4l-subdev1 --get-standard
		echo "status $?"
		v4l2-compliance -d /dev/video0 >/dev/null'
	has "$out" "status 255"
	has "$err" vb2_core_reqbufs
}

dcmipp_under_lockdep() {
	printf '#include "%s"\n&decoder { compatible = "adi,adv7180"; };\n' \
		"$PWD/tests/boards/bridges/stm32-dcmipp.dts" >"$work/board.dts"
	exits 125 scripts/board --kernel latest --board "$work/board.dts" \
		--i2c-controller --no-tests --append kmemleak=off -- sh -c '
		modprobe stm32-dcmipp
		timeout 1 v4l2-ctl --stream-mmap'
	has "$err" 'possible recursive locking' dcmipp_common
}

only=$*
check "rcar vin cannot take adv7180 back" rebinding
check "rcar vin warns when a subscriber outlasts adv7180" late_subscriber
check "the same with our decoder uses no freed memory" late_subscriber_of_ours
check "on 6 1 v4l2 ctl fails on a subdev and compliance upsets the csi" tools_on_6_1
check "dcmipp upsets lockdep when a stream starts" dcmipp_under_lockdep
finish
