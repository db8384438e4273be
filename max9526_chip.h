/* SPDX-License-Identifier: GPL-2.0-only */
/* Maxim MAX9526 video decoder: the chip on its bus */

#ifndef __MAX9526_CHIP_H
#define __MAX9526_CHIP_H

#include <linux/hrtimer.h>
#include <linux/i2c.h>

#include "max9526_signal.h"

/* What the board and the user have chosen */
struct max9526_settings {
	u8 regs[MAX9526_NUM_REGS];	/* fields of controls and properties */
	u8 stdsel;
	u8 test_pattern;		/* 0, or a pattern's code plus one */
};

enum max9526_irq_state {
	MAX9526_IRQ_FREED,
	MAX9526_IRQ_REQUESTED,
	MAX9526_IRQ_LEAVING,
};

struct max9526_chip {
	struct device *dev;
	struct regmap *regmap;		/* usable only while powered */
	int irq;
	struct hrtimer timer;
	struct work_struct work;
	wait_queue_head_t wait;

	/* Called with the lock held, which nests inside the controls' lock */
	int (*power_filter)(struct max9526_chip *chip, int input, bool on);
	void (*notify)(struct max9526_chip *chip, enum max9526_fact changed);

	/* Protects all that follows. The runtime PM callbacks take it. */
	struct mutex lock;

	/* After changing one of these, call max9526_chip_apply(). */
	struct max9526_settings set;	/* takes the controls' lock too */
	bool awake;
	bool streaming;
	u8 filtered;			/* inputs that have a filter */
	unsigned int listeners[MAX9526_HAS_LOCK + 1];

	struct max9526_signal signal;
	u8 written[MAX9526_NUM_REGS];
	bool written_valid;
	bool powered;
	bool armed;			/* to wake the system */
	bool holds_pm;			/* the work does, for a search */
	s64 looked;
	s64 stirred;			/* when a camera last came or went */

	enum max9526_irq_state irq_state;
	unsigned int irq_burst;		/* interrupts since the last pause */
	s64 irq_time;			/* when it last ran or was requested */
	bool muted;

	int error;			/* of the last look or write */
	unsigned int bus_errors;
	unsigned int brownouts;
};

int max9526_chip_init(struct max9526_chip *chip, struct i2c_client *client);
int max9526_chip_identify(struct max9526_chip *chip);
int max9526_chip_start(struct max9526_chip *chip);
void max9526_chip_stop(struct max9526_chip *chip, bool may_wake);
int max9526_chip_use_irq(struct max9526_chip *chip, bool use);
int max9526_chip_apply(struct max9526_chip *chip);
void max9526_chip_wake(struct max9526_chip *chip, bool awake);
int max9526_chip_set(struct max9526_chip *chip,
		     const struct max9526_settings *set);
void max9526_chip_listen(struct max9526_chip *chip, enum max9526_fact fact,
			 int count);
int max9526_chip_measure(struct max9526_chip *chip, enum max9526_fact fact);

#endif /* __MAX9526_CHIP_H */
