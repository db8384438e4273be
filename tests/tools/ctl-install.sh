#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# make tools, make install-tools, and what max9526-ctl does with no decoder.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

ctl=build/tools/max9526-ctl
make -s tools >&2

# What the tools' targets need, in $work/copy
copy_tools() {
	mkdir "$work/copy"
	cp -r --parents Makefile version.h include tools scripts/max9526-check "$work/copy"
	cd "$work/copy"
}

machine() {
	readelf -h "$1" | sed -n 's/ *Machine: *//p'
}

installs() {
	local root="$work/a 'root' \"here\"" flags='CFLAGS=-Wall -Wextra -Werror'

	copy_tools
	exits 0 make tools CROSS_COMPILE=aarch64-linux-gnu- "$flags"
	# As under sudo, which drops the environment
	exits 0 make install-tools DESTDIR="$root"
	same "$(find "$root" -type f -printf '%P %m\n' | sort)" \
		"usr/local/bin/max9526-check 755
usr/local/bin/max9526-ctl 755
usr/local/include/linux/max9526.h 644
usr/local/share/man/man1/max9526-ctl.1 644"
	same "$(machine "$root/usr/local/bin/max9526-ctl")" AArch64
	same "$(readelf -d "$root/usr/local/bin/max9526-ctl" |
		grep -o '\[lib.*\]')" '[libc.so.6]'

	# As Yocto has it: in the environment, with words of its own
	CC='aarch64-linux-gnu-gcc -static' exits 0 make install-tools "$flags" \
		DESTDIR="$root" PREFIX=/opt
	exits 0 readelf -d "$root/opt/bin/max9526-ctl"
	has "$out" 'no dynamic section'
}

version() {
	exits 0 $ctl --version
	same "$out" \
		"max9526-ctl $(sed -n 's/.*MAX9526_VERSION "\(.*\)"/\1/p' version.h)"
}

documents() {
	local word words page

	words=$(sed -n 's/^\t{ "\([a-z]*\)", run_.*/\1/p; s/^\t{ "\([a-z]*\)", .*_argument.*/--\1/p' \
		tools/main.c)
	same "$(wc -w <<<"$words")" 14
	exits 0 $ctl snap --help
	page=$(sed 's/\\-/-/g' tools/max9526-ctl.1)
	for word in $words; do
		has "$out" "$word"
		has "$page" "$word"
	done
}

bad_usage() {
	local value

	refuses 2 'name a command' $ctl
	refuses 2 "unknown command 'shoot'" $ctl shoot
	refuses 2 "unknown option '--colour'" $ctl setup --colour
	refuses 2 "unknown option '-xy'" $ctl setup -xy
	refuses 2 "unknown option '--json=1'" $ctl status --json=1
	refuses 2 "unknown option '--a\\x0ab'" $ctl setup $'--a\nb'
	refuses 2 '--input needs a value' $ctl setup --input
	refuses 2 'snap needs the name of a file' $ctl snap
	refuses 2 "unexpected argument 'b.png'" $ctl snap a.png b.png
	refuses 2 "unexpected argument 'out.y4m'" $ctl stream out.y4m
	refuses 2 'setup takes no --json' $ctl setup --json
	refuses 2 'snap takes no --frames' $ctl snap --frames 2 a.png
	refuses 2 'watch takes no --input' $ctl watch --input vin1
	for value in secam pal-n '' -; do
		refuses 2 "no standard '$value'" $ctl setup --standard "$value"
	done
	for value in 0 -1 1.5 2x '' ' 1' 99999999999999999999; do
		refuses 2 "--frames takes a number" $ctl stream --frames "$value"
	done
	for value in -1 nan 5s ''; do
		refuses 2 "--wait takes a number" $ctl setup --wait "$value"
	done
}

spares_a_terminal() {
	exits 2 /usr/bin/python3 -c 'import pty, subprocess, sys
sys.exit(subprocess.call(sys.argv[1:], stdout=pty.openpty()[1]))' $ctl stream
	has "$err" 'a file or a player'
}

json_status() {
	exits 0 scripts/board --kernel debian --board odd-labels --i2c-controller \
		--no-tests -- max9526-ctl status --json
	/usr/bin/python3 - <(printf %s "$out") <<-'END'
		import json, sys
		decoder, = json.load(open(sys.argv[1], encoding="utf-8"))
		label = "Rear \"B\" 'x' $(touch /tmp/ran) \\ %s\n\x1b T\xfcr \ufffd"
		assert decoder["inputs"][1]["label"] == label, decoder
		assert [one["active"] for one in decoder["inputs"]] == [True] * 5
		del decoder["inputs"], decoder["subdev"]
		assert decoder == {
		    "device": "0-0021", "video": "/dev/video0", "media": "/dev/media0",
		    "selected": "VIN1-A", "locked": True, "detected": "625/50",
		    "standard": "PAL", "color": True, "streaming": False}, decoder
	END
}

only=$*
check "install honours the compiler and the places" installs
check "version is the drivers" version
check "help and the manual page have every command and flag" documents
check "bad usage gets one line" bad_usage
check "stream spares a terminal" spares_a_terminal
check "status is json whatever the labels" json_status
finish
