/* SPDX-License-Identifier: GPL-2.0-only */
/* Capture in UYVY, behind any of the boards' bridges. */
#ifndef TESTS_CAPTURE_H
#define TESTS_CAPTURE_H

#include "decoder.h"

/* The first row of a 525-line picture that the IPU lets through */
#define IPU_NTSC_TOP 3

struct frame {
	const __u8 *data;
	unsigned int width, height, stride;
	/* 576 or 480: twice the height if the bridge delivers single fields. */
	unsigned int lines;
	/* The row of the camera's picture that is the buffer's first */
	unsigned int top;
	/* The order in time: INTERLACED_TB, INTERLACED_BT, or NONE. */
	enum v4l2_field field;
	__u32 sequence;
	__s64 timestamp_us;
};

/* Sets up the pipeline and buffers for the selected standard, and starts. */
void stream_start(struct decoder *d);
/* Stops, and frees the buffers. */
void stream_stop(struct decoder *d);

/* The IPU ends any stream in a suspend (ipu-faults.c), so it is restarted. */
void suspend_while_streaming(struct decoder *d, unsigned int seconds);

/* The same in steps. Buffers can serve many streams, which is cheaper. */
void capture_prepare(struct decoder *d);
/* In its place, for a pipeline and a format that the test has set up itself */
void capture_allocate(struct decoder *d);
int try_stream_on(struct decoder *d);
int try_stream_off(struct decoder *d);
void capture_free(struct decoder *d);

/*
 * A frame lasts until the next is taken. next_frame() takes them in order;
 * fresh_frame() passes over all that began before the call.
 */
const struct frame *try_next_frame(struct decoder *d, unsigned int ms);
const struct frame *next_frame(struct decoder *d);
const struct frame *fresh_frame(struct decoder *d);

/*
 * The last frame in a file of exactly @count raw frames, 720 pixels wide and
 * @height high.
 */
struct frame frame_in_file(const char *path, unsigned int height,
			   unsigned int count);

#endif
