// SPDX-License-Identifier: GPL-2.0-only
/*
 * The subdevice that Maxim's analog video filters have in common: a few inputs,
 * one output, and a word of settings that the chip has to be kept in step with.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/slab.h>

#include <media/v4l2-async.h>
#include <media/v4l2-device.h>
#include <media/v4l2-event.h>

#include "../compat.h"
#include "max74xx.h"

/* A brown-out silently selects input A, which may be the wrong camera. */
#define MAX74XX_CHECK_MS	1000
#define MAX74XX_RETRY_MS	100
#define MAX74XX_STOP_TRIES	3

static struct max74xx *to_max74xx(struct v4l2_subdev *sd)
{
	return container_of(sd, struct max74xx, sd);
}

/* -----------------------------------------------------------------------------
 * Keeping the chip in step
 */

static int max74xx_write(struct max74xx *filter, u32 word)
{
	const struct max74xx_type *type = filter->type;
	u32 changed = filter->known ? word ^ filter->written : U32_MAX;
	int ret;

	if (!changed)
		return 0;

	ret = type->write(filter, word, changed);
	if (!filter->known || changed & type->idle_bits)
		filter->settled_at = ktime_add_us(ktime_get(), type->settle_us);

	filter->written = word;
	filter->known = !ret;

	return ret;
}

static int max74xx_verify(struct max74xx *filter)
{
	u32 word;
	int ret;

	if (!filter->known)
		return 0;

	ret = filter->type->read(filter, &word);
	if (!ret && word == filter->written)
		return 0;

	filter->known = false;
	if (ret)
		return ret == -EOPNOTSUPP ? 0 : ret;

	dev_warn_ratelimited(filter->dev,
			     "settings lost (brown-out?), restoring\n");
	filter->brownouts++;

	return 0;
}

/* Make the chip match our state. After a failure, that is tried again. */
static int max74xx_apply(struct max74xx *filter, bool verify)
{
	u32 idle = filter->needed ? 0 : filter->type->idle_bits;
	unsigned int delay_ms = MAX74XX_CHECK_MS;
	int ret = 0;

	lockdep_assert_held(filter->ctrls.lock);

	if (!filter->started)
		return 0;

	if (verify)
		ret = max74xx_verify(filter);
	if (!ret)
		ret = max74xx_write(filter, filter->settings | idle);

	if (ret)
		filter->bus_errors++;
	if (ret && !filter->failing) {
		dev_err_ratelimited(filter->dev, "bus error %d\n", ret);
		cancel_delayed_work(&filter->check);
		delay_ms = MAX74XX_RETRY_MS;
	}
	filter->failing = ret;

	if (filter->failing || filter->needed)
		schedule_delayed_work(&filter->check,
				      msecs_to_jiffies(delay_ms));
	else
		cancel_delayed_work(&filter->check);

	return ret;
}

static void max74xx_check(struct work_struct *work)
{
	struct max74xx *filter = container_of(work, struct max74xx, check.work);

	guard(mutex)(filter->ctrls.lock);
	max74xx_apply(filter, true);
}

static void max74xx_settle(struct max74xx *filter)
{
	s64 left_us = ktime_us_delta(filter->settled_at, ktime_get());

	if (filter->needed && left_us > 0)
		usleep_range(left_us, left_us + 500);
}

/**
 * max74xx_start() - Program a filter that has just got power
 * @filter: The filter
 *
 * Return: 0 or a bus error. The filter is started even then, and keeps trying.
 */
int max74xx_start(struct max74xx *filter)
{
	int ret;

	guard(mutex)(filter->ctrls.lock);

	filter->started = true;
	filter->known = false;
	ret = max74xx_apply(filter, false);
	max74xx_settle(filter);

	return ret;
}
EXPORT_SYMBOL_GPL(max74xx_start);

/**
 * max74xx_stop() - Turn a filter off, and leave its bus alone
 * @filter: The filter
 *
 * What is asked of it from now on takes effect at the next max74xx_start().
 */
void max74xx_stop(struct max74xx *filter)
{
	unsigned int tries = MAX74XX_STOP_TRIES;
	int ret;

	scoped_guard(mutex, filter->ctrls.lock) {
		if (!filter->started)
			return;

		/* The supplies may be shared, and stay on. */
		filter->started = false;
		filter->known = false;
		do {
			ret = max74xx_write(filter, filter->settings |
						    filter->type->stop_bits);
		} while (ret && --tries);
		if (ret)
			dev_warn(filter->dev, "cannot turn off: %d\n", ret);
	}

	cancel_delayed_work_sync(&filter->check);
}
EXPORT_SYMBOL_GPL(max74xx_stop);

/* -----------------------------------------------------------------------------
 * Controls and subdevice operations
 */

static int max74xx_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct max74xx *filter = container_of(ctrl->handler, struct max74xx,
					      ctrls);
	const struct max74xx_control *control = ctrl->priv;
	u32 code = div_u64(ctrl->val - ctrl->minimum,
			   control->config.step ?: 1);
	u32 old = filter->settings;
	int ret;

	if (control->codes)
		code = control->codes[code];

	filter->settings &= ~control->mask;
	filter->settings |= code << __ffs(control->mask);

	ret = max74xx_apply(filter, false);
	if (ret)
		filter->settings = old;

	return ret;
}

static const struct v4l2_ctrl_ops max74xx_ctrl_ops = {
	.s_ctrl = max74xx_s_ctrl,
};

static int max74xx_init_ctrls(struct max74xx *filter)
{
	const struct max74xx_type *type = filter->type;

	for (unsigned int i = 0; i < type->num_controls; i++) {
		struct v4l2_ctrl_config config = type->controls[i].config;

		/* On a video node, the filters of a board would collide. */
		config.is_private = true;
		config.ops = &max74xx_ctrl_ops;
		v4l2_ctrl_new_custom(&filter->ctrls, &config,
				     (void *)&type->controls[i]);
	}

	filter->sd.ctrl_handler = &filter->ctrls;

	return filter->ctrls.error ?: v4l2_ctrl_handler_setup(&filter->ctrls);
}

static int max74xx_log_status(struct v4l2_subdev *sd)
{
	struct max74xx *filter = to_max74xx(sd);

	for (unsigned int i = 0; i < filter->type->num_inputs; i++)
		v4l2_info(sd, "Input %c: %s\n", 'A' + i,
			  filter->connectors[i].entity.name ?: "no connector");

	scoped_guard(mutex, filter->ctrls.lock) {
		v4l2_info(sd, "Output: %s\n",
			  filter->needed ? "in use" : "not in use");
		v4l2_info(sd, "Errors: %u on the bus, %u brown-outs\n",
			  filter->bus_errors, filter->brownouts);
	}

	return v4l2_ctrl_subdev_log_status(sd);
}

static int max74xx_s_stream(struct v4l2_subdev *sd, int enable)
{
	struct max74xx *filter = to_max74xx(sd);
	int ret;

	guard(mutex)(filter->ctrls.lock);

	filter->needed = enable;
	ret = max74xx_apply(filter, enable);
	if (ret)
		filter->needed = false;
	max74xx_settle(filter);

	/* Stopping can't fail: the write is repeated until it goes through. */
	return enable ? ret : 0;
}

static const struct v4l2_subdev_core_ops max74xx_core_ops = {
	.log_status = max74xx_log_status,
	.subscribe_event = v4l2_ctrl_subdev_subscribe_event,
	.unsubscribe_event = v4l2_event_subdev_unsubscribe,
};

static const struct v4l2_subdev_video_ops max74xx_video_ops = {
	.s_stream = max74xx_s_stream,
};

/* All pads are analog, and have no format. */
static const struct v4l2_subdev_ops max74xx_subdev_ops = {
	.core = &max74xx_core_ops,
	.video = &max74xx_video_ops,
};

/* -----------------------------------------------------------------------------
 * Media graph and lifetime
 */

static void max74xx_free(struct kref *kref)
{
	struct max74xx *filter = container_of(kref, struct max74xx, kref);

	v4l2_ctrl_handler_free(&filter->ctrls);
	v4l2_subdev_cleanup(&filter->sd);
	media_entity_cleanup(&filter->sd.entity);
	fwnode_handle_put(filter->output);
	put_device(filter->dev);

	/* The core clears sd->devnode just after it has called .release(). */
	kfree_rcu(filter, rcu);
}

static void max74xx_unregistered(struct v4l2_subdev *sd)
{
	struct max74xx *filter = to_max74xx(sd);

	for (unsigned int i = 0; i < filter->type->num_inputs; i++)
		media_device_unregister_entity(&filter->connectors[i].entity);
}

static int max74xx_registered(struct v4l2_subdev *sd)
{
	struct media_device *mdev = sd->v4l2_dev->mdev;
	struct max74xx *filter = to_max74xx(sd);
	int ret;

	for (unsigned int i = 0; mdev && i < filter->type->num_inputs; i++) {
		struct media_entity *connector = &filter->connectors[i].entity;

		if (!connector->name)
			continue;

		ret = media_device_register_entity(mdev, connector) ?:
		      media_create_pad_link(connector, 0, &sd->entity, i,
					    MEDIA_LNK_FL_ENABLED |
					    MEDIA_LNK_FL_IMMUTABLE);
		if (ret) {
			max74xx_unregistered(sd);
			return ret;
		}
	}

	/* An open device node can outlive the binding, until .release(). */
	if (!atomic_xchg(&filter->held_by_core, 1))
		kref_get(&filter->kref);

	return 0;
}

static void max74xx_release(struct v4l2_subdev *sd)
{
	struct max74xx *filter = to_max74xx(sd);

	/* The core's error paths can release twice. */
	if (atomic_xchg(&filter->held_by_core, 0))
		kref_put(&filter->kref, max74xx_free);
}

static const struct v4l2_subdev_internal_ops max74xx_internal_ops = {
	.registered = max74xx_registered,
	.unregistered = max74xx_unregistered,
	.release = max74xx_release,
};

static void max74xx_remove(void *data)
{
	struct max74xx *filter = data;

	v4l2_async_unregister_subdev(&filter->sd);
	max74xx_stop(filter);
	kref_put(&filter->kref, max74xx_free);
}

/* -----------------------------------------------------------------------------
 * Firmware
 */

static int max74xx_parse_input(struct max74xx *filter, unsigned int port,
			       struct max74xx_connector *connector)
{
	struct fwnode_handle *ep, *remote;
	const char *label;
	int ret;

	ep = fwnode_graph_get_endpoint_by_id(dev_fwnode(filter->dev), port, 0,
					     FWNODE_GRAPH_ENDPOINT_NEXT);
	if (!ep)
		return 0;

	remote = fwnode_graph_get_remote_port_parent(ep);
	fwnode_handle_put(ep);

	if (fwnode_property_read_string(remote, "label", &label))
		label = fwnode_get_name(remote);

	if (fwnode_device_is_compatible(remote, "composite-video-connector")) {
		connector->entity.name = label;
		connector->entity.function = MEDIA_ENT_F_CONN_COMPOSITE;
		connector->entity.flags = MEDIA_ENT_FL_CONNECTOR;
		connector->pad.flags = MEDIA_PAD_FL_SOURCE;
		ret = media_entity_pads_init(&connector->entity, 1,
					     &connector->pad);
	} else {
		ret = dev_err_probe(filter->dev, -EINVAL,
				    "port@%u must lead to a composite-video-connector\n",
				    port);
	}

	fwnode_handle_put(remote);

	return ret;
}

static int max74xx_init_pads(struct max74xx *filter, unsigned int first_port)
{
	unsigned int inputs = filter->type->num_inputs;
	int ret;

	for (unsigned int i = 0; i <= inputs; i++) {
		filter->pads[i].flags = i < inputs ? MEDIA_PAD_FL_SINK
						   : MEDIA_PAD_FL_SOURCE;
		filter->pads[i].sig_type = PAD_SIGNAL_ANALOG;
	}

	ret = media_entity_pads_init(&filter->sd.entity, inputs + 1,
				     filter->pads);
	for (unsigned int i = 0; !ret && i < inputs; i++)
		ret = max74xx_parse_input(filter, first_port + i,
					  &filter->connectors[i]);

	return ret;
}

/**
 * devm_max74xx_create() - Set up the subdevice for one channel of a chip
 * @dev: The chip
 * @type: The kind of filter
 * @channel: Number of the channel. Each has a port for every pad, in turn.
 *
 * The caller names the subdevice, starts the filter, and registers the
 * subdevice, which makes its module the owner. Unbinding @dev undoes it all.
 *
 * Return: The filter, NULL if its output has no endpoint, or an error pointer.
 */
struct max74xx *devm_max74xx_create(struct device *dev,
				    const struct max74xx_type *type,
				    unsigned int channel)
{
	unsigned int first_port = channel * (type->num_inputs + 1);
	struct fwnode_handle *output;
	struct max74xx *filter;
	int ret;

	output = fwnode_graph_get_endpoint_by_id(dev_fwnode(dev),
						 first_port + type->num_inputs,
						 0, FWNODE_GRAPH_ENDPOINT_NEXT |
						 FWNODE_GRAPH_DEVICE_DISABLED);
	if (!output)
		return NULL;

	filter = kzalloc_obj(*filter);
	if (!filter) {
		fwnode_handle_put(output);
		return ERR_PTR(-ENOMEM);
	}

	kref_init(&filter->kref);
	INIT_DELAYED_WORK(&filter->check, max74xx_check);
	v4l2_ctrl_handler_init(&filter->ctrls, type->num_controls);
	filter->dev = get_device(dev);
	filter->output = output;
	filter->type = type;
	filter->channel = channel;

	v4l2_subdev_init(&filter->sd, &max74xx_subdev_ops);
	filter->sd.dev = dev;
	filter->sd.owner = dev->driver->owner;
	filter->sd.internal_ops = &max74xx_internal_ops;
	filter->sd.flags = V4L2_SUBDEV_FL_HAS_DEVNODE |
			   V4L2_SUBDEV_FL_HAS_EVENTS;
	filter->sd.entity.function = MEDIA_ENT_F_VID_MUX;

	ret = devm_add_action_or_reset(dev, max74xx_remove, filter) ?:
	      max74xx_init_pads(filter, first_port) ?:
	      max74xx_init_ctrls(filter) ?:
	      v4l2_async_subdev_endpoint_add(&filter->sd, output);

	return ret ? ERR_PTR(ret) : filter;
}
EXPORT_SYMBOL_GPL(devm_max74xx_create);

MODULE_DESCRIPTION("Common part of the Maxim analog video filter drivers");
MODULE_LICENSE("GPL");
