// SPDX-License-Identifier: GPL-2.0-only
/*
 * A fault of the newest rcar-vin, shown with a mainline decoder. It is why
 * suspend.c and field-cases.c run behind the CSI on that kernel. When this
 * test fails, the bridge has been mended, and they can run behind it too.
 */
#include "lib/test.h"

TEST(rcar_vin_does_not_restart_a_stream_after_suspend)
{
	struct decoder *d = decoder_open(DEFAULT_ADDRESS);
	const struct frame *frame;
	__s64 resumed_us;

	set_std(d, PAL->id);
	stream_start(d);
	next_frame(d);
	suspend(3);
	resumed_us = now_us();

	/* Enough to pass the buffers that it returned before it slept. */
	for (int i = 0; i < 8; i++) {
		frame = try_next_frame(d, 200);
		CHECK(!frame || frame->timestamp_us < resumed_us);
	}

	stream_stop(d);
	stream_start(d);
	CHECK(next_frame(d)->timestamp_us > resumed_us);
}
