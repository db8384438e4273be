/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts another chip, or another adapter, under the driver. */
#ifndef TESTS_SILICON_H
#define TESTS_SILICON_H

#include "decoder.h"

/*
 * With every node closed, takes the driver off the board's decoder, if it is
 * on. Then tell the rig what the next probe is to meet.
 */
void decoder_unbind(void);
/* Probes, which must succeed, and opens the nodes. */
struct decoder *decoder_bind(void);
/* Both, with the chip that "rig silicon @seed" draws. */
struct decoder *decoder_bind_chip(unsigned int seed);
/* When that probe ended. The bridges take longer, the slower the kernel is. */
extern __s64 decoder_bound_us;

/* Whether the list of "rig silicon" has @text in it. */
bool chip_has(const char *text);

#endif
