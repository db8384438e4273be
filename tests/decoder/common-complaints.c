// SPDX-License-Identifier: GPL-2.0-only
/*
 * What users of other decoders ran into. The cases that need a board with a
 * fault, a missing chip or a vendor's node, are in bad-boards.c.
 */
#include "test.h"

/* What a car allows from reverse gear to the picture. */
#define REAR_VIEW_BUDGET_US 2000000

static unsigned int events_soon(int events)
{
	return count_events(events, SETTLE_MS, NULL);
}

TEST(camera_powered_after_streamon_appears_with_one_event_and_no_restart)
{
	struct decoder *d = setup();
	int events;

	rig("camera 1 off");
	stream_start(d);
	events = listen_source(d->subdev_path);
	CHECK_PICTURE(next_frame(d), PICTURE_BLACK);

	rig("after 1500 camera 1 pal");
	CHECK_EQ(events_soon(events), 0);
	CHECK_EQ(events_soon(events), 1);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
}

TEST(frames_keep_coming_while_the_cable_is_pulled_for_a_moment)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);
	const struct frame *frame;
	__s64 previous_us;
	int blue = 0;

	set_control(d, V4L2_CID_MAX9526_NO_SIGNAL_PICTURE, 1);
	stream_start(d);
	frame = next_frame(d);
	rig("camera 1 off");
	rig("after 400 camera 1 pal");
	for (__s64 end = now_us() + 800000; now_us() < end;) {
		previous_us = frame->timestamp_us;
		frame = next_frame(d);
		CHECK_RANGE(frame->timestamp_us - previous_us, 1, 80000);
		blue += picture_in(frame) == PICTURE_BLUE;
	}
	CHECK_RANGE(blue, 8, 30);
	CHECK_PICTURE(frame, PICTURE_CAMERA_1);
	CHECK_EQ(events_soon(events), 2);
}

/* Fields that show neither the camera nor the no-signal picture, black. */
static unsigned int torn_fields(const struct frame *frame)
{
	unsigned int torn = 0;

	for (unsigned int i = 0; i < frame->height * 2 / frame->lines; i++) {
		int camera_patch = pixel_at(frame, 80, 40 + i).y;

		torn += camera_patch != 150 && camera_patch != 16;
	}
	return torn;
}

/* All but the status and the interrupt masks */
static bool has_settings(const struct registers *expected)
{
	struct registers found = chip_registers();

	return !memcmp(&found.at[REG_STANDARD], &expected->at[REG_STANDARD],
		       REG_COUNT - REG_STANDARD);
}

static const struct dropout {
	const char *name;
	unsigned int ms, torn_by_chip;
	bool hands_off;
} dropouts[] = {
	/* The chip shows what it has while it locks, for three frames. */
	{ "short", 200, 7, true },
	/* The generator hides that, but for the field in which lock comes. */
	{ "long", 800, 1 },
};

TEST_EACH(driver_adds_no_torn_field_to_a_dropout, dropouts)
{
	struct decoder *d = setup();
	struct registers before;

	stream_start(d);
	before = chip_registers();
	for (unsigned int ms = row->ms; ms < row->ms + 20; ms += 7) {
		const struct frame *frame = fresh_frame(d);
		__s64 end = now_us() + (ms + 400) * 1000;
		unsigned int torn = 0;

		context("%u ms", ms);
		rig("camera 1 off");
		rig("after %u camera 1 pal", ms);
		while (now_us() < end) {
			frame = next_frame(d);
			torn += torn_fields(frame);
			CHECK(!row->hands_off || has_settings(&before));
		}
		CHECK_RANGE(torn, 0, row->torn_by_chip);
		CHECK_PICTURE(frame, PICTURE_CAMERA_1);
	}
}

TEST(ntsc_camera_swapped_for_pal_keeps_the_format_until_the_user_follows)
{
	struct decoder *d = setup();
	int events;

	rig("camera 1 ntsc");
	set_std(d, query_std(d));
	stream_start(d);
	events = listen_source(d->subdev_path);

	rig("camera 1 off");
	CHECK_EQ(events_soon(events), 1);
	rig("camera 1 pal");
	CHECK_EQ(events_soon(events), 1);
	CHECK_EQ(pad_format(d, SOURCE_PAD).height, 240);
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), V4L2_STD_NTSC_M);

	stream_stop(d);
	set_std(d, query_std(d));
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	CHECK_EQ(next_frame(d)->lines, 576);
}

TEST(event_comes_to_one_who_waits_for_a_camera_with_the_stream_stopped)
{
	struct decoder *d = setup();
	int events;

	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	events = listen_source(d->subdev_path);
	CHECK_EQ(count_events(events, 10000, NULL), 0);
	rig("camera 1 ntsc");
	CHECK_EQ(events_soon(events), 1);
	CHECK_SIGNAL(d, 480);
}

/* standards.c does this for all seven. */
TEST(picture_neither_rolls_nor_combs_nor_has_half_its_height)
{
	struct decoder *d = setup();

	for (const struct standard *standard = PAL; standard <= NTSC;
	     standard++) {
		context("%s", standard->name);
		rig("camera 1 %s", standard->name);
		set_std(d, standard->id);
		stream_start(d);
		CHECK_EQ(next_frame(d)->lines, standard->lines);
		CHECK_MOTION(d);
		CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
		stream_stop(d);
	}
}

TEST(first_frame_is_whole_and_locked_whenever_the_stream_starts)
{
	struct decoder *d = setup();

	for (int i = 0; i < 6; i++) {
		context("start %d", i);
		rig("quirk slow-lock %s", i >= 4 ? "on" : "off");
		capture_prepare(d);
		if (i % 2) {
			/* The chip runs, and is still locking. */
			rig("camera 1 off");
			sleep_ms(100);
			rig("camera 1 pal");
			sleep_ms(25 + 7 * i);
		} else {
			wait_idle();
			sleep_ms(7 * i);
		}
		CHECK_OK(try_stream_on(d));
		CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	}
}

static __s64 time_to_picture_us(struct decoder *d)
{
	const struct frame *frame;
	__s64 start;

	capture_free(d);
	wait_idle();
	start = now_us();
	set_std(d, query_std(d));
	stream_start(d);
	frame = next_frame(d);
	CHECK_PICTURE(frame, PICTURE_CAMERA_1);
	return frame->timestamp_us - start;
}

TEST(waits_end_when_the_chip_is_ready_and_not_after_a_fixed_time)
{
	/* Lock takes 3 frames, or 12 with the quirk. */
	const __s64 slower_us = 9 * 40000;
	struct decoder *d = setup();
	__s64 usual_us = time_to_picture_us(d), slow_us;

	rig("quirk slow-lock on");
	slow_us = time_to_picture_us(d);
	CHECK_RANGE(slow_us, 0, REAR_VIEW_BUDGET_US);
	CHECK_NEAR(slow_us - usual_us, slower_us, 80000);
}

TEST(control_switches_to_the_second_input_streaming_or_not)
{
	struct decoder *d = setup();

	rig("camera 2 pal");
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_2);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN1);
	CHECK_SIGNAL(d, 576);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
}

/* suspend.c has the variations. */
TEST(controls_standard_input_and_stream_come_back_after_the_supplies_were_cut)
{
	const struct adjustment brighter = { 30, 128, 0, 136 };
	struct decoder *d = setup();

	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	set_control(d, V4L2_CID_BRIGHTNESS, brighter.brightness);
	set_std(d, NTSC->id);
	stream_start(d);
	next_frame(d);

	rig("after 1000 fault brownout");
	suspend_while_streaming(d, 3);
	CHECK_SIGNAL(d, 480);
	CHECK_ADJUSTED(fresh_frame(d), &brighter);
}

/* controls.c and effects.c go through all controls. */
TEST(moved_control_changes_its_register_and_the_picture)
{
	const struct adjustment paler = { 0, 128, 0, 60 };
	struct decoder *d = setup();

	stream_start(d);
	set_control(d, V4L2_CID_SATURATION, paler.saturation);
	CHECK_EQ(chip_field(REG_SATURATION, 0xff), paler.saturation);
	CHECK_ADJUSTED(fresh_frame(d), &paler);
}

TEST(probe_and_resume_wait_for_a_chip_that_naks_after_reset)
{
	struct decoder *d;

	decoder_close(setup());
	driver_unload();
	rig("quirk slow-reset on");
	rig("fault brownout");
	driver_load();
	d = decoder_open(DEFAULT_ADDRESS);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);

	rig("after 1000 fault brownout");
	suspend_while_streaming(d, 3);
	CHECK_SIGNAL(d, 576);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
}

TEST(probe_that_fails_half_way_ends_soon_and_leaves_nothing)
{
	unsigned int transfers;
	__s64 start;

	decoder_close(setup());
	bridges_unload();
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));

	rig("fault nak 100000 1");
	klog_mark();
	start = now_us();
	CHECK(try_driver_bind(DEFAULT_ADDRESS) < 0);
	CHECK_RANGE(now_us() - start, 0, 500000);
	CHECK_MSG(!klog_count("trying"), "the log has: %s", klog_text());
	CHECK(!holds_supplies(DEFAULT_ADDRESS));
	CHECK(!strstr(file_text("/proc/interrupts"), "0-002"));
	CHECK(!strstr(file_text("/proc/interrupts"), "max9526"));
	transfers = chip_transfers();
	sleep_ms(5000);
	CHECK_EQ(chip_transfers(), transfers);

	rig("fault nak 0");
	CHECK_OK(try_driver_bind(DEFAULT_ADDRESS));
	bridges_load();
	CHECK_SIGNAL(setup(), 576);
}

/* A bridge answers ENOTTY where the decoder lacks the operation. */
TEST(bridge_finds_every_operation_that_it_forwards)
{
	struct v4l2_cropcap crop = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_input input = { .index = 0 };
	struct decoder *d = setup();
	v4l2_std_id std;

	CHECK_OK(try_ioctl(d->video, VIDIOC_TRY_FMT, &format));
	/* The IPU's node has no inputs, with any decoder. */
	CHECK_EQ(try_ioctl(d->video, VIDIOC_ENUMINPUT, &input),
		 behind_ipu() ? -ENOTTY : 0);
	if (d->media_centric)
		return;

	CHECK_EQ(WITHOUT_KOREA(input.std), STDS_625 | STDS_525);
	CHECK_EQ(format.fmt.pix.colorspace, V4L2_COLORSPACE_SMPTE170M);
	CHECK_OK(try_ioctl(d->video, VIDIOC_G_STD, &std));
	CHECK_EQ(std, V4L2_STD_PAL);

	/* The ratios that the specification gives for 13.5 MHz sampling. */
	CHECK_OK(try_ioctl(d->video, VIDIOC_CROPCAP, &crop));
	CHECK_EQ(crop.pixelaspect.numerator * 59,
		 crop.pixelaspect.denominator * 54);
	set_std(d, NTSC->id);
	CHECK_OK(try_ioctl(d->video, VIDIOC_CROPCAP, &crop));
	CHECK_EQ(crop.pixelaspect.numerator * 10,
		 crop.pixelaspect.denominator * 11);
}
