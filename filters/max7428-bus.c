// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maxim's Single Pin Bus (MSPB) on a GPIO
 *
 * The line idles high, and the width of a low pulse is its meaning. A sequence
 * is a transaction pulse, three command bits, the payload with its lowest bit
 * first, and an end mark. Each chip has one register, of up to 24 bits.
 *
 * Copyright (C) 2026 the max9526 authors
 */

#include <linux/bits.h>
#include <linux/cleanup.h>
#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/irqflags.h>
#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/sched.h>

#include "max7428-bus.h"
#include "max74xx.h"
#include "../compat.h"

/* These are sent as the datasheet prints them, highest bit first. */
enum mspb_command {
	MSPB_BROADCAST = 0,	/* T000 */
	MSPB_WRITE = 1,		/* T001 */
	MSPB_ADDRESS = 2,	/* T010 */
	MSPB_INITIALIZE = 3,	/* T011 */
	MSPB_READ = 5,		/* T101 */
	MSPB_END = 7,		/* T111 */
};

#define MSPB_COMMAND_BITS	3
#define MSPB_ADDRESS_BITS	4
#define MSPB_MAX_BITS		24

/* Written, this resets a chip. Read, it means that none has answered. */
#define MSPB_ALL_ONES		GENMASK(MSPB_MAX_BITS - 1, 0)

#define MSPB_ZERO_US		5	/* 1 to 8; also the prompt */
#define MSPB_ONE_US		30	/* 24 to 36 */
#define MSPB_TRANSACTION_US	100	/* 80 to 120 */
#define MSPB_GAP_US		2	/* at least 0.5 */
#define MSPB_PULSE_SLACK_NS	3000	/* that any of them may be longer */

/* After a prompt, the bit is valid from 2.3 us to 4.7 us... */
#define MSPB_SAMPLE_NS		3500
#define MSPB_SAMPLE_SLACK_NS	1200
#define MSPB_ANSWER_START_NS	(MSPB_SAMPLE_NS - MSPB_SAMPLE_SLACK_NS)
/* ...and the chip may hold the line until 13 us. */
#define MSPB_RECLAIM_US		13

/* Only this much at the end of an initializing time is spent spinning. */
#define MSPB_SPIN_US		400

#define MSPB_CALIBRATION_RUNS	16
#define MSPB_TIMING_TRIES	32
#define MSPB_WRITE_TRIES	3

/* Table 7's typical initializing times */
static const struct {
	u32 picofarads;
	u32 us[2];	/* for a tolerance of 10% and of 20% */
} mspb_capacitors[] = {
	{ 1000000, { 171000, 144000 } },
	{  680000, { 118000 } },
	{  470000, {  55400,  46400 } },
	{  220000, {  37800 } },
	{  150000, {  25200,  14400 } },
	{  100000, {  17100 } },
	{   68000, {  11800,   4640 } },
	{   47000, {   5540 } },
	{   22000, {   3780 } },
	{   15000, {   2520 } },
	{   10000, {   1710,   1440 } },
	{    6800, {   1180 } },
	{    4700, {    554,    464 } },
	{    2200, {    378 } },
	{    1500, {    252 } },
	{    1000, {    171,    144 } },
};

#define MSPB_PF_PER_WAIT_US	50

/*
 * Setting an open-drain GPIO changes its direction. Many controllers do that
 * through pinctrl, which takes a mutex, although gpiod_cansleep() is false.
 * These don't, so interrupts can be off during a pulse.
 */
static const struct of_device_id mspb_atomic_controllers[] = {
	{ .compatible = "arm,pl061" },
	{ .compatible = "fsl,imx35-gpio" },
	{ .compatible = "renesas,rcar-gen2-gpio" },
	{ .compatible = "renesas,rcar-gen3-gpio" },
	{ .compatible = "snps,dw-apb-gpio-port" },
	{ .compatible = "ti,omap4-gpio" },
	{ }
};

/**
 * struct mspb_chip - A chip that the firmware declares
 * @bus: Its bus
 * @node: Its firmware node
 * @address: The address that it is given
 * @picofarads: The capacitor at REXT, or 0 for a chip reached by broadcast
 * @init_us: The initializing time for that capacitor
 * @bits: Length of its register, or 0 until its driver has told us
 * @word: What its register should hold
 */
struct mspb_chip {
	struct mspb *bus;
	const struct fwnode_handle *node;
	u32 address;
	u32 picofarads;
	u32 init_us;
	unsigned int bits;
	u32 word;
};

/**
 * struct mspb - The chips on one pin
 * @dev: The bus's device, and parent of the chips'
 * @data: The pin
 * @atomic: It can be set with interrupts off
 * @clock_ns: Time that it takes to read the clock
 * @set_ns: Time that it takes to set the pin
 * @get_ns: Time that it takes to read it
 * @vcc: Supply of all chips
 * @lock: Covers the pin, and all that follows
 * @spoilt: A pulse was held up, so the rest of the sequence is not sent
 * @init_by_pulses: Table 7's times are low pulses for these chips, not pauses
 * @timer: Ends the initializing time of the chip @initializing
 * @initializing: That chip
 * @timed: Completed when it has done so
 * @missing: Mask of the @chips that not even a reset has brought back
 * @chips: The largest capacitor first
 * @num_chips: Length of @chips
 */
struct mspb {
	struct device *dev;
	struct gpio_desc *data;
	bool atomic;
	u32 clock_ns;
	u32 set_ns;
	u32 get_ns;
	struct max74xx_supplies vcc;

	struct mutex lock; /* Keeps an address with what follows it. */
	bool spoilt;
	bool init_by_pulses;
	struct hrtimer timer;
	struct mspb_chip *initializing;
	struct completion timed;
	u32 missing;
	struct mspb_chip chips[ARRAY_SIZE(mspb_capacitors)];
	unsigned int num_chips;
};

/* Hold interrupts off, if the GPIO controller allows it. */
DEFINE_LOCK_GUARD_1(mspb_timing, struct mspb, ({
	if (_T->lock->atomic)
		local_irq_save(_T->flags);
}), ({
	if (_T->lock->atomic)
		local_irq_restore(_T->flags);
}), unsigned long flags)

/* What is left of @ns for a delay, if the GPIO calls take @spent_ns of it */
static unsigned int mspb_delay_us(u32 ns, u32 spent_ns)
{
	return DIV_ROUND_CLOSEST(ns - min(ns, spent_ns), 1000);
}

/*
 * The pin may rise as late as the end of its call, so a sample after @us can be
 * early. Only a zero pulls low: sample until one is seen or the answer must
 * have begun. Adds the time that this should take to @limit_ns.
 */
static bool mspb_sample(struct mspb *bus, unsigned int us, u32 *limit_ns)
{
	u32 ns = 0;
	bool bit;

	do {
		udelay(us);
		bit = gpiod_get_value(bus->data);
		ns += us * 1000 + bus->get_ns;
		us = mspb_delay_us(NSEC_PER_USEC, bus->get_ns);
	} while (bit && ns - bus->get_ns / 2 < MSPB_ANSWER_START_NS);

	*limit_ns += ns;

	return bit;
}

/* Send a pulse and, if it is a @prompt, return the answer. */
static bool mspb_pulse(struct mspb *bus, unsigned int us, bool prompt)
{
	unsigned int low_us = mspb_delay_us(us * 1000, bus->set_ns);
	unsigned int sample_us = mspb_delay_us(MSPB_SAMPLE_NS,
					       (bus->set_ns + bus->get_ns) / 2);
	u32 limit_ns = bus->clock_ns + 2 * bus->set_ns + low_us * 1000;
	bool bit = false;
	ktime_t start;

	if (bus->spoilt)
		return false;

	/* Calls vary by about a read of the clock; an interrupt takes more. */
	limit_ns += prompt ? MSPB_SAMPLE_SLACK_NS + bus->clock_ns :
			     MSPB_PULSE_SLACK_NS;

	scoped_guard(mspb_timing, bus) {
		start = ktime_get();
		gpiod_set_value(bus->data, 0);
		udelay(low_us);
		gpiod_set_value(bus->data, 1);
		if (prompt)
			bit = mspb_sample(bus, sample_us, &limit_ns);
		bus->spoilt = !bus->atomic && ktime_get() - start > limit_ns;
	}

	udelay(prompt ? MSPB_RECLAIM_US : MSPB_GAP_US);

	return bit;
}

/* A GPIO call can take as long as a zero lasts, so the delays allow for it. */
static bool mspb_calibrate(struct mspb *bus)
{
	s64 clock = U32_MAX, set = U32_MAX, get = U32_MAX;

	for (unsigned int i = 0; i < MSPB_CALIBRATION_RUNS; i++) {
		ktime_t start, before, between;

		guard(mspb_timing)(bus);

		start = ktime_get();
		before = ktime_get();
		gpiod_set_value(bus->data, 1);
		udelay(0);
		between = ktime_get();
		udelay(0);
		gpiod_get_value(bus->data);
		get = min(get, ktime_get() - between);
		set = min(set, between - before);
		clock = min(clock, before - start);
	}

	bus->clock_ns = clock;
	bus->set_ns = max(set, clock) - clock;
	bus->get_ns = max(get, clock) - clock;

	/* With no delay at all, a zero and a sample must still be in time. */
	return bus->set_ns <= MSPB_ZERO_US * 1000 + MSPB_PULSE_SLACK_NS &&
	       (bus->set_ns + bus->get_ns) / 2 <=
	       MSPB_SAMPLE_NS + MSPB_SAMPLE_SLACK_NS;
}

static void mspb_send_bits(struct mspb *bus, u32 word, unsigned int bits)
{
	for (unsigned int i = 0; i < bits; i++)
		mspb_pulse(bus, word & BIT(i) ? MSPB_ONE_US : MSPB_ZERO_US,
			   false);
}

static void mspb_send_command(struct mspb *bus, enum mspb_command command)
{
	lockdep_assert_held(&bus->lock);

	mspb_pulse(bus, MSPB_TRANSACTION_US, false);
	for (unsigned int i = MSPB_COMMAND_BITS; i--;)
		mspb_send_bits(bus, command >> i, 1);
}

/*
 * Broadcast, write or read 24 bits, whatever the chip: those that have lost
 * their address listen at 0. A shorter register takes the last bits of a write,
 * and repeats in a read. Returns what was read, or an error.
 */
static int mspb_transfer(struct mspb *bus, enum mspb_command command,
			 u32 address, u32 word)
{
	for (unsigned int try = 0; try < MSPB_TIMING_TRIES; try++) {
		u32 got = 0;

		bus->spoilt = false;
		if (command != MSPB_BROADCAST) {
			mspb_send_command(bus, MSPB_ADDRESS);
			mspb_send_bits(bus, address, MSPB_ADDRESS_BITS);
			mspb_send_command(bus, MSPB_END);
		}

		cond_resched();
		mspb_send_command(bus, command);
		for (unsigned int i = 0; i < MSPB_MAX_BITS; i++)
			if (command == MSPB_READ)
				got |= mspb_pulse(bus, MSPB_ZERO_US, true) << i;
			else
				mspb_send_bits(bus, word >> i, 1);
		mspb_send_command(bus, MSPB_END);

		if (!bus->spoilt)
			return gpiod_get_value(bus->data) ? got : -EBUSY;
	}

	return -ETIMEDOUT;
}

static int mspb_broadcast(struct mspb *bus, u32 word)
{
	return mspb_transfer(bus, MSPB_BROADCAST, 0, word);
}

static int mspb_read_register(struct mspb_chip *chip)
{
	return mspb_transfer(chip->bus, MSPB_READ, chip->address, 0);
}

/* Write a chip's register, and read it back if the chip has an address. */
static int mspb_write(struct mspb_chip *chip, u32 word)
{
	u32 last_bits = word << (MSPB_MAX_BITS - chip->bits);
	struct mspb *bus = chip->bus;
	int ret;

	if (!chip->picofarads)
		return mspb_broadcast(bus, last_bits);

	ret = mspb_transfer(bus, MSPB_WRITE, chip->address, last_bits);
	if (!ret)
		ret = mspb_read_register(chip);
	if (ret < 0)
		return ret;
	if (ret == MSPB_ALL_ONES)
		return -ENXIO;

	return (ret & (BIT(chip->bits) - 1)) == word ? 0 : -EIO;
}

/* The first bit of the address ends a pause, unless that was too long. */
static enum hrtimer_restart mspb_end_init_time(struct hrtimer *timer)
{
	ktime_t end = ktime_add_us(hrtimer_get_expires(timer), MSPB_SPIN_US);
	struct mspb *bus = container_of(timer, struct mspb, timer);
	s64 left_us;

	guard(mspb_timing)(bus);

	left_us = ktime_us_delta(end, ktime_get());
	if (left_us > 0)
		udelay(left_us);
	if (ktime_us_delta(ktime_get(), end) > bus->initializing->init_us / 25)
		bus->spoilt = true;

	if (bus->init_by_pulses) {
		gpiod_set_value(bus->data, 1);
		udelay(MSPB_GAP_US);
	}
	mspb_send_bits(bus, bus->initializing->address, 1);
	complete(&bus->timed);

	return HRTIMER_NORESTART;
}

/*
 * The time is up to 171 ms, give or take 4%. A thread can be kept waiting for
 * longer than that allows, so a timer's interrupt ends it where it may. Where
 * timers are late themselves, the thread has to @spin.
 */
static void mspb_initialize(struct mspb_chip *chip, bool spin)
{
	/* Two buses that did this at once would hold up each other's timers. */
	static DEFINE_MUTEX(turn);
	struct mspb *bus = chip->bus;
	s64 sleep_us = (s64)mspb_delay_us(chip->init_us * 1000,
					  bus->set_ns + 3 * bus->clock_ns) -
		       MSPB_SPIN_US;
	bool by_timer = bus->atomic && !spin;
	ktime_t due;

	guard(mutex)(&turn);

	bus->spoilt = false;
	bus->initializing = chip;

	gpiod_set_value(bus->data, !bus->init_by_pulses);
	fsleep(chip->picofarads / MSPB_PF_PER_WAIT_US);
	gpiod_set_value(bus->data, 1);
	udelay(MSPB_GAP_US);

	scoped_guard(mspb_timing, bus) {
		mspb_send_command(bus, MSPB_INITIALIZE);
		if (bus->spoilt)
			return;

		if (bus->init_by_pulses)
			gpiod_set_value(bus->data, 0);
		due = ktime_get() + sleep_us * NSEC_PER_USEC;
		hrtimer_set_expires(&bus->timer, due);

		if (sleep_us <= 0)
			mspb_end_init_time(&bus->timer);
		else if (by_timer)
			hrtimer_start_expires(&bus->timer, HRTIMER_MODE_ABS);
	}

	if (sleep_us > 0 && !by_timer) {
		if (!spin)
			usleep_range(sleep_us, sleep_us);
		while (ktime_before(ktime_get(), due))
			cond_resched();
		mspb_end_init_time(&bus->timer);
	}

	wait_for_completion(&bus->timed);
	hrtimer_cancel(&bus->timer);
	mspb_send_bits(bus, chip->address >> 1, MSPB_ADDRESS_BITS - 1);
	mspb_send_command(bus, MSPB_END);
}

/*
 * A chip leaves reset at address 0, and takes the first address that is offered
 * for its own capacitor or a smaller one. It keeps that until the next reset.
 */

/* The mask of chips at whose address nobody answers */
static u32 mspb_silent_chips(struct mspb *bus)
{
	u32 silent = 0;

	for (unsigned int i = 0; i < bus->num_chips; i++)
		if (bus->chips[i].picofarads &&
		    mspb_read_register(&bus->chips[i]) == MSPB_ALL_ONES)
			silent |= BIT(i);

	return silent;
}

/* Initialize the chips in the mask @lost, and return those that stay silent. */
static u32 mspb_assign_addresses(struct mspb *bus, u32 lost)
{
	bool coarse_timers = hrtimer_resolution > NSEC_PER_USEC;

	for (unsigned int i = 0; i < fls(lost); i++) {
		struct mspb_chip *chip = &bus->chips[i];
		unsigned int tries = MSPB_TIMING_TRIES;

		/* The chip at 0 answers also while it is not initialized. */
		if (!chip->picofarads || (chip->address && !(lost & BIT(i))))
			continue;

		/* A busy CPU can spoil a try, and so can a deeply idle one. */
		do
			mspb_initialize(chip, coarse_timers || tries % 2);
		while (bus->spoilt && --tries);
	}

	return mspb_silent_chips(bus);
}

static u32 mspb_reset_chips(struct mspb *bus)
{
	mspb_broadcast(bus, MSPB_ALL_ONES);
	fsleep(MAX74XX_RESET_US);

	return mspb_assign_addresses(bus, BIT(bus->num_chips) - 1);
}

/*
 * Bring back the chips that have lost power, with the registers of all but
 * @busy. The others' pictures go on.
 */
static void mspb_recover(struct mspb *bus, const struct mspb_chip *busy)
{
	u32 silent = mspb_silent_chips(bus);

	if (silent)
		silent = mspb_assign_addresses(bus, silent);

	/*
	 * One that lost power again meanwhile has taken another's address. Only
	 * if a reset changes nothing are the silent ones really missing.
	 */
	if (silent && silent != bus->missing && silent != mspb_reset_chips(bus))
		silent = 0;
	bus->missing = silent;

	for (unsigned int i = 0; i < bus->num_chips; i++) {
		struct mspb_chip *chip = &bus->chips[i];
		unsigned int tries = MSPB_WRITE_TRIES;

		if (!chip->bits || chip == busy)
			continue;

		while (tries && mspb_write(chip, chip->word) == -EIO)
			tries--;
	}
}

/*
 * The evaluation kits pause for Table 7's times, and the datasheet calls them
 * pulses. Keep to the kits, unless more chips answer after pulses.
 */
static void mspb_find_chips(struct mspb *bus)
{
	u32 after_pauses = mspb_reset_chips(bus);

	if (!after_pauses)
		return;

	bus->init_by_pulses = true;
	bus->missing = mspb_reset_chips(bus);
	if (hweight32(bus->missing) < hweight32(after_pauses)) {
		dev_info(bus->dev, "the chips are initialized by pulses\n");
		return;
	}

	bus->init_by_pulses = false;
	bus->missing = mspb_reset_chips(bus);
}

/*
 * Find the chip of a device, whose register of @bits should hold @word. It is
 * valid while @dev is bound, or NULL if @dev is on no bus.
 */
struct mspb_chip *mspb_get_chip(struct device *dev, unsigned int bits, u32 word)
{
	struct mspb *bus = dev_get_drvdata(dev->parent);

	if (dev->parent->driver != &mspb_driver.driver)
		return NULL;

	guard(mutex)(&bus->lock);

	for (unsigned int i = 0; i < bus->num_chips; i++) {
		struct mspb_chip *chip = &bus->chips[i];

		if (chip->node == dev_fwnode(dev)) {
			chip->bits = bits;
			chip->word = word;
			return chip;
		}
	}

	return NULL;
}

/*
 * Returns the register in the lowest bits, all ones if nobody answers, -EBUSY
 * if the pin is stuck low, or -ETIMEDOUT if interrupts spoil every sequence.
 */
int mspb_read(struct mspb_chip *chip)
{
	if (!chip->picofarads)
		return -EOPNOTSUPP;

	guard(mutex)(&chip->bus->lock);

	return mspb_read_register(chip);
}

/*
 * The register must not become all ones. Fails as mspb_read(), with -ENXIO if
 * the chip doesn't answer, or with -EIO if it keeps reading back otherwise.
 */
int mspb_update(struct mspb_chip *chip, u32 mask, u32 value)
{
	u32 word;
	int ret;

	guard(mutex)(&chip->bus->lock);

	word = (chip->word & ~mask) | value;
	ret = mspb_write(chip, word);
	for (unsigned int try = 1; try < MSPB_WRITE_TRIES; try++) {
		if (ret != -EIO && (ret != -ENXIO || try > 1))
			break;

		mspb_recover(chip->bus, chip);
		ret = mspb_write(chip, word);
	}

	if (!ret)
		chip->word = word;

	return ret;
}

/* The chips are our children: they suspend before us, and resume after. */
static int mspb_suspend(struct device *dev)
{
	struct mspb *bus = dev_get_drvdata(dev);

	max74xx_supplies_off(&bus->vcc);

	return 0;
}

static int mspb_resume(struct device *dev)
{
	struct mspb *bus = dev_get_drvdata(dev);
	int ret;

	ret = max74xx_supplies_on(&bus->vcc);
	if (ret)
		return ret;

	guard(mutex)(&bus->lock);
	mspb_recover(bus, NULL);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(mspb_pm_ops, mspb_suspend, mspb_resume);

static int mspb_parse_chip(struct mspb *bus, struct fwnode_handle *node,
			   u32 tolerance)
{
	struct mspb_chip chip = { .bus = bus, .node = node };
	struct device *dev = bus->dev;
	bool loose = tolerance == 20;
	unsigned int i;

	if (fwnode_property_read_u32(node, "reg", &chip.address) ||
	    chip.address >= BIT(MSPB_ADDRESS_BITS))
		return dev_err_probe(dev, -EINVAL,
				     "reg of %pfwP must be 0 to 15\n", node);

	if (!fwnode_property_read_u32(node, "maxim,rext-picofarads",
				      &chip.picofarads)) {
		for (i = 0; i < ARRAY_SIZE(mspb_capacitors); i++)
			if (mspb_capacitors[i].picofarads == chip.picofarads)
				chip.init_us = mspb_capacitors[i].us[loose];
		if (!chip.init_us)
			return dev_err_probe(dev, -EINVAL,
					     "maxim,rext-picofarads of %pfwP is none of the datasheet's values for %u%%\n",
					     node, tolerance);
	}

	/* A 17th chip would repeat a capacitor, so the rest always fit. */
	for (i = 0; i < bus->num_chips; i++) {
		const struct mspb_chip *other = &bus->chips[i];

		if (!other->picofarads || !chip.picofarads)
			return dev_err_probe(dev, -EINVAL,
					     "%pfwP shares the pin, so it needs maxim,rext-picofarads\n",
					     other->picofarads ? node :
								 other->node);
		if (other->picofarads == chip.picofarads)
			return dev_err_probe(dev, -EINVAL,
					     "%pfwP and %pfwP have the same capacitor (maxim,rext-picofarads)\n",
					     other->node, node);
		if (other->address == chip.address)
			return dev_err_probe(dev, -EINVAL,
					     "%pfwP and %pfwP have the same reg\n",
					     other->node, node);
	}

	for (; i && bus->chips[i - 1].picofarads < chip.picofarads; i--)
		bus->chips[i] = bus->chips[i - 1];
	bus->chips[i] = chip;
	bus->num_chips++;

	return 0;
}

static int mspb_parse_chips(struct mspb *bus)
{
	struct device *dev = bus->dev;
	struct fwnode_handle *node;
	u32 tolerance = 10;
	int ret;

	device_property_read_u32(dev, "maxim,rext-tolerance-percent",
				 &tolerance);
	if (tolerance != 10 && tolerance != 20)
		return dev_err_probe(dev, -EINVAL,
				     "maxim,rext-tolerance-percent must be 10 or 20\n");

	device_for_each_child_node(dev, node) {
		ret = mspb_parse_chip(bus, node, tolerance);
		if (ret) {
			fwnode_handle_put(node);
			return ret;
		}
	}

	return 0;
}

static int mspb_get_pin(struct mspb *bus)
{
	struct device *dev = bus->dev;
	struct device_node *controller;
	int ret = 0;

	bus->data = devm_gpiod_get(dev, "data", GPIOD_OUT_HIGH_OPEN_DRAIN);
	if (IS_ERR(bus->data))
		return dev_err_probe(dev, PTR_ERR(bus->data),
				     "cannot get data-gpios\n");

	controller = of_parse_phandle(dev->of_node, "data-gpios", 0);
	bus->atomic = of_match_node(mspb_atomic_controllers, controller);

	if (gpiod_cansleep(bus->data))
		ret = dev_err_probe(dev, -EINVAL,
				    "data-gpios can sleep, so %pOF cannot time the pulses\n",
				    controller);
	else if (!mspb_calibrate(bus))
		ret = dev_err_probe(dev, -EINVAL,
				    "%pOF is too slow for the pulses: %u ns to set data-gpios, %u ns to read it\n",
				    controller, bus->set_ns, bus->get_ns);

	of_node_put(controller);

	return ret;
}

static int mspb_probe(struct platform_device *pdev)
{
	static const struct regulator_bulk_data vcc = { .supply = "vcc" };
	struct device *dev = &pdev->dev;
	struct mspb *bus;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->dev = dev;
	mutex_init(&bus->lock);
	init_completion(&bus->timed);
	hrtimer_setup(&bus->timer, mspb_end_init_time, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);
	platform_set_drvdata(pdev, bus);

	ret = mspb_parse_chips(bus);
	if (!ret)
		ret = mspb_get_pin(bus);
	if (!ret)
		ret = devm_max74xx_supplies_get(dev, &bus->vcc, &vcc, 1);
	if (ret)
		return ret;

	if (!gpiod_get_value(bus->data))
		return dev_err_probe(dev, -EBUSY,
				     "the data pin is stuck low: check its pull-up resistor\n");

	scoped_guard(mutex, &bus->lock)
		mspb_find_chips(bus);

	return devm_of_platform_populate(dev);
}

static const struct of_device_id mspb_of_match[] = {
	{ .compatible = "maxim,mspb-gpio" },
	{ }
};
MODULE_DEVICE_TABLE(of, mspb_of_match);

struct platform_driver mspb_driver = {
	.driver = {
		.name = "mspb-gpio",
		.of_match_table = mspb_of_match,
		.pm = pm_sleep_ptr(&mspb_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = mspb_probe,
};
