// SPDX-License-Identifier: GPL-2.0-only
/* How many I2C transfers each operation takes. "make bench" has the times. */
#include "cost.h"
#include "faults/trace.h"
#include "test.h"

static const struct operation {
	const char *name;
	struct cost (*cost)(const struct trial *t);
	bool streaming;
	unsigned int least, most;
} operations[] = {
	{ "QUERYSTD, running", cost_query_running, false, 1, 1 },
	{ "QUERYSTD, streaming", cost_query_running, true, 1, 1 },
	{ "STREAMON, running", cost_stream_on_running, false, 2, 2 },
	{ "STREAMOFF", cost_stream_off, true, 1, 1 },
	{ "a control, idle", cost_control, false, 1, 1 },
	{ "a control, streaming", cost_control, true, 1, 1 },
	{ "an unchanged control", cost_same_control, false, 0, 0 },
	{ "resume, idle", cost_resume, false, 1, 1 },
	{ "resume, streaming", cost_resume, true, 1, 3 },
	{ "being idle", cost_steady, false, 0, 0 },
	/* These poll for lock, and so depend on the time that it takes. */
	{ "QUERYSTD, from idle", cost_query_idle, false, 2, 32 },
	{ "STREAMON, from idle", cost_stream_on_idle, false, 2, 32 },
};

static struct trial pal_trial(bool streaming)
{
	return (struct trial) {
		.d = setup(),
		.camera = PAL,
		.selected = PAL,
		.streaming = streaming,
	};
}

TEST_EACH(takes_its_count_of_transfers, operations)
{
	struct trial t = pal_trial(row->streaming);

	CHECK_RANGE(row->cost(&t).transfers, row->least, row->most);
}

/* A second lock time would double the polls. */
TEST_EACH(stream_from_idle_locks_once, standards)
{
	struct trial t = { .d = setup(), .camera = row, .selected = row };

	CHECK_RANGE(cost_stream_on_idle(&t).transfers, 2, 32);
}

TEST(streaming_takes_one_transfer_a_second_or_ten_without_irq)
{
	struct trial t = pal_trial(true);
	unsigned int most = STEADY_SECONDS * (t.d->has_irq ? 1 : 10);

	/* Each look puts the next one off by its own duration. */
	CHECK_RANGE(cost_steady(&t).transfers, most - 1, most);
}

TEST(latch_that_is_always_set_takes_no_further_transfer)
{
	struct decoder *d = setup();
	unsigned int before;

	rig("camera 1 pal mono");
	keep_awake(d, true);
	listen_source(d->subdev_path);
	sleep_ms(SETTLE_MS);
	before = chip_transfers();
	sleep_ms(1000);
	/* After a second, the latch has to be seen set anew. */
	CHECK_RANGE(chip_transfers() - before, 1, d->has_irq ? 2 : 10);
}

TEST(running_chip_is_written_only_what_differs)
{
	struct decoder *d = setup();
	const struct trace *trace;
	unsigned int bytes = 0;

	keep_awake(d, true);
	sleep_ms(SETTLE_MS);
	rig("trace clear");
	set_control(d, V4L2_CID_HUE, 1);
	/* With an IRQ line, this masks the interrupts and unmasks them. */
	rig("camera 2 off");
	sleep_ms(SETTLE_MS / 4);
	trace = chip_trace();
	for_each_transfer(transfer, trace)
		bytes += transfer->written;
	CHECK_EQ(bytes, d->has_irq ? 3 : 1);
}

TEST(no_timer_runs_while_idle)
{
	struct decoder *d = setup();

	stream_start(d);
	wait_idle();
	CHECK_EQ(pending_timers(), 1);
	stream_stop(d);
	wait_idle();
	CHECK_EQ(pending_timers(), 0);

	close(listen_control(d->subdev_path, V4L2_CID_MAX9526_VIN2_ACTIVE));
	CHECK_EQ(pending_timers(), 0);
}

TEST(probe_takes_two_transfers)
{
	unsigned int transfers;

	bridges_unload();
	transfers = cost_probe(DEFAULT_ADDRESS, "max9526").transfers;
	bridges_load();
	CHECK_EQ(transfers, 2);
}
