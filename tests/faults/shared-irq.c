// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the decoder owes to another device on its interrupt line. For the board
 * imx-edge-irq.
 */
#include <stdlib.h>
#include <time.h>

#include "faults/audit.h"
#include "faults/trace.h"
#include "test.h"

#define NEIGHBOR "/sys/module/irq_neighbor/"
#define DEVICES "/sys/bus/i2c/devices/"
#define PULSES 100

static void pulse(unsigned int count, unsigned int period_ms)
{
	while (count--) {
		rig("fault irq-stuck on");
		rig("fault irq-stuck off");
		sleep_ms(period_ms);
	}
}

/* It ends on the time of the last interrupt that no handler claimed. */
static char *unclaimed(void)
{
	return strdup(strstr(file_text("/proc/irq/%u/spurious",
				       interrupt_number(DEFAULT_ADDRESS)),
			     "last_unhandled"));
}

/* The kernel judges a threaded interrupt when the next one comes. */
static void toggle_other_camera(int events)
{
	rig("camera 2 off");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	rig("camera 2 ntsc");
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
}

TEST(decoder_claims_its_own_interrupts_and_no_others)
{
	struct decoder *d = setup();
	int events = listen_control(d->subdev_path,
				    V4L2_CID_MAX9526_VIN2_ACTIVE);
	char *before;

	toggle_other_camera(events);
	before = unclaimed();
	toggle_other_camera(events);
	CHECK_MSG(!strcmp(before, unclaimed()), "it disowned a change");

	pulse(3, 200);
	CHECK_MSG(strcmp(before, unclaimed()), "it claimed a stranger's pulse");
}

static const struct rate {
	const char *name;
	unsigned int period_ms;
	bool streaming;
} rates[] = {
	{ "40 Hz", 25 },
	{ "60 Hz, streaming", 16, true },
	{ "100 Hz", 10 },
	{ "500 Hz", 2 },
};

static unsigned int neighbors_count(void)
{
	return atoi(file_text(NEIGHBOR "parameters/count"));
}

TEST_EACH(busy_neighbor_gets_every_interrupt, rates)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);
	unsigned int before;
	char irq[16];

	if (!file_exists(NEIGHBOR)) {
		snprintf(irq, sizeof(irq), "irq=%u",
			 interrupt_number(DEFAULT_ADDRESS));
		CHECK_EQ(RUN("modprobe", "irq-neighbor", irq), 0);
	}
	if (row->streaming)
		stream_start(d);
	wait_idle();

	before = neighbors_count();
	pulse(PULSES, row->period_ms);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 0);
	CHECK_EQ(neighbors_count() - before, PULSES);

	rig("camera 1 off");
	CHECK_EQ(count_events(events, 125, NULL), 1);
}

/* The driver counts whole milliseconds, so each pulse comes as one begins. */
static void pulse_on_time(unsigned int count, unsigned int period_ms)
{
	for (__s64 ms = now_us() / 1000 + 1; count--; ms += period_ms) {
		struct timespec due = { ms / 1000, ms % 1000 * 1000000 };

		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
		pulse(1, 0);
	}
	sleep_ms(SETTLE_MS / 10);
}

static const struct burst {
	const char *name;
	unsigned int pulses, period_ms;
	bool stuck;
} bursts[] = {
	{ "31 in a row", 31, 7, false },
	{ "32 in a row", 32, 7, true },
	{ "with pauses of 8 ms", 64, 8, false },
};

TEST_EACH(line_counts_as_stuck_after_32_interrupts_with_no_pause, bursts)
{
	struct decoder *d = setup();

	klog_mark();
	pulse_on_time(row->pulses, row->period_ms);
	CHECK_EQ(klog_count("IRQ line stuck"), row->stuck);
	CHECK_EQ(!strstr(file_text("/proc/interrupts"), "0-0021"), row->stuck);

	/* It is tried again after a second, with no user too. */
	sleep_ms(SETTLE_MS * 3 / 4);
	CHECK_EQ(!strstr(file_text("/proc/interrupts"), "0-0021"), row->stuck);
	sleep_ms(SETTLE_MS * 3 / 10);
	interrupt_number(d->address);
}

/* With no burst a latch is always set, which is no reason to look again. */
TEST(strangers_interrupt_costs_one_read)
{
	struct decoder *d = setup();
	const struct trace *trace;

	rig("camera 1 pal mono");
	keep_awake(d, true);
	sleep_ms(SETTLE_MS);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_COLOR_DETECTED), 0);
	sleep_ms(100);

	rig("trace clear");
	pulse(3, 100);
	trace = chip_trace();
	CHECK_EQ(trace->count, 3);
	for_each_transfer(transfer, trace)
		CHECK(transfer->read);
}

static const struct mishap {
	const char *name;
	const char *nak;
	unsigned int transfers;
} mishaps[] = {
	{ "a good bus", "0", 2 },
	{ "the write is refused", "1", 3 },
	{ "the read is refused", "1 1", 3 },
};

/* The supplies stay on, so only a read of the status releases the line. */
TEST_EACH(unbind_with_an_interrupt_pending_releases_the_line, mishaps)
{
	struct decoder *d = setup();
	unsigned int address = d->address, before;

	/* Else unbinding would wake the chip, and that reads too. */
	keep_awake(d, true);
	sleep_ms(SETTLE_MS);
	decoder_close(d);
	kill_bus();
	rig("camera 2 off");
	sleep_ms(10);
	rig("fault nak %s", row->nak);
	CHECK_RIG("irq", "low");
	before = chip_transfers();
	CHECK_OK(try_driver_unbind(address));
	CHECK_RIG("irq", "high");
	CHECK_EQ(chip_transfers() - before, row->transfers);
	CHECK_OK(try_file_write("auto", DEVICES "0-%04x/power/control",
				address));
	check_comes_back(address);
}
