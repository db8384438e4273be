// SPDX-License-Identifier: GPL-2.0-only
/* Each failure of max9526-ctl is one line, and leaves things as they were. */
#include <signal.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "ctl.h"

#define DIRECTORY "/tmp/pictures"
#define FILE_IN_IT DIRECTORY "/a.png"

static const char *const set_ups[] = { "setup", "snap " FILE_IN_IT, "stream" };

/* An empty one of this size */
static void make_disk(const char *size)
{
	mkdir(DIRECTORY, 0777);
	umount(DIRECTORY);
	CHECK(!mount("none", DIRECTORY, "tmpfs", 0, size));
}

static void check_disk_has(const char *names)
{
	CHECK_TEXT(shell(0, "ls -A " DIRECTORY), names);
}

static void check_set_ups_refuse(int status, const char *cause,
				 const char *flags)
{
	make_disk("size=4m");
	for (size_t i = 0; i < ARRAY_SIZE(set_ups); i++)
		check_refusal(status, cause, "max9526-ctl %s %s", set_ups[i],
			      flags);
	check_disk_has("");
}

TEST(no_camera_changes_nothing)
{
	struct decoder *d = setup();

	set_std(d, V4L2_STD_PAL_60);
	rig("camera 2 off");
	check_set_ups_refuse(3, "no camera: there is no signal on vin2",
			     "--input vin2");
	check_set_ups_refuse(3,
			     "VIN1 (Composite 1) has a 625/50 camera, which is not NTSC",
			     "--standard ntsc");
	rig("camera 1 off");
	rig("camera 2 ntsc");
	check_set_ups_refuse(3, "VIN2 (Composite 2) has a 525/60 camera",
			     "--standard pal");
	rig("camera 2 off");
	check_set_ups_refuse(3, "no signal on any input", "");

	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_VIDEO_INPUT), 0);
	CHECK_EQ(get_std(d), V4L2_STD_PAL_60);
}

TEST(unknown_names_get_the_known_ones)
{
	setup();
	check_set_ups_refuse(2,
			     "'rear'; there is: VIN1 (Composite 1), VIN2 (Composite 2), auto",
			     "--input rear");
	check_set_ups_refuse(2, "no input is named ''", "--input ''");
	check_set_ups_refuse(2, "'1-0021'; there is: 0-002", "--device 1-0021");
}

TEST(another_program_is_not_disturbed)
{
	struct decoder *d = setup();
	struct registers before;

	/* It has buffers, and then it streams. */
	capture_prepare(d);
	check_set_ups_refuse(1, "/dev/video0 is busy", "--input vin2");
	CHECK_OK(try_stream_on(d));
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	before = chip_registers();

	check_set_ups_refuse(1, "/dev/video0 is busy", "--input vin2");
	check_set_ups_refuse(1, "/dev/video0 is busy", "--wait 100");
	CHECK_TEXT(value_of(shell(0, "max9526-ctl status"), "streaming"),
		   "yes");
	CHECK_HAS(shell(128 + SIGTERM, "timeout 1 max9526-ctl watch"),
		  "lock 625/50");

	CHECK_REGISTERS(&before);
	for (int i = 0; i < 8; i++)
		CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	CHECK_MOTION(d);
}

static const struct {
	const char *node;
} nodes[] = { { "video" }, { "subdev" }, { "media" } };

static void become_a_user(void)
{
	CHECK(!chmod("/tmp", 01777));
	CHECK(!setuid(1000));
}

TEST_EACH(no_permission_names_the_node, nodes)
{
	const char *node = value_of(shell(0, "max9526-ctl status"), row->node);
	char cause[64];

	snprintf(cause, sizeof(cause), "%s: Permission denied", node);
	shell(0, "chmod a+rw /dev/v4l-subdev* /dev/video* /dev/media*");
	CHECK(!chmod(node, 0600));
	make_disk("size=4m");
	become_a_user();

	for (size_t i = 0; i < ARRAY_SIZE(set_ups); i++)
		check_refusal(1, cause, "max9526-ctl %s", set_ups[i]);
	check_refusal(1, cause, "max9526-ctl status");
	check_refusal(1, cause, "max9526-ctl watch");
	check_disk_has("");
}

TEST(a_user_needs_the_nodes_and_a_place_to_write)
{
	setup();
	shell(0, "chmod a+rw /dev/v4l-subdev* /dev/video* /dev/media*");
	make_disk("size=4m");
	shell(0, "echo old >" FILE_IN_IT);
	become_a_user();

	check_refusal(1, "a.png: Permission denied",
		      "max9526-ctl snap " FILE_IN_IT);
	check_refusal(1, "/dev/a.png: Permission denied",
		      "max9526-ctl snap /dev/a.png");
	shell(0, "max9526-ctl snap " DIRECTORY "/b.png");
	CHECK_PICTURE(read_png(DIRECTORY "/b.png"), PICTURE_CAMERA_1);
}

TEST(a_bad_file_name_changes_nothing)
{
	struct decoder *d = setup();

	check_refusal(1, "/none/a.png: No such file",
		      "max9526-ctl snap --input vin2 /none/a.png");
	check_refusal(1, "/tmp: Is a directory",
		      "max9526-ctl snap --input vin2 /tmp");
	check_refusal(1, "No such file", "max9526-ctl snap --input vin2 ''");
	check_refusal(1, "/none/a\\x0ab", "max9526-ctl snap '/none/a\nb'");
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_VIDEO_INPUT), 0);
}

TEST(a_file_name_stays_text)
{
	setup();
	make_disk("size=4m");
	shell(0, "cd " DIRECTORY " && max9526-ctl snap -- '-a $(b) %%s*.png'");
	check_disk_has("-a $(b) %s*.png\n");
}

TEST(snap_writes_through_links_and_into_pipes)
{
	setup();
	make_disk("size=4m");
	shell(0, "cd " DIRECTORY "; echo >a.png; ln -s a.png b");
	CHECK(!chmod(FILE_IN_IT, 0640));
	shell(0, "max9526-ctl snap " DIRECTORY "/b");
	CHECK_PICTURE(read_png(FILE_IN_IT), PICTURE_CAMERA_1);
	CHECK_TEXT(shell(0, "stat -c %%a " FILE_IN_IT), "640\n");

	shell(0,
	      "max9526-ctl snap --input vin2 /dev/stdout | cat >" FILE_IN_IT);
	CHECK_PICTURE(read_png(FILE_IN_IT), PICTURE_CAMERA_2);
}

static void check_whole_frames(unsigned int least, unsigned int most)
{
	struct y4m y4m = y4m_open(fopen(DIRECTORY "/v", "r"));

	while (y4m_next(&y4m))
		CHECK_PICTURE(&y4m.frame, PICTURE_CAMERA_1);
	CHECK_RANGE(y4m.frame.sequence, least, most);
	fclose(y4m.file);
}

TEST(a_full_disk_leaves_no_half_of_a_file)
{
	const char *full = "No space left on device";

	setup();
	make_disk("size=1m");
	check_refusal(1, full, "max9526-ctl snap " FILE_IN_IT);
	check_disk_has("");

	shell(0, "echo old >" FILE_IN_IT);
	check_refusal(1, full, "max9526-ctl snap " FILE_IN_IT);
	check_disk_has("a.png\n");
	CHECK_TEXT(file_text(FILE_IN_IT), "old");

	make_disk("size=2m");
	check_refusal(1, full, "max9526-ctl stream >" DIRECTORY "/v");
	check_whole_frames(2, 2);

	make_disk("size=4m");
	check_refusal(1, "File too large",
		      "ulimit -f 2000; max9526-ctl stream >" DIRECTORY "/v");
	check_whole_frames(1, 1);

	check_refusal(1, full, "max9526-ctl snap /dev/full");
	check_refusal(1, full, "max9526-ctl stream >/dev/full");
	check_refusal(1, full, "max9526-ctl setup >/dev/full");
	check_refusal(1, full, "max9526-ctl status >/dev/full");
	check_refusal(1, full, "max9526-ctl watch >/dev/full");
}

TEST(stream_and_watch_end_quietly_when_their_reader_does)
{
	struct job job;

	setup();
	job = job_start("max9526-ctl stream | head -c 9");
	CHECK_TEXT(job_end(&job, 0), "");
	CHECK_RIG("outputs", "high-z");
	CHECK_HAS(shell(0, "max9526-ctl watch | grep -m1 color"), "color yes");
}

TEST(no_frames_are_an_error)
{
	struct decoder *d = setup();

	make_disk("size=4m");
	set_control(d, V4L2_CID_MAX9526_RAW_ADC_OUTPUT, 1);
	check_refusal(1, "no frames come from /dev/video0",
		      "max9526-ctl snap " FILE_IN_IT);
	check_disk_has("");
}

TEST(a_dead_bus_is_an_error)
{
	setup();
	rig("fault nak 100000");
	check_set_ups_refuse(1, "cannot ask the decoder 0-002", "");
	check_refusal(1, "cannot ask the decoder", "max9526-ctl status --json");
	check_refusal(1, "cannot ask the decoder", "max9526-ctl watch");
	rig("fault nak 0");
}

TEST(no_decoder_tells_how_far_the_drivers_got)
{
	struct job watch, stream;

	decoder_close(setup());
	watch = job_start("max9526-ctl watch >/dev/null");
	stream = job_start("max9526-ctl stream >/dev/null");
	sleep_ms(500);
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	CHECK_HAS(job_end(&watch, 1), "has gone");
	CHECK_HAS(job_end(&stream, 1), "has gone");
	check_set_ups_refuse(1, "no decoder: the driver has bound to none", "");

	driver_unload();
	check_set_ups_refuse(1, "the module max9526 is not loaded", "");
	check_refusal(1, "no decoder", "max9526-ctl status --json");
	check_refusal(1, "no decoder", "max9526-ctl watch");

	shell(0, "modprobe max9526");
	check_set_ups_refuse(1, "has no video node", "");
	check_refusal(1, "has no video node", "max9526-ctl watch");
	CHECK_HAS(shell(0, "max9526-ctl status"), "has not bound");
	CHECK_HAS(shell(0, "max9526-ctl status --json"), "\"locked\": null");
	bridges_load();
}
