# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Debian's packages: those for the host, and those of other suites and
# architectures, which come through apt states of our own in the cache.

# listed_packages GROUP...: the members of these groups in scripts/build/package-list.
listed_packages() {
	awk -v groups=" $* " 'index(groups, " " $1 " ") && $1 != "" {
		for (i = 2; i <= NF; i++) print $i
	}' "$top/scripts/build/package-list" | sort -u
}

missing_packages() {
	local wanted

	mapfile -t wanted < <(listed_packages "$@")
	[ ${#wanted[@]} -gt 0 ] || die "scripts/build/package-list has no group '$*'"
	comm -23 <(printf '%s\n' "${wanted[@]}") <(
		dpkg-query -Wf '${db:Status-Status} ${Package}\n' \
			"${wanted[@]}" 2>/dev/null |
			sed -n 's/^installed //p' | sort -u)
}

# need_packages GROUP...: installs on the host what these groups lack.
need_packages() {
	local missing

	command -v dpkg-query >/dev/null || die "the test rig needs Debian 12"
	missing=$(missing_packages "$@")
	[ -z "$missing" ] || locked "$cache/apt/host" install_packages "$@"
}

install_packages() {
	local missing as_root=(env DEBIAN_FRONTEND=noninteractive)
	local log=$cache/logs/host-packages.log
	local apt=(apt-get -y -o DPkg::Lock::Timeout=600)

	mapfile -t missing < <(missing_packages "$@")
	[ ${#missing[@]} -gt 0 ] || return 0
	if [ "$(id -u)" != 0 ]; then
		command -v sudo >/dev/null ||
			die "no sudo here; as root, install: ${missing[*]}"
		as_root=(sudo "${as_root[@]}")
	fi
	say "installing ${missing[*]}"
	mkdir -p "${log%/*}"
	{
		# A dead source among the machine's own need not stop us, and an
		# interrupted installation must be finished first.
		"${as_root[@]}" "${apt[@]}" update || true
		"${as_root[@]}" dpkg --configure --pending || true
		"${as_root[@]}" "${apt[@]}" install --no-install-recommends \
			"${missing[@]}"
	} >"$log" 2>&1 </dev/null ||
		die "cannot install packages: $(apt_complaint <"$log")"
}

# The line of apt's output, on standard input, that best names the cause.
apt_complaint() {
	awk '/^[EW]: Failed to fetch/ && !fetch { fetch = $0 }
		/^E: / && !error { error = $0 }
		{ last = $0 }
		END { print fetch ? fetch : error ? error : last }'
}

# The first source of the machine that carries Debian itself.
debian_mirror() {
	# shellcheck disable=SC2016
	local format='$(REPO_URI) $(RELEASE) $(COMPONENT) $(LABEL)'

	{
		apt-get indextargets --format "$format" | grep ' Debian$' || true
		apt-get indextargets --format "$format" --no-release-info
	} 2>/dev/null | awk '!found && $3 == "main" &&
		$2 ~ /^(bookworm|trixie|(old)*stable)$/ { print $1; found = 1 }'
}

# apt_update SUITE/ARCH, where ARCH may also be "host" or "source"
apt_update() {
	local dir=$cache/apt/$1 suite=${1%/*} arch=${1#*/} type=deb mirror
	local keyring=/usr/share/keyrings/debian-archive-keyring.gpg

	mirror=$(debian_mirror)
	[ -n "$mirror" ] || die "this machine's apt sources name no Debian mirror"
	case $arch in
	source) type='deb-src' ;&
	host) arch=$(dpkg --print-architecture) ;;
	esac

	mkdir -p "$dir"/{lists/partial,archives/partial,empty}
	: >"$dir/status"
	echo "$type [signed-by=$keyring] $mirror $suite main" >"$dir/sources.list"
	cat >"$dir/apt.conf" <<-END
		#clear APT::Update;
		#clear APT::Architectures;
		#clear APT::Default-Release;
		APT::Architecture "$arch";
		APT::Architectures { "$arch"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		APT::Update::Error-Mode "any";
		Acquire::Languages "none";
		Acquire::Retries "1";
		Debug::NoLocking "true";
		Dir::Cache "$dir";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Etc::preferences "$dir/status";
		Dir::Etc::preferencesparts "$dir/empty";
		Dir::Etc::sourcelist "$dir/sources.list";
		Dir::Etc::sourceparts "$dir/empty";
		Dir::State "$dir";
		Dir::State::status "$dir/status";
	END
	apt-get -c "$dir/apt.conf" update >"$dir/log" 2>&1 ||
		die "cannot reach the Debian mirror $mirror:" \
			"$(apt_complaint <"$dir/log")"
}

# Packages leave the mirror, so lists are good for the day only. They are
# consulted only when something is missing from the cache.
apt_ready() {
	need_packages base
	cached "$cache/apt/$1" "$(date +%F)" apt_update "$1"
}

# apt_query SUITE/ARCH ARG...: apt-cache on that suite.
apt_query() {
	apt_ready "$1"
	apt-cache -c "$cache/apt/$1/apt.conf" "${@:2}"
}

# apt_fetch SUITE/ARCH ARG...: apt-get on that suite, in the current directory.
apt_fetch() {
	local output

	apt_ready "$1"
	if ! output=$(apt-get -y -c "$cache/apt/$1/apt.conf" "${@:2}" 2>&1); then
		rm -f "$cache/apt/$1/.done"
		die "cannot download from $1: $(apt_complaint <<<"$output")"
	fi
}

# unpack_packages SUITE/ARCH PACKAGE...: into the current directory.
unpack_packages() {
	apt_fetch "$1" download "${@:2}"
	unpack_debs .
}

# unpack_with_dependencies SUITE/ARCH PACKAGE...: the same, with all they need.
unpack_with_dependencies() {
	mkdir -p .debs/partial
	apt_fetch "$1" -o "Dir::Cache::archives=$PWD/.debs" install \
		--download-only "${@:2}"
	unpack_debs .debs
	rm -r .debs
}

unpack_debs() {
	local deb

	for deb in "$1"/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" |
			tar -x --keep-directory-symlink --no-same-owner
		rm "$deb"
	done
}
