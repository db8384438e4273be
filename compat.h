/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What older kernels lack. Include this after the kernel's headers: it
 * overrides names with macros, so that a vendor's backport does no harm.
 * The COMPAT_* blocks of a driver are dropped when it is exported.
 */

#ifndef __MAX9526_COMPAT_H
#define __MAX9526_COMPAT_H

#include <linux/cleanup.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/suspend.h>
#include <linux/version.h>

#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-event.h>
#include <media/v4l2-mediabus.h>
#include <media/v4l2-subdev.h>

/* In the kernel's tree a module has no version but the kernel's. */
#ifdef MAX9526_DECLARE_VERSION
#include <linux/module.h>
#include "version.h"
MODULE_VERSION(MAX9526_VERSION);
#endif

/* What the driver does for bridges only outside the kernel's tree */
#ifndef MAX9526_IN_TREE
#define COMPAT_BRIDGES

#define RELAY_SLOTS 8

/* Starts as zeros. */
struct compat_bridge {
	/* The latest events of controls with consecutive IDs */
	struct work_struct work;
	struct v4l2_ctrl *ctrls[RELAY_SLOTS];
	struct v4l2_event_ctrl events[RELAY_SLOTS];
	bool started;

	bool resized;
};

static inline void compat_tell_subscribers(struct v4l2_ctrl *ctrl,
					   const struct v4l2_event_ctrl *news)
{
	struct v4l2_event event = {
		.type = V4L2_EVENT_CTRL,
		.id = ctrl->id,
		.u.ctrl = *news,
	};
	struct v4l2_subscribed_event *sev;

	lockdep_assert_held(ctrl->handler->lock);

	if (ctrl->cur.val == event.u.ctrl.value)
		return;

	ctrl->cur.val = event.u.ctrl.value;
	list_for_each_entry(sev, &ctrl->ev_subs, node)
		v4l2_event_queue_fh(sev->fh, &event);
}

static inline void compat_relay_work(struct work_struct *work)
{
	struct compat_bridge *br = container_of(work, typeof(*br), work);

	for (unsigned int i = 0; i < RELAY_SLOTS; i++) {
		/* Pairs with the store in compat_relay_event(). */
		struct v4l2_ctrl *ctrl = smp_load_acquire(&br->ctrls[i]);

		if (!ctrl)
			continue;

		guard(mutex)(ctrl->handler->lock);
		compat_tell_subscribers(ctrl, &br->events[i]);
	}
}

/*
 * v4l2_subdev_notify_event() leaves the subscribers on a video node to the
 * bridge, which may not forward events, and their initial event to ctrl->cur.
 * This serves them through the control core's private list. It can't take the
 * handler's lock, hence the work. @node is the subdevice's, or NULL.
 */
static inline void compat_relay_event(struct compat_bridge *br,
				      bool has_bridge,
				      struct video_device *node,
				      struct v4l2_ctrl *ctrl,
				      const struct v4l2_event *event)
{
	unsigned int i = ctrl->id % RELAY_SLOTS;

	br->events[i] = event->u.ctrl;
	/* From now on, only the event's value changes. */
	smp_store_release(&br->ctrls[i], ctrl);

	if (!has_bridge) {
		ctrl->cur.val = event->u.ctrl.value;
		return;
	}

	if (!br->started)
		INIT_WORK(&br->work, compat_relay_work);
	br->started = true;

	v4l2_event_queue(node, event);
	schedule_work(&br->work);
}

/*
 * For .unregistered(). Up to 6.12 rcar-vin drops our controls while its node is
 * open, and that node's subscriptions are then freed while still on our lists.
 */
static inline void compat_drop_bridge(struct compat_bridge *br,
				      struct v4l2_subdev *sd)
{
	struct v4l2_subscribed_event *sev, *next;
	struct v4l2_ctrl *ctrl;

	if (br->started)
		flush_work(&br->work);

	guard(mutex)(sd->ctrl_handler->lock);

	br->resized = false;
	list_for_each_entry(ctrl, &sd->ctrl_handler->ctrls, node)
		list_for_each_entry_safe(sev, next, &ctrl->ev_subs, node)
			if (sev->fh->vdev != sd->devnode)
				list_del_init(&sev->node);
}

#define COMPAT_S_STD_RESIZES (KERNEL_VERSION(7, 0, 0) > LINUX_VERSION_CODE)
#define compat_would_resize(br) (COMPAT_S_STD_RESIZES && (br)->resized)

/*
 * Without a media graph, rcar-vin returns to whole frames after each S_STD that
 * succeeds, also during a stream, and then overruns smaller buffers. Its own
 * S_FMT reaches .set_fmt() on a state of its own, so we know when to refuse.
 */
static inline void compat_note_format(struct compat_bridge *br,
				      struct v4l2_subdev *sd,
				      const struct v4l2_subdev_state *state,
				      const struct v4l2_subdev_format *fmt,
				      u32 field_height)
{
	const struct v4l2_mbus_framefmt *wish = &fmt->format;

	if (COMPAT_S_STD_RESIZES && fmt->which == V4L2_SUBDEV_FORMAT_ACTIVE &&
	    state != sd->active_state)
		br->resized = wish->width != 720 ||
			      wish->height != 2 * field_height ||
			      V4L2_FIELD_HAS_T_OR_B(wish->field) ||
			      V4L2_FIELD_IS_SEQUENTIAL(wish->field);
}
#endif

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

#if KERNEL_VERSION(6, 16, 0) > LINUX_VERSION_CODE
#ifdef CONFIG_SUSPEND
#define pm_suspend_in_progress() (pm_suspend_target_state != PM_SUSPEND_ON)
#else
#define pm_suspend_in_progress() false
#endif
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

	sd->ops->video->g_std(sd, &std);
	aspect->numerator = std & V4L2_STD_525_60 ? 11 : 54;
	aspect->denominator = std & V4L2_STD_525_60 ? 10 : 59;

	return 0;
}

#define COMPAT_OLD_VIDEO_OPS \
	.g_pixelaspect = compat_g_pixelaspect, COMPAT_INTERVAL_OPS
#endif

/* Before this, .enable_streams() was only for subdevices with routing. */
#if KERNEL_VERSION(6, 11, 0) > LINUX_VERSION_CODE
#define COMPAT_NO_ENABLE_STREAMS
#endif

/* .init_cfg() in place of .init_state(); frame intervals as video operations */
#if KERNEL_VERSION(6, 8, 0) > LINUX_VERSION_CODE
#define COMPAT_STATELESS_OPS
#define v4l2_subdev_state_get_format(state, pad) (&(state)->pads[pad].try_fmt)

static inline int compat_frame_interval(struct v4l2_subdev *sd,
					struct v4l2_subdev_frame_interval *fi)
{
	/* The driver fills the interval in before it checks the format. */
	struct v4l2_subdev_frame_interval_enum fie = { .pad = fi->pad };

	if (sd->ops->pad->enum_frame_interval(sd, NULL, &fie) == -ENOTTY)
		return -ENOTTY;

	fi->interval = fie.interval;

	return 0;
}

#define COMPAT_INTERVAL_OPS \
	.g_frame_interval = compat_frame_interval, \
	.s_frame_interval = compat_frame_interval,
#else
#define COMPAT_INTERVAL_OPS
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

/* For I2C drivers only. The single-pin bus has a platform driver. */
#ifndef __MAX7428_BUS_H
#define probe probe_new
#endif
#endif

/* Before this was a macro, the owner was the caller's to set. */
#ifndef v4l2_async_register_subdev
static inline int compat_register_subdev(struct v4l2_subdev *sd,
					 struct module *owner)
{
	sd->owner = owner;

	return v4l2_async_register_subdev(sd);
}

#define __v4l2_async_register_subdev compat_register_subdev
#endif

#ifndef V4L2_MBUS_PCLK_SAMPLE_DUALEDGE
#define V4L2_MBUS_PCLK_SAMPLE_DUALEDGE 0
#endif

#endif /* __MAX9526_COMPAT_H */
