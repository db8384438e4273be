#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# dt-bindings/examples/: each real board against the latest kernel's file for
# it, and the overlay on the emulated board.

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh
# shellcheck source=scripts/lib/dt-schema.sh
. scripts/lib/dt-schema.sh

examples=dt-bindings/examples

# The bindings of all that the examples add or change
make_schema() {
	local dir=$source/Documentation/devicetree/bindings

	dt-mk-schema -j "$top"/dt-bindings/maxim,max9526.yaml \
		"$dir"/media/{video-interfaces,video-mux,nxp\,imx7-csi,renesas\,vin}.yaml \
		"$dir"/media/{st\,stm32-dcmi,allwinner\,sun6i-a31-csi}.yaml \
		"$dir/sram/sram-consumer.yaml" \
		"$dir"/regulator/{,fixed-}regulator.yaml "$dir/mux/mux-consumer.yaml" \
		"$dir/display/connector/analog-tv-connector.yaml" >schema.json
}

# compile FILE DIR NAME: as if FILE were in DIR. Prints dtc's findings with all
# of its checks on, without their places.
compile() {
	cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$2" \
		-I "$source/scripts/dtc/include-prefixes" "$1" |
		dtc -I dts -O dtb -o "$work/$3.dtb" 2>&1 |
		sed '/also defined at/d; s/^[^ ]* //' | sort
}

# An example is named for the kernel's file that it includes.
compiles_as_well_as_its_board() {
	local board before after

	board=$(find "$source/arch/arm/boot/dts" -name "${1%-max9526}.dts")
	before=$(compile "$board" "${board%/*}" "${1%-max9526}") &&
		after=$(compile "$examples/$1.dts" "${board%/*}" "$1") ||
		echo "does not compile: $before ${after-}"
	comm -13 <(echo "$before") <(echo "${after-}") | grep . || true
}

findings() {
	sed -n "s|^$work/$1\\.dtb: *||p" "$work/findings" | sort
}

new_findings() {
	comm -13 <(findings "${1%-max9526}") <(findings "$1")
}

# node_with TREE PROPERTY VALUE: the node that has this line in its source.
node_with() {
	dtc -q -I dtb -O dts "$work/$1.dtb" | awk -v line="$2 = $3;" '
		/\{$/ { path[++depth] = $1 }
		/^\t*\};$/ { depth-- }
		{ sub(/^\t*/, "") }
		$0 == line { for (i = 2; i <= depth; i++) printf "/%s", path[i] }'
}

# Where the decoder's output leads, if all on the way is enabled
receiver() {
	local tree=$work/$1.dtb decoder remote node

	decoder=$(node_with "$1" compatible '"maxim,max9526"')
	remote=$(fdtget -tx "$tree" "$decoder/ports/port@2/endpoint" remote-endpoint)
	remote=$(node_with "$1" phandle "$(printf '<0x%02x>' "0x$remote")")
	for node in "$decoder" "$remote"; do
		while [ -n "$node" ]; do
			[ "$(fdtget -d okay "$tree" "$node" status)" = okay ] ||
				echo "$node is disabled"
			node=${node%/*}
		done
	done
	echo "${decoder##*/} $(fdtget "$tree" "${remote%/port*}" compatible)"
}

# check_bindings FILE...: its verdicts, and the properties that it faults.
check_bindings() {
	scripts/check-bindings "$@" | grep -oE '^(not )?ok|bus-width' | uniq | xargs
}

need_dt_schema
source=$(kernel_source latest)

names=()
for file in "$examples"/*.dts; do
	names+=("$(basename "$file" .dts)")
	check "${names[-1]} compiles with no new warning" \
		compiles_as_well_as_its_board "${names[-1]}"
done
built example-schema "$(digest_files dt-bindings/*.yaml; stamp "$source" "$dt_schema")" \
	make_schema
dt-validate -s "$kept/example-schema/schema.json" \
	-l maxim:media/:connector:regulator:graph "$work"/*.dtb >"$work/findings" 2>&1
for name in "${names[@]}"; do
	check "$name satisfies the bindings" new_findings "$name"
done

printf '#include "%s"\n' vt8500-bv07.dts >"$work/dtc-include.dts"
printf '#include "%s"\n' rk3399-rockpro64.dts >"$work/arm64.dts"
sed 's/bus-width = <8>/bus-width = <16>/' "$examples/r8a7791-porter-max9526.dts" \
	>"$work/wide.dts"
check "check-bindings takes files that include the kernel's, and finds a fault" \
	prints 'ok bus-width not ok' \
	check_bindings "$examples"/* "$work"/{dtc-include,arm64,wide}.dts

check "on the Apalis, a decoder at 0x20 feeds the IPU's multiplexer" \
	prints 'video-decoder@20 video-mux' receiver imx6q-apalis-eval-max9526
check "on the i.MX6UL, it feeds the CSI" \
	prints 'video-decoder@21 fsl,imx6ul-csi' receiver imx6ul-14x14-evk-max9526
check "on the R-Car, it feeds the VIN" \
	prints 'video-decoder@21 renesas,vin-r8a7791 renesas,rcar-gen2-vin' \
	receiver r8a7791-porter-max9526
check "on the STM32MP1, it feeds the DCMI" \
	prints 'video-decoder@21 st,stm32-dcmi' receiver stm32mp157c-ev1-max9526
check "on the Allwinner H3, it feeds the CSI" \
	prints 'video-decoder@21 allwinner,sun8i-h3-csi' \
	receiver sun8i-h3-orangepi-one-max9526
check "on the Apalis, the multiplexer waits for no MIPI receiver" \
	prints disabled fdtget "$work/imx6q-apalis-eval-max9526.dtb" \
	/soc/bus@2100000/mipi@21dc000 status

check "the overlay gives a board with no decoder two cameras" \
	exits 0 scripts/board --kernel debian --board bare \
	--overlay "$examples/max9526-overlay.dtso" -- both-cameras
finish
