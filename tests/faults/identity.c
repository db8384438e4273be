// SPDX-License-Identifier: GPL-2.0-only
/*
 * How probe tells the chip by its static bits. For boards on which the supplies
 * stay on while the driver is unbound.
 */
#include "faults/audit.h"
#include "faults/silicon.h"
#include "faults/trace.h"
#include "test.h"

/* The bits that Table 4 of the datasheet prints as 0 or 1 */
static const unsigned char static_bits[REG_COUNT] = {
	[REG_STATUS0] = 0x20, [REG_STATUS1] = 0xbe, [REG_IRQ_MASK0] = 0x20,
	[REG_IRQ_MASK1] = 0xbe, [REG_INPUT] = 0x0d, [REG_GAIN] = 0x20,
	[REG_COLOR_KILL] = 0x30, [REG_TEST] = 0x44, [REG_OUTPUT] = 0x80,
	[REG_PLL] = 0xc0, [REG_MISC] = 0xd0,
};

static void unbind_and_reset(const char *adapter)
{
	decoder_unbind();
	rig("camera 1 pal");
	rig("fault nak 0");
	rig("vary adapter %s", adapter);
	rig("fault brownout");
}

static int probe(void)
{
	klog_mark();
	rig("trace clear");
	return try_driver_bind(DEFAULT_ADDRESS);
}

/* Each begins with a bare read. */
static unsigned int attempts(void)
{
	const struct trace *trace = chip_trace();
	unsigned int count = 0;

	for_each_transfer(transfer, trace)
		count += !transfer->indexed;
	return count;
}

TEST(only_a_wrong_static_bit_takes_a_second_read)
{
	unbind_and_reset("off");
	for (unsigned int i = 0; i < 8 * REG_COUNT; i++) {
		unsigned int reg = i / 8, bit = i % 8;

		context("bit %u of register %#x", bit, reg);
		rig("fault read %u:%u", reg, bit);
		CHECK_OK(probe());
		CHECK_EQ(attempts(), static_bits[reg] & BIT(bit) ? 2 : 1);
		CHECK_EQ(klog_count("max9526"), 0);
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	}
}

static const struct remains {
	const char *name;
	bool accepted;
	unsigned char flipped[REG_COUNT];
} remains[] = {
	{ "one register", true, { [REG_IRQ_MASK1] = 0xbe } },
	{ "three registers", true,
	  { [REG_IRQ_MASK0] = 0x20, [REG_INPUT] = 0x01, [REG_PLL] = 0x40 } },
	{ "four registers", false,
	  { [REG_IRQ_MASK0] = 0x20, [REG_GAIN] = 0x20, [REG_TEST] = 0x04,
	    [REG_OUTPUT] = 0x80 } },
	{ "a one and a zero", true, { [REG_GAIN] = 0x20, [REG_MISC] = 0x10 } },
	{ "a one and two zeros", false,
	  { [REG_INPUT] = 0x08, [REG_COLOR_KILL] = 0x20, [REG_PLL] = 0x80 } },
	{ "both ones", false, { [REG_COLOR_KILL] = 0x20, [REG_MISC] = 0x10 } },
};

TEST_EACH(chip_with_changed_static_bits_is_judged_on_two_reads, remains)
{
	const struct trace *trace;
	struct registers clean;

	unbind_and_reset("off");
	clean = chip_registers();
	for (int reg = REG_IRQ_MASK0; reg < REG_COUNT; reg++)
		rig("poke %d %d", reg, clean.at[reg] ^ row->flipped[reg]);

	CHECK_EQ(probe(), row->accepted ? 0 : -ENODEV);
	CHECK_EQ(attempts(), 2);
	CHECK_EQ(klog_count("max9526"), !row->accepted);
	CHECK_EQ(klog_count("not a MAX9526"), !row->accepted);
	trace = chip_trace();
	CHECK(row->accepted || trace->count == 2);
}

TEST(chip_that_is_slow_to_answer_gets_40_tries_1_to_2_ms_apart)
{
	const struct trace *trace;

	unbind_and_reset("off");
	rig("fault nak 40");
	CHECK(is_bus_error(probe()));
	trace = chip_trace();
	CHECK_EQ(trace->count, 40);
	CHECK_RANGE(trace->at[39].us - trace->at[0].us, 39000, 99000);

	rig("fault nak 39");
	CHECK_OK(probe());
}

TEST(chip_has_1_ms_to_power_up_before_the_first_transfer)
{
	const struct trace *trace;
	unsigned int first;

	unbind_and_reset("off");
	CHECK_OK(probe());
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	CHECK_OK(try_driver_bind(DEFAULT_ADDRESS));

	trace = chip_trace();
	for (first = 1; first < trace->count; first++)
		if (!trace->at[first].indexed)
			break;
	CHECK(first < trace->count);
	CHECK_RANGE(trace->at[first].us - trace->at[first - 1].us,
		    1000, 1000000);
}

/* The full one is last, to leave the board as it was. */
static const struct adapter {
	const char *name;
	unsigned int bare_bytes;
} adapters[] = {
	{ "smbus-bytes", 1 }, { "smbus-blocks", 1 }, { "short 1 2", 1 },
	{ "short 12 11", 12 }, { "off", REG_COUNT },
};

/* A stranger might take an index for data. */
TEST_EACH(no_index_is_sent_while_a_bare_read_speaks_against_it, adapters)
{
	const struct trace *trace;

	unbind_and_reset(row->name);
	rig("fault read 0:5");
	CHECK_OK(probe());
	trace = chip_trace();
	for (int i = 0; i < 2; i++) {
		CHECK(!trace->at[i].indexed);
		CHECK_EQ(trace->at[i].read, row->bare_bytes);
	}
	CHECK_EQ(attempts(), 2);

	/* A status of 0 is as good as any. */
	unbind_and_reset(row->name);
	if (row->bare_bytes == 1)
		rig("fault read zeros");
	CHECK_OK(probe());
	CHECK_EQ(attempts(), 1);
	check_comes_back(DEFAULT_ADDRESS);
}
