/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What older kernels lack. Include this after the kernel's headers: it
 * overrides names with macros, so that a vendor's backport does no harm.
 * The COMPAT_* blocks of a driver are dropped when it is exported.
 */

#ifndef __MAX9526_COMPAT_H
#define __MAX9526_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/version.h>

#include <media/v4l2-async.h>
#include <media/v4l2-mediabus.h>
#include <media/v4l2-subdev.h>

#ifndef kzalloc_obj
#define kzalloc_obj(obj)	kzalloc(sizeof(obj), GFP_KERNEL)
#endif

/*
 * Resume waits on the sync-state-only link from a connector to an asynchronous
 * device, and that on its I2C adapter, whose turn comes after the connector's.
 */
#if KERNEL_VERSION(7, 0, 0) > LINUX_VERSION_CODE
#define COMPAT_ASYNC_RESUME_HANGS
#endif

#if KERNEL_VERSION(6, 17, 0) > LINUX_VERSION_CODE
static inline void compat_put_autosuspend(struct device *dev)
{
	pm_runtime_mark_last_busy(dev);
	pm_runtime_put_autosuspend(dev);
}

#define pm_runtime_put_autosuspend compat_put_autosuspend
#endif

#if KERNEL_VERSION(6, 15, 0) > LINUX_VERSION_CODE
#define COMPAT_NO_LINK_FREQ
#endif

#if KERNEL_VERSION(6, 13, 0) > LINUX_VERSION_CODE
static inline void
compat_hrtimer_setup(struct hrtimer *timer,
		     enum hrtimer_restart (*function)(struct hrtimer *),
		     clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup compat_hrtimer_setup

/* The pixel aspect of BT.601 sampling, which bridges used to ask for. */
static inline int compat_g_pixelaspect(struct v4l2_subdev *sd,
				       struct v4l2_fract *aspect)
{
	v4l2_std_id std;
	int ret;

	ret = v4l2_subdev_call(sd, video, g_std, &std);
	if (ret)
		return ret;

	aspect->numerator = std & V4L2_STD_525_60 ? 11 : 54;
	aspect->denominator = std & V4L2_STD_525_60 ? 10 : 59;

	return 0;
}

#define COMPAT_HAVE_G_PIXELASPECT
#endif

#if KERNEL_VERSION(6, 6, 0) > LINUX_VERSION_CODE
static inline void compat_subdev_nf_init(struct v4l2_async_notifier *notifier,
					 struct v4l2_subdev *sd)
{
	v4l2_async_nf_init(notifier);
	notifier->sd = sd;
}

static inline int compat_nf_register(struct v4l2_async_notifier *notifier)
{
	return v4l2_async_subdev_nf_register(notifier->sd, notifier);
}

static inline int compat_subdev_endpoint_add(struct v4l2_subdev *sd,
					     struct fwnode_handle *endpoint)
{
	sd->fwnode = endpoint;

	return 0;
}

#define v4l2_async_connection v4l2_async_subdev
#define v4l2_async_subdev_endpoint_add compat_subdev_endpoint_add
#define v4l2_async_subdev_nf_init compat_subdev_nf_init
#define v4l2_async_nf_register compat_nf_register
#endif

#if KERNEL_VERSION(6, 3, 0) > LINUX_VERSION_CODE
static inline bool compat_is_compatible(const struct fwnode_handle *fwnode,
					const char *name)
{
	return fwnode_property_match_string(fwnode, "compatible", name) >= 0;
}

#define fwnode_device_is_compatible compat_is_compatible
#define probe probe_new
#endif

#ifndef V4L2_MBUS_PCLK_SAMPLE_DUALEDGE
#define V4L2_MBUS_PCLK_SAMPLE_DUALEDGE 0
#endif

#endif /* __MAX9526_COMPAT_H */
