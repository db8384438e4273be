/* SPDX-License-Identifier: GPL-2.0-only */
/* Readers for what max9526-ctl writes. A frame lasts until the next is read. */
#ifndef TESTS_VIDEO_FILES_H
#define TESTS_VIDEO_FILES_H

#include <stdio.h>

#include "video/picture.h"

/* It has to be uncompressed. The colours come back as BT.601 has them. */
const struct frame *read_png(const char *path);

/* YUV4MPEG2 in 4:2:2 */
struct y4m {
	FILE *file;
	char header[128];	/* without its newline */
	struct frame frame;
	/* Where the car was in the last field, or -1 */
	int car;
};

struct y4m y4m_open(FILE *file);
/* NULL at the end, which must not be inside a frame */
const struct frame *y4m_next(struct y4m *y4m);
/* The same, but cheaper, since it leaves the pixels alone */
bool y4m_skip(struct y4m *y4m);

/*
 * The next @count frames show @expected, and in the header's field order no
 * field is missing, repeated or out of turn.
 */
void y4m_check_video(struct y4m *y4m, unsigned int count,
		     enum picture expected);

#endif
