/* SPDX-License-Identifier: GPL-2.0-only */
/* The transfers that the chip has seen since "rig trace clear". */
#ifndef TESTS_TRACE_H
#define TESTS_TRACE_H

#include <linux/types.h>

#include "chip.h"

struct transfer {
	__s64 us;
	bool refused;
	/* It began with a register's index; a bare read starts at 0. */
	bool indexed;
	unsigned int first;
	/* Bytes of data, which are at their registers' places */
	unsigned int written, read;
	struct registers data;
};

/* The rig keeps no more, and a full trace fails the test. */
struct trace {
	unsigned int count;
	struct transfer at[256];
};

/* It lasts until the next call. */
const struct trace *chip_trace(void);

#define for_each_transfer(each, trace)					\
	for (const struct transfer *(each) = (trace)->at;		\
	     (each) < (trace)->at + (trace)->count; (each)++)

bool writes_to(const struct transfer *transfer, enum chip_register reg);

#endif
