// SPDX-License-Identifier: GPL-2.0-only
/*
 * A subdevice that is none of our filters feeds VIN1, and a connector VIN2.
 * For the board video-switch.
 */
#include <stdlib.h>

#include "faults/audit.h"
#include "media.h"
#include "test.h"

#define SWITCH "/sys/module/video_switch/parameters/"
#define SWITCH_DRIVER "/sys/bus/platform/drivers/video-switch/"
#define SWITCH_DEVICE "connector-1"
#define PENDING "/sys/kernel/debug/v4l2-async/pending_async_subdevices"

static void unload(void)
{
	bridges_unload();
	if (driver_bound(DEFAULT_ADDRESS))
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	if (file_exists(SWITCH))
		CHECK_EQ(RUN("rmmod", "video_switch"), 0);
}

/* Leaves the decoder unbound. */
static void load_switch(const char *parameter)
{
	unload();
	CHECK_EQ(RUN("modprobe", "video-switch", parameter), 0);
	bridges_load();
}

static struct decoder *setup_with(const char *parameter)
{
	load_switch(parameter);
	CHECK_OK(try_driver_bind(DEFAULT_ADDRESS));
	return setup();
}

static bool switch_is_on(void)
{
	return !strcmp(file_text(SWITCH "on"), "Y");
}

static bool decoder_sleeps_before_the_switch(void)
{
	return file_exists("/sys/class/devlink/platform:%s--i2c:0-0021",
			   SWITCH_DEVICE);
}

static void check_log_has(struct decoder *d, const char *line)
{
	klog_mark();
	CHECK_OK(try_ioctl(d->subdev, VIDIOC_LOG_STATUS, NULL));
	CHECK_MSG(klog_count(line), "the log has: %s", klog_text());
}

/* This needs the driver as it was at boot, so it comes first. */
TEST(log_names_what_the_decoder_waits_for)
{
	CHECK(driver_bound(DEFAULT_ADDRESS));
	klog_mark_boot();
	CHECK_EQ(klog_count("0-0021: VIN1 is fed by /connector-1/"), 1);
	CHECK_EQ(klog_count("is fed by"), 1);
}

TEST(source_is_linked_from_its_pad_0_and_needs_no_s_stream)
{
	struct decoder *d = setup_with("no_s_stream=Y");
	unsigned int links = 0;
	struct graph graph;

	graph_read(&graph, d);
	for (unsigned int i = 0; i < graph.link_count; i++) {
		const struct media_link_desc *link = &graph.links[i];

		if (strcmp(graph_entity(&graph, link->source.entity)->name,
			   "switch"))
			continue;
		CHECK_EQ(link->sink.entity, graph.decoder->id);
		CHECK_EQ(link->sink.index, 0);
		links++;
	}
	CHECK_EQ(links, 1);
	CHECK_SIGNAL(d, 576);
}

TEST(report_turns_the_source_on_to_tell_of_the_other_input)
{
	struct decoder *d = setup_with(NULL);

	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	CHECK_OK(try_file_write("0", SWITCH "starts"));
	check_log_has(d, "Input VIN1 (switch): no signal\n");
	CHECK_EQ(atoi(file_text(SWITCH "starts")), 1);
	CHECK(!switch_is_on());
}

/* It may be for a subscriber on the video node, whom the driver can't see. */
TEST(idle_chip_follows_a_new_camera_only_on_the_connector)
{
	struct decoder *d = setup_with(NULL);

	for (int camera = 1; camera <= 2; camera++) {
		context("camera %d", camera);
		rig("camera %d off", camera);
		set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, camera - 1);
		CHECK_SIGNAL(d, 0);
		sleep_ms(SETTLE_MS);
		wait_idle();
		rig("camera %d pal", camera);
		sleep_ms(SETTLE_MS / 4);
		CHECK_POWER(camera == 1 ? "sleep" : "run");
	}
}

TEST(source_that_is_in_use_is_stopped_when_either_side_goes)
{
	struct decoder *d = setup_with(NULL);

	keep_awake(d, true);
	CHECK(switch_is_on());
	CHECK(decoder_sleeps_before_the_switch());

	CHECK_OK(try_file_write(SWITCH_DEVICE, SWITCH_DRIVER "unbind"));
	CHECK(!switch_is_on());
	CHECK(!decoder_sleeps_before_the_switch());
	check_log_has(d, "Input VIN1 (no label)");

	decoder_close(d);
	sleep_ms(SETTLE_MS);
	CHECK_OK(try_file_write(SWITCH_DEVICE, SWITCH_DRIVER "bind"));
	CHECK(switch_is_on());

	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	CHECK(!switch_is_on());
	CHECK(!decoder_sleeps_before_the_switch());
	CHECK_OK(try_file_write("auto", "/sys/bus/i2c/devices/0-0021/%s",
				"power/control"));
}

TEST(source_with_no_output_fails_the_probe_which_leaves_nothing)
{
	int before;

	load_switch("no_output=Y");
	before = count_references();

	CHECK_EQ(try_driver_bind(DEFAULT_ADDRESS), -ENXIO);
	check_let_go(DEFAULT_ADDRESS);
	CHECK_POWER("off");
	/* That is the name of a notifier that has lost its subdevice. */
	CHECK(!strstr(file_text(PENDING), "nil:"));
	CHECK_EQ(count_references(), before);
}

TEST(module_holds_nothing_in_the_end_though_a_node_outlived_the_binding)
{
	struct decoder *d;
	int before;

	/* The kernel drops a link of its own once both sides have probed. */
	decoder_close(setup_with(NULL));
	unload();
	before = count_references();
	d = setup_with(NULL);
	close(d->video);
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	close(d->subdev);

	unload();
	driver_unload();
	CHECK_EQ(count_references(), before);
	driver_load();
}
