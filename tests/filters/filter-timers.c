// SPDX-License-Identifier: GPL-2.0-only
/* The single-pin bus on the board "filters-pair", booted with highres=off */
#include "filter.h"
#include "test.h"

TEST(chips_get_their_addresses_though_timers_come_only_at_a_tick)
{
	struct watcher watcher;

	CHECK(strstr(file_text("/proc/cmdline"), "highres=off"));
	CHECK_OK(try_file_write("mspb", MSPB_DRIVER "/unbind"));
	/* A busy boot may have spoilt a try. Now little else runs. */
	rig("violations clear");
	watcher = watch_latency(1000, 100);
	CHECK_OK(try_file_write("mspb", MSPB_DRIVER "/bind"));
	/* The driver spins for 17 ms, but lets others run at a tick. */
	CHECK_RANGE(worst_latency_us(watcher), 0, 10000);

	CHECK_RIG("filter 0.0 address", "0");
	CHECK_RIG("filter 0.1 address", "1");
	CHECK(file_exists(MAX7428_DRIVER "/mspb:video-filter@0"));
	CHECK(file_exists(MAX7428_DRIVER "/mspb:video-filter@1"));
	CHECK_RIG("violations", "");
}
