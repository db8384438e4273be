// SPDX-License-Identifier: GPL-2.0-only
/*
 * Output buses and the clock modes of Table 1. The argument, a board's name,
 * selects the rows for that board.
 */
#include "test.h"

/* Register 0x0d */
#define LLC_INV 0x20
#define SEL_54MHZ 0x10
#define XTAL_DIS 0x08
#define HSVS 0x04
/* Register 0x0e */
#define LLC_MODE 0x30
#define PLLBYP 0x08

#define ASYNC 3

static const struct wiring {
	const char *name;
	unsigned int address;
	unsigned int output;	/* register 0x0d while streaming */
	bool ten_bits, async, bypass;
} wirings[] = {
	{ "buses: 10 bits, 27 MHz", 0x20, XTAL_DIS, .ten_bits = true },
	{ "buses: HS and VS, 54 MHz", 0x21, XTAL_DIS | SEL_54MHZ | HSVS },
	{ "buses: falling edge, crystal", 0x22, LLC_INV },
	{ "clocks: crystal, async", 0x20, 0, .async = true },
	{ "clocks: 54 MHz, async", 0x21, XTAL_DIS | SEL_54MHZ, .async = true },
	{ "clocks: 54 MHz, PLL bypass", 0x22, XTAL_DIS | SEL_54MHZ,
	  .async = true, .bypass = true },
	{ "triple: 27 MHz, async", 0x21, XTAL_DIS, .async = true },
	{ "plain-node: no inputs, no IRQ, crystal", 0x21 },
};

static void check_report(struct decoder *d, const struct wiring *wiring)
{
	char line[128];

	snprintf(line, sizeof(line), "Clock: %d MHz %s, %s sampling%s\n",
		 wiring->output & SEL_54MHZ ? 54 : 27,
		 wiring->output & XTAL_DIS ? "external" : "crystal",
		 wiring->async ? "async" : "line-locked",
		 wiring->bypass ? ", PLL bypass" : "");
	klog_mark();
	CHECK_OK(try_ioctl(d->subdev, VIDIOC_LOG_STATUS, NULL));
	CHECK_MSG(klog_count(line) &&
		  klog_count(d->has_irq ? "Power: sleeping, stopped, with IRQ" :
					  "Power: shut down, stopped, no IRQ"),
		  "the log has: %s", klog_text());
}

TEST_EACH(decoder_is_set_up_as_it_is_wired, wirings)
{
	struct decoder *d = setup_at(row->address);

	CHECK_EQ(pad_format(d, SOURCE_PAD).code,
		 row->ten_bits ? MEDIA_BUS_FMT_UYVY10_2X10 :
				 MEDIA_BUS_FMT_UYVY8_2X8);
	check_report(d, row);
	CHECK_SIGNAL(d, 576);
	CHECK_RIG("outputs", "high-z");

	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	CHECK_MOTION(d);
	CHECK_EQ(chip_field(REG_OUTPUT, 0xff), row->output);
	CHECK_EQ(chip_field(REG_PLL, PLLBYP), row->bypass);
	CHECK_EQ(chip_field(REG_PLL, LLC_MODE), row->async ? ASYNC : 0);

	stream_stop(d);
	CHECK_RIG("outputs", "high-z");
}

/* A mode that the board rules out is refused, and never reaches the chip. */
TEST_EACH(every_sampling_mode_that_the_board_allows_gives_a_picture, wirings)
{
	static const unsigned int codes[] = { 0, 2, ASYNC };
	struct decoder *d = setup_at(row->address);

	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	set_std(d, NTSC->id);
	stream_start(d);
	for (int mode = 0; mode < ARRAY_SIZE(codes); mode++) {
		int ret = try_set_control(d, V4L2_CID_MAX9526_SAMPLING_MODE,
					  mode);

		context("sampling mode %d", mode);
		CHECK_EQ(ret, row->async && codes[mode] != ASYNC ? -ERANGE : 0);
		CHECK_EQ(chip_field(REG_PLL, LLC_MODE),
			 row->async ? ASYNC : codes[mode]);
		CHECK_SIGNAL(d, 480);
		CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_2);
	}
}
