#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Bad input to scripts/board, and set-up that goes wrong.
# shellcheck disable=SC2016

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

module_kernels=(6.12 debian-6.1 debian debian-latest)

# Makes URI the only source that this machine's apt knows.
use_mirror() {
	echo "deb $1 bookworm main" >"$work/sources.list"
	cat >"$work/apt.conf" <<-END
		Dir::Etc::sourcelist "$work/sources.list";
		Dir::Etc::sourceparts "-";
		Acquire::http::Proxy::127.0.0.1 "DIRECT";
	END
	export APT_CONFIG=$work/apt.conf
}

# cached_step KEY SCRIPT: runs SCRIPT as a step of set-up, in a cache in $work.
cached_step() {
	XDG_CACHE_HOME=$work setsid -w bash -c '. scripts/lib/common.sh
		cached "$cache/step" "$1" eval "$2"' step "$@"
}

bad_arguments() {
	refuses 125 "flag '--frobnicate'" scripts/board --frobnicate -- true
	refuses 125 "board 'toaster'" scripts/board --board toaster -- true
	refuses 125 "kernel '2.4'" scripts/board --kernel 2.4 -- true
	refuses 125 "kernel '*'" scripts/board --kernel '*' -- true
	refuses 125 '--kernel needs a value' scripts/board --kernel
	refuses 125 "argument 'true'" scripts/board true
	refuses 125 "$work/none.dts" scripts/board --board "$work/none.dts" -- true
	refuses 125 "$work/none" scripts/board --share "$work/none" -- true
	refuses 125 "$work/none.ko" scripts/board --module "$work/none.ko" -- true
	refuses 125 "$work/no/log" scripts/board --log "$work/no/log" -- true
	refuses 125 "'soon'" scripts/board --timeout soon -- true
}

bad_trees() {
	printf '#include "default.dts"\n/ { oops }\n' >"$work/my board.dts"
	refuses 125 'my board.dts:2' scripts/board --board "$work/my board.dts" -- true
	echo '#include "nothing.dtsi"' >"$work/b.dts"
	refuses 125 nothing.dtsi scripts/board --board "$work/b.dts" -- true
	printf '#include "default.dts"\n&nowhere { };\n' >"$work/b.dts"
	refuses 125 nowhere scripts/board --board "$work/b.dts" -- true
}

dead_mirror() {
	local mirror closed_port

	closed_port=$(/usr/bin/python3 -c 'import socket
with socket.socket() as s:
    s.bind(("127.0.0.1", 0))
    print(s.getsockname()[1])')
	for mirror in "http://127.0.0.1:$closed_port/debian" "file:$work/none"; do
		use_mirror "$mirror"
		XDG_CACHE_HOME=$work refuses 125 "cannot reach the Debian mirror $mirror" \
			scripts/board -- true
	done
}

continues() {
	rm -rf "$work/max9526"
	exits 0 cached_step 1 'echo first >>work'
	{ cached_step 2 'echo half >>work; kill -9 0' && fail "survived"; } 2>/dev/null
	exits 0 cached_step 2 'echo rest >>work'
	exits 0 cached_step 2 'echo again >>work'
	same "$(xargs <"$work/max9526/step/work")" 'first half rest'
}

forgets() {
	rm -rf "$work/max9526"
	exits 0 cached_step 1 'echo 1 >work'
	{ cached_step 2 'echo 2 >work; kill -9 0' && fail "survived"; } 2>/dev/null
	exits 0 cached_step 1 'echo 1 >work'
	same "$(<"$work/max9526/step/work")" 1
}

fails_aloud() {
	rm -rf "$work/max9526"
	exits 1 cached_step 1 'logged "$cache/log" eval "echo the cause; false; true"'
	has "$err" 'the cause'
	has "$err" "$work/max9526/log"
	exits 0 cached_step 1 'echo ran'
	has "$out" ran
}

shares_a_step() {
	rm -rf "$work/max9526"
	for _ in 1 2 3; do
		cached_step 1 'sleep 0.2; echo once >>work' &
	done
	wait
	same "$(<"$work/max9526/step/work")" once
}

lost_option() {
	printf 'CONFIG_MODULES=y\nCONFIG_GPIO_PL061=y\n' >"$work/fragment"
	exits 1 bash -c '. scripts/lib/common.sh; . scripts/lib/kernel.sh
		configure_kernel "$(kernel_source 6.12)" "$1/out.d" arm64 "$cross" \
			"$1/fragment"' configure "$work"
	has "$err" 'did not take effect: CONFIG_GPIO_PL061=y'
}

other_tools() {
	local kernel dir

	printf '#!/bin/sh\necho v9.99\n' >"$work/pahole"
	chmod +x "$work/pahole"
	mkdir "$work/module"
	for kernel in "${module_kernels[@]}"; do
		dir=$(scripts/build/kernel "$kernel")
		exits 0 make -sC "$dir/build" M="$work/module" ARCH=arm64 \
			CROSS_COMPILE=aarch64-linux-gnu- PAHOLE="$work/pahole" \
			CC_VERSION_TEXT='another gcc' prepare
		same "$out$err" ''
	done
}

need_packages base kernel board
for kernel in "${module_kernels[@]}"; do
	scripts/build/kernel "$kernel"
done >/dev/null
scripts/build/root >/dev/null

only=$*
check "bad arguments get one line" bad_arguments
check "a device tree that does not compile gets one line" bad_trees
check "an unreachable mirror gets one line" dead_mirror
check "an interrupted step continues and is then not repeated" continues
check "a step that is interrupted no longer counts for its old inputs" forgets
check "a failed step shows its log and is tried again" fails_aloud
check "runs at the same time do a step once" shares_a_step
check "a kernel option that does not take is an error" lost_option
check "a change of the hosts tools adds no warning to a module" other_tools
finish
