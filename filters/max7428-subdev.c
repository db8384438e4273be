// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maxim MAX7428/MAX7430/MAX7432 video filter driver
 *
 * The channels of a chip may feed different decoders, so each is a subdevice.
 */

#include <linux/bits.h>
#include <linux/cleanup.h>
#include <linux/max74xx.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <media/v4l2-async.h>

#include "max7428-bus.h"
#include "max74xx.h"

/*
 * The register has one such byte for each channel. Bit 0 stays clear, so no
 * setting is the word of all ones that resets the chip.
 */
#define MAX7428_OUTDISABLE	BIT(1)
#define MAX7428_BOOST		GENMASK(3, 2)
#define MAX7428_CLEVEL		BIT(4)
#define MAX7428_BYPASS		BIT(5)	/* 0 bypasses */
#define MAX7428_ABSEL		BIT(6)	/* 1 selects A */
#define MAX7428_SYNCIO		BIT(7)	/* MAX7428 only */

#define MAX7428_UNUSED_CHANNEL	(MAX7428_ABSEL | MAX7428_BYPASS | \
				 MAX7428_OUTDISABLE)

#define MAX7428_MAX_CHANNELS	3
#define MAX7428_SETTLE_LINES	100

struct max7428_variant {
	const char *name;
	unsigned int num_channels;
	const struct max74xx_type *type;
};

/**
 * struct max7428 - One chip
 * @chip: Its place on the bus
 * @bits: Length of its register
 * @channels: NULL where the output is not wired
 * @lock: Covers @word, which the channels share
 * @word: What was last written to the register with success
 */
struct max7428 {
	struct mspb_chip *chip;
	unsigned int bits;
	struct max74xx *channels[MAX7428_MAX_CHANNELS];
	struct mutex lock; /* Taken after a channel's, and before the bus's. */
	u32 word;
};

static const char * const max7428_inputs[] = { "A", "B" };
static const s64 max7428_clamp_levels_mv[] = { 1000, 1500 };

static const char * const max7428_boosts[] = {
	"0 dB", "0.45 dB", "0.90 dB", "1.35 dB",
};

static const char * const max7428_sync_directions[] = {
	[MAX7428_SYNC_OUTPUT] = "Output",
	[MAX7428_SYNC_INPUT] = "Input",
};

static const u8 max7428_inverted[] = { 1, 0 };

static const struct max74xx_control max7428_controls[] = {
	{
		MAX74XX_MENU(V4L2_CID_MAX7428_VIDEO_INPUT, "Video Input",
			     max7428_inputs, ARRAY_SIZE(max7428_inputs) - 1),
		.mask = MAX7428_ABSEL,
		.codes = max7428_inverted,
	}, {
		MAX74XX_SWITCH(V4L2_CID_MAX7428_BYPASS, "Bypass"),
		.mask = MAX7428_BYPASS,
		.codes = max7428_inverted,
	}, {
		.config = {
			.id = V4L2_CID_MAX7428_CLAMP_LEVEL,
			.name = "Clamp Level",
			.type = V4L2_CTRL_TYPE_INTEGER_MENU,
			.max = ARRAY_SIZE(max7428_clamp_levels_mv) - 1,
			.qmenu_int = max7428_clamp_levels_mv,
		},
		.mask = MAX7428_CLEVEL,
	}, {
		MAX74XX_MENU(V4L2_CID_MAX7428_BOOST, "Boost",
			     max7428_boosts, ARRAY_SIZE(max7428_boosts) - 1),
		.mask = MAX7428_BOOST,
	}, {
		MAX74XX_SWITCH(V4L2_CID_MAX7428_MUTE, "Mute"),
		.mask = MAX7428_OUTDISABLE,
	}, {
		/* Last, because the other chips go without. */
		MAX74XX_MENU(V4L2_CID_MAX7428_SYNC_DIRECTION, "Sync Direction",
			     max7428_sync_directions,
			     ARRAY_SIZE(max7428_sync_directions) - 1),
		.mask = MAX7428_SYNCIO,
	},
};

/* -----------------------------------------------------------------------------
 * The register
 */

static int max7428_update(struct max7428 *priv, u32 mask, u32 value)
{
	u32 word;
	int ret;

	guard(mutex)(&priv->lock);

	word = (priv->word & ~mask) | value;
	ret = mspb_write(priv->chip, word, priv->bits);
	if (!ret)
		priv->word = word;

	return ret;
}

static int max7428_read(struct max74xx *filter, u32 *byte)
{
	struct max7428 *priv = dev_get_drvdata(filter->dev);
	u32 word;
	int ret;

	ret = mspb_read(priv->chip, &word, priv->bits);
	if (ret)
		return ret;

	*byte = (word >> (filter->channel * BITS_PER_BYTE)) & U8_MAX;

	return 0;
}

static int max7428_write(struct max74xx *filter, u32 byte, u32 changed)
{
	unsigned int shift = filter->channel * BITS_PER_BYTE;

	return max7428_update(dev_get_drvdata(filter->dev), U8_MAX << shift,
			      byte << shift);
}

/* These chips have no low-power mode, so an idle one stays as it is. */
#define MAX7428_TYPE(_num_controls) {					\
	.num_inputs = ARRAY_SIZE(max7428_inputs),			\
	.controls = max7428_controls,					\
	.num_controls = (_num_controls),				\
	.stop_bits = MAX7428_OUTDISABLE,				\
	.settle_us = MAX7428_SETTLE_LINES * MAX74XX_LINE_US,		\
	.read = max7428_read,						\
	.write = max7428_write,						\
}

static const struct max74xx_type max7428_with_syncio =
	MAX7428_TYPE(ARRAY_SIZE(max7428_controls));
static const struct max74xx_type max7428_without_syncio =
	MAX7428_TYPE(ARRAY_SIZE(max7428_controls) - 1);

/* -----------------------------------------------------------------------------
 * Power management
 */

static int max7428_suspend(struct device *dev)
{
	struct max7428 *priv = dev_get_drvdata(dev);

	for (unsigned int i = 0; i < MAX7428_MAX_CHANNELS; i++)
		if (priv->channels[i])
			max74xx_stop(priv->channels[i]);

	return 0;
}

static int max7428_resume(struct device *dev)
{
	struct max7428 *priv = dev_get_drvdata(dev);

	/* This mutes unused channels. The others repeat what fails. */
	max7428_update(priv, 0, 0);
	for (unsigned int i = 0; i < MAX7428_MAX_CHANNELS; i++)
		if (priv->channels[i])
			max74xx_start(priv->channels[i]);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(max7428_pm_ops, max7428_suspend,
				max7428_resume);

/* -----------------------------------------------------------------------------
 * Probe
 */

static int max7428_identify(struct device *dev, struct max7428 *priv)
{
	int ret = max7428_update(priv, 0, 0);

	switch (ret) {
	case 0:
		return 0;
	case -EBUSY:
		return dev_err_probe(dev, ret, "the data pin is stuck low\n");
	case -ENXIO:
		return dev_err_probe(dev, ret,
				     "no answer: the chip is missing, or its capacitor is not maxim,rext-picofarads (is it the same as another chip's?)\n");
	default:
		return dev_err_probe(dev, ret,
				     "reads back other than written: check compatible, and the data pin for noise\n");
	}
}

static int max7428_create_channel(struct device *dev, struct max7428 *priv,
				  const struct max7428_variant *variant,
				  unsigned int channel)
{
	struct max74xx *filter;
	int length;

	filter = devm_max74xx_create(dev, variant->type, channel);
	if (IS_ERR_OR_NULL(filter))
		return PTR_ERR_OR_ZERO(filter);

	length = scnprintf(filter->sd.name, sizeof(filter->sd.name),
			   "%s %.17s.%x", variant->name, dev_name(dev->parent),
			   mspb_address(priv->chip));
	if (variant->num_channels > 1)
		scnprintf(filter->sd.name + length,
			  sizeof(filter->sd.name) - length, " ch%u",
			  channel + 1);

	priv->channels[channel] = filter;

	return 0;
}

static int max7428_probe(struct platform_device *pdev)
{
	const struct max7428_variant *variant;
	struct device *dev = &pdev->dev;
	struct max7428 *priv;
	int ret;

	variant = device_get_match_data(dev);
	if (!variant)
		return -ENODEV;

	priv = devm_kzalloc(dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	priv->chip = mspb_get_chip(dev);
	if (!priv->chip)
		return dev_err_probe(dev, -EINVAL,
				     "must be a child of a maxim,mspb-gpio node\n");

	priv->bits = variant->num_channels * BITS_PER_BYTE;
	mutex_init(&priv->lock);
	platform_set_drvdata(pdev, priv);

	for (unsigned int i = 0; i < variant->num_channels; i++) {
		priv->word |= MAX7428_UNUSED_CHANNEL << (i * BITS_PER_BYTE);

		ret = max7428_create_channel(dev, priv, variant, i);
		if (ret)
			return ret;
	}

	ret = max7428_identify(dev, priv);

	for (unsigned int i = 0; !ret && i < variant->num_channels; i++)
		if (priv->channels[i])
			ret = max74xx_start(priv->channels[i]);

	for (unsigned int i = 0; !ret && i < variant->num_channels; i++) {
		struct max74xx *filter = priv->channels[i];

		if (filter)
			ret = v4l2_async_register_subdev(&filter->sd);
	}

	return ret;
}

static const struct max7428_variant max7428_variants[] = {
	{ "max7428", 1, &max7428_with_syncio },
	{ "max7430", 2, &max7428_without_syncio },
	{ "max7432", 3, &max7428_without_syncio },
};

static const struct of_device_id max7428_of_match[] = {
	{ .compatible = "maxim,max7428", .data = &max7428_variants[0] },
	{ .compatible = "maxim,max7430", .data = &max7428_variants[1] },
	{ .compatible = "maxim,max7432", .data = &max7428_variants[2] },
	{ }
};
MODULE_DEVICE_TABLE(of, max7428_of_match);

static struct platform_driver max7428_driver = {
	.driver = {
		.name = "max7428",
		.of_match_table = max7428_of_match,
		.pm = pm_sleep_ptr(&max7428_pm_ops),
	},
	.probe = max7428_probe,
};

static struct platform_driver * const max7428_drivers[] = {
	&max7428_driver,
	&mspb_driver,
};

static int __init max7428_init(void)
{
	return platform_register_drivers(max7428_drivers,
					 ARRAY_SIZE(max7428_drivers));
}
module_init(max7428_init);

static void __exit max7428_exit(void)
{
	platform_unregister_drivers(max7428_drivers,
				    ARRAY_SIZE(max7428_drivers));
}
module_exit(max7428_exit);

MODULE_DESCRIPTION("Maxim MAX7428/MAX7430/MAX7432 video filter driver");
MODULE_LICENSE("GPL");
