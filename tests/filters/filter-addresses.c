// SPDX-License-Identifier: GPL-2.0-only
/*
 * Single-pin chips get their addresses, and get them back, on a board that
 * host/filter-draws.sh has drawn. None feeds anything, so all end up muted,
 * and only binding one has it written.
 */
#include <glob.h>
#include <stdlib.h>

#include "filter.h"
#include "test.h"

#define PINS 8
#define CHIPS_ON_PIN "/sys/bus/platform/devices/mspb-%u:video-filter@*"

struct chip {
	char device[32];
	unsigned int pin, address, channels;
};

static struct chip chips[16];
static unsigned int chip_count;

static void find_chips(unsigned int pin)
{
	char pattern[64];
	glob_t paths;

	snprintf(pattern, sizeof(pattern), CHIPS_ON_PIN, pin);
	CHECK_MSG(!glob(pattern, 0, NULL, &paths), "no chips on pin %u", pin);
	for (chip_count = 0; chip_count < paths.gl_pathc; chip_count++) {
		const char *path = paths.gl_pathv[chip_count];
		const char *part = file_text("%s/of_node/compatible", path);
		struct chip *chip = &chips[chip_count];

		strcpy(chip->device, strrchr(path, '/') + 1);
		chip->pin = pin;
		chip->address = strtoul(strchr(path, '@') + 1, NULL, 16);
		chip->channels = (atoi(part + strlen("maxim,max")) - 7426) / 2;
	}
	globfree(&paths);
	srand(atoi(getenv("SEED") ?: "0") * PINS + pin);
}

static const char *ask(const struct chip *chip, const char *command)
{
	return rig("filter %u.%u %s", chip->pin, chip->address, command);
}

static void check_chips(void)
{
	for (struct chip *chip = chips; chip < chips + chip_count; chip++) {
		context("%s", chip->device);
		CHECK_EQ(atoi(ask(chip, "address")), chip->address);
		CHECK(file_exists(MAX7428_DRIVER "/%s", chip->device));
		CHECK(!strcmp(ask(chip, "regs"),
			      &"62 62 62"[3 * (3 - chip->channels)]));
	}
}

static void check_all_pins(void)
{
	for (unsigned int pin = 0; pin < PINS; pin++) {
		find_chips(pin);
		check_chips();
	}
}

/* Some chips lose their supply, and are next used in any order. */
static void lose_some_chips(void)
{
	unsigned int lost = 1 + rand() % (BIT(chip_count) - 1);

	for (unsigned int i = 0; i < chip_count; i++)
		if (lost & BIT(i))
			ask(&chips[i], "fault brownout");

	while (lost) {
		unsigned int i = rand() % chip_count;

		if (lost & BIT(i))
			CHECK_OK(rebind(MAX7428_DRIVER, chips[i].device));
		lost &= ~BIT(i);
	}
	check_chips();
}

TEST(probe_gives_each_chip_its_address)
{
	check_all_pins();
}

TEST(chips_get_their_addresses_back_after_a_suspend_without_supply)
{
	suspend(2);
	check_all_pins();
}

TEST(chips_that_lost_their_supply_get_their_addresses_back)
{
	for (unsigned int pin = 0; pin < PINS; pin++) {
		find_chips(pin);
		lose_some_chips();
		lose_some_chips();
	}
}

/* Those that it has passed are then ready to take the next chip's address. */
TEST(second_dip_while_the_driver_gives_addresses_is_mended_too)
{
	for (unsigned int pin = 0; pin < PINS; pin++) {
		unsigned int ms;

		find_chips(pin);
		ms = 5 + rand() % (1 << rand() % 8);
		for (unsigned int i = 0; i < chip_count; i++) {
			ask(&chips[i], "fault brownout");
			rig("after %u filter %u.%u fault brownout", ms, pin,
			    chips[i].address);
		}

		/* The dip may fail this use, but not the next. */
		rebind(MAX7428_DRIVER, chips[chip_count - 1].device);
		sleep_ms(ms);
		for (unsigned int i = 0; i < chip_count; i++)
			CHECK_OK(rebind(MAX7428_DRIVER, chips[i].device));
		check_chips();
	}
}

TEST(chips_that_are_initialized_by_pulses_get_and_regain_their_addresses)
{
	klog_mark_boot();
	CHECK_EQ(klog_count("initialized by pulses"), 0);

	for (unsigned int pin = 0; pin < PINS; pin++) {
		char bus[16];

		find_chips(pin);
		ask(chips, "quirk init-by-pulses on");
		snprintf(bus, sizeof(bus), "mspb-%u", pin);
		CHECK_OK(rebind(MSPB_DRIVER, bus));
		check_chips();
		lose_some_chips();
	}
	CHECK_EQ(klog_count("initialized by pulses"), PINS);
}

TEST(all_pulses_and_pauses_were_in_the_middle_half_of_their_limits)
{
	for (unsigned int pin = 0; pin < PINS; pin++) {
		int margin;

		find_chips(pin);
		margin = atoi(ask(chips, "margin"));
		note("pin %u: %d%% of the range from a limit", pin, margin);
		CHECK_RANGE(margin, 25, 50);
	}
}
