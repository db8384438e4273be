# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# A Debian 12 that has never seen this project. It is of the host's
# architecture, and its only kernel is the board's, which it cross-compiles for.

# What the manual's commands take, and what Debian's kernel headers depend on
root_packages=apt,dkms,git,gcc-aarch64-linux-gnu,libc6-dev-arm64-cross
root_packages+=,libelf1,libssl3,pahole,xz-utils

bootstrap_root() {
	local settings

	settings=$(apt-config dump | sed -n '/^Acquire::https\?::/p')
	mkdir tree
	# An archive, because then it doesn't matter who owns the files.
	mmdebstrap --variant=essential --include="$root_packages" \
		--aptopt="Acquire::Retries \"1\"; $settings" \
		--dpkgopt=force-unsafe-io \
		--dpkgopt='path-exclude=/usr/share/locale/*' --format=tar \
		bookworm - "deb $(debian_mirror) bookworm main" |
		tar -x -C tree --no-same-owner --exclude='./dev/*'
	rm -f tree/etc/{apt/apt.conf.d,dpkg/dpkg.cfg.d}/99mmdebstrap
}

make_clean_root() {
	need_packages base clean-root
	say "making a clean Debian root (1 minute)"
	start_afresh
	logged "$cache/logs/root-clean.log" bootstrap_root
}

need_clean_root() {
	cached "$cache/root/clean" "$root_packages" make_clean_root
	debian_kernel=$(scripts/build/kernel debian)
	release=$(basename "$debian_kernel"/root/lib/modules/*)
}

# mount_clean_root DIR: a fresh one, which "inside" then uses.
mount_clean_root() {
	local dir

	root=$1
	overlay "$cache/root/clean/tree" "$root"
	for dir in /dev /proc; do
		mount --rbind $dir "$root$dir"
	done
	# In a user's namespace there is nobody else for apt to become.
	echo 'APT::Sandbox::User "root";' >"$root/etc/apt/apt.conf.d/one-user"
	# The headers know their own path.
	overlay "$debian_kernel" "$root$debian_kernel"
	mkdir -p "$root/usr/lib/modules"
	cp -r "$debian_kernel/root/lib/modules/$release" "$root/usr/lib/modules"
	ln -s "$debian_kernel/build" "$root/usr/lib/modules/$release/build"
	inside depmod "$release"
}

inside() {
	env -i PATH=/usr/sbin:/usr/bin HOME=/root chroot "$root" "$@"
}

# as_user DIR COMMANDS: as the manual has them, in the root.
as_user() {
	inside env -C "$1" bash -ec "sudo() { \"\$@\"; }; $2"
}

# Every path in the root, but for logs and what the packagers keep for themselves
list_root() (
	cd "$root" || exit
	find . -xdev | sort |
		grep -vE '^\./var/(log/|(cache|lib)/apt/|lib/dpkg/[^/]*$|lib/dkms/mok\.)'
)

# The names of the modules that did not come with the kernel
added_modules() {
	sed -n '/^kernel\//d; s|^[^:]*/\([^/:]*\)\.ko.*:.*|\1|p' \
		"$root/usr/lib/modules/$release/modules.dep" | sort | xargs
}

# module_for COMPATIBLE: what udev would load for such a node.
module_for() {
	inside modprobe -S "$release" --resolve-alias "of:NchipT(null)C$1"
}

# installed MODULE: prints the path of a plain copy of what modprobe would load.
installed() {
	local file

	file=$(inside modinfo -k "$release" -n "$1")
	xz -dcf "$root$file" >"$work/$1.ko"
	echo "$work/$1.ko"
}
