# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Kernel sources and trees.
#
# scripts/build-kernel K leaves in $cache/linux/K:
#   Image      what boots
#   build/     the KDIR to build modules against
#   root/      lib/modules/RELEASE with the board's modules

kernels=(6.1 6.12 latest debian bench)

check_kernel_name() {
	local known

	for known in "${kernels[@]}"; do
		[ "$1" != "$known" ] || return 0
	done
	die "unknown kernel '$1'; the kernels are: ${kernels[*]}"
}

# kernel_source 6.1|6.12|latest: prints the path of that source, unpacked.
# It is shared, so build with O= and never write to it.
kernel_source() {
	cached "$cache/linux/source-$1" "$1" fetch_kernel_source "$1"
	echo "$cache/linux/source-$1"
}

fetch_kernel_source() {
	local suite package=linux-source-$1

	case $1 in
	6.1) suite=bookworm/host ;;
	6.12) suite=bookworm-backports/host ;;
	latest)
		suite=trixie-backports/host
		package=$(apt_query $suite pkgnames linux-source- |
			sed -n '/^linux-source-[0-9.]*$/p' | sort -V | tail -n 1)
		[ -n "$package" ] || die "${suite%/*} has no kernel source"
		;;
	*) die "there is no source for kernel '$1'" ;;
	esac
	apt_ready $suite
	say "fetching $package (40 s)"
	start_afresh
	apt_fetch $suite download "$package"
	dpkg-deb --fsys-tarfile "$package"_*.deb |
		tar -xO "./usr/src/$package.tar.xz" | xz -dT0 |
		tar -x --strip-components=1 --no-same-owner
	rm "$package"_*.deb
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
