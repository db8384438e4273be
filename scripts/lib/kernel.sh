# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Kernel sources and trees.
#
# scripts/build/kernel K leaves in $cache/linux/K:
#   Image      what boots
#   build/     the KDIR to build modules against
#   root/      lib/modules/RELEASE with the board's modules
#   compiler/  for debian-latest, which the host's is too old for

kernels=(6.1 6.12 latest debian debian-6.1 debian-latest bench)

check_kernel_name() {
	local known

	for known in "${kernels[@]}"; do
		[ "$1" != "$known" ] || return 0
	done
	die "unknown kernel '$1'; the kernels are: ${kernels[*]}"
}

# debian_suite VERSION: the suite that has this version of Linux.
debian_suite() {
	case $1 in
	6.1) echo bookworm ;;
	6.12) echo bookworm-backports ;;
	*) echo trixie-backports ;;
	esac
}

# kernel_source 6.1|6.12|latest|X.Y: prints the path of that source, unpacked.
# It is shared, so build with O= and never write to it.
kernel_source() {
	cached "$cache/linux/source-$1" "$1" fetch_kernel_source "$1"
	echo "$cache/linux/source-$1"
}

fetch_kernel_source() {
	local suite package=linux-source-$1

	suite=$(debian_suite "$1")/host
	if [ "$1" = latest ]; then
		package=$(apt_query "$suite" pkgnames linux-source- |
			sed -n '/^linux-source-[0-9.]*$/p' | sort -V | tail -n 1)
		[ -n "$package" ] || die "${suite%/*} has no kernel source"
	fi
	apt_ready "$suite"
	say "fetching $package (40 s)"
	start_afresh
	apt_fetch "$suite" download "$package"
	dpkg-deb --fsys-tarfile "$package"_*.deb |
		tar -xO "./usr/src/$package.tar.xz" | xz -dT0 |
		tar -x --strip-components=1 --no-same-owner
	rm "$package"_*.deb
}

# tree_version DIR: the X.Y of a kernel's source or headers.
tree_version() {
	awk '$1 == "VERSION" { x = $3 } $1 == "PATCHLEVEL" { print x "." $3; exit }' \
		"$1/Makefile"
}

# matching_source KDIR: prints the path of the source of that kernel's version.
# Debian's latest source and its latest build need not be fetched on one day.
matching_source() {
	local version latest

	version=$(tree_version "$1/source")
	if [[ $version != @(6.1|6.12) ]]; then
		latest=$(kernel_source latest)
		[ "$(tree_version "$latest")" != "$version" ] || version=latest
	fi
	kernel_source "$version"
}

# outlast_host_tools KDIR: Kbuild warns of a module's build if the host's
# compiler or pahole has changed since the kernel's, and a warning fails the
# linter. Debian's Makefile reads this file.
outlast_host_tools() {
	grep -qs PAHOLE_VERSION "$1/.kernelvariables" ||
		cat >>"$1/.kernelvariables" <<-'END'
			ifdef KBUILD_EXTMOD
			DEBIAN_KERNEL_NO_CC_VERSION_CHECK = y
			override PAHOLE_VERSION = $(CONFIG_PAHOLE_VERSION)
			endif
		END
}

# configure_kernel SOURCE OUTPUT ARCH CROSS_COMPILE FRAGMENT...
# Writes OUTPUT/.config from allnoconfig and the fragments. Kconfig silently
# drops an option whose dependencies aren't met; here that is an error.
configure_kernel() {
	local source=$1 output=$2 arch=$3 prefix=$4 lost
	shift 4

	mkdir -p "$output"
	grep -hE '^(# )?CONFIG_' "$@" >"$output/wanted.config"
	make -C "$source" O="$output" ARCH="$arch" CROSS_COMPILE="$prefix" \
		KCONFIG_ALLCONFIG="$output/wanted.config" allnoconfig
	lost=$(awk -F'[ =]' 'NR == FNR { has[$0]; set[$1]; next }
		/^#/ ? ($2 in set) : !($0 in has) { printf " %s", $0 }' \
		"$output/.config" "$output/wanted.config")
	[ -z "$lost" ] || die "these options did not take effect:$lost"
}

# These never touch a driver's memory, and are quicker to build and to run
# without KASAN and UBSAN.
unwatched='arch/% block% crypto% mm% net% fs/9p fs/erofs fs/iomap fs/netfs fs/proc'
unwatched+=' kernel/trace drivers/char% drivers/nvdimm drivers/tty% drivers/virtio'

# make_kernel SOURCE ARGUMENT...: for the board, in ./build.
# The parameter spares the compiler its garbage collection, and changes no code.
make_kernel() {
	# In the environment, so that a directory's own choice prevails.
	local sanitize="\$(if \$(filter $unwatched,\$(obj)),n)"

	KASAN_SANITIZE=$sanitize UBSAN_SANITIZE=$sanitize \
		make -C "$1" -j "$jobs" O="$PWD/build" ARCH=arm64 CROSS_COMPILE="$cross" \
		KBUILD_BUILD_USER=max9526 KBUILD_BUILD_HOST=board \
		KCFLAGS=--param=ggc-min-heapsize=524288 "${@:2}"
}
