// SPDX-License-Identifier: GPL-2.0-only
/*
 * A supply and a clock that refuse to start when told so, and a device that
 * keeps an interrupt to itself. None of the kernel's own drivers for such
 * simple parts can fail.
 */
#include <linux/clk-provider.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

static bool supply_fails, clock_fails;
module_param(supply_fails, bool, 0644);
module_param(clock_fails, bool, 0644);

static bool supply_on, clock_on;
module_param(supply_on, bool, 0444);
module_param(clock_on, bool, 0444);

static int supply_enable(struct regulator_dev *rdev)
{
	supply_on = !supply_fails;
	return supply_on ? 0 : -EIO;
}

static int supply_disable(struct regulator_dev *rdev)
{
	supply_on = false;
	return 0;
}

static int supply_is_enabled(struct regulator_dev *rdev)
{
	return supply_on;
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
};

static const struct regulator_desc supply_desc = {
	.name = "failing",
	.ops = &supply_ops,
	.owner = THIS_MODULE,
};

static int supply_probe(struct device *dev)
{
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node,
							&supply_desc),
	};

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &supply_desc,
						       &config));
}

static int clock_prepare(struct clk_hw *hw)
{
	clock_on = !clock_fails;
	return clock_on ? 0 : -EIO;
}

static void clock_unprepare(struct clk_hw *hw)
{
	clock_on = false;
}

static const struct clk_ops clock_ops = {
	.prepare = clock_prepare,
	.unprepare = clock_unprepare,
};

static int clock_probe(struct device *dev)
{
	static const struct clk_parent_data parent = { .index = 0 };
	static const struct clk_init_data init = {
		.name = "failing",
		.ops = &clock_ops,
		.parent_data = &parent,
		.num_parents = 1,
	};
	struct clk_hw *hw = devm_kzalloc(dev, sizeof(*hw), GFP_KERNEL);

	if (!hw)
		return -ENOMEM;
	hw->init = &init;

	return devm_clk_hw_register(dev, hw) ?:
	       devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, hw);
}

static irqreturn_t hog_irq(int irq, void *data)
{
	return IRQ_NONE;
}

static int hog_probe(struct device *dev)
{
	int irq = platform_get_irq(to_platform_device(dev), 0);

	if (irq < 0)
		return irq;

	return devm_request_irq(dev, irq, hog_irq, IRQF_NO_AUTOEN, "hog", dev);
}

static int part_probe(struct platform_device *pdev)
{
	int (*probe)(struct device *dev) = device_get_match_data(&pdev->dev);

	return probe(&pdev->dev);
}

static const struct of_device_id part_of_match[] = {
	{ .compatible = "test,failing-supply", .data = supply_probe },
	{ .compatible = "test,failing-clock", .data = clock_probe },
	{ .compatible = "test,irq-hog", .data = hog_probe },
	{ }
};

static struct platform_driver part_driver = {
	.driver = {
		.name = "failing-parts",
		.of_match_table = part_of_match,
	},
	.probe = part_probe,
};
module_platform_driver(part_driver);

MODULE_DESCRIPTION("Parts that fail, to test a driver's error paths");
MODULE_LICENSE("GPL");
