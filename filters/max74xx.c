// SPDX-License-Identifier: GPL-2.0-only
/*
 * The subdevice that Maxim's analog video filters have in common: a few inputs,
 * one output, and a word of settings that the chip has to be kept in step with.
 *
 * Copyright (C) 2026 the max9526 authors
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include <media/v4l2-async.h>
#include <media/v4l2-event.h>

#include "../compat.h"
#include "max74xx.h"

/* A brown-out silently selects input A, which may be the wrong camera. */
#define MAX74XX_CHECK_MS	1000
#define MAX74XX_RETRY_MS	100
#define MAX74XX_STOP_TRIES	3

static struct max74xx *to_max74xx(struct v4l2_subdev *sd)
{
	return container_of(sd, struct max74xx, ms.sd);
}

int max74xx_supplies_on(struct max74xx_supplies *supplies)
{
	int ret;

	ret = regulator_bulk_enable(supplies->count, supplies->bulk);
	if (ret)
		return ret;

	supplies->on = true;
	if (supplies->count)
		fsleep(MAX74XX_RESET_US);

	return 0;
}
EXPORT_SYMBOL_GPL(max74xx_supplies_on);

/* They are off already after a resume that has failed. */
void max74xx_supplies_off(void *data)
{
	struct max74xx_supplies *supplies = data;

	if (supplies->on)
		regulator_bulk_disable(supplies->count, supplies->bulk);
	supplies->on = false;
}
EXPORT_SYMBOL_GPL(max74xx_supplies_off);

/* They are on until @dev is unbound. The regulator core logs what fails. */
int devm_max74xx_supplies_get(struct device *dev,
			      struct max74xx_supplies *supplies,
			      const struct regulator_bulk_data *names,
			      unsigned int count)
{
	int ret;

	supplies->count = count;
	ret = devm_regulator_bulk_get_const(dev, count, names, &supplies->bulk);
	if (!ret)
		ret = max74xx_supplies_on(supplies);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, max74xx_supplies_off, supplies);
}
EXPORT_SYMBOL_GPL(devm_max74xx_supplies_get);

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
	int ret;

	/* Waking writes everything anyway. */
	if (!filter->known || filter->written & filter->type->idle_bits)
		return 0;

	ret = filter->type->read(filter);
	if (ret == filter->written)
		return 0;

	filter->known = false;
	if (ret < 0)
		return ret == -EOPNOTSUPP ? 0 : ret;

	dev_warn_ratelimited(filter->ms.sd.dev,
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

	lockdep_assert_held(filter->ms.ctrls.lock);

	if (!filter->started)
		return 0;

	if (verify)
		ret = max74xx_verify(filter);
	if (!ret)
		ret = max74xx_write(filter, filter->settings | idle);

	if (ret)
		filter->bus_errors++;
	if (ret && !filter->failing) {
		dev_err_ratelimited(filter->ms.sd.dev, "bus error %d\n", ret);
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

	guard(mutex)(filter->ms.ctrls.lock);
	max74xx_apply(filter, true);
}

static void max74xx_settle(struct max74xx *filter)
{
	s64 left_us = ktime_us_delta(filter->settled_at, ktime_get());

	if (filter->needed && left_us > 0)
		usleep_range(left_us, left_us + 500);
}

/* For a filter that has just got power. After an error it keeps trying. */
static int max74xx_start(struct max74xx *filter)
{
	int ret;

	guard(mutex)(filter->ms.ctrls.lock);

	filter->started = true;
	filter->known = false;
	ret = max74xx_apply(filter, false);
	max74xx_settle(filter);

	return ret;
}

/* Turn a filter off, and leave its bus alone until the next start. */
static void max74xx_stop(struct max74xx *filter)
{
	unsigned int tries = MAX74XX_STOP_TRIES;
	int ret;

	scoped_guard(mutex, filter->ms.ctrls.lock) {
		if (!filter->started)
			return;

		/* The supplies may be shared, and stay on. */
		filter->started = false;
		filter->known = false;
		do {
			ret = max74xx_write(filter, filter->settings |
						    filter->type->stop_bits);
		} while (ret && --tries);
	}

	if (ret)
		dev_warn(filter->ms.sd.dev, "cannot turn off: %d\n", ret);

	cancel_delayed_work_sync(&filter->check);
}

static int max74xx_suspend(struct device *dev)
{
	struct max74xx_chip *chip = dev_get_drvdata(dev);

	for (unsigned int i = 0; i < MAX74XX_MAX_CHANNELS; i++)
		if (chip->channels[i])
			max74xx_stop(chip->channels[i]);
	max74xx_supplies_off(&chip->supplies);

	return 0;
}

static int max74xx_resume(struct device *dev)
{
	struct max74xx_chip *chip = dev_get_drvdata(dev);
	int ret = max74xx_supplies_on(&chip->supplies);

	for (unsigned int i = 0; !ret && i < MAX74XX_MAX_CHANNELS; i++)
		if (chip->channels[i])
			max74xx_start(chip->channels[i]);

	return ret;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(max74xx_pm_ops, max74xx_suspend, max74xx_resume);

static int max74xx_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct max74xx *filter = container_of(ctrl->handler, struct max74xx,
					      ms.ctrls);
	const struct max74xx_type *type = filter->type;
	u32 old = filter->settings;
	int ret;

	for (unsigned int i = 0; i < type->num_controls; i++) {
		const struct max74xx_control *control = &type->controls[i];
		u32 code = filter->cluster[i]->val - control->config.min;

		code /= (u32)control->config.step ?: 1;
		if (control->overrides && !code--)
			continue;
		if (control->codes)
			code = control->codes[code];

		filter->settings &= ~control->mask;
		filter->settings |= code << __ffs(control->mask);
	}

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
		filter->cluster[i] = v4l2_ctrl_new_custom(&filter->ms.ctrls,
							  &config, NULL);
	}

	if (filter->ms.ctrls.error)
		return filter->ms.ctrls.error;

	v4l2_ctrl_cluster(type->num_controls, filter->cluster);
	filter->ms.sd.ctrl_handler = &filter->ms.ctrls;

	return v4l2_ctrl_handler_setup(&filter->ms.ctrls);
}

static int max74xx_log_status(struct v4l2_subdev *sd)
{
	struct max74xx *filter = to_max74xx(sd);
	struct maxim_connector *connectors = filter->ms.connectors;

	for (unsigned int i = 0; i < filter->type->num_inputs; i++)
		v4l2_info(sd, "Input %c: %s\n", 'A' + i,
			  connectors[i].entity.name ?: "no connector");

	scoped_guard(mutex, filter->ms.ctrls.lock) {
		v4l2_info(sd, "Output: %s\n",
			  filter->needed ? "in use" : "not in use");
		v4l2_info(sd, "Errors: %u on the bus, %u brown-outs\n",
			  filter->bus_errors, filter->brownouts);
	}

	return v4l2_ctrl_subdev_log_status(sd);
}

static int max74xx_enable_streams(struct v4l2_subdev *sd,
				  struct v4l2_subdev_state *state, u32 pad,
				  u64 streams_mask)
{
	struct max74xx *filter = to_max74xx(sd);
	int ret;

	filter->needed = true;
	ret = max74xx_apply(filter, true);
	if (ret)
		filter->needed = false;
	max74xx_settle(filter);

	return ret;
}

/* This can't fail: the write is repeated until it goes through. */
static int max74xx_disable_streams(struct v4l2_subdev *sd,
				   struct v4l2_subdev_state *state, u32 pad,
				   u64 streams_mask)
{
	to_max74xx(sd)->needed = false;
	max74xx_apply(to_max74xx(sd), false);

	return 0;
}

/* v4l2_subdev_s_stream_helper() needs a media device, which not all have. */
static int max74xx_s_stream(struct v4l2_subdev *sd, int enable)
{
	u32 pad = to_max74xx(sd)->type->num_inputs;

	guard(mutex)(sd->state_lock);

	return enable ? max74xx_enable_streams(sd, NULL, pad, BIT(0))
		      : max74xx_disable_streams(sd, NULL, pad, BIT(0));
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
static const struct v4l2_subdev_pad_ops max74xx_pad_ops = {
#ifndef COMPAT_NO_ENABLE_STREAMS
	.enable_streams = max74xx_enable_streams,
	.disable_streams = max74xx_disable_streams,
#endif
};

static const struct v4l2_subdev_ops max74xx_subdev_ops = {
	.core = &max74xx_core_ops,
	.video = &max74xx_video_ops,
	.pad = &max74xx_pad_ops,
};

static const struct v4l2_subdev_internal_ops max74xx_internal_ops = {
	.registered = maxim_subdev_registered,
	.unregistered = maxim_subdev_unregistered,
};

static struct fwnode_handle *max74xx_get_endpoint(struct device *dev, u32 port,
						  unsigned long flags)
{
	flags |= FWNODE_GRAPH_ENDPOINT_NEXT;

	return fwnode_graph_get_endpoint_by_id(dev_fwnode(dev), port, 0, flags);
}

static int max74xx_init_subdev(struct max74xx *filter, unsigned int first_port)
{
	struct v4l2_subdev *sd = &filter->ms.sd;
	int ret;

	for (unsigned int i = 0; i < filter->type->num_inputs; i++) {
		struct fwnode_handle *ep;

		ep = max74xx_get_endpoint(sd->dev, first_port + i, 0);
		if (!ep)
			continue;

		ret = maxim_connector_parse(&filter->ms.connectors[i], ep);
		fwnode_handle_put(ep);
		if (ret)
			return dev_err_probe(sd->dev, -EINVAL,
					     "port@%u must lead to a connector\n",
					     first_port + i);
	}

	ret = max74xx_init_ctrls(filter);
	if (ret)
		return ret;

	sd->internal_ops = &max74xx_internal_ops;
	sd->entity.function = MEDIA_ENT_F_VID_MUX;
	sd->state_lock = filter->ms.ctrls.lock;
	ret = v4l2_subdev_init_finalize(sd);
	if (ret)
		return ret;

	return v4l2_async_subdev_endpoint_add(sd, filter->output);
}

static void max74xx_remove(void *data)
{
	struct max74xx *filter = data;

	v4l2_async_unregister_subdev(&filter->ms.sd);
	max74xx_stop(filter);
	fwnode_handle_put(filter->output);
}

/* Returns NULL if the channel's output has no endpoint. */
static struct max74xx *max74xx_create(struct device *dev,
				      const struct max74xx_type *type,
				      unsigned int channel)
{
	unsigned int num_inputs = type->num_inputs;
	unsigned int first_port = channel * (num_inputs + 1);
	struct max74xx *filter;
	int ret;

	filter = kzalloc_obj(*filter);
	if (!filter)
		return ERR_PTR(-ENOMEM);

	filter->type = type;
	filter->channel = channel;
	INIT_DELAYED_WORK(&filter->check, max74xx_check);
	v4l2_ctrl_handler_init(&filter->ms.ctrls, type->num_controls);
	v4l2_subdev_init(&filter->ms.sd, &max74xx_subdev_ops);
	filter->ms.sd.dev = dev;

	ret = devm_maxim_subdev_init(&filter->ms, num_inputs);
	if (ret)
		return ERR_PTR(ret);

	filter->output = max74xx_get_endpoint(dev, first_port + num_inputs,
					      FWNODE_GRAPH_DEVICE_DISABLED);
	if (!filter->output)
		return NULL;

	ret = devm_add_action_or_reset(dev, max74xx_remove, filter);
	if (!ret)
		ret = max74xx_init_subdev(filter, first_port);

	return ret ? ERR_PTR(ret) : filter;
}

/* Power a chip, and register a subdevice, called @name, for each channel. */
int devm_max74xx_probe(struct device *dev, const struct max74xx_type *type,
		       const char *name, void *priv)
{
	struct max74xx_chip *chip;
	int ret;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->priv = priv;
	dev_set_drvdata(dev, chip);

	/* The supplies have to outlast the filters. */
	ret = devm_max74xx_supplies_get(dev, &chip->supplies, type->supplies,
					type->num_supplies);
	if (ret)
		return ret;

	for (unsigned int i = 0; i < type->num_channels; i++) {
		chip->channels[i] = max74xx_create(dev, type, i);
		if (IS_ERR(chip->channels[i]))
			return PTR_ERR(chip->channels[i]);
	}

	ret = type->identify(dev);

	for (unsigned int i = 0; !ret && i < type->num_channels; i++) {
		struct max74xx *filter = chip->channels[i];

		if (!filter)
			continue;

		scnprintf(filter->ms.sd.name, sizeof(filter->ms.sd.name),
			  type->num_channels > 1 ? "%s ch%u" : "%s",
			  name, i + 1);
		ret = max74xx_start(filter);
		if (!ret)
			ret = __v4l2_async_register_subdev(&filter->ms.sd,
							   dev->driver->owner);
	}

	return ret;
}
EXPORT_SYMBOL_GPL(devm_max74xx_probe);

static void __exit max74xx_exit(void)
{
	maxim_subdev_retire(NULL);
}
module_exit(max74xx_exit);

MODULE_DESCRIPTION("Common part of the Maxim analog video filter drivers");
MODULE_LICENSE("GPL");
