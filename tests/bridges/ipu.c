// SPDX-License-Identifier: GPL-2.0-only
/* Capture behind the i.MX6Q's IPU, as Documentation/apalis.md describes it. */
#include "media.h"
#include "test.h"
#include "video/apalis.h"

static struct frame captured(unsigned int height)
{
	apalis_run("v4l2-ctl -d $video --stream-mmap %s 2>/dev/null",
		   "--stream-count 1 --stream-to /tmp/frame.uyvy");
	return frame_in_file("/tmp/frame.uyvy", height, 1);
}

static struct v4l2_pix_format video_format(struct decoder *d)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

	CHECK_OK(try_ioctl(d->video, VIDIOC_G_FMT, &format));
	return format.fmt.pix;
}

/* Starts a stream on the pipeline as it is. */
static const struct frame *first_frame(struct decoder *d, const char *fourcc,
				       enum v4l2_field field)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

	capture_free(d);
	memcpy(&format.fmt.pix.pixelformat, fourcc, 4);
	format.fmt.pix.field = field;
	CHECK_OK(try_ioctl(d->video, VIDIOC_S_FMT, &format));
	capture_allocate(d);
	CHECK_OK(try_stream_on(d));
	return next_frame(d);
}

TEST(pal_is_woven_right_in_space_and_time)
{
	struct decoder *d = apalis_setup(PAL);
	struct frame frame;

	apalis_set_up_pipeline(PAL);
	frame = captured(576);
	CHECK_PICTURE(&frame, PICTURE_CAMERA_1);
	CHECK_TOP_FIELD_IS_EARLIER(&frame);
	CHECK_EQ(video_format(d).field, V4L2_FIELD_INTERLACED_TB);
}

TEST(ntsc_is_woven_right_in_space_and_time_with_its_first_field_on_top)
{
	struct decoder *d = apalis_setup(NTSC);
	struct frame frame;

	apalis_set_up_pipeline(NTSC);
	apalis_put_first_field_on_top();
	frame = captured(480);
	frame.top = IPU_NTSC_TOP;
	CHECK_PICTURE(&frame, PICTURE_CAMERA_1);
	CHECK_TOP_FIELD_IS_EARLIER(&frame);
	CHECK_EQ(video_format(d).field, V4L2_FIELD_INTERLACED_TB);
}

static const struct {
	const char *name;
	const char *skip_once;
	bool first_on_top;
	int rows[2];	/* of the picture, in lines 150 and 151 */
} readings[] = {
	{ "in each field: rows are swapped", "off", false, { 154, 153 } },
	{ "in each field, first on top: right", "off", true, { 153, 154 } },
	{ "once: 6 rows apart", "on", false, { 146, 153 } },
	{ "once, first on top: 8 rows apart", "on", true, { 153, 146 } },
};

TEST_EACH(ntsc_shows_how_the_csi_skips_lines, readings)
{
	struct decoder *d = apalis_setup(NTSC);
	const struct frame *frame;

	rig("ipu skip-once %s", row->skip_once);
	if (row->first_on_top) {
		stream_start(d);
		frame = next_frame(d);
	} else {
		graph_configure(d);
		frame = first_frame(d, "UYVY", V4L2_FIELD_INTERLACED);
	}
	CHECK_EQ(scene_row_in(frame, 150), row->rows[0]);
	CHECK_EQ(scene_row_in(frame, 151), row->rows[1]);
}

TEST(pal_does_not_depend_on_how_the_csi_skips_lines)
{
	struct decoder *d = apalis_setup(PAL);

	rig("ipu skip-once on");
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	CHECK_MOTION(d);
}

TEST(second_field_begins_4_lines_late_in_an_unwoven_frame_if_skipped_once)
{
	struct decoder *d = apalis_setup(NTSC);
	const struct frame *frame;

	graph_configure(d);
	frame = first_frame(d, "UYVY", V4L2_FIELD_SEQ_BT);
	CHECK_EQ(scene_row_in(frame, 75), 153);
	CHECK_EQ(scene_row_in(frame, 240 + 75), 154);
	rig("ipu skip-once on");
	frame = fresh_frame(d);
	CHECK_EQ(scene_row_in(frame, 75), 153);
	CHECK_EQ(scene_row_in(frame, 244 + 75), 154);
}

static const struct layout {
	const char *name;
	/* Bytes from one sample to the next, and where the first ones are */
	unsigned int y_step, chroma_step, y, u, v;
	/* Where the planes of chroma begin, in quarters of the luma's size */
	unsigned int u_plane, v_plane;
	bool half_rows;
} layouts[] = {
	{ "YUYV", 2, 4, 0, 1, 3 },
	{ "NV16", 1, 2, 0, 0, 1, 4, 4 },
	{ "NV12", 1, 2, 0, 0, 1, 4, 4, true },
	{ "422P", 1, 1, 0, 0, 0, 4, 6 },
	{ "YU12", 1, 1, 0, 0, 0, 4, 5, true },
	{ "YV12", 1, 1, 0, 0, 0, 5, 4, true },
};

/* Down through the red patch and the diagonal, which stand still */
static void check_layout(struct decoder *d, const struct layout *layout,
			 enum v4l2_field field)
{
	const struct frame *packed = first_frame(d, "UYVY", field);
	const unsigned int x = 140, quarter = 720 * packed->height / 4;
	struct yuv column[120];
	const __u8 *data;

	context("field %d, %u lines", field, packed->height);
	for (unsigned int line = 0; line < ARRAY_SIZE(column); line++)
		column[line] = pixel_at(packed, x, packed->top + line);

	data = first_frame(d, layout->name, field)->data;
	for (unsigned int line = 0; line < ARRAY_SIZE(column); line++) {
		unsigned int row = line >> layout->half_rows;
		unsigned int at = (row * 360 + x / 2) * layout->chroma_step;
		int u = data[layout->u_plane * quarter + at + layout->u];
		int v = data[layout->v_plane * quarter + at + layout->v];
		struct yuv own = column[line];
		struct yuv other = column[line ^ layout->half_rows];

		CHECK_EQ(data[(line * 720 + x) * layout->y_step + layout->y],
			 own.y);
		CHECK_MSG((u == own.u && v == own.v) ||
			  (u == other.u && v == other.v),
			  "line %u has the chroma %d %d", line, u, v);
	}
}

TEST_EACH(other_format_holds_the_same_pixels, layouts)
{
	struct decoder *d = apalis_setup(PAL);

	graph_configure(d);
	check_layout(d, row, V4L2_FIELD_INTERLACED);
	check_layout(d, row, V4L2_FIELD_SEQ_TB);

	/* This weaves from the second line upwards. */
	capture_free(d);
	rig("camera 1 ntsc");
	set_std(d, NTSC->id);
	graph_configure(d);
	check_layout(d, row, V4L2_FIELD_INTERLACED);
}

TEST(csi_crops_the_sides_and_halves_the_picture)
{
	struct decoder *d = apalis_setup(PAL);
	const struct frame *frame;
	struct yuv blue;

	graph_configure(d);
	apalis_set_pad("ipu1_csi0", 0,
		       "crop:(80,0)/640x576 compose:(0,0)/320x288");
	frame = first_frame(d, "UYVY", V4L2_FIELD_INTERLACED);
	CHECK_EQ(frame->width, 320);
	CHECK_EQ(frame->height, 288);

	/* White begins at 520 and has the rows 16 to 79; blue begins at 280. */
	CHECK_EQ(pixel_at(frame, (520 - 80) / 2 - 1, 48).y, 126);
	CHECK_EQ(pixel_at(frame, (520 - 80) / 2, 48).y, 235);
	CHECK_EQ(pixel_at(frame, (520 - 80) / 2, 78).y, 235);
	CHECK(pixel_at(frame, (520 - 80) / 2, 80).y < 235);
	blue = pixel_at(frame, (280 - 80) / 2, 48);
	CHECK(blue.u > 180 && blue.v < 120);
}

TEST(csi_drops_frames_to_give_a_lower_rate)
{
	struct decoder *d = apalis_setup(PAL);
	int position, travel;

	capture_prepare(d);
	apalis_set_pad("ipu1_csi0", 0,
		       "fmt:UYVY8_2X8/720x288@1/25 field:alternate");
	apalis_set_pad("ipu1_csi0", 2, "fmt:AYUV8_1X32/720x576@3/25");
	CHECK_OK(try_stream_on(d));
	position = car_position(next_frame(d), CAR_ROW);
	travel = car_travel(position, car_position(next_frame(d), CAR_ROW));

	/* The rate would outlast this test. */
	stream_stop(d);
	apalis_set_pad("ipu1_csi0", 2, "fmt:AYUV8_1X32/720x576@1/25");
	CHECK_EQ(travel, 3 * 2 * 4);
}

/* The second camera has a clock of its own, so the chip cuts a field short. */
static struct decoder *switched_cameras(const char *stay_split)
{
	struct decoder *d = apalis_setup(PAL);

	rig("ipu stay-split %s", stay_split);
	rig("vary own-clocks on");
	rig("camera 2 pal");
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	rig("truth clear");
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	sleep_ms(SETTLE_MS);
	CHECK(chip_truth("short-fields"));
	return d;
}

static int line_of_row_150(const struct frame *frame)
{
	for (unsigned int line = 0; line < frame->height; line++)
		if (scene_row_in(frame, line) == 150)
			return line;
	FAIL("frame %u lacks row 150", frame->sequence);
}

TEST(picture_rolls_after_a_short_field_until_it_is_right_again)
{
	struct decoder *d = switched_cameras("off");
	int line, frames = 0, good_frames = 0;

	line = line_of_row_150(fresh_frame(d));
	CHECK_EQ(line_of_row_150(next_frame(d)), line + 2);
	while (good_frames < 2) {
		bool good = picture_in(next_frame(d)) == PICTURE_CAMERA_2;

		good_frames = good ? good_frames + 1 : 0;
		CHECK(++frames < 625);
	}
	CHECK_MOTION(d);
}

TEST(picture_that_stays_split_is_right_after_a_restart)
{
	struct decoder *d = switched_cameras("on");
	int line = line_of_row_150(fresh_frame(d));

	CHECK(line != 150);
	sleep_ms(1000);
	CHECK_EQ(line_of_row_150(fresh_frame(d)), line);

	stream_stop(d);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_2);
}
