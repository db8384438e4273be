// SPDX-License-Identifier: GPL-2.0-only
/*
 * max9526-ctl setup: tells what was set up, and how to go on.
 *
 * GStreamer and ffmpeg set the video node's format anew. Their lines open that
 * node where they then get woven frames, and else read from "stream".
 */
#include "ctl.h"

static void print_stream_command(const struct options *options,
				 const struct camera *camera, const char *flags)
{
	print_shell_word(options->program);
	printf(" stream%s --device %s --input %s", flags, camera->decoder->name,
	       camera->input->name);
	if (camera->standard != camera->timing->standards)
		printf(" --standard %s", standard_name(camera->standard));
	printf(" | ");
}

/* The video node's standard that is ours, or else the first that has it */
static bool try_find_standard(const struct camera *camera,
			      struct v4l2_standard *best)
{
	struct v4l2_standard listed = { .index = 0 };

	best->id = V4L2_STD_ALL;
	for (; !try_ioctl(camera->decoder->video, VIDIOC_ENUMSTD, &listed);
	     listed.index++)
		if (listed.id == camera->standard ||
		    (listed.id & camera->standard && best->id == V4L2_STD_ALL))
			*best = listed;
	return best->id != V4L2_STD_ALL;
}

/*
 * Behind a media controller, where its node has no standards, rcar-vin gives
 * ffmpeg no picture, and drops frames with GStreamer's few buffers.
 */
static bool gives_right_frames(const struct pipeline *pipeline)
{
	struct v4l2_standard unused;

	if (pipeline->bridge->weaves &&
	    !try_find_standard(&pipeline->camera, &unused))
		return false;
	return pipeline->woven && !pipeline->layout.lost_rows &&
	       pipeline->layout.pixels->fourcc == V4L2_PIX_FMT_UYVY;
}

static void print_gstreamer(const struct options *options,
			    const struct pipeline *pipeline)
{
	const struct camera *camera = &pipeline->camera;
	const struct timing *timing = camera->timing;
	const struct v4l2_fract *aspect = &timing->pixel_aspect;
	const struct v4l2_fract *rate = &timing->rate;
	bool interlaced = !pipeline->bridge->first_fields_only;

	printf("gstreamer: ");
	if (gives_right_frames(pipeline)) {
		printf("gst-launch-1.0 v4l2src device=%s",
		       camera->decoder->video_node);
		printf(" pixel-aspect-ratio=%u/%u", aspect->numerator,
		       aspect->denominator);
		printf(" ! video/x-raw,format=UYVY,width=%u,height=%u", WIDTH,
		       timing->lines);
		printf(",framerate=%u/%u", rate->numerator, rate->denominator);
		printf(",interlace-mode=interleaved,field-order=%s-field-first",
		       timing->bottom_first ? "bottom" : "top");
		/* A copy, lest the deinterlacer keep the bridge's buffers */
		printf(" ! videoconvert ! video/x-raw,format=YUY2");
	} else {
		print_stream_command(options, camera, " --raw");
		printf("gst-launch-1.0 fdsrc blocksize=%u",
		       2 * WIDTH * timing->lines);
		printf(" ! rawvideoparse format=uyvy width=%u height=%u", WIDTH,
		       timing->lines);
		printf(" framerate=%u/%u", rate->numerator, rate->denominator);
		printf(" pixel-aspect-ratio=%u/%u colorimetry=bt601",
		       aspect->numerator, aspect->denominator);
		if (interlaced)
			printf(" interlaced=true top-field-first=%s",
			       timing->bottom_first ? "false" : "true");
	}
	/* The default method halves the vertical detail. */
	printf("%s ! videoconvert ! autovideosink\n",
	       interlaced ? " ! deinterlace method=greedyl" : "");
}

static void print_ffmpeg(const struct options *options,
			 const struct pipeline *pipeline)
{
	const struct camera *camera = &pipeline->camera;
	const struct timing *timing = camera->timing;
	struct v4l2_standard standard;
	int input;

	printf("ffmpeg:    ");
	/*
	 * It refuses a node with no inputs, such as the IPU's. It can't ask for
	 * frames, but setting the standard restores them.
	 */
	if (gives_right_frames(pipeline) &&
	    !try_ioctl(camera->decoder->video, VIDIOC_G_INPUT, &input) &&
	    try_find_standard(camera, &standard)) {
		printf("ffmpeg -f v4l2 -standard ");
		print_shell_word((const char *)standard.name);
		printf(" -video_size %ux%u -input_format uyvy422 -i %s",
		       WIDTH, timing->lines, camera->decoder->video_node);
		printf(" -vf setfield=%s,setsar=%u/%u,yadif=1",
		       timing->bottom_first ? "bff" : "tff",
		       timing->pixel_aspect.numerator,
		       timing->pixel_aspect.denominator);
	} else {
		print_stream_command(options, camera, "");
		printf("ffmpeg -i -%s", pipeline->bridge->first_fields_only ?
		       "" : " -vf yadif=1");
	}
	printf(" camera.mkv\n");
}

static const char *contents(const struct pipeline *pipeline)
{
	bool bottom_first = pipeline->camera.timing->bottom_first;

	if (pipeline->bridge->first_fields_only)
		return "first fields";
	if (!pipeline->woven)
		return "single fields";
	return bottom_first != pipeline->layout.lost_rows % 2 ?
	       "frames, bottom field first" : "frames, top field first";
}

void run_setup(const struct options *options)
{
	struct pipeline pipeline = set_up_pipeline(options);
	const struct camera *camera = &pipeline.camera;
	__u32 fourcc = pipeline.layout.pixels->fourcc;

	printf("decoder:   %s\ninput:     ", camera->decoder->name);
	print_plain(stdout, describe_input(camera->input));
	printf("\nstandard:  %s\n", standard_name(camera->standard));
	printf("video:     %s\n", camera->decoder->video_node);
	printf("format:    %c%c%c%c %ux%u, %s\n", fourcc & 0xff,
	       fourcc >> 8 & 0xff, fourcc >> 16 & 0xff, fourcc >> 24, WIDTH,
	       pipeline.layout.height, contents(&pipeline));
	print_gstreamer(options, &pipeline);
	print_ffmpeg(options, &pipeline);
}
