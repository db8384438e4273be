// SPDX-License-Identifier: GPL-2.0-only
/* The test generator: test patterns, and the picture for "no signal". */
#include "test.h"

static const struct bench {
	const char *name;
	v4l2_std_id std;
	const char *camera;
	__s64 frame_us;
} benches[] = {
	{ "PAL, no camera", V4L2_STD_PAL, "off", 40000 },
	{ "PAL, PAL camera", V4L2_STD_PAL, "pal", 40000 },
	{ "PAL, NTSC camera", V4L2_STD_PAL, "ntsc", 40000 },
	{ "NTSC, no camera", V4L2_STD_NTSC_M, "off", 33367 },
	{ "NTSC, PAL camera", V4L2_STD_NTSC_M, "pal", 33367 },
	/* The one 525-line standard whose "525" bit is clear. */
	{ "NTSC 4.43, no camera", V4L2_STD_NTSC_443, "off", 33367 },
};

static void check_rate(struct decoder *d, __s64 frame_us)
{
	__s64 first = fresh_frame(d)->timestamp_us;
	const struct frame *frame = next_frame(d);

	if (frame->height < frame->lines)
		frame = next_frame(d);
	CHECK_NEAR(frame->timestamp_us - first, frame_us, 1000);
}

TEST_EACH(every_pattern_has_the_timing_of_the_selected_standard, benches)
{
	struct decoder *d = setup();

	rig("camera 1 %s", row->camera);
	set_std(d, row->std);
	set_control(d, V4L2_CID_TEST_PATTERN, PATTERN_BARS_100);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_BARS_100);
	check_rate(d, row->frame_us);

	for (int pattern = PATTERN_BLACK; pattern < PATTERN_BARS_100;
	     pattern++) {
		set_control(d, V4L2_CID_TEST_PATTERN, pattern);
		CHECK_PICTURE(fresh_frame(d),
			      PICTURE_BLACK + pattern - PATTERN_BLACK);
	}
	check_rate(d, row->frame_us);
}

TEST(pattern_follows_a_standard_that_is_set_after_it)
{
	struct decoder *d = setup();

	keep_awake(d, true);
	set_control(d, V4L2_CID_TEST_PATTERN, PATTERN_BARS_75);
	set_std(d, NTSC->id);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_BARS_75);
	check_rate(d, 33367);
}

TEST(pattern_hides_the_camera_but_not_its_state)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	stream_start(d);
	set_control(d, V4L2_CID_TEST_PATTERN, PATTERN_BLUE);
	CHECK_PICTURE(fresh_frame(d), PICTURE_BLUE);
	CHECK_SIGNAL(d, 576);
	set_control(d, V4L2_CID_TEST_PATTERN, PATTERN_OFF);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
}

TEST_EACH(stream_with_no_signal_delivers_the_no_signal_picture, standards)
{
	struct decoder *d = setup();

	rig("camera 1 off");
	set_std(d, row->id);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_BLACK);
	CHECK_SIGNAL(d, 0);
	check_rate(d, row->lines == 576 ? 40000 : 33367);
}

TEST(no_signal_picture_is_chosen_and_outlasts_a_test_pattern)
{
	struct decoder *d = setup();

	rig("camera 1 off");
	stream_start(d);
	for (int item = 3; item > 0; item--) {
		set_control(d, V4L2_CID_MAX9526_NO_SIGNAL_PICTURE, item);
		CHECK_PICTURE(fresh_frame(d), PICTURE_BLACK + item);
	}

	/* Both controls share one field of the chip. */
	set_control(d, V4L2_CID_TEST_PATTERN, PATTERN_BARS_75);
	set_control(d, V4L2_CID_MAX9526_NO_SIGNAL_PICTURE, 3);
	CHECK_PICTURE(fresh_frame(d), PICTURE_BARS_75);
	set_control(d, V4L2_CID_TEST_PATTERN, PATTERN_OFF);
	CHECK_PICTURE(fresh_frame(d), PICTURE_BARS_100);
}
