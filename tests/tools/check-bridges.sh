#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# max9526-check on the board check-bridges, where R-Car VIN has a media device.

# shellcheck source=tests/lib/check-report.sh
. /opt/tests/lib/check-report.sh

settings() {
	media-ctl --print-topology
	v4l2-ctl --get-fmt-video
}

# The colorimetry that rcar-vin boots with is one that it never accepts.
v4l2-ctl --set-fmt-video width=640,height=400
before=$(settings)
run max9526-check 0-0021 0-0022
check 'a decoder with 10 bits and no IRQ passes' \
	says 1 'Decoder 0-0021' 'media /dev/media0' 'the driver polls' \
	'bars are right' '0-0021: nothing is wrong'
check 'links and format are as they were' prints "$before" settings
check 'a link that goes one way' blames 0-0022 bridge 'does not lead back'

finish
