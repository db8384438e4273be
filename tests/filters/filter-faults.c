// SPDX-License-Identifier: GPL-2.0-only
/* The filters under failed transfers, dead buses and brown-outs. */
#include "filter.h"
#include "test.h"

/* A control is set, or the caller hears that it is not. */
static void change(struct chain *c, __u32 id, int one, int other)
{
	int old = filter_get(&c->max7472, id);
	int new = old == one ? other : one;
	int ret = try_filter_set(&c->max7472, id, new);

	CHECK_EQ(filter_get(&c->max7472, id), ret ? old : new);
	if (!ret)
		check_max7472(c, false);
}

static void change_input(struct chain *c)
{
	change(c, V4L2_CID_MAX7472_VIDEO_INPUT, 1, 2);
}

static void change_cutoff(struct chain *c)
{
	change(c, V4L2_CID_MAX7472_CUTOFF_FREQUENCY, 5000000, 5113725);
}

static void change_signal_type(struct chain *c)
{
	change(c, V4L2_CID_MAX7472_SIGNAL_TYPE, MAX7472_SIGNAL_RGBHV,
	       MAX7472_SIGNAL_CVBS_YC);
}

/* This wakes the filter, outlasts its first check, and powers it down. */
static void query_and_idle(struct chain *c)
{
	v4l2_std_id std;

	if (!try_query_std(c->d, &std))
		CHECK_EQ(std, STDS_625);
	sleep_ms(FILTER_RETRY_MS);
	CHECK_EQ(query_std(c->d), STDS_625);
	wait_idle();
}

static const struct {
	const char *name;
	void (*run)(struct chain *c);
} operations[] = {
	{ "video_input", change_input },
	{ "cutoff_frequency", change_cutoff },
	{ "signal_type", change_signal_type },
	{ "wake_check_and_power_down", query_and_idle },
};

TEST_EACH(every_transfer_fails_once_in, operations)
{
	struct chain c = chain_setup();
	unsigned int count = max7472_transfers();

	row->run(&c);
	count = max7472_transfers() - count;
	CHECK(count);

	for (unsigned int skip = 0; skip < count; skip++) {
		unsigned int before = max7472_transfers();

		context("transfer %u of %u", skip + 1, count);
		max7472_nak(1, skip);
		row->run(&c);
		CHECK(max7472_transfers() > before + skip);
		sleep_ms(FILTER_RETRY_MS);
		check_max7472(&c, false);
	}
	note("%u cases", count);
}

TEST(every_transfer_fails_once_in_streamon)
{
	struct chain c = chain_setup();
	unsigned int count;

	chain_select(&c, 3);
	capture_prepare(c.d);
	count = max7472_transfers();
	CHECK_OK(try_stream_on(c.d));
	count = max7472_transfers() - count;
	CHECK(count);

	for (unsigned int skip = 0; skip < count; skip++) {
		context("transfer %u of %u", skip + 1, count);
		CHECK_OK(try_stream_off(c.d));
		wait_idle();
		max7472_nak(1, skip);
		if (try_stream_on(c.d))
			CHECK_OK(try_stream_on(c.d));
		CHECK_PICTURE(next_frame(c.d), PICTURE_CAMERA_3);
		check_max7472(&c, true);
	}
	note("%u cases", count);
}

static int bind_max7472(const char *what)
{
	return try_file_write("0-0048", MAX7472_DRIVER "/%s", what);
}

TEST(every_transfer_fails_once_in_probe_and_unbind)
{
	struct chain c = chain_setup();
	unsigned int count;

	chain_close(&c);
	bridges_unload();
	CHECK_OK(bind_max7472("unbind"));
	count = max7472_transfers();
	CHECK_OK(bind_max7472("bind"));
	CHECK_OK(bind_max7472("unbind"));
	count = max7472_transfers() - count;

	for (unsigned int skip = 0; skip < count; skip++) {
		context("transfer %u of %u", skip + 1, count);
		max7472_nak(1, skip);
		if (!bind_max7472("bind")) {
			CHECK_RIG("filter 0x48 regs", "91 28 00");
			CHECK_OK(bind_max7472("unbind"));
		}
		CHECK_RIG("filter 0x48 power", "off");
	}
	note("%u cases", count);

	CHECK_OK(bind_max7472("bind"));
	bridges_load();
	c = chain_setup();
	CHECK_SIGNAL(c.d, 576);
}

TEST(max7472_powers_down_once_a_dead_bus_is_back)
{
	struct chain c = chain_setup();

	CHECK_SIGNAL(c.d, 576);
	klog_mark();
	max7472_nak(100000, 0);
	sleep_ms(10000);
	CHECK_RIG("filter 0x48 power", "run");
	CHECK_RANGE(klog_count("max7472"), 0, 1);

	max7472_nak(0, 0);
	sleep_ms(FILTER_CHECK_MS);
	check_max7472(&c, false);
}

static const struct {
	const char *name;
	const char *id;
	unsigned int camera;
} chips[] = {
	{ "max7472", "0x48", 3 },
	{ "max7428", "0.0", 5 },
};

TEST_EACH(brownout_while_streaming_is_mended_and_told_once, chips)
{
	struct chain c = chain_setup();

	chain_select(&c, row->camera);
	stream_start(c.d);
	klog_mark();
	rig("filter %s fault brownout", row->id);
	sleep_ms(FILTER_CHECK_MS + 200);
	CHECK_PICTURE(fresh_frame(c.d), row->camera);
	CHECK_EQ(klog_count("settings lost"), 1);
}

TEST_EACH(brownout_while_idle_is_mended_by_the_next_use, chips)
{
	struct chain c = chain_setup();

	chain_select(&c, row->camera);
	/* The decoder takes a look at a newly selected input. */
	wait_idle();
	rig("filter %s fault brownout", row->id);
	stream_start(c.d);
	CHECK_PICTURE(next_frame(c.d), row->camera);
}

TEST(garbled_write_is_repeated_twice_and_then_refused)
{
	struct chain c = chain_setup();

	for (int garbled = 1; garbled <= 2; garbled++) {
		context("%d garbled", garbled);
		rig("filter 0.0 fault corrupt %d", garbled);
		filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, garbled);
		check_max7428(&c);
	}

	rig("filter 0.0 fault corrupt 3");
	CHECK_EQ(try_filter_set(&c.max7428, V4L2_CID_MAX7428_MUTE, 1), -EIO);
	CHECK_EQ(filter_get(&c.max7428, V4L2_CID_MAX7428_MUTE), 0);
	sleep_ms(FILTER_RETRY_MS);
	check_max7428(&c);
}

/* These settings make a byte of the one bit that the fault turns over. */
TEST(write_that_is_garbled_to_0_is_repeated)
{
	struct chain c = chain_setup();

	filter_set(&c.max7428, V4L2_CID_MAX7428_VIDEO_INPUT, 1);
	filter_set(&c.max7428, V4L2_CID_MAX7428_BYPASS, 1);
	rig("filter 0.0 fault corrupt 1");
	filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, 1);
	CHECK_RIG("filter 0.0 regs", "04");
}

TEST(refused_value_does_not_come_with_the_next_control)
{
	struct chain c = chain_setup();

	max7472_nak(1, 0);
	CHECK(try_filter_set(&c.max7472, V4L2_CID_MAX7472_VIDEO_INPUT, 2));
	filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1);
	CHECK_RIG("filter 0x48 regs", "99 28 00");
}

static const struct {
	const char *name;
	const char *begin, *end;
	int error;
} outages[] = {
	{ "stuck_pin", "fault stuck on", "fault stuck off", -EBUSY },
	{ "missing_chip", "present off", "present on", -ENXIO },
};

TEST_EACH(max7428_reports_and_outlives_a, outages)
{
	struct chain c = chain_setup();
	v4l2_std_id std;

	chain_select(&c, 5);
	/* Only a decoder that has yet to start the filter hears of it. */
	wait_idle();
	klog_mark();
	rig("filter 0.0 %s", row->begin);
	CHECK_EQ(try_filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, 1),
		 row->error);
	CHECK_EQ(filter_get(&c.max7428, V4L2_CID_MAX7428_BOOST), 0);
	CHECK_EQ(try_query_std(c.d, &std), row->error);
	CHECK_EQ(klog_count("max7428"), 1);

	rig("filter 0.0 %s", row->end);
	sleep_ms(FILTER_CHECK_MS);
	check_max7428(&c);
	CHECK_SIGNAL(c.d, 576);
}
