#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The model against the datasheet, through i2c-tools and with no driver.

# shellcheck source=tests/lib/tap.sh
. /opt/tests/lib/tap.sh

# get REGISTER [COUNT]
get() {
	i2ctransfer -y 0 w1@0x21 "$1" "r${2:-1}" 2>/dev/null || echo NAK
}

# put REGISTER VALUE...
put() {
	i2ctransfer -y 0 "w$#@0x21" "$@"
}

# Both status registers as they are now: the first read is history.
read_status() {
	get 0 2 >/dev/null
	get 0 2
}

await_lock() {
	sleep 0.13
}

power_on="0x00 0x00 0x10 0x80 0x00 0x80 0x88 0x02 0x00 0x23 0x00 0x00 0x03 0x18"

rig camera 1 pal
rig camera 2 ntsc
rig fault brownout
check "only its own address answers" same \
	"$(i2cdetect -y -r 0 0x20 0x22 | awk '/^20/ { print $1, $2, $3, $4 }')" "20: -- 21 --"
check "registers have their power on values" prints "$power_on" get 2 14

put 5 0x11 0x22 0x33
check "pointer advances" prints "0x10 0x11 0x22 0x33 0x88" get 4 5
check "smbus byte read keeps the pointer" prints 0x22 i2cget -y 0 0x21 6

await_lock
check "pal on vin1 is locked" prints "0xc4 0x00" read_status
i2cset -y 0 0x21 6
check "read after stop starts at status" prints 0xc4 i2cget -y 0 0x21

put 9 0x42
await_lock
check "first read tells of the lost lock" prints 0xd1 get 0
check "ntsc on vin2 is locked" prints "0xc4 0x40" get 0 2

put 2 0x04
rig camera 2 off
check "lost lock interrupts" prints low rig irq
get 1 >/dev/null
check "other status register keeps the interrupt" prints low rig irq
get 0 >/dev/null
check "its own releases it" prints high rig irq

put 4 0x12
check "sleep still sees activity" \
	same "$(rig power) $(rig outputs) $(read_status)" "sleep low 0x80 0x40"
put 4 0x18
check "shutdown sees none" same "$(rig power) $(read_status)" "shutdown 0x00 0x40"

put 4 0x11
check "soft reset keeps the registers" prints "0x10 0x11" get 4 2
put 4 0x04
check "reset restores them" prints "$power_on" get 2 14

check "nothing so far was forbidden" prints "" rig violations
put 4 0x80
check "invalid standard is a violation" \
	prints "max9526 0x21: invalid STDSEL 100 (0x04 = 0x80)" rig violations
rig violations clear
put 4 0x04

finish
