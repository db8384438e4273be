#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# scripts/mutants tells a change that a test notices from one that none does.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

# The last text fits two changes, of which one leaves the machine code as it was.
tells_them_apart() {
	exits 1 scripts/mutants --topic standards \
		'[drop] id = V4L2_STD_NTSC_M;' 'MAX9526_CLOCK_PPM [' 'MAX9526_PAD_SOURCE, [1 => 0]'
	has "$out" 'killed max9526.c' 'id = V4L2_STD_NTSC_M;' 'by standards debian' \
		'SURVIVED max9526.c' 'MAX9526_CLOCK_PPM [50 => 100]' 'equivalent max9526.c'
	same "$(last_line "$out")" '1 of 3 killed (33.3%), 1 equivalent, 1 survived'
}

bad_arguments() {
	refuses 1 "topic 'nothing'" scripts/mutants --topic nothing
	refuses 1 'no change has such a text' scripts/mutants 'no such line'
	exits 2 make mutants COUNT="1; touch $work/ran"
	has "$err" '--count: invalid int value'
	test ! -e "$work/ran"
}

need_board

only=$*
check "bad arguments get their cause" bad_arguments
check "killed, equivalent and surviving changes are told apart" tells_them_apart
finish
