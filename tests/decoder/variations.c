// SPDX-License-Identifier: GPL-2.0-only
/* Each way alone in which a chip or its bus may differ from the ideal one. */
#include <stdlib.h>

#include "faults/audit.h"
#include "faults/silicon.h"
#include "test.h"

#define STEADY_MS 3000

struct value {
	const char *name;	/* as "rig vary" takes it */
};

static struct decoder *setup_with(const char *variation)
{
	struct decoder *d = setup();

	rig("vary %s", variation);
	return d;
}

static void connect_camera(struct decoder *d, const struct standard *standard)
{
	context("%s", standard->name);
	rig("camera 1 %s", standard->name);
	set_std(d, standard->id);
	sleep_ms(SETTLE_MS);
	wait_idle();
}

static void check_stream_begins_well(struct decoder *d)
{
	stream_start(d);
	for (int i = 0; i < 8; i++)
		CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
}

/* For @ms, a running stream has no event, no write and no break. */
static void check_calm(int events, unsigned int ms)
{
	int writes = atoi(rig("writes"));

	rig("truth clear");
	CHECK_EQ(count_events(events, ms, NULL), 0);
	CHECK_EQ(atoi(rig("writes")), writes);
	CHECK_EQ(chip_truth("interruptions"), 0);
	CHECK_RIG("truth picture", "camera");
}

static const struct value harmless[] = {
	{ "early-hlock 525 5" },
	{ "early-hlock 625 5" },
	{ "early-hlock wrong 60" },
	{ "slow-activity 45" },
	{ "slow-activity 400" },
	{ "weak-hlock stays-0" },
	{ "weak-hlock flickers 30" },
	{ "relock 5" },
	{ "relock 50" },
	{ "autod-readback on" },
};

TEST_EACH(camera_is_recognized_and_shown_without_a_break, harmless)
{
	static const struct standard *const sent[] = {
		PAL, NTSC, &standards[4] /* PAL-60 */
	};
	struct decoder *d = setup_with(row->name);
	int events;

	for (size_t i = 0; i < ARRAY_SIZE(sent); i++) {
		connect_camera(d, sent[i]);
		CHECK_SIGNAL(d, sent[i]->lines);
		wait_idle();
		check_stream_begins_well(d);
		events = listen_source(d->subdev_path);
		check_calm(events, 1200);
		close(events);
		CHECK_SIGNAL(d, sent[i]->lines);
		stream_stop(d);
	}
}

TEST(slow_activity_is_no_news_for_a_subscriber)
{
	struct decoder *d = setup_with("slow-activity 400");
	int source = listen_source(d->subdev_path);
	int active = listen_control(d->subdev_path,
				    V4L2_CID_MAX9526_VIN1_ACTIVE);

	CHECK_SIGNAL(d, 576);
	wait_idle();
	CHECK_POWER("sleep");
	CHECK_SIGNAL(d, 576);
	CHECK_EQ(count_events(source, STEADY_MS, NULL), 0);
	CHECK_EQ(count_events(active, 0, NULL), 0);
}

TEST(weak_hlock_and_the_wrong_colour_standard_hide_no_line_count)
{
	struct decoder *d = setup_with("weak-hlock stays-0");

	rig("camera 1 ntsc");
	set_std(d, V4L2_STD_PAL_M);
	CHECK_EQ(WITHOUT_KOREA(query_std(d)), STDS_525);
}

/* Only the latch tells of the swap, and L525 is still the old camera's. */
TEST(early_hlock_does_not_hide_a_swap_of_monochrome_cameras)
{
	struct decoder *d = setup_with("early-hlock last 5");

	rig("quirk mono-loses-lock on");
	rig("camera 1 pal mono");
	CHECK_SIGNAL(d, 576);
	rig("camera 1 ntsc mono");
	sleep_ms(10);
	CHECK_SIGNAL(d, 480);
}

TEST(hlock_that_flickers_takes_no_third_read)
{
	struct decoder *d = setup();
	unsigned int before;

	CHECK_SIGNAL(d, 576);
	rig("fault read 0:2");
	before = chip_transfers();
	CHECK_EQ(query_std(d), STDS_625);
	CHECK_EQ(chip_transfers() - before, 2);
}

TEST(own_clocks_give_no_jump_but_those_of_the_chip)
{
	struct decoder *d = setup_with("own-clocks on");

	check_stream_begins_well(d);

	/* It has to lock again, with the signal there all the time. */
	rig("truth clear");
	rig("camera 1 pal vcr");
	sleep_ms(SETTLE_MS);
	CHECK_EQ(chip_truth("interruptions"), 1);
	CHECK_EQ(chip_truth("jumps"), 0);

	/* The chip itself goes to its generator and back. */
	rig("flap 1 5 0.2");
	sleep_ms(SETTLE_MS);
	CHECK_EQ(chip_truth("jumps"), 2);
	CHECK_EQ(chip_truth("source-writes"), 0);
	CHECK_EQ(chip_truth("mode-writes"), 0);
	CHECK_RIG("truth picture", "camera");
}

static void check_flags(struct decoder *d, const char *camera, bool color,
			bool overrange)
{
	rig("camera 1 %s", camera);
	sleep_ms(SETTLE_MS);
	for (int i = 0; i < 6; i++) {
		context("%s, read %d", camera, i);
		CHECK_EQ(get_control(d, V4L2_CID_MAX9526_ADC_OVERRANGE),
			 overrange);
		CHECK_EQ(get_control(d, V4L2_CID_MAX9526_COLOR_DETECTED),
			 color);
		sleep_ms(7 * i);
	}
}

TEST(brief_flags_are_not_missed)
{
	struct decoder *d = setup_with("brief-flags on");

	for (int streaming = 0; streaming < 2; streaming++) {
		if (streaming)
			stream_start(d);
		check_flags(d, "pal overdriven", true, true);
		check_flags(d, "pal mono", false, false);
		check_flags(d, "pal", true, false);
	}
}

TEST(flag_that_ended_a_few_fields_ago_is_not_reported)
{
	struct decoder *d = setup();

	rig("camera 1 pal overdriven");
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_ADC_OVERRANGE), 1);
	sleep_ms(10);
	rig("camera 1 pal");
	sleep_ms(80);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_ADC_OVERRANGE), 0);
}

TEST(silent_sleep_hides_no_camera_from_a_subscriber)
{
	struct decoder *d = setup_with("silent-sleep on");
	int events = listen_source(d->subdev_path);

	CHECK_SIGNAL(d, 576);
	wait_idle();
	CHECK_POWER("sleep");
	rig("camera 1 off");
	CHECK_EQ(count_events(events, STEADY_MS, NULL), 1);

	wait_idle();
	CHECK_POWER("sleep");
	rig("camera 1 ntsc");
	CHECK_EQ(count_events(events, STEADY_MS, NULL), 1);
	CHECK_SIGNAL(d, 480);
}

static void check_no_signal_at_60_hz(struct decoder *d)
{
	CHECK_RIG("truth lines", "525");
	CHECK_PICTURE(fresh_frame(d), PICTURE_BLACK);
}

TEST(ntsc443_50hz_leaves_the_no_signal_picture_at_60_hz)
{
	struct decoder *d = setup_with("ntsc443-50hz on");

	set_std(d, V4L2_STD_NTSC_443);
	rig("camera 1 off");
	stream_start(d);
	check_no_signal_at_60_hz(d);

	rig("camera 1 ntsc-443");
	sleep_ms(SETTLE_MS);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);

	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	check_no_signal_at_60_hz(d);
}

TEST(irq_falls_with_the_supplies_and_works_after_a_suspend)
{
	struct decoder *d = setup_with("irq-falls on");
	int events = listen_source(d->subdev_path);
	unsigned int before;

	CHECK_SIGNAL(d, 576);
	klog_mark();
	suspend(3);
	CHECK_EQ(count_events(events, STEADY_MS, NULL), 0);
	CHECK_EQ(klog_count("max9526"), 0);

	before = d->has_irq ? interrupt_count(d->address) : 0;
	rig("camera 1 off");
	sleep_ms(10);
	CHECK(!d->has_irq || interrupt_count(d->address) > before);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
}

/* As "rig fault read" takes them: whole, VID1, HLOCK, LSTLCK and L525. */
static const struct value bad_reads[] = {
	{ "ones" }, { "zeros" }, { "0:7" }, { "0:2" }, { "0:0" }, { "1:6" },
};

TEST_EACH(bad_read_does_not_disturb_a_stream, bad_reads)
{
	/* With the second, HLOCK is the only sign of lock. */
	static const char *const cameras[] = { "pal", "pal-nc" };
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	check_stream_begins_well(d);
	klog_mark();
	for (size_t i = 0; i < ARRAY_SIZE(cameras); i++) {
		context("camera %s", cameras[i]);
		rig("camera 1 %s", cameras[i]);
		count_events(events, SETTLE_MS, NULL);
		rig("fault read %s", row->name);
		check_calm(events, 2 * SETTLE_MS);
		CHECK_EQ(chip_truth("bad-reads"), 1);
	}
	CHECK_EQ(klog_count("max9526"), 0);
}

TEST_EACH(bad_read_does_not_change_an_answer, bad_reads)
{
	struct decoder *d = setup();
	unsigned int skip = 0;

	/* At each read of the query, until the fault comes too late. */
	do {
		context("after %u good reads", skip);
		wait_idle();
		rig("truth clear");
		rig("fault read %s %u", row->name, skip++);
		CHECK_EQ(WITHOUT_KOREA(query_std(d)), STDS_625);
		rig("fault read off");
	} while (chip_truth("bad-reads"));
	CHECK(skip > 2);
}

/* With no colour lock in a rare standard, a dropout costs a detection. */
TEST(read_of_zeros_does_not_prolong_an_interruption)
{
	struct decoder *d = setup();

	rig("camera 1 pal-60");
	set_std(d, V4L2_STD_PAL_M);
	stream_start(d);
	for (unsigned int ms = 900; ms <= 1200; ms += 150) {
		context("%u ms after a dropout", ms);
		rig("camera 1 off");
		sleep_ms(200);
		rig("camera 1 pal-60");
		rig("truth clear");
		rig("after %u fault read zeros", ms);
		sleep_ms(STEADY_MS);
		CHECK_EQ(chip_truth("bad-reads"), 1);
		CHECK_RANGE(chip_truth("longest-interruption-us"), 1, 1000000);
	}
}

TEST(reads_that_never_agree_are_an_error_after_five)
{
	struct decoder *d = setup();
	unsigned int before;
	v4l2_std_id std;

	stream_start(d);
	sleep_ms(SETTLE_MS);
	query_std(d);
	/* Faster than the reads, so that each gets another wrong bit */
	for (int i = 0; i < 100; i++)
		rig("after %.1f fault read 1:%d", 20 + i / 10.0, i % 7);
	sleep_ms(22);

	before = chip_transfers();
	CHECK_EQ(try_query_std(d, &std), -EIO);
	CHECK_EQ(chip_transfers() - before, 5);
	sleep_ms(20);
	rig("fault read off");
	CHECK_SIGNAL(d, 576);
}

/* Where the chip's slicer has seen nothing, its ADC need not be waited for. */
TEST(query_is_quick_to_find_that_a_camera_left_in_silent_sleep)
{
	struct decoder *d = setup_with("silent-sleep on");
	__s64 start_us;

	listen_source(d->subdev_path);
	wait_idle();
	rig("camera 1 off");
	start_us = now_us();
	CHECK_EQ(query_std(d), V4L2_STD_UNKNOWN);
	CHECK_RANGE(now_us() - start_us, 0, 100000);
}

/* Those below probe the chip themselves, and may leave it with no driver. */

static void unbind_ideal_chip(void)
{
	decoder_unbind();
	rig("silicon ideal");
	rig("camera 1 pal");
}

static void check_probe_succeeds(void)
{
	klog_mark();
	CHECK_MSG(!try_driver_bind(DEFAULT_ADDRESS), "%s", klog_text());
}

static const struct value bad_identities[] = {
	{ "ones" }, { "zeros" }, { "0x0b:5" }, { "0x0f:4" }, { "0x0f:7" },
};

TEST_EACH(bad_read_does_not_fail_the_probe, bad_identities)
{
	unsigned int skip = 0;

	unbind_ideal_chip();
	do {
		context("after %u good reads", skip);
		rig("truth clear");
		rig("fault read %s %u", row->name, skip++);
		check_probe_succeeds();
		rig("fault read off");
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	} while (chip_truth("bad-reads"));
	CHECK(skip > 1);
}

TEST(static_bit_that_was_changed_is_put_right)
{
	/* Table 4 of the datasheet */
	static const struct {
		unsigned int mask, value;
	} fixed[REG_COUNT] = {
		[REG_IRQ_MASK0] = { 0x20 }, [REG_IRQ_MASK1] = { 0xbe },
		[REG_INPUT] = { 0x0d }, [REG_GAIN] = { 0x20 },
		[REG_COLOR_KILL] = { 0x30, 0x20 }, [REG_TEST] = { 0x44 },
		[REG_OUTPUT] = { 0x80 }, [REG_PLL] = { 0xc0 },
		[REG_MISC] = { 0xd0, 0x10 },
	};

	unbind_ideal_chip();
	for (unsigned int i = 0; i < 8 * REG_COUNT; i++) {
		unsigned int reg = i / 8, bit = i % 8;

		if (!(fixed[reg].mask & BIT(bit)))
			continue;
		context("bit %u of register %#x", bit, reg);
		rig("vary static-bit %u %u", reg, bit);
		check_probe_succeeds();
		CHECK_EQ(chip_registers().at[reg] & fixed[reg].mask,
			 fixed[reg].value);
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	}
}

static const struct value useless_adapters[] = {
	{ "no-data" }, { "short 12 1" },
};

TEST_EACH(adapter_that_cannot_work_is_named_as_the_cause, useless_adapters)
{
	unbind_ideal_chip();
	rig("vary adapter %s", row->name);
	klog_mark();
	CHECK(try_driver_bind(DEFAULT_ADDRESS));
	note("%s", klog_text());
	CHECK_EQ(klog_count("I2C adapter"), 1);
	CHECK_EQ(klog_count("check the supplies"), 0);
	CHECK(!holds_supplies(DEFAULT_ADDRESS));
}

/* The full one is last, to leave the board as it was. */
static const struct value adapters[] = {
	{ "smbus-bytes" }, { "smbus-words" }, { "smbus-blocks" },
	{ "short 12 11" }, { "short 3 4" }, { "short 1 2" }, { "off" },
};

TEST_EACH(adapter_carries_all_that_the_driver_does, adapters)
{
	struct decoder *d;
	int events;

	unbind_ideal_chip();
	rig("vary adapter %s", row->name);
	d = decoder_bind();
	events = listen_source(d->subdev_path);
	set_std(d, V4L2_STD_PAL);
	set_control(d, V4L2_CID_MAX9526_SYNC_SLICE_LEVEL, 6);
	CHECK_SIGNAL(d, 576);
	suspend(2);
	check_stream_begins_well(d);
	check_chip_matches_driver(d, true);

	rig("camera 1 ntsc");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 480);

	rig("camera 1 pal");
	rig("fault brownout");
	sleep_ms(2 * SETTLE_MS);
	check_chip_matches_driver(d, true);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
	CHECK_EQ(klog_count("adapter quirk"), 0);
}
