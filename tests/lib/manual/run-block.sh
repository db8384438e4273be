#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The host's half of host/manual: runs the commands in its argument. Those that
# name a /path/to/ build and install, so they get a copy of the checkout.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

commands=$1
if [[ $commands == */path/to/* ]]; then
	kernel=$(scripts/build/kernel 6.12)
	copy_checkout "$work/max9526"
	ln -s "$kernel/build" "$work/kernel"
	cd "$work/max9526" || exit
	commands=${commands//\/path\/to/"$work"}
fi
env -u MAKEFLAGS -u MAKELEVEL bash -eo pipefail -c "$commands"
