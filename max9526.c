// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maxim MAX9526 NTSC/PAL video decoder driver
 */

#include <linux/bitfield.h>
#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/iopoll.h>
#include <linux/kref.h>
#include <linux/max9526.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/regmap.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>
#include <linux/string_helpers.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-event.h>
#include <media/v4l2-fwnode.h>
#include <media/v4l2-ioctl.h>
#include <media/v4l2-subdev.h>

#include "compat.h"
#include "max9526_regs.h"

#define MAX9526_WIDTH			720
#define MAX9526_PIXEL_RATE		13500000
#define MAX9526_CLOCK_RATE		27000000
#define MAX9526_CLOCK_PPM		50

/* The datasheet gives no start-up time. Boards are known to wait 10 ms. */
#define MAX9526_ANSWER_POLL_US		1000
#define MAX9526_ANSWER_TIMEOUT_US	50000

#define MAX9526_AUTOSUSPEND_MS		1000

/* The longer of the two frame times. Lock takes three frames, typically. */
#define MAX9526_FRAME_MS		40
#define MAX9526_LOCK_TIMEOUT_MS		(15 * MAX9526_FRAME_MS)
/* A measurement waits for three locks at most: to guess, detect and confirm. */
#define MAX9526_MEASURE_TIMEOUT_MS	(4 * MAX9526_LOCK_TIMEOUT_MS)

#define MAX9526_POLL_MS			100
#define MAX9526_WATCHDOG_MS		1000

/* An input that keeps changing more than four times a second is polled. */
#define MAX9526_FLAP_COST_MS		250
#define MAX9526_FLAP_CREDIT_MS		1000

/*
 * So many interrupts with no pause between them mean a stuck line. A pause has
 * to outlast the other handlers on a shared line.
 */
#define MAX9526_IRQ_BURST		10
#define MAX9526_IRQ_PAUSE_MS		20

#define MAX9526_NUM_INPUTS		2
#define MAX9526_NUM_STATUS_CTRLS	8

/* The source pad also stands for "the decoded signal" as a thing to watch. */
enum max9526_pad {
	MAX9526_PAD_VIN1,
	MAX9526_PAD_VIN2,
	MAX9526_PAD_SOURCE,
	MAX9526_NUM_PADS,
};

enum max9526_signal {
	MAX9526_SIGNAL_UNKNOWN,		/* not looked at */
	MAX9526_SIGNAL_PRESENT,		/* activity, not measured */
	MAX9526_SIGNAL_NONE,
	MAX9526_SIGNAL_BROKEN,		/* lock was lost, outcome still open */
	MAX9526_SIGNAL_UNLOCKED,
	MAX9526_SIGNAL_525,
	MAX9526_SIGNAL_625,
};

struct max9526_std {
	v4l2_std_id id;
	u8 stdsel;
};

/* The first row that fits is chosen, so the common standards lead. */
static const struct max9526_std max9526_stds[] = {
	{ V4L2_STD_PAL, MAX9526_STDSEL_PAL },
	{ V4L2_STD_NTSC_M | V4L2_STD_NTSC_M_KR, MAX9526_STDSEL_NTSC_M },
	{ V4L2_STD_NTSC_M_JP, MAX9526_STDSEL_NTSC_J },
	{ V4L2_STD_PAL_M, MAX9526_STDSEL_PAL_M },
	{ V4L2_STD_PAL_Nc, MAX9526_STDSEL_PAL_NC },
	{ V4L2_STD_PAL_60, MAX9526_STDSEL_PAL_60 },
	{ V4L2_STD_NTSC_443, MAX9526_STDSEL_NTSC_443 },
};

#define MAX9526_STDS	(V4L2_STD_525_60 | V4L2_STD_PAL | V4L2_STD_PAL_Nc)

/* The static bits of each register. Two are ones, the others zeros. */
static const u8 max9526_static_bits[MAX9526_NUM_REGS] = {
	[MAX9526_REG_STATUS0] = 0x20,
	[MAX9526_REG_STATUS1] = 0xbe,
	[MAX9526_REG_IRQ0] = 0x20,
	[MAX9526_REG_IRQ1] = 0xbe,
	[MAX9526_REG_INPUT] = 0x0d,
	[MAX9526_REG_GAIN] = 0x20,
	[MAX9526_REG_COLOR] = 0x30,
	[MAX9526_REG_TEST] = 0x44,
	[MAX9526_REG_OUTPUT] = 0x80,
	[MAX9526_REG_PLL] = 0xc0,
	[MAX9526_REG_MISC] = 0xd0,
};

static const u8 max9526_static_ones[MAX9526_NUM_REGS] = {
	[MAX9526_REG_COLOR] = MAX9526_COLOR_STATIC_ONE,
	[MAX9526_REG_MISC] = MAX9526_MISC_STATIC_ONE,
};

static const struct regulator_bulk_data max9526_supplies[] = {
	{ .supply = "avdd" },
	{ .supply = "dvdd" },
	{ .supply = "dvddio" },
};

/**
 * struct max9526_input - One of the two analog inputs
 * @stds: Standards that the board allows here
 * @connector: Entity of the connector, which has a name if there is one
 * @connector_pad: Source pad of @connector
 * @upstream: Subdevice that feeds the input, in place of a connector
 * @upstream_on: @upstream has been started
 * @active: There is a signal
 * @known: @active is up to date
 * @blind_until: Before this time the chip may overlook a signal
 * @calm_at: When the recent changes of the signal will have been forgotten
 */
struct max9526_input {
	v4l2_std_id stds;
	struct media_entity connector;
	struct media_pad connector_pad;
	struct v4l2_subdev *upstream;
	bool upstream_on;
	bool active;
	bool known;
	ktime_t blind_until;
	ktime_t calm_at;
};

struct max9526_upstream {
	struct v4l2_async_connection asc;
	struct device_link *link;
	unsigned int pad;
};

/**
 * struct max9526_settings - What the board and the user have chosen
 * @std: The selected standard
 * @regs: The register fields that belong to controls and properties
 * @test_pattern: Value of the test pattern control
 */
struct max9526_settings {
	const struct max9526_std *std;
	u8 regs[MAX9526_NUM_REGS];
	u8 test_pattern;
};

/**
 * struct max9526_monitor - What is known of the signal
 * @timer: Says when to look next
 * @work: Looks
 * @wait: Woken after each look
 * @listeners: Subscribers and readers that need each pad watched
 * @status: The status registers at the last look, latches flushed
 * @signal: The state of the selected input
 * @announced: The state that subscribers last heard of
 * @lines: Line count that autodetection found, for as long as lock holds
 * @settled: No search for lock is under way
 * @guessing: The search tries the selected standard before autodetection
 * @holds_pm: The monitor keeps the chip running
 * @since: Start of the search
 * @last_look: Time of the last look
 * @unmask_work: Unmasks a stuck IRQ line
 * @last_irq: End of the last interrupt
 * @irq_burst: Interrupts since the last pause
 * @error: Why the last look or write failed, or 0
 * @bus_errors: Number of such failures
 * @brownouts: Number of times that the chip lost its settings
 * @lock_losses: Number of times that lock was lost
 */
struct max9526_monitor {
	struct hrtimer timer;
	struct work_struct work;
	wait_queue_head_t wait;
	unsigned int listeners[MAX9526_NUM_PADS];

	u8 status[2];
	enum max9526_signal signal;
	enum max9526_signal announced;
	enum max9526_signal lines;
	bool settled;
	bool guessing;
	bool holds_pm;
	ktime_t since;
	ktime_t last_look;

	struct delayed_work unmask_work;
	ktime_t last_irq;
	unsigned int irq_burst;

	int error;
	unsigned int bus_errors;
	unsigned int brownouts;
	unsigned int lock_losses;
};

struct max9526 {
	struct rcu_head rcu;
	struct kref kref;
	atomic_t held_by_core;

	struct device *dev;
	struct regmap *regmap;
	struct regulator_bulk_data *supplies;
	struct clk *clk;
	int irq;
	struct v4l2_mbus_config bus;

	struct v4l2_subdev sd;
	struct media_pad pads[MAX9526_NUM_PADS];
	struct v4l2_async_notifier notifier;
	struct device_link *bridge_link;

	/*
	 * Protects the controls and all that follows. The runtime PM callbacks
	 * take it, so it is never held while waiting for them, or for lock.
	 */
	struct mutex lock;
	struct v4l2_ctrl_handler ctrls;
	struct v4l2_ctrl *input_ctrl;
	struct v4l2_ctrl *gain_ctrls[2];
	struct v4l2_ctrl *status_ctrls[MAX9526_NUM_STATUS_CTRLS];

	struct max9526_settings set;
	struct max9526_input inputs[MAX9526_NUM_INPUTS];
	struct max9526_monitor mon;

	u8 written[MAX9526_NUM_REGS];
	bool written_valid;
	bool registered;
	bool powered;
	bool in_system_sleep;
	bool awake;
	bool streaming;
};

static inline struct max9526 *to_max9526(struct v4l2_subdev *sd)
{
	return container_of(sd, struct max9526, sd);
}

/* -----------------------------------------------------------------------------
 * Derived state
 */

static const struct max9526_std *max9526_find_std(v4l2_std_id id)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(max9526_stds); i++)
		if (max9526_stds[i].id & id)
			return &max9526_stds[i];

	return NULL;
}

static enum max9526_signal max9526_std_lines(const struct max9526_std *std)
{
	return std->id & V4L2_STD_525_60 ? MAX9526_SIGNAL_525
					 : MAX9526_SIGNAL_625;
}

static bool max9526_has_lock(enum max9526_signal signal)
{
	return signal == MAX9526_SIGNAL_525 || signal == MAX9526_SIGNAL_625;
}

static u8 max9526_vid_bit(unsigned int input)
{
	return input == MAX9526_PAD_VIN1 ? MAX9526_VID1 : MAX9526_VID2;
}

/* The chip doesn't tell which input it has picked, so "auto" is both. */
static bool max9526_is_selected(struct max9526 *priv, unsigned int input)
{
	u8 reg = priv->set.regs[MAX9526_REG_INPUT];

	return reg & MAX9526_AUTOSEL || FIELD_GET(MAX9526_INSEL, reg) == input;
}

static v4l2_std_id max9526_allowed_stds(struct max9526 *priv)
{
	v4l2_std_id stds = 0;

	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++)
		if (max9526_is_selected(priv, i))
			stds |= priv->inputs[i].stds;

	return stds;
}

static bool max9526_has_listeners(struct max9526 *priv)
{
	return memchr_inv(priv->mon.listeners, 0, sizeof(priv->mon.listeners));
}

/* Return the power bits of the mode register. */
static u8 max9526_power_mode(struct max9526 *priv)
{
	if (!priv->powered)
		return MAX9526_SHDN;
	if (priv->awake)
		return 0;
	if (priv->irq || max9526_has_listeners(priv))
		return MAX9526_SLEEP;

	return MAX9526_SHDN;
}

/* Can the chip see a camera on this input at present? */
static bool max9526_is_watched(struct max9526 *priv, unsigned int i)
{
	const struct max9526_input *input = &priv->inputs[i];

	return max9526_power_mode(priv) != MAX9526_SHDN &&
	       (!input->upstream || input->upstream_on);
}

static bool max9526_is_flapping(struct max9526 *priv, unsigned int i)
{
	return max9526_is_watched(priv, i) &&
	       ktime_ms_delta(priv->inputs[i].calm_at, priv->mon.last_look) >
	       MAX9526_FLAP_CREDIT_MS;
}

static bool max9526_selected_is_flapping(struct max9526 *priv)
{
	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++)
		if (max9526_is_selected(priv, i) &&
		    max9526_is_flapping(priv, i))
			return true;

	return false;
}

static bool max9526_is_async(struct max9526 *priv, u8 status)
{
	u8 mode = FIELD_GET(MAX9526_LLC_MODE, priv->set.regs[MAX9526_REG_PLL]);

	return mode == MAX9526_LLC_MODE_ASYNC ||
	       (mode == MAX9526_LLC_MODE_AUTO && status & MAX9526_NONSTD);
}

/* HLOCK belongs to the line-locked PLL, and may not work without it. */
static bool max9526_shows_lock(struct max9526 *priv, u8 status)
{
	return status & MAX9526_HLOCK ||
	       (max9526_is_async(priv, status) && !(status & MAX9526_LSTLCK));
}

/* -----------------------------------------------------------------------------
 * Register access
 */

static bool max9526_is_status_reg(struct device *dev, unsigned int reg)
{
	return reg <= MAX9526_REG_STATUS1;
}

/* No cache: max9526_program() derives each register from the driver's state. */
static const struct regmap_config max9526_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = MAX9526_NUM_REGS - 1,
	.precious_reg = max9526_is_status_reg,
};

/*
 * Nothing that the flags do is urgent, and they can toggle with each line, so
 * they never interrupt.
 */
static void max9526_compose_irqs(struct max9526 *priv, u8 *regs)
{
	const struct max9526_monitor *mon = &priv->mon;

	if (!priv->irq)
		return;

	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++)
		if (max9526_is_watched(priv, i) &&
		    !max9526_is_flapping(priv, i))
			regs[MAX9526_REG_IRQ0] |= max9526_vid_bit(i);

	if (max9526_power_mode(priv) || max9526_selected_is_flapping(priv))
		return;

	regs[MAX9526_REG_IRQ0] |= MAX9526_HLOCK;
	regs[MAX9526_REG_IRQ1] |= MAX9526_L525;

	if (max9526_has_lock(mon->lines) &&
	    !(mon->status[0] & (MAX9526_HLOCK | MAX9526_LSTLCK)))
		regs[MAX9526_REG_IRQ0] |= MAX9526_LSTLCK;
}

/*
 * Only autodetection is sure to find the line count, but it knows just two of
 * the standards, and it changes the output timing under the receiver. So it
 * runs until the signal is found to fit the selected standard, and meanwhile
 * the test generator keeps the output in that standard's timing.
 */
static void max9526_compose(struct max9526 *priv, u8 *regs)
{
	const struct max9526_settings *set = &priv->set;
	const struct max9526_monitor *mon = &priv->mon;
	bool fits = mon->lines == max9526_std_lines(set->std);
	bool empty = mon->settled && mon->signal == MAX9526_SIGNAL_NONE;
	u8 mode = max9526_power_mode(priv);

	memcpy(regs, set->regs, MAX9526_NUM_REGS);
	max9526_compose_irqs(priv, regs);

	/*
	 * AUTOD ignores the NTSC bit. With it the register never has its
	 * power-on value, which therefore gives a brown-out away.
	 */
	if (mode || fits || empty || mon->guessing)
		mode |= FIELD_PREP(MAX9526_STDSEL, set->std->stdsel);
	else
		mode |= FIELD_PREP(MAX9526_STDSEL, MAX9526_STDSEL_NTSC_M) |
			MAX9526_AUTOD;
	regs[MAX9526_REG_MODE] = mode;

	if (set->std->id & V4L2_STD_525_60)
		regs[MAX9526_REG_TEST] |= MAX9526_TGTIM;
	if (set->test_pattern || (priv->streaming && !fits))
		regs[MAX9526_REG_TEST] |= MAX9526_TGENAB;
	if (set->test_pattern)
		u8p_replace_bits(&regs[MAX9526_REG_TEST], set->test_pattern - 1,
				 MAX9526_CBAR);

	if (!priv->streaming || !priv->powered)
		regs[MAX9526_REG_OUTPUT] |= MAX9526_DATAZ | MAX9526_LLCZ;
}

/* The datasheet gives no time for activity detection. Allow it a frame. */
static void max9526_blind(struct max9526_input *input, bool forget)
{
	input->blind_until = ktime_add_ms(ktime_get(), MAX9526_FRAME_MS);
	if (forget)
		input->known = false;
}

/* Make the chip match the driver's state, in one transfer at most. */
static int max9526_program(struct max9526 *priv)
{
	unsigned int first = MAX9526_REG_IRQ0, last = MAX9526_REG_MISC;
	const u8 *old = priv->written;
	bool fresh = !priv->written_valid;
	u8 regs[MAX9526_NUM_REGS];
	u8 mode_change;
	int ret;

	lockdep_assert_held(&priv->lock);

	max9526_compose(priv, regs);
	mode_change = regs[MAX9526_REG_MODE] ^ old[MAX9526_REG_MODE];

	if (!fresh) {
		while (first <= last && regs[first] == old[first])
			first++;
		if (first > last)
			return 0;

		/*
		 * Write all that a brown-out may have undone, if nobody is
		 * looking out for one, or if the new mode would cover it up.
		 */
		if (max9526_power_mode(priv))
			first = MAX9526_REG_IRQ0;
		while (first > MAX9526_REG_MODE && regs[last] == old[last])
			last--;
	}

	ret = regmap_bulk_write(priv->regmap, first, &regs[first],
				last - first + 1);
	priv->written_valid = !ret;
	if (ret)
		return ret;

	if (fresh || mode_change)
		priv->mon.since = ktime_get();

	if (fresh || mode_change & (MAX9526_SHDN | MAX9526_SLEEP) ||
	    regs[MAX9526_REG_INPUT] != old[MAX9526_REG_INPUT])
		for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++)
			max9526_blind(&priv->inputs[i],
				      fresh || mode_change & MAX9526_SHDN);

	memcpy(priv->written, regs, sizeof(regs));

	return 0;
}

static int max9526_switch_upstream(struct max9526_input *input, bool on)
{
	int ret;

	if (!input->upstream || input->upstream_on == on)
		return 0;

	ret = v4l2_subdev_call(input->upstream, video, s_stream, on);
	if (on && ret && ret != -ENOIOCTLCMD)
		return ret;

	input->upstream_on = on;
	max9526_blind(input, true);

	return 0;
}

static int max9526_power_upstreams(struct max9526 *priv)
{
	const unsigned int *listeners = priv->mon.listeners;
	bool decoding = priv->awake || listeners[MAX9526_PAD_SOURCE];
	int ret = 0;

	for (unsigned int i = 0; !ret && i < MAX9526_NUM_INPUTS; i++) {
		bool on = listeners[i] ||
			  (decoding && max9526_is_selected(priv, i));

		ret = max9526_switch_upstream(&priv->inputs[i], on);
	}

	return ret;
}

/* -----------------------------------------------------------------------------
 * Signal monitor
 */

static s32 max9526_status_value(struct max9526 *priv, u32 id)
{
	const struct max9526_monitor *mon = &priv->mon;
	bool locked = max9526_has_lock(mon->signal);

	switch (id) {
	case V4L2_CID_MAX9526_VIN1_ACTIVE:
		return priv->inputs[MAX9526_PAD_VIN1].active;
	case V4L2_CID_MAX9526_VIN2_ACTIVE:
		return priv->inputs[MAX9526_PAD_VIN2].active;
	case V4L2_CID_MAX9526_SIGNAL_LOCKED:
		return locked;
	case V4L2_CID_MAX9526_DETECTED_STANDARD:
		if (!locked)
			return MAX9526_DETECTED_NONE;
		return mon->signal == MAX9526_SIGNAL_525 ?
		       MAX9526_DETECTED_525_60 : MAX9526_DETECTED_625_50;
	case V4L2_CID_MAX9526_COLOR_DETECTED:
		return locked &&
		       !(mon->status[0] & (MAX9526_CTHR | MAX9526_LSTLCK));
	case V4L2_CID_MAX9526_COPY_PROTECTION:
		return locked && mon->status[1] & MAX9526_ACP;
	case V4L2_CID_MAX9526_NONSTANDARD_SIGNAL:
		return mon->signal != MAX9526_SIGNAL_NONE &&
		       mon->status[0] & MAX9526_NONSTD;
	default:
		return mon->signal != MAX9526_SIGNAL_NONE &&
		       mon->status[0] & MAX9526_ADCOVR;
	}
}

/*
 * Bring the status controls up to @last_id up to date. They are volatile, so
 * that reading them measures, and for such controls the core sends no events.
 */
static void max9526_publish(struct max9526 *priv, u32 last_id)
{
	for (unsigned int i = 0; i < MAX9526_NUM_STATUS_CTRLS; i++) {
		struct v4l2_ctrl *ctrl = priv->status_ctrls[i];
		struct v4l2_subscribed_event *sev;
		struct v4l2_event event = {
			.type = V4L2_EVENT_CTRL,
			.id = ctrl->id,
			.u.ctrl = {
				.changes = V4L2_EVENT_CTRL_CH_VALUE,
				.type = ctrl->type,
				.value = max9526_status_value(priv, ctrl->id),
				.flags = ctrl->flags,
				.maximum = ctrl->maximum,
				.step = 1,
			},
		};

		if (ctrl->id > last_id || ctrl->cur.val == event.u.ctrl.value)
			continue;

		ctrl->cur.val = event.u.ctrl.value;
		list_for_each_entry(sev, &ctrl->ev_subs, node)
			v4l2_event_queue_fh(sev->fh, &event);
	}
}

static void max9526_notify(struct max9526 *priv, unsigned int pad)
{
	const struct v4l2_event event = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
		.id = pad,
		.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
	};

	if (priv->registered)
		v4l2_subdev_notify_event(&priv->sd, &event);
}

/* End the search with a verdict, and announce that if it is news. */
static void max9526_settle(struct max9526 *priv, enum max9526_signal signal)
{
	struct max9526_monitor *mon = &priv->mon;
	enum max9526_signal announced = mon->announced;

	mon->signal = signal;
	mon->announced = signal;
	mon->lines = signal;
	mon->settled = true;
	mon->guessing = false;
	max9526_publish(priv, V4L2_CID_MAX9526_ADC_OVERRANGE);

	if (announced == signal || announced == MAX9526_SIGNAL_UNKNOWN ||
	    (announced == MAX9526_SIGNAL_PRESENT &&
	     signal != MAX9526_SIGNAL_NONE))
		return;

	/* Most applications subscribe with ID 0, whatever the input. */
	max9526_notify(priv, 0);
	if (max9526_is_selected(priv, MAX9526_PAD_VIN2))
		max9526_notify(priv, MAX9526_PAD_VIN2);
	max9526_notify(priv, MAX9526_PAD_SOURCE);
}

/*
 * Start a search for lock, which wakes the chip if need be. Going from
 * autodetection to a standard that it doesn't know may cost a second lock time,
 * so such a standard is tried first.
 */
static void max9526_search(struct max9526 *priv, enum max9526_signal lines)
{
	u8 stdsel = priv->set.std->stdsel;

	priv->mon.guessing = !max9526_has_lock(lines) &&
			     stdsel != MAX9526_STDSEL_PAL &&
			     stdsel != MAX9526_STDSEL_NTSC_M;
	priv->mon.lines = lines;
	priv->mon.settled = false;
	priv->mon.since = ktime_get();
}

static void max9526_drop_lock(struct max9526 *priv)
{
	priv->mon.signal = MAX9526_SIGNAL_UNLOCKED;
	max9526_publish(priv, V4L2_CID_MAX9526_COLOR_DETECTED);
	max9526_search(priv, MAX9526_SIGNAL_UNKNOWN);
}

/* The chip has started afresh, and the signal may have changed unseen. */
static void max9526_restart(struct max9526 *priv)
{
	priv->written_valid = false;
	if (priv->awake || priv->mon.listeners[MAX9526_PAD_SOURCE])
		max9526_search(priv, MAX9526_SIGNAL_UNKNOWN);
}

/* No interrupt says that lock has come, so a search polls. */
static ktime_t max9526_next_search_look(const struct max9526_monitor *mon)
{
	s64 elapsed_us = ktime_us_delta(mon->last_look, mon->since);

	if (elapsed_us < 0 && max9526_has_lock(mon->lines))
		return mon->since;
	if (elapsed_us < MAX9526_FRAME_MS * USEC_PER_MSEC)
		return ktime_add_ms(mon->since, MAX9526_FRAME_MS);
	if (elapsed_us < 2 * MAX9526_FRAME_MS * USEC_PER_MSEC)
		return ktime_add_ms(mon->last_look, MAX9526_FRAME_MS / 2);

	/* The latch hides lock for one look, so this costs 1/16 of the time. */
	return ktime_add_us(mon->last_look, elapsed_us >> 5);
}

static ktime_t max9526_next_look(struct max9526 *priv)
{
	const struct max9526_monitor *mon = &priv->mon;
	ktime_t poll = ktime_add_ms(mon->last_look, MAX9526_POLL_MS);
	ktime_t next = KTIME_MAX;

	if (mon->error || max9526_selected_is_flapping(priv))
		return poll;

	if (priv->awake && !mon->settled)
		next = max9526_next_search_look(mon);
	else if (priv->awake && mon->signal == MAX9526_SIGNAL_UNLOCKED)
		next = poll;
	else if (!priv->irq && (priv->streaming || max9526_has_listeners(priv)))
		next = poll;
	else if (priv->streaming)
		/* A brown-out masks the interrupts. */
		next = ktime_add_ms(mon->last_look, MAX9526_WATCHDOG_MS);

	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++) {
		if (max9526_is_flapping(priv, i))
			next = min(next, poll);
		if (max9526_is_watched(priv, i) && !priv->inputs[i].known)
			next = min(next, priv->inputs[i].blind_until);
	}

	return next;
}

/* Note how a step went, and plan the next. A failed one is tried again. */
static int max9526_plan(struct max9526 *priv, int ret)
{
	struct max9526_monitor *mon = &priv->mon;
	bool hold = !mon->settled || max9526_selected_is_flapping(priv);
	ktime_t next;

	if (ret) {
		if (!mon->error)
			dev_err_ratelimited(priv->dev,
					    "bus error %d, will keep trying\n",
					    ret);
		mon->error = ret;
		mon->bus_errors++;
	}

	if (hold && !mon->holds_pm)
		pm_runtime_get(priv->dev);
	else if (!hold && mon->holds_pm)
		pm_runtime_put_autosuspend(priv->dev);
	mon->holds_pm = hold;

	next = max9526_next_look(priv);
	if (next == KTIME_MAX)
		hrtimer_cancel(&mon->timer);
	else
		hrtimer_start(&mon->timer, next, HRTIMER_MODE_ABS);

	wake_up_all(&mon->wait);

	return ret;
}

/* To be called after each change of the driver's state. */
static int max9526_apply(struct max9526 *priv)
{
	if (!priv->powered)
		return 0;

	return max9526_plan(priv, max9526_power_upstreams(priv) ?:
				  max9526_program(priv));
}

static void max9526_count_flap(struct max9526 *priv, unsigned int i)
{
	struct max9526_input *input = &priv->inputs[i];
	ktime_t now = priv->mon.last_look;

	input->calm_at = min(ktime_add_ms(max(input->calm_at, now),
					  MAX9526_FLAP_COST_MS),
			     ktime_add_ms(now, 2 * MAX9526_FLAP_CREDIT_MS));
}

/*
 * Take in the activity bits. Return PRESENT or NONE for the selected input, or
 * UNKNOWN if it is too early to tell.
 */
static enum max9526_signal max9526_track_activity(struct max9526 *priv,
						  u8 status, bool lock_lost)
{
	enum max9526_signal activity = MAX9526_SIGNAL_NONE;
	struct max9526_monitor *mon = &priv->mon;
	bool changed = false;

	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++) {
		struct max9526_input *input = &priv->inputs[i];
		bool selected = max9526_is_selected(priv, i);
		bool active = status & max9526_vid_bit(i);
		bool toggled;

		input->known = max9526_is_watched(priv, i) &&
			       (active || mon->last_look >= input->blind_until);
		toggled = input->known && input->active != active;
		if (toggled)
			input->active = active;
		if (toggled || (selected && lock_lost))
			max9526_count_flap(priv, i);

		if (!selected)
			continue;

		changed |= toggled;
		if (input->known && active)
			activity = MAX9526_SIGNAL_PRESENT;
		else if (!input->known && activity == MAX9526_SIGNAL_NONE)
			activity = MAX9526_SIGNAL_UNKNOWN;
	}

	max9526_publish(priv, V4L2_CID_MAX9526_VIN2_ACTIVE);

	if (activity != MAX9526_SIGNAL_PRESENT)
		return activity;

	if (mon->announced == MAX9526_SIGNAL_UNKNOWN)
		mon->announced = MAX9526_SIGNAL_PRESENT;

	/* A camera has come, or in auto mode may have taken over. */
	if (mon->settled && (mon->signal == MAX9526_SIGNAL_NONE ||
			     (changed && !priv->awake &&
			      mon->announced != MAX9526_SIGNAL_PRESENT)))
		max9526_search(priv, MAX9526_SIGNAL_UNKNOWN);

	return activity;
}

static enum max9526_signal max9526_status_lines(const u8 *status)
{
	return status[1] & MAX9526_L525 ? MAX9526_SIGNAL_525
					: MAX9526_SIGNAL_625;
}

static bool max9526_lock_was_lost(struct max9526 *priv, const u8 *history)
{
	const struct max9526_monitor *mon = &priv->mon;

	if (!priv->awake || !mon->settled || !max9526_has_lock(mon->lines))
		return false;

	return max9526_status_lines(history) != mon->lines ||
	       (max9526_shows_lock(priv, mon->status[0]) &&
		!max9526_shows_lock(priv, history[0]));
}

/* Judge a signal that the running chip has had time to look at. */
static void max9526_track_lock(struct max9526 *priv, bool timed_out)
{
	struct max9526_monitor *mon = &priv->mon;
	enum max9526_signal lines = max9526_status_lines(mon->status);
	u8 status = mon->status[0];
	bool locked;

	/* With no HLOCK and no burst, time is the only evidence left. */
	locked = max9526_shows_lock(priv, status) ||
		 (max9526_is_async(priv, status) &&
		  (timed_out || (mon->settled && mon->lines == lines)));

	if (mon->guessing) {
		/* Only color proves the guess: L525 may just repeat it. */
		if (locked && lines == max9526_std_lines(priv->set.std) &&
		    !(status & (MAX9526_CTHR | MAX9526_LSTLCK)))
			max9526_settle(priv, lines);
		else if (locked || timed_out)
			mon->guessing = false;
	} else if (!locked) {
		if (timed_out || mon->settled)
			max9526_settle(priv, MAX9526_SIGNAL_UNLOCKED);
	} else if (mon->lines == lines) {
		max9526_settle(priv, lines);
	} else if (max9526_has_lock(mon->lines)) {
		max9526_search(priv, MAX9526_SIGNAL_UNKNOWN);
	} else if (lines == max9526_std_lines(priv->set.std)) {
		/* Confirm lock and color in the selected standard. */
		max9526_search(priv, lines);
	} else {
		max9526_settle(priv, lines);
	}
}

/*
 * This alone reads the status registers. A first read is history and a second
 * the present. Unless @exact, history that has no news passes for the present.
 */
static int max9526_read_status(struct max9526 *priv, bool exact)
{
	const u8 latches = MAX9526_CTHR | MAX9526_ADCOVR | MAX9526_HLOCK |
			   MAX9526_LSTLCK;
	struct max9526_monitor *mon = &priv->mon;
	u8 regs[MAX9526_REG_MODE + 1];
	enum max9526_signal activity;
	bool lock_lost, timed_out;
	s64 elapsed_ms;
	int ret;

	ret = regmap_bulk_read(priv->regmap, MAX9526_REG_STATUS0, regs,
			       sizeof(regs));
	if (ret) {
		/* Asleep, no latch keeps a gap that we miss now. */
		if (!priv->awake)
			max9526_search(priv, MAX9526_SIGNAL_UNKNOWN);
		return ret;
	}

	if (memcmp(&regs[MAX9526_REG_IRQ0], &priv->written[MAX9526_REG_IRQ0],
		   sizeof(regs) - MAX9526_REG_IRQ0)) {
		dev_warn_ratelimited(priv->dev,
				     "registers lost (brown-out?), restoring\n");
		mon->brownouts++;
		max9526_restart(priv);
		return 0;
	}

	lock_lost = max9526_lock_was_lost(priv, regs);
	if (lock_lost) {
		mon->lock_losses++;
		if (mon->announced > MAX9526_SIGNAL_PRESENT)
			mon->announced = MAX9526_SIGNAL_BROKEN;
		max9526_drop_lock(priv);
	}

	activity = max9526_track_activity(priv, regs[0], lock_lost);
	if (activity == MAX9526_SIGNAL_NONE)
		max9526_settle(priv, MAX9526_SIGNAL_NONE);
	if (activity != MAX9526_SIGNAL_PRESENT || !priv->awake)
		return 0;

	/* Detection has to see a frame before its word counts. */
	elapsed_ms = ktime_ms_delta(mon->last_look, mon->since);
	if (!mon->settled && !max9526_has_lock(mon->lines) &&
	    elapsed_ms < MAX9526_FRAME_MS)
		return 0;

	timed_out = !mon->settled && elapsed_ms >= MAX9526_LOCK_TIMEOUT_MS;

	if ((regs[0] & latches) != MAX9526_HLOCK &&
	    (exact || timed_out || regs[0] != mon->status[0])) {
		ret = regmap_bulk_read(priv->regmap, MAX9526_REG_STATUS0, regs,
				       sizeof(mon->status));
		if (ret)
			return ret;
	}

	memcpy(mon->status, regs, sizeof(mon->status));
	max9526_track_lock(priv, timed_out);

	return 0;
}

static bool max9526_is_subscribed(struct max9526 *priv, u32 id)
{
	unsigned int i = id - V4L2_CID_MAX9526_VIN1_ACTIVE;

	return !list_empty(&priv->status_ctrls[i]->ev_subs);
}

/* Look at the signal, and act on what has changed. */
static int max9526_look(struct max9526 *priv, bool exact)
{
	struct max9526_monitor *mon = &priv->mon;
	int ret;

	lockdep_assert_held(&priv->lock);

	if (!priv->powered)
		return -ENODEV;

	ret = max9526_power_upstreams(priv) ?: max9526_program(priv);

	/* The latches of the time before a new mode say nothing of it. */
	exact |= mon->error || mon->last_look < mon->since;
	mon->last_look = ktime_get();

	/* A latch would hide the end of its condition until the next poll. */
	if (max9526_is_subscribed(priv, V4L2_CID_MAX9526_COLOR_DETECTED) ||
	    max9526_is_subscribed(priv, V4L2_CID_MAX9526_ADC_OVERRANGE))
		exact |= mon->settled;

	if (!ret && max9526_power_mode(priv) != MAX9526_SHDN)
		ret = max9526_read_status(priv, exact) ?: max9526_program(priv);
	if (!ret)
		mon->error = 0;

	return max9526_plan(priv, ret);
}

static void max9526_work(struct work_struct *work)
{
	struct max9526 *priv = container_of(work, struct max9526, mon.work);

	guard(mutex)(&priv->lock);
	max9526_look(priv, false);
}

static enum hrtimer_restart max9526_timer(struct hrtimer *timer)
{
	struct max9526 *priv = container_of(timer, struct max9526, mon.timer);

	queue_work(system_highpri_wq, &priv->mon.work);

	return HRTIMER_NORESTART;
}

static void max9526_unmask_irq(struct work_struct *work)
{
	struct max9526 *priv = container_of(work, struct max9526,
					    mon.unmask_work.work);

	priv->mon.last_irq = ktime_get();
	enable_irq(priv->irq);
}

/*
 * Mask a line that stays low for a while each time, which turns the storm into
 * a poll for as long as the fault lasts. Sleeping in the handler would do that
 * too, but free_irq() on a shared line would wait for ever for it to be idle.
 */
static void max9526_throttle_irq(struct max9526 *priv)
{
	struct max9526_monitor *mon = &priv->mon;

	if (ktime_ms_delta(ktime_get(), mon->last_irq) >= MAX9526_IRQ_PAUSE_MS)
		mon->irq_burst = 0;

	if (mon->irq_burst < MAX9526_IRQ_BURST &&
	    ++mon->irq_burst == MAX9526_IRQ_BURST)
		dev_warn_ratelimited(priv->dev, "IRQ line stuck, polling\n");
	if (mon->irq_burst < MAX9526_IRQ_BURST)
		return;

	/* The handler is about to be freed or suspended: leave no work. */
	if (!priv->powered) {
		msleep(MAX9526_IRQ_PAUSE_MS);
		return;
	}

	disable_irq_nosync(priv->irq);
	if (!schedule_delayed_work(&mon->unmask_work,
				   msecs_to_jiffies(MAX9526_POLL_MS)))
		enable_irq(priv->irq);
}

static irqreturn_t max9526_irq(int irq, void *data)
{
	struct max9526 *priv = data;

	guard(mutex)(&priv->lock);

	max9526_throttle_irq(priv);
	max9526_look(priv, false);
	priv->mon.last_irq = ktime_get();

	/* The chip has no flag that says whether it pulled the line. */
	return IRQ_HANDLED;
}

static bool max9526_is_measured(struct max9526 *priv, unsigned int pad)
{
	if (!READ_ONCE(priv->powered))
		return true;

	return pad == MAX9526_PAD_SOURCE ? READ_ONCE(priv->mon.settled)
					 : READ_ONCE(priv->inputs[pad].known);
}

static int max9526_await(struct max9526 *priv, unsigned int pad)
{
	long left;
	int ret;

	ret = max9526_look(priv, true);
	if (ret || max9526_is_measured(priv, pad))
		return ret;

	mutex_unlock(&priv->lock);
	left = wait_event_timeout(priv->mon.wait,
				  max9526_is_measured(priv, pad),
				  msecs_to_jiffies(MAX9526_MEASURE_TIMEOUT_MS));
	mutex_lock(&priv->lock);

	if (!priv->powered)
		return -ENODEV;

	/* A signal that gives the search no rest has no lock. */
	return left ? 0 : priv->mon.error;
}

/*
 * Bring the activity of an input up to date, or the state of the decoded
 * signal. Only that needs the chip to run. Drops the lock meanwhile.
 */
static int max9526_measure(struct max9526 *priv, unsigned int pad)
{
	int ret;

	lockdep_assert_held(&priv->lock);

	if (pad != MAX9526_PAD_SOURCE) {
		priv->mon.listeners[pad]++;
		ret = max9526_await(priv, pad);
		priv->mon.listeners[pad]--;
		max9526_apply(priv);

		return ret;
	}

	mutex_unlock(&priv->lock);
	ret = pm_runtime_resume_and_get(priv->dev);
	mutex_lock(&priv->lock);
	if (ret)
		return ret;

	ret = max9526_await(priv, pad);
	pm_runtime_put_autosuspend(priv->dev);

	return ret;
}

/* -----------------------------------------------------------------------------
 * Controls
 */

static const char * const max9526_input_menu[] = {
	[MAX9526_INPUT_VIN1] = "VIN1",
	[MAX9526_INPUT_VIN2] = "VIN2",
	[MAX9526_INPUT_AUTO] = "Auto",
};

static const char * const max9526_detected_menu[] = {
	[MAX9526_DETECTED_NONE] = "None",
	[MAX9526_DETECTED_525_60] = "525/60",
	[MAX9526_DETECTED_625_50] = "625/50",
};

static const char * const max9526_sampling_menu[] = {
	[MAX9526_SAMPLING_AUTO] = "Auto",
	[MAX9526_SAMPLING_LINE_LOCKED] = "Line-Locked",
	[MAX9526_SAMPLING_ASYNC] = "Async",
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

/**
 * struct max9526_ctrl - A control and its register field
 * @id: Control ID
 * @name: Name, for a private control
 * @menu: Items, for a menu that the core doesn't know
 * @int_menu: Items, for an integer menu
 * @min: Minimum
 * @max: Maximum
 * @def: Default, which is the chip's
 * @reg: Register
 * @mask: Field, or 0 if the control has none to itself
 * @bias: The field holds the value plus this, wrapped; 1 inverts a bit
 */
struct max9526_ctrl {
	u32 id;
	const char *name;
	const char * const *menu;
	const s64 *int_menu;
	s16 min;
	s16 max;
	s16 def;
	u8 reg;
	u8 mask;
	u8 bias;
};

#define MAX9526_FIELD(r, m, b) .reg = MAX9526_REG_##r, .mask = (m), .bias = (b)

static const struct max9526_ctrl max9526_ctrls[] = {
	{ V4L2_CID_BRIGHTNESS, .min = -128, .max = 127,
	  MAX9526_FIELD(BRIGHTNESS, 0xff, 0) },
	{ V4L2_CID_CONTRAST, .max = 255, .def = 128,
	  MAX9526_FIELD(CONTRAST, 0xff, 0) },
	{ V4L2_CID_SATURATION, .max = 255, .def = 136,
	  MAX9526_FIELD(SATURATION, 0xff, 0) },
	{ V4L2_CID_HUE, .min = -128, .max = 127,
	  MAX9526_FIELD(HUE, 0xff, 128) },
	{ V4L2_CID_AUTOGAIN, .max = 1, .def = 1,
	  MAX9526_FIELD(GAIN, MAX9526_ADAGC, 1) },
	{ V4L2_CID_GAIN, .max = 15,
	  MAX9526_FIELD(GAIN, MAX9526_AGCGAIN, 0) },
	{ V4L2_CID_CHROMA_AGC, .max = 1, .def = 1,
	  MAX9526_FIELD(GAIN, MAX9526_CRAGC, 1) },
	{ V4L2_CID_COLOR_KILLER, .max = 1, .def = 1,
	  MAX9526_FIELD(COLOR, MAX9526_CRKDIS, 1) },
	{ V4L2_CID_COLORFX, .max = V4L2_COLORFX_BW,
	  MAX9526_FIELD(COLOR, MAX9526_BW, 0) },
	{ V4L2_CID_TEST_PATTERN, .menu = max9526_pattern_menu, .max = 4 },

	{ V4L2_CID_MAX9526_VIDEO_INPUT, "Video Input",
	  .menu = max9526_input_menu, .max = 2,
	  MAX9526_FIELD(INPUT, MAX9526_AUTOSEL | MAX9526_INSEL, 0) },

	{ V4L2_CID_MAX9526_VIN1_ACTIVE, "VIN1 Active", .max = 1 },
	{ V4L2_CID_MAX9526_VIN2_ACTIVE, "VIN2 Active", .max = 1 },
	{ V4L2_CID_MAX9526_SIGNAL_LOCKED, "Signal Locked", .max = 1 },
	{ V4L2_CID_MAX9526_DETECTED_STANDARD, "Detected Standard",
	  .menu = max9526_detected_menu, .max = 2 },
	{ V4L2_CID_MAX9526_COLOR_DETECTED, "Color Detected", .max = 1 },
	{ V4L2_CID_MAX9526_COPY_PROTECTION, "Copy Protection", .max = 1 },
	{ V4L2_CID_MAX9526_NONSTANDARD_SIGNAL, "Nonstandard Signal", .max = 1 },
	{ V4L2_CID_MAX9526_ADC_OVERRANGE, "ADC Overrange", .max = 1 },

	{ V4L2_CID_MAX9526_NO_SIGNAL_PICTURE, "No-Signal Picture",
	  .menu = &max9526_pattern_menu[1], .max = 3,
	  MAX9526_FIELD(TEST, MAX9526_CBAR, 0) },
	{ V4L2_CID_MAX9526_COMPOSITE_AGC, "Composite AGC", .max = 1, .def = 1,
	  MAX9526_FIELD(GAIN, MAX9526_CMPAGC, 1) },
	{ V4L2_CID_MAX9526_COLOR_KILL_THRESHOLD, "Color Kill Threshold",
	  .int_menu = max9526_kill_mv, .max = 14, .def = 2,
	  MAX9526_FIELD(COLOR, MAX9526_CTHRSH, 1) },
	{ V4L2_CID_MAX9526_DIGITAL_CLAMP, "Digital Clamp", .max = 1,
	  MAX9526_FIELD(INPUT, MAX9526_D_CLMP_DIS, 1) },
	{ V4L2_CID_MAX9526_SYNC_SLICE_LEVEL, "Sync Slice Level",
	  .max = 15, .def = 8, MAX9526_FIELD(MISC, MAX9526_SSLICE, 0) },
	{ V4L2_CID_MAX9526_DC_RESTORE_CURRENT, "DC Restore Current",
	  .int_menu = max9526_restore_ua, .max = 3, .def = 2,
	  MAX9526_FIELD(INPUT, MAX9526_DCRESTORE, 2) },
	{ V4L2_CID_MAX9526_PLL_BANDWIDTH, "PLL Bandwidth",
	  .int_menu = max9526_pll_hz, .max = 7, .def = 3,
	  MAX9526_FIELD(PLL, MAX9526_PLLBW, 0) },
	{ V4L2_CID_MAX9526_SAMPLING_MODE, "Sampling Mode",
	  .menu = max9526_sampling_menu, .max = 2 },
	{ V4L2_CID_MAX9526_ANTI_ALIAS_FILTER, "Anti-Alias Filter",
	  .max = 1, .def = 1, MAX9526_FIELD(MISC, MAX9526_DISAAFLT, 1) },
	{ V4L2_CID_MAX9526_CLIP_TO_LEGAL_RANGE, "Clip to Legal Range", .max = 1,
	  MAX9526_FIELD(OUTPUT, MAX9526_CLIP, 0) },
	{ V4L2_CID_MAX9526_RAW_ADC_OUTPUT, "Raw ADC Output", .max = 1,
	  MAX9526_FIELD(TEST, MAX9526_RAWADC, 0) },
	{ V4L2_CID_MAX9526_RESYNCHRONIZE, "Resynchronize" },
};

static bool max9526_is_status_ctrl(u32 id)
{
	return id >= V4L2_CID_MAX9526_VIN1_ACTIVE &&
	       id <= V4L2_CID_MAX9526_ADC_OVERRANGE;
}

static unsigned int max9526_status_ctrl_pad(u32 id)
{
	return min_t(u32, id - V4L2_CID_MAX9526_VIN1_ACTIVE,
		     MAX9526_PAD_SOURCE);
}

static int max9526_g_volatile_ctrl(struct v4l2_ctrl *ctrl)
{
	struct max9526 *priv = container_of(ctrl->handler, struct max9526,
					    ctrls);
	int ret;

	ret = max9526_measure(priv, max9526_status_ctrl_pad(ctrl->id));
	ctrl->val = ctrl->cur.val;

	return ret;
}

/* Take on new settings, or keep the old ones if the chip can't be told. */
static int max9526_change(struct max9526 *priv,
			  const struct max9526_settings *set)
{
	struct max9526_settings old = priv->set;
	int ret;

	priv->set = *set;
	ret = max9526_apply(priv);
	if (ret)
		priv->set = old;

	return ret;
}

static void max9526_set_field(struct max9526_settings *set,
			      const struct v4l2_ctrl *ctrl)
{
	const struct max9526_ctrl *row = ctrl->priv;
	u8 code = ctrl->val + row->bias;

	set->regs[row->reg] &= ~row->mask;
	set->regs[row->reg] |= (code << __ffs(row->mask)) & row->mask;
}

static int max9526_resynchronize(struct max9526 *priv)
{
	int ret;

	/* Waking up does as much. */
	if (max9526_power_mode(priv))
		return 0;

	ret = regmap_write(priv->regmap, MAX9526_REG_MODE,
			   priv->written[MAX9526_REG_MODE] | MAX9526_RESET_S);
	max9526_drop_lock(priv);
	max9526_restart(priv);

	return ret ? max9526_plan(priv, ret) : max9526_apply(priv);
}

static int max9526_s_ctrl(struct v4l2_ctrl *ctrl)
{
	static const u8 llc_modes[] = {
		[MAX9526_SAMPLING_AUTO] = MAX9526_LLC_MODE_AUTO,
		[MAX9526_SAMPLING_LINE_LOCKED] = MAX9526_LLC_MODE_LINE_LOCKED,
		[MAX9526_SAMPLING_ASYNC] = MAX9526_LLC_MODE_ASYNC,
	};
	struct max9526 *priv = container_of(ctrl->handler, struct max9526,
					    ctrls);
	struct max9526_settings set = priv->set;
	/* Some bridges set all controls again whenever they are opened. */
	bool changed = ctrl->val != ctrl->cur.val;

	switch (ctrl->id) {
	case V4L2_CID_MAX9526_RESYNCHRONIZE:
		return max9526_resynchronize(priv);

	case V4L2_CID_TEST_PATTERN:
		set.test_pattern = ctrl->val;
		break;

	case V4L2_CID_MAX9526_SAMPLING_MODE:
		u8p_replace_bits(&set.regs[MAX9526_REG_PLL],
				 llc_modes[ctrl->val], MAX9526_LLC_MODE);
		if (changed && !max9526_power_mode(priv))
			max9526_drop_lock(priv);
		break;

	case V4L2_CID_MAX9526_VIDEO_INPUT:
		max9526_set_field(&set, ctrl);
		if (!changed)
			break;

		if (ctrl->val != MAX9526_INPUT_AUTO && !priv->streaming) {
			v4l2_std_id allowed = priv->inputs[ctrl->val].stds;

			if (!(set.std->id & allowed))
				set.std = max9526_find_std(allowed);
		}
		if (max9526_power_mode(priv) != MAX9526_SHDN)
			max9526_drop_lock(priv);
		break;

	default:
		for (unsigned int i = 0; i < ctrl->ncontrols; i++)
			max9526_set_field(&set, ctrl->cluster[i]);
	}

	return max9526_change(priv, &set);
}

static const struct v4l2_ctrl_ops max9526_ctrl_ops = {
	.g_volatile_ctrl = max9526_g_volatile_ctrl,
	.s_ctrl = max9526_s_ctrl,
};

static void max9526_new_ctrl(struct max9526 *priv,
			     const struct max9526_ctrl *row)
{
	struct v4l2_ctrl_config cfg = {
		.ops = &max9526_ctrl_ops,
		.id = row->id,
		.name = row->name,
		.min = row->min,
		.max = row->max,
		.def = row->def,
		.qmenu = row->menu,
		.qmenu_int = row->int_menu,
	};
	struct v4l2_ctrl *ctrl;

	if (row->menu || row->id == V4L2_CID_COLORFX) {
		cfg.type = V4L2_CTRL_TYPE_MENU;
	} else if (row->int_menu) {
		cfg.type = V4L2_CTRL_TYPE_INTEGER_MENU;
	} else if (!row->max) {
		cfg.type = V4L2_CTRL_TYPE_BUTTON;
	} else {
		cfg.type = row->max == 1 ? V4L2_CTRL_TYPE_BOOLEAN
					 : V4L2_CTRL_TYPE_INTEGER;
		cfg.step = 1;
	}

	if (max9526_is_status_ctrl(row->id))
		cfg.flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_VOLATILE;

	/* A board that needs async sampling leaves no choice. */
	if (row->id == V4L2_CID_MAX9526_SAMPLING_MODE &&
	    max9526_is_async(priv, 0)) {
		cfg.min = MAX9526_SAMPLING_ASYNC;
		cfg.def = MAX9526_SAMPLING_ASYNC;
	}

	ctrl = v4l2_ctrl_new_custom(&priv->ctrls, &cfg, (void *)row);

	if (max9526_is_status_ctrl(row->id))
		priv->status_ctrls[row->id - V4L2_CID_MAX9526_VIN1_ACTIVE] =
			ctrl;
	else if (row->id == V4L2_CID_MAX9526_VIDEO_INPUT)
		priv->input_ctrl = ctrl;
	else if (row->id == V4L2_CID_AUTOGAIN || row->id == V4L2_CID_GAIN)
		priv->gain_ctrls[row->id == V4L2_CID_GAIN] = ctrl;
}

static int max9526_init_ctrls(struct max9526 *priv)
{
	struct v4l2_ctrl_handler *hdl = &priv->ctrls;

	v4l2_ctrl_handler_init(hdl, ARRAY_SIZE(max9526_ctrls) + 1);
	hdl->lock = &priv->lock;

	for (unsigned int i = 0; i < ARRAY_SIZE(max9526_ctrls); i++)
		max9526_new_ctrl(priv, &max9526_ctrls[i]);

	v4l2_ctrl_new_std(hdl, NULL, V4L2_CID_PIXEL_RATE, MAX9526_PIXEL_RATE,
			  MAX9526_PIXEL_RATE, 1, MAX9526_PIXEL_RATE);
	if (hdl->error)
		return hdl->error;

	v4l2_ctrl_auto_cluster(ARRAY_SIZE(priv->gain_ctrls), priv->gain_ctrls,
			       0, false);
	priv->sd.ctrl_handler = hdl;

	return v4l2_ctrl_handler_setup(hdl);
}

/* -----------------------------------------------------------------------------
 * Core operations
 */

static struct max9526 *max9526_from_sev(struct v4l2_subscribed_event *sev)
{
	return to_max9526(vdev_to_v4l2_subdev(sev->fh->vdev));
}

static unsigned int max9526_sev_pad(struct v4l2_subscribed_event *sev)
{
	return sev->type == V4L2_EVENT_CTRL ? max9526_status_ctrl_pad(sev->id)
					    : MAX9526_PAD_SOURCE;
}

static void max9526_remove_listener(struct v4l2_subscribed_event *sev)
{
	struct max9526 *priv = max9526_from_sev(sev);

	guard(mutex)(&priv->lock);
	priv->mon.listeners[max9526_sev_pad(sev)]--;
	max9526_apply(priv);
}

/* What changed unseen before the first subscription is no news to it. */
static void max9526_forget_announced(struct max9526 *priv)
{
	struct max9526_monitor *mon = &priv->mon;
	bool watched = priv->irq || priv->streaming;

	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++)
		if (max9526_is_selected(priv, i))
			watched &= max9526_is_watched(priv, i);

	if (!watched)
		mon->announced = MAX9526_SIGNAL_UNKNOWN;
	else if (!priv->awake && mon->announced > MAX9526_SIGNAL_NONE)
		mon->announced = MAX9526_SIGNAL_PRESENT;
}

static int max9526_add_event(struct v4l2_subscribed_event *sev,
			     unsigned int elems)
{
	struct max9526 *priv = max9526_from_sev(sev);
	unsigned int pad = max9526_sev_pad(sev);
	int ret;

	mutex_lock(&priv->lock);
	if (pad == MAX9526_PAD_SOURCE && !priv->mon.listeners[pad])
		max9526_forget_announced(priv);
	priv->mon.listeners[pad]++;
	ret = max9526_measure(priv, pad);
	mutex_unlock(&priv->lock);

	if (!ret && sev->type == V4L2_EVENT_CTRL)
		ret = v4l2_ctrl_sub_ev_ops.add(sev, elems);
	if (ret)
		max9526_remove_listener(sev);

	return ret;
}

static void max9526_del_event(struct v4l2_subscribed_event *sev)
{
	if (sev->type == V4L2_EVENT_CTRL)
		v4l2_ctrl_sub_ev_ops.del(sev);
	max9526_remove_listener(sev);
}

/* An event that overflows the queue says nothing that the next one doesn't. */
static const struct v4l2_subscribed_event_ops max9526_event_ops = {
	.add = max9526_add_event,
	.del = max9526_del_event,
};

static int max9526_subscribe_event(struct v4l2_subdev *sd, struct v4l2_fh *fh,
				   struct v4l2_event_subscription *sub)
{
	if ((sub->type == V4L2_EVENT_SOURCE_CHANGE &&
	     sub->id < MAX9526_NUM_PADS) ||
	    (sub->type == V4L2_EVENT_CTRL && max9526_is_status_ctrl(sub->id)))
		return v4l2_event_subscribe(fh, sub, 8, &max9526_event_ops);

	return v4l2_ctrl_subdev_subscribe_event(sd, fh, sub);
}

static const char *max9526_flag(struct max9526 *priv, u32 id)
{
	return str_yes_no(max9526_status_value(priv, id));
}

static void max9526_log_signal(struct max9526 *priv)
{
	const struct max9526_monitor *mon = &priv->mon;
	s32 detected = max9526_status_value(priv,
					    V4L2_CID_MAX9526_DETECTED_STANDARD);
	struct v4l2_subdev *sd = &priv->sd;

	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++) {
		const struct max9526_input *input = &priv->inputs[i];

		v4l2_info(sd, "Input VIN%u (%s): %s%s%s\n", i + 1,
			  input->connector.name ?:
			  input->upstream ? input->upstream->name : "no label",
			  input->active ? "active" : "no signal",
			  max9526_is_flapping(priv, i) ? ", unsteady" : "",
			  max9526_is_selected(priv, i) ? ", selected" : "");
	}

	if (!detected)
		v4l2_info(sd, "Lock: %s\n", mon->signal == MAX9526_SIGNAL_NONE ?
			  "no signal" : "signal, but no lock");
	else
		v4l2_info(sd, "Lock: locked to %s%s\n",
			  max9526_detected_menu[detected],
			  mon->signal == max9526_std_lines(priv->set.std) ?
			  "" : ", which is not the selected standard");

	v4l2_info(sd, "Color: %s\n",
		  max9526_flag(priv, V4L2_CID_MAX9526_COLOR_DETECTED));
	v4l2_info(sd, "Copy protection: %s, nonstandard: %s, overrange: %s\n",
		  max9526_flag(priv, V4L2_CID_MAX9526_COPY_PROTECTION),
		  max9526_flag(priv, V4L2_CID_MAX9526_NONSTANDARD_SIGNAL),
		  max9526_flag(priv, V4L2_CID_MAX9526_ADC_OVERRANGE));
}

static int max9526_log_status(struct v4l2_subdev *sd)
{
	struct max9526 *priv = to_max9526(sd);
	const struct max9526_monitor *mon = &priv->mon;
	const u8 *regs = priv->set.regs;
	int ret = 0;
	u8 power;

	guard(mutex)(&priv->lock);

	/* Report the state that the chip was in, not the one we put it in. */
	power = max9526_power_mode(priv);

	for (unsigned int pad = 0; !ret && pad < MAX9526_NUM_PADS; pad++)
		ret = max9526_measure(priv, pad);
	if (ret)
		v4l2_info(sd, "Signal: unknown, no answer (%d)\n", ret);
	else
		max9526_log_signal(priv);

	v4l2_info(sd, "Standard: %s\n",
		  v4l2_norm_to_name(priv->set.std->id & ~V4L2_STD_NTSC_M_KR));
	v4l2_info(sd, "Clock: %u MHz %s, %s sampling%s\n",
		  regs[MAX9526_REG_OUTPUT] & MAX9526_SEL_54MHZ ? 54 : 27,
		  priv->clk ? "external" : "crystal",
		  max9526_is_async(priv, mon->status[0]) ? "async"
							 : "line-locked",
		  regs[MAX9526_REG_PLL] & MAX9526_PLLBYP ? ", PLL bypass" : "");
	v4l2_info(sd, "Power: %s, %s, %s\n",
		  !power ? "running" :
		  power == MAX9526_SLEEP ? "sleeping" : "shut down",
		  priv->streaming ? "streaming" : "stopped",
		  priv->irq ? "with IRQ" : "no IRQ");
	v4l2_info(sd, "Errors: %u bus, %u brown-outs, %u losses of lock\n",
		  mon->bus_errors, mon->brownouts, mon->lock_losses);

	return 0;
}

#ifdef CONFIG_VIDEO_ADV_DEBUG
static int max9526_g_register(struct v4l2_subdev *sd,
			      struct v4l2_dbg_register *reg)
{
	struct max9526 *priv = to_max9526(sd);
	unsigned int val = 0;
	int ret;

	if (reg->reg >= MAX9526_NUM_REGS)
		return -EINVAL;

	guard(mutex)(&priv->lock);

	/* The latches belong to the monitor. */
	if (reg->reg <= MAX9526_REG_STATUS1) {
		ret = max9526_measure(priv, MAX9526_PAD_SOURCE);
		val = priv->mon.status[reg->reg];
	} else {
		ret = priv->powered ? regmap_read(priv->regmap, reg->reg, &val)
				    : -ENODEV;
	}

	reg->val = val;
	reg->size = 1;

	return ret;
}

static int max9526_s_register(struct v4l2_subdev *sd,
			      const struct v4l2_dbg_register *reg)
{
	struct max9526 *priv = to_max9526(sd);

	if (reg->reg <= MAX9526_REG_STATUS1 || reg->reg >= MAX9526_NUM_REGS ||
	    reg->val > U8_MAX)
		return -EINVAL;

	guard(mutex)(&priv->lock);

	return priv->powered ? regmap_write(priv->regmap, reg->reg, reg->val)
			     : -ENODEV;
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

/* -----------------------------------------------------------------------------
 * Video and pad operations
 */

static int max9526_g_std(struct v4l2_subdev *sd, v4l2_std_id *id)
{
	struct max9526 *priv = to_max9526(sd);

	guard(mutex)(&priv->lock);
	*id = priv->set.std->id;

	return 0;
}

static int max9526_s_std(struct v4l2_subdev *sd, v4l2_std_id id)
{
	struct max9526 *priv = to_max9526(sd);
	struct max9526_settings set;
	int ret;

	guard(mutex)(&priv->lock);

	id &= max9526_allowed_stds(priv);
	if (!id)
		return -EINVAL;
	if (id & priv->set.std->id)
		return 0;
	if (priv->streaming)
		return -EBUSY;

	/* Unbroken lock carries the line count over: no second lock time. */
	if (!max9526_power_mode(priv)) {
		ret = max9526_look(priv, false);
		if (ret)
			return ret;
		if (max9526_has_lock(priv->mon.lines))
			max9526_search(priv, priv->mon.lines);
	}

	set = priv->set;
	set.std = max9526_find_std(id);

	return max9526_change(priv, &set);
}

/* Bridges ask only once, so the answer covers both inputs. */
static int max9526_g_tvnorms(struct v4l2_subdev *sd, v4l2_std_id *id)
{
	struct max9526 *priv = to_max9526(sd);

	*id = priv->inputs[MAX9526_PAD_VIN1].stds |
	      priv->inputs[MAX9526_PAD_VIN2].stds;

	return 0;
}

static int max9526_querystd(struct v4l2_subdev *sd, v4l2_std_id *id)
{
	struct max9526 *priv = to_max9526(sd);
	int ret;

	guard(mutex)(&priv->lock);

	ret = max9526_measure(priv, MAX9526_PAD_SOURCE);
	if (ret)
		return ret;

	if (priv->mon.signal == MAX9526_SIGNAL_525)
		*id = max9526_allowed_stds(priv) & V4L2_STD_525_60;
	else if (priv->mon.signal == MAX9526_SIGNAL_625)
		*id = max9526_allowed_stds(priv) & V4L2_STD_625_50;
	else
		*id = V4L2_STD_UNKNOWN;

	return 0;
}

static int max9526_g_input_status(struct v4l2_subdev *sd, u32 *status)
{
	struct max9526 *priv = to_max9526(sd);
	const struct max9526_monitor *mon = &priv->mon;
	int ret;

	guard(mutex)(&priv->lock);

	ret = max9526_measure(priv, MAX9526_PAD_SOURCE);
	if (ret)
		return ret;

	if (!max9526_has_lock(mon->signal)) {
		*status = mon->signal == MAX9526_SIGNAL_NONE ?
			  V4L2_IN_ST_NO_SIGNAL : V4L2_IN_ST_NO_H_LOCK;
		return 0;
	}

	*status = 0;
	if (!max9526_status_value(priv, V4L2_CID_MAX9526_COLOR_DETECTED))
		*status |= V4L2_IN_ST_NO_COLOR;
	if (mon->status[0] & MAX9526_CTHR &&
	    !(priv->set.regs[MAX9526_REG_COLOR] & MAX9526_CRKDIS))
		*status |= V4L2_IN_ST_COLOR_KILL;
	if (mon->status[0] & MAX9526_NONSTD)
		*status |= V4L2_IN_ST_VTR;
	if (mon->status[1] & MAX9526_ACP)
		*status |= V4L2_IN_ST_MACROVISION;

	return 0;
}

static int max9526_s_routing(struct v4l2_subdev *sd, u32 input, u32 output,
			     u32 config)
{
	if (input > MAX9526_INPUT_AUTO)
		return -EINVAL;

	return v4l2_ctrl_s_ctrl(to_max9526(sd)->input_ctrl, input);
}

static void max9526_stop_stream(struct max9526 *priv)
{
	guard(mutex)(&priv->lock);

	if (!priv->streaming)
		return;

	/* Should the write fail, the monitor will repeat it. */
	priv->streaming = false;
	max9526_apply(priv);
	pm_runtime_put_autosuspend(priv->dev);
}

static int max9526_start_stream(struct max9526 *priv)
{
	int ret;

	ret = pm_runtime_resume_and_get(priv->dev);
	if (ret)
		return ret;

	guard(mutex)(&priv->lock);

	/* Wait for lock, so that the first frame is good. */
	ret = priv->set.test_pattern ? max9526_look(priv, false)
				     : max9526_await(priv, MAX9526_PAD_SOURCE);

	/* A resuming bridge won't ask again, so the monitor keeps trying. */
	if ((!ret || priv->in_system_sleep) && !priv->streaming) {
		priv->streaming = true;
		ret = max9526_apply(priv);
		if (!ret || priv->in_system_sleep)
			return 0;
		priv->streaming = false;
	}

	pm_runtime_put_autosuspend(priv->dev);

	return ret;
}

static int max9526_s_stream(struct v4l2_subdev *sd, int enable)
{
	if (enable)
		return max9526_start_stream(to_max9526(sd));

	max9526_stop_stream(to_max9526(sd));

	return 0;
}

static const struct v4l2_subdev_video_ops max9526_video_ops = {
	.g_std = max9526_g_std,
	.s_std = max9526_s_std,
	.g_tvnorms = max9526_g_tvnorms,
	.querystd = max9526_querystd,
	.g_input_status = max9526_g_input_status,
	.s_routing = max9526_s_routing,
	.s_stream = max9526_s_stream,
#ifdef COMPAT_HAVE_G_PIXELASPECT
	.g_pixelaspect = compat_g_pixelaspect,
#endif
};

static u32 max9526_mbus_code(struct max9526 *priv)
{
	return priv->bus.bus.parallel.bus_width == 10 ?
	       MEDIA_BUS_FMT_UYVY10_2X10 : MEDIA_BUS_FMT_UYVY8_2X8;
}

static u32 max9526_field_height(struct max9526 *priv)
{
	guard(mutex)(&priv->lock);

	return priv->set.std->id & V4L2_STD_525_60 ? 240 : 288;
}

static int max9526_enum_mbus_code(struct v4l2_subdev *sd,
				  struct v4l2_subdev_state *state,
				  struct v4l2_subdev_mbus_code_enum *code)
{
	if (code->index)
		return -EINVAL;

	code->code = max9526_mbus_code(to_max9526(sd));

	return 0;
}

static int max9526_enum_frame_size(struct v4l2_subdev *sd,
				   struct v4l2_subdev_state *state,
				   struct v4l2_subdev_frame_size_enum *fse)
{
	struct max9526 *priv = to_max9526(sd);

	if (fse->index || fse->code != max9526_mbus_code(priv))
		return -EINVAL;

	fse->min_width = MAX9526_WIDTH;
	fse->max_width = MAX9526_WIDTH;
	fse->min_height = max9526_field_height(priv);
	fse->max_height = fse->min_height;

	return 0;
}

/*
 * The standard decides the format, TRY or ACTIVE, so there is nothing to keep
 * in a state. That also suits bridges that pass one with room for a single pad.
 */
static int max9526_get_fmt(struct v4l2_subdev *sd,
			   struct v4l2_subdev_state *state,
			   struct v4l2_subdev_format *format)
{
	struct max9526 *priv = to_max9526(sd);

	format->format = (struct v4l2_mbus_framefmt) {
		.width = MAX9526_WIDTH,
		.height = max9526_field_height(priv),
		.code = max9526_mbus_code(priv),
		.field = V4L2_FIELD_ALTERNATE,
		.colorspace = V4L2_COLORSPACE_SMPTE170M,
		.ycbcr_enc = V4L2_YCBCR_ENC_601,
		.quantization = V4L2_QUANTIZATION_LIM_RANGE,
		.xfer_func = V4L2_XFER_FUNC_709,
	};

	return 0;
}

static int max9526_get_mbus_config(struct v4l2_subdev *sd, unsigned int pad,
				   struct v4l2_mbus_config *config)
{
	if (pad != MAX9526_PAD_SOURCE)
		return -EINVAL;

	*config = to_max9526(sd)->bus;

	return 0;
}

static const struct v4l2_subdev_pad_ops max9526_pad_ops = {
	.enum_mbus_code = max9526_enum_mbus_code,
	.enum_frame_size = max9526_enum_frame_size,
	.get_fmt = max9526_get_fmt,
	.set_fmt = max9526_get_fmt,
	.get_mbus_config = max9526_get_mbus_config,
};

static const struct v4l2_subdev_ops max9526_subdev_ops = {
	.core = &max9526_core_ops,
	.video = &max9526_video_ops,
	.pad = &max9526_pad_ops,
};

/* -----------------------------------------------------------------------------
 * Media graph and lifetime
 */

/* The links to the inputs are analog, and have no format to validate. */
static const struct media_entity_operations max9526_entity_ops = {
	.get_fwnode_pad = v4l2_subdev_get_fwnode_pad_1_to_1,
};

static int max9526_link_input(struct max9526 *priv, struct media_entity *source,
			      unsigned int source_pad, unsigned int pad)
{
	return media_create_pad_link(source, source_pad, &priv->sd.entity, pad,
				     MEDIA_LNK_FL_ENABLED |
				     MEDIA_LNK_FL_IMMUTABLE);
}

/*
 * Have the sender of a signal suspend after its receiver and resume before it:
 * a bridge may need more frames in order to stop. A receiver that the sender
 * depends on can't be linked, and has to do without.
 */
static struct device_link *max9526_order_sleep(struct device *sender,
					       struct device *receiver)
{
	return device_link_add(receiver, sender, DL_FLAG_STATELESS);
}

static void max9526_unorder_sleep(struct device_link **link)
{
	if (*link)
		device_link_del(*link);
	*link = NULL;
}

static int max9526_upstream_bound(struct v4l2_async_notifier *notifier,
				  struct v4l2_subdev *sd,
				  struct v4l2_async_connection *asc)
{
	struct max9526_upstream *up = container_of(asc, typeof(*up), asc);
	struct max9526 *priv = to_max9526(notifier->sd);
	unsigned int pad = up->pad;
	int ret;

	if (priv->sd.v4l2_dev->mdev) {
		ret = media_entity_get_fwnode_pad(&sd->entity,
						  asc->match.fwnode,
						  MEDIA_PAD_FL_SOURCE);
		if (ret >= 0)
			ret = max9526_link_input(priv, &sd->entity, ret, pad);
		if (ret) {
			dev_err(priv->dev, "cannot link %s to port@%u: %d\n",
				sd->name, pad, ret);
			return ret;
		}
	}

	up->link = max9526_order_sleep(sd->dev, priv->dev);

	guard(mutex)(&priv->lock);
	priv->inputs[pad].upstream = sd;
	max9526_apply(priv);

	return 0;
}

static void max9526_upstream_unbind(struct v4l2_async_notifier *notifier,
				    struct v4l2_subdev *sd,
				    struct v4l2_async_connection *asc)
{
	struct max9526_upstream *up = container_of(asc, typeof(*up), asc);
	struct max9526 *priv = to_max9526(notifier->sd);

	max9526_unorder_sleep(&up->link);

	guard(mutex)(&priv->lock);
	max9526_switch_upstream(&priv->inputs[up->pad], false);
	priv->inputs[up->pad].upstream = NULL;
	max9526_apply(priv);
}

static const struct v4l2_async_notifier_operations max9526_notifier_ops = {
	.bound = max9526_upstream_bound,
	.unbind = max9526_upstream_unbind,
};

static void max9526_free(struct kref *kref)
{
	struct max9526 *priv = container_of(kref, struct max9526, kref);

	v4l2_ctrl_handler_free(&priv->ctrls);
	v4l2_subdev_cleanup(&priv->sd);
	media_entity_cleanup(&priv->sd.entity);
	mutex_destroy(&priv->lock);
	put_device(priv->dev);

	/* The core clears sd->devnode just after it has called .release(). */
	kfree_rcu(priv, rcu);
}

static void max9526_put(void *data)
{
	struct max9526 *priv = data;

	kref_put(&priv->kref, max9526_free);
}

static void max9526_unregistered(struct v4l2_subdev *sd)
{
	struct max9526 *priv = to_max9526(sd);

	scoped_guard(mutex, &priv->lock)
		priv->registered = false;

	max9526_unorder_sleep(&priv->bridge_link);
	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++)
		media_device_unregister_entity(&priv->inputs[i].connector);
}

static int max9526_registered(struct v4l2_subdev *sd)
{
	struct media_device *mdev = sd->v4l2_dev->mdev;
	struct max9526 *priv = to_max9526(sd);
	int ret;

	for (unsigned int i = 0; mdev && i < MAX9526_NUM_INPUTS; i++) {
		struct media_entity *connector = &priv->inputs[i].connector;

		if (!connector->name)
			continue;

		ret = media_device_register_entity(mdev, connector) ?:
		      max9526_link_input(priv, connector, 0, i);
		if (ret) {
			max9526_unregistered(sd);
			return ret;
		}
	}

	priv->bridge_link = max9526_order_sleep(priv->dev, sd->v4l2_dev->dev);

	/* An open device node can outlive the binding, until .release(). */
	if (!atomic_xchg(&priv->held_by_core, 1))
		kref_get(&priv->kref);

	guard(mutex)(&priv->lock);
	priv->registered = true;

	return 0;
}

static void max9526_release(struct v4l2_subdev *sd)
{
	struct max9526 *priv = to_max9526(sd);

	/* The core's error paths can release twice. */
	if (atomic_xchg(&priv->held_by_core, 0))
		max9526_put(priv);
}

static const struct v4l2_subdev_internal_ops max9526_internal_ops = {
	.registered = max9526_registered,
	.unregistered = max9526_unregistered,
	.release = max9526_release,
};

/* -----------------------------------------------------------------------------
 * Power management
 */

static int max9526_supplies_on(struct max9526 *priv)
{
	int ret;

	ret = regulator_bulk_enable(ARRAY_SIZE(max9526_supplies),
				    priv->supplies);
	if (ret) {
		dev_err(priv->dev, "cannot enable the supplies: %d\n", ret);
		return ret;
	}

	ret = clk_prepare_enable(priv->clk);
	if (ret) {
		dev_err(priv->dev, "cannot enable the clock: %d\n", ret);
		regulator_bulk_disable(ARRAY_SIZE(max9526_supplies),
				       priv->supplies);
		return ret;
	}

	fsleep(MAX9526_ANSWER_POLL_US);

	return 0;
}

static void max9526_supplies_off(struct max9526 *priv)
{
	clk_disable_unprepare(priv->clk);
	regulator_bulk_disable(ARRAY_SIZE(max9526_supplies), priv->supplies);
}

static int max9526_program_patiently(struct max9526 *priv)
{
	int ret;

	read_poll_timeout(max9526_program, ret, !ret, MAX9526_ANSWER_POLL_US,
			  MAX9526_ANSWER_TIMEOUT_US, false, priv);

	return ret;
}

/* Every writable bit is written, so the chip needs no reset. */
static int max9526_start(struct max9526 *priv)
{
	guard(mutex)(&priv->lock);

	priv->powered = true;
	max9526_restart(priv);

	return max9526_plan(priv, max9526_program_patiently(priv));
}

static void max9526_power_off(struct max9526 *priv)
{
	int ret;

	scoped_guard(mutex, &priv->lock) {
		if (!priv->powered)
			return;

		/* The supplies may be shared, and stay on. */
		priv->powered = false;
		ret = max9526_program_patiently(priv);
		if (ret)
			dev_warn(priv->dev, "cannot shut down: %d\n", ret);
	}

	wake_up_all(&priv->mon.wait);
	hrtimer_cancel(&priv->mon.timer);
	cancel_work_sync(&priv->mon.work);
	flush_delayed_work(&priv->mon.unmask_work);
	max9526_supplies_off(priv);
}

/*
 * An error would disable runtime PM for good, so none is returned. The monitor
 * repeats a failed write, and whoever needs the chip hears of the error there.
 */
static int max9526_set_awake(struct device *dev, bool awake)
{
	struct max9526 *priv = to_max9526(dev_get_drvdata(dev));

	guard(mutex)(&priv->lock);

	priv->awake = awake;
	priv->mon.lines = MAX9526_SIGNAL_UNKNOWN;
	if (awake)
		max9526_search(priv, MAX9526_SIGNAL_UNKNOWN);
	max9526_apply(priv);

	return 0;
}

static int max9526_runtime_suspend(struct device *dev)
{
	return max9526_set_awake(dev, false);
}

static int max9526_runtime_resume(struct device *dev)
{
	return max9526_set_awake(dev, true);
}

static int max9526_suspend(struct device *dev)
{
	struct max9526 *priv = to_max9526(dev_get_drvdata(dev));

	scoped_guard(mutex, &priv->lock)
		priv->in_system_sleep = true;
	max9526_power_off(priv);

	return 0;
}

static int max9526_resume(struct device *dev)
{
	struct max9526 *priv = to_max9526(dev_get_drvdata(dev));
	int ret;

	ret = max9526_supplies_on(priv);
	if (ret)
		return ret;

	/* A chip that doesn't answer yet is left to the monitor. */
	max9526_start(priv);

	return 0;
}

static void max9526_complete(struct device *dev)
{
	struct max9526 *priv = to_max9526(dev_get_drvdata(dev));

	guard(mutex)(&priv->lock);
	priv->in_system_sleep = false;
}

static const struct dev_pm_ops max9526_pm_ops = {
	.complete = pm_sleep_ptr(max9526_complete),
	SYSTEM_SLEEP_PM_OPS(max9526_suspend, max9526_resume)
	RUNTIME_PM_OPS(max9526_runtime_suspend, max9526_runtime_resume, NULL)
};

/* -----------------------------------------------------------------------------
 * Firmware
 */

static int max9526_parse_output(struct max9526 *priv)
{
	struct v4l2_fwnode_endpoint vep = { .bus_type = V4L2_MBUS_UNKNOWN };
	struct v4l2_mbus_config_parallel *bus = &vep.bus.parallel;
	u8 *output = &priv->set.regs[MAX9526_REG_OUTPUT];
	struct device *dev = priv->dev;
	struct fwnode_handle *ep;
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
	if (ret || (vep.bus_type != V4L2_MBUS_BT656 &&
		    vep.bus_type != V4L2_MBUS_PARALLEL))
		return dev_err_probe(dev, -EINVAL,
				     "bus-type must be BT.656 or parallel\n");

	if (!bus->bus_width)
		bus->bus_width = 8;
	if (bus->bus_width != 8 && bus->bus_width != 10)
		return dev_err_probe(dev, -EINVAL,
				     "bus-width is %u, must be 8 or 10\n",
				     bus->bus_width);

	if (vep.bus_type == V4L2_MBUS_PARALLEL) {
		if (bus->bus_width != 8)
			return dev_err_probe(dev, -EINVAL,
					     "bus-width must be 8 with HS and VS\n");
		if (bus->flags & (V4L2_MBUS_HSYNC_ACTIVE_LOW |
				  V4L2_MBUS_VSYNC_ACTIVE_LOW))
			return dev_err_probe(dev, -EINVAL,
					     "hsync-active and vsync-active must be 1\n");

		bus->flags |= V4L2_MBUS_HSYNC_ACTIVE_HIGH |
			      V4L2_MBUS_VSYNC_ACTIVE_HIGH;
		*output |= MAX9526_HSVS;
	}

	if (bus->flags & V4L2_MBUS_PCLK_SAMPLE_DUALEDGE)
		return dev_err_probe(dev, -EINVAL,
				     "pclk-sample must be 0 or 1\n");
	if (bus->flags & V4L2_MBUS_PCLK_SAMPLE_FALLING)
		*output |= MAX9526_LLC_INV;
	else
		bus->flags |= V4L2_MBUS_PCLK_SAMPLE_RISING;

	bus->flags |= V4L2_MBUS_DATA_ACTIVE_HIGH;
	priv->bus.type = vep.bus_type;
	priv->bus.bus.parallel = *bus;
#ifndef COMPAT_NO_LINK_FREQ
	priv->bus.link_freq = MAX9526_CLOCK_RATE;
#endif

	return 0;
}

static bool max9526_rate_is(unsigned long rate, unsigned long nominal)
{
	unsigned long margin = nominal / 1000000 * MAX9526_CLOCK_PPM;

	return rate >= nominal - margin && rate <= nominal + margin;
}

static int max9526_parse_clock(struct max9526 *priv)
{
	struct device *dev = priv->dev;
	u8 *regs = priv->set.regs;
	unsigned long rate;
	bool bypass;

	priv->clk = devm_clk_get_optional(dev, NULL);
	if (IS_ERR(priv->clk))
		return dev_err_probe(dev, PTR_ERR(priv->clk),
				     "cannot get clocks\n");

	if (priv->clk) {
		regs[MAX9526_REG_OUTPUT] |= MAX9526_XTAL_DIS;

		rate = clk_get_rate(priv->clk);
		if (max9526_rate_is(rate, 2 * MAX9526_CLOCK_RATE))
			regs[MAX9526_REG_OUTPUT] |= MAX9526_SEL_54MHZ;
		else if (!max9526_rate_is(rate, MAX9526_CLOCK_RATE))
			return dev_err_probe(dev, -EINVAL,
					     "clocks is %lu Hz, must be 27 or 54 MHz\n",
					     rate);
	}

	bypass = device_property_read_bool(dev, "maxim,pll-bypass");
	if (bypass && !(regs[MAX9526_REG_OUTPUT] & MAX9526_SEL_54MHZ))
		return dev_err_probe(dev, -EINVAL,
				     "maxim,pll-bypass needs clocks of 54 MHz\n");
	if (bypass)
		regs[MAX9526_REG_PLL] |= MAX9526_PLLBYP;

	if (bypass || device_property_read_bool(dev, "maxim,async-sampling"))
		regs[MAX9526_REG_PLL] |= FIELD_PREP(MAX9526_LLC_MODE,
						    MAX9526_LLC_MODE_ASYNC);

	return 0;
}

static int max9526_parse_connector(struct max9526 *priv, unsigned int pad,
				   struct fwnode_handle *node)
{
	struct max9526_input *input = &priv->inputs[pad];
	const char *label;
	u32 stds;

	if (!fwnode_property_read_u32(node, "sdtv-standards", &stds))
		input->stds &= stds;
	if (!input->stds)
		return dev_err_probe(priv->dev, -EINVAL,
				     "sdtv-standards of %pfwP has none that the chip decodes\n",
				     node);

	if (fwnode_property_read_string(node, "label", &label))
		label = fwnode_get_name(node);

	input->connector.name = label;
	input->connector.function = MEDIA_ENT_F_CONN_COMPOSITE;
	input->connector.flags = MEDIA_ENT_FL_CONNECTOR;
	input->connector_pad.flags = MEDIA_PAD_FL_SOURCE;

	return media_entity_pads_init(&input->connector, 1,
				      &input->connector_pad);
}

/* An input leads to a connector, to a subdevice, or to nothing we know of. */
static int max9526_parse_input(struct max9526 *priv, unsigned int pad)
{
	struct max9526_upstream *upstream;
	struct fwnode_handle *ep, *remote;
	int ret;

	priv->inputs[pad].stds = MAX9526_STDS;

	ep = fwnode_graph_get_endpoint_by_id(dev_fwnode(priv->dev), pad, 0,
					     FWNODE_GRAPH_ENDPOINT_NEXT);
	if (!ep)
		return 0;

	remote = fwnode_graph_get_remote_port_parent(ep);
	if (fwnode_device_is_compatible(remote, "composite-video-connector")) {
		ret = max9526_parse_connector(priv, pad, remote);
	} else {
		upstream = v4l2_async_nf_add_fwnode_remote(&priv->notifier, ep,
							   typeof(*upstream));
		ret = PTR_ERR_OR_ZERO(upstream);
		if (ret)
			dev_err_probe(priv->dev, ret,
				      "cannot follow port@%u\n", pad);
		else
			upstream->pad = pad;
	}

	fwnode_handle_put(remote);
	fwnode_handle_put(ep);

	return ret;
}

static int max9526_parse_firmware(struct max9526 *priv)
{
	int ret;

	ret = max9526_parse_output(priv) ?: max9526_parse_clock(priv);
	for (unsigned int i = 0; !ret && i < MAX9526_NUM_INPUTS; i++)
		ret = max9526_parse_input(priv, i);
	if (ret)
		return ret;

	priv->set.std = max9526_find_std(max9526_allowed_stds(priv));

	ret = devm_regulator_bulk_get_const(priv->dev,
					    ARRAY_SIZE(max9526_supplies),
					    max9526_supplies, &priv->supplies);
	if (ret)
		return dev_err_probe(priv->dev, ret,
				     "cannot get the supplies\n");

	return 0;
}

/* -----------------------------------------------------------------------------
 * Probe and remove
 */

/*
 * The static bits stand in for an ID. GPIO expanders use the same addresses,
 * and some would take even a register index for data, so this is a bare read,
 * which the chip answers from register 0 on.
 */
static int max9526_identify(struct i2c_client *client)
{
	u8 regs[MAX9526_NUM_REGS];
	int ret;

	if (read_poll_timeout(i2c_master_recv, ret, ret == sizeof(regs),
			      MAX9526_ANSWER_POLL_US, MAX9526_ANSWER_TIMEOUT_US,
			      false, client, regs, sizeof(regs)))
		return dev_err_probe(&client->dev, ret < 0 ? ret : -EIO,
				     "no answer: check the supplies and the address (reg, DEVADR pin)\n");

	for (unsigned int i = 0; i < MAX9526_NUM_REGS; i++)
		if ((regs[i] & max9526_static_bits[i]) !=
		    max9526_static_ones[i])
			return dev_err_probe(&client->dev, -ENODEV,
					     "not a MAX9526: another chip has this address (register 0x%02x is 0x%02x)\n",
					     i, regs[i]);

	return 0;
}

static struct max9526 *max9526_alloc(struct i2c_client *client)
{
	struct max9526 *priv;

	priv = kzalloc_obj(*priv);
	if (!priv)
		return NULL;

	kref_init(&priv->kref);
	mutex_init(&priv->lock);
	priv->dev = get_device(&client->dev);
	priv->irq = client->irq;
	priv->awake = !IS_ENABLED(CONFIG_PM);
	memcpy(priv->set.regs, max9526_static_ones, sizeof(priv->set.regs));

	priv->mon.settled = true;
	init_waitqueue_head(&priv->mon.wait);
	INIT_WORK(&priv->mon.work, max9526_work);
	INIT_DELAYED_WORK(&priv->mon.unmask_work, max9526_unmask_irq);
	hrtimer_setup(&priv->mon.timer, max9526_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);

	v4l2_i2c_subdev_init(&priv->sd, client, &max9526_subdev_ops);
	priv->sd.internal_ops = &max9526_internal_ops;
	priv->sd.flags |= V4L2_SUBDEV_FL_HAS_DEVNODE |
			  V4L2_SUBDEV_FL_HAS_EVENTS;
	priv->sd.entity.function = MEDIA_ENT_F_ATV_DECODER;
	priv->sd.entity.ops = &max9526_entity_ops;

	for (unsigned int i = 0; i < MAX9526_NUM_INPUTS; i++) {
		priv->pads[i].flags = MEDIA_PAD_FL_SINK;
		priv->pads[i].sig_type = PAD_SIGNAL_ANALOG;
	}
	priv->pads[MAX9526_PAD_SOURCE].flags = MEDIA_PAD_FL_SOURCE;
	priv->pads[MAX9526_PAD_SOURCE].sig_type = PAD_SIGNAL_DV;

	v4l2_async_subdev_nf_init(&priv->notifier, &priv->sd);
	priv->notifier.ops = &max9526_notifier_ops;

	if (devm_add_action_or_reset(priv->dev, max9526_put, priv))
		return NULL;

	return priv;
}

static void max9526_teardown(struct max9526 *priv)
{
	struct device *dev = priv->dev;

	pm_runtime_disable(dev);
	max9526_power_off(priv);

	/* A bridge that loses its subdevice doesn't stop it. */
	max9526_stop_stream(priv);
	if (priv->mon.holds_pm)
		pm_runtime_put_noidle(dev);

	pm_runtime_set_suspended(dev);
	pm_runtime_dont_use_autosuspend(dev);
}

static int max9526_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct max9526 *priv;
	int ret;

	priv = max9526_alloc(client);
	if (!priv)
		return -ENOMEM;

	priv->regmap = devm_regmap_init_i2c(client, &max9526_regmap_config);
	if (IS_ERR(priv->regmap))
		return dev_err_probe(dev, PTR_ERR(priv->regmap),
				     "cannot set up the register map\n");

	ret = max9526_parse_firmware(priv) ?:
	      max9526_init_ctrls(priv) ?:
	      media_entity_pads_init(&priv->sd.entity, MAX9526_NUM_PADS,
				     priv->pads) ?:
	      max9526_supplies_on(priv);
	if (ret)
		goto err_cleanup_notifier;

	ret = max9526_identify(client);
	if (ret) {
		max9526_supplies_off(priv);
		goto err_cleanup_notifier;
	}

#ifdef COMPAT_ASYNC_RESUME_HANGS
	device_disable_async_suspend(dev);
#endif

	/* The chip starts idle: nobody has asked for a picture yet. */
	pm_runtime_set_autosuspend_delay(dev, MAX9526_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_enable(dev);

	ret = max9526_start(priv);
	if (ret)
		goto err_teardown;

	if (priv->irq) {
		ret = devm_request_threaded_irq(dev, priv->irq, NULL,
						max9526_irq,
						IRQF_ONESHOT | IRQF_SHARED,
						dev_name(dev), priv);
		if (ret) {
			dev_err_probe(dev, ret, "cannot request interrupts\n");
			goto err_teardown;
		}
	}

	ret = v4l2_async_nf_register(&priv->notifier);
	if (ret)
		goto err_teardown;

	ret = v4l2_async_register_subdev(&priv->sd);
	if (ret) {
		dev_err_probe(dev, ret, "cannot register the subdevice\n");
		goto err_unregister_notifier;
	}

	return 0;

err_unregister_notifier:
	v4l2_async_nf_unregister(&priv->notifier);
err_teardown:
	max9526_teardown(priv);
err_cleanup_notifier:
	v4l2_async_nf_cleanup(&priv->notifier);

	return ret;
}

static void max9526_remove(struct i2c_client *client)
{
	struct max9526 *priv = to_max9526(i2c_get_clientdata(client));

	v4l2_async_nf_unregister(&priv->notifier);
	v4l2_async_unregister_subdev(&priv->sd);
	v4l2_async_nf_cleanup(&priv->notifier);
	max9526_teardown(priv);
}

static const struct of_device_id max9526_of_match[] = {
	{ .compatible = "maxim,max9526" },
	{ }
};
MODULE_DEVICE_TABLE(of, max9526_of_match);

static struct i2c_driver max9526_driver = {
	.driver = {
		.name = "max9526",
		.of_match_table = max9526_of_match,
		.pm = pm_ptr(&max9526_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = max9526_probe,
	.remove = max9526_remove,
};
module_i2c_driver(max9526_driver);

MODULE_DESCRIPTION("Maxim MAX9526 NTSC/PAL video decoder driver");
MODULE_LICENSE("GPL");
