// SPDX-License-Identifier: GPL-2.0-only
/* The chip silently returns to its power-on state. */
#include "faults/audit.h"
#include "faults/trial.h"
#include "fields.h"
#include "test.h"

#define LIMIT_MS 1500
#define MESSAGE "brown-out"

static const struct stream {
	const char *name;
	const char *camera;
	v4l2_std_id std;
	enum test_pattern pattern;
	const char *quirk;
	enum picture picture;
} streams[] = {
	{ "PAL", "pal", V4L2_STD_PAL, .picture = PICTURE_CAMERA_1 },
	{ "PAL-60", "pal-60", V4L2_STD_PAL_60, .picture = PICTURE_CAMERA_1 },
	{ "no signal", "off", V4L2_STD_PAL, .picture = PICTURE_BLACK },
	{ "other line count", "ntsc", V4L2_STD_PAL, .picture = PICTURE_BLACK },
	{ "test pattern", "pal", V4L2_STD_PAL, PATTERN_BARS_75,
	  .picture = PICTURE_BARS_75 },
	{ "slow reset", "pal", V4L2_STD_PAL, .quirk = "slow-reset",
	  .picture = PICTURE_CAMERA_1 },
};

/* Milliseconds until the registers are as they were. */
static unsigned int time_to_restore(const struct registers *before)
{
	__s64 start = now_us();
	struct registers found;

	do {
		sleep_ms(20);
		found = chip_registers();
	} while (memcmp(&found.at[REG_IRQ_MASK0], &before->at[REG_IRQ_MASK0],
			REG_COUNT - REG_IRQ_MASK0) &&
		 now_us() - start < LIMIT_MS * 1000);
	CHECK_REGISTERS(before);
	return (now_us() - start) / 1000;
}

TEST_EACH(stream_is_restored_in_time_and_the_log_says_so_once, streams)
{
	unsigned int cases = 1 + 9 * soaking();
	unsigned int worst = 0, ms;
	struct decoder *d = setup();
	struct registers before;
	int events;

	rig("camera 1 %s", row->camera);
	if (row->quirk)
		rig("quirk %s on", row->quirk);
	set_std(d, row->std);
	set_control(d, V4L2_CID_TEST_PATTERN, row->pattern);
	set_control(d, V4L2_CID_MAX9526_PLL_BANDWIDTH, 7);
	events = listen_source(d->subdev_path);
	stream_start(d);
	/* The interrupts that the start raised are masked for a moment. */
	sleep_ms(SETTLE_MS / 4);

	for (unsigned int i = 0; i < cases; i++) {
		/* The driver has just looked: no delay is the worst case. */
		context("%u ms after a look", i * 100);
		query_std(d);
		sleep_ms(i * 100);
		before = chip_registers();
		klog_mark();
		rig("fault brownout");

		ms = time_to_restore(&before);
		if (ms > worst)
			worst = ms;
		CHECK_PICTURE(fresh_frame(d), row->picture);
		CHECK_EQ(count_events(events, 1100, NULL), 0);
		CHECK_EQ(klog_count(MESSAGE), 1);
	}

	/* The interrupts are back too. */
	rig("camera 1 %s", strcmp(row->camera, "off") ? "off" : "pal");
	CHECK_EQ(count_events(events, 400, NULL), 1);
	note("%u cases, restored within %u ms", cases, worst);
}

TEST(change_that_the_masked_interrupt_hid_is_announced)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	stream_start(d);
	rig("fault brownout");
	rig("camera 1 off");
	CHECK_EQ(count_events(events, LIMIT_MS, NULL), 1);
	CHECK_SIGNAL(d, 0);
	note("1 case");
}

/* Else a write of the driver's could hide that the rest was lost. */
TEST(no_control_covers_up_a_brown_out)
{
	struct decoder *d = setup();
	unsigned int cases = 0;

	keep_awake(d, true);
	for (size_t i = 0; i < ARRAY_SIZE(controls); i++, cases++) {
		const struct control *control = &controls[i];

		context("%s", control->name);
		query_std(d);
		rig("fault brownout");
		set_control(d, control->id, control->initial == control->max ?
			    control->min : control->max);
		query_std(d);
		check_chip_matches_driver(d, false);
	}
	keep_awake(d, false);
	note("%u cases", cases);
}

TEST(control_that_is_set_puts_an_idle_chip_back_to_rest)
{
	struct decoder *d = setup();

	rig("fault brownout");
	set_control(d, V4L2_CID_BRIGHTNESS, 20);
	check_chip_matches_driver(d, false);
	check_at_rest(d);
}

/* The signal may have had a gap, which the chip no longer knows of. */
TEST(subscriber_hears_of_a_swap_that_a_brown_out_hid_in_sleep)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	wait_idle();
	rig("fault brownout");
	rig("camera 1 ntsc");
	CHECK_EQ(count_events(events, 2 * SETTLE_MS, NULL), 1);
}

/* The slicers start anew, and what they say until then is no news. */
TEST(unmasking_the_interrupts_does_not_cover_up_a_brown_out)
{
	struct decoder *d = setup();
	int rear = listen_control(d->subdev_path, V4L2_CID_MAX9526_VIN2_ACTIVE);

	listen_source(d->subdev_path);
	for (unsigned int ms = 100; ms <= 200; ms += 20) {
		context("%u ms after an interrupt", ms);
		rig("camera 1 pal");
		sleep_ms(SETTLE_MS);
		wait_idle();
		rig("camera 1 off");
		sleep_ms(ms);
		klog_mark();
		rig("fault brownout");
		query_std(d);
		CHECK_EQ(count_events(rear, SETTLE_MS, NULL), 0);
		CHECK_EQ(klog_count(MESSAGE), 1);
	}
}

static void dip(struct trial *t, const struct operation *operation,
		enum state state, unsigned int after_ms)
{
	context("%s, after %u ms", state_name(state), after_ms);
	trial_begin(t, operation, state);
	if (after_ms)
		rig("after %u fault brownout", after_ms);
	else
		rig("fault brownout");
	CHECK_OK(operation->run(t));
	sleep_ms(after_ms);

	/* A stopped chip is put right by its next use. */
	if (t->streaming)
		sleep_ms(LIMIT_MS);
	else
		query_std(t->d);
	trial_end(t);
}

TEST_EACH(next_use_finds_the_chip_right, operations)
{
	unsigned int last_ms = soaking() ? 160 : 0, cases = 0;
	struct trial t = trial_setup();

	test_timeout(3600);
	for_each_state(state, row->states)
		for (unsigned int ms = 0; ms <= last_ms; ms += 80, cases++)
			dip(&t, row, state, ms);
	note("%u cases", cases);
}

TEST(query_is_right_wherever_a_brown_out_meets_it)
{
	unsigned int step = soaking() ? 2 : 25, cases = 0;
	struct decoder *d = setup();

	set_control(d, V4L2_CID_BRIGHTNESS, 20);
	for (unsigned int ms = 1; ms < 120; ms += step, cases++) {
		context("after %u ms", ms);
		rig("after %u fault brownout", ms);
		CHECK_EQ(query_std(d), STDS_625);
		check_chip_matches_driver(d, false);
		wait_idle();
	}
	note("%u cases", cases);
}
