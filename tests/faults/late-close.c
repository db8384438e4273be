// SPDX-License-Identifier: GPL-2.0-only
/*
 * Subscribers of controls on both nodes outlast an unbind. Up to 6.12 rcar-vin
 * then takes a mutex that it has destroyed, and the kernel warns of that, so
 * tests/bridges/bridge-crash.sh runs this.
 */
#include "faults/audit.h"
#include "test.h"

static const struct order {
	const char *name;
	bool video_first;
} orders[] = {
	{ "video node first", true },
	{ "subdev node first", false },
};

TEST_EACH(no_freed_memory_is_used_when_they_close, orders)
{
	static const __u32 ids[] = {
		V4L2_CID_BRIGHTNESS, V4L2_CID_MAX9526_SIGNAL_LOCKED,
	};
	struct decoder *d = setup();
	int fds[2][ARRAY_SIZE(ids)];

	for (size_t i = 0; i < ARRAY_SIZE(ids); i++) {
		fds[row->video_first][i] = listen_control(d->subdev_path,
							  ids[i]);
		fds[!row->video_first][i] = listen_control(d->video_path,
							   ids[i]);
	}
	decoder_close(d);
	klog_mark();
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	for (int node = 0; node < 2; node++)
		for (size_t i = 0; i < ARRAY_SIZE(ids); i++)
			close(fds[node][i]);

	/* By the time that the module goes, all must have been freed. */
	driver_unload();
	driver_load();
	check_comes_back(DEFAULT_ADDRESS);
	CHECK_EQ(klog_count("BUG:"), 0);
}
