# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# QEMU's source, from Debian's source package.

qemu_source=$cache/qemu/source

need_qemu_source() {
	cached "$qemu_source" trixie fetch_qemu_source
}

fetch_qemu_source() {
	local download=$cache/qemu/download

	need_packages qemu
	apt_ready trixie/source
	say "fetching QEMU's source (15 s)"
	start_afresh
	rm -rf "$download"
	mkdir "$download"
	cd "$download" || exit
	apt_fetch trixie/source source --download-only --only-source qemu/trixie
	logged "$cache/logs/qemu-source.log" dpkg-source -x qemu_*.dsc tree
	find tree -mindepth 1 -maxdepth 1 -exec mv -t "$qemu_source" {} +
	rm -r "$download"
}
