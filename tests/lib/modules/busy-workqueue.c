// SPDX-License-Identifier: GPL-2.0-only
/* Once loaded, it keeps what schedule_work() is given waiting for 5 s. */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/version.h>
#include <linux/workqueue.h>

#if KERNEL_VERSION(6, 17, 0) > LINUX_VERSION_CODE
#define system_percpu_wq system_wq
#endif

static void block_queue(struct work_struct *work)
{
	ssleep(5);
	workqueue_set_max_active(system_percpu_wq, WQ_DFL_ACTIVE);
}

static DECLARE_WORK(blocker, block_queue);

static int __init busy_init(void)
{
	workqueue_set_max_active(system_percpu_wq, 1);
	schedule_work(&blocker);

	return 0;
}
module_init(busy_init);

static void __exit busy_exit(void)
{
	flush_work(&blocker);
}
module_exit(busy_exit);

MODULE_DESCRIPTION("A system workqueue that is far behind");
MODULE_LICENSE("GPL");
