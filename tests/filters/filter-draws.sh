#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: tests/filters/filter-draws.sh [SEED [COUNT]]
#
# Draws COUNT boards from SEED on, each with eight single-pin buses of random
# parts, addresses and capacitors, and runs tests/filters/filter-addresses.c on them.

# shellcheck source=tests/lib/tap.sh
. tests/lib/tap.sh

parts=(max7428 max7430 max7432)
capacitors_10=(1000 1500 2200 4700 6800 10000 15000 22000 47000 68000 100000
	150000 220000 470000 680000 1000000)
capacitors_20=(1000 4700 10000 68000 150000 470000 1000000)

# take ARRAY: moves a random element of it into $taken.
take() {
	local -n pool=$1
	local index=$((RANDOM % ${#pool[@]}))

	taken=${pool[index]}
	pool=("${pool[@]:0:index}" "${pool[@]:index+1}")
}

# draw_bus PIN SEED
# shellcheck disable=SC2034 # take() uses the arrays by name.
draw_bus() {
	local tolerance=10 capacitors=("${capacitors_10[@]}") addresses=({1..15})
	local count=$((2 + RANDOM % 4)) address taken

	# Short times have tight limits, which buses that start together can spoil.
	if (($2 % 4 == 2)); then
		capacitors=("${capacitors_10[@]:0:5}")
	elif ((RANDOM % 3 == 0)); then
		tolerance=20 capacitors=("${capacitors_20[@]}")
	fi
	echo "mspb-$1 {
		compatible = \"maxim,mspb-gpio\";
		data-gpios = <&gpio2 $1 (GPIO_ACTIVE_HIGH | GPIO_OPEN_DRAIN)>;
		vcc-supply = <&reg_vcc>;
		maxim,rext-tolerance-percent = <$tolerance>;
		#address-cells = <1>;
		#size-cells = <0>;"
	while ((count--)); do
		take addresses
		address=$taken
		# Most buses have a chip at 0, where the others start too.
		((count || RANDOM % 4 == 0)) || address=0
		take capacitors
		printf 'video-filter@%x { reg = <%d>; ' "$address" "$address"
		echo "compatible = \"maxim,${parts[RANDOM % 3]}\";
			maxim,rext-picofarads = <$taken>; };"
	done
	echo '};'
}

draw_board() {
	local pin

	RANDOM=$1
	echo '/dts-v1/;
		#include "soc.dtsi"
		/ { reg_vcc: regulator-vcc {
			compatible = "regulator-fixed";
			regulator-name = "vcc";
			gpio = <&gpio3 4 GPIO_ACTIVE_HIGH>;
			enable-active-high;
		};'
	for pin in {0..7}; do
		draw_bus "$pin" "$1"
	done
	echo '};'
}

passes() {
	local board=build/filter-draws/$1.dts report

	mkdir -p "${board%/*}"
	draw_board "$1" >"$board"
	report=$(scripts/board --kernel "${KERNEL:-debian}" --board "$board" \
		--append "kmemleak=off SEED=$1" -- filter-addresses 2>&1) ||
		printf '%s\n' "$report" "the board is $board"
}

for ((seed = ${1:-1}; seed < ${1:-1} + ${2:-1}; seed++)); do
	check "the chips of seed $seed get and regain their addresses" passes $seed
done
finish
