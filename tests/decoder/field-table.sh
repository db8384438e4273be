#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The manual's table of register fields gives every bit of the chip a home.

# shellcheck source=tests/lib/tap.sh
. tests/lib/tap.sh

# The bits of registers 0x00 to 0x0f that Table 4 does not print as 0 or 1
live_bits=(df 41 df 41 ff ff ff ff ff f2 df cf bb 7f 3f 2f)

# Prints "REGISTER BITS FIRST-FIELD HOME" for each row.
rows() {
	sed -nE 's/^\| (0x0[0-9a-f]) \| ([0-7:]+) \| (\w+)[^|]*\|(.*)\|$/\1 \2 \3 \4/p' \
		Documentation/controls.md
}

bits_are_listed_once() {
	local register bits field mask listed=()

	while read -r register bits field _; do
		mask=$(((2 << ${bits%:*}) - (1 << ${bits#*:})))
		((!(listed[register] & mask))) || echo "$field overlaps another field"
		listed[register]=$((listed[register] | mask))
	done < <(rows)
	for register in "${!live_bits[@]}"; do
		((listed[register] == 0x${live_bits[register]})) ||
			printf 'register %#x: bits %#x are listed, expected 0x%s\n' \
				"$register" $((listed[register])) "${live_bits[register]}"
	done
}

# Prints "NAME REGISTER MASK" from the table that controls.c walks on the board.
tested_controls() {
	local names=(STATUS0 STATUS1 IRQ_MASK0 IRQ_MASK1 STANDARD CONTRAST BRIGHTNESS
		HUE SATURATION INPUT GAIN COLOR_KILL TEST OUTPUT PLL MISC) i

	for i in "${!names[@]}"; do
		tr -d '\n' <tests/lib/fields.c |
			grep -oP "\"\\w+\"[^\"]*?REG_${names[i]}, 0x.." |
			sed -E "s/\"(\\w+)\".* /\\1 $i /"
	done
}

controls_are_where_the_table_says() {
	local name register mask row_register bits home found count=0

	while read -r name register mask; do
		found=0 count=$((count + 1))
		while read -r row_register bits _ home; do
			[[ $home == *"\`$name\`"* ]] && ((row_register == register)) &&
				found=$((found | (2 << ${bits%:*}) - (1 << ${bits#*:})))
		done < <(rows)
		((found == mask)) || printf '%s has bits %#x, expected %s\n' "$name" $found "$mask"
	done < <(tested_controls)
	[ $count -gt 0 ]
}

is_home() {
	local name=${1#*\`}

	name=${name%%\`*}
	case $1 in
	'driver: '?*) ;;
	'property `'*) grep -qE "^ *$name:" dt-bindings/maxim,max9526.yaml ;;
	'`'*) grep -E '^\| `' Documentation/controls.md | grep -q "\`$name\`" ||
		grep -q "^\`$name\` is" Documentation/controls.md ;;
	*) false ;;
	esac
}

homes_exist() {
	local field home

	while read -r _ _ field home; do
		is_home "$home" || echo "$field has no home: $home"
	done < <(rows)
}

check "every bit that is not static is listed once" bits_are_listed_once
check "each control is listed with its own bits" controls_are_where_the_table_says
check "each home is a control, a property or the driver" homes_exist
finish
