# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Assertions about the report of max9526-check, after "run".

# shellcheck source=tests/lib/tap.sh
. /opt/tests/lib/tap.sh

# says STATUS PART...
says() {
	[ "$status" = "$1" ] || fail "$out" "$err" "status $status, expected $1"
	shift
	has "$out$err" "$@"
	! contains "$out$err" 'could not put back' || fail "$out" "$err"
}

# blames DECODER STEP PART...: the first fault in that decoder's report is at
# STEP, and the parts follow.
blames() {
	local report="${out#*"Decoder $1"}" verdict="$1: the first thing wrong is the $2"

	says 1 "Decoder $1" "$verdict"
	report=${report%%"$verdict"*}
	report=${report#*FAIL  }
	same "${report%% *}" "$2"
	shift 2
	has "$report" "$@"
}
