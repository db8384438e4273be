// SPDX-License-Identifier: GPL-2.0-only
/* Each kind of adapter, with the GPIO expander of the board bad-chips on it. */
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "test.h"

#define STRANGER 0x20

static const struct adapter {
	const char *name;
	bool bytes, words;
	/* The longest SMBus block and plain message that it reads */
	unsigned int block, message;
} adapters[] = {
	{ "smbus-bytes", true, false, 0, 0 },
	{ "smbus-words", true, true, 0, 0 },
	{ "smbus-blocks", true, true, 32, 0 },
	{ "short 12 11", true, true, 12, 12 },
	{ "short 1 2", true, false, 1, 1 },
	{ "no-data", false, false, 0, 0 },
	{ "off", true, true, 32, 32 },
};

static int probe_through(const struct adapter *adapter)
{
	rig_select(STRANGER);
	rig("vary adapter %s", adapter->name);
	klog_mark();
	return try_driver_bind(STRANGER);
}

TEST_EACH(stranger_is_refused_and_gets_no_write, adapters)
{
	CHECK(probe_through(row));
	CHECK_RIG("writes", "0");
	CHECK_MSG(klog_count(row->bytes ? "not a MAX9526" : "I2C adapter") == 1,
		  "%s", klog_text());
}

static bool reads_smbus(int bus, __u32 size, unsigned int length)
{
	union i2c_smbus_data data = { .block = { length } };
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_READ, 0, size, &data };

	return !try_ioctl(bus, I2C_SMBUS, &call);
}

static bool reads_message(int bus, unsigned int length)
{
	__u8 data[I2C_SMBUS_BLOCK_MAX];
	struct i2c_msg message = { STRANGER, I2C_M_RD, length, data };
	struct i2c_rdwr_ioctl_data call = { &message, 1 };

	return !try_ioctl(bus, I2C_RDWR, &call);
}

TEST_EACH(adapter_refuses_what_it_does_not_offer, adapters)
{
	int bus = open_node("/dev/i2c-0");

	probe_through(row);
	CHECK_OK(try_ioctl(bus, I2C_SLAVE_FORCE, (void *)STRANGER));
	CHECK_EQ(reads_smbus(bus, I2C_SMBUS_BYTE_DATA, 0), row->bytes);
	CHECK_EQ(reads_smbus(bus, I2C_SMBUS_WORD_DATA, 0), row->words);
	for (unsigned int length = 1; length <= I2C_SMBUS_BLOCK_MAX; length++) {
		context("%u bytes", length);
		CHECK_EQ(reads_smbus(bus, I2C_SMBUS_I2C_BLOCK_DATA, length),
			 length <= row->block);
		CHECK_EQ(reads_message(bus, length), length <= row->message);
	}
}
