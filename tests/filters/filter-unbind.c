// SPDX-License-Identifier: GPL-2.0-only
/*
 * A filter's node stays open while it, or what it feeds, is unbound. This is
 * for the board "filters-imx", whose bridge can take a decoder back.
 */
#include <fcntl.h>

#include "filter.h"
#include "test.h"

#define FAILSLAB "/sys/kernel/debug/failslab/"

static const struct part {
	const char *name;
	const char *id;
	const char *driver, *device;
	__u32 control;
} parts[] = {
	{ "max7472 0-0048", "0x48", MAX7472_DRIVER, "0-0048",
	  V4L2_CID_MAX7472_BYPASS },
	{ "max7428 mspb.0", "0.0", MAX7428_DRIVER, "mspb:video-filter@0",
	  V4L2_CID_MAX7428_BYPASS },
};

static void ask(const struct part *part, const char *what)
{
	CHECK_OK(try_file_write(part->device, "%s/%s", part->driver, what));
}

static void check_both_filters_pass_pictures(void)
{
	struct chain c;

	bridges_unload();
	bridges_load();
	c = chain_setup();
	chain_select(&c, 3);
	stream_start(c.d);
	CHECK_PICTURE(next_frame(c.d), PICTURE_CAMERA_3);
	chain_select(&c, 5);
	sleep_ms(300);
	CHECK_PICTURE(fresh_frame(c.d), PICTURE_CAMERA_5);
}

/* The old node closes within the filter's second registration. */
TEST_EACH(node_outlives_its_filter_after_one_outlived_the_decoder, parts)
{
	const struct part *other = &parts[row == parts];
	struct filter filter = filter_setup(row->name, row->id, 0);

	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	CHECK_OK(try_driver_bind(DEFAULT_ADDRESS));
	close(filter.fd);
	ask(other, "unbind");
	ask(other, "bind");

	filter = filter_setup(row->name, row->id, 0);
	ask(row, "unbind");
	/* Time for anything that is freed late */
	sleep_ms(20000);
	CHECK_EQ(try_filter_set(&filter, row->control, 1), -ENODEV);
	close(filter.fd);

	ask(row, "bind");
	check_both_filters_pass_pictures();
}

TEST_EACH(open_node_keeps_the_module_of_its_filter, parts)
{
	struct filter filter = filter_setup(row->name, row->id, 0);
	char *module = strndup(row->name, strlen("max7472"));

	ask(row, "unbind");
	CHECK(RUN("rmmod", module));
	close(filter.fd);
	CHECK_EQ(RUN("rmmod", module), 0);

	CHECK_EQ(RUN("modprobe", module), 0);
	sleep_ms(100);
	check_both_filters_pass_pictures();
}

TEST(unbind_gives_up_on_a_dead_bus_after_three_tries)
{
	struct chain c = chain_setup();
	unsigned int before;

	max7472_nak(100000, 0);
	CHECK(try_filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1));
	chain_close(&c);
	before = max7472_transfers();
	klog_mark();
	ask(&parts[0], "unbind");
	sleep_ms(FILTER_CHECK_MS);
	CHECK_EQ(max7472_transfers() - before, 3);
	CHECK_EQ(klog_count("cannot turn off"), 1);

	max7472_nak(0, 0);
	ask(&parts[0], "bind");
}

/* Fails the @nth allocation of a probe. Returns false if it makes fewer. */
static bool probe_short_of_memory(const char *driver, const char *device,
				  unsigned int nth)
{
	int counter = open_node("/proc/thread-self/fail-nth"), bind;
	char text[64];

	try_file_write(device, "%s/unbind", driver);
	snprintf(text, sizeof(text), "%s/bind", driver);
	bind = CHECK_OK(open(text, O_WRONLY));
	context("allocation %u of %s", nth, device);

	CHECK(write(counter, text, sprintf(text, "%u", nth)) > 0);
	if (write(bind, device, strlen(device)) < 0)
		CHECK(!file_exists("%s/%s", driver, device));
	CHECK(pread(counter, text, sizeof(text), 0) > 0);
	CHECK(write(counter, "0", 1) > 0);
	close(bind);
	close(counter);
	return text[0] == '0';
}

/* The kernel's reports are the judge. */
TEST(any_allocation_of_probe_may_fail)
{
	unsigned int nth = 1;

	CHECK_OK(try_file_write("N", FAILSLAB "ignore-gfp-wait"));
	CHECK_OK(try_file_write("0", FAILSLAB "verbose"));
	bridges_unload();

	/* Most of the probe is the same for all chips. */
	while (probe_short_of_memory(MAX7428_DRIVER, parts[1].device, nth))
		nth++;
	note("%u cases", nth);
	for (nth = 1; nth <= 8; nth++)
		CHECK(probe_short_of_memory(MSPB_DRIVER, "mspb", nth));

	CHECK_OK(rebind(MSPB_DRIVER, "mspb"));
	check_both_filters_pass_pictures();
}
