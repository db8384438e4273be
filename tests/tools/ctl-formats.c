// SPDX-License-Identifier: GPL-2.0-only
/* The pixel formats that max9526-ctl takes from bridges that have no model */
#include "harness.h"
#include "tools/picture.c"

#define HEIGHT 240
/* With room to spare after each line */
#define STRIDE 1472

static const struct format {
	const char *name;
	__u32 fourcc;
} formats[] = {
	{ "UYVY", V4L2_PIX_FMT_UYVY },
	{ "YUYV", V4L2_PIX_FMT_YUYV },
	{ "NV16", V4L2_PIX_FMT_NV16 },
	{ "YM12", V4L2_PIX_FMT_YUV420M },
};

/* Stores the pixels 6 and 7 of line 101, as V4L2 describes the format. */
static void store(__u32 fourcc, __u8 planes[3][2 * HEIGHT][STRIDE], __u8 y0,
		  __u8 y1, __u8 cb, __u8 cr)
{
	__u8 *line = planes[0][101];

	if (fourcc == V4L2_PIX_FMT_UYVY)
		memcpy(line + 12, (__u8[]){ cb, y0, cr, y1 }, 4);
	else if (fourcc == V4L2_PIX_FMT_YUYV)
		memcpy(line + 12, (__u8[]){ y0, cb, y1, cr }, 4);
	else
		memcpy(line + 6, (__u8[]){ y0, y1 }, 2);

	if (fourcc == V4L2_PIX_FMT_NV16)
		memcpy(planes[0][HEIGHT + 101] + 6, (__u8[]){ cb, cr }, 2);
	if (fourcc == V4L2_PIX_FMT_YUV420M) {
		planes[1][50][3] = cb;
		planes[2][50][3] = cr;
	}
}

TEST_EACH(two_fields_are_woven_into_uyvy, formats)
{
	static __u8 fields[2][3][2 * HEIGHT][STRIDE], out[480][2 * WIDTH];
	struct layout layout = { pixel_formats, HEIGHT,
				 { STRIDE, STRIDE, STRIDE } };
	struct buffer buffers[2];
	struct picture picture = { &layout, 480, &buffers[0], &buffers[1] };

	while (layout.pixels->fourcc != row->fourcc)
		CHECK((++layout.pixels)->fourcc);
	for (int i = 0; i < 6; i++)
		buffers[i / 3].planes[i % 3] = fields[i / 3][i % 3][0];
	store(row->fourcc, fields[0], 'b', 'd', 'a', 'c');
	store(row->fourcc, fields[1], 'f', 'h', 'e', 'g');

	picture_to_uyvy(&picture, out[0]);
	CHECK(!memcmp(&out[202][11], "\0abcd", 6));
	CHECK(!memcmp(&out[203][11], "\0efgh", 6));
}
