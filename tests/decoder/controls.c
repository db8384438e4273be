// SPDX-License-Identifier: GPL-2.0-only
/* Every value of every writable control, against the datasheet's registers. */
#include <ctype.h>

#include "fields.h"
#include "test.h"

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
		else if (info.type != V4L2_CTRL_TYPE_MENU)
			CHECK_EQ(info.type, control->max == 1 ?
				 V4L2_CTRL_TYPE_BOOLEAN :
				 V4L2_CTRL_TYPE_INTEGER);
		CHECK_EQ(info.step, 1);
		CHECK_EQ(info.flags & V4L2_CTRL_FLAG_VOLATILE, 0);
	}
}

static const struct menu {
	__u32 id;
	const char *items[6];
} menus[] = {
	{ V4L2_CID_MAX9526_VIDEO_INPUT, { "VIN1", "VIN2", "Auto" } },
	{ V4L2_CID_MAX9526_DETECTED_STANDARD, { "None", "525/60", "625/50" } },
	{ V4L2_CID_MAX9526_SAMPLING_MODE, { "Auto", "Line-Locked", "Async" } },
	{ V4L2_CID_MAX9526_NO_SIGNAL_PICTURE,
	  { "Black", "Blue", "75% Color Bars", "100% Color Bars" } },
	{ V4L2_CID_TEST_PATTERN,
	  { "Disabled", "Black", "Blue", "75% Color Bars",
	    "100% Color Bars" } },
	{ V4L2_CID_COLORFX, { "None", "Black & White" } },
};

TEST(menus_name_their_items)
{
	struct decoder *d = setup();

	for (size_t i = 0; i < ARRAY_SIZE(menus); i++) {
		struct v4l2_querymenu item = { .id = menus[i].id };
		struct v4l2_query_ext_ctrl info = query_control(d, item.id);

		context("%s", info.name);
		CHECK_EQ(info.type, V4L2_CTRL_TYPE_MENU);
		for (; menus[i].items[item.index]; item.index++) {
			CHECK_OK(try_ioctl(d->subdev, VIDIOC_QUERYMENU, &item));
			CHECK_MSG(!strcmp((char *)item.name,
					  menus[i].items[item.index]),
				  "item %u is \"%s\"", item.index, item.name);
		}
		CHECK_EQ(info.maximum, item.index - 1);
	}
}

TEST(table_of_fields_misses_no_writable_control)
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
