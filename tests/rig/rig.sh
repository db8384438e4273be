#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The rig program, and the commands that watch and break the I2C bus.

# shellcheck source=tests/lib/tap.sh
. /opt/tests/lib/tap.sh

read_saturation() {
	i2cget -y 0 0x21 0x08 2>/dev/null || echo NAK
}

counters() {
	echo "$(rig i2c) $(rig writes)"
}

rig fault brownout
rig trace clear
counters | { read -r transfers bytes writes
	i2ctransfer -y 0 w3@0x21 0x05 0x11 0x22
	read_saturation >/dev/null
	echo "$((transfers + 2)) $((bytes + 5)) $((writes + 2))"
} >/tmp/expected
check "counters count transfers bytes and data" prints "$(cat /tmp/expected)" counters
check "trace shows the repeated start" \
	same "$(rig trace | cut -d' ' -f2- | tr '\n' ,)" "W 05 11 22,W 08 R 88,"

rig fault nak 2 1
check "nak lets skip pass and refuses count" same \
	"$(for _ in 1 2 3 4; do read_saturation; done | tr '\n' ' ')" "0x88 NAK NAK 0x88 "
rig fault nak 100
rig fault nak 0
check "nak 0 ends the fault" prints 0x88 read_saturation

for how in ones zeros 8:0 9:0; do
	rig fault read $how 1
	read_saturation; read_saturation; read_saturation
done >/tmp/reads
rig fault read off
check "bad read lets skip pass and spoils one" same "$(xargs </tmp/reads)" \
	"0x88 0xff 0x88 0x88 0x00 0x88 0x88 0x89 0x88 0x88 0x88 0x88"
check "bad read is marked in the trace and counted" \
	same "$(rig trace | grep -c 'W 08 R BAD') $(rig truth bad-reads)" "3 3"

i2cset -y 0 0x21 0x0f 0x08
check "violations are listed" same "$(rig violations | wc -l)" 1
rig fault brownout
rig violations clear
check "violations can be cleared" rig violations

run rig %s
check "bad input is one line on stderr and status 1" \
	same "$err $status" "rig: unknown command '%s'; see 'rig help' 1"
check "long command is refused and not cut" \
	prints "rig: the command is too long" rig poke 5 1 "$(printf %300s x)"
check "help lists the commands" same "$(rig --help | grep -c '^  fault ')" 4
finish
