// SPDX-License-Identifier: GPL-2.0-only
/* One program records, and another uses the same video node. */
#include "test.h"

static struct v4l2_format video_format(struct decoder *d)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

	CHECK_OK(try_ioctl(d->video, VIDIOC_G_FMT, &format));
	return format;
}

static const struct size {
	const char *name;
	unsigned int width, height;
	enum v4l2_field field;
} sizes[] = {
	{ "whole frames", 720, 576, V4L2_FIELD_INTERLACED },
	{ "a quarter", 352, 288, V4L2_FIELD_INTERLACED },
	{ "narrow frames", 640, 576, V4L2_FIELD_INTERLACED },
	{ "single fields", 720, 288, V4L2_FIELD_TOP },
};

/* Behind a media controller the size is the pipeline's. */
static struct v4l2_format record(struct decoder *d, const struct size *size)
{
	struct v4l2_format format = video_format(d);

	format.fmt.pix.width = size->width;
	format.fmt.pix.height = size->height;
	format.fmt.pix.field = size->field;
	format.fmt.pix.bytesperline = 0;
	if (!d->media_centric)
		CHECK_OK(try_ioctl(d->video, VIDIOC_S_FMT, &format));
	stream_start(d);
	next_frame(d);
	return video_format(d);
}

static void check_recording_goes_on(struct decoder *d,
				    const struct v4l2_format *before)
{
	struct v4l2_format after = video_format(d);

	CHECK_EQ(after.fmt.pix.width, before->fmt.pix.width);
	CHECK_EQ(after.fmt.pix.height, before->fmt.pix.height);
	CHECK_EQ(after.fmt.pix.pixelformat, before->fmt.pix.pixelformat);
	fresh_frame(d);
}

/*
 * Up to 6.12, rcar-vin goes back to whole frames after each S_STD that
 * succeeds, and then overruns smaller buffers. But v4l2-compliance wants the
 * present standard to be accepted.
 */
TEST_EACH(s_std_succeeds_only_if_it_changes_nothing_in_a_recording_of, sizes)
{
	static const v4l2_std_id same[] = {
		V4L2_STD_PAL, V4L2_STD_PAL_B, STDS_625,
	};
	struct decoder *d = setup(), *second = decoder_open(d->address);
	struct v4l2_format before = record(d, row);
	struct v4l2_subdev_format pad = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = SOURCE_PAD,
		.format = { 720, 576 },
	};
	struct v4l2_format whole = before;

	/* Neither of these changes the format of the recording. */
	whole.fmt.pix.width = 720;
	whole.fmt.pix.height = 576;
	CHECK_OK(try_ioctl(second->video, VIDIOC_TRY_FMT, &whole));
	CHECK_OK(try_ioctl(second->subdev, VIDIOC_SUBDEV_S_FMT, &pad));

	for (size_t i = 0; i < ARRAY_SIZE(same); i++)
		CHECK_EQ(try_set_std(second, same[i]),
			 d->media_centric || row == &sizes[0] ? 0 : -EBUSY);
	CHECK_EQ(try_set_std(second, V4L2_STD_ALL),
		 d->media_centric ? 0 : -EBUSY);
	CHECK_EQ(try_set_std(second, V4L2_STD_PAL_Nc), -EBUSY);
	CHECK_EQ(try_set_std(second, V4L2_STD_NTSC), -EBUSY);
	check_recording_goes_on(d, &before);
}

TEST(reloaded_bridge_is_not_taken_for_the_one_that_made_small_pictures)
{
	struct decoder *d = setup();

	record(d, &sizes[1]);
	decoder_close(d);
	bridges_unload();
	bridges_load();

	d = decoder_open(DEFAULT_ADDRESS);
	if (d->media_centric)
		capture_prepare(d);
	else
		capture_allocate(d);
	CHECK_OK(try_stream_on(d));
	CHECK_OK(try_set_std(d, V4L2_STD_PAL));
}

/* It sets the standard that it detects before it asks for buffers. */
TEST(second_v4l2_ctl_is_turned_away_and_the_recording_goes_on)
{
	struct decoder *d = setup();
	struct v4l2_format before = record(d, &sizes[1]);

	RUN("sh", "-c",
	    "v4l2-ctl -d $0 --stream-mmap --stream-count=1 >/tmp/second 2>&1",
	    d->video_path);
	CHECK(strstr(file_text("/tmp/second"), strerror(EBUSY)));
	check_recording_goes_on(d, &before);
}

static void ask_input_status(struct decoder *d)
{
	struct v4l2_input input = { .index = 0 };

	CHECK_OK(try_ioctl(d->video, VIDIOC_ENUMINPUT, &input));
}

static void ask_standard(struct decoder *d)
{
	query_std(d);
}

static void ask_control(struct decoder *d)
{
	struct v4l2_control control = { V4L2_CID_MAX9526_SIGNAL_LOCKED };

	CHECK_OK(try_ioctl(d->media_centric ? d->subdev : d->video,
			   VIDIOC_G_CTRL, &control));
}

static const struct question {
	const char *name;
	void (*ask)(struct decoder *d);
} questions[] = {
	{ "the input status", ask_input_status },
	{ "QUERYSTD", ask_standard },
	{ "signal_locked", ask_control },
};

/* The video node's ioctls share a lock, so a wait in one holds up DQBUF. */
TEST_EACH(recording_from_a_loose_cable_loses_no_frame_to_polls_of, questions)
{
	struct decoder *d = setup();
	__u32 sequence;
	pid_t poller;
	__s64 end;

	stream_start(d);
	sequence = next_frame(d)->sequence;
	rig("flap 1 5 1");
	end = now_us() + 1400000;

	poller = CHECK_OK(fork());
	if (!poller) {
		for (; now_us() < end; sleep_ms(70))
			row->ask(d);
		_exit(0);
	}
	while (now_us() < end)
		CHECK_EQ(next_frame(d)->sequence, ++sequence);
	CHECK_EQ(exit_status(poller), 0);
}
