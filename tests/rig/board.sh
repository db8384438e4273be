#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What scripts/board promises about a command's run.
# shellcheck disable=SC2016

# shellcheck source=tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# No test here scans for leaks, and the board boots faster without.
board() {
	scripts/board --no-tests --append kmemleak=off "$@"
}

provoke() {
	run 125 board --board bare -- sh -c \
		'modprobe lkdtm; echo "$1" >/sys/kernel/debug/provoke-crash/DIRECT' sh "$1"
}

test_arguments_arrive_intact_and_standard_output_is_the_commands_alone() {
	local words=('two words' '' "it's" '"' '$(reboot)' '`id`' '*' 'a;b|c&d>e'
		$'new\nline' $'\\' '--help' $'\xc3\xa4\xff' ' ')

	run 0 board -- printf '%s\0' "${words[@]}"
	cmp "$tmp/out" <(printf '%s\0' "${words[@]}")
}

test_status_and_standard_error_are_the_commands_whatever_it_leaves_running() {
	run 42 board -- sh -c 'setsid sleep 100000 & id -u >/dev/stdout
		echo oh dear >/dev/stderr; exit 42'
	same "the user" "$(<"$tmp/out")" 0
	same "the last error" "$(tail -n 1 "$tmp/err")" 'oh dear'
}

test_share_is_writable_and_keeps_exact_time() {
	local share="$tmp/a dir, with=\$odd 'name'"

	mkdir "$share"
	head -c 3000000 /dev/urandom >"$share/in"
	for _ in 1 2; do
		rm -f "$share/out"
		run 0 board --share "$share" -- sh -c 'sleep 3600
			cp /share/in /share/out; cat /share/in; cat /proc/uptime >&2'
		cmp "$share/in" "$share/out"
		cmp "$share/in" "$tmp/out"
		tail -n 1 "$tmp/err" | cut -d' ' -f1 >>"$tmp/uptimes"
	done
	awk '{ time[NR] = $1 } END { exit !(time[1] > 3600 && time[1] < 3630 &&
		(time[1] - time[2]) ^ 2 < 0.05 ^ 2) }' "$tmp/uptimes" ||
		fail "the runs ended at" "$(<"$tmp/uptimes")"
}

test_two_boots_agree_to_the_nanosecond() {
	local boot

	for boot in 1 2; do
		run 0 board --kernel debian --board imx --i2c-controller \
			--log "$tmp/log$boot" -- sh -c 'head -c 16 /dev/urandom | md5sum
			v4l2-ctl -d /dev/v4l-subdev1 --get-detected-standard
			sleep 5; date; grep "^now at" /proc/timer_list'
		says out nsecs
		cat "$tmp/out" >>"$tmp/log$boot"
	done
	diff "$tmp/log1" "$tmp/log2"
}

test_drivers_have_bound_when_the_command_starts_on_two_cpus() {
	run 0 board --smp -- sh -c 'test -c /dev/video0 -a -c /dev/v4l-subdev0 &&
		readlink /sys/bus/i2c/devices/0-0021/driver && nproc'
	says out drivers/max9526
	same "the number of CPUs" "$(tail -n 1 "$tmp/out")" 2
}

test_no_driver_leaves_the_given_module_to_the_command() {
	cp "$(scripts/build/modules 6.12)/max9526.ko" "$tmp"
	run 0 board --no-driver --module "$tmp/max9526.ko" --log "$tmp/log" \
		-- sh -c '! test -e /sys/module/max9526 && modprobe max9526 &&
		test -e /sys/bus/i2c/devices/0-0021/driver &&
		echo a mark >/dev/kmsg && md5sum <"$(modinfo -n max9526)"'
	same "the module" "$(<"$tmp/out")" "$(md5sum <"$tmp/max9526.ko")"
	grep -q '] a mark$' "$tmp/log" || fail "the log lacks the mark"
}

test_a_terminal_gets_a_shell() {
	local line

	coproc script -qec 'scripts/board --no-tests --timeout 300' /dev/null
	exec 3<&"${COPROC[0]}" 4>&"${COPROC[1]}"
	while read -rd '#' line <&3 && [[ $line != *board:/ ]]; do :; done
	printf 'tty; exit $((3 + 4))\n' >&4
	cat <&3 >"$tmp/out"
	says out /dev/hvc0
	run 7 wait $!
}

test_a_kernel_warning_gives_125() {
	provoke WARNING
	says err 'WARNING: '
}

test_a_sanitizer_report_gives_125() {
	provoke READ_AFTER_FREE
	says err 'BUG: KASAN: '
}

test_a_board_that_stops_before_the_command_has_ended_gives_125() {
	run 125 board --board bare -- poweroff -f
	says err 'stopped early'
}

test_a_violation_gives_125() {
	# Autodetection together with a bit of the standard that must then be 0
	run 125 board --board bare -- i2cset -y 0 0x21 0x04 0x90
	says err 'violation: '
}

test_a_run_is_bounded() {
	run 125 board --timeout 1 -- sh -c 'while :; do :; done'
	says err 'still running after 1 s'
}

run_tests "$@"
