// SPDX-License-Identifier: GPL-2.0-only
/* Selecting, listing and detecting the seven standards. */
#include "faults/audit.h"
#include "test.h"

#define STDSEL 0xe0
#define AUTOD 0x10

static int subdev_set_std(struct decoder *d, v4l2_std_id std)
{
	return try_ioctl(d->subdev, VIDIOC_SUBDEV_S_STD, &std);
}

/* Autodetection, the chip's default, knows the two common standards. */
static void check_mode(const struct standard *standard)
{
	bool common = standard == PAL || standard == NTSC;

	CHECK_EQ(chip_field(REG_STANDARD, AUTOD), common);
	CHECK_EQ(chip_field(REG_STANDARD, STDSEL),
		 common ? 0 : standard->stdsel);
}

TEST_EACH(camera_is_detected_and_captured, standards)
{
	struct decoder *d = setup();
	const struct frame *frame;

	rig("camera 1 %s", row->name);
	CHECK_SIGNAL(d, row->lines);
	set_std(d, row->id);
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), row->id);

	stream_start(d);
	frame = next_frame(d);
	CHECK_EQ(frame->width, 720);
	CHECK_EQ(frame->lines, row->lines);
	CHECK_PICTURE(frame, PICTURE_CAMERA_1);
	check_mode(row);
	CHECK_MOTION(d);
	CHECK_SIGNAL(d, row->lines);
	check_mode(row);
}

TEST(wrong_standard_stays_selected_and_never_gives_a_rolling_picture)
{
	struct decoder *d = setup();

	rig("camera 1 ntsc");
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_BLACK);
	CHECK_SIGNAL(d, 480);
	CHECK_EQ(get_std(d), V4L2_STD_PAL);
	CHECK_EQ(pad_format(d, SOURCE_PAD).height, 288);

	rig("camera 1 pal-nc");
	sleep_ms(SETTLE_MS);
	CHECK_PICTURE(fresh_frame(d), PICTURE_MONOCHROME);
	CHECK_EQ(get_std(d), V4L2_STD_PAL);
}

static void check_enumeration(int fd)
{
	struct v4l2_standard entry = {};
	v4l2_std_id all = 0;

	for (; !try_ioctl(fd, VIDIOC_ENUMSTD, &entry); entry.index++) {
		bool is_525 = entry.id & V4L2_STD_525_60;

		all |= entry.id;
		CHECK_EQ(entry.framelines, is_525 ? 525 : 625);
	}
	CHECK_EQ(WITHOUT_KOREA(all), STDS_625 | STDS_525);
}

TEST(exactly_the_seven_standards_are_listed)
{
	struct decoder *d = setup();

	check_enumeration(d->subdev);
	if (!d->media_centric)
		check_enumeration(d->video);
}

TEST(subdev_node_sets_gets_and_queries)
{
	struct decoder *d = setup();

	for (size_t i = 0; i < ARRAY_SIZE(standards); i++) {
		const struct standard *standard = &standards[i];
		/* Nobody fills the query in beforehand on this node. */
		v4l2_std_id found = 0;

		context("%s", standard->name);
		CHECK_OK(subdev_set_std(d, standard->id));
		CHECK_EQ(WITHOUT_KOREA(get_std(d)), standard->id);
		CHECK_EQ(pad_format(d, SOURCE_PAD).height, standard->lines / 2);

		CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_QUERYSTD, &found));
		CHECK_EQ(found, STDS_625);
		CHECK_EQ(WITHOUT_KOREA(get_std(d)), standard->id);
	}
}

TEST(set_of_standards_keeps_the_current_or_picks_the_common_one)
{
	static const struct {
		v4l2_std_id from, set, to;
	} choices[] = {
		{ V4L2_STD_PAL_60, STDS_525, V4L2_STD_PAL_60 },
		{ V4L2_STD_PAL_60, V4L2_STD_ALL, V4L2_STD_PAL_60 },
		{ V4L2_STD_PAL_Nc, V4L2_STD_625_50, V4L2_STD_PAL_Nc },
		/* What "ntsc" and "pal" mean to v4l2-ctl, ffmpeg and others */
		{ V4L2_STD_NTSC_M_JP, V4L2_STD_NTSC, V4L2_STD_NTSC_M },
		{ V4L2_STD_NTSC_443, V4L2_STD_NTSC, V4L2_STD_NTSC_M },
		{ V4L2_STD_PAL_Nc, V4L2_STD_PAL, V4L2_STD_PAL },
		{ V4L2_STD_PAL, STDS_525, V4L2_STD_NTSC_M },
		{ V4L2_STD_PAL, V4L2_STD_NTSC, V4L2_STD_NTSC_M },
		{ V4L2_STD_NTSC_M, V4L2_STD_625_50, V4L2_STD_PAL },
		{ V4L2_STD_NTSC_M, V4L2_STD_PAL_I, V4L2_STD_PAL },
		/* As "v4l2-ctl -s 0x4000" sends it. */
		{ V4L2_STD_PAL, V4L2_STD_NTSC_443 | 1ULL << 63,
		  V4L2_STD_NTSC_443 },
	};
	struct decoder *d = setup();

	for (size_t i = 0; i < ARRAY_SIZE(choices); i++) {
		context("choice %zu", i);
		CHECK_OK(subdev_set_std(d, choices[i].from));
		CHECK_OK(subdev_set_std(d, choices[i].set));
		CHECK(get_std(d) & choices[i].to);
		CHECK_EQ(WITHOUT_KOREA(get_std(d)) & ~choices[i].to, 0);
	}
}

TEST_EACH(setting_the_answer_of_a_query_keeps, standards)
{
	struct decoder *d = setup();

	rig("camera 1 %s", row->name);
	set_std(d, row->id);
	set_std(d, query_std(d));
	CHECK_EQ(WITHOUT_KOREA(get_std(d)), row->id);
}

static const struct mixture {
	const char *name;
	v4l2_std_id from, set;
} mixtures[] = {
	{ "PAL or NTSC, from PAL", V4L2_STD_PAL, V4L2_STD_PAL | V4L2_STD_NTSC },
	{ "any, from NTSC", V4L2_STD_NTSC_M, V4L2_STD_ALL },
	{ "any, from PAL-Nc", V4L2_STD_PAL_Nc, V4L2_STD_ALL },
	{ "PAL or PAL-60", V4L2_STD_PAL_Nc, V4L2_STD_PAL | V4L2_STD_PAL_60 },
	{ "PAL or SECAM", V4L2_STD_NTSC_M, V4L2_STD_PAL | V4L2_STD_SECAM },
};

/* Up to 6.12, rcar-vin weaves for 525 lines if the set has any of them. */
TEST_EACH(mixed_set_selects_what_the_bridge_weaves, mixtures)
{
	struct decoder *d = setup();
	const struct standard *chosen;

	set_std(d, row->from);
	set_std(d, row->set);
	chosen = selected_standard(d);
	CHECK(chosen->id & row->set);
	if (d->media_centric && row->from & row->set)
		CHECK_EQ(chosen->id, row->from);

	rig("camera 1 %s", chosen->name);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	CHECK_MOTION(d);
}

static void check_advice(const char *text)
{
	sleep_ms(2 * SETTLE_MS);
	CHECK_MSG(klog_count("the camera sends") == !!text &&
		  (!text || (klog_count(text) && klog_count("S_STD"))),
		  "the log has: %s", klog_text());
	klog_mark();
}

TEST(stream_in_the_wrong_standard_logs_both_and_the_remedy_once)
{
	struct decoder *d = setup();

	klog_mark();
	rig("camera 1 ntsc");
	CHECK_SIGNAL(d, 480);
	check_advice(NULL);
	stream_start(d);
	CHECK_SIGNAL(d, 480);
	check_advice("sends 525/60, but PAL is selected");

	stream_stop(d);
	set_std(d, NTSC->id);
	stream_start(d);
	check_advice(NULL);
	rig("camera 1 pal");
	check_advice("sends 625/50, but NTSC");

	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	check_advice(NULL);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN1);
	check_advice("sends 625/50, but NTSC");
}

TEST(unsupported_standard_is_refused_and_changes_nothing)
{
	static const v4l2_std_id refused[] = {
		V4L2_STD_UNKNOWN, V4L2_STD_SECAM, V4L2_STD_PAL_N,
		V4L2_STD_ATSC, 1ULL << 63,
	};
	struct decoder *d = setup();
	struct registers before;

	set_std(d, V4L2_STD_PAL_60);
	keep_awake(d, true);
	sleep_ms(SETTLE_MS);
	before = chip_registers();

	for (size_t i = 0; i < ARRAY_SIZE(refused); i++) {
		context("standard %#llx", refused[i]);
		CHECK_EQ(subdev_set_std(d, refused[i]), -EINVAL);
		CHECK_EQ(try_set_std(d, refused[i]), -EINVAL);
		CHECK_EQ(get_std(d), V4L2_STD_PAL_60);
		CHECK_REGISTERS(&before);
	}
}

TEST(standard_cannot_change_while_streaming)
{
	struct decoder *d = setup();

	stream_start(d);
	CHECK_EQ(try_set_std(d, V4L2_STD_NTSC_M), -EBUSY);
	CHECK_EQ(subdev_set_std(d, V4L2_STD_NTSC_M), -EBUSY);
	CHECK_EQ(subdev_set_std(d, V4L2_STD_PAL_Nc), -EBUSY);
	CHECK_OK(subdev_set_std(d, STDS_625));
	CHECK_EQ(get_std(d), V4L2_STD_PAL);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);

	stream_stop(d);
	set_std(d, V4L2_STD_NTSC_M);
}

TEST(secam_camera_shows_as_625_lines_with_no_colour)
{
	struct decoder *d = setup();

	rig("camera 1 secam");
	CHECK_SIGNAL(d, 576);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_MONOCHROME);
	CHECK_EQ(get_control(d, V4L2_CID_MAX9526_COLOR_DETECTED), 0);
}
