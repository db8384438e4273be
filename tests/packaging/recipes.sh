#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Yocto recipe and the Buildroot package. Neither system runs here: we take
# the files that each would take, and call make as each would.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

recipes=("$top"/packaging/yocto/recipes-kernel/max9526/max9526_*.bb)
recipe=${recipes[0]}
tools_recipe=${recipe/max9526_/max9526-tools_}

# modules_in DIR RELEASE: the names of those installed for that kernel.
modules_in() {
	find "$1/lib/modules/$2" -name '*.ko' | while read -r module; do
		[[ $(modinfo -F vermagic "$module") != "$2 "* ]] ||
			basename "$module" .ko
	done | sort | xargs
}

release_of() {
	cat "$1/include/config/kernel.release"
}

# As module.bbclass: the kernel's source and its build are apart, and the
# tools are named on the command line. Debian's kernel stands in, with its own
# compiler, but without what it does to a finished module.
yocto_make() {
	PATH=${yocto_kernel%/*}/compiler/usr/bin:$PATH ARCH=arm64 \
		CROSS_COMPILE=$cross make -s -j "$jobs" \
		CONFIG_{DEBUG_INFO_BTF_MODULES,MODULE_{SIG,COMPRESS}_ALL}= \
		KERNEL_SRC="$yocto_kernel/source" O="$yocto_kernel" \
		CC="${cross}gcc -fuse-ld=bfd" LD="${cross}ld.bfd" AR="${cross}ar" \
		OBJCOPY="${cross}objcopy" STRIP="${cross}strip" \
		KBUILD_EXTRA_SYMBOLS= "$@"
}

# unpack RECIPE DIR
unpack() {
	mkdir "$2"
	sed -n 's|^ *file://\([^;]*\);subdir=.{BP} \\$|\1|p' "$1" |
		xargs cp -r --parents -t "$2"
}

yocto_unpacks() {
	unpack "$recipe" "$work/yocto"
	yocto_make -C "$work/yocto" clean
}

# The recipe's tasks are shell functions.
yocto_installs_tools() {
	unpack "$tools_recipe" "$work/tools" &&
		CC=${cross}gcc CFLAGS=-O0 D=$work/tools-image prefix=/usr \
			env -C "$work/tools" sh -ec "oe_runmake() { make -s \"\$@\"; }
			$(sed -n '/^do_.*() {$/,/^}$/p' "$tools_recipe")
			do_compile; do_install" &&
		has_tools "$work/tools-image/usr"
}

# layer_refuses RELEASE...: those of them that it does.
layer_refuses() {
	printf '%s\n' "$@" | grep -vxFf <(sed -n '/^LAYERSERIES_COMPAT/,/"$/p' \
		packaging/yocto/conf/layer.conf | grep -oE '\<[a-z]+\>') || true
}

# Leaves an image for each PACKAGECONFIG.
yocto_build() {
	local release config options

	release=$(release_of "$yocto_kernel")
	cp -r "$work/yocto/." .
	for config in none filters; do
		read -ra options <<<"$(sed -n \
			"s/^PACKAGECONFIG\[$config] = \"\(.*\)\"/\1/p" "$recipe")"
		yocto_make "${options[@]}" KERNEL_PATH="$yocto_kernel/source" \
			KERNEL_VERSION="$release"
		exits 0 yocto_make "${options[@]}" DEPMOD=echo \
			MODLIB="$PWD/image-$config/lib/modules/$release" modules_install
		test -f Module.symvers
	done
}

# yocto_installs MODULES PACKAGECONFIG
yocto_installs() {
	built yocto "$(product_digest; stamp "${yocto_kernel%/*}")" yocto_build
	prints "$1" modules_in "$kept/yocto/image-$2" "$(release_of "$yocto_kernel")"
}

licence_matches() {
	sed -n 's|^LIC_FILES_CHKSUM = "file://\(.*\);md5=\(.*\)"|\2  \1|p' \
		"$recipe" "$tools_recipe" | md5sum --check --quiet
}

# buildroot_value VARIABLE [SETTING...]: as the external tree defines it.
# shellcheck disable=SC2016
buildroot_value() {
	make -s -f "$top/packaging/buildroot/external.mk" -f - \
		BR2_EXTERNAL_MAX9526_PATH="$work/checkout/packaging/buildroot" \
		KCONFIG_ENABLE_OPT='$(1)=y' KCONFIG_SET_OPT='$(1)=$(2)' \
		KCONFIG_DISABLE_OPT='# $(1) is not set' "${@:2}" \
		<<<"all: ; @:\$(info \$($1))" | tr -d '\t'
}

# As the kernel-module infrastructure, which bypasses our Makefile
buildroot_make() {
	make -s -C "$buildroot_kernel" -j "$jobs" HOSTCC=gcc ARCH=arm64 KCFLAGS= \
		CROSS_COMPILE="$cross" WERROR=0 REGENERATE_PARSERS=1 DEPMOD=true \
		PWD="$PWD/." M="$PWD/." "$@"
}

buildroot_copies() {
	copy_checkout "$work/checkout"
	# Left by a build for another kernel, and newer than the source
	mkdir "$work/checkout/build"
	touch "$work"/checkout/{max9526.o,max9526.ko,build/large}
	buildroot_value MAX9526_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS |
		xargs rsync -au "$(buildroot_value MAX9526_SITE)/" "$work/buildroot" &&
		find "$work/buildroot" -name '*.o' -o -name '*.ko' -o -name large
}

# Leaves a target without the filters selected, and one with.
buildroot_build() {
	local filters options

	cp -r "$work/buildroot/." .
	for filters in '' y; do
		read -ra options <<<"$(buildroot_value MAX9526_MODULE_MAKE_OPTS \
			${filters:+BR2_PACKAGE_MAX9526_FILTERS=y})"
		options+=(INSTALL_MOD_PATH="$PWD/target-${filters:-n}")
		buildroot_make "${options[@]}" modules
		buildroot_make "${options[@]}" modules_install
	done
}

# buildroot_installs MODULES y|n
buildroot_installs() {
	built buildroot "$(product_digest; stamp "${buildroot_kernel%/*}")" buildroot_build
	prints "$1" modules_in "$kept/buildroot/target-$2" "$(release_of "$buildroot_kernel")"
}

buildroot_installs_tools() {
	local step

	for step in BUILD INSTALL_STAGING INSTALL_TARGET; do
		exits 0 sh -ec "$(buildroot_value "MAX9526_${step}_CMDS" \
			@D="$work/buildroot" STAGING_DIR="$work/staging" \
			TARGET_DIR="$work/target" \
			TARGET_CONFIGURE_OPTS="CC=${cross}gcc CFLAGS=-O0")"
	done
	has_tools "$work/staging/usr" && has_tools "$work/target/usr"
}

versions() {
	{
		sed -n 's/.*MAX9526_VERSION "\(.*\)"/\1/p' version.h
		find "$kept/yocto/image-filters" -name '*.ko' -exec modinfo -F version {} \;
		basename "${recipe##*_}" .bb
		buildroot_value MAX9526_VERSION
		sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' packaging/dkms/*.conf
	} | uniq -c | awk '{ print $1 }'
}

need_packages board
yocto_kernel=$(scripts/build/kernel debian-latest)/build
buildroot_kernel=$(scripts/build/kernel 6.12)/build

all='max7428 max7472 max74xx max9526'
check "the recipe's files are there" yocto_unpacks
check "the recipe's checksum is that of the licence" licence_matches
check "Yocto's calls of make install the decoder alone" yocto_installs max9526 none
check "and the filters, if they are asked for" yocto_installs "$all" filters
check "the other recipe installs the tools" yocto_installs_tools
check "the layer takes every release from the first with Linux 6.1" layer_refuses \
	mickledore nanbield scarthgap styhead walnascar whinlatter wrynose blacksail

check "Buildroot copies the source, and nothing built" buildroot_copies
check "Buildroot's calls of make install the decoder alone" \
	buildroot_installs max9526 n
check "and the filters, if they are selected" buildroot_installs "$all" y
check "the package installs the tools" buildroot_installs_tools
check "Buildroot sets the kernel options of packaging/max9526.cfg" \
	prints "$(grep -E '^(# )?CONFIG_' packaging/max9526.cfg)" \
	buildroot_value MAX9526_LINUX_CONFIG_FIXUPS
check "the header, the four modules and the four packages have one version" \
	prints 9 versions
finish
