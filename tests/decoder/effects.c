// SPDX-License-Identifier: GPL-2.0-only
/* What the controls do to the pixels. */
#include "test.h"

static void adjust(struct decoder *d, const struct adjustment *to)
{
	set_control(d, V4L2_CID_BRIGHTNESS, to->brightness);
	set_control(d, V4L2_CID_CONTRAST, to->contrast);
	set_control(d, V4L2_CID_HUE, to->hue);
	set_control(d, V4L2_CID_SATURATION, to->saturation);
}

static struct decoder *streaming(const char *camera)
{
	struct decoder *d = setup();

	rig("camera 1 %s", camera);
	stream_start(d);
	return d;
}

TEST(picture_controls_act_by_the_datasheets_numbers)
{
	static const struct adjustment steps[] = {
		{ 40, 128, 0, 136 }, { -40, 128, 0, 136 },
		{ 127, 128, 0, 136 }, { -128, 128, 0, 136 },
		{ 0, 0, 0, 136 }, { 0, 64, 0, 136 }, { 0, 255, 0, 136 },
		{ 0, 128, -128, 136 }, { 0, 128, 127, 136 },
		{ 0, 128, 0, 0 }, { 0, 128, 0, 255 },
		{ -10, 150, 50, 100 },
	};
	struct decoder *d = streaming("pal");

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		context("step %zu", i);
		adjust(d, &steps[i]);
		CHECK_ADJUSTED(fresh_frame(d), &steps[i]);
	}
}

TEST(controls_set_while_idle_shape_the_first_frame)
{
	const struct adjustment adjustment = { 20, 100, -60, 200 };
	struct decoder *d = setup();

	adjust(d, &adjustment);
	stream_start(d);
	CHECK_ADJUSTED(next_frame(d), &adjustment);
}

TEST(black_and_white_takes_the_colour_away_and_keeps_the_lock)
{
	struct decoder *d = streaming("pal");
	int events = listen_source(d->subdev_path);

	set_control(d, V4L2_CID_COLORFX, V4L2_COLORFX_BW);
	CHECK_PICTURE(fresh_frame(d), PICTURE_MONOCHROME);
	CHECK_SIGNAL(d, 576);
	set_control(d, V4L2_CID_COLORFX, V4L2_COLORFX_NONE);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
}

static bool has_false_colour(struct decoder *d)
{
	struct yuv detail = mark_in(fresh_frame(d), MARK_DETAIL);

	return detail.u != 128 || detail.v != 128;
}

TEST(colour_killer_keeps_false_colour_out_of_a_monochrome_picture)
{
	struct decoder *d = streaming("pal mono");

	CHECK(!has_false_colour(d));
	set_control(d, V4L2_CID_COLOR_KILLER, 0);
	CHECK(has_false_colour(d));
	set_control(d, V4L2_CID_COLOR_KILLER, 1);
	CHECK(!has_false_colour(d));
	set_control(d, V4L2_CID_MAX9526_COLOR_KILL_THRESHOLD, 0);
	CHECK(has_false_colour(d));
}

TEST(clipping_keeps_luma_between_16_and_235)
{
	const struct adjustment harsh = { -40, 255, 0, 136 };
	struct decoder *d = streaming("pal");
	const struct frame *frame;

	adjust(d, &harsh);
	frame = fresh_frame(d);
	CHECK_EQ(mark_in(frame, MARK_BLACK).y, 1);
	CHECK_EQ(mark_in(frame, MARK_WHITE).y, 254);

	set_control(d, V4L2_CID_MAX9526_CLIP_TO_LEGAL_RANGE, 1);
	frame = fresh_frame(d);
	CHECK_EQ(mark_in(frame, MARK_BLACK).y, 16);
	CHECK_EQ(mark_in(frame, MARK_WHITE).y, 235);
}

TEST(too_much_manual_gain_clips_white_and_is_flagged)
{
	struct decoder *d = streaming("pal");

	set_control(d, V4L2_CID_AUTOGAIN, 0);
	set_control(d, V4L2_CID_GAIN, 15);
	CHECK_RANGE(mark_in(fresh_frame(d), MARK_WHITE).y, 16, 220);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_ADC_OVERRANGE), 1);

	set_control(d, V4L2_CID_AUTOGAIN, 1);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_ADC_OVERRANGE), 0);
}

TEST(copy_protection_shifts_the_picture_but_not_the_controls)
{
	const struct adjustment shifted = { 0, 128 - 15, 0, 136 + 8 };
	struct decoder *d = streaming("pal protected");

	CHECK_ADJUSTED(next_frame(d), &shifted);
	CHECK_EQ(get_control(d, V4L2_CID_CONTRAST), 128);
	CHECK_EQ(get_control(d, V4L2_CID_SATURATION), 136);
}

TEST(vcr_gives_a_picture_except_in_forced_line_lock)
{
	static const enum picture by_mode[] = {
		[MAX9526_SAMPLING_AUTO] = PICTURE_CAMERA_1,
		[MAX9526_SAMPLING_LINE_LOCKED] = PICTURE_BLACK,
		[MAX9526_SAMPLING_ASYNC] = PICTURE_CAMERA_1,
	};
	struct decoder *d = streaming("pal vcr");

	for (int mode = 0; mode < ARRAY_SIZE(by_mode); mode++) {
		context("sampling mode %d", mode);
		set_control(d, V4L2_CID_MAX9526_SAMPLING_MODE, mode);
		sleep_ms(SETTLE_MS / 4);
		CHECK_PICTURE(fresh_frame(d), by_mode[mode]);
	}
}

TEST(raw_adc_output_is_no_video_and_cannot_change_under_a_stream)
{
	const __u32 raw = V4L2_CID_MAX9526_RAW_ADC_OUTPUT;
	struct decoder *d = streaming("pal");

	CHECK_EQ(try_set_control(d, raw, 1), -EBUSY);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);

	stream_stop(d);
	set_control(d, raw, 1);
	stream_start(d);
	CHECK(!try_next_frame(d, 200));
	CHECK_EQ(try_set_control(d, raw, 0), -EBUSY);

	stream_stop(d);
	set_control(d, raw, 0);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
}

TEST(resynchronize_loses_no_camera_and_leaves_an_idle_chip_alone)
{
	struct decoder *d = setup();
	unsigned int transfers = chip_transfers();
	int events;

	set_control(d, V4L2_CID_MAX9526_RESYNCHRONIZE, 1);
	CHECK_EQ(chip_transfers(), transfers);

	events = listen_source(d->subdev_path);
	CHECK_SIGNAL(d, 576);
	set_control(d, V4L2_CID_MAX9526_RESYNCHRONIZE, 1);
	CHECK_SIGNAL(d, 576);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
}

TEST(resynchronize_locks_anew_and_keeps_the_settings)
{
	const struct adjustment adjustment = { 20, 100, -60, 200 };
	struct decoder *d = streaming("pal");
	struct registers before;

	adjust(d, &adjustment);
	before = chip_registers();
	set_control(d, V4L2_CID_MAX9526_RESYNCHRONIZE, 1);
	CHECK_MSG(picture_in(fresh_frame(d)) != PICTURE_CAMERA_1 &&
		  !chip_field(REG_STATUS0, 0x04), "the chip kept its lock");

	sleep_ms(SETTLE_MS);
	CHECK_REGISTERS(&before);
	CHECK_SIGNAL(d, 576);
	CHECK_ADJUSTED(fresh_frame(d), &adjustment);
}
