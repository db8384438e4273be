# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Kernel trees that are configured and prepared but not built, which is enough
# to compile a driver. They have what packaging/max9526.cfg asks for.

declare -A compilers=([arm]=arm-linux-gnueabihf- [x86_64]=x86_64-linux-gnu-)

# tiny_config VERSION ARCH pm|no-pm
tiny_config() {
	grep -E '^(# )?CONFIG_' "$top/packaging/max9526.cfg"
	printf 'CONFIG_%s=y\n' SMP PRINTK REGULATOR COMMON_CLK
	[ "$2" != arm ] || printf 'CONFIG_%s=y\n' MMU ARCH_MULTI_V7 AEABI
	case $3 in
	pm) printf 'CONFIG_%s=y\n' PM SUSPEND VIDEO_ADV_DEBUG ;;
	no-pm) echo '# CONFIG_PM is not set' ;;
	esac
}

prepare_tiny_kernel() {
	tiny_config "$@" >fragment
	configure_kernel "$source" "$PWD" "$2" "${compilers[$2]}" fragment
	make -j "$jobs" ARCH="$2" CROSS_COMPILE="${compilers[$2]}" modules_prepare
}

make_tiny_kernel() {
	local source

	need_packages kernel tiny-kernels
	source=$(kernel_source "$1")
	say "preparing a kernel tree: $* (30 s)"
	logged "$cache/logs/tiny-$1-$2-$3.log" prepare_tiny_kernel "$@"
}

# tiny_kernel 6.1|6.12|latest arm|x86_64 pm|no-pm: prints the tree's directory.
tiny_kernel() {
	local dir=$cache/linux/tiny-$1-$2-$3

	cached "$dir" "$(tiny_config "$@" | sort | digest)" make_tiny_kernel "$@"
	outlast_host_tools "$dir"
	echo "$dir"
}
