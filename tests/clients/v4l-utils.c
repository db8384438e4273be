// SPDX-License-Identifier: GPL-2.0-only
/* The commands that the manual gives: v4l2-ctl and media-ctl. */
#include "test.h"

#define OUTPUT "/tmp/frames"

/* Returns the height of a buffer. */
static unsigned int set_format(struct decoder *d, unsigned int lines)
{
	unsigned int height = behind_csi() ? lines / 2 : lines;
	char text[80];

	if (behind_csi()) {
		snprintf(text, sizeof(text),
			 "\"csi\":0[fmt:UYVY8_2X8/%ux%u field:none]", 720,
			 height);
		CHECK_EQ(RUN("media-ctl", "-V", text), 0);
	}
	snprintf(text, sizeof(text),
		 "width=720,height=%u,pixelformat=UYVY,field=%s", height,
		 behind_csi() ? "none" :
		 lines == 480 ? "interlaced_bt" : "interlaced_tb");
	CHECK_EQ(RUN("v4l2-ctl", "-d", d->video_path, "-v", text), 0);
	return height;
}

static void check_capture(struct decoder *d, unsigned int lines,
			  enum picture expected)
{
	unsigned int height = set_format(d, lines);
	struct frame frame;

	CHECK_EQ(RUN("v4l2-ctl", "-d", d->video_path, "--stream-mmap",
		     "--stream-count=1", "--stream-to=" OUTPUT), 0);
	frame = frame_in_file(OUTPUT, height, 1);
	CHECK_PICTURE(&frame, expected);
}

static const char *control_node(const struct decoder *d)
{
	return d->media_centric ? d->subdev_path : d->video_path;
}

TEST(module_loads_by_its_device_tree_alias)
{
	struct decoder *d = setup();
	char alias[128];

	snprintf(alias, sizeof(alias), "%.100s",
		 file_text("%s/modalias", d->sysfs));
	CHECK(strstr(alias, "of:") == alias);
	decoder_close(d);
	driver_unload();
	CHECK_EQ(RUN("modprobe", alias), 0);
	CHECK(driver_bound(DEFAULT_ADDRESS));
	bridges_load();
}

TEST(v4l2_ctl_selects_the_second_camera_and_captures_it)
{
	struct decoder *d = setup();

	CHECK_EQ(RUN("v4l2-ctl", "-d", control_node(d), "-c", "video_input=1",
		     "-s", "ntsc"), 0);
	check_capture(d, 480, PICTURE_CAMERA_2);
}

/* It runs QUERYSTD, and then S_STD with the answer, before it streams. */
TEST(v4l2_ctl_does_not_undo_a_rare_standard)
{
	struct decoder *d = setup();

	rig("camera 1 ntsc-443");
	CHECK_EQ(RUN("v4l2-ctl", "-d", control_node(d), "-s", "0x4000"), 0);
	check_capture(d, 480, PICTURE_CAMERA_1);
	CHECK_EQ(get_std(d), V4L2_STD_NTSC_443);
}

TEST(v4l2_ctl_goes_back_from_ntsc_j_with_ntsc)
{
	struct decoder *d = setup();

	rig("camera 1 ntsc");
	set_std(d, V4L2_STD_NTSC_M_JP);
	CHECK_EQ(RUN("v4l2-ctl", "-d", control_node(d), "-s", "ntsc"), 0);
	check_capture(d, 480, PICTURE_CAMERA_1);
}
