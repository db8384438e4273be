#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The size of the decoder's driver, and what each of its files may know.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

files=(max9526{,_ctrls,_chip,_signal}.c max9526{,_chip,_signal,_regs}.h)

other_files() {
	printf '%s\n' max9526*.[ch] | sed '/_kunit\.c$/d; /\.mod\.c$/d' |
		grep -vxFf <(printf '%s\n' "${files[@]}") || true
}

long_files() {
	wc -l max9526*.[ch] | awk '$2 != "total" && $1 > 1000'
}

# at_most LINES FILE...
at_most() {
	cat "${@:2}" | awk -v most="$1" 'END { if (NR > most) print NR " lines" }'
}

# finds_nothing PATTERN FILE...: in the code, whatever the comments say.
finds_nothing() {
	local file

	for file in "${@:2}"; do
		"${cross}cpp" -w -fpreprocessed -dD -P "$file" >"$work/code" || return
		grep -E "$1" "$work/code" | sed "s/^/$file: /" || true
	done
}

state_machine_includes() {
	sed -n 's/^#include .\(.*\).$/\1/p' max9526_signal.[ch] max9526_regs.h |
		grep -vxE 'max9526_(signal|regs)\.h|linux/(array_size|bitfield|bitops|bits|kernel|ktime|limits|minmax|string|types)\.h' ||
		true
}

# The compiler may call these by itself.
state_machine_calls() {
	"${cross}nm" -uj "$modules/src/max9526_signal.o" |
		grep -vxE 'mem(cpy|set|cmp)|__stack_chk_.*|_mcount' || true
}

need_packages board
modules=$(scripts/build/modules debian)

check "the driver is four files and their headers" other_files
check "no file has more than 1,000 lines" long_files
check "together they have at most 2,700" at_most 2700 "${files[@]}"
check "the state machine includes only plain headers" state_machine_includes
check "it names nothing of I2C, locks, timers or V4L2" finds_nothing \
	'i2c_|regmap_|mutex|spin_|guard\(|timer|jiffies|ktime_get|_work|sleep\(|v4l2_|V4L2_' \
	max9526_signal.[ch]
check "it calls no function outside itself" state_machine_calls
check "the chip's file knows nothing of V4L2" \
	finds_nothing '\<(v4l2|V4L2|media)_' max9526_chip.[ch]
check "the control core's subscriber lists are left to it" \
	finds_nothing '\<ev_subs\>' "${files[@]}"
check "nothing counts on RCU, which the core doesn't take for a subdevice" \
	finds_nothing '_rcu\>' "${files[@]}"
finish
