// SPDX-License-Identifier: GPL-2.0-only
/* The filters give back what no leak detector sees. For the board "filters". */
#include "faults/audit.h"
#include "filter.h"
#include "test.h"

static const struct part {
	const char *name;
	const char *driver, *device;
} parts[] = {
	{ "max7472", MAX7472_DRIVER, "0-0048" },
	{ "max7428", MAX7428_DRIVER, "mspb:video-filter@0" },
	{ "the pin", MSPB_DRIVER, "mspb" },
};

TEST_EACH(binding_again_takes_no_further_reference, parts)
{
	int before;

	bridges_unload();
	/* The first time, the kernel drops links of its own. */
	CHECK_OK(rebind(row->driver, row->device));
	before = count_references();
	CHECK_OK(rebind(row->driver, row->device));
	CHECK_EQ(count_references(), before);
}
