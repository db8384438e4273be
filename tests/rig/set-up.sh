#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Bad input to scripts/board, and set-up that goes wrong.
# shellcheck disable=SC2016

# shellcheck source=tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# Makes URI the only source that this machine's apt knows.
use_mirror() {
	echo "deb $1 bookworm main" >"$tmp/sources.list"
	cat >"$tmp/apt.conf" <<-END
		Dir::Etc::sourcelist "$tmp/sources.list";
		Dir::Etc::sourceparts "-";
		Acquire::http::Proxy::127.0.0.1 "DIRECT";
	END
	export APT_CONFIG=$tmp/apt.conf
}

# cached_step KEY SCRIPT: runs SCRIPT as a step of set-up, in a cache in $tmp.
cached_step() {
	XDG_CACHE_HOME=$tmp setsid -w bash -c '. scripts/lib/common.sh
		cached "$cache/step" "$1" eval "$2"' step "$@"
}

test_bad_arguments_get_one_line() {
	refuses 125 "flag '--frobnicate'" scripts/board --frobnicate -- true
	refuses 125 "board 'toaster'" scripts/board --board toaster -- true
	refuses 125 "kernel '2.4'" scripts/board --kernel 2.4 -- true
	refuses 125 "kernel '*'" scripts/board --kernel '*' -- true
	refuses 125 '--kernel needs a value' scripts/board --kernel
	refuses 125 "argument 'true'" scripts/board true
	refuses 125 "$tmp/none.dts" scripts/board --board "$tmp/none.dts" -- true
	refuses 125 "$tmp/none" scripts/board --share "$tmp/none" -- true
	refuses 125 "$tmp/none.ko" scripts/board --module "$tmp/none.ko" -- true
	refuses 125 "$tmp/no/log" scripts/board --log "$tmp/no/log" -- true
	refuses 125 "'soon'" scripts/board --timeout soon -- true
}

test_a_device_tree_that_does_not_compile_gets_one_line() {
	scripts/build/kernel 6.12 >/dev/null
	scripts/build/root >/dev/null

	printf '#include "default.dts"\n/ { oops }\n' >"$tmp/my board.dts"
	refuses 125 'my board.dts:2' scripts/board --board "$tmp/my board.dts" -- true
	echo '#include "nothing.dtsi"' >"$tmp/b.dts"
	refuses 125 nothing.dtsi scripts/board --board "$tmp/b.dts" -- true
	printf '#include "default.dts"\n&nowhere { };\n' >"$tmp/b.dts"
	refuses 125 nowhere scripts/board --board "$tmp/b.dts" -- true
}

test_an_unreachable_mirror_gets_one_line() {
	local mirror closed_port

	scripts/setup base kernel board
	closed_port=$(/usr/bin/python3 -c 'import socket
with socket.socket() as s:
    s.bind(("127.0.0.1", 0))
    print(s.getsockname()[1])')
	for mirror in "http://127.0.0.1:$closed_port/debian" "file:$tmp/none"; do
		use_mirror "$mirror"
		XDG_CACHE_HOME=$tmp refuses 125 "cannot reach the Debian mirror $mirror" \
			scripts/board -- true
	done
}

test_an_interrupted_step_continues_and_is_then_not_repeated() {
	run 0 cached_step 1 'echo first >>work'
	cached_step 2 'echo half >>work; kill -9 0' 2>/dev/null && fail "survived"
	run 0 cached_step 2 'echo rest >>work'
	run 0 cached_step 2 'echo again >>work'
	same "the work" "$(xargs <"$tmp/max9526/step/work")" 'first half rest'
}

test_a_step_that_is_interrupted_no_longer_counts_for_its_old_inputs() {
	run 0 cached_step 1 'echo 1 >work'
	cached_step 2 'echo 2 >work; kill -9 0' 2>/dev/null && fail "survived"
	run 0 cached_step 1 'echo 1 >work'
	same "the work" "$(<"$tmp/max9526/step/work")" 1
}

test_a_failed_step_shows_its_log_and_is_tried_again() {
	run 1 cached_step 1 'logged "$cache/log" eval "echo the cause; false; true"'
	says err 'the cause'
	says err "$tmp/max9526/log"
	run 0 cached_step 1 'echo ran'
	says out ran
}

test_runs_at_the_same_time_do_a_step_once() {
	for _ in 1 2 3; do
		cached_step 1 'sleep 0.2; echo once >>work' &
	done
	wait
	same "the work" "$(<"$tmp/max9526/step/work")" once
}

test_a_kernel_option_that_does_not_take_is_an_error() {
	printf 'CONFIG_MODULES=y\nCONFIG_GPIO_PL061=y\n' >"$tmp/fragment"
	run 1 bash -c '. scripts/lib/common.sh; . scripts/lib/kernel.sh
		configure_kernel "$(kernel_source 6.12)" "$1/out.d" arm64 "$cross" \
			"$1/fragment"' configure "$tmp"
	says err 'did not take effect: CONFIG_GPIO_PL061=y'
}

test_a_change_of_the_hosts_tools_adds_no_warning_to_a_module() {
	local kernel dir

	printf '#!/bin/sh\necho v9.99\n' >"$tmp/pahole"
	chmod +x "$tmp/pahole"
	for kernel in 6.12 debian-6.1 debian debian-latest; do
		dir=$(scripts/build/kernel $kernel)
		run 0 make -sC "$dir/build" M="$tmp" ARCH=arm64 \
			CROSS_COMPILE=aarch64-linux-gnu- PAHOLE="$tmp/pahole" \
			CC_VERSION_TEXT='another gcc' prepare
		same "what $kernel says" "$(cat "$tmp/out" "$tmp/err")" ''
	done
}

run_tests "$@"
