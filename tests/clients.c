// SPDX-License-Identifier: GPL-2.0-only
/* GStreamer and ffmpeg, behind a bridge that has the standard ioctls. */
#include <stdlib.h>

#include "lib/test.h"

#define OUTPUT "/tmp/frames"
#define FRAMES 3
#define STRING(number) #number
#define TEXT(number) STRING(number)

static void check_output(unsigned int lines, enum picture expected)
{
	struct frame frame = frame_in_file(OUTPUT, lines, FRAMES);

	CHECK_PICTURE(&frame, expected);
	unlink(OUTPUT);
}

TEST(gstreamer_captures_pal)
{
	setup();
	CHECK_EQ(RUN("gst-launch-1.0", "-q", "v4l2src", "norm=PAL",
		     "num-buffers=" TEXT(FRAMES), "!",
		     "video/x-raw,format=UYVY,width=720,height=576,interlace-mode=interleaved",
		     "!", "filesink", "location=" OUTPUT), 0);
	check_output(576, PICTURE_CAMERA_1);
}

TEST(gstreamer_selects_the_second_input_and_captures_ntsc)
{
	setup();
	CHECK_EQ(RUN("gst-launch-1.0", "-q", "v4l2src", "norm=NTSC",
		     "extra-controls=c,video_input=1",
		     "num-buffers=" TEXT(FRAMES), "!",
		     "video/x-raw,format=UYVY,width=720,height=480,interlace-mode=interleaved",
		     "!", "filesink", "location=" OUTPUT), 0);
	check_output(480, PICTURE_CAMERA_2);
}

TEST(ffmpeg_sets_the_standard_and_captures_ntsc)
{
	struct decoder *d = setup();

	rig("camera 1 ntsc");
	CHECK_EQ(RUN("ffmpeg", "-nostdin", "-loglevel", "error", "-f", "v4l2",
		     "-standard", "NTSC", "-video_size", "720x480",
		     "-input_format", "uyvy422", "-i", d->video_path,
		     "-frames:v", TEXT(FRAMES), "-f", "rawvideo", OUTPUT), 0);
	check_output(480, PICTURE_CAMERA_1);
}
