// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GStreamer and ffmpeg lines that "max9526-ctl setup" prints. Their last
 * word, the screen or the file, is replaced by one that we can read.
 */
#include "ctl.h"

static const struct camera {
	const char *name;
	const char *size, *rate, *aspect;
} cameras[] = {
	{ "pal", " W720 H576 ", " F50:1 ", " A59:54" },
	{ "ntsc", " W720 H480 ", " F60000:1001 ", " A10:11" },
	{ "pal-60", " W720 H480 ", " F60000:1001 ", " A10:11" },
};

static void skip_fields(struct y4m *y4m, unsigned int count)
{
	while (count--)
		CHECK(y4m_skip(y4m));
}

static void run_line(const struct camera *camera, const char *client,
		     const char *end, const char *new_end)
{
	struct decoder *d = setup();
	v4l2_std_id standard;
	struct job job;
	struct y4m y4m;
	char *line;
	int car;

	rig("camera 1 %s", camera->name);
	line = (char *)value_of(shell(0, "max9526-ctl setup --standard %s",
				      camera->name), client);
	standard = get_std(d);
	CHECK_TEXT(strrchr(line, ' ') + 1, end);
	*strrchr(line, ' ') = '\0';

	/* Each field has become a frame, and the car must go on in each. */
	job = job_start("%s %s 3>&1 >&2", line, new_end);
	y4m = y4m_open(job.output);
	CHECK_HAS(y4m.header, camera->size);
	CHECK_HAS(y4m.header, camera->rate);
	CHECK_HAS(y4m.header, camera->aspect);
	CHECK_HAS(y4m.header, " Ip ");
	/* While a client loads, the buffers fill up and frames are lost. */
	skip_fields(&y4m, 20);
	y4m_check_video(&y4m, 3, PICTURE_CAMERA_1);
	car = y4m.car;
	skip_fields(&y4m, 8);
	y4m_check_video(&y4m, 1, PICTURE_CAMERA_1);
	CHECK_EQ(car_travel(car, y4m.car), 9 * 4);
	while (y4m_skip(&y4m))
		;
	job_end(&job, 0);
	CHECK_EQ(get_std(d), standard);
}

TEST_EACH(gstreamer_gets_right_moving_video, cameras)
{
	run_line(row, "gstreamer", "autovideosink",
		 "video/x-raw,format=Y42B ! identity eos-after=34 ! y4menc ! fdsink fd=3");
}

TEST_EACH(ffmpeg_gets_right_moving_video, cameras)
{
	run_line(row, "ffmpeg", "camera.mkv",
		 "-nostdin -frames:v 32 -pix_fmt yuv422p -f yuv4mpegpipe pipe:3");
}
