// SPDX-License-Identifier: GPL-2.0-only
/* The signal state and its events, under each reading of the datasheet. */
#include <poll.h>

#include "test.h"

/* Longer than any wait for lock, and than the driver's slowest poll. */
#define WINDOW_MS 1500
/* For an event right behind the first. A later one spoils the next count. */
#define ECHO_MS 300
#define ALL_QUIRKS "all"

static const struct reading {
	const char *name;
	const char *quirk;
	const char *source;	/* what makes the quirk matter */
	enum max9526_sampling_mode sampling;
} readings[] = {
	{ "no quirk", "", "" },
	{ "no quirk, monochrome", "", "mono" },
	{ "no quirk, VCR", "", "vcr" },
	{ "l525-mirrors-stdsel", "l525-mirrors-stdsel", "" },
	{ "no-lock-on-wrong-std", "no-lock-on-wrong-std", "" },
	{ "no-hlock-in-async, VCR", "no-hlock-in-async", "vcr" },
	{ "no-hlock-in-async, forced", "no-hlock-in-async", "",
	  MAX9526_SAMPLING_ASYNC },
	{ "mono-loses-lock", "mono-loses-lock", "mono" },
	{ "slow-lock", "slow-lock", "" },
	{ "slow-reset", "slow-reset", "" },
	{ "all quirks", ALL_QUIRKS, "" },
};

static const struct reading *reading;
static struct decoder *d;
static int listeners[3];
static size_t listener_count;

static void plug(const struct standard *standard)
{
	context("after plugging in %s", standard->name);
	rig("camera 1 %s %s", standard->name, reading->source);
}

static void unplug(void)
{
	context("after unplugging");
	rig("camera 1 off");
}

static void start(const struct reading *row)
{
	reading = row;
	d = setup();
	for (size_t i = 0; i < ARRAY_SIZE(chip_quirks); i++)
		if (!strcmp(row->quirk, chip_quirks[i]) ||
		    !strcmp(row->quirk, ALL_QUIRKS))
			rig("quirk %s on", chip_quirks[i]);
	set_control(d, V4L2_CID_MAX9526_SAMPLING_MODE, row->sampling);
	plug(PAL);
	CHECK_SIGNAL(d, 576);
}

/* imx7-media-csi has no events on its video node. */
static bool bridge_forwards_events(void)
{
	struct v4l2_capability capability;

	CHECK_OK(try_ioctl(d->video, VIDIOC_QUERYCAP, &capability));
	return !strcmp((char *)capability.driver, "rcar_vin");
}

static void subscribe(void)
{
	/* v4l2-ctl and GStreamer ask for 0, the specification for the pad. */
	listeners[listener_count++] = listen_source(d->subdev_path);
	listeners[listener_count++] =
		listen_for(d->subdev_path, V4L2_EVENT_SOURCE_CHANGE,
			   SOURCE_PAD, 0);
	if (bridge_forwards_events())
		listeners[listener_count++] = listen_source(d->video_path);
}

static void expect_events(unsigned int expected)
{
	struct pollfd first = { .fd = listeners[0], .events = POLLPRI };

	if (poll(&first, 1, WINDOW_MS))
		sleep_ms(ECHO_MS);
	for (size_t i = 0; i < listener_count; i++) {
		struct v4l2_event last;
		unsigned int count = count_events(listeners[i], 0, &last);

		CHECK_MSG(count == expected,
			  "listener %zu got %u events, expected %u", i, count,
			  expected);
		if (count)
			CHECK_EQ(last.u.src_change.changes,
				 V4L2_EVENT_SRC_CH_RESOLUTION);
	}
}

static enum picture camera_picture(void)
{
	return strcmp(reading->source, "mono") ? PICTURE_CAMERA_1 :
						 PICTURE_MONOCHROME;
}

static void follow_camera(const struct standard *standard)
{
	context("following %s", standard->name);
	capture_free(d);
	set_std(d, query_std(d));
	stream_start(d);
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), standard->id);
	CHECK_PICTURE(next_frame(d), camera_picture());
}

static void check_each_change_is_one_event(void)
{
	static const struct standard *const cameras[] = { PAL, NTSC };

	for (size_t i = 0; i < ARRAY_SIZE(cameras); i++) {
		unplug();
		expect_events(1);
		CHECK_SIGNAL(d, 0);
		/* Stopped, this lets the chip fall asleep. */
		if (!d->capture)
			expect_events(0);

		plug(cameras[i]);
		expect_events(1);
		CHECK_SIGNAL(d, cameras[i]->lines);
	}
	expect_events(0);
	CHECK_EQ(get_std(d), V4L2_STD_PAL);
	CHECK_EQ(pad_format(d, SOURCE_PAD).height, 288);
}

TEST_EACH(each_change_is_one_event_while_stopped, readings)
{
	start(row);
	subscribe();
	expect_events(0);
	check_each_change_is_one_event();
	follow_camera(NTSC);
	expect_events(0);
}

TEST_EACH(each_change_is_one_event_while_streaming, readings)
{
	start(row);
	subscribe();
	stream_start(d);
	CHECK_PICTURE(next_frame(d), camera_picture());
	check_each_change_is_one_event();
	follow_camera(NTSC);

	/* A swap with no gap is one change. */
	plug(PAL);
	expect_events(1);
	CHECK_SIGNAL(d, 576);
	follow_camera(PAL);
	expect_events(0);
}

TEST_EACH(query_tells_the_present_with_nobody_listening, readings)
{
	start(row);
	unplug();
	CHECK_SIGNAL(d, 0);
	plug(NTSC);
	sleep_ms(50);
	CHECK_SIGNAL(d, 480);
	plug(PAL);
	CHECK_SIGNAL(d, 576);

	wait_idle();
	plug(NTSC);
	CHECK_SIGNAL(d, 480);
	wait_idle();
	unplug();
	CHECK_SIGNAL(d, 0);
}

TEST(event_comes_once_the_chip_has_locked)
{
	struct v4l2_event event;
	int events;

	start(&readings[0]);
	rig("quirk slow-lock on");
	unplug();
	stream_start(d);
	events = listen_source(d->subdev_path);

	plug(PAL);
	CHECK(wait_event(events, WINDOW_MS, &event));
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
}

TEST(camera_that_cannot_lock_is_one_event_and_no_lock)
{
	start(&readings[0]);
	set_control(d, V4L2_CID_MAX9526_SAMPLING_MODE,
		    MAX9526_SAMPLING_LINE_LOCKED);
	unplug();
	CHECK_SIGNAL(d, 0);
	subscribe();

	rig("camera 1 pal vcr");
	sleep_ms(WINDOW_MS);
	expect_events(1);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_VIN1_ACTIVE), 1);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_SIGNAL_LOCKED), 0);
	CHECK_EQ(query_std(d), V4L2_STD_UNKNOWN);
	if (!d->media_centric)
		CHECK_EQ(input_status(d) &
			 (V4L2_IN_ST_NO_SIGNAL | V4L2_IN_ST_NO_H_LOCK),
			 V4L2_IN_ST_NO_H_LOCK);
	expect_events(0);
}

TEST(swap_with_no_gap_during_sleep_is_found_at_the_next_use)
{
	start(&readings[0]);
	subscribe();
	wait_idle();
	plug(NTSC);
	sleep_ms(WINDOW_MS);
	CHECK_SIGNAL(d, 480);
	expect_events(1);
}

TEST(steady_signal_gives_no_event_whatever_the_user_does)
{
	d = setup();
	subscribe();
	for (int i = 0; i < 2; i++) {
		CHECK_SIGNAL(d, 576);
		set_std(d, V4L2_STD_NTSC_443);
		CHECK_SIGNAL(d, 576);
		set_std(d, V4L2_STD_PAL);
		stream_start(d);
		set_control(d, V4L2_CID_BRIGHTNESS, 10 * i);
		stream_stop(d);
		wait_idle();
	}
	expect_events(0);
}

TEST(subscriber_is_served_after_another_has_left)
{
	int other;

	start(&readings[0]);
	other = listen_source(d->subdev_path);
	subscribe();
	close(other);
	wait_idle();
	unplug();
	expect_events(1);
}

TEST(lone_subscriber_on_the_video_node_is_served_where_it_can_be)
{
	start(&readings[0]);
	listeners[listener_count++] =
		listen_source(bridge_forwards_events() ? d->video_path :
							 d->subdev_path);
	/* With no IRQ and no stream, the decoder cannot know of it. */
	if (d->has_irq)
		wait_idle();
	else
		stream_start(d);

	unplug();
	expect_events(1);
	plug(PAL);
	expect_events(1);
}

/* Table 4 of the datasheet */
#define IVID1_IVID2 0xc0
#define ILSTLCK 0x01

static void check_unmasked(unsigned int sources)
{
	CHECK_EQ(chip_field(REG_IRQ_MASK0, 0xff), d->has_irq ? sources : 0);
}

TEST(interrupts_are_for_cameras_and_lock_and_rest_100_ms_after_news)
{
	start(&readings[0]);
	wait_idle();
	check_unmasked(IVID1_IVID2);
	stream_start(d);
	sleep_ms(SETTLE_MS);
	check_unmasked(IVID1_IVID2 | ILSTLCK);

	rig("camera 2 off");
	sleep_ms(5);
	check_unmasked(0);
	sleep_ms(90);
	check_unmasked(0);
	/* The first look after the rest ends it. */
	sleep_ms(110);
	check_unmasked(IVID1_IVID2 | ILSTLCK);

	unplug();
	sleep_ms(SETTLE_MS);
	check_unmasked(IVID1_IVID2);
}

static void set_dynamic_debug(const char *query)
{
	CHECK_OK(try_file_write(query, "/proc/dynamic_debug/control"));
}

TEST(dynamic_debug_logs_each_transition)
{
	start(&readings[0]);
	wait_idle();
	klog_mark();
	set_dynamic_debug("module max9526 +p");
	query_std(d);
	wait_idle();
	set_dynamic_debug("module max9526 -p");

	/* To DETECT, to LOCKED, and to IDLE or STALE */
	CHECK_MSG(klog_count("0-0021: state") == 3, "%s", klog_text());
	CHECK_EQ(klog_count("state 8 -> 5"), 1);
}
