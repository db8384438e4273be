// SPDX-License-Identifier: GPL-2.0-only
/* Choosing between the two inputs, by hand and automatically. */
#include "test.h"

static void select_input(struct decoder *d, enum max9526_video_input input)
{
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, input);
}

static void check_shown(struct decoder *d, enum picture picture)
{
	sleep_ms(SETTLE_MS / 2);
	CHECK_PICTURE(fresh_frame(d), picture);
}

TEST(second_input_is_detected_and_captured)
{
	struct decoder *d = setup();

	CHECK_SIGNAL(d, 576);
	select_input(d, MAX9526_INPUT_VIN2);
	CHECK_SIGNAL(d, 480);
	CHECK_EQ(get_std(d), V4L2_STD_PAL);

	set_std(d, query_std(d));
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_2);
}

TEST(input_switches_while_streaming)
{
	struct decoder *d = setup();

	rig("camera 2 pal");
	stream_start(d);
	select_input(d, MAX9526_INPUT_VIN2);
	check_shown(d, PICTURE_CAMERA_2);
	select_input(d, MAX9526_INPUT_VIN1);
	check_shown(d, PICTURE_CAMERA_1);
}

static const struct activity {
	const char *name;
	bool streaming;
} activities[] = { { "stopped", false }, { "streaming", true } };

TEST_EACH(switch_to_another_signal_sends_one_event, activities)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	CHECK_SIGNAL(d, 576);
	if (row->streaming)
		stream_start(d);

	select_input(d, MAX9526_INPUT_VIN2);
	CHECK_SIGNAL(d, 480);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);

	rig("camera 1 off");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
	select_input(d, MAX9526_INPUT_VIN1);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 0);
}

TEST_EACH(camera_on_the_other_input_is_no_signal_and_no_event, activities)
{
	struct decoder *d = setup();
	int events;

	rig("camera 1 off");
	CHECK_SIGNAL(d, 0);
	if (row->streaming)
		stream_start(d);
	events = listen_source(d->subdev_path);

	rig("camera 2 off");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
	rig("camera 2 pal");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
	CHECK_SIGNAL(d, 0);
}

static const struct selection {
	const char *name;
	enum max9526_video_input input;
	bool may_be_vin2;
} selections[] = {
	{ "VIN1", MAX9526_INPUT_VIN1 },
	{ "VIN2", MAX9526_INPUT_VIN2, true },
	{ "auto", MAX9526_INPUT_AUTO, true },
};

TEST_EACH(event_has_id_0_and_2_and_also_1_where_the_input_may_be_vin2,
	  selections)
{
	struct decoder *d = setup();
	struct v4l2_event event;
	int events[3];

	select_input(d, row->input);
	stream_start(d);
	for (int id = 0; id < ARRAY_SIZE(events); id++)
		events[id] = listen_for(d->subdev_path,
					V4L2_EVENT_SOURCE_CHANGE, id, 0);

	rig("camera 1 off");
	rig("camera 2 off");
	sleep_ms(SETTLE_MS);
	for (int id = 0; id < ARRAY_SIZE(events); id++) {
		context("ID %d", id);
		event.id = id;
		CHECK_EQ(count_events(events[id], 0, &event),
			 id != 1 || row->may_be_vin2);
		CHECK_EQ(event.id, id);
	}
}

TEST(auto_prefers_the_first_input_and_stays_while_a_camera_lasts)
{
	struct decoder *d = setup();

	rig("camera 2 pal");
	select_input(d, MAX9526_INPUT_AUTO);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);

	rig("camera 1 off");
	check_shown(d, PICTURE_CAMERA_2);
	CHECK_SIGNAL(d, 576);
	rig("camera 1 pal");
	check_shown(d, PICTURE_CAMERA_2);
	rig("camera 2 off");
	check_shown(d, PICTURE_CAMERA_1);
	rig("camera 1 off");
	check_shown(d, PICTURE_BLACK);
	CHECK_SIGNAL(d, 0);
}

TEST(auto_hears_of_a_camera_on_either_input_while_idle)
{
	struct decoder *d = setup();
	int events;

	rig("camera 1 off");
	rig("camera 2 off");
	select_input(d, MAX9526_INPUT_AUTO);
	CHECK_SIGNAL(d, 0);
	events = listen_source(d->subdev_path);
	wait_idle();

	rig("camera 2 ntsc");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 480);
	set_std(d, query_std(d));
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_2);
}

TEST(auto_reports_the_other_cameras_lines_when_it_takes_over_while_idle)
{
	struct decoder *d = setup();
	int events;

	select_input(d, MAX9526_INPUT_AUTO);
	CHECK_SIGNAL(d, 576);
	events = listen_source(d->subdev_path);
	wait_idle();

	rig("camera 1 off");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 480);
}

TEST(another_input_is_announced_while_idle)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	wait_idle();
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 480);
}
