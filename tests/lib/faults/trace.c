// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "faults/trace.h"

static struct transfer parse_transfer(char *line)
{
	struct transfer t = { .us = llround(atof(strsep(&line, " ")) * 1e6) };
	bool reading = false;
	char *word;

	while ((word = strsep(&line, " "))) {
		unsigned int byte = strtoul(word, NULL, 16);
		unsigned int reg = t.first + t.written + t.read;

		if (strlen(word) != 2) {
			reading |= !strcmp(word, "R");
			t.refused |= !strcmp(word, "NAK");
		} else if (!reading && !t.indexed) {
			t.indexed = true;
			t.first = byte;
		} else {
			CHECK(reg < REG_COUNT);
			t.data.at[reg] = byte;
			t.read += reading;
			t.written += !reading;
		}
	}
	return t;
}

const struct trace *chip_trace(void)
{
	char *text = (char *)rig("trace"), *line;
	static struct trace trace;

	trace.count = 0;
	while ((line = strsep(&text, "\n")) && *line)
		trace.at[trace.count++] = parse_transfer(line);
	CHECK(trace.count < ARRAY_SIZE(trace.at));
	return &trace;
}

bool writes_to(const struct transfer *transfer, enum chip_register reg)
{
	return reg >= transfer->first &&
	       reg < transfer->first + transfer->written;
}
