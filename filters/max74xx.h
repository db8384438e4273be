/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The subdevice that Maxim's analog video filters have in common
 */

#ifndef __MAX74XX_H
#define __MAX74XX_H

#include <linux/kref.h>
#include <linux/ktime.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include <media/media-entity.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

#define MAX74XX_MAX_INPUTS	3

/* Settling times are given in lines. This is the longer one, of 625/50. */
#define MAX74XX_LINE_US		64

/* Neither datasheet says how long the power-on reset takes. */
#define MAX74XX_POWER_ON_US	1000

struct max74xx;

/**
 * struct max74xx_control - A control and its place in the settings
 * @config: The control, without its operations
 * @mask: Its field in the word of settings
 * @codes: The field for each step of the control; NULL for 0, 1, 2...
 */
struct max74xx_control {
	struct v4l2_ctrl_config config;
	u32 mask;
	const u8 *codes;
};

#define MAX74XX_SWITCH(_id, _name)					\
	.config = {							\
		.id = (_id), .name = (_name),				\
		.type = V4L2_CTRL_TYPE_BOOLEAN, .max = 1, .step = 1,	\
	}

#define MAX74XX_MENU(_id, _name, _items, _max)				\
	.config = {							\
		.id = (_id), .name = (_name),				\
		.type = V4L2_CTRL_TYPE_MENU,				\
		.qmenu = (_items), .max = (_max),			\
	}

/**
 * struct max74xx_type - A kind of filter, whose settings fit in one word
 * @num_inputs: Number of sink pads. The source pad follows them.
 * @controls: The controls
 * @num_controls: Length of @controls
 * @idle_bits: Set in the word while nobody needs the signal
 * @stop_bits: Set in the word for system sleep and when the driver goes
 * @settle_us: Time from power-up, or from @idle_bits, to a good signal
 * @read: Reads the word from the chip; -EOPNOTSUPP if that can't be done
 * @write: Writes at least the bits @changed of the word to the chip
 */
struct max74xx_type {
	unsigned int num_inputs;
	const struct max74xx_control *controls;
	unsigned int num_controls;
	u32 idle_bits;
	u32 stop_bits;
	unsigned int settle_us;
	int (*read)(struct max74xx *filter, u32 *word);
	int (*write)(struct max74xx *filter, u32 word, u32 changed);
};

struct max74xx_connector {
	struct media_entity entity;
	struct media_pad pad;
};

/**
 * struct max74xx - One filter with its input multiplexer
 * @sd: The subdevice, which the chip's driver names and registers
 * @pads: The inputs, and then the output
 * @connectors: What the inputs lead to; one with no name is absent
 * @output: Endpoint of the output
 * @type: The kind of filter
 * @channel: Which of the chip's filters this is, from 0
 * @dev: The chip
 * @kref: Held by the binding to @dev, and by the V4L2 core
 * @held_by_core: The core has its reference
 * @rcu: Delays freeing
 * @ctrls: The controls. Their lock also covers all that follows.
 * @check: Repeats a failed write, and looks for a brown-out
 * @settings: The word that the controls ask for
 * @written: The word in the chip, if @known
 * @known: Nothing has cast doubt on @written
 * @started: The chip has power, and its bus may be used
 * @needed: The next subdevice wants the signal
 * @failing: The last access failed
 * @settled_at: When the output is good
 * @bus_errors: Number of failed accesses
 * @brownouts: Number of times that the chip had lost its settings
 */
struct max74xx {
	struct v4l2_subdev sd;
	struct media_pad pads[MAX74XX_MAX_INPUTS + 1];
	struct max74xx_connector connectors[MAX74XX_MAX_INPUTS];
	struct fwnode_handle *output;
	const struct max74xx_type *type;
	unsigned int channel;

	struct device *dev;
	struct kref kref;
	atomic_t held_by_core;
	struct rcu_head rcu;

	struct v4l2_ctrl_handler ctrls;
	struct delayed_work check;
	u32 settings;
	u32 written;
	bool known;
	bool started;
	bool needed;
	bool failing;
	ktime_t settled_at;
	unsigned int bus_errors;
	unsigned int brownouts;
};

struct max74xx *devm_max74xx_create(struct device *dev,
				    const struct max74xx_type *type,
				    unsigned int channel);
int max74xx_start(struct max74xx *filter);
void max74xx_stop(struct max74xx *filter);

#endif /* __MAX74XX_H */
