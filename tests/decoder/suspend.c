// SPDX-License-Identifier: GPL-2.0-only
/* System suspend. */
#include "test.h"

#define SUSPEND_S 3

static const struct supplies {
	const char *name;
	bool cut;
} supplies[] = {
	{ "supplies left to the driver", false },
	{ "supplies cut by the board", true },
};

static const struct adjustment adjustment = { 20, 100, -60, 200 };

static void sleep_through(const struct supplies *supplies)
{
	if (supplies->cut)
		rig("after 1000 fault brownout");
	suspend(SUSPEND_S);
}

static struct decoder *setup_unusual(void)
{
	struct decoder *d = setup();

	rig("camera 2 pal-60");
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	set_std(d, V4L2_STD_PAL_60);
	set_control(d, V4L2_CID_BRIGHTNESS, adjustment.brightness);
	set_control(d, V4L2_CID_CONTRAST, adjustment.contrast);
	set_control(d, V4L2_CID_HUE, adjustment.hue);
	set_control(d, V4L2_CID_SATURATION, adjustment.saturation);
	set_control(d, V4L2_CID_MAX9526_PLL_BANDWIDTH, 7);
	set_control(d, V4L2_CID_MAX9526_SYNC_SLICE_LEVEL, 6);
	set_control(d, V4L2_CID_MAX9526_NO_SIGNAL_PICTURE, 1);
	CHECK_SIGNAL(d, 480);
	return d;
}

TEST_EACH(running_stream_goes_on, supplies)
{
	struct decoder *d = setup_unusual();
	int events = listen_source(d->subdev_path);
	struct registers before;

	stream_start(d);
	/* The interrupts that the start raised are masked for a moment. */
	sleep_ms(SETTLE_MS / 4);
	fresh_frame(d);
	before = chip_registers();

	sleep_through(row);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
	CHECK_REGISTERS(&before);
	CHECK_ADJUSTED(fresh_frame(d), &adjustment);
	CHECK_MOTION(d);

	rig("camera 2 off");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_PICTURE(fresh_frame(d), PICTURE_BLUE);
}

TEST_EACH(idle_chip_is_idle_again_and_keeps_its_settings, supplies)
{
	struct decoder *d = setup_unusual();

	wait_idle();
	sleep_through(row);
	sleep_ms(SETTLE_MS);
	wait_idle();
	CHECK_POWER(d->has_irq ? "sleep" : "shutdown");
	CHECK_EQ(chip_field(REG_OUTPUT, 0x03), 0x03);

	CHECK_EQ(get_std(d), V4L2_STD_PAL_60);
	stream_start(d);
	CHECK_ADJUSTED(next_frame(d), &adjustment);
	CHECK_EQ(chip_field(REG_PLL, 0x07), 7);
	CHECK_EQ(chip_field(REG_MISC, 0x0f), 6);
}

TEST_EACH(subscriber_hears_what_changed_meanwhile_and_only_that, supplies)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);
	int rear = listen_control(d->subdev_path, V4L2_CID_MAX9526_VIN2_ACTIVE);

	CHECK_SIGNAL(d, 576);
	sleep_through(row);
	CHECK_EQ(count_events(events, 3 * SETTLE_MS, NULL), 0);
	CHECK_EQ(count_events(rear, 0, NULL), 0);

	rig("after 500 camera 1 off");
	rig("after 500 camera 2 off");
	sleep_through(row);
	CHECK_EQ(count_events(events, 3 * SETTLE_MS, NULL), 1);
	CHECK_EQ(count_events(rear, 0, NULL), 1);

	rig("camera 1 ntsc");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 480);
}
