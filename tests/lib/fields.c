// SPDX-License-Identifier: GPL-2.0-only
#include <linux/videodev2.h>

#include "fields.h"
#include "include/uapi/linux/max9526.h"

#define CODES(...) .codes = (const unsigned char []){ __VA_ARGS__ }
#define UNITS(...) .units = (const int []){ __VA_ARGS__ }
#define DISABLE_BIT CODES(1, 0)

const struct control controls[] = {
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

void check_field(const struct control *control, int value,
		 const struct registers *found)
{
	CHECK_MSG(field_is_right(control, value, found),
		  "%s = %d leaves 0x%02x in register 0x%02x", control->name,
		  value, found->at[control->reg], control->reg);
}
