// SPDX-License-Identifier: GPL-2.0-only
/*
 * Boards on which the decoder cannot work. The argument, a board's name,
 * selects the rows for that board.
 */
#include <regex.h>

#include "test.h"

static const struct mistake {
	const char *name;
	unsigned int address;
	const char *cause;	/* a regular expression */
} mistakes[] = {
	{ "bad-ports: 10 bits with HS and VS", 0x20, "bus-width" },
	{ "bad-ports: no output port", 0x21, "port@2" },
	{ "bad-ports: 16 bits", 0x22, "bus-width" },
	{ "bad-endpoints: CSI-2", 0x20, "bus-type" },
	{ "bad-endpoints: VS active low", 0x21, "vsync-active" },
	{ "bad-endpoints: SECAM", 0x22, "sdtv-standards of Composite 22-2" },
	{ "bad-clocks: 24 MHz", 0x20, "clocks.*24000000|24000000.*clocks" },
	{ "bad-clocks: PLL bypass with the crystal", 0x21, "maxim,pll-bypass" },
	{ "bad-clocks: PLL bypass with 27 MHz", 0x22, "maxim,pll-bypass" },
	{ "near-clocks: over 27 MHz", 0x20, "clocks.*27001377" },
	{ "near-clocks: under 27 MHz", 0x21, "clocks.*26998623" },
	{ "near-clocks: over 54 MHz", 0x22, "clocks.*54002754" },
	{ "bad-chips: a GPIO expander", 0x20, "not a MAX9526|another chip" },
	{ "bad-chips: no chip", 0x21, "address" },
	{ "bad-chips: no power", 0x22, "suppl|power" },
	{ "vendor-node: no port, 24 MHz", 0x20, "port@2|clocks" },
};

/* The driver core and the regulator core add lines under the same name. */
static bool is_the_drivers(const char *line, unsigned int address)
{
	char prefix[32];

	snprintf(prefix, sizeof(prefix), "max9526 0-%04x: ", address);
	return !strncmp(line, prefix, strlen(prefix)) &&
	       !strstr(line, "failed with error") &&
	       !strstr(line, "dummy regulator");
}

TEST_EACH(probe_fails_with_one_line_that_names_the_cause, mistakes)
{
	unsigned int lines = 0;
	char *log, *line;
	regex_t cause;

	CHECK(!driver_bound(row->address));
	CHECK(!regcomp(&cause, row->cause, REG_EXTENDED | REG_ICASE));
	klog_mark_boot();
	for (log = strdup(klog_text()); (line = strsep(&log, "\n"));) {
		if (!is_the_drivers(line, row->address))
			continue;
		note("%s", line);
		CHECK(!regexec(&cause, line, 0, NULL, 0));
		lines++;
	}
	CHECK_EQ(lines, 1);

	rig_select(row->address);
	CHECK_RIG("writes", "0");
}
