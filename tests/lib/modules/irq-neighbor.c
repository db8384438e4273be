// SPDX-License-Identifier: GPL-2.0-only
/* Another device on a shared interrupt line, which counts what reaches it. */
#include <linux/interrupt.h>
#include <linux/module.h>

static unsigned int irq, count;
module_param(irq, uint, 0444);
module_param(count, uint, 0444);

static irqreturn_t neighbor_irq(int number, void *data)
{
	count++;
	return IRQ_HANDLED;
}

static int __init neighbor_init(void)
{
	return request_threaded_irq(irq, NULL, neighbor_irq,
				    IRQF_ONESHOT | IRQF_SHARED, "neighbor",
				    &count);
}
module_init(neighbor_init);

static void __exit neighbor_exit(void)
{
	free_irq(irq, &count);
}
module_exit(neighbor_exit);

MODULE_DESCRIPTION("A neighbor on a shared interrupt line");
MODULE_LICENSE("GPL");
