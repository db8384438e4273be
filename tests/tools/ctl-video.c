// SPDX-License-Identifier: GPL-2.0-only
/* The pictures that max9526-ctl gets, behind any bridge that has a model */
#include <signal.h>

#include "ctl.h"

#define PAL_HEADER "YUV4MPEG2 W720 H576 F25:1 It A59:54 C422"
#define NTSC_HEADER "YUV4MPEG2 W720 H480 F30000:1001 Ib A10:11 C422"

static const struct camera {
	const char *name;
	const char *flags;
	const char *header;
	unsigned int lines;
	enum picture picture;
} cameras[] = {
	{ "pal", "--input vin1", PAL_HEADER, 576, PICTURE_CAMERA_1 },
	{ "ntsc", "--input vin2", NTSC_HEADER, 480, PICTURE_CAMERA_2 },
};

/* With no node left open, as after a boot */
static void start_afresh(void)
{
	decoder_close(setup());
}

TEST_EACH(snap_saves_a_whole_frame, cameras)
{
	const struct frame *frame;

	start_afresh();
	frame = snap(row->flags);
	CHECK_EQ(frame->height, row->lines);
	CHECK_PICTURE(frame, row->picture);
	CHECK_NEAR(fine_detail(frame), 96, 3);
	/* Both fields are there. */
	CHECK_EQ(car_travel(car_position(frame, 424 + (row->lines == 480)),
			    car_position(frame, 425 - (row->lines == 480))), 4);
}

TEST_EACH(stream_moves_as_its_header_says, cameras)
{
	struct job job;
	struct y4m y4m;

	start_afresh();
	job = job_start("max9526-ctl stream --frames 4 %s", row->flags);
	y4m = y4m_open(job.output);
	CHECK_HAS(y4m.header, row->header);
	y4m_check_video(&y4m, 4, row->picture);
	CHECK(!y4m_next(&y4m));
	CHECK_TEXT(job_end(&job, 0), "");
}

TEST_EACH(after_setup_the_video_node_gives_the_picture, cameras)
{
	unsigned int height = row->lines >> behind_csi();
	struct frame frame;
	const char *video;

	start_afresh();
	video = value_of(shell(0, "max9526-ctl setup %s", row->flags), "video");
	shell(0,
	      "v4l2-ctl -d %s --stream-mmap --stream-count 1 --stream-to /tmp/frame",
	      video);
	frame = frame_in_file("/tmp/frame", height, 1);
	frame.top = behind_ipu() && height == 480 ? IPU_NTSC_TOP : 0;
	CHECK_PICTURE(&frame, row->picture);
	if (behind_ipu())
		CHECK_HAS(shell(0, "media-ctl --get-v4l2 '\"ipu1_csi0\":2'"),
			  height == 480 ? "@1001/30000" : "@1/25");
}

TEST(setup_undoes_what_another_program_left)
{
	struct job job;
	struct y4m y4m;

	start_afresh();
	shell(0, "max9526-ctl setup");
	shell(0, "v4l2-ctl -v width=352,height=144,pixelformat=YUYV,field=top");
	if (behind_ipu()) {
		shell(0,
		      "media-ctl -V '\"ipu1_csi0\":0 [crop:(8,0)/352x576 compose:(0,0)/176x288]'");
		shell(0,
		      "media-ctl -V '\"ipu1_csi0\":2 [fmt:AYUV8_1X32/176x288@1/5]'");
		shell(0,
		      "media-ctl -l '\"ipu1_csi0\":2 -> \"ipu1_csi0 capture\":0 [0]'");
		shell(0,
		      "media-ctl -l '\"ipu1_csi0\":1 -> \"ipu1_vdic\":0 [1]'");
	} else if (!behind_csi()) {
		shell(0,
		      "v4l2-ctl --set-selection target=crop,left=8,width=300,height=100");
	}

	job = job_start("max9526-ctl stream --frames 2");
	y4m = y4m_open(job.output);
	y4m_check_video(&y4m, 2, PICTURE_CAMERA_1);
	job_end(&job, 0);
}

static void skip_frames(struct y4m *y4m, unsigned int count)
{
	while (count--)
		CHECK_MSG(y4m_skip(y4m), "the video has ended");
}

static void stop(struct job *job)
{
	kill(job->pid, SIGINT);
	CHECK_TEXT(job_end(job, 128 + SIGINT), "");
}

TEST_EACH(stream_rides_out_a_dropout, cameras)
{
	/* The picture may be back before the driver has seen it go. */
	static const unsigned int gaps[] = { 5, 1 };
	struct job job;
	struct y4m y4m;

	start_afresh();
	if (behind_ipu())
		rig("ipu stay-split on");
	/* Its timing then jumps when it comes and goes. */
	rig("vary own-clocks on");
	job = job_start("exec max9526-ctl stream %s", row->flags);
	y4m = y4m_open(job.output);
	y4m_check_video(&y4m, 1, row->picture);

	for (size_t i = 0; i < ARRAY_SIZE(gaps); i++) {
		rig("camera %d off", row->picture);
		skip_frames(&y4m, gaps[i]);
		if (gaps[i] > 4)
			CHECK_PICTURE(y4m_next(&y4m), PICTURE_BLACK);
		rig("camera %d %s", row->picture, row->name);
		skip_frames(&y4m, 10);
		y4m_check_video(&y4m, 2, row->picture);
	}
	stop(&job);
	if (behind_ipu())
		rig("ipu stay-split off");
}

TEST(stream_ends_at_a_change_of_line_count)
{
	struct job job;
	struct y4m y4m;

	start_afresh();
	job = job_start("max9526-ctl stream --frames 50");
	y4m = y4m_open(job.output);
	y4m_check_video(&y4m, 1, PICTURE_CAMERA_1);
	rig("camera 1 ntsc");
	while (y4m_skip(&y4m))
		;
	CHECK_TEXT(job_end(&job, 4),
		   "max9526-ctl: the camera changed from 625/50 to 525/60");

	/* The next run follows it. */
	CHECK_EQ(snap("")->height, 480);
	CHECK_PICTURE(read_png(SNAPSHOT), PICTURE_CAMERA_1);
}

TEST(a_slow_reader_loses_only_whole_frames)
{
	struct job job;
	struct y4m y4m;

	start_afresh();
	job = job_start("max9526-ctl stream --frames 12 --input vin2");
	y4m = y4m_open(job.output);
	for (int i = 0; i < 12; i++) {
		/* Once longer than the tool waits for a frame */
		sleep_ms(i ? 117 : 2517);
		y4m.car = -1;
		/* The first ones were waiting in the buffers. */
		if (i < 7)
			CHECK(y4m_skip(&y4m));
		else
			y4m_check_video(&y4m, 1, PICTURE_CAMERA_2);
	}
	job_end(&job, 0);
}

TEST(stream_goes_on_after_a_suspend)
{
	struct job job;
	struct y4m y4m;

	start_afresh();
	job = job_start("exec max9526-ctl stream");
	y4m = y4m_open(job.output);
	y4m_check_video(&y4m, 1, PICTURE_CAMERA_1);
	suspend(2);
	skip_frames(&y4m, 12);
	y4m_check_video(&y4m, 3, PICTURE_CAMERA_1);
	stop(&job);
}
