// SPDX-License-Identifier: GPL-2.0-only
/*
 * The operations that only a capture driver can call, through
 * tests/lib/modules/puppet-bridge.c. For the board buses.
 */
#include <linux/media.h>
#include <stdarg.h>

#include "faults/audit.h"
#include "test.h"

#define PUPPET "/sys/module/puppet_bridge/"
#define PUPPET_NODE "/dev/video0"
#define DEVICE_NODE (-1)

/* The kernel's V4L2_MBUS_ flags, which user space doesn't get */
#define HSYNC_HIGH BIT(2)
#define VSYNC_HIGH BIT(4)
#define RISING BIT(6)
#define FALLING BIT(7)
#define SYNCS_AND_EDGES 0xfc

static const struct bridge {
	const char *name;
	bool media;
} bridges[] = {
	{ "no media device", false },
	{ "a media device", true },
};

static int reply[5];

static __printf(1, 2) int call(const char *fmt, ...)
{
	char text[64];
	va_list args;
	int ret;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	context("%s", text);
	ret = try_file_write(text, PUPPET "parameters/call");
	CHECK_EQ(sscanf(file_text(PUPPET "parameters/reply"), "%d,%d,%d,%d,%d",
			&reply[0], &reply[1], &reply[2], &reply[3], &reply[4]),
		 5);
	return ret;
}

/* Gives a newly bound decoder to the puppet. */
static struct decoder *attach(unsigned int address, bool media)
{
	char decoder[32];

	bridges_unload();
	if (file_exists(PUPPET))
		CHECK_EQ(RUN("rmmod", "puppet_bridge"), 0);
	CHECK_OK(try_driver_unbind(address));
	CHECK_OK(try_driver_bind(address));

	rig_select(address);
	rig("camera 1 pal");
	rig("camera 2 ntsc");
	snprintf(decoder, sizeof(decoder), "decoder=0-%04x", address);
	CHECK_EQ(RUN("modprobe", "puppet-bridge", decoder,
		     media ? "media=Y" : "media=N"), 0);
	return decoder_open_subdev(address);
}

TEST(s_routing_selects_by_its_input_and_by_nothing_else)
{
	struct decoder *d = attach(DEFAULT_ADDRESS, false);

	for (int i = 0; i < 9; i++) {
		int input = (i + 1) % 3;

		CHECK_OK(call("s_routing %d %d %d", input, i / 3, 2 - i / 3));
		CHECK_EQ(get_control(d, V4L2_CID_MAX9526_VIDEO_INPUT), input);
		check_chip_matches_driver(d, false);
	}

	CHECK_OK(call("s_routing %d", MAX9526_INPUT_VIN2));
	CHECK_SIGNAL(d, 480);
	CHECK_EQ(call("s_routing 3"), -EINVAL);
	CHECK_EQ(call("s_routing -1"), -EINVAL);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_VIDEO_INPUT),
		 MAX9526_INPUT_VIN2);
}

TEST(g_input_status_measures_an_idle_chip)
{
	static const struct {
		const char *camera;
		__u32 status;
	} sources[] = {
		{ "pal", 0 },
		{ "off", V4L2_IN_ST_NO_SIGNAL },
		{ "pal mono", V4L2_IN_ST_NO_COLOR | V4L2_IN_ST_COLOR_KILL },
		{ "pal vcr", V4L2_IN_ST_VTR },
		{ "pal protected", V4L2_IN_ST_MACROVISION },
	};

	attach(DEFAULT_ADDRESS, true);
	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		rig("camera 1 %s", sources[i].camera);
		sleep_ms(SETTLE_MS);
		wait_idle();
		CHECK_OK(call("g_input_status"));
		CHECK_EQ(reply[0], sources[i].status);
	}

	kill_bus();
	CHECK(is_bus_error(call("g_input_status")));
	rig("fault nak 0");
}

static void check_starts_and_stops(struct decoder *d, const char *start,
				   const char *stop)
{
	CHECK_OK(call("%s", start));
	CHECK_OK(call("s_stream_unchecked 1"));
	check_chip_matches_driver(d, true);
	wait_idle();
	CHECK_POWER("run");
	CHECK_EQ(try_set_std(d, NTSC->id), -EBUSY);

	CHECK_OK(call("%s", stop));
	CHECK_OK(call("s_stream_unchecked 0"));
	check_chip_matches_driver(d, false);
	wait_idle();
	check_at_rest(d);
}

TEST_EACH(stream_starts_and_stops_with_each_call_there_is, bridges)
{
	struct decoder *d = attach(DEFAULT_ADDRESS, row->media);

	check_starts_and_stops(d, "s_stream 1", "s_stream 0");
	/* The core's helper needs a media device, and 6.1 has none. */
	if (row->media && kernel_at_least(6, 3)) {
		CHECK(call("enable_streams 0") < 0);
		check_starts_and_stops(d, "enable_streams 2",
				       "disable_streams 2");
	}
	check_starts_and_stops(d, "s_stream 1", "s_stream 0");
}

TEST_EACH(start_that_fails_can_be_repeated, bridges)
{
	struct decoder *d = attach(DEFAULT_ADDRESS, row->media);

	kill_bus();
	CHECK(is_bus_error(call("s_stream 1")));
	rig("fault nak 0");
	check_starts_and_stops(d, "s_stream 1", "s_stream 0");
}

static const struct bus {
	const char *name;
	unsigned int address;
	bool bt656;
	unsigned int width, flags;
} buses[] = {
	{ "10 bits", 0x20, true, 10, RISING },
	{ "HS and VS", 0x21, false, 8, RISING | HSYNC_HIGH | VSYNC_HIGH },
	{ "falling edge", 0x22, true, 8, FALLING },
};

TEST_EACH(get_mbus_config_tells_how_the_output_is_wired, buses)
{
	attach(row->address, true);
	CHECK_OK(call("get_mbus_config %d", SOURCE_PAD));
	CHECK_EQ(reply[0], row->bt656);
	CHECK_EQ(reply[1], !row->bt656);
	CHECK_EQ(reply[2], row->width);
	CHECK_EQ(reply[3] & SYNCS_AND_EDGES, row->flags);
	CHECK_MSG(reply[4], "the data lines are not active high");
}

TEST(get_fwnode_pad_takes_an_endpoint_or_the_device_for_its_output)
{
	attach(DEFAULT_ADDRESS, true);
	for (int port = 0; port <= SOURCE_PAD; port++) {
		int right = port == SOURCE_PAD ? MEDIA_PAD_FL_SOURCE :
						 MEDIA_PAD_FL_SINK;
		int wrong = right ^ (MEDIA_PAD_FL_SOURCE | MEDIA_PAD_FL_SINK);

		CHECK_OK(call("get_fwnode_pad %d %d", port, right));
		CHECK_EQ(reply[0], port);
		CHECK(call("get_fwnode_pad %d %d", port, wrong) < 0);

		CHECK_OK(call("signal_type %d", port));
		CHECK_MSG(reply[port == SOURCE_PAD],
			  "only the output is digital");
	}

	/* As stm32-dcmi, stm32-dcmipp, sun4i-csi and sun6i-csi ask. */
	CHECK_OK(call("get_fwnode_pad %d %d", DEVICE_NODE,
		      MEDIA_PAD_FL_SOURCE));
	CHECK_EQ(reply[0], SOURCE_PAD);
}

TEST_EACH(set_fmt_follows_the_standard_whatever_state_it_is_given, bridges)
{
	static const char *const calls[] = {
		"set_fmt_without_state 0", "set_fmt_without_state 2",
		"set_fmt_with_new_state 0", "set_fmt_with_new_state 2",
		"set_fmt_with_short_state",
	};
	struct decoder *d = attach(DEFAULT_ADDRESS, row->media);

	for (const struct standard *std = PAL; std <= NTSC; std++) {
		set_std(d, std->id);
		for (size_t i = 0; i < ARRAY_SIZE(calls); i++) {
			CHECK_OK(call("%s", calls[i]));
			CHECK_EQ(reply[0], 720);
			CHECK_EQ(reply[1], std->lines / 2);
			CHECK_EQ(reply[2], MEDIA_BUS_FMT_UYVY8_2X8);
			CHECK_EQ(reply[3], V4L2_FIELD_ALTERNATE);
		}
	}
}

static void check_taken(bool taken)
{
	CHECK_OK(call("count_entities"));
	CHECK_EQ(reply[0], taken ? 3 : 0);
	/* This link has the bridge suspend first, while it has a signal. */
	CHECK_EQ(file_exists("/sys/class/devlink/i2c:0-0021--platform:%s",
			     "puppet_bridge"), taken);
}

TEST(bridge_drops_the_decoder_with_a_subscriber_and_takes_it_again)
{
	struct decoder *d = attach(DEFAULT_ADDRESS, true);
	int events = listen_control(PUPPET_NODE, V4L2_CID_BRIGHTNESS);
	struct v4l2_event event;

	CHECK_SIGNAL(d, 576);
	check_taken(true);
	decoder_close(d);
	CHECK_OK(call("drop"));
	check_taken(false);
	close(events);

	rig("camera 2 off");
	sleep_ms(SETTLE_MS);
	CHECK_OK(call("take"));
	check_taken(true);

	events = listen_for(PUPPET_NODE, V4L2_EVENT_CTRL,
			    V4L2_CID_MAX9526_VIN2_ACTIVE,
			    V4L2_EVENT_SUB_FL_SEND_INITIAL);
	CHECK(wait_event(events, 0, &event));
	CHECK_EQ(event.u.ctrl.value, 0);
	/* KASAN tells if this still goes to the subscriber that has left. */
	set_control(decoder_open_subdev(DEFAULT_ADDRESS), V4L2_CID_BRIGHTNESS,
		    1);
}
