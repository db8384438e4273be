// SPDX-License-Identifier: GPL-2.0-only
/* The single-pin bus on the board "filters-pair", booted with highres=off */
#include "filter.h"
#include "test.h"

TEST(chips_get_their_addresses_though_timers_come_only_at_a_tick)
{
	CHECK(strstr(file_text("/proc/cmdline"), "highres=off"));
	CHECK_OK(try_file_write("mspb", MSPB_DRIVER "/unbind"));
	/* A busy boot may have spoilt a try. Now nothing else runs. */
	rig("violations clear");
	CHECK_OK(try_file_write("mspb", MSPB_DRIVER "/bind"));

	CHECK_RIG("filter 0.0 address", "0");
	CHECK_RIG("filter 0.1 address", "1");
	CHECK(file_exists(MAX7428_DRIVER "/mspb:video-filter@0"));
	CHECK(file_exists(MAX7428_DRIVER "/mspb:video-filter@1"));
	CHECK_RIG("violations", "");
}
