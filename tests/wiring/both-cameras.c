// SPDX-License-Identifier: GPL-2.0-only
/* The least that a packaged module, or a new device tree, has to do. */
#include "test.h"

TEST(both_cameras_are_detected_and_captured)
{
	struct decoder *d = setup();

	CHECK_SIGNAL(d, 576);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	stream_stop(d);

	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	CHECK_SIGNAL(d, 480);
	set_std(d, NTSC->id);
	stream_start(d);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_2);
}
