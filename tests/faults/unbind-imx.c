// SPDX-License-Identifier: GPL-2.0-only
/* The ways to unbind that rcar-vin does not survive. For the board imx. */
#include "faults/audit.h"
#include "test.h"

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

TEST(old_node_that_closes_late_leaves_the_new_binding_alone)
{
	struct decoder *d = setup();
	int old = listen_source(d->subdev_path);
	unsigned int transfers;

	decoder_close(d);
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	CHECK_OK(try_driver_bind(DEFAULT_ADDRESS));
	sleep_ms(SETTLE_MS);
	wait_idle();

	transfers = chip_transfers();
	close(old);
	sleep_ms(SETTLE_MS);
	CHECK_EQ(chip_transfers(), transfers);
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}
