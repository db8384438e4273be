// SPDX-License-Identifier: GPL-2.0-only
/* What max9526-ctl picks and tells, on a board with two plain connectors */
#include <signal.h>

#include "ctl.h"

#define VIDEO_INPUT V4L2_CID_MAX9526_VIDEO_INPUT

TEST(the_selected_input_stays_if_it_has_a_camera)
{
	struct decoder *d = setup();

	set_control(d, VIDEO_INPUT, MAX9526_INPUT_VIN2);
	CHECK_PICTURE(snap(""), PICTURE_CAMERA_2);

	rig("camera 2 off");
	sleep_ms(SETTLE_MS);
	CHECK_PICTURE(snap(""), PICTURE_CAMERA_1);
	CHECK_EQ(get_control(d, VIDEO_INPUT), MAX9526_INPUT_VIN1);
}

TEST(the_chip_may_keep_choosing)
{
	struct decoder *d = setup();

	rig("camera 1 off");
	CHECK_PICTURE(snap("--input Auto"), PICTURE_CAMERA_2);
	CHECK_TEXT(value_of(shell(0, "max9526-ctl setup"), "input"), "auto");
	CHECK_EQ(get_control(d, VIDEO_INPUT), MAX9526_INPUT_AUTO);
	CHECK_HAS(shell(0, "max9526-ctl status"), "auto: selected");
}

TEST_EACH(a_standard_can_be_named_and_then_stays, standards)
{
	struct decoder *d = setup();

	rig("camera 1 %s", row->name);
	shell(0, "max9526-ctl setup --standard %s", row->name);
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), row->id);
	shell(0, "max9526-ctl setup");
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), row->id);

	/* Until it no longer fits */
	rig("camera 1 %s", row->lines == 480 ? "pal" : "ntsc");
	sleep_ms(SETTLE_MS);
	CHECK_TEXT(value_of(shell(0, "max9526-ctl setup"), "standard"),
		   row->lines == 480 ? "PAL" : "NTSC");
}

TEST(names_are_taken_as_people_type_them)
{
	static const char *const flags[] = {
		"--input vin2 --standard PAL-60",
		"--input VIN2 --standard pal60",
		"--input='Composite 2' --standard=Pal_60",
		"--input composite2 --standard 'PAL 60' --device 0-0021",
		"--input 'vin 2' --device 0-21",
		"--input COMPOSITE-2 --device 'max9526 0-0021'",
	};
	struct decoder *d = setup();

	rig("camera 2 pal-60");
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++) {
		const char *output;

		set_control(d, VIDEO_INPUT, MAX9526_INPUT_VIN1);
		output = shell(0, "max9526-ctl setup %s", flags[i]);
		CHECK_TEXT(value_of(output, "input"), "VIN2 (Composite 2)");
		CHECK_TEXT(value_of(output, "standard"), "PAL-60");
	}
	CHECK_HAS(shell(0, "max9526-ctl --standard NTSC4.43 setup"),
		  "NTSC-443");
}

TEST(a_named_standard_finds_its_camera)
{
	setup();
	CHECK_PICTURE(snap("--standard ntsc"), PICTURE_CAMERA_2);
}

TEST(a_monochrome_camera_is_a_camera)
{
	setup();
	rig("camera 1 pal mono");
	CHECK_PICTURE(snap(""), PICTURE_MONOCHROME);
	CHECK_TEXT(value_of(shell(0, "max9526-ctl status"), "color"), "no");
}

TEST(a_test_pattern_needs_no_camera)
{
	struct decoder *d = setup();

	rig("camera 1 off");
	rig("camera 2 off");
	set_control(d, V4L2_CID_TEST_PATTERN, PATTERN_BARS_100);
	CHECK_PICTURE(snap(""), PICTURE_BARS_100);
	CHECK_EQ(snap("--standard ntsc")->height, 480);
}

TEST(wait_ends_when_a_camera_comes_or_the_time_is_up)
{
	__s64 start;

	setup();
	rig("camera 1 off");
	rig("camera 2 off");
	start = now_us();
	check_refusal(3, "no camera", "max9526-ctl setup --wait 2.5");
	CHECK_RANGE((now_us() - start) / 1000, 2500, 3200);

	rig("after 3000 camera 2 ntsc");
	start = now_us();
	CHECK_PICTURE(snap("--wait 60"), PICTURE_CAMERA_2);
	CHECK_RANGE((now_us() - start) / 1000, 3000, 5000);
}

TEST(status_tells_nodes_inputs_and_signal)
{
	struct decoder *d = setup();
	const char *output;

	rig("camera 1 ntsc");
	rig("camera 2 off");
	sleep_ms(SETTLE_MS);
	output = shell(0, "max9526-ctl status");
	CHECK_TEXT(value_of(output, "decoder"), "0-0021");
	CHECK_TEXT(value_of(output, "video"), d->video_path);
	CHECK_TEXT(value_of(output, "subdev"), d->subdev_path);
	CHECK_TEXT(value_of(output, "media"),
		   d->media_centric ? "/dev/media0" : "none");
	CHECK_HAS(output, "input:     VIN1 (Composite 1): active, selected\n"
			  "input:     VIN2 (Composite 2): no signal\n"
			  "lock:      525/60\n"
			  "standard:  PAL\n"
			  "color:     yes\n"
			  "streaming: no\n");

	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	output = shell(0, "max9526-ctl status --json");
	CHECK_HAS(output, "\"locked\": false,\n    \"detected\": null,");
	CHECK_HAS(output,
		  "\"Composite 1\", \"filter\": null, \"active\": false");
}

/* The next lines are these, in any order. */
static void check_lines(struct job *job, const char *const *expected)
{
	char line[64], text[512] = "";
	size_t count = 0;

	for (; expected[count]; count++) {
		CHECK(fgets(line, sizeof(line), job->output));
		strcat(text, line);
	}
	while (count--) {
		snprintf(line, sizeof(line), "0-0021 %s\n", expected[count]);
		CHECK_HAS(text, line);
	}
}

#define CHECK_LINES(job, ...) \
	check_lines(job, (const char *const []){ __VA_ARGS__, NULL })

TEST(watch_prints_a_line_for_each_change)
{
	struct decoder *d = setup();
	struct job job = job_start("exec max9526-ctl watch");

	test_timeout(30);
	CHECK_LINES(&job, "input VIN1", "VIN1 active", "VIN2 active",
		    "lock 625/50", "color yes");
	rig("camera 2 off");
	CHECK_LINES(&job, "VIN2 none");
	rig("camera 1 off");
	CHECK_LINES(&job, "VIN1 none", "lock none", "color no");
	rig("camera 1 ntsc");
	CHECK_LINES(&job, "VIN1 active", "lock 525/60", "color yes");

	/* It leaves the video node to others. */
	CHECK_PICTURE(snap(""), PICTURE_CAMERA_1);
	set_control(d, VIDEO_INPUT, MAX9526_INPUT_VIN2);
	CHECK_LINES(&job, "input VIN2", "lock none", "color no");

	sleep_ms(5000);
	kill(job.pid, SIGTERM);
	CHECK_EQ(fgetc(job.output), EOF);
	job_end(&job, 128 + SIGTERM);
}
