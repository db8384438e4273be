// SPDX-License-Identifier: GPL-2.0-only
/* Maxim MAX9526 NTSC/PAL video decoder driver */
/* Copyright (C) 2026 the max9526 authors */

#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/max9526.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/regmap.h>
#include <linux/suspend.h>

#include <media/v4l2-event.h>
#include <media/v4l2-fwnode.h>
#include <media/v4l2-ioctl.h>

#include "compat.h"
#include "max9526.h"

#define MAX9526_WIDTH			720
#define MAX9526_CLOCK_RATE		27000000
#define MAX9526_CLOCK_PPM		50
#define MAX9526_POWER_UP_US		1000
#define MAX9526_AUTOSUSPEND_MS		1000

#define MAX9526_STDS	(V4L2_STD_525_60 | V4L2_STD_PAL | V4L2_STD_PAL_Nc)

/* The first row that fits is chosen, so the common standards lead. */
static const struct max9526_std {
	u32 id;
	u8 stdsel;
} max9526_stds[] = {
	{ V4L2_STD_PAL, MAX9526_STDSEL_PAL },
	{ V4L2_STD_NTSC_M | V4L2_STD_NTSC_M_KR, MAX9526_STDSEL_NTSC_M },
	{ V4L2_STD_NTSC_M_JP, MAX9526_STDSEL_NTSC_J },
	{ V4L2_STD_PAL_M, MAX9526_STDSEL_PAL_M },
	{ V4L2_STD_PAL_Nc, MAX9526_STDSEL_PAL_NC },
	{ V4L2_STD_PAL_60, MAX9526_STDSEL_PAL_60 },
	{ V4L2_STD_NTSC_443, MAX9526_STDSEL_NTSC_443 },
};

static u32 max9526_field_height(struct v4l2_subdev *sd)
{
	return READ_ONCE(to_max9526(sd)->std) & V4L2_STD_525_60 ? 240 : 288;
}

/* The standard alone decides the format, on every pad. */
static noinline int max9526_set_fmt(struct v4l2_subdev *sd,
				    struct v4l2_subdev_state *state,
				    struct v4l2_subdev_format *fmt)
{
	u32 height = max9526_field_height(sd);

#ifdef COMPAT_BRIDGES
	compat_note_format(&to_max9526(sd)->bridge, sd, state, fmt, height);
#endif
	fmt->format = (struct v4l2_mbus_framefmt) {
		.width = MAX9526_WIDTH,
		.height = height,
		.code = to_max9526(sd)->code,
		.field = V4L2_FIELD_ALTERNATE,
		.colorspace = V4L2_COLORSPACE_SMPTE170M,
		.ycbcr_enc = V4L2_YCBCR_ENC_601,
		.quantization = V4L2_QUANTIZATION_LIM_RANGE,
		.xfer_func = V4L2_XFER_FUNC_709,
	};

	/* Some bridges try formats on a makeshift state, which has no lock. */
	if (state && state->lock)
		*v4l2_subdev_state_get_format(state, fmt->pad) = fmt->format;

	return 0;
}

static int max9526_init_state(struct v4l2_subdev *sd,
			      struct v4l2_subdev_state *state)
{
	struct v4l2_subdev_format fmt = { .which = V4L2_SUBDEV_FORMAT_TRY };

	for (; fmt.pad <= MAX9526_PAD_SOURCE; fmt.pad++)
		max9526_set_fmt(sd, state, &fmt);

	return 0;
}

/* A bridge with no media graph has the standard on its video node too. */
static bool max9526_bridge_keeps_std(struct v4l2_subdev *sd)
{
	return sd->devnode && !sd->entity.graph_obj.mdev;
}

/* Select one of the standards in @id, unless one of them is selected. */
static int max9526_select_std(struct max9526 *priv, v4l2_std_id id)
{
	struct max9526_settings set = priv->chip.set;
	const struct max9526_std *std = max9526_stds;
	struct v4l2_subdev *sd = &priv->ms.sd;
	int ret;

	if (id & priv->std)
		return 0;

	while (!(std->id & id))
		std++;

	set.stdsel = std->stdsel;
	ret = max9526_chip_set(&priv->chip, &set);
	if (ret)
		return ret;

	WRITE_ONCE(priv->std, std->id);

	return max9526_init_state(sd, v4l2_subdev_get_locked_active_state(sd));
}

/* An input brings its own standard, unless somebody relies on the old one. */
static void max9526_input_changed(struct v4l2_ctrl *ctrl, void *data)
{
	struct max9526 *priv = data;

	if (ctrl->val != MAX9526_INPUT_AUTO && !priv->chip.streaming &&
	    !max9526_bridge_keeps_std(&priv->ms.sd))
		max9526_select_std(priv, priv->stds[BIT(ctrl->val)]);
}

static int max9526_g_std(struct v4l2_subdev *sd, v4l2_std_id *id)
{
	*id = READ_ONCE(to_max9526(sd)->std);

	return 0;
}

/* Bridges ask only once, so the answer covers both inputs. */
static int max9526_g_tvnorms(struct v4l2_subdev *sd, v4l2_std_id *id)
{
	*id = to_max9526(sd)->stds[MAX9526_ALL_INPUTS];

	return 0;
}

static int max9526_s_std(struct v4l2_subdev *sd, v4l2_std_id id)
{
	struct max9526 *priv = to_max9526(sd);
	u32 allowed;

	guard(mutex)(sd->state_lock);

	allowed = priv->stds[priv->chip.signal.setup.selected];
	id &= priv->stds[MAX9526_ALL_INPUTS];

	/* This set includes NTSC-J, but it is what programs send for "NTSC". */
	if (id == V4L2_STD_NTSC && allowed & V4L2_STD_NTSC_M)
		id = V4L2_STD_NTSC_M;

	/* Such a bridge weaves for 525 lines if its copy has any of them. */
	if (max9526_bridge_keeps_std(sd) && id & V4L2_STD_525_60)
		id &= V4L2_STD_525_60;

	if (!(id & allowed))
		return -EINVAL;
	if (priv->chip.streaming && !(id & allowed & priv->std))
		return -EBUSY;
#ifdef COMPAT_BRIDGES
	if (priv->chip.streaming && compat_would_resize(&priv->bridge))
		return -EBUSY;
#endif

	return max9526_select_std(priv, id & allowed);
}

static int max9526_querystd(struct v4l2_subdev *sd, v4l2_std_id *id)
{
	static const u32 by_lines[] = { 0, V4L2_STD_525_60, V4L2_STD_625_50 };
	struct max9526 *priv = to_max9526(sd);
	int ret = max9526_chip_measure(&priv->chip, MAX9526_LINES);

	if (ret < 0)
		return ret;

	*id = by_lines[ret] & priv->stds[priv->chip.signal.setup.selected];

	/* Setting the answer must keep NTSC-J, and this set wouldn't. */
	if (*id == V4L2_STD_NTSC && READ_ONCE(priv->std) == V4L2_STD_NTSC_M_JP)
		*id &= ~V4L2_STD_NTSC_M_KR;

	return 0;
}

static int max9526_g_input_status(struct v4l2_subdev *sd, u32 *status)
{
	struct max9526_chip *chip = &to_max9526(sd)->chip;
	int ret = max9526_chip_measure(chip, MAX9526_ABSENT);
	const u8 *facts = chip->signal.facts;

	if (ret < 0)
		return ret;

	guard(mutex)(&chip->lock);

	if (chip->signal.state != MAX9526_LOCKED) {
		*status = ret ? V4L2_IN_ST_NO_SIGNAL : V4L2_IN_ST_NO_H_LOCK;
		return 0;
	}

	*status = facts[MAX9526_HAS_COLOR] ? 0 : V4L2_IN_ST_NO_COLOR;
	if (facts[MAX9526_WEAK_BURST] &&
	    !(chip->set.regs[MAX9526_REG_COLOR] & MAX9526_CRKDIS))
		*status |= V4L2_IN_ST_COLOR_KILL;
	if (facts[MAX9526_NONSTANDARD])
		*status |= V4L2_IN_ST_VTR;
	if (facts[MAX9526_PROTECTED])
		*status |= V4L2_IN_ST_MACROVISION;

	return 0;
}

static int max9526_s_routing(struct v4l2_subdev *sd, u32 input, u32 output,
			     u32 config)
{
	struct max9526 *priv = to_max9526(sd);

	if (input > MAX9526_INPUT_AUTO)
		return -EINVAL;

	return v4l2_ctrl_s_ctrl(priv->ctrls[MAX9526_CTRL(VIDEO_INPUT)], input);
}

static int max9526_enum_mbus_code(struct v4l2_subdev *sd,
				  struct v4l2_subdev_state *state,
				  struct v4l2_subdev_mbus_code_enum *code)
{
	code->code = to_max9526(sd)->code;

	return code->index ? -EINVAL : 0;
}

static int max9526_enum_frame_size(struct v4l2_subdev *sd,
				   struct v4l2_subdev_state *state,
				   struct v4l2_subdev_frame_size_enum *fse)
{
	fse->min_width = MAX9526_WIDTH;
	fse->max_width = MAX9526_WIDTH;
	fse->min_height = max9526_field_height(sd);
	fse->max_height = fse->min_height;

	return fse->index || fse->code != to_max9526(sd)->code ? -EINVAL : 0;
}

/* A media graph has this on one pad. Bridges that show none ask on pad 0. */
static noinline int max9526_get_interval(struct v4l2_subdev *sd,
					 struct v4l2_subdev_state *state,
					 struct v4l2_subdev_frame_interval *fi)
{
	if (fi->pad != MAX9526_PAD_SOURCE &&
	    (fi->pad || (sd->devnode && sd->entity.graph_obj.mdev)))
		return -ENOTTY;

	v4l2_video_std_frame_period(to_max9526(sd)->std, &fi->interval);

	return 0;
}

static int max9526_enum_interval(struct v4l2_subdev *sd,
				 struct v4l2_subdev_state *state,
				 struct v4l2_subdev_frame_interval_enum *fie)
{
	struct v4l2_subdev_frame_interval fi = { .pad = fie->pad };
	int ret = max9526_get_interval(sd, state, &fi);

	fie->interval = fi.interval;
	if (!ret && (fie->index || fie->code != to_max9526(sd)->code ||
		     fie->width != MAX9526_WIDTH ||
		     fie->height != max9526_field_height(sd)))
		return -EINVAL;

	return ret;
}

/* Some bridges ask on pad 0, and mean the output. */
static int max9526_get_mbus_config(struct v4l2_subdev *sd, unsigned int pad,
				   struct v4l2_mbus_config *config)
{
	*config = to_max9526(sd)->bus;

	return 0;
}

static noinline int max9526_set_streaming(struct max9526 *priv, bool on)
{
	/* Raw samples have another clock, and no timing codes. */
	__v4l2_ctrl_grab(priv->ctrls[MAX9526_CTRL(RAW_ADC_OUTPUT)], on);

	guard(mutex)(&priv->chip.lock);
	priv->chip.streaming = on;

	return max9526_chip_apply(&priv->chip);
}

static int max9526_disable_streams(struct v4l2_subdev *sd,
				   struct v4l2_subdev_state *state, u32 pad,
				   u64 streams_mask)
{
	max9526_set_streaming(to_max9526(sd), false);
	pm_runtime_put_autosuspend(sd->dev);

	return 0;
}

static int max9526_enable_streams(struct v4l2_subdev *sd,
				  struct v4l2_subdev_state *state, u32 pad,
				  u64 streams_mask)
{
	struct max9526 *priv = to_max9526(sd);
	int ret;

	pm_runtime_get_noresume(sd->dev);

	/* Wait for lock, so that the first frame is good, unless a pattern. */
	ret = max9526_chip_measure(&priv->chip, priv->chip.set.test_pattern ?
				   MAX9526_CHANGES : MAX9526_HAS_LOCK);

	/* A resuming bridge won't ask again, but the chip keeps trying. */
	if (ret >= 0 || pm_suspend_in_progress())
		ret = max9526_set_streaming(priv, true);
	if (!ret || pm_suspend_in_progress())
		return 0;

	max9526_disable_streams(sd, state, pad, streams_mask);

	return ret;
}

/* v4l2_subdev_s_stream_helper() needs a media device, which not all have. */
static noinline int max9526_s_stream(struct v4l2_subdev *sd, int enable)
{
	guard(mutex)(sd->state_lock);

	if (to_max9526(sd)->chip.streaming == !!enable)
		return 0;
	if (enable)
		return max9526_enable_streams(sd, NULL, MAX9526_PAD_SOURCE, 1);

	return max9526_disable_streams(sd, NULL, MAX9526_PAD_SOURCE, 1);
}

#ifdef CONFIG_VIDEO_ADV_DEBUG
static int max9526_g_register(struct v4l2_subdev *sd,
			      struct v4l2_dbg_register *reg)
{
	struct max9526_chip *chip = &to_max9526(sd)->chip;
	unsigned int val = 0;
	int ret = 0;

	guard(mutex)(&chip->lock);

	/* The latches belong to the state machine: this is what it last saw. */
	if (reg->reg <= MAX9526_REG_STATUS1)
		val = chip->signal.status >> 8 * reg->reg;
	else if (reg->reg < MAX9526_NUM_REGS && chip->powered)
		ret = regmap_read(chip->regmap, reg->reg, &val);
	else
		ret = -EINVAL;

	reg->val = (u8)val;
	reg->size = 1;

	return ret;
}

static int max9526_s_register(struct v4l2_subdev *sd,
			      const struct v4l2_dbg_register *reg)
{
	struct max9526_chip *chip = &to_max9526(sd)->chip;

	guard(mutex)(&chip->lock);

	if (reg->reg <= MAX9526_REG_STATUS1 || reg->reg >= MAX9526_NUM_REGS ||
	    reg->val > U8_MAX || !chip->powered)
		return -EINVAL;

	return regmap_write(chip->regmap, reg->reg, reg->val);
}
#endif

static const struct v4l2_subdev_core_ops max9526_core_ops = {
	.log_status = max9526_log_status,
	.subscribe_event = max9526_subscribe_event,
	.unsubscribe_event = v4l2_event_subdev_unsubscribe,
#ifdef CONFIG_VIDEO_ADV_DEBUG
	.g_register = max9526_g_register,
	.s_register = max9526_s_register,
#endif
};

static const struct v4l2_subdev_video_ops max9526_video_ops = {
	.g_std = max9526_g_std,
	.s_std = max9526_s_std,
	.g_tvnorms = max9526_g_tvnorms,
	.querystd = max9526_querystd,
	.g_input_status = max9526_g_input_status,
	.s_routing = max9526_s_routing,
	.s_stream = max9526_s_stream,
#ifdef COMPAT_OLD_VIDEO_OPS
	COMPAT_OLD_VIDEO_OPS
#endif
};

static const struct v4l2_subdev_pad_ops max9526_pad_ops = {
	.enum_mbus_code = max9526_enum_mbus_code,
	.enum_frame_size = max9526_enum_frame_size,
	.enum_frame_interval = max9526_enum_interval,
	.get_fmt = v4l2_subdev_get_fmt,
	.set_fmt = max9526_set_fmt,
	.get_mbus_config = max9526_get_mbus_config,
#ifdef COMPAT_STATELESS_OPS
	.init_cfg = max9526_init_state,
#else
	.get_frame_interval = max9526_get_interval,
	.set_frame_interval = max9526_get_interval,
#endif
#ifndef COMPAT_NO_ENABLE_STREAMS
	.enable_streams = max9526_enable_streams,
	.disable_streams = max9526_disable_streams,
#endif
};

static const struct v4l2_subdev_ops max9526_subdev_ops = {
	.core = &max9526_core_ops,
	.video = &max9526_video_ops,
	.pad = &max9526_pad_ops,
};

/* Some bridges pass the device's node for an endpoint, and mean the output. */
static int max9526_get_fwnode_pad(struct media_entity *entity,
				  struct fwnode_endpoint *ep)
{
	if (ep->local_fwnode == media_entity_to_v4l2_subdev(entity)->fwnode)
		return MAX9526_PAD_SOURCE;

	return v4l2_subdev_get_fwnode_pad_1_to_1(entity, ep);
}

/* The links to the inputs are analog, and have no format to validate. */
static const struct media_entity_operations max9526_entity_ops = {
	.get_fwnode_pad = max9526_get_fwnode_pad,
};

static int max9526_power_filter(struct max9526_chip *chip, int input, bool on)
{
	struct max9526 *priv = container_of(chip, struct max9526, chip);
	struct max9526_filter *filter = &priv->filters[input];
	int ret;

	if (!filter->sd || filter->on == on)
		return 0;

	ret = v4l2_subdev_call(filter->sd, video, s_stream, on);
	if (on && ret && ret != -ENOIOCTLCMD)
		return ret;

	filter->on = on;

	return 0;
}

/* A receiver may need its signal in order to stop. No @sender undoes it. */
static void max9526_order_sleep(struct device_link **link,
				struct device *sender, struct device *receiver)
{
	if (*link)
		device_link_del(*link);
	*link = sender ? device_link_add(receiver, sender, DL_FLAG_STATELESS)
		       : NULL;
}

static void max9526_set_filter(struct max9526 *priv, int input,
			       struct v4l2_subdev *sd)
{
	struct max9526_filter *filters = priv->filters;

	max9526_order_sleep(&filters[input].link, sd ? sd->dev : NULL,
			    priv->chip.dev);

	guard(mutex)(&priv->chip.lock);

	max9526_power_filter(&priv->chip, input, false);
	filters[input].sd = sd;
	priv->chip.filtered = MAX9526_INPUTS(filters[0].sd, filters[1].sd);
	max9526_chip_apply(&priv->chip);
}

static int max9526_filter_bound(struct v4l2_async_notifier *notifier,
				struct v4l2_subdev *sd,
				struct v4l2_async_connection *asc)
{
	struct max9526 *priv = to_max9526(notifier->sd);
	int input = asc == priv->filters[1].asc;
	int ret;

	if (notifier->sd->v4l2_dev->mdev) {
		ret = media_entity_get_fwnode_pad(&sd->entity,
						  asc->match.fwnode,
						  MEDIA_PAD_FL_SOURCE);
		if (ret >= 0)
			ret = maxim_subdev_link(&priv->ms, input, &sd->entity,
						ret);
		if (ret)
			return ret;
	}

	max9526_set_filter(priv, input, sd);

	return 0;
}

static void max9526_filter_unbind(struct v4l2_async_notifier *notifier,
				  struct v4l2_subdev *sd,
				  struct v4l2_async_connection *asc)
{
	struct max9526 *priv = to_max9526(notifier->sd);

	max9526_set_filter(priv, asc == priv->filters[1].asc, NULL);
}

static const struct v4l2_async_notifier_operations max9526_notifier_ops = {
	.bound = max9526_filter_bound,
	.unbind = max9526_filter_unbind,
};

static int max9526_registered(struct v4l2_subdev *sd)
{
	struct max9526 *priv = to_max9526(sd);
	int ret = maxim_subdev_registered(sd);

	if (ret)
		return ret;

	max9526_order_sleep(&priv->bridge_link, sd->dev, sd->v4l2_dev->dev);
	WRITE_ONCE(priv->registered, true);

	return 0;
}

static void max9526_unregistered(struct v4l2_subdev *sd)
{
	struct max9526 *priv = to_max9526(sd);

	scoped_guard(mutex, &priv->chip.lock)
		priv->registered = false;

	max9526_order_sleep(&priv->bridge_link, NULL, NULL);
	maxim_subdev_unregistered(sd);
#ifdef COMPAT_BRIDGES
	compat_drop_bridge(&priv->bridge, sd);
#endif
}

static const struct v4l2_subdev_internal_ops max9526_internal_ops = {
#ifndef COMPAT_STATELESS_OPS
	.init_state = max9526_init_state,
#endif
	.registered = max9526_registered,
	.unregistered = max9526_unregistered,
};

static int max9526_supplies_on(struct max9526 *priv)
{
	struct device *dev = priv->chip.dev;
	int ret;

	ret = regulator_bulk_enable(MAX9526_NUM_SUPPLIES, priv->supplies);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable the supplies\n");

	ret = clk_prepare_enable(priv->clk);
	if (ret) {
		regulator_bulk_disable(MAX9526_NUM_SUPPLIES, priv->supplies);
		return dev_err_probe(dev, ret, "cannot enable the clock\n");
	}

	fsleep(MAX9526_POWER_UP_US);

	return 0;
}

static void max9526_supplies_off(struct max9526 *priv)
{
	clk_disable_unprepare(priv->clk);
	regulator_bulk_disable(MAX9526_NUM_SUPPLIES, priv->supplies);
}

/* An error would disable runtime PM for good, so none is returned. */
static int max9526_runtime_suspend(struct device *dev)
{
	max9526_chip_wake(&to_max9526(dev_get_drvdata(dev))->chip, false);

	return 0;
}

static int max9526_runtime_resume(struct device *dev)
{
	max9526_chip_wake(&to_max9526(dev_get_drvdata(dev))->chip, true);

	return 0;
}

static noinline int max9526_suspend(struct device *dev)
{
	struct max9526 *priv = to_max9526(dev_get_drvdata(dev));

	/* The last resume may have failed. */
	if (priv->chip.powered) {
		max9526_chip_stop(&priv->chip, device_may_wakeup(dev));
		if (!priv->chip.armed)
			max9526_supplies_off(priv);
	}

	return 0;
}

static int max9526_resume(struct device *dev)
{
	struct max9526 *priv = to_max9526(dev_get_drvdata(dev));
	int ret = priv->chip.armed ? 0 : max9526_supplies_on(priv);

	if (!ret)
		max9526_chip_start(&priv->chip);

	return ret;
}

/* A GPIO controller may restore old masks, so hold the IRQ only in between. */
static int max9526_toggle_irq(struct device *dev)
{
	struct max9526_chip *chip = &to_max9526(dev_get_drvdata(dev))->chip;

	return max9526_chip_use_irq(chip, chip->armed &&
				    chip->irq_state == MAX9526_IRQ_FREED);
}

static const struct dev_pm_ops max9526_pm_ops = {
	LATE_SYSTEM_SLEEP_PM_OPS(max9526_toggle_irq, max9526_toggle_irq)
	SYSTEM_SLEEP_PM_OPS(max9526_suspend, max9526_resume)
	RUNTIME_PM_OPS(max9526_runtime_suspend, max9526_runtime_resume, NULL)
};

static int max9526_parse_output(struct max9526 *priv)
{
	struct v4l2_fwnode_endpoint vep = { .bus_type = V4L2_MBUS_UNKNOWN };
	struct v4l2_mbus_config_parallel *bus = &vep.bus.parallel;
	struct device *dev = priv->chip.dev;
	struct fwnode_handle *ep;
	bool syncs;
	int ret;

	ep = fwnode_graph_get_endpoint_by_id(dev_fwnode(dev),
					     MAX9526_PAD_SOURCE, 0,
					     FWNODE_GRAPH_ENDPOINT_NEXT |
					     FWNODE_GRAPH_DEVICE_DISABLED);
	if (!ep)
		return dev_err_probe(dev, -EINVAL,
				     "port@2, the output, has no endpoint\n");

	ret = v4l2_fwnode_endpoint_parse(ep, &vep);
	fwnode_handle_put(ep);
	syncs = vep.bus_type == V4L2_MBUS_PARALLEL;
	if (ret || (!syncs && vep.bus_type != V4L2_MBUS_BT656))
		return dev_err_probe(dev, -EINVAL,
				     "bus-type must be BT.656 or parallel\n");

	bus->bus_width = bus->bus_width ?: 8;
	if (bus->bus_width != 8 && (bus->bus_width != 10 || syncs))
		return dev_err_probe(dev, -EINVAL,
				     "bus-width must be 8, or 10 with BT.656\n");

	if (bus->flags & V4L2_MBUS_PCLK_SAMPLE_DUALEDGE ||
	    (syncs && bus->flags & (V4L2_MBUS_HSYNC_ACTIVE_LOW |
				    V4L2_MBUS_VSYNC_ACTIVE_LOW)))
		return dev_err_probe(dev, -EINVAL,
				     "hsync-active and vsync-active must be 1, and pclk-sample 0 or 1\n");

	if (syncs) {
		bus->flags |= V4L2_MBUS_HSYNC_ACTIVE_HIGH |
			      V4L2_MBUS_VSYNC_ACTIVE_HIGH;
		priv->chip.set.regs[MAX9526_REG_OUTPUT] |= MAX9526_HSVS;
	}

	if (bus->flags & V4L2_MBUS_PCLK_SAMPLE_FALLING)
		priv->chip.set.regs[MAX9526_REG_OUTPUT] |= MAX9526_LLC_INV;
	else
		bus->flags |= V4L2_MBUS_PCLK_SAMPLE_RISING;

	bus->flags |= V4L2_MBUS_DATA_ACTIVE_HIGH;
	priv->code = bus->bus_width == 10 ? MEDIA_BUS_FMT_UYVY10_2X10
					  : MEDIA_BUS_FMT_UYVY8_2X8;
	priv->bus.type = vep.bus_type;
	priv->bus.bus.parallel = *bus;
#ifndef COMPAT_NO_LINK_FREQ
	priv->bus.link_freq = MAX9526_CLOCK_RATE;
#endif

	return 0;
}

static int max9526_parse_clock(struct max9526 *priv)
{
	struct device *dev = priv->chip.dev;
	u8 *regs = priv->chip.set.regs;
	long rate, nominal;
	bool bypass;

	priv->clk = devm_clk_get_optional(dev, NULL);
	if (IS_ERR(priv->clk))
		return dev_err_probe(dev, PTR_ERR(priv->clk),
				     "cannot get clocks\n");

	rate = priv->clk ? clk_get_rate(priv->clk) : MAX9526_CLOCK_RATE;
	nominal = MAX9526_CLOCK_RATE << (rate > MAX9526_CLOCK_RATE * 3 / 2);
	if (abs(rate - nominal) > nominal / (1000000 / MAX9526_CLOCK_PPM))
		return dev_err_probe(dev, -EINVAL,
				     "clocks is %lu Hz, must be 27 or 54 MHz\n",
				     rate);

	bypass = device_property_read_bool(dev, "maxim,pll-bypass");
	if (bypass && nominal == MAX9526_CLOCK_RATE)
		return dev_err_probe(dev, -EINVAL,
				     "maxim,pll-bypass needs clocks of 54 MHz\n");

	if (priv->clk)
		regs[MAX9526_REG_OUTPUT] |= MAX9526_XTAL_DIS;
	if (nominal != MAX9526_CLOCK_RATE)
		regs[MAX9526_REG_OUTPUT] |= MAX9526_SEL_54MHZ;
	if (bypass)
		regs[MAX9526_REG_PLL] |= MAX9526_PLLBYP;
	if (bypass || device_property_read_bool(dev, "maxim,async-sampling"))
		regs[MAX9526_REG_PLL] |= MAX9526_LLC_MODE_ASYNC;

	return 0;
}

/* An input leads to a connector, to a subdevice, or to nothing we know of. */
static int max9526_parse_input(struct max9526 *priv, unsigned int pad)
{
	struct maxim_connector *connector = &priv->ms.connectors[pad];
	struct device *dev = priv->chip.dev;
	struct v4l2_async_connection *asc = NULL;
	struct fwnode_handle *ep;

	connector->stds = MAX9526_STDS;

	ep = fwnode_graph_get_endpoint_by_id(dev_fwnode(dev), pad, 0,
					     FWNODE_GRAPH_ENDPOINT_NEXT);
	if (ep && maxim_connector_parse(connector, ep)) {
		asc = v4l2_async_nf_add_fwnode_remote(&priv->notifier, ep,
						      typeof(*asc));
		priv->filters[pad].asc = asc;
		if (!IS_ERR(asc))
			dev_info(dev, "VIN%u is fed by %pfw, whose driver must bind\n",
				 pad + 1, asc->match.fwnode);
	}
	fwnode_handle_put(ep);

	priv->stds[BIT(pad)] = connector->stds & MAX9526_STDS;
	priv->stds[MAX9526_ALL_INPUTS] |= priv->stds[BIT(pad)];
	if (!priv->stds[BIT(pad)])
		return dev_err_probe(dev, -EINVAL,
				     "sdtv-standards of %s has none that the chip decodes\n",
				     connector->entity.name);

	return PTR_ERR_OR_ZERO(asc);
}

static int max9526_init_subdev(struct max9526 *priv)
{
	struct v4l2_subdev *sd = &priv->ms.sd;
	int ret = max9526_init_ctrls(priv);

	if (ret)
		return ret;

	sd->internal_ops = &max9526_internal_ops;
	sd->entity.function = MEDIA_ENT_F_ATV_DECODER;
	sd->entity.ops = &max9526_entity_ops;
	priv->ms.pads[MAX9526_PAD_SOURCE].sig_type = PAD_SIGNAL_DV;

	v4l2_ctrl_notify(priv->ctrls[MAX9526_CTRL(VIDEO_INPUT)],
			 max9526_input_changed, priv);
	max9526_select_std(priv, priv->stds[BIT(0)]);

	return v4l2_subdev_init_finalize(sd);
}

static int max9526_first_start(struct max9526 *priv)
{
	struct device *dev = priv->chip.dev;
	int ret;

	priv->supplies[0].supply = "avdd";
	priv->supplies[1].supply = "dvdd";
	priv->supplies[2].supply = "dvddio";
	ret = devm_regulator_bulk_get(dev, MAX9526_NUM_SUPPLIES,
				      priv->supplies);
	if (!ret)
		ret = devm_pm_runtime_enable(dev);
	if (!ret)
		ret = max9526_supplies_on(priv);
	if (ret)
		return ret;

	ret = max9526_chip_identify(&priv->chip);
	if (ret) {
		max9526_supplies_off(priv);
		return ret;
	}

	if (device_can_wakeup(dev) && !priv->chip.irq) {
		dev_warn(dev, "wakeup-source needs interrupts\n");
		device_init_wakeup(dev, false);
	}

	pm_runtime_set_autosuspend_delay(dev, MAX9526_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);

	return max9526_chip_start(&priv->chip);
}

/* This also undoes a probe that has failed at any point. */
static noinline void max9526_shutdown(struct i2c_client *client)
{
	device_wakeup_disable(&client->dev);
	max9526_suspend(&client->dev);
}

static int max9526_probe(struct i2c_client *client)
{
	struct max9526 *priv;
	int ret;

	priv = kzalloc_obj(*priv);
	if (!priv)
		return -ENOMEM;

	v4l2_i2c_subdev_init(&priv->ms.sd, client, &max9526_subdev_ops);
	ret = devm_maxim_subdev_init(&priv->ms, MAX9526_NUM_INPUTS);
	if (ret)
		return ret;

	v4l2_async_subdev_nf_init(&priv->notifier, &priv->ms.sd);
	priv->notifier.ops = &max9526_notifier_ops;
	priv->chip.power_filter = max9526_power_filter;
	priv->chip.notify = max9526_notify;

	ret = max9526_chip_init(&priv->chip, client);
	if (!ret)
		ret = max9526_parse_output(priv);
	if (!ret)
		ret = max9526_parse_clock(priv);
	for (unsigned int i = 0; !ret && i < MAX9526_NUM_INPUTS; i++)
		ret = max9526_parse_input(priv, i);
	if (!ret)
		ret = max9526_init_subdev(priv);
	if (!ret)
		ret = max9526_first_start(priv);
	if (!ret)
		ret = v4l2_async_nf_register(&priv->notifier);
	if (!ret) {
		ret = v4l2_async_register_subdev(&priv->ms.sd);
		if (ret)
			v4l2_async_nf_unregister(&priv->notifier);
	}
	if (ret) {
		v4l2_async_nf_cleanup(&priv->notifier);
		max9526_shutdown(client);
	}

	return ret;
}

static void max9526_remove(struct i2c_client *client)
{
	struct max9526 *priv = to_max9526(i2c_get_clientdata(client));

	v4l2_async_nf_unregister(&priv->notifier);
	v4l2_async_unregister_subdev(&priv->ms.sd);
	v4l2_async_nf_cleanup(&priv->notifier);
	max9526_shutdown(client);

	/* A bridge that loses its subdevice doesn't stop it. */
	max9526_s_stream(&priv->ms.sd, 0);
}

static const struct of_device_id max9526_of_match[] = {
	{ .compatible = "maxim,max9526" },
	{ }
};
MODULE_DEVICE_TABLE(of, max9526_of_match);

/* Probing is synchronous, so that several decoders number their nodes alike. */
static struct i2c_driver max9526_driver = {
	.driver = {
		.name = "max9526",
		.of_match_table = max9526_of_match,
		.pm = pm_ptr(&max9526_pm_ops),
	},
	.probe = max9526_probe,
	.remove = max9526_remove,
	.shutdown = max9526_shutdown,
};

static void max9526_del_driver(struct i2c_driver *driver)
{
	i2c_del_driver(driver);
	maxim_subdev_retire(NULL);
}

module_driver(max9526_driver, i2c_add_driver, max9526_del_driver);

MODULE_DESCRIPTION("Maxim MAX9526 NTSC/PAL video decoder");
MODULE_LICENSE("GPL");
