# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For tests of our commands on the host. A test is a function whose name starts
# with test_; it runs in the top directory, with an empty directory in $tmp.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
export LC_ALL=C
unset MAKEFLAGS MFLAGS MAKELEVEL

fail() {
	printf '%s\n' "$@" 'standard output:' "$(head -n 20 "$tmp/out")" \
		'standard error:' "$(head -n 20 "$tmp/err")"
	exit 1
}

# run STATUS COMMAND...: leaves the output in $tmp/out and $tmp/err.
run() {
	local status=0

	"${@:2}" >"$tmp/out" 2>"$tmp/err" || status=$?
	[ "$status" = "$1" ] || fail "${*:2}: status $status, expected $1"
}

# same WHAT VALUE EXPECTED
same() {
	[ "$2" = "$3" ] || fail "$1 is '$2', expected '$3'"
}

# says out|err TEXT
says() {
	grep -qF -- "$2" "$tmp/$1" || fail "'$2' is not in std$1"
}

# refuses STATUS CAUSE COMMAND...: with one line that names CAUSE.
refuses() {
	run "$1" "${@:3}"
	same "standard output" "$(<"$tmp/out")" ''
	same "the number of lines" "$(wc -l <"$tmp/err")" 1
	says err "$2"
}

# A checkout in $tmp/copy that a test may change or litter
copy_checkout() {
	mkdir "$tmp/copy"
	tar -c --exclude=./build --exclude='*.o' --exclude='*.ko' ./* |
		tar -xC "$tmp/copy"
}

# run_tests [WORD]: all tests, or those with WORD in their name.
run_tests() {
	local test count=0 failed=0 status

	for test in $(compgen -A function test_); do
		[[ $test == *"${1-}"* ]] || continue
		tmp=$(mktemp -d)
		touch "$tmp/out" "$tmp/err"
		(set -e; "$test") 2>&1 </dev/null | sed 's/^/# /'
		status=${PIPESTATUS[0]}
		rm -rf "$tmp"
		[ "$status" = 0 ] || { printf 'not '; failed=1; }
		echo "ok $((++count)) ${test#test_}"
	done
	echo "1..$count"
	[ $failed = 0 ]
}
