// SPDX-License-Identifier: GPL-2.0-only
/*
 * A seeded history on a seeded chip, judged by the driver's five promises
 * (Documentation/signal.md) against what the rig knows.
 *
 * Arguments pick chips by name: chip-0017 is one, chip-01 a hundred.
 */
#include <stdarg.h>
#include <stdlib.h>

#include "faults/silicon.h"
#include "test.h"

#define DEFAULT_CHIPS 24
#define ALL_CHIPS 10000
#define STEPS 12

#define LOCK_TIMEOUT_MS 600
#define INTERRUPTION_MS 1000
#define FIRST_PICTURE_MS (LOCK_TIMEOUT_MS + INTERRUPTION_MS)
/* By then the slowest chip has been tried in every mode. */
#define STEADY_MS 3000
/* Longer than any interval between polls. */
#define QUIET_MS 1200
/* Into a suspend, which its alarm ends after two seconds at the earliest */
#define SWAP_MS 1500

#define PICK(array) ((array)[rand() % ARRAY_SIZE(array)])
#define PROMISE(number, condition, ...) \
	CHECK_MSG(condition, "promise " #number ": " __VA_ARGS__)

static const struct standard secam = { "secam", .lines = 576 };

struct camera {
	const struct standard *standard;	/* NULL if it is off */
	bool mono, vcr;
	const char *other_flag;
	long long since_ms;
};

static struct {
	const char *name;
	struct decoder *d;
	struct camera cameras[2];
	unsigned int input;
	const struct standard *selected;
	bool streaming;

	/* The last change of anything that the driver has to follow */
	long long changed_ms;
	/* It came while the driver was in doubt, or still busy. */
	bool changed_in_doubt;
	unsigned int earlier_bad_reads;

	char history[8192];
	bool passed;
} world;

/* An application that queries once, and then only when it gets an event. */
static struct {
	int fd;			/* 0 if there is none */
	unsigned int lines;
	unsigned int events;
	bool owed_an_event;
	bool change_was_invisible;
} listener;

/* The guest's own clocks may stop in a suspend. */
static long long now_ms(void)
{
	return chip_truth("now-us") / 1000;
}

static __printf(1, 2) void record(const char *fmt, ...)
{
	size_t used = strlen(world.history);
	char text[128];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	snprintf(world.history + used, sizeof(world.history) - used,
		 "%.3f %s\n", now_ms() / 1000.0, text);
}

static void report(void)
{
	const char *trace;

	if (world.passed)
		return;
	note("--- the chip\n%s", rig("silicon"));
	note("--- the history\n%s", world.history);
	note("--- the truth, since the last change\n%s", rig("truth"));
	trace = rig("trace");
	if (strlen(trace) > 4000)
		trace = strchr(trace + strlen(trace) - 4000, '\n');
	note("--- the last transfers\n%s", trace);
	note("--- to repeat it");
	note("scripts/test population --kernel %s --board %s -- %s",
	     getenv("KERNEL") ?: "KERNEL", getenv("BOARD") ?: "BOARD",
	     world.name);
}

/* What the chip can tell of a camera; see Documentation/model.md. */

static struct camera *camera(void)
{
	return &world.cameras[world.input];
}

static unsigned int lines_of(const struct camera *c)
{
	return c->standard ? c->standard->lines : 0;
}

static bool has_color(const struct camera *c, const struct standard *mode)
{
	const v4l2_std_id ntsc = V4L2_STD_NTSC_M | V4L2_STD_NTSC_M_JP;

	return c->standard && !c->mono &&
	       (c->standard == mode ||
		(c->standard->id & ntsc && mode->id & ntsc));
}

static bool demodulates(const struct camera *c, const struct standard *mode)
{
	if (lines_of(c) != mode->lines)
		return false;
	if (c->mono || c->standard == &secam)
		return !chip_has("mono-loses-lock");
	return has_color(c, mode);
}

/*
 * A flickering HLOCK is worth no more than none. By itself it looks just like a
 * signal that keeps breaking, under which L525 is never valid.
 */
static bool holds_hlock(const struct camera *c)
{
	return c->standard && !chip_has("weak-hlock") &&
	       !(c->vcr && chip_has("no-hlock-in-async"));
}

static bool shows_lock(const struct camera *c)
{
	if (holds_hlock(c) || demodulates(c, world.selected))
		return true;
	/*
	 * A stream has to decode in the selected standard. If the status is
	 * blank there, a swap would not show, and any answer might be old.
	 */
	if (world.streaming && lines_of(c) == world.selected->lines)
		return false;
	return demodulates(c, PAL) || demodulates(c, NTSC);
}

static bool is_doubtful(const struct camera *c)
{
	return c->standard && !(holds_hlock(c) && has_color(c, world.selected));
}

/* Autodetection doesn't cover it, so the line count takes a change of mode. */
static bool rare_standard(void)
{
	return world.selected != PAL && world.selected != NTSC;
}

static unsigned int lock_ms(const struct camera *c)
{
	unsigned int frames = chip_has("slow-lock") ? 12 : 3;

	return frames * (lines_of(c) == 576 ? 40 : 34);
}

static unsigned int bad_reads(void)
{
	return world.earlier_bad_reads + chip_truth("bad-reads");
}

/* The judge */

static void note_change(void)
{
	world.changed_in_doubt = now_ms() - world.changed_ms < STEADY_MS ||
				 is_doubtful(camera());
	world.changed_ms = now_ms();
	world.earlier_bad_reads = bad_reads();
	rig("truth clear");
}

static unsigned int ask(void)
{
	static const unsigned int lines[] = {
		[MAX9526_DETECTED_525_60] = 480,
		[MAX9526_DETECTED_625_50] = 576,
	};
	static unsigned int turn;
	v4l2_std_id stds;

	if (turn++ % 3 == 2)
		return lines[get_control(world.d,
					 V4L2_CID_MAX9526_DETECTED_STANDARD)];
	stds = query_std(world.d);
	PROMISE(1, !(stds & STDS_525) || !(stds & STDS_625),
		"the answer has both line counts");
	return stds & STDS_625 ? 576 : stds ? 480 : 0;
}

static unsigned int query(const char *who)
{
	const struct camera *c = camera();
	long long start = now_ms();
	unsigned int lines = ask();

	record("%s: %u lines, after %lld ms", who, lines, now_ms() - start);
	PROMISE(1, !lines || lines == lines_of(c),
		"the answer is %u lines, and the camera has %u", lines,
		lines_of(c));
	PROMISE(1, lines || !shows_lock(c) || start - c->since_ms < STEADY_MS,
		"no answer for a steady camera");
	return lines;
}

static void let_pass(long long ms)
{
	long long end = now_ms() + ms;
	struct v4l2_event event;

	if (!listener.fd) {
		sleep_ms(ms > 0 ? ms : 0);
		return;
	}
	while (wait_event(listener.fd, ms > 0 ? ms : 0, &event)) {
		listener.events++;
		listener.owed_an_event = false;
		listener.lines = query("event, and query");
		ms = end - now_ms();
	}
}

static void judge_camera_picture(void)
{
	long long first_ms = chip_truth("first-picture-us") / 1000;
	long long longest_ms = chip_truth("longest-interruption-us") / 1000;
	long long interruptions = chip_truth("interruptions");
	bool in_doubt = is_doubtful(camera()) || world.changed_in_doubt;
	bool hlock_may_fall = chip_has("weak-hlock flickers") ||
			      chip_truth("bad-reads");
	unsigned int allowed_ms = INTERRUPTION_MS;

	/*
	 * To ask for the line count and return to a rare standard takes two
	 * lock times, and only the timeout tells when the first is over. A
	 * first fall of HLOCK, a flicker or a bad read, may be a swap: it
	 * restarts the timeout.
	 */
	if (rare_standard() && chip_has("slow-lock"))
		allowed_ms = LOCK_TIMEOUT_MS * (hlock_may_fall ? 3 : 2);

	PROMISE(2, !strcmp(rig("truth picture"), "camera"),
		"the picture is hidden");
	PROMISE(2, first_ms <= FIRST_PICTURE_MS,
		"the picture was hidden for %lld ms", first_ms);
	PROMISE(2, interruptions <= in_doubt, "%lld interruptions",
		interruptions);
	PROMISE(2, longest_ms <= allowed_ms, "an interruption of %lld ms",
		longest_ms);
	PROMISE(2, picture_in(fresh_frame(world.d)) != PICTURE_BLACK,
		"the frames are black");
}

static void judge_picture(unsigned int answer)
{
	const char *picture;

	if (lines_of(camera()) == world.selected->lines) {
		judge_camera_picture();
	} else if (answer || !camera()->standard) {
		picture = rig("truth picture");
		CHECK_MSG(!strcmp(picture, "forced") ||
			  !strcmp(picture, "no-video"),
			  "the stream shows \"%s\" for the no-signal picture",
			  picture);
		CHECK_EQ(chip_truth("lines"),
			 world.selected->lines == 576 ? 625 : 525);
	}
}

/* A bad read may cost a search, for activity and lock, before the sleep. */
static void let_idle(void)
{
	unsigned int before, ms = AUTOSUSPEND_MS * 3 / 2;

	do {
		before = bad_reads();
		let_pass(ms);
		ms = 2 * LOCK_TIMEOUT_MS + AUTOSUSPEND_MS;
	} while (bad_reads() > before && !strcmp(rig("power"), "run"));
}

static void judge_quiet(void)
{
	unsigned int writes;

	if (!world.streaming)
		let_idle();
	writes = atoi(rig("writes"));
	record("all is steady");
	let_pass(QUIET_MS);
	if (world.streaming)
		query("query");
	writes = atoi(rig("writes")) - writes;
	PROMISE(3 or 5, !writes, "%u bytes written for a steady signal",
		writes);
}

static void judge(void)
{
	unsigned int answer, events, bad_reads_before = world.earlier_bad_reads;

	let_pass(world.changed_ms + STEADY_MS - now_ms());
	if (listener.change_was_invisible) {
		query("query, to find the change");
		let_pass(STEADY_MS);
		listener.change_was_invisible = false;
	}

	events = listener.events;
	answer = query("query");
	if (listener.fd) {
		PROMISE(4, listener.lines == answer,
			"the last event meant %u lines", listener.lines);
		/* One latched read may be all the evidence that there is. */
		PROMISE(4, !listener.owed_an_event ||
			bad_reads() > bad_reads_before,
			"no event for a broken lock");
	}
	judge_quiet();
	PROMISE(3 or 5, listener.events == events,
		"an event for a steady signal");
	if (world.streaming)
		judge_picture(answer);
}

/* The history */

static bool chance(unsigned int percent)
{
	return rand() % 100 < percent;
}

static const struct standard *any_standard(void)
{
	return &standards[rand() % (chance(55) ? 2 : ARRAY_SIZE(standards))];
}

static struct camera any_camera(void)
{
	static const char *const flags[8] = { " protected", " overdriven" };
	struct camera c = {};

	if (chance(15))
		return c;
	c.standard = chance(45) ? world.selected :
		     chance(95) ? any_standard() : &secam;
	c.mono = chance(25);
	c.vcr = chance(15);
	c.other_flag = PICK(flags);
	return c;
}

static const char *signal_of(const struct camera *c)
{
	static char text[64];

	snprintf(text, sizeof(text), "%s%s%s%s",
		 c->standard ? c->standard->name : "off",
		 c->mono ? " mono" : "", c->vcr ? " vcr" : "",
		 c->other_flag ?: "");
	return text;
}

/*
 * A sleeping chip tells activity alone, and doesn't latch it. So a swap shows
 * only if the gap pulls the IRQ pin, or lasts until a poll.
 */
static bool swap_is_invisible(void)
{
	const struct camera *c = camera();
	long long gap_ms = c->standard ? 0 : now_ms() - c->since_ms;
	unsigned int shortest_ms = !world.d->has_irq ? 150 :
				   chip_has("silent-sleep") ? QUIET_MS : 1;

	return gap_ms < shortest_ms && strcmp(rig("power"), "run");
}

static void send_signal(unsigned int input, const struct camera *c)
{
	record("camera %u %s", input + 1, signal_of(c));
	rig("camera %u %s", input + 1, signal_of(c));
}

/*
 * In a rare standard with the demodulator of no use, HLOCK alone can show a
 * gapless swap. Without it nothing does. If it is back before the next look and
 * L525 is of no use, the swap is one read of one bit, just as a bad read is.
 */
static bool swap_cannot_be_told(const struct camera *next)
{
	const struct camera *c = camera();

	if (!rare_standard() || !c->standard || !next->standard ||
	    lines_of(c) != world.selected->lines ||
	    lines_of(next) == lines_of(c) || demodulates(c, world.selected))
		return false;
	return (!holds_hlock(c) && !holds_hlock(next)) ||
	       (chip_has("l525-mirrors-stdsel") && chip_has("early-hlock"));
}

/* Books a change that the rig has made, or is making. */
static void book_camera(unsigned int input, struct camera c)
{
	if (input == world.input && swap_cannot_be_told(&c)) {
		record("resynchronize");
		set_control(world.d, V4L2_CID_MAX9526_RESYNCHRONIZE, 1);
	}
	if (input == world.input)
		note_change();
	c.since_ms = now_ms();
	world.cameras[input] = c;
}

static void set_camera(unsigned int input, struct camera c)
{
	if (input == world.input && c.standard && swap_is_invisible())
		listener.change_was_invisible = listener.fd;
	send_signal(input, &c);
	book_camera(input, c);
}

static void unplug_for(unsigned int ms)
{
	set_camera(world.input, (struct camera) {});
	sleep_ms(ms);
}

/* The latch of a locked demodulator holds any break until it is read. */
static bool break_would_show(void)
{
	return world.streaming && now_ms() - world.changed_ms >= STEADY_MS &&
	       demodulates(camera(), world.selected);
}

static void swap_camera(void)
{
	static const int gaps_ms[] = { 0, 0, 0, 3, 30, 200, 700, 1500 };
	unsigned int gap_ms = PICK(gaps_ms);
	struct camera c = any_camera();

	listener.owed_an_event = break_would_show() &&
				 (gap_ms || c.standard != camera()->standard);
	if (gap_ms)
		unplug_for(gap_ms);
	set_camera(world.input, c);
	if (chance(40)) {
		sleep_ms(rand() % 150);
		query("query");
	}
}

static void swap_other_camera(void)
{
	set_camera(!world.input, any_camera());
	/* The driver may write its masks for that. */
	let_pass(300);
}

static void swap_during_query(void)
{
	unsigned int ms = 1 + rand() % 200, lines;
	struct camera c = any_camera();
	long long start = now_ms();

	record("in %u ms camera %u %s", ms, world.input + 1, signal_of(&c));
	rig("after %u camera %u %s", ms, world.input + 1, signal_of(&c));
	lines = ask();
	record("query: %u lines, after %lld ms", lines, now_ms() - start);
	PROMISE(1, !lines || lines == lines_of(camera()) ||
		lines == lines_of(&c),
		"the answer is %u lines, which neither camera has", lines);

	while (now_ms() <= start + ms + 1)
		sleep_ms(start + ms + 2 - now_ms());
	book_camera(world.input, c);
}

static void start_or_stop(void)
{
	record(world.streaming ? "stream off" : "stream on");
	if (world.streaming)
		stream_stop(world.d);
	else
		stream_start(world.d);
	world.streaming = !world.streaming;
	note_change();
}

static void short_dropout(void)
{
	struct camera c = *camera();
	long long writes;

	if (!c.standard)
		return;
	if (!world.streaming)
		start_or_stop();
	let_pass(world.changed_ms + STEADY_MS - now_ms());

	listener.owed_an_event = break_would_show();
	unplug_for(1 + rand() % (LOCK_TIMEOUT_MS - lock_ms(&c) - 40));
	writes = chip_truth("mode-writes") + chip_truth("source-writes") +
		 chip_truth("resets");
	set_camera(world.input, c);
	judge();
	writes += chip_truth("mode-writes") + chip_truth("source-writes") +
		  chip_truth("resets");

	/*
	 * In a fixed mode whose demodulator doesn't lock, a chip whose L525
	 * mirrors STDSEL shows the same for either line count, and no driver
	 * can tell that it has such a chip. The right answer outranks calm.
	 */
	if (rare_standard() && !demodulates(&c, world.selected))
		return;
	PROMISE(3, !writes,
		"%lld changes of mode or source for a short dropout", writes);
}

static void just_query(void)
{
	query("query");
}

static void switch_input(void)
{
	record("input %u", !world.input + 1);
	set_control(world.d, V4L2_CID_MAX9526_VIDEO_INPUT,
		    world.input ? MAX9526_INPUT_VIN1 : MAX9526_INPUT_VIN2);
	note_change();
	world.input = !world.input;
	if (chance(50))
		query("query");
}

static void select_standard(const struct standard *standard)
{
	record("standard %s", standard->name);
	set_std(world.d, standard->id);
	note_change();
	world.selected = standard;
}

static void change_standard(void)
{
	const struct standard *sent = camera()->standard;

	if (world.streaming)
		start_or_stop();
	select_standard(sent && sent->id && chance(60) ? sent : any_standard());
	if (chance(70))
		start_or_stop();
}

/* Where the board allows it, wake-up is enabled for most suspends. */
static bool choose_wakeup(void)
{
	bool enabled;

	if (!file_exists("%s/of_node/wakeup-source", world.d->sysfs))
		return false;
	enabled = chance(75);
	record("wake-up %s", enabled ? "enabled" : "disabled");
	CHECK_OK(try_file_write(enabled ? "enabled" : "disabled",
				"%s/power/wakeup", world.d->sysfs));
	if (chance(40))
		unplug_for(rand() % 1000);
	return enabled;
}

static void judge_sleep(long long start_ms, bool enabled, bool camera_came)
{
	bool woken = now_ms() - start_ms < SWAP_MS + 400;

	/* A camera that had only just come may count as appearing. */
	if (enabled && camera()->standard &&
	    start_ms - camera()->since_ms < LOCK_TIMEOUT_MS)
		return;
	CHECK_MSG(woken == (enabled && camera_came && !camera()->standard &&
			    !chip_has("silent-sleep")),
		  woken ? "woken for nothing" : "the camera woke nobody");
}

static void suspend_and_swap(void)
{
	struct camera c = any_camera();
	bool swap = chance(60), wakeup = choose_wakeup();
	long long start;

	/* Of the media-centric bridges, only the CSI restarts a stream. */
	if (world.streaming && world.d->media_centric && !behind_csi())
		start_or_stop();
	record("suspend%s%s", swap ? ", and meanwhile " : "",
	       swap ? signal_of(&c) : "");
	start = now_ms();
	if (swap)
		rig("after %u camera %u %s", SWAP_MS, world.input + 1,
		    signal_of(&c));
	if (world.streaming)
		suspend_while_streaming(world.d, 3);
	else
		suspend(3);
	record("resumed");
	judge_sleep(start, wakeup, swap && c.standard);
	while (swap && now_ms() <= start + SWAP_MS + 1)
		sleep_ms(start + SWAP_MS + 2 - now_ms());
	if (swap)
		book_camera(world.input, c);
	else
		note_change();
}

static void come_or_go(void)
{
	if (listener.fd) {
		record("the listener leaves");
		close(listener.fd);
		memset(&listener, 0, sizeof(listener));
	} else {
		listener.fd = listen_source(world.d->subdev_path);
		listener.lines = query("a listener comes, and queries");
	}
}

static void bind(void)
{
	record("probe");
	world.d = decoder_bind();
	world.input = 0;
	select_standard(world.selected);
	if (chance(75))
		come_or_go();
}

static void rebind(void)
{
	if (listener.fd)
		come_or_go();
	if (world.streaming)
		start_or_stop();
	decoder_close(world.d);
	decoder_unbind();
	bind();
}

static void take_step(void)
{
	static const struct {
		unsigned int percent;
		void (*take)(void);
	} steps[] = {
		{ 30, swap_camera },
		{ 6, swap_other_camera },
		{ 6, swap_during_query },
		{ 8, short_dropout },
		{ 13, start_or_stop },
		{ 7, just_query },
		{ 9, switch_input },
		{ 10, change_standard },
		{ 6, suspend_and_swap },
		{ 4, come_or_go },
		{ 1, rebind },
	};
	unsigned int lot = rand() % 100, i;

	for (i = 0; lot >= steps[i].percent; i++)
		lot -= steps[i].percent;
	listener.owed_an_event = false;
	steps[i].take();
}

/* Makes the cameras steady, and the kernel's timers fall alike each time. */
static void wait_for_round_time(void)
{
	const unsigned int round_ms = 4096;

	sleep_ms(2 * round_ms - now_us() / 1000 % round_ms);
}

struct chip {
	const char *name;
	unsigned int seed;
	char text[sizeof("chip-0000")];
};

static void promises_hold(const void *row)
{
	const struct chip *chip = row;

	world.name = chip->name;
	atexit(report);
	srand(chip->seed + 1);

	decoder_unbind();
	rig("silicon ideal");
	rig("fault brownout");
	world.selected = any_standard();
	for (unsigned int input = 0; input < 2; input++) {
		world.cameras[input] = any_camera();
		send_signal(input, &world.cameras[input]);
	}
	wait_for_round_time();
	rig("silicon %u", chip->seed);
	rig("trace clear");
	bind();

	for (unsigned int step = 1; step <= STEPS; step++) {
		take_step();
		if (step == STEPS || chance(45))
			judge();
		else
			let_pass(rand() % (chance(50) ? 150 : 1500));
	}
	world.passed = true;
}

static void __attribute__((constructor)) register_chips(int argc)
{
	static struct chip chips[ALL_CHIPS];
	static struct test test = {
		.name = "driver_keeps_its_promises",
		.run = promises_hold,
		.rows = chips,
		.row_size = sizeof(*chips),
	};

	test.row_count = argc > 1 ? ALL_CHIPS : DEFAULT_CHIPS;
	for (unsigned int i = 0; i < ALL_CHIPS; i++) {
		snprintf(chips[i].text, sizeof(chips[i].text), "chip-%04u", i);
		chips[i].name = chips[i].text;
		chips[i].seed = i;
	}
	test_register(&test);
}
