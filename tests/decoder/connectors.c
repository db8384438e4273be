// SPDX-License-Identifier: GPL-2.0-only
/* sdtv-standards, on a board that has NTSC on VIN1, PAL and PAL-M on VIN2. */
#include "test.h"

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

/* Its answer here is close to the set that means NTSC-M. */
TEST(setting_the_answer_of_a_query_keeps_ntsc_j_where_only_ntsc_is_allowed)
{
	struct decoder *d = on_input(MAX9526_INPUT_VIN1);

	rig("camera 1 ntsc-j");
	set_std(d, V4L2_STD_NTSC_M_JP);
	set_std(d, query_std(d));
	CHECK_EQ(get_std(d), V4L2_STD_NTSC_M_JP);
	set_std(d, V4L2_STD_NTSC);
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), V4L2_STD_NTSC_M);
}

/* The video node offers NTSC, for the other input, and would weave for it. */
TEST(mixed_set_is_refused_where_the_bridge_would_weave_for_the_wrong_half)
{
	struct decoder *d = on_input(MAX9526_INPUT_VIN2);

	set_std(d, V4L2_STD_PAL);
	CHECK_EQ(try_set_std(d, V4L2_STD_PAL | V4L2_STD_NTSC),
		 d->media_centric ? 0 : -EINVAL);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_2);
	CHECK_MOTION(d);
}

TEST(input_brings_its_own_standard_unless_the_bridge_keeps_a_copy)
{
	struct decoder *d = on_input(MAX9526_INPUT_VIN1);
	v4l2_std_id copy;

	set_std(d, V4L2_STD_NTSC_M);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	if (d->media_centric) {
		CHECK_EQ(get_std(d), V4L2_STD_PAL);
	} else {
		CHECK_OK(try_ioctl(d->video, VIDIOC_G_STD, &copy));
		CHECK_EQ(WITHOUT_KOREA(get_std(d)), copy);
		stream_start(d);
		CHECK_PICTURE(next_frame(d), PICTURE_BLACK);
		stream_stop(d);
	}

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
