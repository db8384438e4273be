// SPDX-License-Identifier: GPL-2.0-only
/*
 * Faults of the newest rcar-vin, shown with a mainline decoder. When a test
 * here fails, the bridge has been mended, and the others need not avoid it.
 */
#include "test.h"

/* That is how ffmpeg asks. */
TEST(rcar_vin_takes_whole_frames_in_any_field_order_and_does_not_start)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_requestbuffers request = {
		.type = format.type,
		.memory = V4L2_MEMORY_MMAP,
		.count = 5,
	};
	struct decoder *d = decoder_open(DEFAULT_ADDRESS);

	set_std(d, PAL->id);
	capture_prepare(d);
	capture_free(d);
	CHECK_OK(try_ioctl(d->video, VIDIOC_G_FMT, &format));
	format.fmt.pix.field = V4L2_FIELD_ANY;
	CHECK_OK(try_ioctl(d->video, VIDIOC_S_FMT, &format));
	CHECK_EQ(format.fmt.pix.height, PAL->lines);

	CHECK_OK(try_ioctl(d->video, VIDIOC_REQBUFS, &request));
	for (unsigned int i = 0; i < request.count; i++) {
		struct v4l2_buffer buffer = {
			.type = request.type,
			.memory = request.memory,
			.index = i,
		};

		CHECK_OK(try_ioctl(d->video, VIDIOC_QBUF, &buffer));
	}
	CHECK_EQ(try_ioctl(d->video, VIDIOC_STREAMON, &format.type), -EPIPE);
}

/* So on that kernel the tests that suspend a stream run behind the CSI. */
TEST(rcar_vin_does_not_restart_a_stream_after_suspend)
{
	struct decoder *d = decoder_open(DEFAULT_ADDRESS);
	const struct frame *frame;
	__s64 resumed_us;

	set_std(d, PAL->id);
	stream_start(d);
	next_frame(d);
	suspend(3);
	resumed_us = now_us();

	/* Enough to pass the buffers that it returned before it slept. */
	for (int i = 0; i < 8; i++) {
		frame = try_next_frame(d, 200);
		CHECK(!frame || frame->timestamp_us < resumed_us);
	}

	stream_stop(d);
	stream_start(d);
	CHECK(next_frame(d)->timestamp_us > resumed_us);
}
