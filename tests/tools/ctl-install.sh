#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# make tools, make install-tools, and what max9526-ctl does with no decoder.

# shellcheck source=tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

ctl=build/tools/max9526-ctl
make -s tools >&2 || exit

# What the tools' targets need, in $tmp/copy
copy_tools() {
	mkdir "$tmp/copy"
	cp -r --parents Makefile version.h include tools scripts/max9526-check "$tmp/copy"
	cd "$tmp/copy"
}

machine() {
	readelf -h "$1" | sed -n 's/ *Machine: *//p'
}

test_install_honours_the_compiler_and_the_places() {
	local root="$tmp/a 'root' \"here\"" flags='CFLAGS=-Wall -Wextra -Werror'

	copy_tools
	run 0 make tools CROSS_COMPILE=aarch64-linux-gnu- "$flags"
	# As under sudo, which drops the environment
	run 0 make install-tools DESTDIR="$root"
	same "what was installed" "$(find "$root" -type f -printf '%P %m\n' | sort)" \
		"usr/local/bin/max9526-check 755
usr/local/bin/max9526-ctl 755
usr/local/include/linux/max9526.h 644
usr/local/share/man/man1/max9526-ctl.1 644"
	same "the machine" "$(machine "$root/usr/local/bin/max9526-ctl")" AArch64
	same "the libraries" "$(readelf -d "$root/usr/local/bin/max9526-ctl" |
		grep -o '\[lib.*\]')" '[libc.so.6]'

	# As Yocto has it: in the environment, with words of its own
	CC='aarch64-linux-gnu-gcc -static' run 0 make install-tools "$flags" \
		DESTDIR="$root" PREFIX=/opt
	run 0 readelf -d "$root/opt/bin/max9526-ctl"
	says out 'no dynamic section'
}

test_version_is_the_drivers() {
	run 0 $ctl --version
	same "the version" "$(<"$tmp/out")" \
		"max9526-ctl $(sed -n 's/.*MAX9526_VERSION "\(.*\)"/\1/p' version.h)"
}

test_help_and_the_manual_page_have_every_command_and_flag() {
	local word words

	words=$(sed -n 's/^\t{ "\([a-z]*\)", run_.*/\1/p; s/^\t{ "\([a-z]*\)", .*_argument.*/--\1/p' \
		tools/main.c)
	same "the number of words" "$(wc -w <<<"$words")" 14
	run 0 $ctl snap --help
	sed 's/\\-/-/g' tools/max9526-ctl.1 >"$tmp/err"
	for word in $words; do
		says out "$word"
		says err "$word"
	done
}

test_bad_usage_gets_one_line() {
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

test_stream_spares_a_terminal() {
	run 2 /usr/bin/python3 -c 'import pty, subprocess, sys
sys.exit(subprocess.call(sys.argv[1:], stdout=pty.openpty()[1]))' $ctl stream
	says err 'a file or a player'
}

test_status_is_json_whatever_the_labels() {
	run 0 scripts/board --kernel debian --board odd-labels --i2c-controller \
		--no-tests -- max9526-ctl status --json
	/usr/bin/python3 - "$tmp/out" <<-'END'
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

run_tests "$@"
