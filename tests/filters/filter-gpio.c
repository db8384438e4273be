// SPDX-License-Identifier: GPL-2.0-only
/*
 * The single-pin bus on a GPIO controller that may sleep, on the board
 * "filters-sleepy". A call with interrupts off fails the run with a report.
 */
#include <signal.h>
#include <stdlib.h>

#include "filter.h"
#include "test.h"

#define DELAY "/sys/module/sleepy_gpio/parameters/set_ns"

/* Here an interrupt can stretch a pulse, which must do no harm. */
static void check_chips(struct chain *c)
{
	check_max7428(c);
	CHECK_RIG("filter 0.9 address", "9");
	CHECK_RIG("filter 0.9 regs", "62 62");
	rig("violations clear");
}

/* In a process of its own */
static __noreturn void keep_interrupting(void)
{
	become_real_time();
	for (;;)
		usleep(2000 + rand() % 6000);
}

TEST(camera_is_captured_through_the_filter)
{
	struct chain c = chain_setup();

	chain_select(&c, 5);
	stream_start(c.d);
	CHECK_PICTURE(next_frame(c.d), PICTURE_CAMERA_5);
	stream_stop(c.d);
	check_chips(&c);
}

TEST(sequences_that_an_interrupt_has_spoilt_are_sent_again)
{
	struct chain c = chain_setup();
	unsigned int spoilt = 0;
	pid_t pest = fork();

	if (!pest)
		keep_interrupting();

	for (int i = 1; i <= 12; i++) {
		context("write %d", i);
		if (i % 4 == 0) {
			rig("filter 0.0 fault brownout");
			rig("filter 0.9 fault brownout");
		}
		filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, i % 4);
		spoilt += !!*rig("violations");
		check_chips(&c);
	}
	kill(pest, SIGKILL);
	note("%u writes met a stretched pulse", spoilt);
	CHECK(spoilt);
}

/* Chips with one address answer together, and a zero wins. */
TEST(neighbour_that_fell_back_to_address_0_is_noticed_and_moved)
{
	struct chain c = chain_setup();

	chain_select(&c, 5);
	filter_set(&c.max7428, V4L2_CID_MAX7428_BYPASS, 1);
	filter_set(&c.max7428, V4L2_CID_MAX7428_BOOST, 1);
	listen_source(c.d->subdev_path);
	klog_mark();
	rig("filter 0.9 fault brownout");
	sleep_ms(FILTER_CHECK_MS);
	CHECK_EQ(klog_count("settings lost"), 1);
	check_chips(&c);
}

TEST(controller_that_turns_slow_fails_a_control_and_is_refused_by_name)
{
	struct chain c = chain_setup();

	wait_idle();
	CHECK_OK(try_file_write("10000", DELAY));
	CHECK_EQ(try_filter_set(&c.max7428, V4L2_CID_MAX7428_MUTE, 1),
		 -ETIMEDOUT);
	check_max7428(&c);
	chain_close(&c);

	klog_mark();
	CHECK_EQ(rebind(MAX7428_DRIVER, "mspb:video-filter@9"), -ETIMEDOUT);
	CHECK_EQ(klog_count("keeps stretching the pulses"), 1);

	CHECK_OK(try_file_write("mspb", MSPB_DRIVER "/unbind"));
	rig("violations clear");
	klog_mark();
	CHECK_EQ(try_file_write("mspb", MSPB_DRIVER "/bind"), -EINVAL);
	CHECK_EQ(klog_count("/gpio@9032000 is too slow"), 1);
}
