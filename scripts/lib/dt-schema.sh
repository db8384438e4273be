# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The newest kernel's bindings need a newer dt-schema than Debian 12 has.

fetch_dt_schema() {
	start_afresh
	unpack_packages trixie-backports/host dt-schema
}

# Puts dt-validate and its kin on PATH.
need_dt_schema() {
	need_packages bindings
	cached "$cache/dt-schema" backports fetch_dt_schema
	export PATH=$cache/dt-schema/usr/bin:$PATH
	export PYTHONPATH=$cache/dt-schema/usr/lib/python3/dist-packages
}
