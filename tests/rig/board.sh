#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What scripts/board promises about a command's run.
# shellcheck disable=SC2016

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

# The quickest to boot. A later flag overrides these.
quick=(--no-tests --kernel debian --board bare --append kmemleak=off)

board() {
	scripts/board "${quick[@]}" "$@"
}

with_decoder() {
	board --board imx --i2c-controller "$@"
}

# provoke LKDTM-TYPE REPORT
provoke() {
	exits 125 board --kernel 6.12 -- sh -c \
		'modprobe lkdtm; echo "$1" >/sys/kernel/debug/provoke-crash/DIRECT' sh "$1"
	has "$err" "$2"
}

# gives_125 CAUSE BOARD-ARGUMENT...
gives_125() {
	exits 125 board "${@:2}"
	has "$err" "$1"
}

passes_arguments() {
	local words=('two words' '' "it's" '"' '$(reboot)' '`id`' '*' 'a;b|c&d>e'
		$'new\nline' $'\\' '--help' $'\xc3\xa4\xff' ' ')

	board -- printf '%s\0' "${words[@]}" >"$work/words"
	cmp "$work/words" <(printf '%s\0' "${words[@]}")
}

passes_status() {
	exits 42 board -- sh -c 'setsid sleep 100000 & id -u >/dev/stdout
		echo oh dear >/dev/stderr; exit 42'
	same "$out" 0
	same "$(last_line "$err")" 'oh dear'
}

shares() {
	local share="$work/a dir, with=\$odd 'name'"

	mkdir "$share"
	head -c 3000000 /dev/urandom >"$share/in"
	for _ in 1 2; do
		rm -f "$share/out"
		board --share "$share" -- sh -c 'sleep 3600
			cp /share/in /share/out; cat /share/in; cat /proc/uptime >&2' \
			>"$work/out" 2>"$work/err" || fail "$(<"$work/err")"
		cmp "$share/in" "$share/out"
		cmp "$share/in" "$work/out"
		tail -n 1 "$work/err" | cut -d' ' -f1 >>"$work/uptimes"
	done
	awk '{ time[NR] = $1 } END { exit !(time[1] > 3600 && time[1] < 3630 &&
		(time[1] - time[2]) ^ 2 < 0.05 ^ 2) }' "$work/uptimes" ||
		fail "the runs ended at" "$(<"$work/uptimes")"
}

repeats() {
	local boot

	for boot in 1 2; do
		exits 0 with_decoder --log "$work/log$boot" -- sh -c '
			head -c 16 /dev/urandom | md5sum
			v4l2-ctl -d /dev/v4l-subdev1 --get-detected-standard
			sleep 5; date; grep "^now at" /proc/timer_list'
		has "$out" nsecs
		echo "$out" >>"$work/log$boot"
	done
	diff "$work/log1" "$work/log2"
}

waits_for_drivers() {
	exits 0 with_decoder --smp -- sh -c 'test -c /dev/video0 -a -c /dev/v4l-subdev1 &&
		readlink /sys/bus/i2c/devices/0-0021/driver && nproc'
	has "$out" drivers/max9526
	same "$(last_line "$out")" 2
}

leaves_the_module() {
	cp "$modules/max9526.ko" "$work"
	exits 0 with_decoder --no-driver --module "$work/max9526.ko" --log "$work/log" \
		-- sh -c '! test -e /sys/module/max9526 && modprobe max9526 &&
		test -e /sys/bus/i2c/devices/0-0021/driver &&
		echo a mark >/dev/kmsg && md5sum <"$(modinfo -n max9526)"'
	same "$out" "$(md5sum <"$work/max9526.ko")"
	grep -q '] a mark$' "$work/log" || fail "the log lacks the mark"
}

gives_a_shell() {
	local line pid status=0

	coproc script -qec "scripts/board ${quick[*]} --timeout 300" /dev/null
	pid=$!
	exec 3<&"${COPROC[0]}" 4>&"${COPROC[1]}"
	while read -rd '#' line <&3 && [[ $line != *board:/ ]]; do :; done
	printf 'tty; exit $((3 + 4))\n' >&4
	has "$(cat <&3)" /dev/hvc0
	wait $pid || status=$?
	same $status 7
}

# Set-up talks, so it can't be left to the checks.
need_board
printf 'scripts/build/%s\n' 'qemu --no-qtests' root 'programs rig' | run_set_up_steps
modules=$(scripts/build/modules debian)

only=$*
check "arguments arrive intact and standard output is the command's alone" passes_arguments
check "status and standard error are the command's, whatever it leaves running" \
	passes_status
check "share is writable and keeps exact time" shares
check "two boots agree to the nanosecond" repeats
check "drivers have bound when the command starts on two CPUs" waits_for_drivers
check "--no-driver leaves the given module to the command" leaves_the_module
check "a terminal gets a shell" gives_a_shell
check "a kernel warning gives 125" provoke WARNING 'WARNING: '
check "a sanitizer report gives 125" provoke READ_AFTER_FREE 'BUG: KASAN: '
check "a board that stops before the command has ended gives 125" \
	gives_125 'stopped early' -- poweroff -f
# Autodetection together with a bit of the standard that must then be 0
check "a violation gives 125" gives_125 'violation: ' -- i2cset -y 0 0x21 0x04 0x90
check "a run is bounded" \
	gives_125 'still running after 1 s' --timeout 1 -- sh -c 'while :; do :; done'
finish
