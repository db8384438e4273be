#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The guest's half of host/manual: runs each /share/*.section as on a board that
# has just booted.

# In the order in which they can be unloaded
modules=$(for module in rcar_vin imx7_media_csi imx6_media imx6_media_csi \
	video_mux mux_mmio max9526 max7472 max7428; do
	[ ! -d /sys/module/$module ] || echo $module
done)

rig_settings=$(for camera in 1 2 3 4 5; do
	signal=$(rig camera $camera 2>/dev/null) && echo "rig camera $camera $signal"
done)
[ ! -d /sys/module/imx6_media ] || rig_settings="$rig_settings
rig ipu skip-once off"

start_afresh() {
	eval "$rig_settings"
	echo "$modules" | xargs rmmod
	echo "$modules" | tac | xargs modprobe -a
	dmesg -c >/dev/null
}

set -e
for section in /share/*.section; do
	[ -z "${directory-}" ] || start_afresh
	directory=$(mktemp -d)
	# The host sees how far it got.
	(cd "$directory" && timeout 300 sh -e -o pipefail "$section") || true
	rm -r "$directory"
done
