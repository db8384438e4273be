/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Everything that makes the bound driver talk to the chip, as operations that
 * a test can spoil. A trial is one operation, from a known state to the checks
 * that nothing is left wrong.
 */
#ifndef TESTS_TRIAL_H
#define TESTS_TRIAL_H

#include "decoder.h"

enum state {
	IDLE = BIT(0),
	LISTENING = BIT(1),	/* idle, with subscribers */
	RUNNING = BIT(2),	/* locked, within the autosuspend delay */
	STREAMING = BIT(3),	/* with subscribers */
};

struct trial {
	struct decoder *d;
	/* Subscribed to source changes and to vin2_active, or -1. */
	int events, rear_events;
	/* How many events each must get. */
	unsigned int news, rear_news;
	/* What each camera sends, or NULL. */
	const struct standard *cameras[2];
	bool streaming;
};

struct operation {
	const char *name;
	/* Returns 0 or an error, and checks the result that goes with it. */
	int (*run)(struct trial *t);
	unsigned int states;
	/* For so long afterwards, the driver's transfers are still its work. */
	unsigned int aftermath_ms;
	void (*prepare)(struct trial *t);
};

extern const struct operation operations[30];

#define for_each_state(state, states)					\
	for (unsigned int left = (states), state; (state = left & -left); \
	     left &= ~state)

const char *state_name(enum state state);

struct trial trial_setup(void);
void trial_begin(struct trial *t, const struct operation *operation,
		 enum state state);
/* Call this when the fault is over. */
void trial_end(struct trial *t);

void trial_set_camera(struct trial *t, unsigned int number,
		      const struct standard *standard);
/* The active lines of the signal on the selected input, or 0. */
unsigned int trial_lines(struct trial *t);

#endif
