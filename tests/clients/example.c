// SPDX-License-Identifier: GPL-2.0-only
/* examples/follow-camera, as a user would run it. */
#include <glob.h>
#include <signal.h>

#include "test.h"

#define SNAPSHOT "/tmp/snapshot"
/* It saves a frame each second, at the slowest. */
#define SNAPSHOT_MS 1100

static const char *bridge_node(const struct decoder *d)
{
	glob_t nodes;

	CHECK(!glob("/dev/v4l-subdev*", 0, NULL, &nodes));
	for (size_t i = 0; i < nodes.gl_pathc; i++)
		if (strcmp(nodes.gl_pathv[i], d->subdev_path))
			return nodes.gl_pathv[i];
	return NULL;
}

static void check_snapshot(const struct decoder *d, unsigned int lines,
			   enum picture expected)
{
	struct frame frame;

	sleep_ms(SETTLE_MS / 2);
	unlink(SNAPSHOT);
	for (int ms = 0; ms < SNAPSHOT_MS && !file_exists(SNAPSHOT); ms += 100)
		sleep_ms(100);
	/* Let it finish writing. */
	sleep_ms(100);
	frame = frame_in_file(SNAPSHOT, bridge_node(d) ? lines / 2 : lines, 1);
	CHECK_PICTURE(&frame, expected);
}

TEST(example_waits_for_a_camera_and_follows_it_across_unplugs_and_swaps)
{
	struct decoder *d = setup();
	pid_t example;

	rig("camera 1 off");
	example = SPAWN("follow-camera", SNAPSHOT, d->video_path,
			d->subdev_path, bridge_node(d));
	sleep_ms(3000);
	CHECK(!file_exists(SNAPSHOT));

	rig("camera 1 ntsc");
	check_snapshot(d, 480, PICTURE_CAMERA_1);
	rig("camera 1 off");
	check_snapshot(d, 480, PICTURE_BLACK);
	rig("camera 1 ntsc");
	check_snapshot(d, 480, PICTURE_CAMERA_1);
	rig("camera 1 pal");
	check_snapshot(d, 576, PICTURE_CAMERA_1);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	check_snapshot(d, 480, PICTURE_CAMERA_2);

	kill(example, SIGTERM);
	CHECK_EQ(exit_status(example), 128 + SIGTERM);
}

TEST(example_names_a_missing_node)
{
	CHECK_EQ(RUN("sh", "-c",
		     "follow-camera f /dev/none x 2>&1 | grep -q /dev/none:"),
		 0);
}
