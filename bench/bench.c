// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's half of "make bench". Each case prints the worst that it saw as
 * "# figure NAME STANDARD VALUE", which scripts/bench puts into its table.
 */
#include <stdlib.h>
#include <sys/wait.h>

#include "cost.h"
#include "faults/silicon.h"
#include "test.h"

#define PHASE_STEP_US 6300
#define FINE_STEP_US 1000
/* FEW of these lead from the lock time to just within the autosuspend delay. */
#define DELAY_STEP_MS 275

#define CHIPS 24

#define DRIVERS "/sys/bus/i2c/drivers"
#define ADAPTER_DRIVER "/sys/bus/platform/drivers/i2c-gpio"

enum {
	STOPPED = BIT(0),
	STREAMING = BIT(1),
	/* The selected standard is not the camera's in every second trial. */
	ANY_SELECTED = BIT(2),
	SLOW_LOCK = BIT(3),
};

/* How many starting points cover all that the time depends on */
enum phases {
	ONE = 1,
	FEW = 4,	/* parts of a jiffy */
	FRAME = 10,	/* and each tenth of a millisecond, for a search */
	POLL = 16,	/* one of 100 ms */
	FINE = 40,	/* one of 40 ms, in fine steps */
};

struct measurement {
	const char *name;
	struct cost (*cost)(const struct trial *t);
	enum phases phases;
	unsigned int flags;
};

static const struct measurement operations[] = {
	{ "query-running", cost_query_running, FEW, STOPPED | ANY_SELECTED },
	{ "query-idle", cost_query_idle, FRAME, STOPPED | ANY_SELECTED },
	{ "query-no-signal", cost_query_no_signal, FEW, STOPPED },
	{ "start-running", cost_stream_on_running, FEW, STOPPED },
	{ "start-idle", cost_stream_on_idle, FRAME, STOPPED },
	{ "start-no-signal", cost_stream_on_no_signal, FEW, STOPPED },
	{ "first-frame", cost_first_frame, FRAME, STOPPED | ANY_SELECTED },
	{ "stop", cost_stream_off, ONE, STREAMING },
	{ "control", cost_control, ONE, STOPPED | STREAMING },
	{ "same-control", cost_same_control, ONE, STOPPED | STREAMING },
	{ "resume", cost_resume, ONE, STOPPED | STREAMING },
	{ "steady-idle", cost_steady, ONE, STOPPED },
	{ "steady-streaming", cost_steady, ONE, STREAMING },
};

static const struct measurement changes[] = {
	{ "appears", cost_camera_appears, FRAME,
	  STOPPED | STREAMING | ANY_SELECTED },
	{ "lost", cost_signal_lost, POLL, STOPPED | STREAMING },
};

/* What the mainline drivers refuse, or their stand-ins can't do. */
static const struct measurement max9526_only[] = {
	{ "query-streaming", cost_query_running, ONE, STREAMING },
	{ "steady-idle", cost_steady_no_signal, ONE, STOPPED },
	{ "listening", cost_listening, ONE, STOPPED },
	{ "waiting", cost_waiting, ONE, STOPPED | STREAMING },
	{ "switch", cost_input_switch, FRAME, STREAMING },
	{ "slow-query", cost_query_idle, FRAME,
	  STOPPED | ANY_SELECTED | SLOW_LOCK },
	{ "slow-frame", cost_first_frame, FRAME,
	  STOPPED | ANY_SELECTED | SLOW_LOCK },
};

static const struct measurement first_uses[] = {
	{ "query-bound", cost_query_after_probe, FEW, STOPPED },
	{ "query-resumed", cost_query_after_resume, FEW, STOPPED },
	{ "start-bound", cost_stream_on_after_probe, FEW, STOPPED },
	{ "start-resumed", cost_stream_on_after_resume, FEW, STOPPED },
};

static const struct measurement with_irq[] = {
	{ "wakes", cost_camera_wakes, FRAME, STOPPED | ANY_SELECTED },
	{ "brown-out", cost_brown_out, FEW, STOPPED },
};

static const struct measurement without_irq[] = {
	{ "appears", cost_camera_appears, FINE, STOPPED },
};

static const struct measurement side_by_side[] = {
	{ "query-idle", cost_query_idle, FEW, STOPPED | ANY_SELECTED },
	{ "first-frame", cost_first_frame, FRAME, STOPPED | ANY_SELECTED },
	{ "appears", cost_camera_appears, FEW, STOPPED | ANY_SELECTED },
	{ "lost", cost_signal_lost, FEW, STOPPED },
};

/* What the population is timed on */
static const struct wait {
	struct measurement measurement;
	/* The chip's limit is its lock time, and so many fields. */
	unsigned int more_fields;
} waits[] = {
	{ { "query-idle", cost_query_idle }, 0 },
	{ { "start-idle", cost_stream_on_idle }, 0 },
	{ { "first-frame", cost_first_frame }, 4 },
	{ { "switch", cost_input_switch, ONE, STREAMING }, 0 },
	{ { "appears", cost_camera_appears }, 1 },
	{ { "wakes", cost_camera_wakes }, 1 },
};

static const char *board_driver(void)
{
	return strdup(file_text("/sys/bus/i2c/devices/0-%04x/name",
				board_address()));
}

static void print_value(const char *name, const char *standard, long long value)
{
	note("figure %s %s %lld", name, standard, value);
}

static void report(const char *name, const char *standard, struct cost cost)
{
	note("figure %s-us %s %lld\nfigure %s-transfers %s %u", name, standard,
	     cost.us, name, standard, cost.transfers);
}

static unsigned int field_us(const struct standard *camera)
{
	return camera->lines == 576 ? 20000 : 16683;
}

static struct cost try_out(const struct measurement *m, const struct trial *t)
{
	context("%s: %s with %s selected, %s, phase %u us", m->name,
		t->camera->name, t->selected->name,
		t->streaming ? "streaming" : "stopped", t->phase_us);
	return m->cost(t);
}

static void run_trial(const struct measurement *m, const struct trial *t)
{
	report(m->name, t->camera->name, try_out(m, t));
}

/* The three decoders do the same at the same moment. */
static void run_three_trials(const struct measurement *m, const struct trial *t)
{
	struct trial mine = *t;
	int status;

	mine.start_us = (now_us() / 1000000 + 8) * 1000000 + t->phase_us;
	for (unsigned int address = 0x20; address <= 0x22; address++) {
		if (CHECK_OK(fork()))
			continue;
		mine.d = decoder_open(address);
		run_trial(m, &mine);
		exit(EXIT_SUCCESS);
	}
	while (wait(&status) > 0)
		CHECK_EQ(status, 0);
}

static void sweep(const struct measurement *m, struct decoder *d,
		  void (*run)(const struct measurement *m,
			      const struct trial *t))
{
	unsigned int step_us = m->phases == FINE ? FINE_STEP_US : PHASE_STEP_US;
	struct trial t = { .d = d };

	test_timeout(0);
	for (unsigned int n = 0; n < m->phases * 8; n++) {
		bool other_selected = n & 2;

		t.streaming = n & 1;
		t.camera = n & 4 ? NTSC : PAL;
		t.selected = (t.camera == PAL) != other_selected ? PAL : NTSC;
		t.phase_us = n / 8 * step_us;
		t.delay_ms = (6 * field_us(t.camera) + 999) / 1000 +
			     n / 8 * DELAY_STEP_MS;
		if (m->flags & (t.streaming ? STREAMING : STOPPED) &&
		    (!other_selected || m->flags & ANY_SELECTED))
			run(m, &t);
	}
}

static void measure(const struct measurement *m)
{
	struct decoder *d = cost_setup(board_address());

	if (m->flags & SLOW_LOCK)
		rig("quirk slow-lock on");
	sweep(m, d, run_trial);
}

TEST_EACH(operation, operations)
{
	measure(row);
}

TEST_EACH(event, changes)
{
	measure(row);
}

TEST_EACH(extra, max9526_only)
{
	measure(row);
}

TEST_EACH(early, first_uses)
{
	measure(row);
}

TEST_EACH(wired, with_irq)
{
	measure(row);
}

TEST_EACH(polled, without_irq)
{
	measure(row);
}

TEST_EACH(three, side_by_side)
{
	sweep(row, NULL, run_three_trials);
}

/* The number that follows @text in the list of "rig silicon", or 0 */
static unsigned int chip_number(const char *text)
{
	const char *at = strstr(rig("silicon"), text);

	return at ? atoi(at + strlen(text)) : 0;
}

/* From the chip's make alone, so that no delay of the driver's gets in. */
static unsigned int chip_limit_us(const struct wait *wait,
				  const struct standard *camera)
{
	unsigned int us = (chip_has("slow-lock") ? 24 : 6) * field_us(camera);
	unsigned int blind_us = 1000 * chip_number("slow-activity");

	/* A chip that wakes shows neither activity nor picture for so long. */
	if (!(wait->measurement.flags & STREAMING) && blind_us > us)
		us = blind_us;
	return us + wait->more_fields * field_us(camera);
}

static void time_on_chip(const struct wait *wait, struct trial t)
{
	const struct measurement *m = &wait->measurement;
	bool silent = t.d->has_irq && chip_has("silent-sleep");
	unsigned int limit_us = chip_limit_us(wait, t.camera);
	__s64 us;

	if (m->cost == cost_camera_wakes && (silent || !t.d->has_irq))
		return;
	t.streaming = m->flags & STREAMING;
	us = try_out(m, &t).us;
	note("%s, %s: %lld us for a limit of %u", m->name, t.camera->name, us,
	     limit_us);
	if (m->cost == cost_camera_appears && silent)
		print_value("silent-appears-us", "any", us);
	else
		note("figure %s-ratio any %.4f", m->name, 1.0 * us / limit_us);
}

/* Each chip meets PAL, NTSC and one of the other five standards. */
TEST(population)
{
	struct trial t = { .d = setup() };

	test_timeout(0);
	for (unsigned int seed = 0; seed < CHIPS; seed++) {
		const struct standard *cameras[] = {
			PAL, NTSC, &standards[2 + seed % 5]
		};

		decoder_close(t.d);
		t.d = decoder_bind_chip(seed);
		note("--- chip %u\n%s", seed, rig("silicon"));
		for (size_t i = 0; i < ARRAY_SIZE(cameras); i++) {
			t.camera = cameras[i];
			t.selected = cameras[i];
			t.phase_us = (3 * seed + i) % POLL * PHASE_STEP_US;
			for (size_t j = 0; j < ARRAY_SIZE(waits); j++)
				time_on_chip(&waits[j], t);
		}
	}
}

TEST(extra_timers)
{
	struct decoder *d = setup();

	query_std(d);
	CHECK(pending_timers());
	wait_idle();
	print_value("idle-timers", "any", pending_timers());
}

/* As at boot: the adapter registers its devices, whose driver is loaded. */
static __s64 adapter_probe_us(void)
{
	__s64 took;

	CHECK_OK(try_file_write("i2c", ADAPTER_DRIVER "/unbind"));
	sleep_ms(SETTLE_MS);
	took = now_us();
	CHECK_OK(try_file_write("i2c", ADAPTER_DRIVER "/bind"));
	took = now_us() - took;
	sleep_ms(SETTLE_MS);
	return took;
}

/* These two come last, since they leave the board without its bridge. */
TEST(probe)
{
	const char *driver = board_driver();
	__s64 with_driver;

	bridges_unload();
	for (int i = 0; i < 4; i++)
		report("probe", "any", cost_probe(board_address(), driver));

	with_driver = adapter_probe_us();
	CHECK_EQ(RUN("rmmod", driver), 0);
	print_value("boot-us", "any", with_driver - adapter_probe_us());
}

/* Exact only with slab_debug, which turns the allocator's own caches off. */
static const char *settled_slabinfo(void)
{
	CHECK_OK(try_file_write("2", "/proc/sys/vm/drop_caches"));
	sleep_ms(10000);
	return strdup(file_text("/proc/slabinfo"));
}

/* Both list the same caches. The log gets each one's share. */
static void report_slabs(const char *more, const char *less)
{
	long long allocated = 0, before, after, size;
	char cache[64];

	for (; more && less; more = strchr(more + 1, '\n'),
	     less = strchr(less + 1, '\n')) {
		if (sscanf(more, "%63s %lld %*d %lld", cache, &before,
			   &size) != 3 ||
		    sscanf(less, "%*s %lld", &after) != 1 || before == after)
			continue;
		note("%s: %lld of %lld bytes", cache, before - after, size);
		if (strstr(cache, "kmalloc"))
			allocated += (before - after) * size;
	}
	CHECK(!more && !less);
	print_value("memory", "any", allocated);
}

TEST(memory)
{
	const char *driver = board_driver();
	char device[16];

	CHECK(strstr(file_text("/proc/cmdline"), "slab_debug"));
	snprintf(device, sizeof(device), "0-%04x", board_address());
	bridges_unload();

	/* A kernel worker that is born in between makes a round too low. */
	for (int round = 0; round < 4; round++) {
		const char *bound = settled_slabinfo();

		CHECK_OK(try_file_write(device, DRIVERS "/%s/unbind", driver));
		if (round)
			report_slabs(bound, settled_slabinfo());
		CHECK_OK(try_file_write(device, DRIVERS "/%s/bind", driver));
	}
}
