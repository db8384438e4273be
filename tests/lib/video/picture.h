/* SPDX-License-Identifier: GPL-2.0-only */
/* What a frame shows. Documentation/model.md describes the scenes. */
#ifndef TESTS_PICTURE_H
#define TESTS_PICTURE_H

#include "video/capture.h"

struct yuv {
	int y, u, v;
};

/* The patches that every scene has, from left to right. */
enum mark {
	MARK_CAMERA,
	MARK_RED,
	MARK_GREEN,
	MARK_BLUE,
	MARK_BLACK,
	MARK_GREY,
	MARK_WHITE,
	MARK_DETAIL,
};

enum picture {
	PICTURE_SPOILED,
	/* A camera's picture has the camera's number. */
	PICTURE_CAMERA_1,
	PICTURE_CAMERA_2,
	PICTURE_CAMERA_3,
	PICTURE_CAMERA_4,
	PICTURE_CAMERA_5,
	PICTURE_MONOCHROME,	/* any camera's, whole but with no colour */
	/* In the order of the no_signal_picture menu. */
	PICTURE_BLACK,
	PICTURE_BLUE,
	PICTURE_BARS_75,
	PICTURE_BARS_100,
};

/* The registers' values, but for a signed brightness and hue. */
struct adjustment {
	int brightness, contrast, hue, saturation;
};

#define DEFAULT_ADJUSTMENT { .contrast = 0x80, .saturation = 0x88 }

/* Rows are those of the whole frame, also where a buffer is one field. */
struct yuv pixel_at(const struct frame *frame, unsigned int x,
		    unsigned int row);
struct yuv mark_in(const struct frame *frame, enum mark mark);
/* Peak to peak luma of the 4.5 MHz patch: 96 as the camera sends it. */
int fine_detail(const struct frame *frame);

/* A camera's picture must be whole, and right for the default controls. */
enum picture picture_in(const struct frame *frame);
const char *picture_name(enum picture picture);

/* Where the car begins in that row's field, or -1. */
int car_position(const struct frame *frame, unsigned int row);
/* How far it got from one position to another: 4 for each field. */
int car_travel(int from, int to);

void check_picture_at(const char *file, int line, const struct frame *frame,
		      enum picture expected);
void check_adjusted_at(const char *file, int line, const struct frame *frame,
		       const struct adjustment *adjustment);
void check_motion_at(const char *file, int line, struct decoder *d);

#define CHECK_PICTURE(frame, expected) \
	check_picture_at(__FILE__, __LINE__, frame, expected)
/* The colour and grey patches are as the datasheet's numbers make them. */
#define CHECK_ADJUSTED(frame, adjustment) \
	check_adjusted_at(__FILE__, __LINE__, frame, adjustment)
/* Over some fresh frames, no field is missing, repeated or out of order. */
#define CHECK_MOTION(d) check_motion_at(__FILE__, __LINE__, d)

#endif
