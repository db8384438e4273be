// SPDX-License-Identifier: GPL-2.0-only
/* When the chip runs, sleeps and is shut down, and when it drives its bus. */
#include "test.h"

#define DATAZ_LLCZ 0x03

static void check_idle(struct decoder *d)
{
	CHECK_POWER(d->has_irq ? "sleep" : "shutdown");
}

static void check_runs_for_the_delay(struct decoder *d, unsigned int ms)
{
	sleep_ms(ms * 3 / 4);
	CHECK_POWER("run");
	sleep_ms(ms * 3 / 4);
	check_idle(d);
}

TEST(chip_runs_while_streaming_and_for_the_delay_after)
{
	struct decoder *d = setup();

	check_idle(d);
	stream_start(d);
	wait_idle();
	CHECK_POWER("run");
	stream_stop(d);
	check_runs_for_the_delay(d, AUTOSUSPEND_MS);
}

TEST(chip_runs_for_the_delay_after_a_measurement)
{
	struct decoder *d = setup();

	query_std(d);
	check_runs_for_the_delay(d, AUTOSUSPEND_MS);
	get_control(d, V4L2_CID_MAX9526_SIGNAL_LOCKED);
	check_runs_for_the_delay(d, AUTOSUSPEND_MS);
}

TEST(delay_can_be_set_in_sysfs)
{
	struct decoder *d = setup();

	CHECK_OK(try_file_write("4000", "%s/power/autosuspend_delay_ms",
				d->sysfs));
	query_std(d);
	check_runs_for_the_delay(d, 4000);
	CHECK_OK(try_file_write("1000", "%s/power/autosuspend_delay_ms",
				d->sysfs));
}

TEST(closing_the_video_node_of_a_stream_lets_the_chip_idle)
{
	struct decoder *d = setup();

	stream_start(d);
	close(d->video);
	wait_idle();
	check_idle(d);
}

static const struct subscription {
	const char *name;
	__u32 type, id;
} subscriptions[] = {
	{ "source change", V4L2_EVENT_SOURCE_CHANGE, 0 },
	{ "vin2_active", V4L2_EVENT_CTRL, V4L2_CID_MAX9526_VIN2_ACTIVE },
};

TEST_EACH(chip_sleeps_while_somebody_listens, subscriptions)
{
	struct decoder *d = setup();
	int events = listen_for(d->subdev_path, row->type, row->id, 0);

	sleep_ms(SETTLE_MS);
	wait_idle();
	CHECK_POWER("sleep");

	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	rig("camera 1 pal");
	sleep_ms(SETTLE_MS);
	wait_idle();
	CHECK_POWER("sleep");

	close(events);
	wait_idle();
	check_idle(d);
}

TEST(nothing_that_is_only_set_wakes_the_chip)
{
	struct v4l2_query_ext_ctrl info = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	struct decoder *d = setup();

	for (; !try_ioctl(d->subdev, VIDIOC_QUERY_EXT_CTRL, &info);
	     info.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
		/* Another input is another signal, which it may measure. */
		if (info.flags & V4L2_CTRL_FLAG_READ_ONLY ||
		    info.id == V4L2_CID_MAX9526_VIDEO_INPUT)
			continue;
		context("%s", info.name);
		set_control(d, info.id, info.maximum);
		set_control(d, info.id, info.minimum);
		sleep_ms(10);
		check_idle(d);
	}

	context("standard, format and open");
	set_std(d, NTSC->id);
	pad_format(d, SOURCE_PAD);
	open_node(d->video_path);
	open_node(d->subdev_path);
	sleep_ms(10);
	check_idle(d);
}

TEST(idle_chip_sees_no_transfer)
{
	unsigned int before;

	setup();
	before = chip_transfers();
	sleep_ms(10000);
	CHECK_EQ(chip_transfers(), before);
}

TEST(outputs_are_driven_only_while_streaming)
{
	struct decoder *d = setup();

	CHECK_EQ(chip_field(REG_OUTPUT, DATAZ_LLCZ), DATAZ_LLCZ);
	query_std(d);
	CHECK_EQ(chip_field(REG_OUTPUT, DATAZ_LLCZ), DATAZ_LLCZ);
	stream_start(d);
	CHECK_EQ(chip_field(REG_OUTPUT, DATAZ_LLCZ), 0);
	stream_stop(d);
	CHECK_EQ(chip_field(REG_OUTPUT, DATAZ_LLCZ), DATAZ_LLCZ);
}

TEST(unbound_chip_is_shut_down_and_its_supplies_are_released)
{
	struct decoder *d = setup();
	/* Of the two boards, the one with the IRQ can switch its supplies. */
	const char *state = d->has_irq ? "off" : "shutdown";

	query_std(d);
	decoder_close(d);
	driver_unload();
	CHECK_POWER(state);
	CHECK(!holds_supplies(DEFAULT_ADDRESS));

	driver_load();
	d = decoder_open(DEFAULT_ADDRESS);
	sleep_ms(SETTLE_MS);
	wait_idle();
	check_idle(d);
	CHECK_EQ(chip_field(REG_OUTPUT, DATAZ_LLCZ), DATAZ_LLCZ);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
}

TEST(power_control_on_outlasts_a_rebind)
{
	struct decoder *d = setup();

	keep_awake(d, true);
	decoder_close(d);
	driver_unload();
	driver_load();
	wait_idle();
	CHECK_POWER("run");

	d = decoder_open(DEFAULT_ADDRESS);
	CHECK_SIGNAL(d, 576);
	keep_awake(d, false);
	wait_idle();
	check_idle(d);
}
