// SPDX-License-Identifier: GPL-2.0-only
/* sdtv-standards, on a board that has NTSC on VIN1, PAL and PAL-M on VIN2. */
#include "lib/test.h"

static struct decoder *on_input(enum max9526_video_input input)
{
	struct decoder *d = decoder_open(DEFAULT_ADDRESS);

	rig("camera 1 ntsc");
	rig("camera 2 pal");
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, input);
	return d;
}

static int subdev_set_std(struct decoder *d, v4l2_std_id std)
{
	return try_ioctl(d->subdev, VIDIOC_SUBDEV_S_STD, &std);
}

/* This needs the driver as it was at boot, so it comes first. */
TEST(decoder_starts_in_the_first_standard_of_its_connector)
{
	struct decoder *d = decoder_open(DEFAULT_ADDRESS);

	CHECK_EQ(WITHOUT_KOREA(get_std(d)), V4L2_STD_NTSC_M);
	stream_start(d);
	CHECK_EQ(next_frame(d)->lines, 480);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
}

TEST(standard_that_the_connector_lacks_is_refused)
{
	struct decoder *d = on_input(MAX9526_INPUT_VIN1);

	set_std(d, V4L2_STD_NTSC_M);
	CHECK_EQ(try_set_std(d, V4L2_STD_PAL), -EINVAL);
	CHECK_EQ(subdev_set_std(d, V4L2_STD_PAL_M), -EINVAL);
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), V4L2_STD_NTSC_M);

	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	CHECK_EQ(subdev_set_std(d, V4L2_STD_NTSC_M_JP), -EINVAL);
	CHECK_EQ(subdev_set_std(d, V4L2_STD_PAL_60), -EINVAL);
}

TEST(query_answers_with_the_connectors_standards)
{
	struct decoder *d = on_input(MAX9526_INPUT_VIN2);

	CHECK_EQ(query_std(d), V4L2_STD_PAL);
	rig("camera 2 pal-m");
	CHECK_EQ(query_std(d), V4L2_STD_PAL_M);

	/* So the line count alone is enough to find this rare standard. */
	set_std(d, V4L2_STD_525_60);
	CHECK_EQ(get_std(d), V4L2_STD_PAL_M);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_2);
}

TEST(input_that_lacks_the_standard_brings_its_first_one)
{
	struct decoder *d = on_input(MAX9526_INPUT_VIN1);

	set_std(d, V4L2_STD_NTSC_M);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	CHECK_EQ(get_std(d), V4L2_STD_PAL);

	set_std(d, query_std(d));
	stream_start(d);
	CHECK_EQ(next_frame(d)->lines, 576);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_2);
}

TEST(stream_keeps_its_standard_whichever_input_is_chosen)
{
	struct decoder *d = on_input(MAX9526_INPUT_VIN1);

	set_std(d, V4L2_STD_NTSC_M);
	stream_start(d);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), V4L2_STD_NTSC_M);
	CHECK_EQ(pad_format(d, SOURCE_PAD).height, 240);

	stream_stop(d);
	set_std(d, query_std(d));
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_2);
}

TEST(auto_input_allows_the_standards_of_both_connectors)
{
	struct decoder *d = on_input(MAX9526_INPUT_AUTO);

	set_std(d, V4L2_STD_PAL);
	set_std(d, V4L2_STD_NTSC_M);
	CHECK_EQ(subdev_set_std(d, V4L2_STD_PAL_60), -EINVAL);
}
