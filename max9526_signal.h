/* SPDX-License-Identifier: GPL-2.0-only */
/* Maxim MAX9526 video decoder: the signal's state machine */

#ifndef __MAX9526_SIGNAL_H
#define __MAX9526_SIGNAL_H

#include <linux/types.h>

#include "max9526_regs.h"

#define MAX9526_NUM_INPUTS	2
#define MAX9526_INPUTS(vin1, vin2) (((vin1) ? 1 : 0) | ((vin2) ? 2 : 0))
#define MAX9526_ALL_INPUTS	MAX9526_INPUTS(true, true)

/* Lock takes three frames, typically. Allow a slow chip five times as long. */
#define MAX9526_LOCK_TIMEOUT_MS		600
/* Just under three frames at 60 Hz. Lock that shows sooner is left over. */
#define MAX9526_EARLIEST_LOCK_MS	96
#define MAX9526_POLL_MS			100

/* One moment in a field can set these latches. */
#define MAX9526_FLAGS		(MAX9526_CTHR | MAX9526_ADCOVR)

enum max9526_state {
	MAX9526_STALE,		/* not running, and the verdict may be wrong */
	MAX9526_IDLE,		/* not running, and the activity is unchanged */
	MAX9526_NONE,		/* no activity */
	MAX9526_GONE,		/* no activity, since a moment ago */
	MAX9526_UNLOCKED,	/* activity, and no sign of lock */
	MAX9526_LOCKED,
	/* The searches */
	MAX9526_RELOCK,		/* waiting, hands off, for lock to return */
	MAX9526_GUESS,		/* trying a standard that autodetection lacks */
	MAX9526_DETECT,		/* autodetection counts the lines */
	MAX9526_CONFIRM,	/* they fit that standard: back to it */
};

enum max9526_verdict {
	MAX9526_FIRST,		/* none yet, and the first is no news */
	MAX9526_525_LINES,
	MAX9526_625_LINES,
	MAX9526_NO_LOCK,
	MAX9526_NO_SIGNAL,
	MAX9526_BROKEN,		/* lock was lost, and any outcome is news */
};

/* What users are told. The first eight are the status controls. */
enum max9526_fact {
	MAX9526_VIN1_ACTIVE,
	MAX9526_VIN2_ACTIVE,
	MAX9526_HAS_LOCK,
	MAX9526_LINES,		/* the verdict if it is a lock, or 0 */
	MAX9526_HAS_COLOR,
	MAX9526_PROTECTED,
	MAX9526_NONSTANDARD,
	MAX9526_OVERRANGE,
	MAX9526_WEAK_BURST,
	MAX9526_MISFIT,		/* a stream is of the other line count */
	MAX9526_ABSENT,		/* the selected input has no signal */
	MAX9526_CHANGES,	/* counts the verdicts that were news */
	MAX9526_NUM_FACTS,
};

/* The settings that matter to the signal. Inputs have a bit each. */
struct max9526_setup {
	u8 power;		/* MAX9526_SHDN, MAX9526_SLEEP, or 0 to run */
	u8 selected;		/* inputs that the chip may be decoding */
	u8 watched;		/* inputs on which it can see a camera */
	u8 stdsel;
	u8 sampling;
	bool reset;		/* once: the decoder is told to start anew */
	bool streaming;
	bool followed;		/* somebody may be waiting for news */
};

struct max9526_sample {
	u16 status;		/* confirmed by a second read, if it is news */
	u16 tripped;		/* latches that any read found tripped */
	bool eager;		/* a reader waits for the present */
	bool late;		/* the look before this one failed */
};

/* It starts as zeros. Times are in milliseconds. */
struct max9526_signal {
	bool manual;		/* program the standard, don't autodetect */
	bool hide;		/* a stream shows the test generator */
	bool needs_chip;	/* it has to run for a verdict */
	s64 next_look;		/* unless an interrupt comes; or S64_MAX */
	u8 facts[MAX9526_NUM_FACTS];
	u16 sure;		/* the facts that are up to date, a bit each */
	unsigned int losses;

	struct max9526_setup setup;
	enum max9526_state state;
	enum max9526_verdict verdict;
	u8 proof;		/* lock rests on LSTLCK, HLOCK or nothing */
	bool asked;		/* the verdict may outlast this search */
	unsigned int falls;	/* of HLOCK in this state: two discredit it */
	s64 since;		/* when this state began */
	s64 deadline;
	s64 looked;		/* when the last sample was taken */
	u16 status;

	u8 active;		/* inputs that had a signal when last known */
	u8 known;
	s64 disturbed;	/* when activity detection started anew */
	s64 blind_until;

	u8 flags;		/* as confirmed by two windows of time */
	u8 flags_seen[2];	/* in this window, and in the last */
	bool flags_open;	/* another window is needed */
	s64 window;
};

void max9526_signal_configure(struct max9526_signal *sig,
			      const struct max9526_setup *setup, s64 now);
void max9526_signal_step(struct max9526_signal *sig,
			 const struct max9526_sample *sample, s64 now);

#endif /* __MAX9526_SIGNAL_H */
