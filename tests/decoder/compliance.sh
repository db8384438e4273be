#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# v4l2-compliance on every node, with streaming. It may find nothing but what
# lib/known-findings.txt lists. On a board with a mainline decoder it must find
# all of that, which shows that the fault is not ours.

# shellcheck source=tests/lib/tap.sh
. /opt/tests/lib/tap.sh

lib=${0%/*}/lib

identify_board() {
	for node in /sys/class/video4linux/v4l-subdev*; do
		read -r name bus_address <"$node/name"
		[ -z "$bus_address" ] || decoder=/dev/${node##*/} driver=$name
	done
	bridge=vin
	[ ! -d /sys/module/imx7_media_csi ] || bridge=csi
	[ ! -d /sys/module/imx6_media ] || bridge=ipu
	case $(uname -r) in
	6.1.*) kernel=6.1 ;;
	6.12.*) kernel=6.12 ;;
	*) kernel=latest ;;
	esac
}

# Not -m, which would also stream through the parts that the model lacks.
run_behind_ipu() {
	nodes='decoder video media bridge'
	name=$(cat "/sys/class/video4linux/${decoder##*/}/name")
	pad=$(media-ctl -p -e "$name" | sed -n 's/.*pad\(.\): SOURCE/\1/p')
	source="\"$name\":$pad" mux='"ipu1_csi0_mux"'
	format='[fmt:UYVY8_2X8/720x288 field:alternate]'
	media-ctl -l "$source->$mux:1[1],$mux:2->\"ipu1_csi0\":0[1]"
	media-ctl -l '"ipu1_csi0":2->"ipu1_csi0 capture":0[1]'
	media-ctl -V "$mux:1$format,$mux:2$format"
	v4l2-ctl -v pixelformat=UYVY,field=interlaced
	v4l2-compliance -d /dev/video0 --streaming=$frames
	v4l2-compliance -u "$decoder"
	v4l2-compliance -u "$(media-ctl -e ipu1_csi0)"
	v4l2-compliance -M /dev/media0
}

run_compliance() {
	if [ $bridge = ipu ]; then
		run_behind_ipu
		return
	fi
	if [ ! -c /dev/media0 ]; then
		nodes='decoder video'
		v4l2-compliance -u "$decoder"
		v4l2-compliance -d /dev/video0 --streaming=$frames
		return
	fi
	# This video node makes the kernel warn: see host/bridge-crash.sh.
	if [ $bridge = csi ] && [ $kernel = 6.1 ]; then
		nodes='decoder media'
		v4l2-compliance -u "$decoder"
		v4l2-compliance -M /dev/media0
		return
	fi
	if [ $bridge = csi ]; then
		nodes='decoder video media bridge'
		media-ctl -V '"csi":0[fmt:UYVY8_2X8/720x288 field:none]'
		v4l2-ctl -v width=720,height=288,pixelformat=UYVY
	else
		nodes='decoder video media'
		v4l2-ctl -v width=720,height=576,field=interlaced_tb
	fi
	v4l2-compliance -m /dev/media0 --streaming=$frames
}

# Lists the known findings for this board, as compliance.awk prints them.
known_findings() {
	while read -r kernels bridges witness finding; do
		case ,$kernels, in *,$kernel,*) ;; *) continue ;; esac
		case ,$bridges, in *,$bridge,*) ;; *) continue ;; esac
		case $driver in max9526 | "$witness") echo "finding $finding" ;; esac
	done <"$lib/known-findings.txt"
}

# without FILE: passes on the lines that FILE lacks.
without() {
	grep -vxF -e '' -f "$1" || [ $? = 1 ]
}

# unlisted_findings NODE
unlisted_findings() {
	grep -q "^total $1 " /tmp/found || echo "it was not tested"
	grep "^finding $1 " /tmp/found | without /tmp/known
}

missing_findings() {
	[ -s /tmp/known ] || echo "nothing is listed for this board"
	without /tmp/found </tmp/known | sed 's/^/no longer a /'
}

frames=3
identify_board
run_compliance >/tmp/output 2>&1
awk -v decoder="$decoder" -f "$lib/compliance.awk" /tmp/output >/tmp/found
known_findings >/tmp/known
sed -n 's/^total /# /p' /tmp/found

if [ "$driver" = max9526 ]; then
	for node in $nodes; do
		check "$node node has no failure or warning that is not listed" \
			unlisted_findings "$node"
	done
else
	check "listed findings occur with $driver too" missing_findings
fi
[ "$failed_checks" = 0 ] || grep -E 'fail:|warn:|FAIL|^Compliance' /tmp/output | sed 's/^/# /'
finish
