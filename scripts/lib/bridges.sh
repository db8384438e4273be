# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Reads scripts/build/bridge-list.

# bridge_modules KERNEL: prints "COMPATIBLE MODULE" for each that it lacks.
bridge_modules() {
	local compatible names modules module

	while read -r compatible names modules; do
		[[ $compatible != '#'* && $1 == @(${names//,/|}) ]] || continue
		for module in $modules; do
			echo "$compatible $module"
		done
	done <"$top/scripts/build/bridge-list"
}

# enabled_compatibles DTB: one a line. A node's properties precede its children.
enabled_compatibles() {
	dtc -q -I dtb -O dts "$1" | awk '
		$1 == "compatible" { names = $0; gsub(/"|\\0/, "\n", names) }
		$1 == "status" && $3 !~ /^"ok/ { disabled = 1 }
		/(\{|\};)$/ { if (!disabled) print names; names = disabled = "" }'
}

# missing_bridges KERNEL DTB: prints the compatible strings of that tree.
missing_bridges() {
	enabled_compatibles "$2" |
		{ grep -xFf <(bridge_modules "$1" | cut -d' ' -f1) || true; } | sort -u
}
