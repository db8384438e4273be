#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The model against the datasheet, through i2c-tools and with no driver.

count=0 failed=0

# check NAME EXPECTED ACTUAL
check() {
	count=$((count + 1))
	if [ "$2" = "$3" ]; then
		echo "ok $count $1"
	else
		echo "not ok $count $1"
		printf 'expected: %s\ngot: %s\n' "$2" "$3" | sed 's/^/# /'
		failed=1
	fi
}

# get REGISTER [COUNT]
get() {
	i2ctransfer -y 0 w1@0x21 "$1" "r${2:-1}" 2>/dev/null || echo NAK
}

# put REGISTER VALUE...
put() {
	i2ctransfer -y 0 "w$#@0x21" "$@"
}

# Both status registers as they are now: the first read is history.
status() {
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
check only_its_own_address_answers "20: -- 21 --" \
	"$(i2cdetect -y -r 0 0x20 0x22 | awk '/^20/ { print $1, $2, $3, $4 }')"
check registers_have_their_power_on_values "$power_on" "$(get 2 14)"

put 5 0x11 0x22 0x33
check pointer_advances "0x10 0x11 0x22 0x33 0x88" "$(get 4 5)"
check smbus_byte_read_keeps_the_pointer 0x22 "$(i2cget -y 0 0x21 6)"

await_lock
check pal_on_vin1_is_locked "0xc4 0x00" "$(status)"
i2cset -y 0 0x21 6
check read_after_stop_starts_at_status 0xc4 "$(i2cget -y 0 0x21)"

put 9 0x42
await_lock
check first_read_tells_of_the_lost_lock 0xd1 "$(get 0)"
check ntsc_on_vin2_is_locked "0xc4 0x40" "$(get 0 2)"

put 2 0x04
rig camera 2 off
check lost_lock_interrupts low "$(rig irq)"
get 1 >/dev/null
check other_status_register_keeps_the_interrupt low "$(rig irq)"
get 0 >/dev/null
check its_own_releases_it high "$(rig irq)"

put 4 0x12
check sleep_still_sees_activity "sleep low 0x80 0x40" \
	"$(rig power) $(rig outputs) $(status)"
put 4 0x18
check shutdown_sees_none "shutdown 0x00 0x40" "$(rig power) $(status)"

put 4 0x11
check soft_reset_keeps_the_registers "0x10 0x11" "$(get 4 2)"
put 4 0x04
check reset_restores_them "$power_on" "$(get 2 14)"

check nothing_so_far_was_forbidden "" "$(rig violations)"
put 4 0x80
check invalid_standard_is_a_violation \
	"max9526 0x21: invalid STDSEL 100 (0x04 = 0x80)" "$(rig violations)"
rig violations clear
put 4 0x04

echo "1..$count"
exit $failed
