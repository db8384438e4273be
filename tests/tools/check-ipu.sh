#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# max9526-check on the board apalis, whose video node takes only the size of the
# pad before it.

# shellcheck source=tests/lib/check-report.sh
. /opt/tests/lib/check-report.sh

settings() {
	media-ctl --print-topology
	v4l2-ctl --get-fmt-video
}

before=$(settings)
run max9526-check
check 'a decoder behind the IPU passes' \
	says 0 'bars are right, 720x576' '0-0020: nothing is wrong'
check 'links and formats are as they were' prints "$before" settings

advice=${out##*Before you capture: }
run sh -ec "$advice >/dev/null
	v4l2-ctl --stream-mmap --stream-count 1 --stream-to /tmp/frame
	wc -c </tmp/frame"
check 'after its last line, a capture gives a frame' says 0 $((720 * 576 * 2))

finish
