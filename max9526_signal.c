// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maxim MAX9526 video decoder: the signal's state machine. It does no I/O.
 * Copyright (C) 2026 the max9526 authors
 *
 * The line count, L525, is valid only once the decoder is "locked and operating
 * normally". A clear LSTLCK proves that. HLOCK doesn't: it may come long
 * before, and may stay away from a picture that decodes well. So it counts only
 * as a weak lock, after a timeout, where the demodulator finds no color.
 *
 * PAL and NTSC-M are always decoded by autodetection, which keeps L525 true and
 * needs no write. The other standards are "rare": they have to be programmed,
 * after which L525 may merely repeat what was programmed.
 */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "max9526_signal.h"

/* Four frames at 50 Hz, by when a typical chip has its picture */
#define MAX9526_USUAL_LOCK_MS		160
/* Less than a field, so that few are sent in another camera's timing */
#define MAX9526_SEARCH_POLL_MS		16
/* More than a field, over which the flags are gathered */
#define MAX9526_WINDOW_MS		25

/*
 * The datasheet gives no time for activity detection. Allow the sync slicers a
 * frame, and the ADC, which serves the selected input, a little more than the
 * 400 ms that boards are known to wait after a shutdown.
 */
#define MAX9526_SLICER_MS		40
#define MAX9526_ADC_MS			420

static bool max9526_is_rare(u8 stdsel)
{
	return stdsel != MAX9526_STDSEL_PAL && stdsel != MAX9526_STDSEL_NTSC_M;
}

static bool max9526_fits(const struct max9526_signal *sig)
{
	return !!(sig->status & MAX9526_L525) ==
	       MAX9526_STDSEL_IS_525(sig->setup.stdsel);
}

/*
 * Each change of mode or picture source makes the output's timing jump, so the
 * states that ride out a dropout make none. Elsewhere the generator holds the
 * selected timing, until the camera is known to fit or can't be judged.
 */
static void max9526_enter(struct max9526_signal *sig, enum max9526_state state,
			  s64 now)
{
	bool rare = max9526_is_rare(sig->setup.stdsel);

	/* Leaving autodetection may cost a lock time, hence the guess. */
	if (state == MAX9526_GUESS && !rare)
		state = MAX9526_DETECT;

	sig->state = state;
	sig->since = now;
	sig->deadline = now + MAX9526_LOCK_TIMEOUT_MS;
	/* Where the lock to confirm has no HLOCK, that is worth no more. */
	sig->falls = state == MAX9526_CONFIRM &&
		     !(sig->status & MAX9526_HLOCK) ? 2 : 0;

	if (state == MAX9526_LOCKED) {
		sig->hide = !max9526_fits(sig);
	} else if (state != MAX9526_GONE && state != MAX9526_RELOCK) {
		sig->manual = rare && state != MAX9526_DETECT;
		sig->hide = state != MAX9526_UNLOCKED;
	}
}

static void max9526_conclude(struct max9526_signal *sig,
			     enum max9526_verdict verdict,
			     enum max9526_state state, s64 now)
{
	if (sig->verdict != verdict && sig->verdict != MAX9526_FIRST)
		sig->facts[MAX9526_CHANGES]++;
	sig->verdict = verdict;
	sig->asked = false;
	max9526_enter(sig, state, now);

	sig->flags = sig->status & MAX9526_FLAGS;
	sig->flags_seen[0] = 0;
	sig->flags_seen[1] = sig->flags;
	sig->flags_open = true;
	sig->window = now;
}

static noinline s64 max9526_next_look(const struct max9526_signal *sig)
{
	s64 earliest = sig->since + MAX9526_EARLIEST_LOCK_MS;
	s64 last = max3(sig->looked, sig->since, sig->disturbed);
	s64 next = S64_MAX;

	/* No interrupt says that lock has come. Steps add a sixteenth to it. */
	if (sig->state >= MAX9526_RELOCK && last >= earliest)
		next = min(sig->deadline, last + ((last - sig->since) >> 4));
	else if (sig->state >= MAX9526_RELOCK)
		next = min(earliest, last + MAX9526_SEARCH_POLL_MS);
	else if (sig->state >= MAX9526_UNLOCKED && sig->flags_open)
		next = sig->window + MAX9526_WINDOW_MS;
	else if (sig->state >= MAX9526_UNLOCKED && sig->status & MAX9526_LSTLCK)
		next = last + MAX9526_POLL_MS;
	else if (sig->state == MAX9526_GONE)
		next = sig->deadline;

	if (sig->setup.watched & ~sig->known)
		next = min3(next, sig->blind_until, last + MAX9526_SLICER_MS);

	return next;
}

static void max9526_derive_outputs(struct max9526_signal *sig)
{
	const u16 flags = BIT(MAX9526_HAS_COLOR) | BIT(MAX9526_OVERRANGE) |
			  BIT(MAX9526_WEAK_BURST) | BIT(MAX9526_ABSENT);
	bool locked = sig->state == MAX9526_LOCKED;
	bool judged = locked || sig->state == MAX9526_UNLOCKED;
	u8 *facts = sig->facts;

	sig->next_look = max9526_next_look(sig);
	sig->needs_chip = sig->state >= MAX9526_RELOCK ||
			  (sig->state == MAX9526_STALE && sig->setup.followed &&
			   sig->setup.selected & sig->known & sig->active);

	facts[MAX9526_VIN1_ACTIVE] = sig->active & 1;
	facts[MAX9526_VIN2_ACTIVE] = sig->active >> 1;
	sig->sure = sig->known | BIT(MAX9526_CHANGES);
	if (sig->setup.streaming)
		sig->sure |= BIT(MAX9526_ABSENT);

	/* While the last verdict may still hold, its facts stay, unsure. */
	if (sig->asked || sig->state <= MAX9526_IDLE)
		return;

	facts[MAX9526_HAS_LOCK] = locked;
	facts[MAX9526_LINES] = locked ? sig->verdict : 0;
	facts[MAX9526_WEAK_BURST] = locked && sig->flags & MAX9526_CTHR;
	facts[MAX9526_HAS_COLOR] = locked && !facts[MAX9526_WEAK_BURST] &&
				   !(sig->status & MAX9526_LSTLCK);
	facts[MAX9526_PROTECTED] = locked && sig->status & MAX9526_ACP;
	facts[MAX9526_NONSTANDARD] = judged && sig->status & MAX9526_NONSTD;
	facts[MAX9526_OVERRANGE] = judged && sig->flags & MAX9526_ADCOVR;
	facts[MAX9526_MISFIT] = locked && sig->setup.streaming && sig->hide;
	facts[MAX9526_ABSENT] = sig->state <= MAX9526_GONE;

	/*
	 * A bridge may hold up its buffers while a reader waits. So in a stream
	 * a signal that is just coming back has no lock, and an event follows.
	 */
	if (sig->setup.streaming || sig->state < MAX9526_RELOCK)
		sig->sure |= GENMASK(MAX9526_ABSENT, MAX9526_HAS_LOCK);
	if (locked && sig->flags_open)
		sig->sure &= ~flags;
}

/* Take in the settings, changed or not, that the chip is about to be given. */
void max9526_signal_configure(struct max9526_signal *sig,
			      const struct max9526_setup *setup, s64 now)
{
	const struct max9526_setup old = sig->setup;
	bool other_source = setup->selected != old.selected || setup->reset ||
			    (setup->watched ^ old.watched) & setup->selected;
	bool other_std = setup->stdsel != old.stdsel;
	bool other_mode = other_std && (max9526_is_rare(setup->stdsel) ||
			  sig->manual || sig->state == MAX9526_GONE);
	bool waking = old.power && !setup->power;

	sig->setup = *setup;
	sig->known &= setup->watched & old.watched;

	if (other_source || setup->watched & ~old.watched ||
	    setup->power != old.power) {
		/* Where a slicer has just seen nothing, the ADC won't. */
		if (other_source || (waking && sig->state != MAX9526_NONE))
			sig->blind_until = now + MAX9526_ADC_MS;
		else if (sig->blind_until < now + MAX9526_SLICER_MS)
			sig->blind_until = now + MAX9526_SLICER_MS;
		sig->disturbed = now;
	}

	if (setup->power) {
		if (other_source || other_mode || sig->state >= MAX9526_RELOCK)
			max9526_enter(sig, MAX9526_STALE, now);
		else if (sig->state >= MAX9526_UNLOCKED)
			max9526_enter(sig, MAX9526_IDLE, now);
		else if (sig->state == MAX9526_GONE)
			max9526_enter(sig, MAX9526_NONE, now);
	} else if (waking || other_source || other_mode ||
		   setup->sampling != old.sampling) {
		sig->asked = true;
		max9526_enter(sig, MAX9526_GUESS, now);
	} else if (other_std && sig->state == MAX9526_LOCKED) {
		/* Autodetection serves both common standards alike. */
		max9526_enter(sig, MAX9526_LOCKED, now);
	}

	max9526_derive_outputs(sig);
}

static void max9526_track_activity(struct max9526_signal *sig, s64 now)
{
	u8 seen = MAX9526_INPUTS(sig->status & MAX9526_VID1,
				 sig->status & MAX9526_VID2);

	/* At first, a signal on the selected input may be the slicer's word. */
	if (!(sig->setup.selected & ~seen) &&
	    now >= sig->disturbed + MAX9526_SLICER_MS)
		sig->blind_until = now;

	sig->known = sig->setup.watched;
	if (now < sig->blind_until)
		sig->known &= seen;
	sig->active = (sig->active & ~sig->known) | (seen & sig->known);
}

/* Two windows must agree on a flag, so that one bad read is no news. */
static void max9526_track_flags(struct max9526_signal *sig,
				const struct max9526_sample *sample, s64 now)
{
	u8 seen = sig->flags_seen[0] | (sample->tripped & MAX9526_FLAGS);
	u8 last = sig->flags_seen[1];
	s64 length = now - sig->window;
	s64 limit = 2 * (sample->eager ? MAX9526_WINDOW_MS : MAX9526_POLL_MS);

	sig->flags_seen[0] = seen;
	if (length < MAX9526_WINDOW_MS)
		return;

	sig->flags = (seen & last) | (sig->flags & (seen | last));
	/* What a latch has kept for long may be over by now. */
	sig->flags_open = seen != sig->flags || (seen && length > limit);
	sig->flags_seen[0] = 0;
	sig->flags_seen[1] = seen;
	sig->window = now;
}

static void max9526_lose_signal(struct max9526_signal *sig, s64 now)
{
	bool dropout = sig->state >= MAX9526_UNLOCKED &&
		       sig->state <= MAX9526_RELOCK;

	if (sig->state == MAX9526_LOCKED)
		sig->losses++;
	if (sig->state != MAX9526_GONE || now >= sig->deadline)
		max9526_conclude(sig, MAX9526_NO_SIGNAL,
				 dropout ? MAX9526_GONE : MAX9526_NONE, now);
}

/* Only the evidence that lock was resting on can take it away. */
static void max9526_watch_lock(struct max9526_signal *sig, u16 before,
			       bool hlock_fell, s64 now)
{
	if (!(sig->status & MAX9526_LSTLCK))
		sig->proof = MAX9526_LSTLCK;

	if ((sig->status ^ before) & MAX9526_L525 ||
	    (sig->status ^ MAX9526_HLOCK) & sig->proof) {
		sig->losses++;
		sig->verdict = MAX9526_BROKEN;
		max9526_enter(sig, MAX9526_RELOCK, now);
	} else if (sig->proof == MAX9526_HLOCK && hlock_fell) {
		/* A bad read, or another camera and a quick HLOCK */
		sig->asked = true;
		max9526_enter(sig, MAX9526_RELOCK, now);
	}
}

static bool max9526_is_ripe(struct max9526_signal *sig, bool hlock_fell,
			    s64 now)
{
	if (sig->state == MAX9526_UNLOCKED) {
		/* Longer than a search, lest a flicker toggle the verdict. */
		if (hlock_fell || !(sig->status & MAX9526_HLOCK))
			sig->since = now;
		sig->deadline = sig->since + 2 * MAX9526_LOCK_TIMEOUT_MS;
	} else if (sig->state != MAX9526_RELOCK &&
		   now < sig->since + MAX9526_EARLIEST_LOCK_MS) {
		return false;
	} else if (hlock_fell) {
		/* Once may be another camera, which gets its own lock time. */
		sig->deadline = (sig->falls++ ? sig->since : now) +
				MAX9526_LOCK_TIMEOUT_MS;
	}

	return !(sig->status & MAX9526_LSTLCK) || now >= sig->deadline;
}

static void max9526_judge(struct max9526_signal *sig, s64 now)
{
	bool strong = !(sig->status & MAX9526_LSTLCK);
	bool weak = sig->status & MAX9526_HLOCK && sig->falls < 2;
	bool flickers = sig->proof == MAX9526_HLOCK && sig->falls >= 2;
	bool fits = max9526_fits(sig);
	bool proven;

	sig->proof = strong ? MAX9526_LSTLCK : weak ? MAX9526_HLOCK : 0;

	/* In a programmed standard, L525 needs support. */
	if (sig->state == MAX9526_CONFIRM)
		proven = fits && (sig->proof || sig->falls >= 2);
	else if (sig->state == MAX9526_RELOCK)
		proven = fits && (strong || flickers || (weak && sig->asked));
	else
		proven = fits && strong && !(sig->status & MAX9526_CTHR);

	if (!sig->proof &&
	    (!sig->manual || (sig->state == MAX9526_CONFIRM && !fits)))
		max9526_conclude(sig, MAX9526_NO_LOCK, MAX9526_UNLOCKED, now);
	else if (sig->manual && !proven)
		max9526_enter(sig, MAX9526_DETECT, now);
	else if (!sig->manual && fits && max9526_is_rare(sig->setup.stdsel))
		max9526_enter(sig, MAX9526_CONFIRM, now);
	else
		max9526_conclude(sig, sig->status & MAX9526_L525 ?
				 MAX9526_525_LINES : MAX9526_625_LINES,
				 MAX9526_LOCKED, now);
}

void max9526_signal_step(struct max9526_signal *sig,
			 const struct max9526_sample *sample, s64 now)
{
	u8 selected = sig->setup.selected, was_active = sig->active;
	u16 before = sig->status;
	/* Where HLOCK has failed before, it must last from its rise on. */
	u16 high = sig->verdict == MAX9526_NO_LOCK && !sig->manual ?
		   before | sample->status : before;
	bool hlock_fell = high & sample->tripped & MAX9526_HLOCK;

	sig->looked = now;
	sig->status = sample->status;
	max9526_track_activity(sig, now);
	max9526_track_flags(sig, sample, now);

	if (!(selected & sig->known & sig->active)) {
		if (selected & ~sig->known && sig->state != MAX9526_LOCKED)
			sig->deadline = now + MAX9526_LOCK_TIMEOUT_MS;
		else
			max9526_lose_signal(sig, now);
	} else if (sig->setup.power) {
		/* Asleep, no latch keeps a gap that a failed look missed. */
		if (sig->state == MAX9526_NONE || sample->late ||
		    (sig->active ^ was_active) & selected)
			max9526_enter(sig, MAX9526_STALE, now);
	} else if (sig->state == MAX9526_NONE) {
		max9526_enter(sig, MAX9526_GUESS, now);
	} else if (sig->state == MAX9526_GONE) {
		max9526_enter(sig, MAX9526_RELOCK, now);
	} else if (sig->state == MAX9526_LOCKED) {
		max9526_watch_lock(sig, before, hlock_fell, now);
	} else if (max9526_is_ripe(sig, hlock_fell, now)) {
		max9526_judge(sig, now);
	} else if (sig->manual &&
		   now >= sig->since + MAX9526_USUAL_LOCK_MS) {
		/* The timing is right in this mode: when in doubt, show. */
		sig->hide = false;
	}

	max9526_derive_outputs(sig);
}
