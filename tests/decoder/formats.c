// SPDX-License-Identifier: GPL-2.0-only
/* Pads and their formats, on a board with an 8-bit bus. */
#include "test.h"

#define PADS 3

static const struct state {
	const char *name;
	__u32 which;
} states[] = {
	{ "active", V4L2_SUBDEV_FORMAT_ACTIVE },
	{ "try", V4L2_SUBDEV_FORMAT_TRY },
};

static void check_format(const struct v4l2_mbus_framefmt *format,
			 const struct standard *standard)
{
	CHECK_EQ(format->code, MEDIA_BUS_FMT_UYVY8_2X8);
	CHECK_EQ(format->width, 720);
	CHECK_EQ(format->height, standard->lines / 2);
	CHECK_EQ(format->field, V4L2_FIELD_ALTERNATE);
	CHECK_EQ(format->colorspace, V4L2_COLORSPACE_SMPTE170M);
	CHECK_EQ(format->ycbcr_enc, V4L2_YCBCR_ENC_601);
	CHECK_EQ(format->quantization, V4L2_QUANTIZATION_LIM_RANGE);
	CHECK_EQ(format->xfer_func, V4L2_XFER_FUNC_709);
}

TEST(source_pad_has_one_field_of_the_selected_standard)
{
	struct decoder *d = setup();

	for (size_t i = 0; i < ARRAY_SIZE(standards); i++) {
		struct v4l2_mbus_framefmt format;

		context("%s", standards[i].name);
		set_std(d, standards[i].id);
		format = pad_format(d, SOURCE_PAD);
		check_format(&format, &standards[i]);
	}
}

TEST_EACH(any_format_is_adjusted_to_what_the_chip_sends, states)
{
	static const struct v4l2_mbus_framefmt wishes[] = {
		{},
		{ 720, 288, MEDIA_BUS_FMT_UYVY10_2X10, V4L2_FIELD_ALTERNATE },
		{ 720, 576, MEDIA_BUS_FMT_UYVY8_2X8, V4L2_FIELD_INTERLACED },
		{ 720, 240, MEDIA_BUS_FMT_UYVY8_2X8, V4L2_FIELD_ALTERNATE,
		  .quantization = V4L2_QUANTIZATION_FULL_RANGE },
		{ ~0U, ~0U, ~0U, ~0U, ~0U },
	};
	struct decoder *d = setup();

	set_std(d, NTSC->id);
	for (size_t i = 0; i < ARRAY_SIZE(wishes); i++) {
		struct v4l2_subdev_format format = {
			.which = row->which,
			.pad = SOURCE_PAD,
			.format = wishes[i],
		};

		context("wish %zu", i);
		CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_S_FMT, &format));
		check_format(&format.format, NTSC);
		CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_G_FMT, &format));
		check_format(&format.format, NTSC);
		CHECK_EQ(WITHOUT_KOREA(get_std(d)), NTSC->id);
	}
}

TEST_EACH(every_pad_lists_the_format_that_it_has, states)
{
	struct decoder *d = setup();
	int fd = open_node(d->subdev_path);

	for (unsigned int pad = 0; pad < PADS; pad++) {
		struct v4l2_subdev_format format = { row->which, pad };
		struct v4l2_subdev_mbus_code_enum code = {
			.which = row->which,
			.pad = pad,
		};
		struct v4l2_subdev_frame_size_enum size = {
			.which = row->which,
			.pad = pad,
		};

		context("pad %u", pad);
		CHECK_OK(try_ioctl(fd, VIDIOC_SUBDEV_S_FMT, &format));
		CHECK_OK(try_ioctl(fd, VIDIOC_SUBDEV_G_FMT, &format));
		check_format(&format.format, PAL);
		CHECK_OK(try_ioctl(fd, VIDIOC_SUBDEV_ENUM_MBUS_CODE, &code));
		CHECK_EQ(code.code, format.format.code);
		code.index++;
		CHECK_EQ(try_ioctl(fd, VIDIOC_SUBDEV_ENUM_MBUS_CODE, &code),
			 -EINVAL);

		size.code = format.format.code;
		CHECK_OK(try_ioctl(fd, VIDIOC_SUBDEV_ENUM_FRAME_SIZE, &size));
		CHECK_EQ(size.min_width, format.format.width);
		CHECK_EQ(size.max_width, format.format.width);
		CHECK_EQ(size.min_height, format.format.height);
		CHECK_EQ(size.max_height, format.format.height);
		size.code = MEDIA_BUS_FMT_RGB888_1X24;
		CHECK_EQ(try_ioctl(fd, VIDIOC_SUBDEV_ENUM_FRAME_SIZE, &size),
			 -EINVAL);
	}
}

TEST(there_is_no_fourth_pad)
{
	struct v4l2_subdev_format format = { V4L2_SUBDEV_FORMAT_ACTIVE, PADS };

	CHECK_EQ(try_ioctl(setup()->subdev, VIDIOC_SUBDEV_G_FMT, &format),
		 -EINVAL);
}

TEST(setting_a_format_does_not_disturb_a_stream)
{
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = SOURCE_PAD,
		.format = { 720, 240, MEDIA_BUS_FMT_UYVY8_2X8 },
	};
	struct decoder *d = setup();

	stream_start(d);
	CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_S_FMT, &format));
	check_format(&format.format, PAL);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
}

static void check_interval(struct v4l2_fract interval,
			   const struct standard *standard)
{
	CHECK_EQ(interval.numerator, standard->lines == 576 ? 1 : 1001);
	CHECK_EQ(interval.denominator, standard->lines == 576 ? 25 : 30000);
}

static void check_rate_ioctls(struct decoder *d, struct v4l2_fract wish,
			      const struct standard *standard)
{
	struct v4l2_subdev_frame_interval pad = { SOURCE_PAD, wish };
	struct v4l2_streamparm parm = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.parm.capture.timeperframe = wish,
	};

	CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_S_FRAME_INTERVAL, &pad));
	check_interval(pad.interval, standard);
	pad.interval = wish;
	CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_G_FRAME_INTERVAL, &pad));
	check_interval(pad.interval, standard);
	if (d->media_centric)
		return;

	CHECK_OK(try_ioctl(d->video, VIDIOC_S_PARM, &parm));
	check_interval(parm.parm.capture.timeperframe, standard);
	parm.parm.capture.timeperframe = wish;
	CHECK_OK(try_ioctl(d->video, VIDIOC_G_PARM, &parm));
	check_interval(parm.parm.capture.timeperframe, standard);
}

TEST(any_frame_rate_is_adjusted_to_that_of_the_standard)
{
	static const struct v4l2_fract wishes[] = {
		{ 0, 0 }, { 1, 25 }, { 1, 30 }, { 1, 0 }, { ~0U, 1 },
	};
	struct decoder *d = setup();

	for (size_t i = 0; i < ARRAY_SIZE(standards); i++) {
		context("%s", standards[i].name);
		set_std(d, standards[i].id);
		for (size_t j = 0; j < ARRAY_SIZE(wishes); j++)
			check_rate_ioctls(d, wishes[j], &standards[i]);
	}

	context("streaming");
	set_std(d, PAL->id);
	stream_start(d);
	check_rate_ioctls(d, wishes[2], PAL);
	CHECK_MOTION(d);
}

TEST(source_pad_lists_one_frame_interval)
{
	struct decoder *d = setup();

	for (const struct standard *std = PAL; std <= NTSC; std++) {
		struct v4l2_subdev_frame_interval_enum entry = {
			.pad = SOURCE_PAD,
			.code = MEDIA_BUS_FMT_UYVY8_2X8,
			.width = 720,
			.height = std->lines / 2,
			.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		};

		set_std(d, std->id);
		CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL,
				   &entry));
		check_interval(entry.interval, std);
		entry.index++;
		CHECK_EQ(try_ioctl(d->subdev, VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL,
				   &entry), -EINVAL);
	}
}

/* A bridge with no media graph asks on pad 0, and means the output. */
TEST(inputs_have_no_frame_interval)
{
	struct decoder *d = setup();

	for (int pad = 0; pad < SOURCE_PAD; pad++) {
		struct v4l2_subdev_frame_interval interval = { pad };

		context("pad %d", pad);
		CHECK_EQ(try_ioctl(d->subdev, VIDIOC_SUBDEV_G_FRAME_INTERVAL,
				   &interval),
			 pad || d->media_centric ? -ENOTTY : 0);
	}
}

TEST(pixel_rate_is_13_5_mhz_and_read_only)
{
	struct v4l2_ext_control control = { .id = V4L2_CID_PIXEL_RATE };
	struct v4l2_ext_controls list = { .count = 1, .controls = &control };
	struct decoder *d = setup();

	CHECK_OK(try_ioctl(d->subdev, VIDIOC_G_EXT_CTRLS, &list));
	CHECK_EQ(control.value64, 13500000);
	CHECK_EQ(try_ioctl(d->subdev, VIDIOC_S_EXT_CTRLS, &list), -EACCES);
}
