// SPDX-License-Identifier: GPL-2.0-only
/* The driver is unbound under a running stream. */
#include "lib/audit.h"
#include "lib/test.h"

TEST(stream_ends_and_the_driver_lets_go)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	stream_start(d);
	next_frame(d);
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	check_let_go(DEFAULT_ADDRESS);
	CHECK_RIG("outputs", "high-z");

	close(events);
	decoder_close(d);
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}
