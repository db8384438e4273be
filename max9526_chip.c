// SPDX-License-Identifier: GPL-2.0-only
/* Maxim MAX9526 video decoder: the chip on its bus */
/* Copyright (C) 2026 the max9526 authors */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/pm_runtime.h>
#include <linux/regmap.h>

#include "compat.h"
#include "max9526_chip.h"

/* The datasheet gives no start-up time. Boards are known to wait 10 ms. */
#define MAX9526_ANSWER_POLL_US		1000
#define MAX9526_TRIES			40

/* A search waits for activity and for three locks at most. */
#define MAX9526_MEASURE_TIMEOUT_MS	(5 * MAX9526_LOCK_TIMEOUT_MS)

/* A brown-out masks the interrupts, and the pin may be silent in sleep. */
#define MAX9526_WATCHDOG_MS		1000
/* With no IRQ line, while somebody waits for a camera */
#define MAX9526_WAITING_POLL_MS		40

/* So many interrupts with no such pause between them mean a stuck line. */
#define MAX9526_IRQ_BURST		32
#define MAX9526_IRQ_PAUSE_MS		8

#define MAX9526_MAX_READS		5
/* Goes with a status word if the registers after it are not as written */
#define MAX9526_REGS_LOST		BIT(16)

/* The bits that the register map prints as 0 or 1 */
static const u8 max9526_static_bits[MAX9526_NUM_REGS] = {
	0x20, 0xbe, 0x20, 0xbe, 0x00, 0x00, 0x00, 0x00,
	0x00, 0x0d, 0x20, 0x30, 0x44, 0x80, 0xc0, 0xd0,
};

static noinline s64 max9526_now(void)
{
	return ktime_to_ms(ktime_get());
}

static void max9526_compose(struct max9526_chip *chip,
			    const struct max9526_signal *sig, u8 *regs)
{
	const struct max9526_settings *set = &chip->set;

	memcpy(regs, set->regs, MAX9526_NUM_REGS);

	/* The flags can toggle with each line, and HLOCK may flicker. */
	if (chip->irq_state == MAX9526_IRQ_REQUESTED && !chip->muted &&
	    sig->setup.power != MAX9526_SHDN) {
		/* Either edge interrupts, and only a new camera may wake. */
		u8 quiet = chip->armed ? sig->active : 0;

		regs[MAX9526_REG_IRQ0] = (quiet & BIT(0) ? 0 : MAX9526_VID1) |
					 (quiet & BIT(1) ? 0 : MAX9526_VID2);
		if (sig->state == MAX9526_LOCKED)
			regs[MAX9526_REG_IRQ0] |= sig->proof & MAX9526_LSTLCK;
	}

	/* With no IRQ line too: losing this bit gives a brown-out away. */
	if (chip->powered && sig->setup.power != MAX9526_SHDN)
		regs[MAX9526_REG_IRQ1] = MAX9526_L525 >> 8;

	/* Waking up resynchronizes by itself. */
	regs[MAX9526_REG_MODE] = (sig->setup.power ?: regs[MAX9526_REG_MODE]) |
		(sig->manual ? FIELD_PREP(MAX9526_STDSEL, set->stdsel)
			     : MAX9526_AUTOD);

	if (MAX9526_STDSEL_IS_525(set->stdsel))
		regs[MAX9526_REG_TEST] |= MAX9526_TGTIM;
	if (set->test_pattern || (chip->streaming && sig->hide))
		regs[MAX9526_REG_TEST] |= MAX9526_TGENAB;
	if (set->test_pattern)
		u8p_replace_bits(&regs[MAX9526_REG_TEST], set->test_pattern - 1,
				 MAX9526_CBAR);

	if (!chip->streaming || !chip->powered)
		regs[MAX9526_REG_OUTPUT] |= MAX9526_DATAZ | MAX9526_LLCZ;
}

/* Write what differs. The state moves on to @next only if that succeeds. */
static int max9526_program(struct max9526_chip *chip,
			   const struct max9526_signal *next)
{
	unsigned int first = MAX9526_REG_IRQ0, last = MAX9526_REG_MISC;
	u8 regs[MAX9526_NUM_REGS], told[MAX9526_NUM_FACTS];
	int ret;

	lockdep_assert_held(&chip->lock);

	max9526_compose(chip, next, regs);

	while (chip->written_valid && first <= last &&
	       regs[first] == chip->written[first])
		first++;

	if (first <= last) {
		while (chip->written_valid && regs[last] == chip->written[last])
			last--;

		/* Mend any brown-out that IRQ1 would hide, or sleep keep. */
		if ((next->setup.power && last > MAX9526_REG_IRQ0) ||
		    (first <= MAX9526_REG_IRQ1 && last >= MAX9526_REG_IRQ1)) {
			first = MAX9526_REG_IRQ0;
			last = MAX9526_REG_MISC;
		}

		ret = regmap_bulk_write(chip->regmap, first, &regs[first],
					last - first + 1);
		chip->written_valid = !ret;
		if (ret)
			return ret;

		memcpy(chip->written, regs, sizeof(regs));
	}

	if (next->state != chip->signal.state)
		dev_dbg(chip->dev, "state %u -> %u, status %04x, mode %02x\n",
			chip->signal.state, next->state, next->status,
			regs[MAX9526_REG_MODE]);

	memcpy(told, chip->signal.facts, sizeof(told));
	chip->signal = *next;
	for (unsigned int fact = 0; fact < MAX9526_NUM_FACTS; fact++)
		if (chip->signal.facts[fact] != told[fact])
			chip->notify(chip, fact);

	return 0;
}

/* Bring the filters, the state machine and the chip in line with the rest. */
static int max9526_configure(struct max9526_chip *chip)
{
	const u8 *regs = chip->set.regs, input = regs[MAX9526_REG_INPUT];
	struct max9526_signal next = chip->signal;
	struct max9526_setup setup = {
		.power = MAX9526_SHDN,
		/* The chip doesn't tell which it has picked: "auto" is both. */
		.selected = input & MAX9526_AUTOSEL ? MAX9526_ALL_INPUTS :
			    BIT(FIELD_GET(MAX9526_INSEL, input)),
		.stdsel = chip->set.stdsel,
		.sampling = regs[MAX9526_REG_PLL] & MAX9526_LLC_MODE,
		.reset = regs[MAX9526_REG_MODE] && chip->awake,
		.streaming = chip->streaming,
	};
	u8 needed = MAX9526_INPUTS(chip->listeners[0], chip->listeners[1]);

	if (chip->awake || chip->listeners[MAX9526_HAS_LOCK])
		needed |= setup.selected;

	/* A dead filter is an error only if its input is the one to decode. */
	for (unsigned int i = 0; chip->powered && i < MAX9526_NUM_INPUTS; i++) {
		int ret = chip->power_filter(chip, i, needed & BIT(i));

		if (ret && setup.selected == BIT(i))
			return ret;
	}

	if (chip->armed || (chip->powered && (needed || chip->irq))) {
		setup.power = chip->awake && chip->powered ? 0 : MAX9526_SLEEP;
		setup.watched = needed | (MAX9526_ALL_INPUTS ^ chip->filtered);
	}

	/* An IRQ line also serves subscribers on a bridge's node, unseen. */
	setup.followed = chip->listeners[MAX9526_HAS_LOCK] ||
			 (chip->irq && !(setup.selected & chip->filtered));

	max9526_signal_configure(&next, &setup, max9526_now());

	return max9526_program(chip, &next);
}

/* Every writable bit is written, so the chip needs no reset. */
static noinline int max9526_restart(struct max9526_chip *chip, int tries)
{
	int ret;

	chip->written_valid = false;
	chip->signal.setup.power = MAX9526_SHDN;
	chip->signal.setup.watched = 0;

	while ((ret = max9526_configure(chip)) && --tries)
		fsleep(MAX9526_ANSWER_POLL_US);

	return ret;
}

/* Note how a step went, and plan the next look, which repeats a failed step. */
static int max9526_plan(struct max9526_chip *chip, int ret)
{
	bool wanted = chip->streaming ||
		      memchr_inv(chip->listeners, 0, sizeof(chip->listeners));
	bool has_irq = chip->irq_state == MAX9526_IRQ_REQUESTED;
	bool empty = !(chip->signal.setup.selected & chip->signal.active);
	/* Slow polls after each change bound the cost of a loose cable. */
	bool calm = chip->looked >= chip->stirred + MAX9526_WAITING_POLL_MS;
	s64 due = chip->signal.next_look;

	if (ret) {
		if (!chip->error)
			dev_err_ratelimited(chip->dev, "bus error %d\n", ret);
		chip->error = ret;
		chip->bus_errors++;
	}

	if (chip->error)
		due = chip->looked + MAX9526_POLL_MS;
	else if (wanted && empty && calm && !chip->irq)
		due = min(due, chip->looked + MAX9526_WAITING_POLL_MS);
	else if (chip->muted || (!has_irq && (wanted || chip->irq)))
		due = min(due, chip->looked + MAX9526_POLL_MS);
	else if (wanted)
		due = min(due, chip->looked + MAX9526_WATCHDOG_MS);

	if (due == S64_MAX)
		hrtimer_cancel(&chip->timer);
	else
		hrtimer_start(&chip->timer, ms_to_ktime(due), HRTIMER_MODE_ABS);

	if (chip->holds_pm != chip->signal.needs_chip ||
	    chip->irq_state == MAX9526_IRQ_LEAVING)
		queue_work(system_highpri_wq, &chip->work);

	wake_up_all(&chip->wait);

	return ret;
}

/* After an error, the change is made as soon as the chip answers. */
noinline int max9526_chip_apply(struct max9526_chip *chip)
{
	return chip->powered ? max9526_plan(chip, max9526_configure(chip)) : 0;
}

/* Take on new settings, or keep the old ones if the chip can't be told. */
int max9526_chip_set(struct max9526_chip *chip,
		     const struct max9526_settings *set)
{
	struct max9526_settings old = chip->set;
	int ret;

	guard(mutex)(&chip->lock);

	chip->set = *set;
	ret = max9526_chip_apply(chip);
	if (ret)
		chip->set = old;
	chip->set.regs[MAX9526_REG_MODE] &= ~MAX9526_RESET_S;

	return ret;
}

static int max9526_read_status(struct max9526_chip *chip)
{
	u8 regs[MAX9526_REG_MODE + 1];
	int ret = regmap_bulk_read(chip->regmap, 0, regs, sizeof(regs));

	if (ret)
		return ret;

	/* Autodetection may show its result in the standard's code. */
	if (regs[MAX9526_REG_MODE] & MAX9526_AUTOD)
		regs[MAX9526_REG_MODE] &= ~MAX9526_STDSEL;

	if (memcmp(&regs[MAX9526_REG_IRQ0], &chip->written[MAX9526_REG_IRQ0],
		   sizeof(regs) - MAX9526_REG_IRQ0))
		ret = MAX9526_REGS_LOST;

	return ret | regs[MAX9526_REG_STATUS1] << 8 | regs[MAX9526_REG_STATUS0];
}

/*
 * One read does if no news is due or seen. Otherwise two in a row must agree,
 * which gets past a garbled read, and past the latches' history to the present.
 */
static int max9526_take_sample(struct max9526_chip *chip, bool eager)
{
	struct max9526_sample sample = { .late = chip->error, .eager = eager };
	struct max9526_signal next = chip->signal;
	bool lock_due = next.state >= MAX9526_RELOCK &&
			chip->looked >= next.since + MAX9526_EARLIEST_LOCK_MS;
	int status, before = sample.late || lock_due ? -1 : next.status;
	int ignored = MAX9526_FLAGS;

	for (unsigned int reads = 1; ; reads++) {
		status = max9526_read_status(chip);
		if (status < 0)
			return status;

		/* A read that has the other registers wrong proves nothing. */
		if (!(status & MAX9526_REGS_LOST))
			sample.tripped |= status ^ MAX9526_HLOCK;
		if (!((status ^ before) & ~ignored))
			break;
		if (reads == MAX9526_MAX_READS)
			return -EIO;

		before = status;
		ignored |= MAX9526_HLOCK;
	}

	if (status & MAX9526_REGS_LOST) {
		dev_warn_ratelimited(chip->dev,
				     "registers lost (brown-out?), restoring\n");
		chip->brownouts++;
		return max9526_restart(chip, 1);
	}

	/* HLOCK, which may flicker, is clear only if both reads say so. */
	sample.status = status | (before & MAX9526_HLOCK);
	max9526_signal_step(&next, &sample, max9526_now());
	if (next.active != chip->signal.active)
		chip->stirred = chip->looked;

	return max9526_program(chip, &next);
}

static int max9526_look(struct max9526_chip *chip, bool eager)
{
	int ret;

	if (!chip->powered)
		return -ENODEV;

	/* Unmask first, so that no edge falls between the read and the mask. */
	chip->looked = max9526_now();
	if (chip->looked >= chip->irq_time + MAX9526_POLL_MS)
		chip->muted = false;

	ret = max9526_configure(chip);
	if (!ret && chip->signal.setup.power != MAX9526_SHDN)
		ret = max9526_take_sample(chip, eager);
	if (!ret)
		chip->error = 0;

	return max9526_plan(chip, ret);
}

void max9526_chip_wake(struct max9526_chip *chip, bool awake)
{
	guard(mutex)(&chip->lock);

	/* The slicer is quick to say that an input is empty; the ADC is not. */
	if (awake)
		max9526_look(chip, false);

	chip->awake = awake;
	max9526_chip_apply(chip);
}

/* Listeners keep the chip out of shutdown, and the filters on. */
noinline void max9526_chip_listen(struct max9526_chip *chip,
				  enum max9526_fact fact, int count)
{
	guard(mutex)(&chip->lock);

	chip->listeners[min_t(u32, fact, MAX9526_HAS_LOCK)] += count;
	max9526_chip_apply(chip);
}

static int max9526_await(struct max9526_chip *chip, enum max9526_fact fact)
{
	long ret = msecs_to_jiffies(MAX9526_MEASURE_TIMEOUT_MS);
	const struct max9526_signal *sig = &chip->signal;

	scoped_guard(mutex, &chip->lock) {
		if (max9526_look(chip, true))
			return chip->error;
	}

	ret = wait_event_killable_timeout(chip->wait,
					  READ_ONCE(sig->sure) & BIT(fact) ||
					  !READ_ONCE(chip->powered), ret);
	if (ret < 0)
		return ret;

	guard(mutex)(&chip->lock);

	/* A signal that gives the search no rest has no lock. */
	return sig->sure & BIT(fact) ? sig->facts[fact] : chip->error;
}

/* Wait until @fact is up to date, and return it or a negative error code. */
int max9526_chip_measure(struct max9526_chip *chip, enum max9526_fact fact)
{
	int ret;

	/* The activity of an input can be had from a sleeping chip. */
	if (fact < MAX9526_HAS_LOCK) {
		max9526_chip_listen(chip, fact, 1);
		ret = max9526_await(chip, fact);
		max9526_chip_listen(chip, fact, -1);
	} else {
		pm_runtime_get_sync(chip->dev);
		ret = max9526_await(chip, fact);
		pm_runtime_put_autosuspend(chip->dev);
	}

	return ret;
}

/*
 * On a stuck line the handlers never rest, and free_irq() would wait for ever.
 * So the line is masked for the moment that it takes us to leave it.
 */
static void max9526_leave_irq(struct max9526_chip *chip)
{
	if (chip->irq_state == MAX9526_IRQ_REQUESTED) {
		disable_irq_nosync(chip->irq);
		chip->irq_state = MAX9526_IRQ_LEAVING;
	}
}

static irqreturn_t max9526_irq(int irq, void *data)
{
	struct max9526_chip *chip = data;
	u16 before;
	bool ours;

	guard(mutex)(&chip->lock);

	if (max9526_now() >= chip->irq_time + MAX9526_IRQ_PAUSE_MS)
		chip->irq_burst = 0;
	if (++chip->irq_burst == MAX9526_IRQ_BURST)
		dev_warn(chip->dev, "IRQ line stuck, polling\n");
	/* In system sleep the bus is of no use, so the line has to wait. */
	if (chip->irq_burst >= MAX9526_IRQ_BURST || chip->armed)
		max9526_leave_irq(chip);

	/* The chip has no flag that says whether it pulled the line. */
	before = chip->signal.status;
	max9526_look(chip, false);
	ours = (chip->signal.status ^ before) &
	       (MAX9526_VID1 | MAX9526_VID2 | MAX9526_LSTLCK | MAX9526_L525);

	if (ours || chip->armed)
		pm_wakeup_dev_event(chip->dev, MAX9526_LOCK_TIMEOUT_MS,
				    chip->armed);

	/* A rest after each bounds the cost of a loose cable. */
	if (ours) {
		chip->muted = true;
		max9526_chip_apply(chip);
	}

	chip->irq_time = max9526_now();

	return IRQ_RETVAL(ours);
}

int max9526_chip_use_irq(struct max9526_chip *chip, bool use)
{
	/* Decoders on one line must not come and go at the same moment. */
	static DEFINE_MUTEX(line_lock);
	int ret = 0;

	guard(mutex)(&line_lock);

	scoped_guard(mutex, &chip->lock) {
		if (!use) {
			max9526_leave_irq(chip);
		} else if (chip->irq && chip->irq_state == MAX9526_IRQ_FREED) {
			ret = request_threaded_irq(chip->irq, NULL, max9526_irq,
						   IRQF_ONESHOT | IRQF_SHARED,
						   dev_name(chip->dev), chip);
			if (!ret)
				chip->irq_state = MAX9526_IRQ_REQUESTED;
			chip->irq_time = max9526_now();
		}
	}

	if (READ_ONCE(chip->irq_state) == MAX9526_IRQ_LEAVING) {
		free_irq(chip->irq, chip);
		if (irq_has_action(chip->irq))
			enable_irq(chip->irq);
		WRITE_ONCE(chip->irq_state, MAX9526_IRQ_FREED);
	}

	return ret;
}

static void max9526_work(struct work_struct *work)
{
	struct max9526_chip *chip = container_of(work, typeof(*chip), work);
	bool held = chip->holds_pm;

	/* Finish leaving a stuck line, or try it again after a while. */
	if (READ_ONCE(chip->irq_state) != MAX9526_IRQ_REQUESTED)
		max9526_chip_use_irq(chip, max9526_now() >=
				     chip->irq_time + MAX9526_WATCHDOG_MS);

	scoped_guard(mutex, &chip->lock) {
		if (!hrtimer_is_queued(&chip->timer))
			max9526_look(chip, false);
		chip->holds_pm = chip->signal.needs_chip;
	}

	if (chip->holds_pm && !held)
		pm_runtime_get_sync(chip->dev);
	else if (!chip->holds_pm && held)
		pm_runtime_put_autosuspend(chip->dev);
}

static enum hrtimer_restart max9526_timer(struct hrtimer *timer)
{
	struct max9526_chip *chip = container_of(timer, typeof(*chip), timer);

	queue_work(system_highpri_wq, &chip->work);

	return HRTIMER_NORESTART;
}

/* Once the supplies are on. What fails is tried again until the stop. */
int max9526_chip_start(struct max9526_chip *chip)
{
	int ret;

	/* Lock while the system starts. The work lets go after the search. */
	pm_runtime_get_sync(chip->dev);

	scoped_guard(mutex, &chip->lock) {
		chip->holds_pm = true;
		chip->powered = true;
		chip->armed = false;
		chip->error = 0;
		chip->looked = max9526_now();
	}

	ret = max9526_chip_use_irq(chip, true);
	if (ret)
		dev_err(chip->dev, "cannot request interrupts: %d\n", ret);

	guard(mutex)(&chip->lock);

	return max9526_plan(chip, max9526_restart(chip, MAX9526_TRIES)) ?: ret;
}

/* Before the supplies go: IRQ falls with DVDDIO, where its pull-up leads. */
void max9526_chip_stop(struct max9526_chip *chip, bool may_wake)
{
	scoped_guard(mutex, &chip->lock) {
		chip->muted = false;
		if (may_wake && chip->irq_state == MAX9526_IRQ_REQUESTED) {
			max9526_look(chip, false);
			chip->armed = true;
		}

		/* The supplies may be shared, and stay on. A read frees IRQ. */
		chip->powered = false;
		chip->error = -ENODEV;
		if (!max9526_restart(chip, MAX9526_TRIES) && !chip->armed &&
		    max9526_read_status(chip) < 0)
			max9526_read_status(chip);
	}

	wake_up_all(&chip->wait);
	hrtimer_cancel(&chip->timer);
	cancel_work_sync(&chip->work);
	max9526_chip_use_irq(chip, false);

	if (chip->holds_pm)
		pm_runtime_put_noidle(chip->dev);
}

/*
 * The static bits stand in for an ID. GPIO expanders use the same addresses,
 * and some would take even a register index for data. So as much as the adapter
 * allows is a bare read, which the chip answers from register 0 on.
 *
 * Return how far the bits are off, as earlier software may have left them;
 * -ENODEV if that is too far; or the bus's error.
 */
static int max9526_read_misfit(struct max9526_chip *chip)
{
	struct i2c_client *client = to_i2c_client(chip->dev);
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	int count = MAX9526_NUM_REGS, misfit = 0, ret = 0;
	const u8 *ours = chip->set.regs;
	u8 regs[MAX9526_NUM_REGS];

	if (i2c_check_functionality(client->adapter, I2C_FUNC_I2C)) {
		if (quirks && quirks->max_read_len)
			count = min_t(int, count, quirks->max_read_len);
		ret = i2c_master_recv(client, regs, count);
	} else {
		count = i2c_check_functionality(client->adapter,
						I2C_FUNC_SMBUS_READ_BYTE);
		if (count)
			ret = i2c_smbus_read_byte(client);
		regs[0] = ret;
	}

	for (int i = 0; i < MAX9526_NUM_REGS; i++) {
		if (ret >= 0 && i == count)
			ret = regmap_bulk_read(chip->regmap, i, &regs[i],
					       MAX9526_NUM_REGS - i);
		if (ret < 0)
			return ret;

		/* The status can't be changed; a blank chip lacks both ones. */
		if ((regs[i] ^ ours[i]) & max9526_static_bits[i])
			misfit += i <= MAX9526_REG_STATUS1 ? 4 :
				  ours[i] & max9526_static_bits[i] ? 2 : 1;
		if (misfit >= 4)
			return -ENODEV;
	}

	return misfit;
}

int max9526_chip_identify(struct max9526_chip *chip)
{
	int ret = 0, last = 0;

	/* A perfect match is proof. Any other answer has to come twice. */
	for (unsigned int i = 0; i < MAX9526_TRIES; i++, last = ret) {
		ret = max9526_read_misfit(chip);
		if (!ret || (ret == last && (ret > 0 || ret == -ENODEV)))
			break;

		fsleep(MAX9526_ANSWER_POLL_US);
	}
	if (ret >= 0)
		return 0;

	return dev_err_probe(chip->dev, ret, "%s\n", ret == -ENODEV ?
			     "not a MAX9526: another chip has this address" :
			     "no answer: check the supplies and the address (reg, DEVADR pin)");
}

static bool max9526_is_status_reg(struct device *dev, unsigned int reg)
{
	return reg <= MAX9526_REG_STATUS1;
}

int max9526_chip_init(struct max9526_chip *chip, struct i2c_client *client)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	/* No cache: max9526_compose() derives each register. */
	const struct regmap_config config = {
		.reg_bits = 8,
		.val_bits = 8,
		.max_register = MAX9526_NUM_REGS - 1,
		.precious_reg = max9526_is_status_reg,
	};

	chip->dev = &client->dev;
	chip->irq = client->irq;
	chip->awake = true;
	chip->set.regs[MAX9526_REG_COLOR] = MAX9526_COLOR_STATIC_ONE;
	chip->set.regs[MAX9526_REG_MISC] = MAX9526_MISC_STATIC_ONE;

	mutex_init(&chip->lock);
	init_waitqueue_head(&chip->wait);
	INIT_WORK(&chip->work, max9526_work);
	hrtimer_setup(&chip->timer, max9526_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);

	chip->regmap = devm_regmap_init_i2c(client, &config);
	if (!IS_ERR(chip->regmap) && !(quirks && quirks->max_write_len == 1))
		return 0;

	return PTR_ERR(chip->regmap) == -ENOMEM ? -ENOMEM :
	       dev_err_probe(chip->dev, -EOPNOTSUPP,
			     "the I2C adapter cannot access a register\n");
}
