#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# make demo, as the README tells it.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

# shows NAME SIZE X Y COLOUR: which of red, green and blue are bright there.
shows() {
	same "$(/usr/bin/python3 - "build/demo/$1.png" "$3" "$4" <<-'END'
		import struct, sys, zlib
		data = open(sys.argv[1], "rb").read()
		width, height = struct.unpack(">II", data[16:24])
		at = int(sys.argv[3]) * (3 * width + 1) + 1 + 3 * int(sys.argv[2])
		chunks, rest = {}, data[8:]
		while rest:
		    end = 8 + int.from_bytes(rest[:4], "big")
		    assert zlib.crc32(rest[4:end]).to_bytes(4, "big") == rest[end:end + 4]
		    chunks[rest[4:8]], rest = rest[8:end], rest[end + 4:]
		aspect = (54, 59) if height == 576 else (11, 10)
		assert struct.unpack(">IIx", chunks[b"pHYs"]) == aspect
		pixel = zlib.decompress(chunks[b"IDAT"])[at:at + 3]
		bright = "".join(c if v > 150 else "-" for c, v in zip("rgb", pixel))
		print(f"{width}x{height} {bright}")
	END
	)" "$2 $5"
}

captures() {
	local x=45 colour

	exits 0 make demo
	has "$out" 'VIN2 (Composite 2): active'
	has "$out" '$ max9526-ctl snap camera1.png'
	has "$out" build/demo/camera1.png

	# Each camera's own patch, and the diagonal that a wrong weave would fray
	shows camera1 720x576 80 48 r--
	shows camera2 720x480 80 48 -gb
	for colour in rgb rg- -gb -g- r-b r-- --b ---; do
		shows colour-bars 720x480 $x 240 "$colour"
		x=$((x + 90))
	done
	shows camera1 720x576 104 160 rgb
	shows camera1 720x576 104 161 ---
	shows camera2 720x480 104 159 rgb
	shows camera2 720x480 104 160 rgb
	shows camera2 720x480 104 161 ---
	shows camera2 720x480 104 162 ---
}

check "demo captures both cameras and colour bars" captures
finish
