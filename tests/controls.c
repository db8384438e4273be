// SPDX-License-Identifier: GPL-2.0-only
/* Every value of every writable control, against the datasheet's registers. */
#include <ctype.h>

#include "lib/test.h"

#define CODES(...) .codes = (const unsigned char []){ __VA_ARGS__ }
#define UNITS(...) .units = (const int []){ __VA_ARGS__ }
#define DISABLE_BIT CODES(1, 0)

static const struct control {
	const char *name;	/* as v4l2-ctl has it */
	__u32 id;
	int min, max, initial;
	enum chip_register reg;
	unsigned int mask;
	/* The field holds codes[value], or else value + offset. */
	const unsigned char *codes;
	int offset;
	const int *units;	/* of an integer menu */
	/* Bits of the same register that may change along with the field. */
	unsigned int others;
} controls[] = {
	{ "brightness", V4L2_CID_BRIGHTNESS, -128, 127, 0,
	  REG_BRIGHTNESS, 0xff },
	{ "contrast", V4L2_CID_CONTRAST, 0, 255, 128, REG_CONTRAST, 0xff },
	{ "saturation", V4L2_CID_SATURATION, 0, 255, 136,
	  REG_SATURATION, 0xff },
	{ "hue", V4L2_CID_HUE, -128, 127, 0, REG_HUE, 0xff, .offset = 0x80 },
	{ "gain_automatic", V4L2_CID_AUTOGAIN, 0, 1, 1,
	  REG_GAIN, 0x10, DISABLE_BIT },
	{ "gain", V4L2_CID_GAIN, 0, 15, 0, REG_GAIN, 0x0f },
	{ "chroma_agc", V4L2_CID_CHROMA_AGC, 0, 1, 1,
	  REG_GAIN, 0x80, DISABLE_BIT },
	{ "color_killer", V4L2_CID_COLOR_KILLER, 0, 1, 1,
	  REG_COLOR_KILL, 0x40, DISABLE_BIT },
	{ "color_effects", V4L2_CID_COLORFX, 0, 1, 0, REG_COLOR_KILL, 0x80 },
	{ "video_input", V4L2_CID_MAX9526_VIDEO_INPUT, 0, 2, 0,
	  REG_INPUT, 0xc0 },
	{ "no_signal_picture", V4L2_CID_MAX9526_NO_SIGNAL_PICTURE, 0, 3, 0,
	  REG_TEST, 0x03 },
	{ "test_pattern", V4L2_CID_TEST_PATTERN, 0, 4, 0,
	  REG_TEST, 0x23, CODES(0x00, 0x20, 0x21, 0x22, 0x23), .others = 0x18 },
	{ "composite_agc", V4L2_CID_MAX9526_COMPOSITE_AGC, 0, 1, 1,
	  REG_GAIN, 0x40, DISABLE_BIT },
	/* Codes 0 and 1 both mean off: see field_is_right(). */
	{ "color_kill_threshold", V4L2_CID_MAX9526_COLOR_KILL_THRESHOLD,
	  0, 14, 2, REG_COLOR_KILL, 0x0f, .offset = 1,
	  UNITS(0, 19, 25, 27, 29, 30, 31, 35, 39, 40, 41, 43, 45, 48, 51) },
	{ "digital_clamp", V4L2_CID_MAX9526_DIGITAL_CLAMP, 0, 1, 0,
	  REG_INPUT, 0x02, DISABLE_BIT },
	{ "sync_slice_level", V4L2_CID_MAX9526_SYNC_SLICE_LEVEL, 0, 15, 8,
	  REG_MISC, 0x0f },
	{ "dc_restore_current", V4L2_CID_MAX9526_DC_RESTORE_CURRENT, 0, 3, 2,
	  REG_INPUT, 0x30, CODES(2, 3, 0, 1), UNITS(3, 6, 12, 24) },
	{ "pll_bandwidth", V4L2_CID_MAX9526_PLL_BANDWIDTH, 0, 7, 3,
	  REG_PLL, 0x07, UNITS(180, 250, 375, 500, 750, 1000, 1500, 2000) },
	{ "sampling_mode", V4L2_CID_MAX9526_SAMPLING_MODE, 0, 2, 0,
	  REG_PLL, 0x30, CODES(0, 2, 3) },
	{ "anti_alias_filter", V4L2_CID_MAX9526_ANTI_ALIAS_FILTER, 0, 1, 1,
	  REG_MISC, 0x20, DISABLE_BIT },
	{ "clip_to_legal_range", V4L2_CID_MAX9526_CLIP_TO_LEGAL_RANGE, 0, 1, 0,
	  REG_OUTPUT, 0x40 },
	{ "raw_adc_output", V4L2_CID_MAX9526_RAW_ADC_OUTPUT, 0, 1, 0,
	  REG_TEST, 0x80 },
};

static bool field_is_right(const struct control *control, int value,
			   const struct registers *found)
{
	unsigned int field = (found->at[control->reg] & control->mask) >>
			     __builtin_ctz(control->mask);

	if (control->id == V4L2_CID_MAX9526_COLOR_KILL_THRESHOLD && !value)
		return field <= 1;
	if (control->codes)
		return field == control->codes[value];
	return field == (unsigned char)(value + control->offset);
}

static void check_field(const struct control *control, int value,
			const struct registers *found)
{
	CHECK_MSG(field_is_right(control, value, found),
		  "%s = %d leaves 0x%02x in register 0x%02x", control->name,
		  value, found->at[control->reg], control->reg);
}

static void check_rest_unchanged(const struct control *control,
				 const struct registers *before,
				 const struct registers *after)
{
	for (int reg = REG_CONTRAST; reg < REG_COUNT; reg++) {
		unsigned int changed = before->at[reg] ^ after->at[reg];

		if (reg == control->reg)
			changed &= ~(control->mask | control->others);
		CHECK_MSG(!changed, "bits 0x%02x of register 0x%02x changed",
			  changed, reg);
	}
}

TEST_EACH(every_value_reaches_its_field_and_no_other, controls)
{
	struct decoder *d = setup();
	struct registers before, after;

	keep_awake(d, true);
	if (row->id == V4L2_CID_GAIN)
		set_control(d, V4L2_CID_AUTOGAIN, 0);
	before = chip_registers();
	check_field(row, row->initial, &before);

	for (int value = row->max; value >= row->min; value--) {
		context("value %d", value);
		set_control(d, row->id, value);
		after = chip_registers();
		check_field(row, value, &after);
		check_rest_unchanged(row, &before, &after);
		CHECK_EQ(get_control(d, row->id), value);
	}
}

static const char *short_name(const char *name)
{
	static char text[32];
	char *end = text;

	for (; *name; name++) {
		if (isalnum(*name))
			*end++ = tolower(*name);
		else if (end > text && end[-1] != '_')
			*end++ = '_';
	}
	*end = '\0';
	return text;
}

static void check_menu(struct decoder *d, const struct control *control)
{
	for (int i = 0; i <= control->max; i++) {
		struct v4l2_querymenu item = { .id = control->id, .index = i };

		CHECK_OK(try_ioctl(d->subdev, VIDIOC_QUERYMENU, &item));
		CHECK_EQ(item.value, control->units[i]);
	}
}

TEST(names_ranges_defaults_and_units_are_as_documented)
{
	struct decoder *d = setup();

	for (size_t i = 0; i < ARRAY_SIZE(controls); i++) {
		const struct control *control = &controls[i];
		struct v4l2_query_ext_ctrl info = query_control(d, control->id);

		context("%s", control->name);
		CHECK_MSG(!strcmp(short_name(info.name), control->name),
			  "its name is \"%s\"", info.name);
		CHECK_EQ(info.minimum, control->min);
		CHECK_EQ(info.maximum, control->max);
		CHECK_EQ(info.default_value, control->initial);
		CHECK_EQ(info.type == V4L2_CTRL_TYPE_INTEGER_MENU,
			 !!control->units);
		if (control->units)
			check_menu(d, control);
	}
}

TEST(table_above_misses_no_writable_control)
{
	struct v4l2_query_ext_ctrl info = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	struct decoder *d = setup();
	unsigned int count = 0;

	while (!try_ioctl(d->subdev, VIDIOC_QUERY_EXT_CTRL, &info)) {
		count += !(info.flags & V4L2_CTRL_FLAG_READ_ONLY) &&
			 info.type != V4L2_CTRL_TYPE_BUTTON;
		info.id |= V4L2_CTRL_FLAG_NEXT_CTRL;
	}
	CHECK_EQ(count, ARRAY_SIZE(controls));
}

static int other_value(const struct control *control)
{
	return control->initial == control->max ? control->min : control->max;
}

/* The test pattern and the no-signal picture share CBAR; both ask for 3. */
TEST(values_set_while_idle_are_in_the_chip_when_it_wakes)
{
	struct decoder *d = setup();
	struct registers found;

	for (size_t i = 0; i < ARRAY_SIZE(controls); i++)
		set_control(d, controls[i].id, other_value(&controls[i]));
	keep_awake(d, true);

	found = chip_registers();
	for (size_t i = 0; i < ARRAY_SIZE(controls); i++)
		check_field(&controls[i], other_value(&controls[i]), &found);
}

/* V4L2 clamps a number to its range, and refuses an item that a menu lacks. */
TEST(value_out_of_range_is_clamped_or_refused)
{
	struct decoder *d = setup();

	keep_awake(d, true);
	for (size_t i = 0; i < ARRAY_SIZE(controls); i++) {
		const struct control *control = &controls[i];
		__u32 id = control->id, type = query_control(d, id).type;
		struct registers found;
		int value = control->initial;

		context("%s", control->name);
		if (type == V4L2_CTRL_TYPE_BOOLEAN)
			continue;
		set_control(d, V4L2_CID_AUTOGAIN, id != V4L2_CID_GAIN);
		if (type == V4L2_CTRL_TYPE_INTEGER) {
			set_control(d, id, control->min - 1);
			CHECK_EQ(get_control(d, id), control->min);
			set_control(d, id, control->max + 1);
			value = control->max;
		} else {
			CHECK_EQ(try_set_control(d, id, -1), -ERANGE);
			CHECK_EQ(try_set_control(d, id, control->max + 1),
				 -ERANGE);
		}
		CHECK_EQ(get_control(d, id), value);
		found = chip_registers();
		check_field(control, value, &found);
	}
}

TEST(gain_is_inactive_under_automatic_gain)
{
	struct decoder *d = setup();

	CHECK(query_control(d, V4L2_CID_GAIN).flags & V4L2_CTRL_FLAG_INACTIVE);
	set_control(d, V4L2_CID_AUTOGAIN, 0);
	CHECK_EQ(query_control(d, V4L2_CID_GAIN).flags &
		 V4L2_CTRL_FLAG_INACTIVE, 0);
}

TEST(video_node_has_the_controls_unless_the_bridge_is_media_centric)
{
	struct v4l2_control control = { V4L2_CID_MAX9526_VIDEO_INPUT, 1 };
	struct decoder *d = setup();
	int ret = try_ioctl(d->video, VIDIOC_S_CTRL, &control);

	CHECK_EQ(!ret, !d->media_centric);
	CHECK_EQ(get_control(d, control.id), !d->media_centric);
}
