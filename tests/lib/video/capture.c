// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "media.h"
#include "system.h"
#include "video/capture.h"

/* rcar-vin grants no fewer. */
#define BUFFERS 5
#define FRAME_TIMEOUT_MS 2000
#define LONGEST_FRAME_US 40000

struct capture {
	void *maps[BUFFERS];
	size_t size, image_size;
	int held;		/* the buffer that frame points to, or -1 */
	struct frame frame;
};

static struct v4l2_buffer buffer_at(unsigned int index)
{
	return (struct v4l2_buffer) {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.memory = V4L2_MEMORY_MMAP,
		.index = index,
	};
}

static void queue_buffer(struct decoder *d, unsigned int index)
{
	struct v4l2_buffer buffer = buffer_at(index);

	CHECK_OK(try_ioctl(d->video, VIDIOC_QBUF, &buffer));
}

static int request_buffers(struct decoder *d, unsigned int count)
{
	struct v4l2_requestbuffers request = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.memory = V4L2_MEMORY_MMAP,
		.count = count,
	};

	return try_ioctl(d->video, VIDIOC_REQBUFS, &request) ?: request.count;
}

/* What V4L2_FIELD_INTERLACED means: 525-line video begins at the bottom. */
static enum v4l2_field field_order(unsigned int lines)
{
	return lines == 480 ? V4L2_FIELD_INTERLACED_BT :
			      V4L2_FIELD_INTERLACED_TB;
}

static unsigned int frame_lines(unsigned int height)
{
	return height <= 288 ? 2 * height : height;
}

/*
 * The IPU skips two lines of each 525-line field, which leaves the first field
 * on top. Documentation/apalis.md explains how it is made to weave that way.
 */
static void weave_first_field_on_top(struct decoder *d,
				     struct v4l2_format *format)
{
	graph_set_field(d, V4L2_FIELD_SEQ_TB);
	CHECK_OK(try_ioctl(d->video, VIDIOC_S_FMT, format));
	graph_set_field(d, V4L2_FIELD_SEQ_BT);
}

static void set_format(struct decoder *d)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_pix_format *pix = &format.fmt.pix;

	CHECK_OK(try_ioctl(d->video, VIDIOC_G_FMT, &format));
	if (d->media_centric) {
		struct v4l2_mbus_framefmt bus = graph_configure(d);

		pix->width = bus.width;
		pix->height = bus.height;
		pix->field = bus.field;
		pix->bytesperline = 0;
		if (bus.field == V4L2_FIELD_ALTERNATE) {
			pix->height *= 2;
			pix->field = field_order(pix->height);
		} else if (V4L2_FIELD_IS_SEQUENTIAL(bus.field)) {
			pix->field = V4L2_FIELD_INTERLACED;
		}
	}
	pix->pixelformat = V4L2_PIX_FMT_UYVY;
	CHECK_OK(try_ioctl(d->video, VIDIOC_S_FMT, &format));
	CHECK_EQ(pix->pixelformat, V4L2_PIX_FMT_UYVY);
	if (behind_ipu() && pix->height == 480)
		weave_first_field_on_top(d, &format);
}

static void read_format(struct decoder *d, struct capture *capture)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_pix_format *pix = &format.fmt.pix;
	struct frame *frame = &capture->frame;

	CHECK_OK(try_ioctl(d->video, VIDIOC_G_FMT, &format));
	capture->image_size = pix->sizeimage;
	frame->top = behind_ipu() && pix->height == 480 ? IPU_NTSC_TOP : 0;
	frame->width = pix->width;
	frame->height = pix->height;
	frame->stride = pix->bytesperline;
	frame->lines = frame_lines(pix->height);
	frame->field = pix->field == V4L2_FIELD_INTERLACED ?
		       field_order(frame->lines) : pix->field;
}

void capture_prepare(struct decoder *d)
{
	capture_free(d);
	set_format(d);
	capture_allocate(d);
}

void capture_allocate(struct decoder *d)
{
	struct capture *capture = calloc(1, sizeof(*capture));

	CHECK(capture);
	read_format(d, capture);
	CHECK_EQ(request_buffers(d, BUFFERS), BUFFERS);
	d->capture = capture;
}

void capture_free(struct decoder *d)
{
	if (!d->capture)
		return;

	/* These fail, harmlessly, once the node is gone. */
	try_stream_off(d);
	for (int i = 0; i < BUFFERS; i++)
		if (d->capture->maps[i])
			munmap(d->capture->maps[i], d->capture->size);
	request_buffers(d, 0);
	free(d->capture);
	d->capture = NULL;
}

int try_stream_on(struct decoder *d)
{
	int type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	int ret;

	d->capture->held = -1;
	for (int i = 0; i < BUFFERS; i++)
		queue_buffer(d, i);
	ret = try_ioctl(d->video, VIDIOC_STREAMON, &type);
	/* Take the buffers back, for the next attempt. */
	if (ret)
		try_stream_off(d);
	return ret;
}

int try_stream_off(struct decoder *d)
{
	int type = V4L2_BUF_TYPE_VIDEO_CAPTURE;

	return try_ioctl(d->video, VIDIOC_STREAMOFF, &type);
}

void stream_start(struct decoder *d)
{
	capture_prepare(d);
	CHECK_OK(try_stream_on(d));
}

void stream_stop(struct decoder *d)
{
	CHECK_OK(try_stream_off(d));
	capture_free(d);
}

void suspend_while_streaming(struct decoder *d, unsigned int seconds)
{
	suspend(seconds);
	if (behind_ipu()) {
		CHECK_OK(try_stream_off(d));
		CHECK_OK(try_stream_on(d));
	}
}

static const __u8 *map_buffer(struct decoder *d,
			      const struct v4l2_buffer *buffer)
{
	void **map = &d->capture->maps[buffer->index];

	if (!*map) {
		d->capture->size = buffer->length;
		*map = mmap(NULL, buffer->length, PROT_READ, MAP_SHARED,
			    d->video, buffer->m.offset);
		CHECK_MSG(*map != MAP_FAILED, "mmap: %m");
	}
	return *map;
}

const struct frame *try_next_frame(struct decoder *d, unsigned int ms)
{
	struct pollfd wanted = { .fd = d->video, .events = POLLIN };
	struct capture *capture = d->capture;
	struct frame *frame = &capture->frame;
	struct v4l2_buffer buffer = buffer_at(0);

	if (capture->held >= 0)
		queue_buffer(d, capture->held);
	capture->held = -1;
	if (poll(&wanted, 1, ms) < 1 ||
	    try_ioctl(d->video, VIDIOC_DQBUF, &buffer))
		return NULL;

	capture->held = buffer.index;
	frame->sequence = buffer.sequence;
	frame->timestamp_us = buffer.timestamp.tv_sec * 1000000LL +
			      buffer.timestamp.tv_usec;
	if (buffer.flags & V4L2_BUF_FLAG_ERROR)
		return NULL;
	CHECK_EQ(buffer.bytesused, capture->image_size);
	frame->data = map_buffer(d, &buffer);
	return frame;
}

const struct frame *next_frame(struct decoder *d)
{
	const struct frame *frame = try_next_frame(d, FRAME_TIMEOUT_MS);

	CHECK_MSG(frame, "no good frame came from %s", d->video_path);
	return frame;
}

const struct frame *fresh_frame(struct decoder *d)
{
	/* A frame is stamped when it ends. */
	__s64 earliest = now_us() + LONGEST_FRAME_US;
	const struct frame *frame;

	/* An old one may be bad: the IPU marks one after a short field. */
	do {
		frame = try_next_frame(d, FRAME_TIMEOUT_MS);
	} while (d->capture->held >= 0 &&
		 d->capture->frame.timestamp_us <= earliest);
	CHECK_MSG(frame, "no good frame came from %s", d->video_path);
	return frame;
}

struct frame frame_in_file(const char *path, unsigned int height,
			   unsigned int count)
{
	struct frame frame = {
		.width = 720,
		.height = height,
		.stride = 720 * 2,
		.lines = frame_lines(height),
	};
	size_t size = frame.stride * height;
	int fd = open_node(path);
	const __u8 *data;

	CHECK_EQ(lseek(fd, 0, SEEK_END), size * count);
	data = mmap(NULL, size * count, PROT_READ, MAP_SHARED, fd, 0);
	CHECK_MSG(data != MAP_FAILED, "mmap: %m");
	close(fd);
	frame.data = data + size * (count - 1);
	return frame;
}
