// SPDX-License-Identifier: GPL-2.0-only
/* What keeps the filters right: waits, checks, retries and counts. */
#include "filter.h"
#include "test.h"

/* The datasheets' clamp settling times, in lines of 64 us */
#define MAX7472_SETTLE_US (650 * 64)
#define MAX7428_SETTLE_US (100 * 64)

/* A read or a write comes after a sequence with the address. */
#define READ 2
#define WRITE 2

struct status {
	bool in_use;
	unsigned int bus_errors, brownouts;
};

static struct status status_of(const struct filter *filter)
{
	struct status status;
	const char *errors;

	klog_mark();
	CHECK_OK(try_ioctl(filter->fd, VIDIOC_LOG_STATUS, NULL));
	status.in_use = klog_count("Output: in use");
	CHECK_EQ(klog_count("Output: not in use"), !status.in_use);
	errors = strstr(klog_text(), "Errors: ") ?: "";
	CHECK_EQ(sscanf(errors, "Errors: %u on the bus, %u brown-outs",
			&status.bus_errors, &status.brownouts), 2);
	return status;
}

/* Camera 1 or 5, of which the decoder then needs only that one's filter. */
static struct chain stream_from(unsigned int camera)
{
	struct chain c = chain_setup();

	chain_select(&c, 5);
	chain_select(&c, camera);
	stream_start(c.d);
	return c;
}

static __s64 switch_us(struct chain *c, unsigned int input)
{
	__s64 start = now_us();

	set_control(c->d, V4L2_CID_MAX9526_VIDEO_INPUT, input);
	return now_us() - start;
}

TEST(decoder_waits_for_a_filter_only_if_it_woke_or_browned_out)
{
	struct chain c = stream_from(5);
	__s64 woken = switch_us(&c, 0), ready = switch_us(&c, 1), restored;

	switch_us(&c, 0);
	rig("filter 0.0 fault brownout");
	restored = switch_us(&c, 1);
	note("%lld, %lld and %lld us", woken, ready, restored);

	/* The rest is time on the buses and in the kernel, as in "ready". */
	CHECK_RANGE(woken, MAX7472_SETTLE_US, MAX7472_SETTLE_US + ready + 4000);
	CHECK_RANGE(ready, 0, MAX7428_SETTLE_US - 1000);
	CHECK_RANGE(restored - ready, MAX7428_SETTLE_US,
		    MAX7428_SETTLE_US + 5000);
}

TEST(filter_is_read_when_it_becomes_needed_and_each_second_while_it_is)
{
	struct chain c = stream_from(1);
	unsigned int before = pin_sequences("0.0");

	switch_us(&c, 1);
	sleep_ms(900);
	CHECK_EQ(pin_sequences("0.0") - before, READ);
	sleep_ms(300);
	CHECK_EQ(pin_sequences("0.0") - before, 2 * READ);

	switch_us(&c, 0);
	stream_stop(c.d);
	sleep_ms(2 * FILTER_CHECK_MS);
	CHECK_EQ(pin_sequences("0.0") - before, 2 * READ);
}

TEST(control_sends_only_what_has_changed)
{
	struct chain c = chain_setup();
	unsigned int i2c = max7472_transfers(), pin = pin_sequences("0.0");

	filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1);
	CHECK_EQ(max7472_transfers() - i2c, 1);
	filter_set(&c.max7428, V4L2_CID_MAX7428_BYPASS, 1);
	CHECK_EQ(pin_sequences("0.0") - pin, WRITE + READ);
}

TEST(registers_that_read_0_are_no_brownout)
{
	struct chain c = chain_setup();

	filter_set(&c.max7472, V4L2_CID_MAX7472_SIGNAL_TYPE,
		   MAX7472_SIGNAL_YPBPR_SYNC_ON_ALL);
	listen_source(c.d->subdev_path);
	klog_mark();
	sleep_ms(FILTER_CHECK_MS);
	filter_set(&c.max7472, V4L2_CID_MAX7472_CUTOFF_FREQUENCY, 5000000);
	sleep_ms(FILTER_CHECK_MS);
	CHECK_RIG("filter 0x48 regs", "00 00 00");
	CHECK_EQ(klog_count("max7472"), 0);
}

TEST(registers_that_have_become_0_are_a_brownout)
{
	struct chain c = stream_from(1);
	unsigned int before = status_of(&c.max7472).brownouts;

	filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1);
	filter_set(&c.max7472, V4L2_CID_MAX7472_SIGNAL_TYPE,
		   MAX7472_SIGNAL_YPBPR_SYNC_ON_ALL);
	filter_set(&c.max7472, V4L2_CID_MAX7472_CUTOFF_FREQUENCY, 5000000);
	/* The command that ends the bypass */
	CHECK_EQ(RUN("i2ctransfer", "-fy", "0", "w1@0x48", "0x0e"), 0);
	CHECK_RIG("filter 0x48 regs", "00 00 00");
	sleep_ms(FILTER_CHECK_MS);
	CHECK_EQ(status_of(&c.max7472).brownouts, before + 1);
}

TEST(failed_write_is_repeated_after_100_ms_and_then_each_second)
{
	static const unsigned int pauses_ms[] = { 90, 30, 950, 100 };
	struct chain c = chain_setup();
	unsigned int before, errors;

	listen_source(c.d->subdev_path);
	errors = status_of(&c.max7472).bus_errors;
	before = max7472_transfers();
	max7472_nak(100000, 0);
	CHECK(try_filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1));

	for (size_t i = 0; i < ARRAY_SIZE(pauses_ms); i++) {
		context("pause %zu", i + 1);
		sleep_ms(pauses_ms[i]);
		CHECK_EQ(max7472_transfers() - before, 1 + (i + 1) / 2);
	}
	CHECK_EQ(klog_count("bus error"), 1);
	CHECK_EQ(status_of(&c.max7472).bus_errors - errors, 3);
}

TEST(status_tells_of_use_brownouts_and_a_failed_check)
{
	struct chain c = chain_setup();
	struct status before = status_of(&c.max7472), after;

	listen_source(c.d->subdev_path);
	rig("filter 0x48 fault brownout");
	sleep_ms(FILTER_CHECK_MS);
	max7472_nak(1, 0);
	sleep_ms(FILTER_CHECK_MS);
	CHECK_MSG(klog_count("bus error -6\n") == 1, "%s", klog_text());

	after = status_of(&c.max7472);
	CHECK(!before.in_use && after.in_use);
	CHECK_EQ(after.brownouts - before.brownouts, 1);
	CHECK_EQ(after.bus_errors - before.bus_errors, 1);
}

TEST(filter_that_failed_to_wake_is_not_in_use)
{
	struct chain c = chain_setup();
	v4l2_std_id std;

	max7472_nak(100000, 0);
	CHECK(try_query_std(c.d, &std));
	wait_idle();
	max7472_nak(0, 0);
	sleep_ms(2 * FILTER_CHECK_MS);
	CHECK(!status_of(&c.max7472).in_use);
	check_max7472(&c, false);
}
