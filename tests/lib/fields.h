/* SPDX-License-Identifier: GPL-2.0-only */
/* Each writable control, and its field in the datasheet's registers. */
#ifndef TESTS_FIELDS_H
#define TESTS_FIELDS_H

#include <linux/types.h>

#include "chip.h"

struct control {
	const char *name;	/* as v4l2-ctl has it */
	__u32 id;
	int min, max, initial;
	enum chip_register reg;
	unsigned int mask;
	/* The field holds codes[value], or else value + offset. */
	const unsigned char *codes;
	int offset;
	const int *units;	/* of an integer menu */
	/* Bits of the same register that may change along with the field. */
	unsigned int others;
};

extern const struct control controls[22];

void check_field(const struct control *control, int value,
		 const struct registers *found);

#endif
