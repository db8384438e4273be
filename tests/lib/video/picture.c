// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "video/picture.h"

/* For rounding: well under the 7.5 IRE between NTSC and NTSC-J. */
#define TOLERANCE 3

#define MARK_ROW 48
#define MARK_X(mark) (80 + 80 * (mark))
#define ROAD_ROW 424
#define CAR_STEP 4
#define CAR_LAP 600
#define CAR_WIDTH 96
#define BAR_WIDTH 90

static const struct yuv marks[] = {
	[MARK_RED] = { 90, 104, 184 },
	[MARK_GREEN] = { 130, 88, 80 },
	[MARK_BLUE] = { 80, 184, 112 },
	[MARK_BLACK] = { 16, 128, 128 },
	[MARK_GREY] = { 126, 128, 128 },
	[MARK_WHITE] = { 235, 128, 128 },
};

static const struct yuv camera_marks[] = {
	[PICTURE_CAMERA_1] = { 150, 72, 176 },
	[PICTURE_CAMERA_2] = { 130, 160, 72 },
	[PICTURE_CAMERA_3] = { 110, 168, 176 },
	[PICTURE_CAMERA_4] = { 180, 72, 104 },
	[PICTURE_CAMERA_5] = { 90, 176, 144 },
};

/* BT.601: white, yellow, cyan, green, magenta, red, blue, black. */
static const struct yuv bars_75[] = {
	{ 235, 128, 128 }, { 162, 44, 142 }, { 131, 156, 44 }, { 112, 72, 58 },
	{ 84, 184, 198 }, { 65, 100, 212 }, { 35, 212, 114 }, { 16, 128, 128 },
};

static const struct yuv bars_100[] = {
	{ 235, 128, 128 }, { 210, 16, 146 }, { 170, 166, 16 }, { 145, 54, 34 },
	{ 106, 202, 222 }, { 81, 90, 240 }, { 41, 240, 110 }, { 16, 128, 128 },
};

struct yuv pixel_at(const struct frame *frame, unsigned int x, unsigned int row)
{
	const __u8 *pair;

	CHECK(x < frame->width && row < frame->lines);
	row = row < frame->top ? row % 2 : row - frame->top;
	row = row * frame->height / frame->lines;
	pair = frame->data + row * frame->stride + x / 2 * 4;
	return (struct yuv){ pair[x % 2 ? 3 : 1], pair[0], pair[2] };
}

struct yuv mark_in(const struct frame *frame, enum mark mark)
{
	return pixel_at(frame, MARK_X(mark), MARK_ROW);
}

int fine_detail(const struct frame *frame)
{
	int min = 255, max = 0;

	for (int i = 0; i < 6; i++) {
		int y = pixel_at(frame, MARK_X(MARK_DETAIL) + i, MARK_ROW).y;

		min = y < min ? y : min;
		max = y > max ? y : max;
	}
	return max - min;
}

static bool alike(struct yuv a, struct yuv b)
{
	return abs(a.y - b.y) <= TOLERANCE && abs(a.u - b.u) <= TOLERANCE &&
	       abs(a.v - b.v) <= TOLERANCE;
}

static int clip(double value)
{
	return value < 1 ? 1 : value > 254 ? 254 : value + 0.5;
}

static struct yuv adjusted(struct yuv in, const struct adjustment *by)
{
	/* Within 45 degrees, these series are good to a tenth of a code. */
	double angle = by->hue * 0.785398 / 128, square = angle * angle;
	double sine = angle * (1 - square / 6 * (1 - square / 20));
	double cosine = 1 - square / 2 * (1 - square / 12);
	double u = (in.u - 128) * by->saturation / 128.0;
	double v = (in.v - 128) * by->saturation / 128.0;
	/* 127 steps of brightness are 75.66 IRE, and 100 IRE are 219 codes. */
	double offset = by->brightness * 0.7566 / 127 * 219;

	return (struct yuv) {
		clip(16 + (in.y - 16) * by->contrast / 128.0 + offset),
		clip(128 + u * cosine - v * sine),
		clip(128 + u * sine + v * cosine),
	};
}

static bool both_fields_have(const struct frame *frame, unsigned int x,
			     unsigned int row, struct yuv expected)
{
	return alike(pixel_at(frame, x, row), expected) &&
	       alike(pixel_at(frame, x, row + 1), expected);
}

/* Returns the first wrong mark, or MARK_DETAIL if there is none. */
static enum mark wrong_mark(const struct frame *frame,
			    const struct adjustment *by)
{
	enum mark mark = MARK_RED;

	while (mark < MARK_DETAIL &&
	       both_fields_have(frame, MARK_X(mark), MARK_ROW,
				adjusted(marks[mark], by)))
		mark++;
	return mark;
}

static bool is_bright(const struct frame *frame, unsigned int x,
		      unsigned int row)
{
	return pixel_at(frame, x, row).y > 160;
}

int car_position(const struct frame *frame, unsigned int row)
{
	int x = 0;

	while (x < frame->width && !is_bright(frame, x, row))
		x += CAR_STEP;
	if (x >= CAR_LAP || !is_bright(frame, x + CAR_WIDTH - 1, row) ||
	    is_bright(frame, x + CAR_WIDTH, row))
		return -1;
	return x;
}

int car_travel(int from, int to)
{
	return (to - from + CAR_LAP) % CAR_LAP;
}

/* A shifted, scaled or wrongly woven picture has the diagonal elsewhere. */
static bool diagonal_is_straight(const struct frame *frame)
{
	static const unsigned int rows[] = { 100, 101, 218, 219 };
	/* A single field may be either one. */
	int slack = frame->height < frame->lines;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		if (is_bright(frame, rows[i] - 57 - slack, rows[i]) ||
		    !is_bright(frame, rows[i] - 56 + slack, rows[i]))
			return false;
	return true;
}

static bool scene_is_whole(const struct frame *frame)
{
	/* A buffer starts as zeros, which BT.656 never carries as pixels. */
	return diagonal_is_straight(frame) &&
	       car_position(frame, ROAD_ROW) >= 0 &&
	       car_position(frame, ROAD_ROW + 1) >= 0 &&
	       pixel_at(frame, frame->width - 1, frame->lines - 2).y &&
	       pixel_at(frame, frame->width - 1, frame->lines - 1).y;
}

static bool has_bars(const struct frame *frame, const struct yuv *colors,
		     unsigned int count)
{
	for (unsigned int bar = 0; bar < 8; bar++) {
		unsigned int x = bar * BAR_WIDTH + BAR_WIDTH / 2;
		struct yuv color = colors[bar % count];

		if (!both_fields_have(frame, x, 0, color) ||
		    !both_fields_have(frame, x, MARK_ROW, color) ||
		    !both_fields_have(frame, x, frame->lines - 2, color))
			return false;
	}
	return true;
}

enum picture picture_in(const struct frame *frame)
{
	const struct adjustment color = DEFAULT_ADJUSTMENT;
	const struct adjustment grey = { .contrast = 0x80 };

	if (has_bars(frame, &bars_75[7], 1))
		return PICTURE_BLACK;
	if (has_bars(frame, &bars_75[6], 1))
		return PICTURE_BLUE;
	if (has_bars(frame, bars_75, 8))
		return PICTURE_BARS_75;
	if (has_bars(frame, bars_100, 8))
		return PICTURE_BARS_100;

	if (!scene_is_whole(frame))
		return PICTURE_SPOILED;
	if (wrong_mark(frame, &grey) == MARK_DETAIL)
		return PICTURE_MONOCHROME;
	if (wrong_mark(frame, &color) != MARK_DETAIL)
		return PICTURE_SPOILED;
	for (int camera = 1; camera < ARRAY_SIZE(camera_marks); camera++)
		if (both_fields_have(frame, MARK_X(MARK_CAMERA), MARK_ROW,
				     adjusted(camera_marks[camera], &color)))
			return camera;
	return PICTURE_SPOILED;
}

const char *picture_name(enum picture picture)
{
	static const char *const names[] = {
		"a spoiled picture", "camera 1", "camera 2", "camera 3",
		"camera 4", "camera 5", "a scene with no colour", "black",
		"blue", "75% bars", "100% bars",
	};

	return names[picture];
}

static void describe(const struct frame *frame)
{
	note("frame %u, %ux%u: diagonal %s, car at %d and %d", frame->sequence,
	     frame->width, frame->height,
	     diagonal_is_straight(frame) ? "straight" : "broken",
	     car_position(frame, ROAD_ROW), car_position(frame, ROAD_ROW + 1));
	for (enum mark mark = 0; mark < MARK_DETAIL; mark++) {
		struct yuv even = mark_in(frame, mark);
		struct yuv odd = pixel_at(frame, MARK_X(mark), MARK_ROW + 1);

		note("mark %d: %3d %3d %3d, next row %3d %3d %3d", mark,
		     even.y, even.u, even.v, odd.y, odd.u, odd.v);
	}
}

void check_picture_at(const char *file, int line, const struct frame *frame,
		      enum picture expected)
{
	enum picture found = picture_in(frame);

	if (found == expected)
		return;
	describe(frame);
	fail_at(file, line, "the frame shows %s, expected %s",
		picture_name(found), picture_name(expected));
}

void check_adjusted_at(const char *file, int line, const struct frame *frame,
		       const struct adjustment *adjustment)
{
	enum mark mark = wrong_mark(frame, adjustment);
	struct yuv expected;

	if (mark == MARK_DETAIL)
		return;
	expected = adjusted(marks[mark], adjustment);
	describe(frame);
	fail_at(file, line, "mark %d should be %d %d %d", mark, expected.y,
		expected.u, expected.v);
}

void check_motion_at(const char *file, int line, struct decoder *d)
{
	const struct frame *frame = fresh_frame(d);
	int fields = frame->height == frame->lines ? 2 : 1;
	int first = frame->top + (frame->field == V4L2_FIELD_INTERLACED_BT);
	int previous = -1;

	for (int seen = 0; seen < 4; seen++) {
		int row = ROAD_ROW + (first + seen) % 2;
		int position;

		if (seen && seen % fields == 0)
			frame = next_frame(d);
		position = car_position(frame, row);
		if (position < 0 ||
		    (seen && car_travel(previous, position) != CAR_STEP))
			fail_at(file, line,
				"in field %d the car went from %d to %d", seen,
				previous, position);
		previous = position;
	}
}
