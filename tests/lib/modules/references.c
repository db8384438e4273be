// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parameter "count" is the sum of the references to all I2C devices and to
 * all nodes of the device tree. The latter move only with CONFIG_OF_DYNAMIC.
 */
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>

static int add_device(struct device *dev, void *sum)
{
	*(unsigned int *)sum += kref_read(&dev->kobj.kref);
	return 0;
}

static int get_count(char *text, const struct kernel_param *param)
{
	struct device_node *node = NULL;
	unsigned int sum = 0;

	i2c_for_each_dev(&sum, add_device);
	while ((node = of_find_all_nodes(node)))
		sum += kref_read(&node->kobj.kref);
	return sysfs_emit(text, "%u\n", sum);
}
module_param_call(count, NULL, get_count, NULL, 0400);

MODULE_DESCRIPTION("Counts references that no leak detector sees");
MODULE_LICENSE("GPL");
