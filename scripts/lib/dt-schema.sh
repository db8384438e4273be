# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The newest kernel's bindings need a newer dt-schema than Debian 12 has, and
# that needs Debian 13's Python. It runs from the cache, with its own libc.

dt_schema=$cache/dt-schema-trixie

fetch_dt_schema() {
	local tool loader

	apt_ready trixie/host
	say "fetching dt-schema (20 s)"
	start_afresh
	unpack_with_dependencies trixie/host python3-{jsonschema,libfdt,rfc3987} \
		python3-ruamel.yaml
	unpack_packages trixie-backports/host dt-schema
	loader=("$PWD"/usr/lib/*-linux-*/ld-linux*)
	mkdir tools
	for tool in usr/bin/dt-*; do
		printf '#!/bin/bash\nPYTHONHOME=%q exec %q --library-path %q %q -s %q "$@"\n' \
			"$PWD/usr" "${loader[0]}" "${loader[0]%/*}" \
			"$PWD/usr/bin/python3" "$PWD/$tool" >"tools/${tool##*/}"
	done
	chmod +x tools/*
}

# Puts dt-validate and its kin on PATH.
need_dt_schema() {
	need_packages bindings
	cached "$dt_schema" backports fetch_dt_schema
	# Or each start would compile all of its Python anew.
	unset PYTHONDONTWRITEBYTECODE
	export PATH=$dt_schema/tools:$PATH
}
