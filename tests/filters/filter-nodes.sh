#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The filters' bindings accept a board with all five parts, and refuse the bad
# nodes that a schema can tell.

# shellcheck source=tests/lib/tap.sh
. tests/lib/tap.sh

scripts/check-bindings tests/boards/filters/filters-{many,bad}.dts >"$work/report"

finds() {
	grep -qE "^#.*$1" "$work/report" || fail "$(<"$work/report")" "that lacks: $1"
}

check "a board with all five parts is accepted" \
	grep -q '^ok .*filters-many' "$work/report"
check "a capacitor that is not in the table is refused" \
	finds 'odd-capacitor.*maxim,rext-picofarads'
check "a tolerance that is not in the table is refused" \
	finds 'odd-tolerance.*maxim,rext-tolerance-percent'
check "a capacitor that has no time for 20% is refused" \
	finds 'loose-capacitor.*maxim,rext-picofarads'
check "a MAX7472 with no output is refused" finds 'video-filter@48.*ports'
finish
