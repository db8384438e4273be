// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waits for a camera, follows its standard, and goes on capturing when it is
 * unplugged or swapped. As a stand-in for real work, it keeps a recent frame
 * in FILE, as raw UYVY.
 *
 *   follow-camera FILE VIDEO-NODE DECODER-NODE [BRIDGE-SUBDEV-NODE]
 *
 * The last is for a bridge that has a subdevice of its own, such as the CSI of
 * the i.MX6UL. Links in the media graph must be enabled already.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define DECODER_SOURCE_PAD 2
#define BUFFERS 4
#define SAVE_EVERY 25

#define MUST(fd, request, arg) must(fd, request, arg, #request)

static int video, decoder, bridge = -1;
static const char *file;
static void *maps[BUFFERS];
static size_t map_size;

static void must(int fd, unsigned long request, void *arg, const char *name)
{
	if (ioctl(fd, request, arg))
		err(1, "%s", name);
}

static int open_node(const char *path)
{
	int fd = open(path, O_RDWR | O_NONBLOCK);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static void use_frame(const void *pixels, const struct v4l2_buffer *buffer)
{
	FILE *out;

	if (buffer->sequence % SAVE_EVERY)
		return;
	out = fopen(file, "w");
	if (!out || !fwrite(pixels, buffer->bytesused, 1, out) || fclose(out))
		err(1, "%s", file);
}

static void set_format(v4l2_std_id std)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_pix_format *pix = &format.fmt.pix;
	struct v4l2_subdev_format bus = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = DECODER_SOURCE_PAD,
	};

	/* A bridge that has the standard ioctls must see the change. */
	if (ioctl(video, VIDIOC_S_STD, &std))
		MUST(decoder, VIDIOC_SUBDEV_S_STD, &std);

	/* The decoder sends fields. Have the bridge weave them, if it can. */
	MUST(decoder, VIDIOC_SUBDEV_G_FMT, &bus);
	pix->pixelformat = V4L2_PIX_FMT_UYVY;
	pix->width = bus.format.width;
	pix->height = bus.format.height * 2;
	pix->field = std & V4L2_STD_525_60 ? V4L2_FIELD_INTERLACED_BT :
					     V4L2_FIELD_INTERLACED_TB;
	if (bridge >= 0) {
		bus.pad = 0;
		MUST(bridge, VIDIOC_SUBDEV_S_FMT, &bus);
		pix->height = bus.format.height;
		pix->field = bus.format.field;
	}
	MUST(video, VIDIOC_S_FMT, &format);
	printf("capturing %ux%u\n", pix->width, pix->height);
}

static void request_buffers(unsigned int count)
{
	struct v4l2_requestbuffers request = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.memory = V4L2_MEMORY_MMAP,
		.count = count,
	};

	MUST(video, VIDIOC_REQBUFS, &request);
}

static void start(v4l2_std_id std)
{
	struct v4l2_buffer buffer = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.memory = V4L2_MEMORY_MMAP,
	};

	set_format(std);
	request_buffers(BUFFERS);
	for (; buffer.index < BUFFERS; buffer.index++) {
		MUST(video, VIDIOC_QUERYBUF, &buffer);
		map_size = buffer.length;
		maps[buffer.index] = mmap(NULL, map_size, PROT_READ, MAP_SHARED,
					  video, buffer.m.offset);
		if (maps[buffer.index] == MAP_FAILED)
			err(1, "mmap");
		MUST(video, VIDIOC_QBUF, &buffer);
	}
	MUST(video, VIDIOC_STREAMON, &buffer.type);
}

static void stop(void)
{
	int type = V4L2_BUF_TYPE_VIDEO_CAPTURE;

	MUST(video, VIDIOC_STREAMOFF, &type);
	for (int i = 0; i < BUFFERS; i++)
		munmap(maps[i], map_size);
	request_buffers(0);
}

static void take_frame(void)
{
	struct v4l2_buffer buffer = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.memory = V4L2_MEMORY_MMAP,
	};

	MUST(video, VIDIOC_DQBUF, &buffer);
	if (!(buffer.flags & V4L2_BUF_FLAG_ERROR))
		use_frame(maps[buffer.index], &buffer);
	MUST(video, VIDIOC_QBUF, &buffer);
}

/* Returns whether a stream runs afterwards. */
static bool follow_signal(bool streaming)
{
	v4l2_std_id found, selected;

	MUST(decoder, VIDIOC_SUBDEV_QUERYSTD, &found);
	MUST(decoder, VIDIOC_SUBDEV_G_STD, &selected);

	/* A running stream goes on, with the decoder's no-signal picture. */
	if (found == V4L2_STD_UNKNOWN) {
		puts("no signal");
		return streaming;
	}
	if (streaming && (found & selected)) {
		puts("signal is back");
		return true;
	}
	if (streaming)
		stop();
	start(found);
	return true;
}

int main(int argc, char **argv)
{
	struct v4l2_event_subscription subscription = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
	};
	struct v4l2_event event;
	bool streaming;

	if (argc < 4 || argc > 5)
		errx(2, "usage: FILE VIDEO-NODE DECODER-NODE [BRIDGE-NODE]");
	file = argv[1];
	video = open_node(argv[2]);
	decoder = open_node(argv[3]);
	if (argv[4])
		bridge = open_node(argv[4]);
	setlinebuf(stdout);

	/*
	 * Subscribe before the first query, so that no change falls between
	 * the two; and on the decoder's node, which serves on every board.
	 */
	MUST(decoder, VIDIOC_SUBSCRIBE_EVENT, &subscription);
	streaming = follow_signal(false);

	for (;;) {
		struct pollfd fds[] = {
			{ .fd = decoder, .events = POLLPRI },
			{ .fd = streaming ? video : -1, .events = POLLIN },
		};

		if (poll(fds, 2, -1) < 0 && errno != EINTR)
			err(1, "poll");
		if (fds[0].revents) {
			MUST(decoder, VIDIOC_DQEVENT, &event);
			streaming = follow_signal(streaming);
		} else if (fds[1].revents) {
			take_frame();
		}
	}
}
