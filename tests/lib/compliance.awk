# SPDX-License-Identifier: GPL-2.0-only
# Boils v4l2-compliance's output down to lines of these two kinds:
#
#   finding NODE TEST     a test that failed or warned
#   total NODE SUMMARY
#
# NODE is media, video, decoder (the node in the variable "decoder") or bridge.

/^Compliance test for/ {
	path = $NF
	sub(/:$/, "", path)
	node = path == decoder ? "decoder" : path ~ /media/ ? "media" : \
	       path ~ /video/ ? "video" : "bridge"
}

# The tool lacks the kernel's code for a composite connector.
/FAIL: / && !/\ttest / {
	if (/Unknown Function \(00030003\)/)
		connector = 1
	else
		other = 1
}

/warn: / { warned = 1; warnings++ }

# A frame counter may precede this on its line.
/\ttest / {
	name = $0
	sub(/.*\ttest /, "", name)
	sub(/: (OK|FAIL|Cannot test).*/, "", name)
	sub(/ \(see .*/, "", name)
	failures += /: FAIL/
	if (/: FAIL/ && connector && !other)
		print "finding", node, name ": unknown connector"
	else if (/: FAIL/)
		print "finding", node, name
	if (warned)
		print "finding", node, name ": warning"
	warned = connector = other = 0
}

/^Total for/ {
	sub(/^[^:]*: /, "")
	print "total", node, $0
	if (warned || $0 !~ "Failed: " failures + 0 ", Warnings: " warnings + 0 "$")
		print "finding", node, "that no test accounts for"
	warned = warnings = failures = 0
}
