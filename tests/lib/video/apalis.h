/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands of Documentation/apalis.md, and a way to judge their weave. */
#ifndef TESTS_APALIS_H
#define TESTS_APALIS_H

#include "video/picture.h"

/* setup(), with @standard sent and selected, and the IPU's usual readings */
struct decoder *apalis_setup(const struct standard *standard);

/* Runs @commands in a shell that has the page's $video. */
__printf(1, 2) void apalis_run(const char *commands, ...);
__printf(3, 4) void apalis_set_pad(const char *entity, unsigned int pad,
				   const char *settings, ...);
void apalis_set_up_pipeline(const struct standard *standard);
void apalis_put_first_field_on_top(void);

/*
 * The row of the camera's picture that is in @line of a packed buffer, or -1
 * unless it is one of those with the diagonal, 97 to 223.
 */
int scene_row_in(const struct frame *frame, unsigned int line);

/* A row of the camera's picture through the car */
#define CAR_ROW 424

/* From a line of the top field to the next, the car moves by one field. */
#define CHECK_TOP_FIELD_IS_EARLIER(frame) \
	CHECK_EQ(car_travel(car_position(frame, CAR_ROW + (frame)->top), \
			    car_position(frame, CAR_ROW + (frame)->top + 1)), 4)

#endif
