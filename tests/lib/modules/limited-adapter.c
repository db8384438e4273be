// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes the board's I2C adapter as poor as "rig vary adapter" says. Drivers
 * look at an adapter when they probe, so it changes only just before a probe.
 */
#include <linux/i2c.h>
#include <linux/io.h>
#include <linux/module.h>

#include "rig-mailbox.h"

#define NO_DATA (I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_BYTE)
#define BYTES (NO_DATA | I2C_FUNC_SMBUS_BYTE_DATA)
#define WORDS (BYTES | I2C_FUNC_SMBUS_WORD_DATA)

static const u32 smbus_kinds[] = {
	[RIG_ADAPTER_SMBUS_BYTES] = BYTES,
	[RIG_ADAPTER_SMBUS_WORDS] = WORDS,
	[RIG_ADAPTER_SMBUS_BLOCKS] = WORDS | I2C_FUNC_SMBUS_I2C_BLOCK,
	[RIG_ADAPTER_NO_DATA] = NO_DATA,
};

static const u32 needed_for[] = {
	[I2C_SMBUS_QUICK] = I2C_FUNC_SMBUS_QUICK,
	[I2C_SMBUS_BYTE] = I2C_FUNC_SMBUS_BYTE,
	[I2C_SMBUS_BYTE_DATA] = I2C_FUNC_SMBUS_BYTE_DATA,
	[I2C_SMBUS_WORD_DATA] = I2C_FUNC_SMBUS_WORD_DATA,
	[I2C_SMBUS_I2C_BLOCK_DATA] = I2C_FUNC_SMBUS_I2C_BLOCK,
};

static void __iomem *rig;
static const struct i2c_algorithm *full_algorithm;
static const struct i2c_adapter_quirks *full_quirks;
static struct i2c_adapter_quirks short_messages;
static u32 offered;

static u32 smbus_functionality(struct i2c_adapter *adapter)
{
	return offered;
}

static int send(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int ret = full_algorithm->master_xfer(adapter, msgs, count);

	if (ret < 0)
		return ret;
	return ret == count ? 0 : -EIO;
}

static int smbus_xfer(struct i2c_adapter *adapter, u16 address,
		      unsigned short flags, char direction, u8 command,
		      int size, union i2c_smbus_data *data)
{
	u8 written[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	bool reads = direction == I2C_SMBUS_READ;
	struct i2c_msg msgs[] = {
		{ .addr = address, .len = 1, .buf = written },
		{ .addr = address, .flags = I2C_M_RD, .buf = (u8 *)data },
	};

	if (size >= ARRAY_SIZE(needed_for) || !(needed_for[size] & offered))
		return -EOPNOTSUPP;

	switch (size) {
	case I2C_SMBUS_QUICK:
	case I2C_SMBUS_BYTE:
		msgs[reads].len = size == I2C_SMBUS_BYTE;
		return send(adapter, &msgs[reads], 1);
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (!data->block[0] || data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		msgs[1].len = data->block[0];
		msgs[1].buf++;
		break;
	default:
		/* The board is little-endian, as SMBus is. */
		msgs[1].len = size == I2C_SMBUS_WORD_DATA ? 2 : 1;
	}

	if (reads)
		return send(adapter, msgs, 2);
	memcpy(written + 1, msgs[1].buf, msgs[1].len);
	msgs[0].len += msgs[1].len;
	return send(adapter, msgs, 1);
}

static const struct i2c_algorithm smbus_algorithm = {
	.smbus_xfer = smbus_xfer,
	.functionality = smbus_functionality,
};

static void limit(struct i2c_adapter *adapter)
{
	u32 kind = readl(rig + RIG_ADAPTER);

	i2c_lock_bus(adapter, I2C_LOCK_ROOT_ADAPTER);
	if (!full_algorithm) {
		full_algorithm = adapter->algo;
		full_quirks = adapter->quirks;
	}
	offered = smbus_kinds[kind];
	adapter->algo = offered ? &smbus_algorithm : full_algorithm;

	short_messages.max_read_len = readl(rig + RIG_MAX_READ);
	short_messages.max_write_len = readl(rig + RIG_MAX_WRITE);
	adapter->quirks = kind == RIG_ADAPTER_SHORT ? &short_messages :
						      full_quirks;
	i2c_unlock_bus(adapter, I2C_LOCK_ROOT_ADAPTER);
}

static int bus_event(struct notifier_block *block, unsigned long event,
		     void *dev)
{
	struct i2c_client *client = i2c_verify_client(dev);

	if (event == BUS_NOTIFY_BIND_DRIVER && client && !client->adapter->nr)
		limit(client->adapter);
	return NOTIFY_DONE;
}

static struct notifier_block bus_notifier = { .notifier_call = bus_event };

/* There is no way out: the adapter may point into this module. */
static int __init limited_adapter_init(void)
{
	int ret;

	rig = ioremap(RIG_BASE, RIG_TEXT);
	if (!rig)
		return -ENOMEM;

	ret = bus_register_notifier(&i2c_bus_type, &bus_notifier);
	if (ret)
		iounmap(rig);
	return ret;
}
module_init(limited_adapter_init);

MODULE_DESCRIPTION("SMBus-only and short-message I2C adapters, for tests");
MODULE_LICENSE("GPL");
