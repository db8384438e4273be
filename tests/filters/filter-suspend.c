// SPDX-License-Identifier: GPL-2.0-only
/* The filters' buses fail during system suspend and resume. */
#include "filter.h"
#include "test.h"

TEST(every_transfer_fails_once_in_suspend_and_resume)
{
	struct chain c = chain_setup();
	unsigned int count;

	filter_set(&c.max7472, V4L2_CID_MAX7472_VIDEO_INPUT, 2);
	wait_idle();
	count = max7472_transfers();
	suspend(2);
	/* After a resume the decoder measures, through the filter. */
	wait_idle();
	count = max7472_transfers() - count;
	CHECK(count);

	for (unsigned int skip = 0; skip < count; skip++) {
		context("transfer %u of %u", skip + 1, count);
		max7472_nak(1, skip);
		suspend(2);
		wait_idle();
		sleep_ms(FILTER_RETRY_MS);
		check_max7472(&c, false);
	}
	note("%u cases", count);
}

TEST(every_write_is_garbled_once_in_suspend)
{
	struct chain c = chain_setup();

	filter_set(&c.max7428, V4L2_CID_MAX7428_VIDEO_INPUT, 1);
	/* One write to suspend, and two to resume */
	for (int skip = 0; skip < 3; skip++) {
		context("write %d", skip + 1);
		rig("filter 0.0 fault corrupt 1 %d", skip);
		suspend(2);
		check_max7428(&c);
	}
}

TEST(filters_that_lost_power_in_suspend_are_restored_once_they_answer)
{
	struct chain c = chain_setup();

	filter_set(&c.max7472, V4L2_CID_MAX7472_VIDEO_INPUT, 1);
	filter_set(&c.max7428, V4L2_CID_MAX7428_VIDEO_INPUT, 1);
	max7472_nak(100000, 0);
	rig("filter 0.0 fault stuck on");
	klog_mark();
	suspend(2);
	CHECK_EQ(klog_count("cannot turn off"), 2);
	CHECK_RIG("filter 0x48 regs", "03 ff 00");
	CHECK_RIG("filter 0.0 regs", "60");

	max7472_nak(0, 0);
	rig("filter 0.0 fault stuck off");
	sleep_ms(FILTER_CHECK_MS);
	wait_idle();
	check_max7472(&c, false);
	check_max7428(&c);
}
