#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The decoder behind a capture driver whose block has no model: it links, takes
# NTSC, and drives its outputs in a stream. Then max9526-ctl sets up another
# camera. No pixel moves.
#
# It needs --no-driver, and "before" or "after": when to load the capture
# driver. Each order takes a boot, since some of these crash when unloaded.

# shellcheck source=tests/lib/tap.sh
. /opt/tests/lib/tap.sh

# A row for each board, with what Documentation/capture-drivers.md tells:
#   STANDARD  where NTSC is chosen: on a node, or by the connector
#   PADS      those that need the decoder's format
#
# COMPATIBLE             MODULE         STANDARD  FORMAT FIELD PADS
table='
st,stm32-dcmi            stm32_dcmi     connector UYVY none
st,stm32mp13-dcmipp      stm32_dcmipp   subdev    UYVY none dcmipp_input:0 dcmipp_input:1 dcmipp_dump_postproc:0
allwinner,sun4i-a10-csi1 sun4i_csi      subdev    YM12 none sun4i-csi-0:0
allwinner,sun50i-a64-csi sun6i_csi      subdev    UYVY none sun6i-csi-bridge:0
microchip,sama7g5-isc    microchip_xisc subdev    UYVY none microchip_isc_scaler:0
atmel,at91sam9g45-isi    atmel_isi      connector YUYV none
renesas,r7s72100-ceu     renesas_ceu    connector NV16 none
rockchip,px30-vip        rockchip_cif   subdev    NV16 none rkcif-dvp0:0
ti,dra7-vip              ti_vip         video     UYVY alternate
'

registers=0x09810000

# What a driver must read from its block to go on
prepare_block() {
	case $module in
	atmel_isi)
		# The status and the mask of the interrupt that ends a reset
		devmem $((registers + 0x28)) 32 4
		devmem $((registers + 0x34)) 32 4
		;;
	ti_vip)
		# Its identity, and "the firmware runs", which spares a real one
		devmem $((registers)) 32 0x0f020000
		devmem $((registers + 0xd008)) 32 0x80000
		echo none >/tmp/vpdma-1b8.bin
		# If it is built in, the suite gives this on the command line.
		modprobe firmware_class path=/tmp
		;;
	esac
}

# Makes the block's interrupt, SPI 48, pending at the GIC.
interrupt() {
	devmem 0x08000208 32 0x10000
}

# soon COMMAND...: succeeds within 5 s.
soon() {
	tries=0
	until "$@"; do
		[ $((tries += 1)) -lt 25 ] || return 1
		sleep 0.2
	done
}

outputs_are() {
	[ "$(rig outputs)" = "$1" ]
}

# load before|after
load() {
	prepare_block
	[ "$1" = after ] ||
		echo "softdep max9526 pre: $module" >/etc/modprobe.d/order.conf
	modprobe max9526
	[ "$1" = before ] || modprobe "$module"
	soon test -c /dev/video0 || fail "there is no video node"
}

choose_ntsc() {
	rig camera 1 ntsc
	case $standard in
	video) v4l2-ctl -s ntsc ;;
	# On Linux 6.1, v4l2-ctl reports a failure on any subdev node.
	subdev) v4l2-ctl -d "$(media-ctl -e 'max9526 0-0021')" -s ntsc || true ;;
	esac
}

set_formats() {
	for pad in $pads; do
		case $(uname -r):$pad in
		6.12.*:dcmipp_input:*) pad=dcmipp_parallel:${pad#*:} ;;
		6.1.*:sun6i*) continue ;;
		esac
		media-ctl -V "'${pad%:*}':${pad#*:} [fmt:UYVY8_2X8/720x240 field:none]"
	done
	v4l2-ctl -v "width=720,height=240,pixelformat=$format,field=$field" \
		-V >/tmp/format
	grep -q ': 720/240$' /tmp/format || fail "$(cat /tmp/format)"
}

# The other standard if the capture driver can take one, and the other input
run_setup() {
	lines=625 size=720x288 holds=single
	[ "${module#stm32}" = "$module" ] || holds=first
	rig camera 1 off
	rig camera 2 pal
	if [ "$standard" = connector ]; then
		max9526-ctl setup 2>&1 | grep "connector's sdtv-standards"
		lines=525 size=720x240
		rig camera 2 ntsc
	fi
	max9526-ctl setup | tee /tmp/setup
	grep -q '^input: *VIN2 (Composite 2)$' /tmp/setup
	grep -q '^video: */dev/video0$' /tmp/setup
	grep -q "^format: .* $size, $holds fields$" /tmp/setup
	max9526-ctl status | grep "^lock: *$lines/"
	timeout 1 max9526-ctl watch | grep "^0-0021 lock $lines/"
}

# stream LINES
stream() {
	outputs_are high-z || fail "the outputs are $(rig outputs) with no stream"
	stdbuf -oL v4l2-ctl --verbose --stream-mmap >/tmp/stream 2>&1 &
	soon outputs_are driven || fail "no outputs: $(cat /tmp/stream)"
	[ "$module" != atmel_isi ] || { sleep 0.2; interrupt; }
	soon grep -q 'STREAMON returned 0' /tmp/stream || fail "$(cat /tmp/stream)"
	outputs_are driven || fail "the outputs did not stay on"
	# Long enough for a camera of the wrong standard to be hidden
	sleep 1
	[ "$(rig truth picture) $(rig truth lines)" = "camera $1" ] ||
		fail "the camera is not on the bus: $(rig truth)"
	kill $!
	wait
	outputs_are high-z || fail "the outputs stay $(rig outputs)"
}

compatible=$(tr -d '\0' </sys/firmware/devicetree/base/bridge@9810000/compatible)
read -r _ module standard format field pads <<END
$(echo "$table" | grep "^$compatible ")
END

first_stream() {
	[ -n "$module" ] || fail "the table has no $compatible"
	case $1 in
	before | after) load "$1" ;;
	*) fail "say when to load the capture driver: before or after" ;;
	esac
	choose_ntsc
	set_formats
	stream 525
}

second_stream() {
	run_setup
	stream $lines
}

# The tools talk even when all is well.
with_log() {
	trap '[ $? = 0 ] || { dmesg | tail -n 10 | cat /tmp/log -; } >&3' EXIT
	exec 3>&1 >/tmp/log 2>&1
	"$@"
}

check "$module starts a stream when it is loaded $1 the decoder" \
	with_log first_stream "$1"
check "$module starts a stream after max9526-ctl setup" with_log second_stream
finish
