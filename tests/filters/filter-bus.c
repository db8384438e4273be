// SPDX-License-Identifier: GPL-2.0-only
/*
 * All five parts, 16 chips on one pin, and a lone chip, on the board
 * "filters-many". The model checks each pulse, and a violation fails the run.
 */
#include <stdlib.h>
#include <sys/wait.h>

#include "filter.h"
#include "test.h"

#define UNUSED 0x62
#define DEFAULT 0x60

static const struct channel {
	const char *name;
	const char *id;
	unsigned int channel;
	unsigned int decoder, vin;
	unsigned int camera_b;
} channels[] = {
	{ "max7428 mspb-1.0", "1.0", 0, 0x20, 1, 5 },
	{ "max7432 mspb-0.5 ch1", "0.5", 0, 0x21, 0, 2 },
	{ "max7432 mspb-0.5 ch2", "0.5", 1, 0x21, 1, 4 },
	{ "max7432 mspb-0.5 ch3", "0.5", 2, 0x22, 0, 2 },
	{ "max7430 mspb-0.a ch2", "0.10", 1, 0x22, 1, 4 },
};

#define LONE 0

static struct filter filters[ARRAY_SIZE(channels)];

static void open_filters(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(channels); i++)
		filters[i] = filter_setup(channels[i].name, channels[i].id,
					  channels[i].channel);
}

static void check_filters(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(filters); i++)
		CHECK_EQ(max7428_register(&filters[i]),
			 max7428_expected(&filters[i]));
}

static void check_addresses(void)
{
	for (int i = 0; i < 16; i++) {
		const char *address = rig("filter 0.%d address", i);

		CHECK_MSG(atoi(address) == i,
			  "chip %d has the address %s", i, address);
	}
}

static void check_camera(unsigned int address, unsigned int vin,
			 unsigned int camera)
{
	struct decoder *d = setup_at(address);

	rig("camera %u pal", camera);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, vin);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), camera);
}

TEST(sixteen_chips_on_one_pin_get_their_addresses)
{
	check_addresses();
}

TEST(channels_that_feed_nothing_are_muted)
{
	open_filters();
	CHECK_EQ(filter_registers("0.0"), UNUSED);
	CHECK_EQ(filter_registers("0.10"), DEFAULT << 8 | UNUSED);
	CHECK_EQ(filter_registers("0.14"), UNUSED * 0x010101);
}

TEST(control_reaches_its_own_channel_alone)
{
	open_filters();
	for (size_t i = 0; i < ARRAY_SIZE(filters); i++) {
		context("%s", filters[i].name);
		filter_set(&filters[i], V4L2_CID_MAX7428_BOOST, i % 3 + 1);
		check_filters();
	}
	CHECK_EQ(filter_registers("0.2"), UNUSED * 0x010101);
}

TEST(sync_direction_is_the_max7428s_alone)
{
	open_filters();
	for (size_t i = 0; i < ARRAY_SIZE(filters); i++)
		CHECK_EQ(try_filter_set(&filters[i],
					V4L2_CID_MAX7428_SYNC_DIRECTION, 0),
			 i == LONE ? 0 : -EINVAL);
}

TEST_EACH(input_b_is_captured_through, channels)
{
	struct filter filter = filter_setup(row->name, row->id, row->channel);

	filter_set(&filter, V4L2_CID_MAX7428_VIDEO_INPUT, 1);
	check_camera(row->decoder, row->vin, row->camera_b);
}

TEST(input_c_is_captured_through_a_max7473)
{
	struct filter filter = filter_setup("max7473 0-004b", "0x4b", 0);

	filter_set(&filter, V4L2_CID_MAX7472_VIDEO_INPUT, 2);
	check_camera(0x20, 0, 3);
}

TEST(lone_chip_is_written_by_one_broadcast)
{
	unsigned int before;

	open_filters();
	wait_idle();
	before = pin_sequences("1.0");
	filter_set(&filters[LONE], V4L2_CID_MAX7428_CLAMP_LEVEL, 1);
	CHECK_EQ(pin_sequences("1.0") - before, 1);
	CHECK_RIG("filter 1.0 address", "0");
	CHECK_RIG("filter 1.0 regs", "70");
}

TEST(lone_chip_in_use_is_restored_after_a_brownout)
{
	struct decoder *d = setup_at(0x20);

	open_filters();
	filter_set(&filters[LONE], V4L2_CID_MAX7428_VIDEO_INPUT, 1);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, 1);
	listen_source(d->subdev_path);
	klog_mark();
	rig("filter 1.0 fault brownout");
	sleep_ms(FILTER_CHECK_MS);
	check_filters();
	/* It is written blindly, and that is no error. */
	CHECK_EQ(klog_count("max7428"), 0);
}

/* Chips 9 and 11 have 470 nF and 1 uF, and need pulses of 55 and 171 ms. */
TEST(chips_get_lost_addresses_back_without_holding_up_interrupts)
{
	struct watcher watcher;

	open_filters();
	filter_set(&filters[1], V4L2_CID_MAX7428_BOOST, 1);
	filter_set(&filters[4], V4L2_CID_MAX7428_BOOST, 2);
	rig("filter 0.5 fault brownout");
	rig("filter 0.9 fault brownout");
	rig("filter 0.11 fault brownout");

	watcher = watch_latency(2000, 400);
	filter_set(&filters[2], V4L2_CID_MAX7428_MUTE, 1);
	/* A whole write or read of 24 bits takes longer than this. */
	CHECK_RANGE(worst_latency_us(watcher), 0, 600);

	check_addresses();
	check_filters();
}

/* Chip 0 has 4.7 nF, whose time is just too long to be spent in that state. */
TEST(interrupts_are_off_for_no_more_than_600_us)
{
	struct watcher watcher;

	rig("filter 2.0 fault brownout");
	rig("filter 2.1 fault brownout");
	watcher = watch_latency(100, 40);
	CHECK_OK(rebind(MAX7428_DRIVER, "mspb-2:video-filter@1"));
	CHECK_RANGE(worst_latency_us(watcher), 0, 600);
	CHECK_RIG("filter 2.1 address", "1");
}

/* In a process of its own: takes the CPU for 3 ms at a time. */
static __noreturn void hog_cpu(unsigned int ms)
{
	__s64 end = now_us() + ms * 1000;

	become_real_time();
	while (now_us() < end) {
		__s64 pause = now_us() + 3000;

		while (now_us() < pause)
			;
		usleep(300);
	}
	_exit(0);
}

/* Chips 15, 8 and 1 need 0.55, 1.2 and 1.7 ms, give or take 5%. */
TEST(busy_thread_does_not_stretch_the_initializing_time)
{
	pid_t hog;

	open_filters();
	rig("filter 0.15 fault brownout");
	rig("filter 0.8 fault brownout");
	rig("filter 0.1 fault brownout");
	rig("filter 0.10 fault brownout");

	hog = fork();
	if (!hog)
		hog_cpu(300);
	filter_set(&filters[4], V4L2_CID_MAX7428_MUTE, 1);
	CHECK_EQ(exit_status(hog), 0);

	CHECK_RIG("violations", "");
	check_addresses();
	check_filters();
}

TEST(filters_are_as_before_after_a_suspend_with_the_supplies_on)
{
	struct filter max7473 = filter_setup("max7473 0-004b", "0x4b", 0);

	open_filters();
	filter_set(&max7473, V4L2_CID_MAX7472_VIDEO_INPUT, 1);
	filter_set(&filters[LONE], V4L2_CID_MAX7428_VIDEO_INPUT, 1);
	filter_set(&filters[2], V4L2_CID_MAX7428_MUTE, 1);
	setup_at(0x20);
	rig("filter 2.1 fault brownout");
	suspend(2);
	/* Nothing but the resume would look at a chip that feeds nothing. */
	CHECK_RIG("filter 2.1 address", "1");
	check_filters();
	wait_idle();
	CHECK_EQ(filter_registers("0x4b"), max7472_expected(&max7473, false));
}
