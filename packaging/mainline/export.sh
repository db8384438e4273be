# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The part of packaging/make-patches that turns our files into the kernel's, and
# enters them in its lists. It works in a copy of these files of $kernel_tree:

controls_header=include/uapi/linux/v4l2-controls.h
drivers=drivers/media/i2c
manual=Documentation/userspace-api/media/drivers
card_list=Documentation/admin-guide/media/i2c-cardlist.rst
# shellcheck disable=SC2034
edited_files=(MAINTAINERS "$controls_header" "$drivers"/{Kconfig,Makefile}
	"$manual/index.rst" "$card_list")

# insert_sorted FILE FROM UNTIL ENTRY TEXT [KEY]
# The list begins after the line that matches FROM, and an entry of it begins
# with a line that matches ENTRY. TEXT goes before the first entry that sorts
# after it, or after KEY; else before the next line that matches UNTIL, else at
# the end.
insert_sorted() {
	from=$2 until=$3 entry=$4 text=$5 key=${6-$5} awk '
		function insert() { print ENVIRON["text"]; done = 1 }
		entries && !done && $0 ~ ENVIRON["until"] { insert() }
		inside && !done && $0 ~ ENVIRON["entry"] {
			entries++
			if (toupper($0) > toupper(ENVIRON["key"]))
				insert()
		}
		$0 ~ ENVIRON["from"] { inside = 1 }
		{ print }
		END { if (!entries) exit 1; if (!done) insert() }
	' "$1" >"$1.new" || die "cannot find the place for our entry in $1"
	mv "$1.new" "$1"
}

# The entry in MAINTAINERS is written anew as each patch adds files to it.
# list_maintainer TITLE FILE...
list_maintainer() {
	local text

	text=$(printf '%s\nM:\t%s\nL:\t%s\nS:\tMaintained\n' "$1" "$identity" \
		linux-media@vger.kernel.org
		printf 'F:\t%s\n' "${@:2}" | sort)
	title=$1 awk '$0 == ENVIRON["title"], $0 == "" { next } { print }' \
		MAINTAINERS >MAINTAINERS.new
	mv MAINTAINERS.new MAINTAINERS
	insert_sorted MAINTAINERS '^Maintainers List' '^THE REST' '^MAX[0-9A-Z]' \
		"$text"$'\n'
}

# export_binding FILE: prints its place in the kernel, which its $id tells.
export_binding() {
	local item=$identity place

	place=Documentation/devicetree/bindings/$(
		sed -n 's|^.id: .*/schemas/\(.*\)#$|\1|p' "$1")
	# Only some names need quotes, and yamllint allows them only there.
	[[ ! $item =~ ^[][{}\"\'\&*!\|\>%@\`#]|^[-?]\ |:\ |\ # ]] ||
		item="'${item//\'/\'\'}'"
	mkdir -p "${place%/*}"
	item=$item awk '/^maintainers:/, /^$/ {
		if ($0 == "") print "maintainers:\n  - " ENVIRON["item"] "\n"
		next
	} { print }' "$1" >"$place"
	echo "$place"
}

# The offset of the first user control that the kernel has not reserved
first_free_control() {
	local count offset free=0

	while read -r count offset; do
		((offset + count <= free)) || free=$((offset + count))
	done < <(awk '/[Rr]eserve [0-9]+/ {
			match($0, /[Rr]eserve [0-9]+/)
			count = substr($0, RSTART + 8, RLENGTH - 8)
		}
		/^#define V4L2_CID_USER_.*V4L2_CID_USER_BASE \+/ {
			print count ? count : 16, substr($NF, 1, length($NF) - 1)
			count = 0
		}' "$controls_header")
	echo $(((free + 15) / 16 * 16))
}

# reserve_controls DEFINE COUNT: enters a base in the kernel's header.
reserve_controls() {
	local define=$1 count=$2 chip offset free

	chip=${define#*USER_}
	chip=${chip%%_*}
	offset=${define##* }
	offset=${offset%)}
	free=$(first_free_control)
	if ((offset < free)); then
		printf -v free %#x "$free"
		say "the kernel has given away $offset; the $chip's controls move to $free"
		define=${define/$offset/$free}
	fi
	text="/*
 * The base for the Maxim $chip driver controls.
 * We reserve $count controls for this driver.
 */
$define
" awk '/^\/\* MPEG-class control IDs/ { print ENVIRON["text"]; found = 1 }
		{ print } END { exit !found }' "$controls_header" >header.new ||
		die "cannot find the place for our entry in $controls_header"
	mv header.new "$controls_header"
}

# export_controls HEADER: the bases move from our header to the kernel's.
export_controls() {
	local comment='^/\* .* driver owns \([0-9]*\) controls.*' define

	while IFS= read -r define; do
		reserve_controls "$define" "$(sed -n "s|$comment|\1|p" "$top/$1")"
	done < <(grep '^#define V4L2_CID_USER_.*_BASE' "$top/$1")
	sed "\|$comment|,/^\$/d" "$top/$1" >"$1"
}

# The COMPAT_* symbols that compat.h defines for the kernel, as unifdef's flags
compat_flags() {
	local version defined symbol

	version=$(awk '$1 == "VERSION" { major = $3 }
		$1 == "PATCHLEVEL" { print major * 256 + $3; exit }' \
		"$kernel_tree/Makefile")
	defined=$(grep -v '^#include' "$top/compat.h" | cpp -dM -undef -nostdinc \
		-DMAX9526_IN_TREE -DLINUX_VERSION_CODE="$version" \
		'-DKERNEL_VERSION(a,b,c)=(a*256+b)')
	grep -ho '\<COMPAT_[A-Z0-9_]*' "$top/compat.h" | sort -u |
		while read -r symbol; do
			if grep -q "^#define $symbol " <<<"$defined"; then
				echo "-D$symbol"
			else
				echo "-U$symbol"
			fi
		done
}

# Our files' names as the kernel's media drivers spell them, wherever they stand.
# The main file can't have the name of a module that has several.
kernel_names() {
	sed -E 's/\<max9526\.c\>/max9526-core.c/g
		:again; s/\<(max9526[a-z-]*)_([a-z_]*\.[cho])\>/\1-\2/; t again'
}

# export_sources DIR FILE...
export_sources() {
	local file flags place

	mapfile -t flags < <(compat_flags)
	mkdir -p "$1"
	for file in "${@:2}"; do
		[[ $file != *.mod.c ]] || continue
		place=$1/$(kernel_names <<<"${file##*/}")
		unifdef -B -x2 "${flags[@]}" "$file" | kernel_names |
			sed '/^#include ".*compat\.h"/d' | cat -s >"$place"
		! grep -qE '\<(COMPAT_|compat_|LINUX_VERSION)' "$place" ||
			die "${file#"$top"/} needs compat.h outside a COMPAT_* block"
	done
}

# kconfig_entry FILE SYMBOL
kconfig_entry() {
	printf '%s\n' "$(awk -v symbol="$2" '/^[^\t]/ { ours = $2 == symbol } ours' "$1")"
}

# list_in_kconfig MENU SYMBOL TEXT
list_in_kconfig() {
	insert_sorted "$drivers/Kconfig" "^menu \"$1\"" '^endmenu' '^config ' \
		"$3"$'\n' "config $2"
}

# list_in_makefile TEXT
list_in_makefile() {
	insert_sorted "$drivers/Makefile" '^# SPDX' '^obj-\$\(CONFIG_VIDEO_N' \
		'^obj-\$\(CONFIG_VIDEO_M' "$1"
}

# export_kconfig FILE SYMBOL MENU
export_kconfig() {
	list_in_kconfig "$3" "$2" "$(kconfig_entry "$1" "$2")"
}

# export_kbuild FILE SYMBOL MODULE
export_kbuild() {
	list_in_makefile \
		"$(grep -F "obj-\$(CONFIG_$2)" "$1"; grep -E "^$3-(y|objs)" "$1" || true)"
}

# export_page FILE
export_page() {
	cp "$1" "$manual"
	insert_sorted "$manual/index.rst" '^\.\. toctree' '^$' $'^\t[a-z]' \
		$'\t'"$(basename "$1" .rst)"
}

# list_card MODULE SECTION DESCRIPTION
list_card() {
	insert_sorted "$card_list" "^$2\$" '^=' '^[a-z]' \
		"$(printf '%-14s%s' "$1" "$3")"
}
