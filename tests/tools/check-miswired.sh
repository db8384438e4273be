#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# max9526-check on the board check-miswired, with three R-Car VINs.

# shellcheck source=tests/lib/check-report.sh
. /opt/tests/lib/check-report.sh

set -- /sys/bus/platform/devices/9201000.video/video4linux/video*
video=/dev/${1##*/}
set -- /sys/bus/i2c/devices/0-0020/video4linux/v4l-subdev*
unwired=/dev/${1##*/}

# With a media device, the check takes the decoder's fields as they come.
size=720x576
[ ! -c /dev/media0 ] || size=720x288

settings() {
	v4l2-ctl -d "$video" --all
	v4l2-ctl -d "$unwired" --get-standard --get-ctrl video_input,test_pattern
}

# A small window on the picture would not show the bars.
v4l2-ctl -d "$video" --set-fmt-video width=320,height=240,pixelformat=YUYV,field=top \
	--set-selection target=crop,left=40,top=20,width=320,height=240 >/dev/null
before=$(settings)

run max9526-check
check 'a good decoder passes, at its own video node' \
	says 1 'Decoder 0-0021' "video $video," "bars are right, $size" '0-0021: nothing is wrong'
check 'an IRQ pin that is not wired' blames 0-0020 irq 'does not fire'
check 'an output that is not wired' blames 0-0020 irq 'FAIL  picture  no frame arrives' LLC
check 'another clock than the node says' blames 0-0020 irq 'FAIL  signal' 'does not lock' crystal
check 'a bridge that is disabled' blames 0-0022 bridge '/video@9202000 is disabled'
check 'format, windows, input and standard are as they were' prints "$before" settings

rmmod rcar_vin
run max9526-check 0-0021
check 'a bridge with no driver' \
	blames 0-0021 bridge 'no driver is bound to /video@9201000' renesas,rcar-gen2-vin

finish
