#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The KUnit suite of the state machine. The kernel runs it as the module loads,
# and logs KTAP with the cases nested in the suite; this makes that flat.

dmesg -c >/dev/null
modprobe kunit enable=1 autorun=1 && modprobe max9526_signal_kunit || exit
dmesg -r | sed 's/^<[0-9]*>//; s/^\[[^]]*\] //' | awk '
	/^    1\.\./ { plan = $1 }
	/^    (not )?ok / { sub(/^ */, ""); sub(/ - /, " "); print; next }
	/^ok [0-9]+ (- )?max9526-signal$/ { passed = 1 }
	{ print "# " $0 }
	END { if (plan) print plan; exit !passed }'
