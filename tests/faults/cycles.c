// SPDX-License-Identifier: GPL-2.0-only
/* The same thing, many times. Run "leaks" afterwards, in the same boot. */
#include "faults/audit.h"
#include "test.h"

TEST(every_stream_begins_with_a_right_frame)
{
	unsigned int cycles = soaking() ? 1000 : 20;
	struct decoder *d = setup();

	test_timeout(3600);
	capture_prepare(d);
	for (unsigned int i = 0; i < cycles; i++) {
		context("cycle %u", i);
		CHECK_OK(try_stream_on(d));
		CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
		CHECK_OK(try_stream_off(d));
		CHECK_RIG("outputs", "high-z");
		/* Now and then the next start meets the autosuspend. */
		if (i % 5 == 4)
			sleep_ms(AUTOSUSPEND_MS - 8 + i / 5 % 16 * 4);
	}
	wait_idle();
	check_at_rest(d);
	note("%u cases", cycles);
}

TEST(every_bind_works_and_every_unbind_lets_go)
{
	unsigned int cycles = soaking() ? 200 : 10;

	test_timeout(3600);
	decoder_close(setup());
	for (unsigned int i = 0; i < cycles; i++) {
		context("cycle %u", i);
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
		check_let_go(DEFAULT_ADDRESS);
		bridges_unload();
		CHECK_OK(try_driver_bind(DEFAULT_ADDRESS));
		/* Loading the bridge costs as much as ten binds. */
		if (i % 10 == 9)
			check_comes_back(DEFAULT_ADDRESS);
	}
	note("%u cases", cycles);
}
