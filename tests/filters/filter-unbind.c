// SPDX-License-Identifier: GPL-2.0-only
/*
 * A filter's node stays open while it, or what it feeds, is unbound. This is
 * for the board "filters-imx", whose bridge can take a decoder back.
 */
#include "filter.h"
#include "test.h"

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
