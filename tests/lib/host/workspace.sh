# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For tests on the host, which start in the top directory and build in $work.

# shellcheck source=scripts/lib/common.sh
. scripts/lib/common.sh
# shellcheck source=scripts/lib/kernel.sh
. scripts/lib/kernel.sh
# shellcheck source=scripts/lib/kept.sh
. scripts/lib/kept.sh
# shellcheck source=tests/lib/tap.sh
. tests/lib/tap.sh

# Git knows nothing of the user, unless a test tells it.
unset "${!GIT_@}" EMAIL
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1

# use_identity NAME: a throw-away identity for git, left in $identity.
use_identity() {
	export GIT_{AUTHOR,COMMITTER}_NAME="$1"
	export GIT_{AUTHOR,COMMITTER}_EMAIL=test@example.org
	# shellcheck disable=SC2034
	identity="$1 <$GIT_AUTHOR_EMAIL>"
}

# in_private_workspace FUNCTION: calls it as root, or as the root of a user
# namespace. What it mounts is seen by nobody else, and goes away with it. The
# script starts again for that, so what needs the real user, such as sudo, must
# have been done before.
in_private_workspace() {
	local unshare=(unshare --mount)

	if [ -n "${MAX9526_WORKSPACE-}" ]; then
		# The caller cleans up, once nothing is mounted there any more.
		trap - EXIT
		rmdir "$work"
		work=$MAX9526_WORKSPACE
		unset MAX9526_WORKSPACE
		# In a container, /tmp cannot hold the changes to an overlay. But
		# a user's overlay needs attributes that tmpfs lacks before 6.6.
		[ -n "${MAX9526_USER_OVERLAY-}" ] || mount -t tmpfs work "$work"
		"$1"
		return
	fi
	need_packages private-mounts
	if [ "$(id -u)" != 0 ]; then
		unshare+=(--map-root-user)
		export MAX9526_USER_OVERLAY=,userxattr
	fi
	"${unshare[@]}" true 2>/dev/null ||
		die "this test needs a mount namespace: '${unshare[*]}' is refused"
	# An overlay leaves a directory that not even its owner may enter.
	trap 'chmod -R u+rwX "$work"; rm -rf "$work"' EXIT
	MAX9526_WORKSPACE=$work "${unshare[@]}" "$0"
}

# overlay DIR PLACE: shows at PLACE, which may be DIR, a copy that costs nothing.
overlay() {
	local layers

	layers=$(mktemp -d "$work/overlay.XXXXXX")
	mkdir -p "$2" "$layers"/{changes,scratch}
	ln -s "$1" "$layers/base"
	env -C "$layers" mount -t overlay overlay "$2" \
		-o "lowerdir=base,upperdir=changes,workdir=scratch${MAX9526_USER_OVERLAY-}"
}

# copy_checkout DIR: the files as they are now, committed or not.
copy_checkout() {
	mkdir -p "$1"
	tar -c --exclude=./build --exclude='*.o' \
		--exclude='*.ko' --exclude='*.mod' --exclude='*.mod.c' \
		--exclude='.*.cmd' --exclude=Module.symvers \
		--exclude=modules.order ./* .gitignore | tar -C "$1" -x --no-same-owner
}

# documented HEADING: the first block of commands under it in packaging.md.
documented() {
	awk -v heading="## $1" '$0 == heading { found = 1 }
		inside && /^```/ { exit }
		inside { print }
		found && /^```sh/ { inside = 1 }
		END { if (!inside) print "echo no commands under: " heading "; false" }
	' "$top/Documentation/packaging.md"
}

# Without the lines in which make adds that a recipe has failed
terse_make() {
	{ make -s "$@" 2>&1 >&3 | sed -E '/^make(\[[0-9]+\])?: \*\*\* \[/d' >&2; } 3>&1
}

last_line() {
	printf '%s\n' "${1##*$'\n'}"
}

# Of all that goes into a package
product_digest() {
	digest_files "$top"/*.[ch] Makefile Kbuild filters include tools packaging \
		scripts/max9526-check
}

# has_tools PREFIX: they are installed there, for the board's architecture.
has_tools() {
	cmp scripts/max9526-check "$1/bin/max9526-check" &&
		cmp {include/uapi,"$1/include"}/linux/max9526.h &&
		gzip -dcf "$1"/share/man/man1/max9526-ctl.1* | cmp - tools/max9526-ctl.1 &&
		test -x "$1/bin/max9526-check" &&
		grep -q AArch64 <<<"$(readelf -h "$1/bin/max9526-ctl")"
}

# snaps PREFIX MODULE: that max9526-ctl and that module give a picture, and the
# module both cameras.
snaps() {
	exits 0 scripts/board --kernel debian --board imx --i2c-controller \
		--share "$1" --module "$2" -- sh -ec '
		/share/bin/max9526-ctl snap /tmp/snap.png
		judge-video /tmp/snap.png 1 pal
		both-cameras'
}

# What scripts/board would install and build, while sudo can still be used
need_board() {
	need_packages base qemu board
}
