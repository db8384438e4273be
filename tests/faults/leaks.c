// SPDX-License-Identifier: GPL-2.0-only
/* Asks kmemleak about everything that ran before in this boot. */
#include "test.h"

#define KMEMLEAK "/sys/kernel/debug/kmemleak"
#define MIN_AGE_MS 5000

TEST(no_memory_is_lost)
{
	/* A pointer in a module's data would hide a leak. */
	driver_unload();
	sleep_ms(MIN_AGE_MS + 1000);

	/* An object is reported once a scan finds it as the last one did. */
	CHECK_OK(try_file_write("scan", KMEMLEAK));
	CHECK_OK(try_file_write("scan", KMEMLEAK));
	CHECK_MSG(!*file_text(KMEMLEAK), "%s", file_text(KMEMLEAK));
	driver_load();
	note("1 case");
}
