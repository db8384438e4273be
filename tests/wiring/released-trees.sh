#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The device trees of release 1.0, which follow version 1 of the bindings, still
# work. tests/boards/released/ has their sources as they were then: never edit
# those. Most trees boot only with the argument "all".

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

# boots TREE COMMAND...
boots() {
	exits 0 scripts/board --board "tests/boards/released/$1.dts" \
		--kernel debian --i2c-controller -- "${@:2}"
}

need_board
need_packages bindings

check "today's bindings accept them all" \
	exits 0 scripts/check-bindings tests/boards/released/*.dts
check "default captures both cameras" boots default both-cameras
check "filters captures all five cameras" boots filters filter-chain selects
[ "${1-}" = all ] || { finish; exit; }

for tree in no-irq imx; do
	check "$tree captures both cameras" boots $tree both-cameras
done
for tree in buses clocks triple; do
	check "$tree is set up as it is wired" boots $tree wiring $tree
done
check "connectors limits the standards" boots connectors connectors
finish
