// SPDX-License-Identifier: GPL-2.0-only
/*
 * KUnit tests of the MAX9526's signal state machine. The first walk all that
 * can be reached from power-on, with every sample and every change of settings.
 * The others each follow one story, to the millisecond.
 */

#include <kunit/test.h>
#include <linux/bitmap.h>
#include <linux/module.h>

/* A copy of its own, under names that a built-in driver does not have */
#define max9526_signal_configure	max9526_tested_configure
#define max9526_signal_step		max9526_tested_step
#include "max9526_signal.c"

#define COLOR	(MAX9526_VID1 | MAX9526_HLOCK)
#define WEAK	(COLOR | MAX9526_CTHR | MAX9526_LSTLCK)
#define BARE	(WEAK & ~MAX9526_HLOCK)
#define FAINT	(COLOR | MAX9526_CTHR)

#define FACT(name)	BIT(MAX9526_##name)
#define ALL_FACTS	(BIT(MAX9526_NUM_FACTS) - 1)
#define CAMERA		(FACT(VIN1_ACTIVE) | FACT(HAS_LOCK) | FACT(LINES))

/* A setup's number is a sum of these. With none, the chip runs PAL on VIN1. */
#define PLAIN		0
#define ANY_INPUT	BIT(0)
#define RARE		BIT(1)
#define STREAMING	BIT(2)
#define ASLEEP		BIT(3)
#define SHUT_DOWN	BIT(4)

/* A state machine, and the time */
struct node {
	struct max9526_signal sig;
	s64 now;
};

typedef bool (*invariant)(const struct node *from, const struct node *to);

static const u16 status_bits[] = {
	MAX9526_VID1, MAX9526_HLOCK, MAX9526_LSTLCK, MAX9526_L525, MAX9526_CTHR,
};

/* One on each side of each of the machine's times */
static const u16 delays_ms[] = { 1, 100, 610, 1210 };

#define NUM_SETUPS	(3 * 2 * 2 * 2)
#define NUM_MOVES	(NUM_SETUPS + 2 * 32 * ARRAY_SIZE(delays_ms))
#define KEY_BITS	20
#define MAX_NODES	4096

static struct node *nodes;
static unsigned int num_nodes;

static struct max9526_setup nth_setup(unsigned int n)
{
	u8 power = n & SHUT_DOWN ? MAX9526_SHDN :
		   n & ASLEEP ? MAX9526_SLEEP : 0;

	return (struct max9526_setup) {
		.power = power,
		.selected = n & ANY_INPUT ? MAX9526_ALL_INPUTS : BIT(0),
		.watched = power == MAX9526_SHDN ? 0 : MAX9526_ALL_INPUTS,
		.stdsel = n & RARE ? MAX9526_STDSEL_PAL_60 : MAX9526_STDSEL_PAL,
		.streaming = !power && n & STREAMING,
		.followed = true,
	};
}

static u16 nth_status(unsigned int n)
{
	u16 status = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(status_bits); i++)
		if (n & BIT(i))
			status |= status_bits[i];

	return status;
}

/* @latched is what the first of two reads had otherwise. */
static void look(struct node *node, unsigned int ms, u16 status, u16 latched)
{
	const struct max9526_sample sample = {
		.status = status,
		.tripped = (status ^ MAX9526_HLOCK) | latched,
	};

	node->now += ms;
	if (node->sig.setup.power != MAX9526_SHDN)
		max9526_signal_step(&node->sig, &sample, node->now);
}

static void configure(struct node *node, struct max9526_setup setup)
{
	max9526_signal_configure(&node->sig, &setup, node->now);
}

static struct node after_move(const struct node *from, unsigned int move)
{
	struct node to = *from;

	if (move < NUM_SETUPS) {
		configure(&to, nth_setup(move));
	} else {
		move -= NUM_SETUPS;
		look(&to, delays_ms[move / 64], nth_status(move),
		     move & 32 ? MAX9526_HLOCK : 0);
	}

	return to;
}

/* Nodes that agree in this much count as one. */
static unsigned int key_of(const struct max9526_signal *sig)
{
	return sig->state | sig->verdict << 4 | sig->manual << 7 |
	       sig->hide << 8 | sig->asked << 9 | (sig->known & 1) << 10 |
	       (sig->state == MAX9526_LOCKED ? sig->proof : 0) << 11 |
	       !!(sig->status & MAX9526_HLOCK) << 14 |
	       (sig->setup.power == MAX9526_SHDN) << 15 |
	       (sig->setup.stdsel & 1) << 16 | sig->setup.streaming << 17 |
	       (sig->setup.selected >> 1) << 18 |
	       (sig->setup.power == MAX9526_SLEEP) << 19;
}

static struct node power_on(unsigned int setup)
{
	struct node off = { .sig.setup.power = MAX9526_SHDN, .now = 1000 };

	return after_move(&off, setup);
}

static int find_nodes(struct kunit_suite *suite)
{
	unsigned long *seen = bitmap_zalloc(BIT(KEY_BITS), GFP_KERNEL);

	nodes = kvcalloc(MAX_NODES, sizeof(*nodes), GFP_KERNEL);
	if (!seen || !nodes) {
		bitmap_free(seen);
		return -ENOMEM;
	}

	nodes[0] = power_on(PLAIN);
	num_nodes = 1;

	for (unsigned int i = 0; i < num_nodes; i++) {
		for (unsigned int move = 0; move < NUM_MOVES; move++) {
			struct node to = after_move(&nodes[i], move);

			if (!__test_and_set_bit(key_of(&to.sig), seen) &&
			    num_nodes < MAX_NODES)
				nodes[num_nodes++] = to;
		}
		cond_resched();
	}

	bitmap_free(seen);

	return 0;
}

static void free_nodes(struct kunit_suite *suite)
{
	kvfree(nodes);
}

static void walk_reaches_every_state(struct kunit *test)
{
	unsigned long states = 0;

	for (unsigned int i = 0; i < num_nodes; i++)
		states |= BIT(nodes[i].sig.state);

	kunit_info(test, "%u nodes, %zu moves each\n", num_nodes, NUM_MOVES);
	KUNIT_EXPECT_LT(test, num_nodes, MAX_NODES);
	KUNIT_EXPECT_EQ(test, states, GENMASK(MAX9526_CONFIRM, 0));
}

static bool says(const struct node *node, enum max9526_fact fact)
{
	return node->sig.sure & BIT(fact) && node->sig.facts[fact];
}

static bool answers_only_what_the_chip_shows(const struct node *from,
					     const struct node *to)
{
	const struct max9526_signal *sig = &to->sig;

	return !says(to, MAX9526_LINES) ||
	       (!sig->setup.power && sig->status & MAX9526_VID1 &&
		(sig->facts[MAX9526_LINES] == MAX9526_525_LINES) ==
		!!(sig->status & MAX9526_L525));
}

static bool hlock_alone_takes_the_timeout(const struct node *from,
					  const struct node *to)
{
	return from->sig.state == MAX9526_LOCKED ||
	       to->sig.state != MAX9526_LOCKED ||
	       !(to->sig.status & MAX9526_LSTLCK) ||
	       to->now >= from->sig.since + MAX9526_LOCK_TIMEOUT_MS;
}

static bool waking_withdraws_the_answer(const struct node *from,
					const struct node *to)
{
	return (from->sig.setup.power == to->sig.setup.power &&
		from->sig.setup.selected == to->sig.setup.selected) ||
	       !says(to, MAX9526_HAS_LOCK);
}

static bool common_standards_are_autodetected(const struct node *from,
					      const struct node *to)
{
	return to->sig.setup.power ||
	       to->sig.setup.stdsel != MAX9526_STDSEL_PAL ||
	       (!to->sig.manual && to->sig.state != MAX9526_GUESS);
}

static bool only_other_lines_stay_hidden(const struct node *from,
					 const struct node *to)
{
	const struct max9526_signal *sig = &to->sig;
	bool is_525 = sig->setup.stdsel == MAX9526_STDSEL_PAL_60;

	if (sig->state == MAX9526_UNLOCKED)
		return !sig->hide && sig->manual == is_525;
	if (sig->state != MAX9526_LOCKED)
		return true;

	return sig->hide == ((sig->verdict == MAX9526_525_LINES) != is_525) &&
	       (sig->hide || sig->manual == is_525);
}

static bool dropouts_are_hands_off(const struct node *from,
				   const struct node *to)
{
	const struct max9526_signal *a = &from->sig, *b = &to->sig;
	bool riding = a->state == MAX9526_LOCKED || a->state == MAX9526_GONE ||
		      a->state == MAX9526_RELOCK;

	if (!riding || to->now == from->now ||
	    to->now >= a->since + MAX9526_LOCK_TIMEOUT_MS ||
	    (a->state == MAX9526_RELOCK && !(b->status & MAX9526_LSTLCK) &&
	     a->hide == max9526_fits(b)))
		return true;

	return a->manual == b->manual && a->hide == b->hide;
}

static bool each_new_verdict_is_one_change(const struct node *from,
					   const struct node *to)
{
	const struct max9526_signal *a = &from->sig, *b = &to->sig;
	bool news = a->verdict != b->verdict && a->verdict != MAX9526_FIRST &&
		    b->verdict != MAX9526_BROKEN;

	return (u8)(b->facts[MAX9526_CHANGES] - a->facts[MAX9526_CHANGES]) ==
	       news;
}

static bool an_open_question_has_a_next_look(const struct node *from,
					     const struct node *to)
{
	const struct max9526_signal *sig = &to->sig;
	bool open = !sig->setup.power && sig->sure != ALL_FACTS;

	if (to->now > from->now && sig->next_look <= to->now)
		return false;

	return !open || sig->next_look <= to->now + MAX9526_POLL_MS;
}

#define INVARIANT(name) { #name, name }

static const struct {
	const char *name;
	invariant holds;
} invariants[] = {
	INVARIANT(answers_only_what_the_chip_shows),
	INVARIANT(hlock_alone_takes_the_timeout),
	INVARIANT(waking_withdraws_the_answer),
	INVARIANT(common_standards_are_autodetected),
	INVARIANT(only_other_lines_stay_hidden),
	INVARIANT(dropouts_are_hands_off),
	INVARIANT(each_new_verdict_is_one_change),
	INVARIANT(an_open_question_has_a_next_look),
};

static void every_move_keeps_the_invariants(struct kunit *test)
{
	for (unsigned int n = 0; n < num_nodes * NUM_MOVES; n++) {
		const struct node *from = &nodes[n / NUM_MOVES];
		struct node to = after_move(from, n % NUM_MOVES);

		for (unsigned int i = 0; i < ARRAY_SIZE(invariants); i++) {
			if (invariants[i].holds(from, &to))
				continue;

			KUNIT_FAIL(test, "%s: %05x to %05x by move %zu",
				   invariants[i].name, key_of(&from->sig),
				   key_of(&to.sig), n % NUM_MOVES);
			return;
		}
	}
}

static void hold(struct node *node, u16 status, unsigned int ms)
{
	for (unsigned int left = ms; left; left -= min(left, 50U))
		look(node, min(left, 50U), status, 0);
}

static void steady_signal_settles_for_good(struct kunit *test)
{
	static const u16 signals[] = {
		0, COLOR, COLOR | MAX9526_L525, WEAK | MAX9526_L525, BARE,
	};

	for (unsigned int n = 0; n < num_nodes * ARRAY_SIZE(signals); n++) {
		u16 status = signals[n % ARRAY_SIZE(signals)];
		struct node node = nodes[n / ARRAY_SIZE(signals)], later;

		if (node.sig.setup.power)
			continue;

		hold(&node, status, 5 * MAX9526_LOCK_TIMEOUT_MS);
		later = node;
		look(&later, 10000, status, 0);

		KUNIT_ASSERT_TRUE(test, node.sig.sure & BIT(MAX9526_LINES));
		KUNIT_ASSERT_EQ(test, says(&node, MAX9526_ABSENT), !status);
		if (status & MAX9526_HLOCK)
			KUNIT_ASSERT_TRUE(test, says(&node, MAX9526_HAS_LOCK));
		KUNIT_ASSERT_EQ(test, key_of(&later.sig), key_of(&node.sig));
		KUNIT_ASSERT_EQ(test, later.sig.facts[MAX9526_CHANGES],
				node.sig.facts[MAX9526_CHANGES]);
	}
}

static s64 next_look_in(const struct node *node)
{
	return node->sig.next_look - node->now;
}

/* Look now and when asked, as the driver does, until these facts are sure. */
static s64 time_to_know(struct node *node, u16 status, u16 facts)
{
	s64 start = node->now;

	look(node, 0, status, 0);
	for (unsigned int i = 0; i < 1000; i++) {
		if (!(facts & ~node->sig.sure))
			return node->now - start;
		if (node->sig.next_look == S64_MAX)
			break;

		node->now = node->sig.next_look;
		configure(node, node->sig.setup);
		look(node, 0, status, 0);
	}

	return S64_MAX;
}

static s64 time_to_verdict(struct node *node, u16 status)
{
	return time_to_know(node, status, FACT(HAS_LOCK));
}

static struct node settled(unsigned int setup, u16 status)
{
	struct node node = power_on(setup);

	time_to_know(&node, status, ALL_FACTS);

	return node;
}

static unsigned long all_said(const struct node *node)
{
	unsigned long facts = 0;

	for (unsigned int i = 0; i < MAX9526_NUM_FACTS; i++)
		if (says(node, i))
			facts |= BIT(i);

	return facts;
}

static void each_signal_has_its_time_and_facts(struct kunit *test)
{
	static const struct {
		u16 setup, status, ms, facts;
	} cases[] = {
		{ PLAIN, 0, 420, FACT(ABSENT) },
		{ PLAIN, MAX9526_VID2, 420, FACT(ABSENT) | FACT(VIN2_ACTIVE) },
		{ PLAIN, COLOR, 96, CAMERA | FACT(HAS_COLOR) },
		{ PLAIN, COLOR | MAX9526_L525, 96, CAMERA | FACT(HAS_COLOR) },
		{ PLAIN, FAINT, 96, CAMERA | FACT(WEAK_BURST) },
		{ PLAIN, COLOR | MAX9526_LSTLCK, 600, CAMERA },
		{ PLAIN, COLOR | MAX9526_ACP | MAX9526_NONSTD, 96,
		  CAMERA | FACT(HAS_COLOR) | FACT(PROTECTED) |
		  FACT(NONSTANDARD) },
		{ PLAIN, BARE | MAX9526_ACP | MAX9526_NONSTD, 600,
		  FACT(VIN1_ACTIVE) | FACT(NONSTANDARD) },
		{ PLAIN, BARE | MAX9526_ADCOVR, 600,
		  FACT(VIN1_ACTIVE) | FACT(OVERRANGE) },
		{ STREAMING, COLOR, 96, CAMERA | FACT(HAS_COLOR) },
		{ STREAMING, COLOR | MAX9526_L525, 96,
		  CAMERA | FACT(HAS_COLOR) | FACT(MISFIT) },
		/* Unless color proves the guess: detect, and confirm a fit. */
		{ RARE, COLOR | MAX9526_L525, 96, CAMERA | FACT(HAS_COLOR) },
		{ RARE, COLOR, 2 * 96, CAMERA | FACT(HAS_COLOR) },
		{ RARE, FAINT | MAX9526_L525, 3 * 96,
		  CAMERA | FACT(WEAK_BURST) },
		{ RARE, WEAK | MAX9526_L525, 3 * 600,
		  CAMERA | FACT(WEAK_BURST) },
		{ RARE, BARE, 2 * 600, FACT(VIN1_ACTIVE) },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		struct node node = power_on(cases[i].setup);
		s64 ms = time_to_verdict(&node, cases[i].status);

		KUNIT_EXPECT_EQ_MSG(test, ms, cases[i].ms, "case %u", i);
		time_to_know(&node, cases[i].status, ALL_FACTS);
		KUNIT_EXPECT_EQ_MSG(test, all_said(&node), cases[i].facts,
				    "case %u", i);
	}
}

static void search_looks_each_field_then_by_sixteenths(struct kunit *test)
{
	struct node node = power_on(PLAIN);

	for (unsigned int ms = 0, step; ms < 600; ms += step) {
		step = ms < 96 ? 16 : min(ms / 16, 600 - ms);
		KUNIT_ASSERT_TRUE(test, node.sig.needs_chip);
		KUNIT_ASSERT_EQ(test, next_look_in(&node), step);
		look(&node, step, BARE, 0);
	}
	KUNIT_EXPECT_FALSE(test, node.sig.needs_chip);
}

/* An interrupt tells when color lock goes, but none when it comes. */
static void only_a_signal_without_color_is_polled(struct kunit *test)
{
	struct node color = settled(PLAIN, COLOR), weak = settled(PLAIN, WEAK);

	look(&color, 1000, COLOR, 0);
	KUNIT_EXPECT_EQ(test, color.sig.next_look, S64_MAX);
	KUNIT_EXPECT_EQ(test, next_look_in(&weak), 100);
}

static void old_facts_stay_unsure_until_the_verdict(struct kunit *test)
{
	struct node node = settled(PLAIN, COLOR);

	configure(&node, nth_setup(ASLEEP));
	KUNIT_EXPECT_TRUE(test, node.sig.facts[MAX9526_HAS_LOCK]);
	configure(&node, nth_setup(PLAIN));
	look(&node, 50, BARE, 0);
	KUNIT_EXPECT_TRUE(test, node.sig.facts[MAX9526_HAS_LOCK]);
	KUNIT_EXPECT_FALSE(test, node.sig.sure & FACT(HAS_LOCK));
	KUNIT_EXPECT_FALSE(test, node.sig.sure & FACT(ABSENT));

	/* The input status doesn't wait in a stream. */
	configure(&node, nth_setup(STREAMING));
	KUNIT_EXPECT_TRUE(test, node.sig.sure & FACT(ABSENT));

	time_to_know(&node, COLOR, ALL_FACTS);
	KUNIT_EXPECT_EQ(test, all_said(&node), CAMERA | FACT(HAS_COLOR));
}

static void only_another_mode_costs_a_new_lock(struct kunit *test)
{
	struct node node = settled(STREAMING, COLOR | MAX9526_L525);
	struct max9526_setup setup = node.sig.setup;

	setup.stdsel = MAX9526_STDSEL_NTSC_M;
	configure(&node, setup);
	KUNIT_EXPECT_EQ(test, all_said(&node), CAMERA | FACT(HAS_COLOR));

	setup.sampling = 1;
	configure(&node, setup);
	KUNIT_EXPECT_EQ(test, time_to_verdict(&node, COLOR | MAX9526_L525), 96);

	setup.stdsel = MAX9526_STDSEL_NTSC_J;
	configure(&node, setup);
	KUNIT_EXPECT_EQ(test, time_to_verdict(&node, COLOR | MAX9526_L525), 96);
}

static void empty_input_is_known_sooner_after_sleep(struct kunit *test)
{
	struct node node = settled(ASLEEP, 0);

	configure(&node, nth_setup(PLAIN));
	KUNIT_EXPECT_EQ(test, time_to_verdict(&node, 0), 40);
}

static void first_activity_may_be_left_over(struct kunit *test)
{
	struct node brief = power_on(PLAIN), steady = brief;

	look(&brief, 39, BARE, 0);
	KUNIT_EXPECT_EQ(test, time_to_verdict(&brief, 0), 420 - 39);

	look(&steady, 40, BARE, 0);
	KUNIT_EXPECT_EQ(test, time_to_verdict(&steady, 0), 0);
}

static void slow_activity_leaves_the_whole_lock_time(struct kunit *test)
{
	struct node node = power_on(PLAIN);

	hold(&node, 0, 400);
	KUNIT_EXPECT_EQ(test, time_to_verdict(&node, WEAK), 600);
}

static void unwatched_input_is_unknown(struct kunit *test)
{
	struct node node = settled(PLAIN, COLOR | MAX9526_VID2);
	struct max9526_setup setup = node.sig.setup;

	setup.watched = BIT(0);
	configure(&node, setup);
	KUNIT_EXPECT_EQ(test, node.sig.sure, ALL_FACTS & ~FACT(VIN2_ACTIVE));

	configure(&node, nth_setup(PLAIN));
	KUNIT_EXPECT_EQ(test, time_to_know(&node, COLOR, ALL_FACTS), 40);
}

static void sleeping_chip_is_needed_only_for_news(struct kunit *test)
{
	const struct max9526_sample late = { .status = BARE, .late = true };
	struct node idle = settled(PLAIN, COLOR), node;
	struct max9526_setup unfollowed = nth_setup(ASLEEP);

	configure(&idle, nth_setup(ASLEEP));
	look(&idle, 1000, BARE, 0);
	KUNIT_EXPECT_FALSE(test, idle.sig.needs_chip);

	node = after_move(&idle, ASLEEP | ANY_INPUT);
	KUNIT_EXPECT_TRUE(test, node.sig.needs_chip);

	node = idle;
	max9526_signal_step(&node.sig, &late, node.now);
	KUNIT_EXPECT_TRUE(test, node.sig.needs_chip);

	node = idle;
	look(&node, 1000, 0, 0);
	KUNIT_EXPECT_FALSE(test, node.sig.needs_chip);
	look(&node, 1000, BARE, 0);
	KUNIT_EXPECT_TRUE(test, node.sig.needs_chip);

	unfollowed.followed = false;
	configure(&node, unfollowed);
	KUNIT_EXPECT_FALSE(test, node.sig.needs_chip);
}

static void dropout_is_one_loss_and_lasts_600_ms(struct kunit *test)
{
	struct node node = settled(STREAMING, COLOR);

	look(&node, 100, 0, 0);
	KUNIT_EXPECT_TRUE(test, says(&node, MAX9526_ABSENT));
	KUNIT_EXPECT_EQ(test, next_look_in(&node), 600);
	hold(&node, 0, 599);
	KUNIT_EXPECT_FALSE(test, node.sig.hide);
	look(&node, 1, 0, 0);
	KUNIT_EXPECT_TRUE(test, node.sig.hide);
	KUNIT_EXPECT_EQ(test, node.sig.losses, 1);
}

static void broken_lock_is_news_when_it_is_back(struct kunit *test)
{
	struct node node = settled(PLAIN, WEAK);

	/* Once there has been color, HLOCK alone no longer holds the lock. */
	look(&node, 100, COLOR, 0);
	look(&node, 100, WEAK, 0);
	KUNIT_EXPECT_EQ(test, node.sig.losses, 1);
	KUNIT_EXPECT_EQ(test, node.sig.facts[MAX9526_CHANGES], 0);
	KUNIT_EXPECT_EQ(test, time_to_verdict(&node, COLOR), 0);
	KUNIT_EXPECT_EQ(test, node.sig.facts[MAX9526_CHANGES], 1);
}

static void one_fall_of_hlock_restarts_the_lock_time(struct kunit *test)
{
	struct node once = power_on(PLAIN), twice;

	look(&once, 100, WEAK, 0);
	look(&once, 100, WEAK, MAX9526_HLOCK);
	twice = once;
	KUNIT_EXPECT_EQ(test, time_to_verdict(&once, WEAK), 600);
	KUNIT_EXPECT_TRUE(test, says(&once, MAX9526_HAS_LOCK));

	look(&twice, 100, WEAK, MAX9526_HLOCK);
	KUNIT_EXPECT_EQ(test, time_to_verdict(&twice, WEAK), 600 - 300);
	KUNIT_EXPECT_FALSE(test, says(&twice, MAX9526_HAS_LOCK));
}

static void hlock_that_has_failed_must_last_twice_as_long(struct kunit *test)
{
	struct node node = settled(PLAIN, BARE);

	look(&node, 100, WEAK, MAX9526_HLOCK);
	hold(&node, WEAK, 1199);
	KUNIT_EXPECT_FALSE(test, says(&node, MAX9526_HAS_LOCK));
	look(&node, 1, WEAK, 0);
	KUNIT_EXPECT_TRUE(test, says(&node, MAX9526_HAS_LOCK));
}

static void flicker_neither_makes_nor_breaks_a_lock(struct kunit *test)
{
	struct node weak = power_on(PLAIN), color = weak;

	for (unsigned int i = 0; i < 100; i++) {
		u16 fall = i % 4 ? 0 : MAX9526_HLOCK;

		look(&weak, 50, WEAK, fall);
		look(&color, 50, COLOR & ~fall, fall);
		KUNIT_ASSERT_FALSE(test, says(&weak, MAX9526_HAS_LOCK));
		KUNIT_ASSERT_EQ(test, says(&color, MAX9526_HAS_LOCK), i > 0);
	}
	KUNIT_EXPECT_FALSE(test, weak.sig.hide);
}

static void late_flicker_keeps_a_rare_standard(struct kunit *test)
{
	struct node node = power_on(RARE);

	hold(&node, WEAK | MAX9526_L525, 4 * MAX9526_LOCK_TIMEOUT_MS);
	for (unsigned int i = 0; i < 100; i++) {
		look(&node, 50, (i & 2 ? WEAK : BARE) | MAX9526_L525, 0);
		KUNIT_ASSERT_TRUE(test, node.sig.manual && !node.sig.hide);
	}
	KUNIT_EXPECT_TRUE(test, says(&node, MAX9526_HAS_LOCK));
}

static void brief_flicker_in_a_rare_standard_is_no_news(struct kunit *test)
{
	const u16 status = WEAK | MAX9526_L525;

	for (unsigned int falls = 1; falls <= 4; falls++) {
		struct node node = settled(RARE, status);

		for (unsigned int i = 0; i < falls; i++)
			look(&node, 50, status, MAX9526_HLOCK);
		KUNIT_EXPECT_LE(test, time_to_verdict(&node, status), 600);
		KUNIT_EXPECT_EQ(test, all_said(&node), CAMERA);
	}
}

static void guess_is_shown_after_four_frames(struct kunit *test)
{
	struct node node = power_on(RARE | STREAMING);

	hold(&node, BARE, 159);
	KUNIT_EXPECT_TRUE(test, node.sig.hide);
	look(&node, 1, BARE, 0);
	KUNIT_EXPECT_FALSE(test, node.sig.hide);
}

static void lock_without_hlock_is_confirmed_without_it(struct kunit *test)
{
	struct node node = power_on(RARE);

	look(&node, 600, BARE | MAX9526_L525, 0);
	look(&node, 100, MAX9526_VID1 | MAX9526_L525, 0);
	KUNIT_EXPECT_EQ(test, time_to_verdict(&node, BARE | MAX9526_L525), 600);
	KUNIT_EXPECT_TRUE(test, says(&node, MAX9526_HAS_LOCK));
}

static void swap_during_confirmation_is_found(struct kunit *test)
{
	struct node node = power_on(RARE);

	while (node.sig.state != MAX9526_CONFIRM && node.now < 10000)
		look(&node, 50, WEAK | MAX9526_L525, 0);
	hold(&node, BARE | MAX9526_L525, MAX9526_LOCK_TIMEOUT_MS);
	KUNIT_EXPECT_EQ(test, node.sig.state, MAX9526_DETECT);
}

static void flag_takes_two_windows(struct kunit *test)
{
	struct node node = power_on(PLAIN);

	hold(&node, COLOR, 500);
	look(&node, 30, COLOR, MAX9526_ADCOVR);
	KUNIT_EXPECT_FALSE(test, node.sig.facts[MAX9526_OVERRANGE]);
	look(&node, 30, COLOR, MAX9526_ADCOVR);
	KUNIT_EXPECT_TRUE(test, says(&node, MAX9526_OVERRANGE));
	look(&node, 30, COLOR, 0);
	KUNIT_EXPECT_TRUE(test, node.sig.facts[MAX9526_OVERRANGE]);
	look(&node, 30, COLOR, 0);
	KUNIT_EXPECT_FALSE(test, node.sig.facts[MAX9526_OVERRANGE]);
}

static void window_gathers_its_looks(struct kunit *test)
{
	struct node node = settled(PLAIN, COLOR);

	for (unsigned int window = 0; window < 2; window++) {
		look(&node, 12, COLOR, MAX9526_ADCOVR);
		look(&node, 12, COLOR, MAX9526_ADCOVR);
		KUNIT_EXPECT_FALSE(test, node.sig.facts[MAX9526_OVERRANGE]);
		look(&node, 1, COLOR, 0);
	}
	KUNIT_EXPECT_TRUE(test, says(&node, MAX9526_OVERRANGE));
}

static void flags_start_afresh_with_a_lock(struct kunit *test)
{
	struct node node = power_on(PLAIN), bad_read;

	hold(&node, BARE | MAX9526_ADCOVR, 200);
	look(&node, 10, COLOR, MAX9526_FLAGS);
	KUNIT_EXPECT_EQ(test, all_said(&node), CAMERA);
	bad_read = node;

	KUNIT_EXPECT_EQ(test, time_to_know(&node, COLOR, ALL_FACTS), 25);
	KUNIT_EXPECT_EQ(test, all_said(&node), CAMERA | FACT(HAS_COLOR));

	look(&bad_read, 25, COLOR, MAX9526_ADCOVR);
	KUNIT_EXPECT_FALSE(test, bad_read.sig.facts[MAX9526_OVERRANGE]);
}

static void flag_latched_for_long_is_unsure(struct kunit *test)
{
	for (unsigned int eager = 0; eager < 2; eager++) {
		const struct max9526_sample sample = {
			.status = FAINT, .tripped = MAX9526_CTHR,
			.eager = eager,
		};
		struct node node = settled(PLAIN, FAINT);
		unsigned int limit = eager ? 50 : 200;

		for (unsigned int ms = limit; ms <= limit + 1; ms++) {
			node.now += ms;
			max9526_signal_step(&node.sig, &sample, node.now);
			KUNIT_EXPECT_EQ(test, says(&node, MAX9526_WEAK_BURST),
					ms == limit);
		}
	}
}

static struct kunit_case max9526_signal_cases[] = {
	KUNIT_CASE(walk_reaches_every_state),
	KUNIT_CASE(every_move_keeps_the_invariants),
	KUNIT_CASE(steady_signal_settles_for_good),
	KUNIT_CASE(each_signal_has_its_time_and_facts),
	KUNIT_CASE(search_looks_each_field_then_by_sixteenths),
	KUNIT_CASE(only_a_signal_without_color_is_polled),
	KUNIT_CASE(old_facts_stay_unsure_until_the_verdict),
	KUNIT_CASE(only_another_mode_costs_a_new_lock),
	KUNIT_CASE(empty_input_is_known_sooner_after_sleep),
	KUNIT_CASE(first_activity_may_be_left_over),
	KUNIT_CASE(slow_activity_leaves_the_whole_lock_time),
	KUNIT_CASE(unwatched_input_is_unknown),
	KUNIT_CASE(sleeping_chip_is_needed_only_for_news),
	KUNIT_CASE(dropout_is_one_loss_and_lasts_600_ms),
	KUNIT_CASE(broken_lock_is_news_when_it_is_back),
	KUNIT_CASE(one_fall_of_hlock_restarts_the_lock_time),
	KUNIT_CASE(hlock_that_has_failed_must_last_twice_as_long),
	KUNIT_CASE(flicker_neither_makes_nor_breaks_a_lock),
	KUNIT_CASE(late_flicker_keeps_a_rare_standard),
	KUNIT_CASE(brief_flicker_in_a_rare_standard_is_no_news),
	KUNIT_CASE(guess_is_shown_after_four_frames),
	KUNIT_CASE(lock_without_hlock_is_confirmed_without_it),
	KUNIT_CASE(swap_during_confirmation_is_found),
	KUNIT_CASE(flag_takes_two_windows),
	KUNIT_CASE(window_gathers_its_looks),
	KUNIT_CASE(flags_start_afresh_with_a_lock),
	KUNIT_CASE(flag_latched_for_long_is_unsure),
	{ }
};

static struct kunit_suite max9526_signal_suite = {
	.name = "max9526-signal",
	.suite_init = find_nodes,
	.suite_exit = free_nodes,
	.test_cases = max9526_signal_cases,
};

kunit_test_suite(max9526_signal_suite);

MODULE_DESCRIPTION("KUnit tests of the MAX9526's signal state machine");
MODULE_LICENSE("GPL");
