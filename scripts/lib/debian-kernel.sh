# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The part of scripts/build/kernel that unpacks Debian's own arm64 builds. It
# works in the kernel's directory.

# debian_modules KERNEL: what the board needs of the 4,000 that Debian ships.
debian_modules() {
	local board='virtio_mmio of_pmem nd_pmem erofs 9p 9pnet_virtio'
	local video='v4l2-fwnode videobuf2-dma-contig v4l2-mem2mem mux-mmio tvp5150'

	board+=' fixed i2c-dev i2c-gpio i2c-meson'
	case $1 in
	debian) echo "$board imx7-media-csi v4l2-fwnode" ;;
	debian-6.1) echo "$board virtio_console $video" ;;
	debian-latest) echo "$board imx7-media-csi v4l2-cci $video" ;;
	esac
}

# copy_debian_modules RELEASE MODULE...
copy_debian_modules() {
	local release=$1 module copy

	mkdir -p "root/lib/modules/$release/kernel"
	cp "packages/lib/modules/$release"/modules.{builtin*,order} \
		"root/lib/modules/$release"
	depmod -b packages "$release"
	modprobe -C /dev/null -d packages -S "$release" --show-depends -a "${@:2}" |
		awk '$1 == "insmod" { print $2 }' | sort -u | while read -r module; do
		copy=root/lib/modules/$release/kernel/$(basename "$module" .xz)
		xz -dcf "$module" >"$copy"
		# Checking this and the signature, which goes too, is slow.
		"${cross}objcopy" --remove-section .BTF "$copy"
	done
	rm -r packages/lib/modules
}

# dependencies SUITE/ARCH PACKAGE PATTERN: those whose name starts so.
dependencies() {
	apt_query "$1" depends "$2" | sed -n 's/^ *Depends: //p' |
		{ grep -E "^($3)" || true; }
}

# unpack_kernel_packages SUITE RELEASE
unpack_kernel_packages() (
	local image=linux-image-$2 headers=linux-headers-$2 parts

	mkdir -p packages/usr/lib
	ln -s usr/lib packages/lib
	cd packages || exit
	mapfile -t parts < <(
		dependencies "$1/arm64" "$image" 'linux-(base|binary|modules)-'
		dependencies "$1/arm64" "$headers" linux-headers-)
	unpack_packages "$1/arm64" "$image" "$headers" "${parts[@]}"
	unpack_packages "$1/host" \
		"$(dependencies "$1/arm64" "$headers" linux-kbuild-)"
)

# run_with_libraries DIR PROGRAM: replaces PROGRAM by a script that runs it with
# the C library that is unpacked in DIR.
run_with_libraries() {
	local loader=("$1"/usr/lib/*/ld-linux-*.so.*)

	mv "$2" "$2.elf"
	# shellcheck disable=SC2016
	printf '#!/bin/bash\nexec %q --library-path %q --argv0 "$0" %q "$@"\n' \
		"${loader[0]}" "${loader[0]%/*}" "$2.elf" >"$2"
	chmod +x "$2"
}

# The configuration relies on the compiler of the kernel's own suite, which like
# the Kbuild tools needs a newer C library than ours.
add_compiler() {
	local dir=$PWD/compiler version program magic

	version=$(sed -n 's/^CONFIG_GCC_VERSION=\(.*\)....$/\1/p' build/.config)
	mkdir "$dir"
	(cd "$dir" && unpack_with_dependencies "$1/host" "gcc-$version-${cross%-}")
	find "$dir"/usr/{bin,libexec} "$PWD"/packages/usr/lib/linux-kbuild-* \
		-type f -executable ! -name '*.so*' >programs
	while read -r program; do
		read -rN4 magic <"$program"
		[ "$magic" != $'\177ELF' ] || run_with_libraries "$dir" "$program"
	done <programs
	rm programs
	ln -s "${cross}gcc-$version" "$dir/usr/bin/${cross}gcc"
	echo "override CROSS_COMPILE = $dir/usr/bin/$cross" >>build/.kernelvariables
}

# from_debian KERNEL
from_debian() {
	local version=${1#debian} suite release modules

	need_packages board
	version=${version#-}
	suite=$(debian_suite "${version:-6.12}")
	release=$(dependencies "$suite/arm64" linux-image-arm64 linux-image-)
	release=${release#linux-image-}
	[ -n "$release" ] || die "$suite has no arm64 kernel"
	say "fetching Debian's kernel $release (up to 1 minute)"
	start_afresh
	unpack_kernel_packages "$suite" "$release"
	find packages -name 'vmlinuz*' -type f -exec mv {} Image \;
	[ -f Image ] || die "Debian's packages of $release have no vmlinuz"
	read -ra modules < <(debian_modules "$1")
	logged "$cache/logs/linux-$1.log" copy_debian_modules "$release" "${modules[@]}"
	ln -s "packages/usr/src/linux-headers-$release" build
	ln -s "../linux-headers-${release%-arm64}-common" build/source
	sed -i "s|/usr/src/|$PWD/packages&|" build/Makefile
	[[ $suite == bookworm* ]] || add_compiler "${suite%-backports}"
}
