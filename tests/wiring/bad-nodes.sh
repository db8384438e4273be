#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The binding refuses each bad node that a schema can tell, and names the
# property. No schema can see the rate of a clock.

# shellcheck source=tests/lib/tap.sh
. tests/lib/tap.sh

scripts/check-bindings \
	tests/boards/faults/{bad-ports,bad-clocks,vendor-node}.dts \
	tests/boards/wiring/{plain-node,imx-wakeup,imx-wakeup-no-irq}.dts >"$work/report"

# The comments that precede a board's line of TAP
findings() {
	awk -v file="/$1.dts$" '
		/^#/ { text = text $0 "\n"; next }
		$NF ~ file { printf "%s", text }
		{ text = "" }' "$work/report"
}

# names BOARD ADDRESS PATTERN
names() {
	grep -qE "video-decoder@$2.*$3" <<<"$(findings "$1")" ||
		echo "no finding about $3 among: $(findings "$1")"
}

check "10 bits with HS and VS are refused" names bad-ports 20 bus-width
check "a node with no output port is refused" names bad-ports 21 port@2
check "16 bits are refused" names bad-ports 22 bus-width
check "PLL bypass with no clock is refused" \
	names bad-clocks 21 'clocks.*maxim,pll-bypass'
check "a vendor's node is told that it lacks ports" names vendor-node 20 ports
check "a node with no inputs and no interrupt is accepted" \
	grep -q '^ok .*plain-node' "$work/report"
check "wakeup-source with no interrupt is refused" \
	names imx-wakeup-no-irq 21 'interrupts.*wakeup-source'
check "wakeup-source with interrupts-extended is accepted" \
	grep -q '^ok .*imx-wakeup\.dts' "$work/report"
finish
