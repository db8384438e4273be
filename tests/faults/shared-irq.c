// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the decoder owes to another device on its interrupt line. For the board
 * imx-edge-irq.
 */
#include <stdlib.h>

#include "faults/audit.h"
#include "test.h"

#define NEIGHBOR "/sys/module/irq_neighbor/"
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

/* The supplies stay on, so only a read of the status releases the line. */
TEST(unbind_with_an_interrupt_pending_releases_the_line)
{
	struct decoder *d = setup();
	unsigned int address = d->address;

	decoder_close(d);
	kill_bus();
	rig("camera 2 off");
	sleep_ms(10);
	rig("fault nak 0");
	CHECK_RIG("irq", "low");
	CHECK_OK(try_driver_unbind(address));
	CHECK_RIG("irq", "high");
	check_comes_back(address);
}
