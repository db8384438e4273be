# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Boards and their device trees.

# board_file NAME|FILE: prints the path of a board's device tree.
board_file() {
	local file names=()

	case $1 in
	*/* | *.dts | *.dtb)
		[ -f "$1" ] || die "no such board file: $1"
		realpath -- "$1"
		return
		;;
	check-wires) set check-miswired ;; # its name in release 1.0
	esac
	for file in "$top"/{qemu/boards,tests/boards/*}/"$1".dts; do
		[ ! -f "$file" ] || { echo "$file"; return; }
	done
	for file in "$top"/qemu/boards/*.dts; do
		names+=("$(basename "$file" .dts)")
	done
	die "unknown board '$1'; the boards are: ${names[*]}"
}

# compile_dts SOURCE OUTPUT KERNEL-SOURCE [DTC-OPTION...]
# The kernel's source or headers are needed for <dt-bindings/...>.
compile_dts() {
	local boards=$top/qemu/boards complaints

	if [[ $1 == *.dtb || $1 == *.dtbo ]]; then
		cp "$1" "$2"
		fdtget -l "$2" / >/dev/null 2>&1 || die "$1 is not a device tree"
		return
	fi
	complaints=$({
		cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp \
			-I "$boards" -I "$boards/include" -I "$3/include" \
			-o "$2.dts" "$1" &&
			dtc -@ -I dts -O dtb -i "${1%/*}" -i "$boards" \
				-i "$boards/include" -o "$2" "${@:4}" "$2.dts"
	} 2>&1) || die "$1 does not compile: $(grep -im1 error <<<"$complaints")"
	rm "$2.dts"
}
