// SPDX-License-Identifier: GPL-2.0-only
/* Maxim MAX9526 video decoder: the controls, their events and the status log */
/* Copyright (C) 2026 the max9526 authors */

#include <linux/max9526.h>
#include <linux/string_helpers.h>

#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>

#include "compat.h"
#include "max9526.h"

#define MAX9526_PIXEL_RATE	13500000

#define ctrl_to_max9526(c) container_of((c)->handler, struct max9526, ms.ctrls)
#define MAX9526_FACT(id)	((id) - V4L2_CID_MAX9526_VIN1_ACTIVE)
#define MAX9526_IS_STATUS(id)	(MAX9526_FACT(id) <= MAX9526_OVERRANGE)

static const char * const max9526_input_menu[] = { "VIN1", "VIN2", "Auto" };

static const char * const max9526_lines_menu[] = { "None", "525/60", "625/50" };

static const char * const max9526_sampling_menu[] = {
	"Auto", "Line-Locked", "Async",
};

static const char * const max9526_pattern_menu[] = {
	"Disabled", "Black", "Blue", "75% Color Bars", "100% Color Bars",
};

static const s64 max9526_kill_mv[] = {
	0, 19, 25, 27, 29, 30, 31, 35, 39, 40, 41, 43, 45, 48, 51,
};

static const s64 max9526_restore_ua[] = { 3, 6, 12, 24 };

static const s64 max9526_pll_hz[] = {
	180, 250, 375, 500, 750, 1000, 1500, 2000,
};

struct max9526_ctrl {
	u32 id;
	const char *name;	/* or NULL: the core knows the control */
	const void *items;	/* of a menu */
	bool numeric;		/* they are integers */
	s8 min;
	u8 max, def;
	u8 reg, mask;
	u8 bias;		/* added to the value: 1 inverts a bit */
};

#define MAX9526_FIELD(r, m, b) .reg = MAX9526_REG_##r, .mask = (m), .bias = (b)

/* The private controls lead, by ID, and the cluster for the gain is last. */
static const struct max9526_ctrl max9526_ctrls[MAX9526_NUM_CTRLS] = {
	{ V4L2_CID_MAX9526_VIDEO_INPUT, "Video Input",
	  .items = max9526_input_menu, .max = 2,
	  MAX9526_FIELD(INPUT, MAX9526_AUTOSEL | MAX9526_INSEL, 0) },
	{ V4L2_CID_MAX9526_VIN1_ACTIVE, "VIN1 Active", .max = 1 },
	{ V4L2_CID_MAX9526_VIN2_ACTIVE, "VIN2 Active", .max = 1 },
	{ V4L2_CID_MAX9526_SIGNAL_LOCKED, "Signal Locked", .max = 1 },
	{ V4L2_CID_MAX9526_DETECTED_STANDARD, "Detected Standard",
	  .items = max9526_lines_menu, .max = 2 },
	{ V4L2_CID_MAX9526_COLOR_DETECTED, "Color Detected", .max = 1 },
	{ V4L2_CID_MAX9526_COPY_PROTECTION, "Copy Protection", .max = 1 },
	{ V4L2_CID_MAX9526_NONSTANDARD_SIGNAL, "Nonstandard Signal", .max = 1 },
	{ V4L2_CID_MAX9526_ADC_OVERRANGE, "ADC Overrange", .max = 1 },
	{ V4L2_CID_MAX9526_NO_SIGNAL_PICTURE, "No-Signal Picture",
	  .items = &max9526_pattern_menu[1], .max = 3,
	  MAX9526_FIELD(TEST, MAX9526_CBAR, 0) },
	{ V4L2_CID_MAX9526_COMPOSITE_AGC, "Composite AGC", .max = 1, .def = 1,
	  MAX9526_FIELD(GAIN, MAX9526_CMPAGC, 1) },
	{ V4L2_CID_MAX9526_COLOR_KILL_THRESHOLD, "Color Kill Threshold",
	  .items = max9526_kill_mv, .numeric = true, .max = 14, .def = 2,
	  MAX9526_FIELD(COLOR, MAX9526_CTHRSH, 1) },
	{ V4L2_CID_MAX9526_DIGITAL_CLAMP, "Digital Clamp", .max = 1,
	  MAX9526_FIELD(INPUT, MAX9526_D_CLMP_DIS, 1) },
	{ V4L2_CID_MAX9526_SYNC_SLICE_LEVEL, "Sync Slice Level",
	  .max = 15, .def = 8, MAX9526_FIELD(MISC, MAX9526_SSLICE, 0) },
	{ V4L2_CID_MAX9526_DC_RESTORE_CURRENT, "DC Restore Current",
	  .items = max9526_restore_ua, .numeric = true, .max = 3, .def = 2,
	  MAX9526_FIELD(INPUT, MAX9526_DCRESTORE, 2) },
	{ V4L2_CID_MAX9526_PLL_BANDWIDTH, "PLL Bandwidth",
	  .items = max9526_pll_hz, .numeric = true, .max = 7, .def = 3,
	  MAX9526_FIELD(PLL, MAX9526_PLLBW, 0) },
	{ V4L2_CID_MAX9526_SAMPLING_MODE, "Sampling Mode",
	  .items = max9526_sampling_menu, .max = 2,
	  MAX9526_FIELD(PLL, MAX9526_LLC_MODE, 0) },
	{ V4L2_CID_MAX9526_ANTI_ALIAS_FILTER, "Anti-Alias Filter",
	  .max = 1, .def = 1, MAX9526_FIELD(MISC, MAX9526_DISAAFLT, 1) },
	{ V4L2_CID_MAX9526_CLIP_TO_LEGAL_RANGE, "Clip to Legal Range", .max = 1,
	  MAX9526_FIELD(OUTPUT, MAX9526_CLIP, 0) },
	{ V4L2_CID_MAX9526_RAW_ADC_OUTPUT, "Raw ADC Output", .max = 1,
	  MAX9526_FIELD(TEST, MAX9526_RAWADC, 0) },
	{ V4L2_CID_MAX9526_RESYNCHRONIZE, "Resynchronize",
	  MAX9526_FIELD(MODE, MAX9526_RESET_S, 1) },

	{ V4L2_CID_BRIGHTNESS, .min = -128, .max = 127,
	  MAX9526_FIELD(BRIGHTNESS, 0xff, 0) },
	{ V4L2_CID_CONTRAST, .max = 255, .def = 128,
	  MAX9526_FIELD(CONTRAST, 0xff, 0) },
	{ V4L2_CID_SATURATION, .max = 255, .def = 136,
	  MAX9526_FIELD(SATURATION, 0xff, 0) },
	{ V4L2_CID_HUE, .min = -128, .max = 127,
	  MAX9526_FIELD(HUE, 0xff, 128) },
	{ V4L2_CID_CHROMA_AGC, .max = 1, .def = 1,
	  MAX9526_FIELD(GAIN, MAX9526_CRAGC, 1) },
	{ V4L2_CID_COLOR_KILLER, .max = 1, .def = 1,
	  MAX9526_FIELD(COLOR, MAX9526_CRKDIS, 1) },
	{ V4L2_CID_COLORFX, .max = V4L2_COLORFX_BW,
	  MAX9526_FIELD(COLOR, MAX9526_BW, 0) },
	{ V4L2_CID_TEST_PATTERN, .items = max9526_pattern_menu, .max = 4 },
	{ V4L2_CID_AUTOGAIN, .max = 1, .def = 1,
	  MAX9526_FIELD(GAIN, MAX9526_ADAGC, 1) },
	{ V4L2_CID_GAIN, .max = 15, MAX9526_FIELD(GAIN, MAX9526_AGCGAIN, 0) },
};

static int max9526_g_volatile_ctrl(struct v4l2_ctrl *ctrl)
{
	ctrl->val = max9526_chip_measure(&ctrl_to_max9526(ctrl)->chip,
					 MAX9526_FACT(ctrl->id));

	return min(ctrl->val, 0);
}

static int max9526_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct max9526 *priv = ctrl_to_max9526(ctrl);
	struct max9526_settings set = priv->chip.set;

	if (ctrl->id == V4L2_CID_TEST_PATTERN)
		set.test_pattern = ctrl->val;

	for (unsigned int i = 0; i < ctrl->ncontrols; i++) {
		const struct max9526_ctrl *row = ctrl->cluster[i]->priv;
		u8 code = ctrl->cluster[i]->val + row->bias;

		/* Its codes are 0, 2 and 3. */
		if (ctrl->id == V4L2_CID_MAX9526_SAMPLING_MODE && code)
			code++;

		code *= row->mask & -row->mask;
		set.regs[row->reg] &= ~row->mask;
		set.regs[row->reg] |= code & row->mask;
	}

	return max9526_chip_set(&priv->chip, &set);
}

static const struct v4l2_ctrl_ops max9526_ctrl_ops = {
	.g_volatile_ctrl = max9526_g_volatile_ctrl,
	.s_ctrl = max9526_s_ctrl,
};

static struct v4l2_ctrl *max9526_new_ctrl(struct max9526 *priv,
					  const struct max9526_ctrl *row)
{
	struct v4l2_ctrl_config cfg = {
		.ops = &max9526_ctrl_ops,
		.id = row->id,
		.name = row->name,
		.min = row->min,
		.max = row->max,
		.def = row->def,
		.qmenu = row->items,
		.qmenu_int = row->items,
	};

	if (row->items || row->id == V4L2_CID_COLORFX) {
		cfg.type = row->numeric ? V4L2_CTRL_TYPE_INTEGER_MENU
					: V4L2_CTRL_TYPE_MENU;
	} else if (!row->max) {
		cfg.type = V4L2_CTRL_TYPE_BUTTON;
	} else {
		cfg.type = row->max == 1 ? V4L2_CTRL_TYPE_BOOLEAN
					 : V4L2_CTRL_TYPE_INTEGER;
		cfg.step = 1;
	}

	if (MAX9526_IS_STATUS(row->id))
		cfg.flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_VOLATILE;

	/* A board that needs async sampling leaves no choice. */
	if (row->id == V4L2_CID_MAX9526_SAMPLING_MODE &&
	    priv->chip.set.regs[MAX9526_REG_PLL] & MAX9526_LLC_MODE) {
		cfg.min = MAX9526_SAMPLING_ASYNC;
		cfg.def = MAX9526_SAMPLING_ASYNC;
	}

	return v4l2_ctrl_new_custom(&priv->ms.ctrls, &cfg, (void *)row);
}

int max9526_init_ctrls(struct max9526 *priv)
{
	struct v4l2_ctrl_handler *hdl = &priv->ms.ctrls;

	v4l2_ctrl_handler_init(hdl, MAX9526_NUM_CTRLS);
	v4l2_ctrl_new_std(hdl, NULL, V4L2_CID_PIXEL_RATE, MAX9526_PIXEL_RATE,
			  MAX9526_PIXEL_RATE, 1, MAX9526_PIXEL_RATE);

	for (unsigned int i = 0; i < MAX9526_NUM_CTRLS; i++)
		priv->ctrls[i] = max9526_new_ctrl(priv, &max9526_ctrls[i]);
	if (hdl->error)
		return hdl->error;

	v4l2_ctrl_auto_cluster(2, priv->ctrls + MAX9526_NUM_CTRLS - 2, 0, 0);
	priv->ms.sd.ctrl_handler = hdl;
	priv->ms.sd.state_lock = hdl->lock;

	return v4l2_ctrl_handler_setup(hdl);
}

static void max9526_fill_event(struct max9526 *priv, enum max9526_fact fact,
			       struct v4l2_event *event)
{
	const struct v4l2_ctrl *ctrl = priv->ctrls[1 + fact];

	lockdep_assert_held(&priv->chip.lock);
	event->type = V4L2_EVENT_CTRL;
	event->id = ctrl->id;
	event->u.ctrl.changes |= V4L2_EVENT_CTRL_CH_VALUE;
	event->u.ctrl.type = ctrl->type;
	event->u.ctrl.value = priv->chip.signal.facts[fact];
	event->u.ctrl.flags = ctrl->flags;
	event->u.ctrl.maximum = ctrl->maximum;
	event->u.ctrl.step = 1;
}

static const char *max9526_std_name(struct max9526 *priv)
{
	return v4l2_norm_to_name(READ_ONCE(priv->std) & ~V4L2_STD_NTSC_M_KR);
}

void max9526_notify(struct max9526_chip *chip, enum max9526_fact fact)
{
	struct max9526 *priv = container_of(chip, struct max9526, chip);
	struct v4l2_subdev *sd = &priv->ms.sd;
	/* Until it has made the nodes, a bridge may not be ready for events. */
	struct video_device *node = priv->registered && sd->devnode &&
		video_is_registered(sd->devnode) ? sd->devnode : NULL;
	const struct max9526_signal *sig = &chip->signal;
	struct v4l2_event event = { };

	if (fact <= MAX9526_OVERRANGE) {
		/* For a volatile control, the core sends no event. */
		max9526_fill_event(priv, fact, &event);
#ifdef COMPAT_BRIDGES
		compat_relay_event(&priv->bridge, priv->registered, node,
				   priv->ctrls[1 + fact], &event);
#else
		if (node)
			v4l2_subdev_notify_event(sd, &event);
#endif
	} else if (fact == MAX9526_CHANGES && node) {
		event.type = V4L2_EVENT_SOURCE_CHANGE;
		event.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION;

		/* Most programs subscribe with ID 0, whatever the input. */
		for (; event.id <= MAX9526_PAD_SOURCE; event.id++)
			if (event.id != 1 || sig->setup.selected & BIT(1))
				v4l2_subdev_notify_event(sd, &event);
	} else if (fact == MAX9526_MISFIT && sig->facts[fact] &&
		   !chip->set.test_pattern) {
		dev_warn_ratelimited(chip->dev,
				     "the camera sends %s, but %s is selected: stop, and set the standard with S_STD\n",
				     max9526_lines_menu[sig->verdict],
				     max9526_std_name(priv));
	}
}

/* A source change, whose ID is a pad, is about the lock. */
static enum max9526_fact max9526_event_fact(u32 id)
{
	return id <= MAX9526_PAD_SOURCE ? MAX9526_HAS_LOCK : MAX9526_FACT(id);
}

static int max9526_add_event(struct v4l2_subscribed_event *sev,
			     unsigned int elems)
{
	struct max9526 *priv = to_max9526(vdev_to_v4l2_subdev(sev->fh->vdev));
	enum max9526_fact fact = max9526_event_fact(sev->id);
	struct v4l2_event ev = { .u.ctrl.changes = V4L2_EVENT_CTRL_CH_FLAGS };

	max9526_chip_listen(&priv->chip, fact, 1);

	if (sev->type == V4L2_EVENT_CTRL &&
	    sev->flags & V4L2_EVENT_SUB_FL_SEND_INITIAL) {
		guard(mutex)(&priv->chip.lock);

		max9526_fill_event(priv, fact, &ev);
		v4l2_event_queue_fh(sev->fh, &ev);
	}

	return 0;
}

static void max9526_del_event(struct v4l2_subscribed_event *sev)
{
	struct max9526 *priv = to_max9526(vdev_to_v4l2_subdev(sev->fh->vdev));

	max9526_chip_listen(&priv->chip, max9526_event_fact(sev->id), -1);
}

/* An event that overflows the queue says nothing that the next one doesn't. */
static const struct v4l2_subscribed_event_ops max9526_event_ops = {
	.add = max9526_add_event,
	.del = max9526_del_event,
};

int max9526_subscribe_event(struct v4l2_subdev *sd, struct v4l2_fh *fh,
			    struct v4l2_event_subscription *sub)
{
	struct max9526_chip *chip = &to_max9526(sd)->chip;
	int ret;

	if (!(sub->type == V4L2_EVENT_CTRL && MAX9526_IS_STATUS(sub->id)) &&
	    !(sub->type == V4L2_EVENT_SOURCE_CHANGE &&
	      sub->id <= MAX9526_PAD_SOURCE))
		return v4l2_ctrl_subdev_subscribe_event(sd, fh, sub);

	/* Catch up first: what changed unseen is no news to this subscriber. */
	ret = max9526_chip_measure(chip, max9526_event_fact(sub->id));
	if (ret < 0)
		return ret;

	return v4l2_event_subscribe(fh, sub, 8, &max9526_event_ops);
}

static void max9526_log_signal(struct max9526 *priv)
{
	const struct max9526_signal *sig = &priv->chip.signal;
	struct v4l2_subdev *sd = &priv->ms.sd;
	const u8 *facts = sig->facts;

	lockdep_assert_held(&priv->chip.lock);
	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++)
		v4l2_info(sd, "Input VIN%u (%s): %s%s\n", i + 1,
			  priv->filters[i].sd ? priv->filters[i].sd->name :
			  priv->ms.connectors[i].entity.name ?: "no label",
			  facts[i] ? "active" : "no signal",
			  sig->setup.selected & BIT(i) ? ", selected" : "");

	if (sig->state == MAX9526_LOCKED)
		v4l2_info(sd, "Lock: locked to %s%s\n",
			  max9526_lines_menu[sig->verdict],
			  sig->hide ? ", not the selected standard" : "");
	else
		v4l2_info(sd, "Lock: %s\n", facts[MAX9526_ABSENT] ?
			  "no signal" : "signal, but no lock");

	v4l2_info(sd, "Color: %s\n", str_yes_no(facts[MAX9526_HAS_COLOR]));
	v4l2_info(sd, "Copy protection: %s, nonstandard: %s, overrange: %s\n",
		  str_yes_no(facts[MAX9526_PROTECTED]),
		  str_yes_no(facts[MAX9526_NONSTANDARD]),
		  str_yes_no(facts[MAX9526_OVERRANGE]));
}

int max9526_log_status(struct v4l2_subdev *sd)
{
	struct max9526 *priv = to_max9526(sd);
	struct max9526_chip *chip = &priv->chip;
	/* The state that the chip was in, not the one that we put it in */
	u8 power = READ_ONCE(chip->signal.setup.power);
	const u8 *regs = chip->set.regs;
	u8 sampling = READ_ONCE(chip->signal.setup.sampling);
	int ret = 0;

	for (int fact = 0; ret >= 0 && fact <= MAX9526_HAS_COLOR; fact++)
		ret = max9526_chip_measure(chip, fact);

	guard(mutex)(&chip->lock);

	if (ret < 0)
		v4l2_info(sd, "Signal: unknown, no answer (%d)\n", ret);
	else
		max9526_log_signal(priv);

	if (!sampling && chip->signal.facts[MAX9526_NONSTANDARD])
		sampling = MAX9526_LLC_MODE_ASYNC;

	v4l2_info(sd, "Standard: %s\n", max9526_std_name(priv));
	v4l2_info(sd, "Clock: %u MHz %s, %s sampling%s\n",
		  regs[MAX9526_REG_OUTPUT] & MAX9526_SEL_54MHZ ? 54 : 27,
		  priv->clk ? "external" : "crystal",
		  sampling == MAX9526_LLC_MODE_ASYNC ? "async" : "line-locked",
		  regs[MAX9526_REG_PLL] & MAX9526_PLLBYP ? ", PLL bypass" : "");
	v4l2_info(sd, "Power: %s, %s, %s\n", !power ? "running" :
		  power == MAX9526_SLEEP ? "sleeping" : "shut down",
		  chip->streaming ? "streaming" : "stopped",
		  chip->irq ? "with IRQ" : "no IRQ");
	v4l2_info(sd, "Errors: %u bus, %u brown-outs, %u losses of lock\n",
		  chip->bus_errors, chip->brownouts, chip->signal.losses);

	return 0;
}
