// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "video/video-files.h"

#define WIDTH 720
#define MAX_HEIGHT 576
#define ROAD_ROW 424
#define CAR_STEP 4

static __u8 pixels[2 * WIDTH * MAX_HEIGHT];

static struct frame frame_of(unsigned int width, unsigned int height)
{
	CHECK_EQ(width, WIDTH);
	CHECK(height == 480 || height == 576);
	return (struct frame) {
		.data = pixels,
		.width = width,
		.height = height,
		.lines = height,
		.stride = 2 * width,
	};
}

static unsigned int big_endian(const __u8 *at)
{
	return (__u32)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3];
}

/* Returns the size of the data in the stored blocks, which replaces them. */
static size_t unpack_blocks(__u8 *data)
{
	const __u8 *block = data + 2;
	size_t size = 0;

	for (bool last = false; !last;) {
		size_t length = block[1] | block[2] << 8;

		CHECK_MSG(block[0] <= 1, "the PNG is compressed");
		last = block[0];
		memmove(data + size, block + 5, length);
		size += length;
		block += 5 + length;
	}
	return size;
}

static void convert_row(const __u8 *rgb, __u8 *uyvy)
{
	for (int x = 0; x < WIDTH; x++, rgb += 3) {
		int r = rgb[0], g = rgb[1], b = rgb[2];

		uyvy[2 * x + 1] = (66 * r + 129 * g + 25 * b + 0x1080) >> 8;
		if (x % 2)
			continue;
		uyvy[2 * x] = (-38 * r - 74 * g + 112 * b + 0x8080) >> 8;
		uyvy[2 * x + 2] = (112 * r - 94 * g - 18 * b + 0x8080) >> 8;
	}
}

const struct frame *read_png(const char *path)
{
	static __u8 data[4 * WIDTH * MAX_HEIGHT];
	static struct frame frame;
	FILE *file = fopen(path, "r");
	__u8 *chunk = data + 8;
	size_t size;

	CHECK_MSG(file, "%s: %m", path);
	size = fread(data, 1, sizeof(data), file);
	fclose(file);
	CHECK(size > 40 && !memcmp(data, "\x89PNG\r\n\x1a\n", 8));
	CHECK(!memcmp(data + size - 8, "IEND", 4));
	frame = frame_of(big_endian(data + 16), big_endian(data + 20));

	while (memcmp(chunk + 4, "IDAT", 4)) {
		chunk += 12 + big_endian(chunk);
		CHECK(chunk < data + size);
	}
	CHECK_EQ(unpack_blocks(chunk + 8), frame.height * (1 + 3 * WIDTH));
	for (unsigned int row = 0; row < frame.height; row++) {
		const __u8 *line = chunk + 8 + row * (1 + 3 * WIDTH);

		CHECK_EQ(*line, 0);
		convert_row(line + 1, pixels + row * frame.stride);
	}
	return &frame;
}

struct y4m y4m_open(FILE *file)
{
	struct y4m y4m = { .file = file, .car = -1 };
	unsigned int width, height;
	const char *size;

	CHECK_MSG(file && fgets(y4m.header, sizeof(y4m.header), file),
		  "there is no video");
	y4m.header[strcspn(y4m.header, "\n")] = '\0';
	CHECK(strstr(y4m.header, "YUV4MPEG2 ") == y4m.header);
	size = strstr(y4m.header, " W");
	CHECK(size && sscanf(size, " W%u H%u", &width, &height) == 2);
	CHECK(strstr(y4m.header, " C422"));

	y4m.frame = frame_of(width, height);
	y4m.frame.field = strstr(y4m.header, " Ib") ? V4L2_FIELD_INTERLACED_BT :
			  strstr(y4m.header, " It") ? V4L2_FIELD_INTERLACED_TB :
						      V4L2_FIELD_NONE;
	return y4m;
}

static __u8 planes[sizeof(pixels)];

bool y4m_skip(struct y4m *y4m)
{
	char line[16];

	if (!fgets(line, sizeof(line), y4m->file))
		return false;
	CHECK(!strcmp(line, "FRAME\n"));
	CHECK_EQ(fread(planes, 2 * WIDTH, y4m->frame.height, y4m->file),
		 y4m->frame.height);
	y4m->frame.sequence++;
	y4m->car = -1;
	return true;
}

const struct frame *y4m_next(struct y4m *y4m)
{
	size_t pairs = WIDTH / 2 * y4m->frame.height;

	if (!y4m_skip(y4m))
		return NULL;

	for (size_t i = 0; i < pairs; i++) {
		pixels[4 * i] = planes[2 * pairs + i];
		pixels[4 * i + 1] = planes[2 * i];
		pixels[4 * i + 2] = planes[3 * pairs + i];
		pixels[4 * i + 3] = planes[2 * i + 1];
	}
	return &y4m->frame;
}

void y4m_check_video(struct y4m *y4m, unsigned int count, enum picture expected)
{
	int first = y4m->frame.field == V4L2_FIELD_INTERLACED_BT;
	int fields = y4m->frame.field == V4L2_FIELD_NONE ? 1 : 2;

	while (count--) {
		int car = y4m->car;
		const struct frame *frame = y4m_next(y4m);

		CHECK_MSG(frame, "the video has ended");
		CHECK_PICTURE(frame, expected);
		for (int i = 0; i < fields; i++) {
			y4m->car = car_position(frame, ROAD_ROW + (first ^ i));
			CHECK_MSG(car < 0 ||
				  car_travel(car, y4m->car) == CAR_STEP,
				  "in frame %u the car went from %d to %d",
				  frame->sequence, car, y4m->car);
			car = y4m->car;
		}
	}
}
