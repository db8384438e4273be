// SPDX-License-Identifier: GPL-2.0-only
/* Five cameras, two filters and the decoder: pictures, power and suspend. */
#include <stdlib.h>

#include "filter.h"
#include "test.h"

static const struct camera {
	const char *name;
	unsigned int number;
	const char *filter;
	const char *filter_input;
	const char *decoder_input;
	unsigned int lines;
} cameras[] = {
	{ "1", 1, "max7472", "video_input=0", "video_input=0", 576 },
	{ "2", 2, "max7472", "video_input=1", "video_input=0", 480 },
	{ "3", 3, "max7472", "video_input=2", "video_input=0", 576 },
	{ "4", 4, "max7428", "video_input=0", "video_input=1", 480 },
	{ "5", 5, "max7428", "video_input=1", "video_input=1", 576 },
};

static const char *path_of(int fd)
{
	static char path[32];
	char link[32];
	ssize_t size;

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	size = readlink(link, path, sizeof(path) - 1);
	CHECK(size > 0);
	path[size] = '\0';
	return path;
}

TEST_EACH(v4l2_ctl_selects_camera, cameras)
{
	struct chain c = chain_setup();
	int fd = strcmp(row->filter, "max7472") ? c.max7428.fd : c.max7472.fd;
	/* The tool does its work, but fails for want of S_CLIENT_CAP. */
	int status = kernel_at_least(6, 4) ? 0 : 255;

	CHECK_EQ(RUN("v4l2-ctl", "-d", path_of(fd), "-c", row->filter_input),
		 status);
	CHECK_EQ(RUN("v4l2-ctl", "-d", c.d->subdev_path, "-c",
		     row->decoder_input), status);
	CHECK_SIGNAL(c.d, row->lines);
	set_std(c.d, query_std(c.d));
	stream_start(c.d);
	CHECK_PICTURE(next_frame(c.d), row->number);
}

TEST(cameras_change_while_streaming)
{
	static const unsigned int pal_cameras[] = { 3, 5, 1 };
	struct chain c = chain_setup();

	stream_start(c.d);
	for (size_t i = 0; i < ARRAY_SIZE(pal_cameras); i++) {
		context("camera %u", pal_cameras[i]);
		chain_select(&c, pal_cameras[i]);
		sleep_ms(300);
		CHECK_PICTURE(fresh_frame(c.d), pal_cameras[i]);
	}
}

TEST(query_right_after_a_switch_tells_of_the_new_camera)
{
	struct chain c = chain_setup();

	rig("camera 3 off");
	for (unsigned int camera = 1; camera <= 5; camera++) {
		context("camera %u", camera);
		chain_select(&c, camera);
		CHECK_SIGNAL(c.d, camera == 3 ? 0 : cameras[camera - 1].lines);
	}
}

TEST(mute_removes_the_signal_with_one_event_each_way)
{
	struct chain c = chain_setup();
	int events;

	chain_select(&c, 5);
	events = listen_source(c.d->subdev_path);
	filter_set(&c.max7428, V4L2_CID_MAX7428_MUTE, 1);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(c.d, 0);
	filter_set(&c.max7428, V4L2_CID_MAX7428_MUTE, 0);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(c.d, 576);
}

TEST(low_cutoff_takes_fine_detail_unless_bypassed)
{
	struct chain c = chain_setup();

	stream_start(c.d);
	CHECK_NEAR(fine_detail(next_frame(c.d)), 96, 2);
	filter_set(&c.max7472, V4L2_CID_MAX7472_CUTOFF_FREQUENCY, 5000000);
	/* 4.5 MHz is just below the corner, where 3 dB would leave 68. */
	CHECK_RANGE(fine_detail(fresh_frame(c.d)), 68, 90);
	filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1);
	CHECK_NEAR(fine_detail(fresh_frame(c.d)), 96, 2);
}

TEST(boost_adds_fine_detail)
{
	struct chain c = chain_setup();

	chain_select(&c, 5);
	stream_start(c.d);
	CHECK_NEAR(fine_detail(next_frame(c.d)), 96, 2);
	filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, 3);
	/* 1.35 dB more */
	CHECK_NEAR(fine_detail(fresh_frame(c.d)), 112, 3);
}

TEST(max7472_runs_only_while_the_decoder_uses_its_input)
{
	struct chain c = chain_setup();

	CHECK_RIG("filter 0x48 power", "power-down");
	filter_set(&c.max7472, V4L2_CID_MAX7472_VIDEO_INPUT, 2);
	CHECK_RIG("filter 0x48 power", "power-down");

	CHECK_SIGNAL(c.d, 576);
	CHECK_RIG("filter 0x48 power", "run");
	wait_idle();
	CHECK_RIG("filter 0x48 power", "power-down");

	stream_start(c.d);
	CHECK_RIG("filter 0x48 power", "run");
	chain_select(&c, 5);
	CHECK_RIG("filter 0x48 power", "power-down");
	chain_select(&c, 1);
	CHECK_RIG("filter 0x48 power", "run");
	stream_stop(c.d);
	wait_idle();
	CHECK_RIG("filter 0x48 power", "power-down");
}

TEST(max7472_runs_for_a_listener_on_the_other_input)
{
	struct chain c = chain_setup();
	struct v4l2_event event;
	int events;

	rig("camera 1 off");
	chain_select(&c, 5);
	CHECK_EQ(get_control(c.d, V4L2_CID_MAX9526_VIN1_ACTIVE), 0);
	events = listen_control(c.d->subdev_path, V4L2_CID_MAX9526_VIN1_ACTIVE);
	wait_idle();
	CHECK_RIG("filter 0x48 power", "run");

	rig("camera 1 pal");
	CHECK_EQ(count_events(events, 300, &event), 1);
	CHECK_EQ(event.u.ctrl.value, 1);
	close(events);
	wait_idle();
	CHECK_RIG("filter 0x48 power", "power-down");
}

TEST(idle_filters_cause_no_traffic)
{
	struct chain c = chain_setup();
	char *i2c, *pin;

	set_control(c.d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_AUTO);
	query_std(c.d);
	wait_idle();
	i2c = strdup(rig_at(0x48, "i2c"));
	pin = strdup(rig("filter 0.0 traffic"));

	filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 0);
	filter_set(&c.max7428, V4L2_CID_MAX7428_BYPASS, 0);
	sleep_ms(5000);
	CHECK(!strcmp(rig_at(0x48, "i2c"), i2c));
	CHECK_RIG("filter 0.0 traffic", pin);
}

TEST(resume_restores_idle_filters)
{
	struct chain c = chain_setup();

	filter_set(&c.max7472, V4L2_CID_MAX7472_VIDEO_INPUT, 1);
	filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, 2);
	klog_mark();
	suspend(2);

	/* The decoder measures its selected input after a resume. */
	check_max7472(&c, true);
	check_max7428(&c);
	wait_idle();
	check_max7472(&c, false);
	CHECK_RIG("filter 0.0 address", "0");
	CHECK_EQ(klog_count("max74") + klog_count("mspb"), 0);
}

static const struct {
	const char *name;
	unsigned int camera;
} streams[] = {
	{ "max7472", 3 },
	{ "max7428", 5 },
};

TEST_EACH(stream_goes_on_after_suspend_with_no_event, streams)
{
	struct chain c = chain_setup();
	int events;

	chain_select(&c, row->camera);
	stream_start(c.d);
	events = listen_source(c.d->subdev_path);
	suspend(2);
	CHECK_EQ(count_events(events, 400, NULL), 0);
	CHECK_PICTURE(fresh_frame(c.d), row->camera);
}

TEST(unbound_filters_are_off_and_their_open_nodes_are_dead)
{
	struct chain c = chain_setup();

	stream_start(c.d);
	CHECK_OK(try_file_write("0-0048", MAX7472_DRIVER "/unbind"));
	CHECK_OK(try_file_write("mspb", MSPB_DRIVER "/unbind"));
	CHECK_RIG("filter 0x48 power", "off");
	CHECK_RIG("filter 0.0 power", "off");
	CHECK_EQ(try_filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1),
		 -ENODEV);
	CHECK_EQ(try_filter_set(&c.max7428, V4L2_CID_MAX7428_MUTE, 1), -ENODEV);
	sleep_ms(100);
	CHECK_SIGNAL(c.d, 0);
	chain_close(&c);

	/* rcar-vin cannot complete a second time. */
	bridges_unload();
	CHECK_OK(try_file_write("0-0048", MAX7472_DRIVER "/bind"));
	CHECK_OK(try_file_write("mspb", MSPB_DRIVER "/bind"));
	bridges_load();

	c = chain_setup();
	chain_select(&c, 5);
	stream_start(c.d);
	CHECK_PICTURE(next_frame(c.d), PICTURE_CAMERA_5);
}
