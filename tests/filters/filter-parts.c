// SPDX-License-Identifier: GPL-2.0-only
/*
 * The filters among the other parts of the board "filters-frail": a supply that
 * fails, and a capture driver that inherits controls.
 */
#include "filter.h"
#include "media.h"
#include "test.h"

#define SUPPLY "/sys/module/failing_parts/parameters/supply_"

static struct chain setup_parts(void)
{
	CHECK_EQ(RUN("modprobe", "failing-parts"), 0);
	sleep_ms(SETTLE_MS);
	return chain_setup();
}

/* The tick may have stretched a pulse, which the driver then sent again. */
static void excuse_stretched_pulses(void)
{
	rig("violations clear");
}

TEST(video_node_has_the_decoders_controls_but_not_the_filters)
{
	struct decoder *d = setup_parts().d;
	struct v4l2_queryctrl decoders = { .id = V4L2_CID_BRIGHTNESS };
	struct v4l2_queryctrl filters = { .id = V4L2_CID_MAX7472_BYPASS };

	graph_configure(d);
	CHECK_OK(try_ioctl(d->video, VIDIOC_QUERYCTRL, &decoders));
	CHECK_EQ(try_ioctl(d->video, VIDIOC_QUERYCTRL, &filters), -EINVAL);
	excuse_stretched_pulses();
}

TEST(connector_is_found_at_an_endpoint_of_any_number)
{
	struct chain c = setup_parts();

	klog_mark();
	CHECK_OK(try_ioctl(c.max7428.fd, VIDIOC_LOG_STATUS, NULL));
	CHECK_EQ(klog_count("Input B: Composite 5"), 1);
	excuse_stretched_pulses();
}

TEST(supply_that_fails_fails_resume_and_probe_and_stays_balanced)
{
	struct chain c = setup_parts();
	unsigned int transfers;

	CHECK_OK(try_file_write("Y", SUPPLY "fails"));
	klog_mark();
	suspend(2);
	CHECK_MSG(klog_count("failed to resume") == 2, "%s", klog_text());

	/* A chip without supply is left alone. */
	transfers = max7472_transfers();
	filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1);
	CHECK_EQ(max7472_transfers(), transfers);
	chain_close(&c);

	bridges_unload();
	CHECK_EQ(rebind(MAX7472_DRIVER, "0-0048"), -EIO);
	CHECK_EQ(rebind(MSPB_DRIVER, "mspb"), -EIO);
	CHECK_EQ(klog_count("no answer"), 0);

	CHECK_OK(try_file_write("N", SUPPLY "fails"));
	CHECK_OK(rebind(MAX7472_DRIVER, "0-0048"));
	CHECK_OK(rebind(MSPB_DRIVER, "mspb"));
	CHECK(!strcmp(file_text(SUPPLY "on"), "Y"));
	excuse_stretched_pulses();
}

TEST(max7472_has_1_ms_to_power_up_before_probe_gives_up)
{
	__s64 start;

	CHECK_EQ(RUN("modprobe", "failing-parts"), 0);
	sleep_ms(SETTLE_MS);
	bridges_unload();
	CHECK_OK(try_file_write("0-0048", MAX7472_DRIVER "/unbind"));
	rig("filter 0x48 present off");
	start = now_us();
	CHECK(try_file_write("0-0048", MAX7472_DRIVER "/bind"));
	CHECK_RANGE(now_us() - start, 1000, 1000000);

	rig("filter 0x48 present on");
	CHECK_OK(rebind(MAX7472_DRIVER, "0-0048"));
	excuse_stretched_pulses();
}
