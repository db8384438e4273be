// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drives a PL061 the way of controllers that go through pinctrl: can_sleep is
 * false, and yet a change of direction may sleep. It can be made slow or late,
 * too, and keeps the times of its pulses in the debugfs file "pulses".
 */
#include <linux/debugfs.h>
#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/ktime.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#define DATA(pin) (4 << (pin))
#define DIRECTION 0x400

/* What each call takes. It acts halfway through. */
static unsigned int set_ns, get_ns;
module_param(set_ns, uint, 0644);
module_param(get_ns, uint, 0644);

/* But a set acts at its very end. */
static bool acts_last;
module_param(acts_last, bool, 0644);

/* These count down, and the call that brings one to 0 is late_ns late. */
static unsigned int late_rise, late_read, late_ns;
module_param(late_rise, uint, 0644);
module_param(late_read, uint, 0644);
module_param(late_ns, uint, 0644);

/* Off at first: under the sanitizers, it makes the calls too slow. */
static bool recording;
module_param(recording, bool, 0644);

/* Write 0 to begin the record anew. */
static unsigned int pulses;
module_param(pulses, uint, 0644);

static struct {
	s64 fell, rose, read;
} record[1024], *pulse = record;

static void __iomem *regs;

/* Unlike ndelay(), this is exact. Returns when it ended. */
static s64 spin(unsigned int ns)
{
	s64 end = ns || recording ? ktime_get_ns() + ns : 0;

	while (ns && ktime_get_ns() < end)
		;
	return end;
}

static unsigned int lateness(unsigned int *calls)
{
	return *calls && !--*calls ? late_ns : 0;
}

/* One pin at a time is an output, and then it is low. */
static s64 set_outputs(u32 pins, unsigned int late)
{
	unsigned int after_ns = acts_last ? 0 : set_ns / 2;
	s64 now;

	might_sleep();
	now = spin(set_ns - after_ns + late);
	writel(pins, regs + DIRECTION);
	spin(after_ns);
	return now;
}

static int sleepy_input(struct gpio_chip *chip, unsigned int pin)
{
	if (pulse->rose)
		set_outputs(0, 0);
	else
		pulse->rose = set_outputs(0, lateness(&late_rise));
	return 0;
}

static int sleepy_output(struct gpio_chip *chip, unsigned int pin, int value)
{
	s64 now = set_outputs(BIT(pin), 0);

	pulse = &record[pulses++ % ARRAY_SIZE(record)];
	*pulse = (typeof(*pulse)){ .fell = now };
	writel(0, regs + DATA(pin));
	return 0;
}

static int sleepy_get(struct gpio_chip *chip, unsigned int pin)
{
	s64 now = spin(get_ns / 2 + lateness(&late_read));
	bool level = readl(regs + DATA(pin));

	pulse->read = pulse->read ?: now;
	spin(get_ns / 2);
	return level;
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
	static struct debugfs_blob_wrapper blob = { record, sizeof(record) };

	regs = devm_platform_ioremap_resource(pdev, 0);
	if (IS_ERR(regs))
		return PTR_ERR(regs);

	debugfs_create_blob("pulses", 0444, NULL, &blob);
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
		.suppress_bind_attrs = true,
	},
	.probe = sleepy_probe,
};

/* There is no way out: the file points into this module. */
static int __init sleepy_init(void)
{
	return platform_driver_register(&sleepy_driver);
}
module_init(sleepy_init);

MODULE_DESCRIPTION("A GPIO controller that may sleep, and doesn't say so");
MODULE_LICENSE("GPL");
