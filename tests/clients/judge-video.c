// SPDX-License-Identifier: GPL-2.0-only
/*
 * judge-video FILE CAMERA STANDARD [fields]
 *
 * For host/manual. Fails unless FILE shows that camera in every picture, with
 * no field lost, repeated or out of order. It is a PNG, or raw UYVY of frames
 * or of single fields, or YUV4MPEG2, whose header must be true as well.
 */
#include <stdlib.h>

#include "test.h"
#include "video/video-files.h"

#define WIDTH 720
#define CAR_ROW 424
#define CAR_STEP 4

static const struct standard *standard;
static enum picture camera;

static void check_next_field(const struct frame *frame, unsigned int row)
{
	static int previous = -1;
	int position = car_position(frame, row);

	CHECK_MSG(previous < 0 || car_travel(previous, position) == CAR_STEP,
		  "the car went from %d to %d", previous, position);
	previous = position;
}

static void check_frame(const struct frame *frame)
{
	bool odd_first = standard == NTSC;

	CHECK_EQ(frame->lines, standard->lines);
	CHECK_PICTURE(frame, camera);
	check_next_field(frame, CAR_ROW + odd_first);
	check_next_field(frame, CAR_ROW + !odd_first);
}

/* A deinterlacer makes up every other row, so it has the detail of a field. */
static void check_field(const struct frame *frame)
{
	struct frame field = *frame;

	CHECK_EQ(frame->lines, standard->lines);
	field.stride *= 2 * field.height / field.lines;
	field.height = field.lines / 2;
	CHECK_PICTURE(&field, camera);
	check_next_field(frame, CAR_ROW);
	CHECK_EQ(car_position(frame, CAR_ROW + 1),
		 car_position(frame, CAR_ROW));
}

static unsigned int check_y4m(FILE *file)
{
	static const char *const tags[2][2] = {
		{ "F25:1 It A59:54", "F50:1 Ip A59:54" },
		{ "F30000:1001 Ib A10:11", "F60000:1001 Ip A10:11" },
	};
	struct y4m y4m = y4m_open(file);
	bool woven = y4m.frame.field != V4L2_FIELD_NONE;
	char *expected = strdup(tags[standard == NTSC][!woven]);

	for (char *tag; (tag = strsep(&expected, " "));)
		CHECK_MSG(strstr(y4m.header, tag), "no %s in %s", tag,
			  y4m.header);

	while (y4m_next(&y4m))
		(woven ? check_frame : check_field)(&y4m.frame);
	return y4m.frame.sequence;
}

static unsigned int check_raw(FILE *file, bool woven)
{
	static __u8 data[2 * WIDTH * 576];
	struct frame frame = {
		.data = data,
		.width = WIDTH,
		.stride = 2 * WIDTH,
		.lines = standard->lines,
		.height = standard->lines / (woven ? 1 : 2),
		.top = standard == NTSC && behind_ipu() ? IPU_NTSC_TOP : 0,
	};
	size_t size = frame.stride * frame.height, got;

	for (; (got = fread(data, 1, size, file)); frame.sequence++) {
		CHECK_EQ(got, size);
		(woven ? check_frame : check_field)(&frame);
	}
	return frame.sequence;
}

int main(int argc, char **argv)
{
	FILE *file;

	CHECK(argc == 4 || (argc == 5 && !strcmp(argv[4], "fields")));
	context("%s", argv[1]);
	camera = atoi(argv[2]);
	standard = strcmp(argv[3], "pal") ? NTSC : PAL;
	CHECK(!strcmp(argv[3], standard->name));
	file = fopen(argv[1], "r");
	CHECK_MSG(file, "%m");

	if (strstr(argv[1], ".png"))
		check_frame(read_png(argv[1]));
	else if (strstr(argv[1], ".y4m"))
		CHECK(check_y4m(file) > 1);
	else
		CHECK(check_raw(file, argc == 4) > 1);
	return 0;
}
