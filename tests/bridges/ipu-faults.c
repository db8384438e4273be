// SPDX-License-Identifier: GPL-2.0-only
/* Faults of the i.MX6's capture drivers, shown with a mainline decoder. */
#include "test.h"

#define TVP5150 0x5c

/* When 6.12 has the fix too, scripts/lib/boot.sh need not overlook it. */
TEST(video_mux_upsets_lockdep_when_a_link_is_enabled)
{
	capture_prepare(decoder_open(TVP5150));
	klog_mark_boot();
	CHECK_EQ(!!klog_count("at: video_mux_link_setup"),
		 kernel_at_least(6, 2) && !kernel_at_least(7, 3));
}

TEST(stream_behind_the_ipu_ends_in_a_suspend_and_can_be_restarted)
{
	struct decoder *d = decoder_open(TVP5150);

	set_std(d, PAL->id);
	stream_start(d);
	next_frame(d);
	klog_mark();
	suspend(4);
	CHECK_EQ(klog_count("EOF timeout"), 1);

	CHECK_OK(try_stream_off(d));
	CHECK_OK(try_stream_on(d));
	next_frame(d);
}
