// SPDX-License-Identifier: GPL-2.0-only
/*
 * What gets a reversing camera its picture quickly: lock ahead of the first
 * use, wake-up, and the looks of a driver whose subscriber waits. "make bench"
 * has the times.
 *
 * It is for boards with wakeup-source. Tests named "wired" need an IRQ line,
 * those named "polled" need none, and those named "early" run with both. The
 * one named "three" is for three decoders.
 */
#include "cost.h"
#include "faults/audit.h"
#include "faults/silicon.h"
#include "faults/trace.h"
#include "test.h"

/* After the slowest chip has locked, and within the autosuspend delay */
#define EARLY_MS 750
/* The guest is asleep by then, and its alarm is more than a second away. */
#define ASLEEP_MS 900
#define ALARM_S 4

#define SLEEP 0x02

/* The driver must see the chip's adapter, which it does only at probe. */
static const struct chip {
	const char *name;
	unsigned int seed;
} chips[] = {
	{ "chip 1", 1 }, { "chip 2", 2 }, { "chip 4", 4 },
	{ "chip 5", 5 }, { "chip 8", 8 }, { "chip 11", 11 },
};

static struct trial pal_trial(struct decoder *d)
{
	return (struct trial) {
		.d = d,
		.camera = PAL,
		.selected = PAL,
		.delay_ms = EARLY_MS,
	};
}

static void check_no_traffic(void)
{
	unsigned int before = chip_transfers();

	sleep_ms(10000);
	CHECK_EQ(chip_transfers(), before);
	CHECK_EQ(pending_timers(), 0);
}

/* Lock ahead of the first use */

static struct decoder *probe(struct decoder *d)
{
	decoder_close(d);
	decoder_unbind();
	return decoder_bind();
}

static struct decoder *resume(struct decoder *d)
{
	suspend(2);
	return d;
}

static const struct start {
	const char *name;
	struct decoder *(*run)(struct decoder *d);
	struct cost (*query)(const struct trial *t);
	struct cost (*stream_on)(const struct trial *t);
} starts[] = {
	{ "probe", probe, cost_query_after_probe, cost_stream_on_after_probe },
	{ "resume", resume, cost_query_after_resume,
	  cost_stream_on_after_resume },
};

TEST_EACH(early_use_costs_what_it_does_on_a_locked_chip, starts)
{
	struct trial t = pal_trial(setup());

	for (int i = 0; i < 2; i++) {
		t.camera = &standards[i];
		t.selected = t.camera;
		context("%s", t.camera->name);
		CHECK_EQ(row->query(&t).transfers, 1);
		CHECK_EQ(row->stream_on(&t).transfers, 2);
	}
}

TEST_EACH(early_lock_is_not_waited_for_and_is_no_event, starts)
{
	struct decoder *d = setup();
	int events;

	rig("quirk slow-lock on");
	d = row->run(d);
	CHECK_POWER("run");
	CHECK_EQ(chip_truth("decodable-us"), -1);

	events = listen_source(d->subdev_path);
	CHECK_EQ(count_events(events, EARLY_MS, NULL), 0);
	CHECK(chip_truth("decodable-us") > 0);
	CHECK_RIG("outputs", "high-z");
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
}

TEST_EACH(early_run_ends_with_no_taker_or_no_camera, starts)
{
	struct decoder *d = setup();

	for (int camera = 1; camera >= 0; camera--) {
		context("%s", camera ? "no taker" : "no camera");
		rig("camera 1 %s", camera ? "pal" : "off");
		d = row->run(d);
		sleep_ms(SETTLE_MS);
		wait_idle();
		CHECK_POWER(d->has_irq ? "sleep" : "shutdown");
		check_at_rest(d);
		check_no_traffic();
	}
}

TEST(early_answer_is_of_the_camera_that_is_there_now)
{
	struct decoder *d = setup();

	CHECK_SIGNAL(d, 576);
	rig("after %u camera 1 ntsc", ASLEEP_MS);
	suspend(ALARM_S);
	sleep_ms(EARLY_MS / 2);
	CHECK_SIGNAL(d, 480);

	suspend(2);
	sleep_ms(EARLY_MS / 2);
	rig("camera 1 pal");
	sleep_ms(EARLY_MS / 2);
	CHECK_SIGNAL(d, 576);
}

/* Autodetection serves both common standards, so the search goes on. */
TEST(early_choice_of_ntsc_does_not_put_the_answer_off)
{
	struct decoder *d = setup();
	unsigned int before;

	rig("camera 1 ntsc");
	suspend(2);
	sleep_ms(60);
	set_std(d, V4L2_STD_NTSC);
	sleep_ms(60);
	CHECK(chip_truth("decodable-us") > 0);
	before = chip_transfers();
	CHECK(query_std(d) & V4L2_STD_NTSC_M);
	CHECK_EQ(chip_transfers() - before, 1);
}

/* Wake-up */

static void allow_wakeup(struct decoder *d, bool allow)
{
	CHECK_OK(try_file_write(allow ? "enabled" : "disabled",
				"%s/power/wakeup", d->sysfs));
}

/* Subscribes, and leaves the chip idle with no camera on VIN1. */
static int wait_for_camera(struct decoder *d)
{
	int events = listen_source(d->subdev_path);

	allow_wakeup(d, true);
	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	wait_idle();
	count_events(events, 0, NULL);
	return events;
}

/* Whether the suspend ends before its alarm, if @command is run @ms into it */
static bool wakes_at(unsigned int ms, const char *command)
{
	long long start_us = chip_truth("now-us"), slept_ms;

	rig("truth clear");
	rig("after %u %s", ms, command);
	suspend(ALARM_S);
	slept_ms = (chip_truth("now-us") - start_us) / 1000;
	CHECK_MSG(slept_ms >= ms, "woken after %lld ms, for nothing", slept_ms);
	return slept_ms < (ALARM_S - 1) * 1000;
}

static bool wakes(const char *command)
{
	return wakes_at(ASLEEP_MS, command);
}

TEST(wired_camera_that_appears_wakes_the_system_each_time)
{
	struct decoder *d = probe(setup());

	CHECK(!strcmp(file_text("%s/power/wakeup", d->sysfs), "enabled"));
	for (int i = 0; i < 2; i++) {
		int events = wait_for_camera(d);

		CHECK(wakes(i ? "camera 1 ntsc" : "camera 1 pal"));
		CHECK_EQ(chip_truth("off-us") + chip_truth("shutdown-us"), 0);
		CHECK(chip_truth("sleep-us") > chip_truth("run-us"));
		CHECK_RIG("outputs", "high-z");
		CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
		CHECK_SIGNAL(d, i ? 480 : 576);
		close(events);
	}
	wait_idle();
	check_at_rest(d);
}

TEST(wired_camera_wakes_a_system_with_no_subscriber)
{
	close(wait_for_camera(setup()));
	CHECK(wakes("camera 1 pal"));
}

TEST(wired_camera_wakes_a_stream_and_is_shown)
{
	struct decoder *d = setup();
	int events = wait_for_camera(d);

	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_BLACK);
	CHECK(wakes("camera 1 pal"));
	CHECK(chip_truth("sleep-us") > ASLEEP_MS * 1000 / 2);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
}

TEST(wired_camera_wakes_on_any_input_that_had_none)
{
	struct decoder *d = setup();

	rig("camera 2 off");
	wait_for_camera(d);
	CHECK(wakes("camera 2 ntsc"));
	CHECK_SIGNAL(d, 0);
	CHECK(wakes("camera 1 pal"));
	CHECK_SIGNAL(d, 576);
	CHECK(!wakes("camera 2 off"));
}

TEST(wired_camera_wakes_on_either_input_when_the_chip_chooses)
{
	struct decoder *d = setup();

	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_AUTO);
	for (int i = 0; i < 2; i++) {
		rig("camera 2 off");
		close(wait_for_camera(d));
		CHECK(wakes(i ? "camera 2 ntsc" : "camera 1 pal"));
		CHECK_SIGNAL(d, i ? 480 : 576);
	}
}

TEST(wired_camera_that_goes_wakes_nobody_and_is_reported_later)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	allow_wakeup(d, true);
	CHECK_SIGNAL(d, 576);
	CHECK(!wakes("camera 1 off"));
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 0);
}

TEST(wired_camera_wakes_a_system_that_suspended_right_after_news)
{
	struct decoder *d = setup();

	allow_wakeup(d, true);
	rig("camera 2 off");
	sleep_ms(5);
	/* The interrupts are masked now, so this one goes unseen. */
	rig("camera 1 off");
	CHECK(wakes("camera 1 pal"));
}

static const struct {
	const char *name;
	unsigned int enable;
} empty_inputs[] = {
	{ "camera 1", 0x80 },
	{ "camera 2", 0x40 },
};

/* The adapter may be asleep, so nothing is sent until the driver resumes. */
TEST_EACH(wired_chip_is_armed_for_the_empty_input_and_left_alone, empty_inputs)
{
	struct decoder *d = setup();
	const struct transfer *last;
	const struct trace *trace;
	char command[32];

	allow_wakeup(d, true);
	rig("%s off", row->name);
	sleep_ms(SETTLE_MS);
	wait_idle();
	rig("trace clear");
	snprintf(command, sizeof(command), "%s pal", row->name);
	CHECK(wakes(command));

	trace = chip_trace();
	for (last = trace->at; last[1].us - last->us < ASLEEP_MS * 500; last++)
		CHECK(last + 1 < trace->at + trace->count);
	CHECK(writes_to(last, REG_IRQ_MASK0));
	CHECK_EQ(last->data.at[REG_IRQ_MASK0], row->enable);
	CHECK(writes_to(&last[1], REG_STANDARD));
	CHECK_EQ(last[1].data.at[REG_STANDARD] & SLEEP, 0);
}

static bool holds_off_suspend(struct decoder *d)
{
	return !strcmp(file_text("%s/power/wakeup_active", d->sysfs), "1");
}

TEST(wired_camera_holds_off_autosleep_until_it_has_had_time_to_lock)
{
	struct decoder *d = setup();

	close(wait_for_camera(d));
	CHECK(!holds_off_suspend(d));
	rig("camera 1 pal");
	sleep_ms(550);
	CHECK(holds_off_suspend(d));
	sleep_ms(SETTLE_MS);
	CHECK(!holds_off_suspend(d));
}

/* Such a chip shows the camera only when it is put to sleep. */
TEST(wired_camera_that_a_slow_chip_has_yet_to_see_wakes_nobody)
{
	struct decoder *d = setup();

	allow_wakeup(d, true);
	rig("vary slow-activity 400");
	keep_awake(d, true);
	CHECK(!wakes("camera 1 off"));
}

/* Too early, it is there at the suspend. After that none may slip through. */
TEST(wired_camera_that_appears_while_the_system_suspends_is_not_lost)
{
	struct decoder *d = setup();
	bool woken = false;

	for (unsigned int ms = 0; ms <= 256; ms = ms * 2 ?: 2) {
		int events = wait_for_camera(d);
		long long start_us = chip_truth("now-us");
		bool woken_before = woken;

		context("%u ms into the suspend", ms);
		rig("after %u camera 1 pal", ms);
		/* A wake-up on the way down fails the suspend. */
		try_suspend(ALARM_S);
		woken = chip_truth("now-us") - start_us < 2000000;
		CHECK(woken || !woken_before);
		CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
		close(events);
	}
	CHECK(woken);
}

TEST(wired_camera_wakes_after_a_nak_on_the_way_down)
{
	struct decoder *d = setup();

	close(wait_for_camera(d));
	rig("fault nak 1");
	CHECK(wakes("camera 1 pal"));
	CHECK_SIGNAL(d, 576);
}

TEST(three_decoders_on_one_line_wake_unless_disabled)
{
	struct decoder *d[3];
	int events[3];

	for (int i = 0; i < 3; i++) {
		d[i] = setup_at(0x20 + i);
		events[i] = wait_for_camera(d[i]);
	}
	allow_wakeup(d[1], false);

	for (int i = 0; i < 3; i++) {
		context("a camera at %#x", d[i]->address);
		rig_select(d[i]->address);
		CHECK_EQ(wakes("camera 1 pal"), i != 1);
		for (int j = 0; j < 3; j++)
			CHECK_EQ(count_events(events[j], SETTLE_MS, NULL),
				 j == i);
	}

	/* Sooner than the look once a second: the line serves all again. */
	for (int i = 0; i < 3; i++) {
		context("no camera at %#x", d[i]->address);
		rig_select(d[i]->address);
		rig("camera 1 off");
		CHECK_EQ(count_events(events[i], 20, NULL), 1);
	}
}

TEST(wired_wakeup_that_is_disabled_cuts_the_supplies)
{
	struct decoder *d = setup();
	int events = wait_for_camera(d);

	allow_wakeup(d, false);
	rig("vary irq-falls on");
	CHECK(!wakes("camera 1 pal"));
	CHECK(chip_truth("off-us") > 2000000);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);

	wait_for_camera(d);
	CHECK(wakes("camera 1 pal"));
}

TEST(wired_driver_lets_go_of_all_after_a_wakeup)
{
	struct decoder *d = setup();

	close(wait_for_camera(d));
	CHECK(wakes("camera 1 pal"));
	decoder_close(d);
	decoder_unbind();
	check_let_go(DEFAULT_ADDRESS);
	CHECK_POWER("off");
	decoder_bind();
	CHECK_EQ(klog_count("wakeup-source"), 0);
}

TEST(polled_wakeup_source_is_warned_of_and_keeps_nothing_on)
{
	struct decoder *d = probe(setup());

	CHECK_EQ(klog_count("wakeup-source"), 1);
	CHECK(!file_exists("%s/power/wakeup", d->sysfs));
	rig("camera 1 off");
	CHECK(!wakes("camera 1 pal"));
	CHECK(chip_truth("off-us") > 2000000);
	CHECK_SIGNAL(d, 576);
}

/* The looks for a subscriber */

static const struct rate {
	const char *name;
	struct cost (*cost)(const struct trial *t);
	bool streaming;
	unsigned int polled, wired;	/* transfers a second */
} rates[] = {
	{ "a subscriber, no signal", cost_waiting, false, 25, 1 },
	{ "a stream, no signal", cost_steady_no_signal, true, 25, 1 },
	{ "a subscriber, a signal", cost_listening, false, 10, 1 },
	{ "nobody, no signal", cost_steady_no_signal, false, 0, 0 },
};

static void check_rate(const struct rate *rate)
{
	struct trial t = pal_trial(setup());
	unsigned int most = STEADY_SECONDS *
			    (t.d->has_irq ? rate->wired : rate->polled);

	t.streaming = rate->streaming;
	/* Each look puts the next one off by its own duration. */
	CHECK_RANGE(rate->cost(&t).transfers, most * 9 / 10, most);
	wait_idle();
	check_no_traffic();
}

TEST_EACH(polled_chip_sees_its_rate_of_transfers, rates)
{
	check_rate(row);
}

TEST_EACH(wired_chip_sees_its_rate_of_transfers, rates)
{
	check_rate(row);
}

static void check_brown_out_is_mended(struct decoder *d, int events)
{
	rig("fault brownout");
	rig("camera 1 pal");
	CHECK_EQ(count_events(events, 2000, NULL), 1);
	CHECK_RIG("outputs", "high-z");
	CHECK_SIGNAL(d, 576);
}

TEST(wired_subscriber_hears_of_a_camera_after_a_brown_out)
{
	struct decoder *d = setup();
	int events = wait_for_camera(d);

	rig("fault brownout");
	CHECK_EQ(count_events(events, 4000, NULL), 0);
	CHECK_POWER("sleep");
	check_brown_out_is_mended(d, events);
}

/* Other chips. These come last, since they leave another adapter bound. */

TEST_EACH(early_query_finds_any_chip_locked, chips)
{
	struct decoder *d;

	decoder_close(setup());
	d = decoder_bind_chip(row->seed);
	for (int i = 0; i < 2; i++) {
		__s64 start_us;

		context("after %s", i ? "resume" : "probe");
		sleep_until((i ? now_us() : decoder_bound_us) +
			    EARLY_MS * 1000);
		start_us = now_us();
		CHECK(query_std(d) & V4L2_STD_PAL);
		/* Not a speed: no chip locks within a frame. */
		CHECK_RANGE(now_us() - start_us, 0, 40000);
		wait_idle();
		suspend(2);
	}
}

TEST_EACH(wired_subscriber_is_served_on_any_chip, chips)
{
	struct decoder *d;
	int events;

	decoder_close(setup());
	d = decoder_bind_chip(row->seed);
	events = wait_for_camera(d);
	CHECK_EQ(wakes("camera 1 ntsc"), !chip_has("silent-sleep"));
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 480);

	CHECK(!wakes("camera 1 off"));
	CHECK_EQ(count_events(events, 3 * SETTLE_MS, NULL), 1);
	check_brown_out_is_mended(d, events);
}
