// SPDX-License-Identifier: GPL-2.0-only
/* The chip answers nothing for 10 s. */
#include "faults/audit.h"
#include "faults/trial.h"
#include "test.h"

#define DEAD_S 10
/* The kernel's rate limit lets 10 lines through in 5 s. */
#define MAX_LINES (10 * (DEAD_S / 5 + 1))
#define MAX_TRANSFERS_A_SECOND 20
/* Probe, suspend and resume each wait 50 ms for an answer. */
#define PATIENT_TRANSFERS 50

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
