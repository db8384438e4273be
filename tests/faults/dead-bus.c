// SPDX-License-Identifier: GPL-2.0-only
/* The chip answers nothing for 10 s. */
#include "faults/audit.h"
#include "faults/trace.h"
#include "faults/trial.h"
#include "test.h"

#define DEAD_S 10
/* The kernel's rate limit lets 10 lines through in 5 s. */
#define MAX_LINES (10 * (DEAD_S / 5 + 1))
#define MAX_TRANSFERS_A_SECOND 20
/* Probe, suspend and resume each try so often. */
#define PATIENT_TRANSFERS 40

static unsigned int complaints(void)
{
	return klog_count("max9526 0-0021: bus error") +
	       klog_count("max9526 0-0021: cannot");
}

TEST_EACH(driver_recovers_by_itself, operations)
{
	struct trial t = trial_setup();
	unsigned int cases = 0, before;
	int ret;

	for_each_state(state, row->states) {
		context("%s", state_name(state));
		trial_begin(&t, row, state);
		klog_mark();
		before = chip_transfers();
		kill_bus();
		ret = row->run(&t);
		CHECK_MSG(!ret || is_bus_error(ret), "%s", strerror(-ret));
		sleep_ms(DEAD_S * 1000);

		CHECK_RANGE(chip_transfers() - before, 1,
			    DEAD_S * MAX_TRANSFERS_A_SECOND +
			    2 * PATIENT_TRANSFERS);
		CHECK_RANGE(complaints(), 0, 2);
		rig("fault nak 0");
		trial_end(&t);
		cases++;
	}
	note("%u cases", cases);
}

TEST(bus_that_comes_and_goes_does_not_flood_the_log)
{
	struct decoder *d = setup();
	unsigned int cases = 0;
	v4l2_std_id std;
	__s64 end;

	keep_awake(d, true);
	klog_mark();
	for (end = now_us() + DEAD_S * 1000000LL; now_us() < end; cases++) {
		kill_bus();
		CHECK(is_bus_error(try_query_std(d, &std)));
		rig("fault nak 0");
		CHECK_EQ(query_std(d), STDS_625);
		sleep_ms(100);
	}
	CHECK_RANGE(klog_count("max9526"), 1, MAX_LINES);
	CHECK_RANGE(cases, 2 * MAX_LINES, 100);
	keep_awake(d, false);
	note("%u cases", cases);
}

TEST(query_that_loses_the_bus_halfway_gets_an_error)
{
	struct decoder *d = setup();
	unsigned int cases = 0;
	v4l2_std_id std;

	for (unsigned int ms = 10; ms < 100; ms += 40, cases++) {
		context("after %u ms", ms);
		rig("after %u fault nak 4000000000", ms);
		CHECK(is_bus_error(try_query_std(d, &std)));
		rig("fault nak 0");
		CHECK_SIGNAL(d, 576);
		wait_idle();
		check_at_rest(d);
	}
	note("%u cases", cases);
}

TEST(probe_gives_up_wherever_the_bus_dies)
{
	unsigned int cases = 0;

	decoder_close(setup());
	bridges_unload();
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	for (;; cases++) {
		context("from transfer %u", cases + 1);
		klog_mark();
		rig("fault nak 4000000000 %u", cases);
		if (!try_driver_bind(DEFAULT_ADDRESS))
			break;
		CHECK_RANGE(klog_count("max9526"), 1, 3);
		check_let_go(DEFAULT_ADDRESS);
	}
	rig("fault nak 0");
	check_comes_back(DEFAULT_ADDRESS);
	CHECK(cases);
	note("%u cases", cases);
}

TEST(unbind_lets_go_of_a_chip_that_does_not_answer)
{
	struct decoder *d = setup();
	unsigned int before;
	v4l2_std_id std;

	kill_bus();
	CHECK(is_bus_error(try_query_std(d, &std)));
	decoder_close(d);
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	check_let_go(DEFAULT_ADDRESS);

	before = chip_transfers();
	sleep_ms(DEAD_S * 1000);
	CHECK_EQ(chip_transfers(), before);
	rig("fault nak 0");
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}

/* Asleep, nothing but the interrupt that could not be served tells of it. */
TEST(swap_with_a_gap_is_heard_when_the_bus_is_back)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	wait_idle();
	kill_bus();
	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	rig("camera 1 ntsc");
	sleep_ms(SETTLE_MS);
	rig("fault nak 0");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	CHECK_SIGNAL(d, 480);
	note("1 case");
}

static void check_patience(const struct transfer *first)
{
	CHECK_RANGE(first[PATIENT_TRANSFERS - 1].us - first->us, 39000, 99000);
}

TEST(suspend_and_resume_try_40_times_and_then_every_100_ms)
{
	const struct transfer *resume;
	const struct trace *trace;

	setup();
	/* Earlier tests have used up what the log's rate limit allows. */
	sleep_ms(5000);
	klog_mark();
	rig("trace clear");
	kill_bus();
	suspend(2);
	sleep_ms(250);
	trace = chip_trace();
	rig("fault nak 0");
	CHECK_EQ(klog_count("0-0021: bus error -6"), 1);

	resume = &trace->at[PATIENT_TRANSFERS];
	CHECK_RANGE(trace->count, 2 * PATIENT_TRANSFERS + 2,
		    2 * PATIENT_TRANSFERS + 3);
	check_patience(trace->at);
	check_patience(resume);
	CHECK_NEAR(resume[PATIENT_TRANSFERS].us - resume->us, 100000, 2000);
	CHECK_NEAR(resume[PATIENT_TRANSFERS + 1].us - resume->us, 200000, 3000);
}

TEST(query_does_not_wait_for_a_chip_that_dies_in_a_brown_out)
{
	struct decoder *d = setup();
	unsigned int before;
	v4l2_std_id std;

	CHECK_SIGNAL(d, 576);
	rig("fault brownout");
	/* Two reads find it, and the write that would mend it is refused. */
	rig("fault nak 2 2");
	before = chip_transfers();
	CHECK(is_bus_error(try_query_std(d, &std)));
	CHECK_EQ(chip_transfers() - before, 3);
	rig("fault nak 0");
	CHECK_SIGNAL(d, 576);
}

/* The read shows no camera at all, and a sleeping chip sets no other bit. */
TEST(bad_read_right_after_an_outage_is_no_news)
{
	struct decoder *d = setup();
	int events;

	rig("camera 1 off");
	events = listen_control(d->subdev_path, V4L2_CID_MAX9526_VIN2_ACTIVE);
	wait_idle();
	rig("truth clear");
	rig("fault nak 1");
	rig("fault read 0:6");
	CHECK_EQ(count_events(events, 2 * SETTLE_MS, NULL), 0);
	CHECK_EQ(chip_truth("bad-reads"), 1);
}
