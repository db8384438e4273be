#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# scripts/bench gets figures from the board, and from a kernel with built-in drivers.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

# figure ROW: what the table in $out has for the one driver that was measured
figure() {
	awk -F' *[|] *' -v row="$1" '$2 == row && $3 == "ms" { print $9 }' <<<"$out"
}

measures_one_driver() {
	local row

	exits 0 scripts/bench --only adv7180
	for row in probe 'kernel start to first good frame, supplies always on'; do
		[[ $(figure "$row") =~ ^[0-9]+\.[0-9]$ ]] || fail "$out" "that has no figure for: $row"
	done
}

need_board

check "one driver is measured both ways" measures_one_driver
finish
