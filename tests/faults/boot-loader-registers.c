// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a boot loader left in the registers makes no difference. For boards on
 * which the supplies stay on while the driver is unbound.
 */
#include <stdlib.h>

#include "faults/audit.h"
#include "test.h"

/* Table 4, without the static bits and the two resets */
static const unsigned char writable[REG_COUNT] = {
	0, 0, 0xdf, 0x41, 0xfa, 0xff, 0xff, 0xff,
	0xff, 0xf2, 0xdf, 0xcf, 0xbb, 0x7f, 0x3f, 0x2f,
};

struct outcome {
	struct registers idle, running;
};

static void unbind(void)
{
	bridges_unload();
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	rig("fault brownout");
}

static void leave(const struct registers *values)
{
	struct registers clean = chip_registers();

	for (int reg = REG_IRQ_MASK0; reg < REG_COUNT; reg++)
		rig("poke %d %d", reg, (clean.at[reg] & ~writable[reg]) |
				       (values->at[reg] & writable[reg]));

	/* Fill the latches, and raise whatever interrupt is enabled. */
	rig("flap 1 10 0.1");
	sleep_ms(120);
}

/* Sysfs wakes the chip, which saves loading a bridge for each case. */
static struct outcome bind_and_run(void)
{
	const char *control = "/sys/bus/i2c/devices/0-0021/power/control";
	struct outcome outcome;

	CHECK_OK(try_driver_bind(DEFAULT_ADDRESS));
	sleep_ms(SETTLE_MS);
	wait_idle();
	outcome.idle = chip_registers();
	CHECK_RIG("irq", "high");

	CHECK_OK(try_file_write("on", "%s", control));
	sleep_ms(SETTLE_MS);
	outcome.running = chip_registers();
	CHECK_OK(try_file_write("auto", "%s", control));
	return outcome;
}

static void check_same(const char *state, const struct registers *found,
		       const struct registers *clean)
{
	for (int reg = REG_IRQ_MASK0; reg < REG_COUNT; reg++)
		CHECK_MSG(found->at[reg] == clean->at[reg],
			  "%s, register 0x%02x is 0x%02x instead of 0x%02x",
			  state, reg, found->at[reg], clean->at[reg]);
}

TEST(any_values_end_in_the_registers_of_a_clean_chip)
{
	unsigned int cases = 6;
	struct outcome clean, found;
	struct registers values;

	if (soaking())
		cases = 200;
	test_timeout(3600);
	decoder_close(setup());
	unbind();
	clean = bind_and_run();

	/* Pairs of opposites give each bit both values; zeros come first. */
	srand(1);
	for (unsigned int i = 0; i < cases; i++) {
		context("case %u", i);
		for (int reg = 0; reg < REG_COUNT; reg++)
			values.at[reg] = i % 2 ? ~values.at[reg] :
					 i ? rand() : 0;
		unbind();
		leave(&values);
		found = bind_and_run();
		check_same("idle", &found.idle, &clean.idle);
		check_same("running", &found.running, &clean.running);
	}
	check_comes_back(DEFAULT_ADDRESS);
	note("%u cases", cases);
}

TEST(boot_loaders_own_rear_view_leaves_no_trace_in_the_picture)
{
	/* NTSC from VIN2, bright, with manual gain and every interrupt */
	const struct registers rear_view = { {
		0, 0, 0xdf, 0x41, 0x40, 0xc0, 0x30, 0x60,
		0x40, 0x42, 0xd6, 0x23, 0x00, 0x00, 0x03, 0x18,
	} };

	decoder_close(setup());
	unbind();
	leave(&rear_view);
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}
