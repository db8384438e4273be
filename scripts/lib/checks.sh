# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# TAP output for tools that are silent when they are content.

checks=0 failed_checks=0

# check NAME COMMAND...: passes if COMMAND succeeds and prints nothing.
check() {
	local output

	checks=$((checks + 1))
	if output=$("${@:2}" 2>&1) && [ -z "$output" ]; then
		echo "ok $checks $1"
	else
		echo "# ${output//$'\n'/$'\n'# }"
		echo "not ok $checks $1"
		failed_checks=$((failed_checks + 1))
	fi
}

finish_checks() {
	echo "1..$checks"
	[ "$failed_checks" = 0 ]
}
