#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# v4l2-compliance on the filters' nodes, and on the media graph if there is one.

# shellcheck source=tests/lib/tap.sh
. /opt/tests/lib/tap.sh

# A node may have no finding but the tool's ignorance of composite connectors,
# and the decoder's its frame intervals. lib/known-findings.txt lists both.
clean() {
	sed -n "\\|^Compliance test for .*$1:|,/^Total for/p" /tmp/report |
		awk -v decoder="$(node_of "$decoder")" -f "${0%/*}/lib/compliance.awk" |
		grep -v -e '^finding [a-z]* MC information: unknown connector$' \
			-e '^finding decoder Try .*/FRAME_INTERVAL$' >/tmp/found
	grep -q '^total' /tmp/found || echo "it was not tested"
	! grep '^finding' /tmp/found
}

# linked SOURCE PAD SINK PAD
linked() {
	sed -n "/^- entity [0-9]*: $3 (/,/^\$/p" /tmp/graph |
		sed -n "/pad$4:/,/<-/p" | grep -qF "<- \"$1\":$2 [ENABLED,IMMUTABLE]"
}

node_of() {
	file=$(grep -lxF "$1" /sys/class/video4linux/*/name)
	file=${file%/name}
	echo "/dev/${file##*/}"
}

max7472='max7472 0-0048' max7428='max7428 mspb.0' decoder='max9526 0-0021'

each_node() {
	for name in "$max7472" "$max7428" "$decoder"; do
		v4l2-compliance -u "$(node_of "$name")"
	done
}

if [ -c /dev/media0 ]; then
	case $(uname -r) in
	# The CSI's video node makes it warn: see host/bridge-crash.sh.
	6.1.*) v4l2-compliance -M /dev/media0; each_node ;;
	*) v4l2-compliance -m /dev/media0 ;;
	esac >/tmp/report 2>&1
	media-ctl -p >/tmp/graph
	check "the media device is compliant" clean /dev/media0
	check "the MAX7472 feeds VIN1" linked "$max7472" 3 "$decoder" 0
	check "the MAX7428 feeds VIN2" linked "$max7428" 2 "$decoder" 1
	for pad in 0 1 2; do
		check "a connector feeds pad $pad of the MAX7472" \
			linked "Composite $((pad + 1))" 0 "$max7472" $pad
	done
	for pad in 0 1; do
		check "a connector feeds pad $pad of the MAX7428" \
			linked "Composite $((pad + 4))" 0 "$max7428" $pad
	done
else
	each_node >/tmp/report 2>&1
fi

for name in "$max7472" "$max7428" "$decoder"; do
	check "$name is compliant" clean "$(node_of "$name")"
done
finish
