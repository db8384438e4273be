// SPDX-License-Identifier: GPL-2.0-only
/* An IRQ line that is shared, stuck or not wired. For the board bad-irq. */
#include "faults/audit.h"
#include "test.h"

#define NEIGHBOR 0x20
#define UNWIRED 0x22

/* More than this in a second, of interrupts or of transfers, is a storm. */
#define STORM 100
/* What a stuck line may cost for good: a poll every 100 ms */
#define POLLS_A_SECOND 10
#define PROMPT_MS 25

static const struct use {
	const char *name;
	bool streaming;
} uses[] = {
	{ "stopped", false },
	{ "streaming", true },
};

/* A driver leaves a stuck line, which then no longer has its name. */
static unsigned int line;

static struct decoder *setup_on_line(unsigned int address)
{
	struct decoder *d = setup_at(address);

	line = interrupt_number(address);
	return d;
}

static int start_use(struct decoder *d, const struct use *use)
{
	int events = listen_source(d->subdev_path);

	if (use->streaming)
		stream_start(d);
	else
		wait_idle();
	return events;
}

static void check_cost(unsigned int seconds, unsigned int limit)
{
	unsigned int interrupts = interrupts_on(line);
	unsigned int transfers = chip_transfers();

	sleep_ms(seconds * 1000);
	CHECK_RANGE(interrupts_on(line) - interrupts, 0, limit);
	CHECK_RANGE(chip_transfers() - transfers, 0, limit);
}

static void check_hears_loss_and_return(int events, unsigned int loss_ms,
					unsigned int return_ms)
{
	rig("camera 1 off");
	CHECK_EQ(count_events(events, loss_ms, NULL), 1);
	rig("camera 1 pal");
	CHECK_EQ(count_events(events, return_ms, NULL), 1);
}

TEST_EACH(stuck_line_turns_into_a_poll_until_it_is_free_again, uses)
{
	unsigned int seconds = soaking() ? 60 : 2;
	struct decoder *d = setup_on_line(DEFAULT_ADDRESS);
	int events = start_use(d, row);

	klog_mark();
	rig("fault irq-stuck on");
	check_cost(1, STORM);
	check_cost(seconds, (seconds + 1) * POLLS_A_SECOND);
	CHECK_EQ(count_events(events, 0, NULL), 0);
	check_hears_loss_and_return(events, 125, SETTLE_MS);
	CHECK_EQ(klog_count("0-0021: IRQ line stuck"), 1);
	CHECK_SIGNAL(d, 576);

	rig("fault irq-stuck off");
	wait_idle();
	/* The pin may be silent in sleep, so a subscriber costs a look. */
	check_cost(2, 3);
	check_hears_loss_and_return(events, PROMPT_MS, SETTLE_MS);
	note("1 case");
}

TEST(stuck_line_holds_up_neither_suspend_nor_unbind_nor_probe)
{
	struct decoder *d = setup_on_line(DEFAULT_ADDRESS);

	rig("fault irq-stuck on");
	sleep_ms(200);
	suspend(2);
	CHECK_SIGNAL(d, 576);
	decoder_close(d);

	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	check_let_go(DEFAULT_ADDRESS);
	check_comes_back(DEFAULT_ADDRESS);
	check_cost(1, 2 * POLLS_A_SECOND);
	rig("fault irq-stuck off");
	note("3 cases");
}

/* Only a read releases the line, so a dead bus leaves it low. */
TEST(neighbor_that_cannot_be_read_causes_no_storm)
{
	struct decoder *neighbor = setup_at(NEIGHBOR);
	struct decoder *d = setup_on_line(DEFAULT_ADDRESS);
	int theirs = listen_source(neighbor->subdev_path);
	int events = start_use(d, &uses[1]);

	rig_select(NEIGHBOR);
	kill_bus();
	rig("camera 1 off");
	rig_select(DEFAULT_ADDRESS);
	check_cost(1, STORM);
	CHECK_RIG("irq", "low");
	check_hears_loss_and_return(events, 125, SETTLE_MS);

	rig_select(NEIGHBOR);
	rig("fault nak 0");
	CHECK_EQ(count_events(theirs, SETTLE_MS, NULL), 1);
	CHECK_RIG("irq", "high");
	rig("camera 1 pal");
	note("1 case");
}

TEST_EACH(neighbors_bad_cable_brings_no_storm_and_no_event, uses)
{
	static const unsigned int rates[] = { 2, 20 };
	struct decoder *neighbor = setup_at(NEIGHBOR);
	struct decoder *d = setup_on_line(DEFAULT_ADDRESS);
	int theirs = listen_source(neighbor->subdev_path);
	int events = start_use(d, row);

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		context("%u Hz", rates[i]);
		rig_select(NEIGHBOR);
		rig("flap 1 %u 2", rates[i]);
		rig_select(DEFAULT_ADDRESS);
		check_cost(1, STORM);
		check_cost(1, STORM);
		CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
		CHECK(count_events(theirs, 0, NULL));
	}
	check_hears_loss_and_return(events, PROMPT_MS, SETTLE_MS);
	note("%zu cases", ARRAY_SIZE(rates));
}

TEST(unbound_neighbor_leaves_the_line_alone)
{
	struct decoder *d = setup_on_line(NEIGHBOR);
	unsigned int interrupts;

	query_std(d);
	decoder_close(d);
	CHECK_OK(try_driver_unbind(NEIGHBOR));
	CHECK_POWER("shutdown");

	interrupts = interrupts_on(line);
	rig("flap 1 5 1");
	sleep_ms(1100);
	CHECK_RIG("irq", "high");
	CHECK_EQ(interrupts_on(line), interrupts);
	check_comes_back(NEIGHBOR);
	note("1 case");
}

TEST(stream_with_an_unwired_line_learns_of_a_lost_signal)
{
	struct decoder *d = setup_on_line(UNWIRED);
	int events = start_use(d, &uses[1]);
	unsigned int interrupts = interrupts_on(line);

	rig("camera 1 off");
	CHECK_EQ(count_events(events, 1100, NULL), 1);
	CHECK_PICTURE(fresh_frame(d), PICTURE_BLACK);
	rig("camera 1 pal");
	CHECK_EQ(count_events(events, 1400, NULL), 1);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
	CHECK_EQ(interrupts_on(line), interrupts);
	note("2 cases");
}

TEST(queries_with_an_unwired_line_tell_the_present)
{
	struct decoder *d = setup_on_line(UNWIRED);

	rig("camera 1 off");
	CHECK_SIGNAL(d, 0);
	wait_idle();
	rig("camera 1 ntsc");
	rig("camera 2 off");
	sleep_ms(SETTLE_MS);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_VIN2_ACTIVE), 0);
	CHECK_SIGNAL(d, 480);
	rig("camera 1 pal");
	CHECK_SIGNAL(d, 576);
	note("3 cases");
}
