// SPDX-License-Identifier: GPL-2.0-only
/* A filter that doesn't answer costs the decoder that one input, no more. */
#include "filter.h"
#include "test.h"

static const struct outage {
	const char *name;
	const char *filter;
	unsigned int dead, healthy;	/* cameras */
	__u32 dead_active, healthy_active;
} outages[] = {
	{ "before VIN1", "0x48", 1, 5,
	  V4L2_CID_MAX9526_VIN1_ACTIVE, V4L2_CID_MAX9526_VIN2_ACTIVE },
	{ "before VIN2", "0.0", 5, 1,
	  V4L2_CID_MAX9526_VIN2_ACTIVE, V4L2_CID_MAX9526_VIN1_ACTIVE },
};

static struct chain break_filter(const struct outage *outage)
{
	struct chain c;

	rig("filter 0x48 present on");
	c = chain_setup();
	chain_select(&c, outage->dead);
	chain_select(&c, outage->healthy);
	sleep_ms(SETTLE_MS);
	wait_idle();
	rig("filter %s present off", outage->filter);
	return c;
}

static void mend_filter(const struct outage *outage)
{
	rig("filter %s present on", outage->filter);
	sleep_ms(FILTER_CHECK_MS);
}

TEST_EACH(other_input_works_beside_a_dead_filter, outages)
{
	struct decoder *d = break_filter(row).d;
	int active, events = listen_source(d->subdev_path);

	stream_start(d);
	CHECK(try_get_control(d, row->dead_active, &active) || !active);
	CHECK_EQ(get_control(d, row->healthy_active), 1);
	CHECK_SIGNAL(d, 576);
	CHECK_PICTURE(fresh_frame(d), row->healthy);

	klog_mark();
	CHECK_OK(try_ioctl(d->subdev, VIDIOC_LOG_STATUS, NULL));
	CHECK_MSG(klog_count("locked to 625/50"), "%s", klog_text());

	rig("camera %u off", row->healthy);
	CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
	mend_filter(row);
}

TEST_EACH(auto_finds_the_camera_beside_a_dead_filter, outages)
{
	struct decoder *d = break_filter(row).d;

	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_AUTO);
	CHECK_SIGNAL(d, 576);
	CHECK_EQ(get_control(d, row->healthy_active), 1);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), row->healthy);
	stream_stop(d);

	sleep_ms(SETTLE_MS);
	wait_idle();
	CHECK_POWER("sleep");
	mend_filter(row);
}
