// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drives a PL061 the way of controllers that go through pinctrl: can_sleep is
 * false, and yet a change of direction may sleep. It can be made slow, too.
 */
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#define DATA(pin) (4 << (pin))
#define DIRECTION 0x400

static unsigned int delay_us;
module_param(delay_us, uint, 0644);

static void __iomem *regs;

/* One pin at a time is an output, and then it is low. */
static int set_outputs(u32 pins)
{
	might_sleep();
	udelay(delay_us);
	writel(pins, regs + DIRECTION);
	return 0;
}

static int sleepy_input(struct gpio_chip *chip, unsigned int pin)
{
	return set_outputs(0);
}

static int sleepy_output(struct gpio_chip *chip, unsigned int pin, int value)
{
	set_outputs(BIT(pin));
	writel(0, regs + DATA(pin));
	return 0;
}

static int sleepy_get(struct gpio_chip *chip, unsigned int pin)
{
	return !!readl(regs + DATA(pin));
}

static int sleepy_probe(struct platform_device *pdev)
{
	static struct gpio_chip chip = {
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = 8,
		.direction_input = sleepy_input,
		.direction_output = sleepy_output,
		.get = sleepy_get,
	};

	regs = devm_platform_ioremap_resource(pdev, 0);
	if (IS_ERR(regs))
		return PTR_ERR(regs);

	chip.parent = &pdev->dev;
	return devm_gpiochip_add_data(&pdev->dev, &chip, NULL);
}

static const struct of_device_id sleepy_of_match[] = {
	{ .compatible = "test,sleepy-gpio" },
	{ }
};
MODULE_DEVICE_TABLE(of, sleepy_of_match);

static struct platform_driver sleepy_driver = {
	.driver = {
		.name = "sleepy-gpio",
		.of_match_table = sleepy_of_match,
	},
	.probe = sleepy_probe,
};
module_platform_driver(sleepy_driver);

MODULE_DESCRIPTION("A GPIO controller that may sleep, and doesn't say so");
MODULE_LICENSE("GPL");
