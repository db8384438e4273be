// SPDX-License-Identifier: GPL-2.0-only
/* max9526-ctl on boards with more to choose from. A test names its board. */
#include <signal.h>

#include "ctl.h"
#include "filter.h"

static const char *choice(const char *flags)
{
	return value_of(shell(0, "max9526-ctl setup %s", flags), "input");
}

static void leave_only(unsigned int camera)
{
	for (unsigned int i = 1; i <= 5; i++)
		rig("camera %u %s", i,
		    i != camera ? "off" : i % 2 ? "pal" : "ntsc");
}

static void check_positions(const struct chain *c, int first, int second)
{
	CHECK_EQ(filter_get(&c->max7472, V4L2_CID_MAX7472_VIDEO_INPUT), first);
	CHECK_EQ(filter_get(&c->max7428, V4L2_CID_MAX7428_VIDEO_INPUT), second);
}

TEST(filters_are_searched_for_the_one_camera)
{
	static const enum picture order[] = { 2, 5, 3, 4, 1 };

	chain_setup();
	/* The search must not take an input for empty too soon. */
	rig("vary slow-activity 400");
	for (size_t i = 0; i < ARRAY_SIZE(order); i++) {
		leave_only(order[i]);
		sleep_ms(100);
		CHECK_PICTURE(snap(""), order[i]);
	}
}

TEST(filters_switch_between_line_counts_on_a_running_chip)
{
	struct chain c = chain_setup();

	keep_awake(c.d, true);
	CHECK_PICTURE(snap("--input vin1-b"), PICTURE_CAMERA_2);
	CHECK_PICTURE(snap("--input vin1c"), PICTURE_CAMERA_3);
	CHECK_HAS(choice(""), "VIN1-C");
	CHECK_HAS(choice("--input vin1"), "VIN1-C");
	rig("camera 4 off");
	CHECK_HAS(choice("--input vin2"), "VIN2-B");
	check_positions(&c, 2, 1);
}

TEST(filters_go_back_where_they_were_without_a_camera)
{
	struct chain c = chain_setup();
	struct job job;

	chain_select(&c, 2);
	leave_only(0);
	check_refusal(3, "no camera", "max9526-ctl setup");
	check_positions(&c, 1, 0);

	job = job_start("exec max9526-ctl setup --wait inf");
	sleep_ms(900);
	kill(job.pid, SIGINT);
	job_end(&job, 128 + SIGINT);
	check_positions(&c, 1, 0);
}

TEST(filters_show_all_inputs_in_the_status_unless_in_use)
{
	struct chain c = chain_setup();
	const char *output;

	rig("camera 3 off");
	rig("camera 4 off");
	output = shell(0, "max9526-ctl status | grep ^input | sed 's/ (.*)//'");
	CHECK_TEXT(output, "input:     VIN1-A: active, selected\n"
			   "input:     VIN1-B: active\n"
			   "input:     VIN1-C: no signal\n"
			   "input:     VIN2-A: no signal\n"
			   "input:     VIN2-B: active\n");
	check_positions(&c, 0, 0);

	stream_start(c.d);
	rig("truth clear");
	output = shell(0, "max9526-ctl status | grep -c 'not known$'");
	CHECK_TEXT(output, "3\n");
	check_refusal(1, "is busy", "max9526-ctl setup --input vin1-c");
	CHECK_EQ(chip_truth("interruptions"), 0);
	CHECK_PICTURE(fresh_frame(c.d), PICTURE_CAMERA_1);
}

TEST(filters_that_do_not_answer_are_passed_over)
{
	struct chain c = chain_setup();

	leave_only(5);
	max7472_nak(100000, 0);
	check_refusal(1, "or its filter", "max9526-ctl setup");
	set_control(c.d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	CHECK_HAS(choice(""), "VIN2-B");
	check_refusal(3, "has a filter that doesn't answer",
		      "max9526-ctl setup --input vin1-b");
	max7472_nak(0, 0);
}

TEST(labels_stay_text)
{
	const char *output;

	chain_setup();
	CHECK_HAS(shell(0, "max9526-ctl status --json"),
		  "\"Rear \\\"B\\\" 'x' $(touch /tmp/ran) \\\\ %s\\u000a\\u001b T\xc3\xbcr \\ufffd\"");

	output = shell(0, "max9526-ctl setup --input \"$(cat %s)\"",
		       "/sys/firmware/devicetree/base/connector-2/label");
	CHECK_TEXT(value_of(output, "input"),
		   "VIN1-B (Rear \"B\" 'x' $(touch /tmp/ran) \\ %s\\x0a\\x1b T\xc3\xbcr \xff)");
	CHECK_HAS(value_of(output, "gstreamer"), " --input VIN1-B ");
	CHECK_HAS(value_of(output, "ffmpeg"), " --input VIN1-B ");
	check_refusal(2, "$(touch /tmp/ran)", "max9526-ctl setup --input x");

	/* So does the tool's own name, in the lines that it prints. */
	shell(0, "cp /opt/bin/max9526-ctl \"/tmp/it's \\$(touch ran)\"");
	output = value_of(shell(0, "cd /tmp; ./it*ran* setup"), "ffmpeg");
	CHECK_TEXT(shell(0, "cd /tmp; ffmpeg() { head -c 9; }; %s", output),
		   "YUV4MPEG2");
	CHECK(!file_exists("/tmp/ran"));
}

TEST(labels_that_are_alike_or_missing)
{
	chain_setup();
	CHECK_TEXT(choice("--input Door"), "VIN2-A (Door)");
	CHECK_TEXT(choice("--input door"), "VIN1-C (door)");
	rig("camera 3 off");
	sleep_ms(100);
	CHECK_TEXT(choice("--input DOOR"), "VIN2-A (Door)");
	CHECK_TEXT(choice("--input connector-5"), "VIN2-B (connector-5)");
}

TEST(channels_of_one_chip_are_told_apart)
{
	static const struct {
		const char *device, *input, *filter;
	} pins[] = {
		{ "0-0021", "VIN1-B", "max7432 mspb-0.5 ch1" },
		{ "0-0021", "VIN2-B", "max7432 mspb-0.5 ch2" },
		{ "0-0022", "VIN1-B", "max7432 mspb-0.5 ch3" },
		{ "0-0022", "VIN2-B", "max7430 mspb-0.a ch2" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pins); i++) {
		struct filter filter = filter_setup(pins[i].filter, NULL, 0);

		shell(0, "max9526-ctl setup --device %s --input %s",
		      pins[i].device, pins[i].input);
		CHECK_EQ(filter_get(&filter, V4L2_CID_MAX7428_VIDEO_INPUT), 1);
	}
}

TEST(triple_has_each_decoder_with_its_own_node)
{
	for (unsigned int address = 0x20; address <= 0x22; address++) {
		struct decoder *d = setup_at(address);
		const char *output;

		output = shell(0, "max9526-ctl status --device 0-%x", address);
		CHECK_TEXT(value_of(output, "video"), d->video_path);
		output = shell(0, "max9526-ctl setup --input 'Composite %x-2'",
			       address);
		CHECK_TEXT(value_of(output, "video"), d->video_path);
		CHECK_EQ(WITHOUT_KOREA(get_std(d)), V4L2_STD_NTSC_M);
	}
	CHECK_TEXT(shell(0, "max9526-ctl status | grep ^decoder"),
		   "decoder:   0-0020\ndecoder:   0-0021\ndecoder:   0-0022\n");
	CHECK_TEXT(shell(0, "timeout 2 max9526-ctl watch | grep lock | sort"),
		   "0-0020 lock 525/60\n0-0021 lock 525/60\n0-0022 lock 525/60\n");
}

TEST(triple_takes_a_decoder_that_is_free_and_has_a_camera)
{
	struct decoder *busy = setup_at(0x20);

	setup_at(0x21);
	rig("camera 1 off");
	rig("camera 2 off");
	setup_at(0x22);
	rig("camera 1 off");
	stream_start(busy);

	CHECK_PICTURE(snap(""), PICTURE_CAMERA_2);
	check_refusal(1, "is busy", "max9526-ctl setup --device 0-0020");
	check_refusal(3, "no camera", "max9526-ctl setup --device 0-0021");
	rig("camera 2 off");
	sleep_ms(100);
	check_refusal(3, "0-0020 is busy", "max9526-ctl setup");
	CHECK_MOTION(busy);
}

/* VIN1 allows NTSC, and VIN2 PAL and PAL-M. */
TEST(connectors_limit_the_standards)
{
	struct decoder *d = decoder_open(0x21);

	CHECK_PICTURE(snap("--input vin2"), PICTURE_CAMERA_2);
	CHECK_PICTURE(snap("--input vin1"), PICTURE_CAMERA_1);
	check_refusal(3, "sdtv-standards doesn't allow PAL-Nc",
		      "max9526-ctl setup --input vin2 --standard pal-nc");
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_VIDEO_INPUT), 0);
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), V4L2_STD_NTSC_M);

	rig("camera 1 pal");
	rig("camera 2 pal-m");
	sleep_ms(SETTLE_MS);
	check_refusal(3, "sdtv-standards", "max9526-ctl setup --input vin1");
	CHECK_PICTURE(snap(""), PICTURE_CAMERA_2);
	CHECK_EQ(get_std(d), V4L2_STD_PAL_M);
}
