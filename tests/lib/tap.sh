# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The library of all shell tests, for the board's dash and the host's bash. It
# uses the shell's own means, because each new process is dear on the board.
#
# A script calls "check" for each test and "finish" at its end. It has the
# directory $work to itself. If its tests don't depend on each other, it sets
# "only" to its arguments, which then pick those with such a word in their name.

checks=0 failed_checks=0 only='' status='' out='' err=''
work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT

# check NAME COMMAND...: passes if COMMAND succeeds and prints nothing. It runs
# in a subshell under "set -e", which a caller's "if" or "||" would undo.
check() {
	local -

	is_picked "$1" || return 0
	set +e
	: >"$work/.findings"
	(set -e; shift; "$@") >>"$work/.findings" 2>&1 </dev/null
	set -- "$1" $?
	if [ "$2" != 0 ] || [ -s "$work/.findings" ]; then
		[ -s "$work/.findings" ] || echo "# status $2"
		awk '{ print "# " $0 }' "$work/.findings"
		printf 'not '
		failed_checks=$((failed_checks + 1))
	fi
	printf 'ok %d %s\n' $((checks += 1)) "$1"
}

is_picked() {
	local word

	for word in $only; do
		! contains "$1" "$word" || return 0
	done
	[ -z "$only" ]
}

finish() {
	echo "1..$checks"
	[ "$failed_checks" = 0 ]
}

# fail LINE...: ends the test. The lines bypass every redirection, so the test
# fails even from a condition, a pipeline or a $(...).
fail() {
	printf '%s\n' "$@" >>"$work/.findings"
	exit 1
}

# run COMMAND...: leaves what it did in $status, $out and $err.
run() {
	status=0 err=''
	out=$("$@" 2>"$work/.err") || status=$?
	[ ! -s "$work/.err" ] || err=$(cat "$work/.err")
}

# contains TEXT PART...: whether the parts are there, in this order.
contains() {
	local text="$1" part

	shift
	for part; do
		case $text in
		*"$part"*) text=${text#*"$part"} ;;
		*) return 1 ;;
		esac
	done
}

# The assertions follow, which only a test may call.

# has TEXT PART...
has() {
	contains "$@" || fail "$1" "that lacks: $(shift; printf "'%s' " "$@")"
}

# same ACTUAL EXPECTED
same() {
	[ "$1" = "$2" ] || fail "expected: $2" "got: $1"
}

# exits STATUS COMMAND...: runs it as "run" does.
exits() {
	local expected_status="$1"

	shift
	run "$@"
	[ "$status" = "$expected_status" ] ||
		fail "$(printf '%s\n' "$out" "$err" | tail -n 40)" \
			"$*: status $status, expected $expected_status"
}

# prints TEXT COMMAND...: and nothing else, whatever its status.
prints() {
	same "$(shift; "$@" 2>&1 || true)" "$1"
}

# refuses STATUS CAUSE COMMAND...: with one line on standard error.
refuses() {
	local expected_status="$1" cause="$2"

	shift 2
	exits "$expected_status" "$@"
	same "$out" ''
	same "$(wc -l <"$work/.err")" 1
	has "$err" "$cause"
}
