#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# max9526-check, from the bridge to the picture, on one decoder behind the
# i.MX CSI. A fault of the IRQ or the signal doesn't end the walk, so that most
# runs serve several cases.

# shellcheck source=tests/lib/check-report.sh
. /opt/tests/lib/check-report.sh

decoder=$(media-ctl --entity 'max9526 0-0021')

settings() {
	media-ctl --print-topology
	v4l2-ctl --get-fmt-video
	v4l2-ctl -d "$decoder" --get-standard --get-ctrl video_input,test_pattern,brightness
	cat /sys/bus/i2c/devices/0-0021/power/control
	echo /tmp/tmp.*
}

# with_bad_wires FILTER COMMAND...: each capture passes through FILTER. The
# board cannot spoil pixels and still deliver frames.
with_bad_wires() {
	FILTER=$1 PATH=/tmp/bad-wires:$PATH
	export FILTER
	shift
	"$@"
}

mkdir /tmp/bad-wires
cat >/tmp/bad-wires/v4l2-ctl <<'END'
#!/bin/sh
case $* in
*--stream-to*) ;;
*) exec /usr/bin/v4l2-ctl "$@" ;;
esac
/usr/bin/v4l2-ctl "$@"
for file; do :; done
eval "$FILTER" <"$file" >/tmp/spoilt && mv /tmp/spoilt "$file"
END
chmod +x /tmp/bad-wires/v4l2-ctl

v4l2-ctl -d "$decoder" --set-standard ntsc \
	--set-ctrl video_input=1,test_pattern=2,brightness=40 >/dev/null
before=$(settings)
run /busybox sh /opt/bin/max9526-check 0-0021
check "an NTSC camera on VIN2 passes, with busybox's shell and tools" \
	says 0 'VIN2 is locked to 525 lines' 'bars are right, 720x240' \
	'test_pattern was 2' 'nothing is wrong'
check 'the settings are as they were' prints "$before" settings
check 'the report names the board, the kernel and the driver' \
	says 0 'Board:  MAX9526 test board' "Kernel: Linux $(uname -r)" \
	"Driver: $(modinfo -F version max9526 | grep -x '[0-9.]*' || echo none)"

rig flap 2 3 60
v4l2-ctl -d "$decoder" --set-ctrl brightness=-128,contrast=0
run max9526-check 0-0021
v4l2-ctl -d "$decoder" --set-ctrl brightness=40,contrast=128
check 'a loose cable is no fault of the IRQ' \
	blames 0-0021 signal 'the signal on VIN2 comes and goes' cable
check 'controls that leave nothing of the picture' \
	says 1 'FAIL  picture  brightness -128 and contrast 0' 'brightness=0,contrast=128'

rig camera 2 off
rig fault irq-stuck on
run with_bad_wires 'dd bs=64k conv=swab' max9526-check 0-0021
rig fault irq-stuck off
check 'an IRQ line that is stuck' blames 0-0021 irq 'fires all the time'
check 'a camera on the other input' \
	says 1 'FAIL  signal   VIN2 is selected, but only VIN1' 'video_input=0'
check 'swapped bytes' says 1 'FAIL  picture  the bytes come as YUYV, not UYVY'

rig camera 2 pal
run with_bad_wires "tr '\\200-\\377' '\\000-\\177'" max9526-check 0-0021
check 'a camera of the other line count' \
	blames 0-0021 signal 'has 625 lines' "-d $decoder --set-standard pal"
check 'a data line that is stuck' says 1 'FAIL  picture  D9 is always low'

rig camera 2 ntsc mono
run with_bad_wires "tr '\\121' '\\141'" max9526-check 0-0021
check 'a monochrome camera is no fault' says 1 'ok    signal' 'with no colour'
check 'one wrong level' \
	blames 0-0021 picture 'the red bar has Y, Cb, Cr 97 90 240, not 81 90 240'

rig camera 1 off
rig camera 2 off
run max9526-check 0-0021
check 'no camera' blames 0-0021 signal 'neither input has a signal'
check 'the IRQ is then untested, and the pattern still tested' \
	says 1 'it takes a camera to see it fire' 'bars are right'

# shellcheck disable=SC2016
run with_bad_wires 'kill -TERM $CHECK' sh -c 'export CHECK=$$; exec max9526-check 0-0021'
check 'it can be interrupted during the capture' says 2 'FAIL  signal'

rig fault nak 1000000
run max9526-check 0-0021
rig fault nak 0
check 'a chip that has gone since the probe' says 1 'FAIL  address' 'stopped answering'
check 'the settings have outlived all that' prints "$before" settings

# A capture that has its first frame, and waits for somebody to read it
mkfifo /tmp/frames
media-ctl --set-v4l2 '"csi":0[fmt:UYVY8_2X8/720x240]'
v4l2-ctl --set-fmt-video width=720,height=240 --stream-mmap --stream-count 1 \
	--stream-to /tmp/frames 2>/dev/null &
exec 3</tmp/frames
head -c 1 <&3 >/dev/null
run max9526-check 0-0021
cat <&3 >/dev/null
wait
check 'a running capture is left alone' blames 0-0021 bridge '/dev/video0 is in use'

finish
