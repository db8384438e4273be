// SPDX-License-Identifier: GPL-2.0-only
/*
 * What it costs the others when single-pin chips need their addresses, on the
 * board "filters-loose". None feeds anything: only binding one has it written.
 */
#include <stdlib.h>

#include "filter.h"
#include "test.h"

#define MUTED 0x62

/* The addresses on pin 1 */
enum chip { CHIP_1_UF = 1, CHIP_470_NF, CHIP_1_NF };

static int use(enum chip chip)
{
	char device[32];

	snprintf(device, sizeof(device), "mspb-1:video-filter@%u", chip);
	return rebind(MAX7428_DRIVER, device);
}

static void brown_out(enum chip chip)
{
	rig("filter 1.%u fault brownout", chip);
}

/* Without its capacitor, a chip would not get its address back after one. */
static void allow_reset(bool allowed)
{
	rig("filter 1.%u capacitor %u", CHIP_470_NF, allowed ? 470000 : 0);
}

static void check_chip(unsigned int pin, unsigned int chip)
{
	context("chip %u.%u", pin, chip);
	CHECK_EQ(atoi(rig("filter %u.%u address", pin, chip)), chip);
	CHECK_EQ(strtoul(rig("filter %u.%u regs", pin, chip), NULL, 16), MUTED);
}

static void check_chips_up_to(enum chip last)
{
	for (enum chip chip = CHIP_1_UF; chip <= last; chip++)
		check_chip(1, chip);
}

TEST(chips_with_every_capacitor_of_20_percent_get_their_addresses)
{
	for (unsigned int chip = 0; chip < 7; chip++)
		check_chip(0, chip);
}

/* Table 7 has 226 ms for these capacitors, and 30 ms of waits. */
TEST(probe_gives_each_address_once_and_leaves_the_cpu_to_others)
{
	struct watcher watcher;
	__s64 start, cpu;

	CHECK_OK(try_file_write("mspb-1", MSPB_DRIVER "/unbind"));
	watcher = watch_latency(1000, 350);
	start = now_us();
	cpu = cpu_time_us();
	CHECK_OK(try_file_write("mspb-1", MSPB_DRIVER "/bind"));
	CHECK_RANGE(now_us() - start, 256000, 330000);
	CHECK_RANGE(cpu_time_us() - cpu, 0, 40000);
	CHECK_RANGE(worst_latency_us(watcher), 0, 1500);
	check_chips_up_to(CHIP_1_NF);
}

TEST(one_use_restores_all_lost_chips_with_three_tries_and_no_reset)
{
	for (unsigned int garbled = 3; garbled >= 2; garbled--) {
		context("%u garbled", garbled);
		allow_reset(false);
		brown_out(CHIP_1_UF);
		brown_out(CHIP_1_NF);
		rig("filter 1.1 fault corrupt %u", garbled);
		CHECK_OK(use(CHIP_1_NF));
		allow_reset(true);
		CHECK_EQ(filter_registers("1.1") == MUTED, garbled < 3);
	}
	check_chips_up_to(CHIP_1_NF);
}

/* The dip comes in the second chip's initializing time. */
TEST(chip_that_took_anothers_address_is_mended_each_time)
{
	for (int round = 0; round < 2; round++) {
		brown_out(CHIP_1_UF);
		brown_out(CHIP_470_NF);
		rig("after 240 filter 1.1 fault brownout");
		CHECK_OK(use(CHIP_470_NF));
		check_chips_up_to(CHIP_1_NF);
	}
}

TEST(chip_that_goes_missing_costs_the_others_one_reset)
{
	rig("filter 1.3 present off");
	CHECK_EQ(use(CHIP_1_NF), -ENXIO);
	allow_reset(false);
	CHECK_EQ(use(CHIP_1_NF), -ENXIO);
	allow_reset(true);
	check_chips_up_to(CHIP_470_NF);
}

TEST(chip_that_is_missing_at_probe_leaves_the_others_with_pauses)
{
	rig("filter 1.3 present off");
	klog_mark();
	CHECK_OK(rebind(MSPB_DRIVER, "mspb-1"));
	CHECK_EQ(klog_count("initialized by pulses"), 0);
	CHECK_EQ(klog_count("no answer"), 1);
	check_chips_up_to(CHIP_470_NF);
}

TEST(chips_that_are_initialized_by_pulses_are_found_and_told_of)
{
	rig("filter 1.3 present on");
	rig("filter 1.3 quirk init-by-pulses on");
	klog_mark();
	CHECK_OK(rebind(MSPB_DRIVER, "mspb-1"));
	CHECK_EQ(klog_count("initialized by pulses"), 1);
	check_chips_up_to(CHIP_1_NF);
}
