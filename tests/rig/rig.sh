#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The rig program, and the commands that watch and break the I2C bus.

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
check counters_count_transfers_bytes_and_data "$(cat /tmp/expected)" \
	"$(counters)"
check trace_shows_the_repeated_start "W 05 11 22,W 08 R 88," \
	"$(rig trace | cut -d' ' -f2- | tr '\n' ,)"

rig fault nak 2 1
check nak_lets_skip_pass_and_refuses_count "0x88 NAK NAK 0x88 " \
	"$(for _ in 1 2 3 4; do read_saturation; done | tr '\n' ' ')"
rig fault nak 100
rig fault nak 0
check nak_0_ends_the_fault 0x88 "$(read_saturation)"

for how in ones zeros 8:0 9:0; do
	rig fault read $how 1
	read_saturation; read_saturation; read_saturation
done >/tmp/reads
rig fault read off
check bad_read_lets_skip_pass_and_spoils_one \
	"0x88 0xff 0x88 0x88 0x00 0x88 0x88 0x89 0x88 0x88 0x88 0x88" \
	"$(xargs </tmp/reads)"
check bad_read_is_marked_in_the_trace_and_counted "3 3" \
	"$(rig trace | grep -c 'W 08 R BAD') $(rig truth bad-reads)"

i2cset -y 0 0x21 0x0f 0x08
check violations_are_listed 1 "$(rig violations | wc -l)"
rig fault brownout
rig violations clear
check violations_can_be_cleared "" "$(rig violations)"

check bad_input_is_one_line_on_stderr_and_status_1 \
	"rig: unknown command '%s'; see 'rig help' 1" \
	"$({ rig %s 2>&1 >/dev/null; echo $?; } | paste -sd' ')"
check long_command_is_refused_and_not_cut "rig: the command is too long" \
	"$(rig poke 5 1 "$(printf %300s x)" 2>&1)"
check help_lists_the_commands 4 "$(rig --help | grep -c '^  fault ')"

echo "1..$count"
exit $failed
