# SPDX-License-Identifier: GPL-2.0-only
# Reads the TAP of one job of scripts/test, in which each program's output is
# closed by "# exit STATUS NAME". Prints a "not ok" line for each failure that
# no test owned up to, and last the numbers passed, failed and skipped.
# Set "programs" to how many were to run and "status" to the job's exit status.

function fail(why) {
	print "not ok - " why
	failed++
}

BEGIN { plan = -1 }

/^1\.\.[0-9]+/ { plan = substr($1, 4) + 0 }

/^ok( |$)/ {
	ran++
	if (toupper($0) ~ /# SKIP/)
		skipped++
	else
		passed++
}

/^(not ok( |$)|Bail out!)/ { ran++; failed++; owned++ }

/^# exit [0-9]+ / {
	if (plan < 0)
		fail($4 " printed no plan, and its exit status was " $3)
	else if (plan != ran)
		fail($4 " planned " plan " tests and ran " ran + 0)
	else if (!ran)
		fail($4 " ran no test")
	else if ($3 && !owned)
		fail($4 " ended with status " $3)
	ended++
	plan = -1
	ran = owned = 0
}

END {
	if (status)
		fail("the board ended with status " status)
	else if (ended != programs)
		fail(ended + 0 " of " programs " programs ran to their end")
	print passed + 0, failed + 0, skipped + 0
}
