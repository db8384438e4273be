// SPDX-License-Identifier: GPL-2.0-only
/* GStreamer and ffmpeg, used as the manual says for each kind of bridge. */
#include <stdio.h>

#include "lib/test.h"

#define OUTPUT "/tmp/frames"
#define FRAMES 3

static const struct source {
	const char *name;
	const struct standard *standard;
	int input;
	enum picture picture;
} sources[] = {
	{ "PAL", PAL, MAX9526_INPUT_VIN1, PICTURE_CAMERA_1 },
	{ "NTSC", NTSC, MAX9526_INPUT_VIN2, PICTURE_CAMERA_2 },
};

/* Neither client reaches the decoder through a media controller. */
static void set_up_pipeline(struct decoder *d, const struct source *source)
{
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, source->input);
	set_std(d, source->standard->id);
	capture_prepare(d);
	capture_free(d);
}

static void check_output(unsigned int height, enum picture expected)
{
	struct frame frame = frame_in_file(OUTPUT, height, FRAMES);

	CHECK_PICTURE(&frame, expected);
	unlink(OUTPUT);
}

TEST_EACH(gstreamer_captures, sources)
{
	unsigned int height = row->standard->lines;
	const char *weave = ",interlace-mode=interleaved", *order = "";
	struct decoder *d = setup();
	char choice[64] = "", command[512];

	if (d->media_centric)
		set_up_pipeline(d, row);
	else
		snprintf(choice, sizeof(choice),
			 "norm=%s extra-controls=c,video_input=%d", row->name,
			 row->input);

	if (behind_csi()) {
		height /= 2;
		weave = "";
	} else if (d->media_centric && height == 480) {
		order = ",field-order=bottom-field-first";
	}

	snprintf(command, sizeof(command),
		 "gst-launch-1.0 -q v4l2src %s num-buffers=%d ! video/x-raw,format=UYVY,width=720,height=%u%s%s ! filesink location=%s",
		 choice, FRAMES, height, weave, order, OUTPUT);
	CHECK_EQ(RUN("sh", "-c", command), 0);
	check_output(height, row->picture);
}

TEST_EACH(ffmpeg_captures, sources)
{
	unsigned int height = row->standard->lines;
	struct decoder *d = setup();
	char choice[64] = "", command[512];

	if (d->media_centric) {
		set_up_pipeline(d, row);
		/* It cannot ask for woven fields: see bridge-faults.c. */
		height /= 2;
	} else {
		set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, row->input);
		snprintf(choice, sizeof(choice), "-standard %s", row->name);
	}

	snprintf(command, sizeof(command),
		 "ffmpeg -nostdin -loglevel error -f v4l2 %s -video_size %ux%u -input_format uyvy422 -i %s -frames:v %d -f rawvideo %s",
		 choice, 720, height, d->video_path, FRAMES, OUTPUT);
	CHECK_EQ(RUN("sh", "-c", command), 0);
	check_output(height, row->picture);
}
