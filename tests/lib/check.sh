# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What the tests of max9526-check share. They use the shell's own means where
# they can, because each new process is dear on the board.

tests=0 failures=0 said='' status=0

# run COMMAND...: keeps what it said, and its exit status.
run() {
	said=$("$@" 2>&1)
	status=$?
}

# expect NAME COMMAND...
expect() {
	local name="$1"

	shift
	tests=$((tests + 1))
	if "$@"; then
		echo "ok $tests $name"
	else
		echo "not ok $tests $name"
		printf '%s\n' "expected: $*" "status $status after:" "$said" |
			sed 's/^/# /'
		failures=$((failures + 1))
	fi
}

# contains TEXT PART...: the parts are there, in this order.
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

# says STATUS PART...
says() {
	[ "$status" = "$1" ] && shift && contains "$said" "$@" &&
		! contains "$said" 'could not put back'
}

# blames DECODER STEP PART...: the first fault in that decoder's report is at
# STEP, and the parts follow.
blames() {
	local report="${said#*"Decoder $1"}" verdict="$1: the first thing wrong is the $2"

	says 1 "Decoder $1" "$verdict" || return
	report=${report%%"$verdict"*}
	report=${report#*FAIL  }
	[ "${report%% *}" = "$2" ] && shift 2 && contains "$report" "$@"
}

# The driver probes in the background.
load_driver() {
	modprobe max9526
	sleep 1
}

finish() {
	echo "1..$tests"
	[ $failures = 0 ]
}
