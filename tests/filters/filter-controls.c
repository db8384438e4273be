// SPDX-License-Identifier: GPL-2.0-only
/* Every value of every control of the filters, against the datasheets. */
#include "filter.h"
#include "test.h"

static const struct control {
	const char *name;
	__u32 id;
	unsigned int values;
	const char *title;
} controls[] = {
	{ "max7472_input", V4L2_CID_MAX7472_VIDEO_INPUT, 3, "Video Input" },
	{ "max7472_bypass", V4L2_CID_MAX7472_BYPASS, 2, "Bypass" },
	{ "max7472_type", V4L2_CID_MAX7472_SIGNAL_TYPE, 5, "Signal Type" },
	{ "max7472_sync", V4L2_CID_MAX7472_EXTERNAL_SYNC, 2, "External Sync" },
	{ "max7472_polarity", V4L2_CID_MAX7472_SYNC_POLARITY, 2,
	  "Sync Polarity" },
	{ "max7472_clamps", V4L2_CID_MAX7472_CLAMP_LEVELS, 9, "Clamp Levels" },
	{ "max7428_input", V4L2_CID_MAX7428_VIDEO_INPUT, 2, "Video Input" },
	{ "max7428_bypass", V4L2_CID_MAX7428_BYPASS, 2, "Bypass" },
	{ "max7428_clamp", V4L2_CID_MAX7428_CLAMP_LEVEL, 2, "Clamp Level" },
	{ "max7428_boost", V4L2_CID_MAX7428_BOOST, 4, "Boost" },
	{ "max7428_mute", V4L2_CID_MAX7428_MUTE, 2, "Mute" },
	{ "max7428_sync", V4L2_CID_MAX7428_SYNC_DIRECTION, 2,
	  "Sync Direction" },
};

static void check_chips(const struct chain *c)
{
	CHECK_EQ(filter_registers("0x48"),
		 max7472_expected(&c->max7472, false));
	CHECK_EQ(filter_registers("0.0"), max7428_expected(&c->max7428));
}

TEST(defaults_suit_composite_video_on_input_a)
{
	chain_setup();
	CHECK_RIG("filter 0x48 regs", "91 28 00");
	CHECK_RIG("filter 0.0 regs", "60");
}

TEST(every_value_of_each_menu_and_switch_reaches_its_register)
{
	struct chain c = chain_setup();

	for (size_t i = 0; i < ARRAY_SIZE(controls); i++) {
		struct v4l2_query_ext_ctrl query = { .id = controls[i].id };
		struct filter *filter = strstr(controls[i].name, "7472") ?
					&c.max7472 : &c.max7428;

		context("%s", controls[i].name);
		CHECK_OK(try_ioctl(filter->fd, VIDIOC_QUERY_EXT_CTRL, &query));
		CHECK(!strcmp(query.name, controls[i].title));
		CHECK_EQ(query.maximum + 1, controls[i].values);

		/* Up and back to 0, so that each bit is set and cleared. */
		for (unsigned int n = 1; n <= controls[i].values; n++) {
			int value = n % controls[i].values;

			context("%s = %d", controls[i].name, value);
			filter_set(filter, query.id, value);
			CHECK_EQ(filter_get(filter, query.id), value);
			check_chips(&c);
		}
		filter_set(filter, query.id, query.maximum);
	}
}

TEST(clamp_levels_are_as_named_and_override_those_of_the_signal_type)
{
	static const char *const levels[] = { "Low", "High" };
	struct chain c = chain_setup();

	for (int status = 0; status < 8; status++) {
		int in1 = status >> 2, in2 = status >> 1 & 1, in3 = status & 1;
		struct v4l2_querymenu item = {
			.id = V4L2_CID_MAX7472_CLAMP_LEVELS,
			.index = MAX7472_CLAMP(in1, in2, in3),
		};
		char name[32];

		snprintf(name, sizeof(name), "%s, %s, %s", levels[in1],
			 levels[in2], levels[in3]);
		context("%s", name);
		CHECK_OK(try_ioctl(c.max7472.fd, VIDIOC_QUERYMENU, &item));
		CHECK(!strcmp((char *)item.name, name));

		filter_set(&c.max7472, item.id, item.index);
		filter_set(&c.max7472, V4L2_CID_MAX7472_SIGNAL_TYPE,
			   MAX7472_SIGNAL_RGBHV);
		CHECK_EQ(filter_registers("0x48") & 0x87, status);
		filter_set(&c.max7472, V4L2_CID_MAX7472_SIGNAL_TYPE,
			   MAX7472_SIGNAL_CVBS_YC);
		CHECK_EQ(filter_registers("0x48") & 0x87, 0x80 | status);
	}

	filter_set(&c.max7472, V4L2_CID_MAX7472_CLAMP_LEVELS,
		   MAX7472_CLAMP_BY_SIGNAL_TYPE);
	CHECK_RIG("filter 0x48 regs", "91 28 00");
}

TEST(max7472_that_is_deaf_in_power_down_gets_its_settings_when_it_wakes)
{
	struct chain c = chain_setup();

	rig("filter 0x48 quirk deaf-in-power-down on");
	klog_mark();
	filter_set(&c.max7472, V4L2_CID_MAX7472_VIDEO_INPUT, 2);
	filter_set(&c.max7472, V4L2_CID_MAX7472_BYPASS, 1);
	filter_set(&c.max7472, V4L2_CID_MAX7472_CUTOFF_FREQUENCY, 30000000);
	CHECK_RIG("filter 0x48 regs", "91 28 00");

	stream_start(c.d);
	check_max7472(&c, true);
	CHECK_PICTURE(next_frame(c.d), PICTURE_CAMERA_3);
	CHECK_EQ(klog_count("max7472"), 0);
}

TEST(every_cutoff_reaches_its_register)
{
	struct chain c = chain_setup();

	for (int code = 0; code < 256; code++) {
		filter_set(&c.max7472, V4L2_CID_MAX7472_CUTOFF_FREQUENCY,
			   5000000 + 29000000LL * code / 255);
		CHECK_EQ(filter_registers("0x48"), code << 8 | 0x91);
	}
}

TEST(cutoff_ranges_from_5_to_34_mhz)
{
	struct v4l2_queryctrl query = {
		.id = V4L2_CID_MAX7472_CUTOFF_FREQUENCY,
	};

	CHECK_OK(try_ioctl(chain_setup().max7472.fd, VIDIOC_QUERYCTRL, &query));
	CHECK_EQ(query.minimum, 5000000);
	CHECK_NEAR(query.maximum, 34000000, 255);
	CHECK_EQ(query.minimum + 255 * query.step, query.maximum);
	CHECK_EQ(query.default_value, 9549000);
}

TEST(cutoff_goes_to_the_nearest_step)
{
	/* Table 6 of the datasheet, whose frequencies are rounded */
	static const struct {
		int hz, code;
	} steps[] = {
		{ 5000000, 0 }, { 15200000, 90 }, { 30000000, 220 },
		{ 34000000, 255 }, { 1, 0 }, { 99000000, 255 },
	};
	struct chain c = chain_setup();

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		context("%d Hz", steps[i].hz);
		filter_set(&c.max7472, V4L2_CID_MAX7472_CUTOFF_FREQUENCY,
			   steps[i].hz);
		CHECK_EQ(filter_registers("0x48") >> 8, steps[i].code);
		check_chips(&c);
	}
}

TEST(menu_item_out_of_range_is_refused_and_changes_nothing)
{
	struct chain c = chain_setup();

	CHECK_EQ(try_filter_set(&c.max7472, V4L2_CID_MAX7472_VIDEO_INPUT, 3),
		 -ERANGE);
	CHECK_EQ(try_filter_set(&c.max7472, V4L2_CID_MAX7472_SIGNAL_TYPE, -1),
		 -ERANGE);
	CHECK_EQ(try_filter_set(&c.max7428, V4L2_CID_MAX7428_VIDEO_INPUT, 2),
		 -ERANGE);
	CHECK_EQ(try_filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, 4),
		 -ERANGE);
	CHECK_RIG("filter 0x48 regs", "91 28 00");
	CHECK_RIG("filter 0.0 regs", "60");
}

TEST(log_status_names_the_connectors_and_the_settings)
{
	struct chain c = chain_setup();

	filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, 2);
	klog_mark();
	CHECK_OK(try_ioctl(c.max7428.fd, VIDIOC_LOG_STATUS, NULL));
	CHECK_EQ(klog_count("Input A: Composite 4"), 1);
	CHECK_EQ(klog_count("Input B: Composite 5"), 1);
	CHECK_EQ(klog_count("Output: not in use"), 1);
	CHECK_EQ(klog_count("Boost: 0.90 dB"), 1);
	CHECK_EQ(klog_count("Clamp Level: 1000"), 1);

	filter_set(&c.max7428, V4L2_CID_MAX7428_CLAMP_LEVEL, 1);
	CHECK_OK(try_ioctl(c.max7428.fd, VIDIOC_LOG_STATUS, NULL));
	CHECK_EQ(klog_count("Clamp Level: 1500"), 1);
}
