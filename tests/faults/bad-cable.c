// SPDX-License-Identifier: GPL-2.0-only
/* A signal that comes and goes at 1 to 100 Hz. */
#include <signal.h>
#include <sys/mman.h>

#include "faults/audit.h"
#include "test.h"

#define MAX_EVENTS 20
#define MAX_TRANSFERS 100
#define POLL_HZ 10
#define SAMPLE_MS 50
#define SAMPLES_A_SECOND (1000 / SAMPLE_MS)
/* For the driver to trust the input again, and for the chip to lock */
#define CALM_MS 2500

/*
 * The chip locks up to 4 Hz, which costs the most transfers, and sees activity
 * below 25 Hz. Polls can keep up with 10 Hz, which costs the most events.
 */
static const unsigned int short_rates[] = { 2, 15, 100, 4, 10, 11, 0 };
static const unsigned int long_rates[] = {
	1, 2, 3, 4, 5, 7, 10, 15, 24, 50, 100, 0
};

static const struct cable {
	const char *name;
	unsigned int camera;
	int input;
	bool streaming;
	/* The application answers each event with QUERYSTD. */
	bool followed;
} cables[] = {
	{ "streaming", 1, MAX9526_INPUT_VIN1, true },
	{ "streaming, followed", 1, MAX9526_INPUT_VIN1, true, true },
	{ "stopped", 1, MAX9526_INPUT_VIN1 },
	{ "stopped, followed", 1, MAX9526_INPUT_VIN1, false, true },
	{ "automatic input, followed", 1, MAX9526_INPUT_AUTO, false, true },
	{ "the other input", 2, MAX9526_INPUT_VIN1 },
};

/* A total, and the most that it grew in any second. */
struct meter {
	unsigned int totals[SAMPLES_A_SECOND];
	unsigned int samples, worst;
};

static void meter_add(struct meter *meter, unsigned int total)
{
	unsigned int *second_ago =
		&meter->totals[meter->samples++ % SAMPLES_A_SECOND];

	if (total - *second_ago > meter->worst)
		meter->worst = total - *second_ago;
	*second_ago = total;
}

static pid_t start_follower(struct decoder *d, v4l2_std_id *belief)
{
	int events = listen_source(d->subdev_path);
	struct v4l2_event event;
	pid_t pid;

	*belief = query_std(d);
	pid = fork();
	CHECK(pid >= 0);
	while (!pid && wait_event(events, -1, &event))
		*belief = query_std(d);
	close(events);
	return pid;
}

struct cost {
	unsigned int events, transfers;
};

static void shake(struct decoder *d, const struct cable *cable, unsigned int hz,
		  bool ends_off, struct cost *worst)
{
	__u32 active = V4L2_CID_MAX9526_VIN1_ACTIVE + cable->camera - 1;
	int activity = listen_control(d->subdev_path, active);
	unsigned int seconds = soaking() ? 60 : 3;
	int source = listen_source(d->subdev_path);
	struct meter events = {}, transfers = {};
	struct v4l2_event last = { .u.ctrl.value = 1 };
	unsigned int before = chip_transfers();
	unsigned int changes = 0, toggles = 0;
	__s64 start = now_us();

	rig("flap %u %u %u", cable->camera, hz, seconds);
	if (ends_off)
		rig("after %u camera %u off", seconds * 1000, cable->camera);
	for (int ms = SAMPLE_MS; ms <= seconds * 1000 + CALM_MS;
	     ms += SAMPLE_MS) {
		__s64 left_ms = ms - (now_us() - start) / 1000;

		sleep_ms(left_ms > 0 ? left_ms : 0);
		changes += count_events(source, 0, NULL);
		toggles += count_events(activity, 0, &last);
		meter_add(&events, changes + toggles);
		meter_add(&transfers, chip_transfers() - before);
	}
	close(source);
	close(activity);

	/* Polls in step with the cable see no change: nothing latches it. */
	CHECK_RANGE(events.worst, d->has_irq || hz != POLL_HZ, MAX_EVENTS);
	CHECK_RANGE(transfers.worst, 1, MAX_TRANSFERS);
	CHECK_EQ(last.u.ctrl.value, !ends_off);
	if (cable->camera == 2)
		CHECK_EQ(changes, 0);
	if (events.worst > worst->events)
		worst->events = events.worst;
	if (transfers.worst > worst->transfers)
		worst->transfers = transfers.worst;
}

/* The lines of the signal that is decoded when the cable has come to rest */
static unsigned int final_lines(const struct cable *cable, bool ends_off)
{
	if (cable->camera == 2 || !ends_off)
		return 576;
	return cable->input == MAX9526_INPUT_AUTO ? 480 : 0;
}

TEST_EACH(cost_is_bounded_and_the_last_event_leads_to_the_truth, cables)
{
	const unsigned int *rates = soaking() ? long_rates : short_rates;
	v4l2_std_id *belief = mmap(NULL, sizeof(*belief),
				   PROT_READ | PROT_WRITE,
				   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	struct decoder *d = setup();
	unsigned int cases = 0;
	struct cost worst = {};
	pid_t follower = 0;

	test_timeout(3600);
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, row->input);
	if (row->followed)
		follower = start_follower(d, belief);
	if (row->streaming)
		stream_start(d);

	for (; rates[cases]; cases++) {
		bool ends_off = cases % 2;
		unsigned int lines = final_lines(row, ends_off);

		context("%u Hz, ending with %u lines", rates[cases], lines);
		shake(d, row, rates[cases], ends_off, &worst);
		/*
		 * Of two cameras, the chip keeps the one that it has until it
		 * sleeps. It wakes on VIN1, which the follower must then learn.
		 */
		if (row->input == MAX9526_INPUT_AUTO && !ends_off) {
			CHECK(WITHOUT_KOREA(*belief) == STDS_625 ||
			      WITHOUT_KOREA(*belief) == STDS_525);
			wait_idle();
			query_std(d);
			sleep_ms(SETTLE_MS);
		}
		if (follower)
			CHECK_EQ(WITHOUT_KOREA(*belief), !lines ? 0 :
				 lines == 576 ? STDS_625 : STDS_525);
		if (row->streaming)
			CHECK_PICTURE(fresh_frame(d), lines ? PICTURE_CAMERA_1 :
							      PICTURE_BLACK);
		CHECK_SIGNAL(d, lines);

		rig("camera 1 pal");
		rig("camera 2 ntsc");
		sleep_ms(SETTLE_MS);
	}
	if (follower) {
		kill(follower, SIGKILL);
		CHECK_EQ(exit_status(follower), 128 + SIGKILL);
	}
	note("%u cases, at worst %u events and %u transfers in a second", cases,
	     worst.events, worst.transfers);
}

/* With no camera on the selected input, polls are at their quickest. */
TEST(other_input_is_followed_at_a_bounded_cost_beside_an_empty_one)
{
	struct decoder *d = setup();
	int activity = listen_control(d->subdev_path,
				      V4L2_CID_MAX9526_VIN2_ACTIVE);
	unsigned int events = 0;

	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	for (unsigned int ms = 0; ms < 2000; ms += 80) {
		rig("camera 2 off");
		sleep_ms(23);
		rig("camera 2 ntsc");
		sleep_ms(57);
		events += count_events(activity, 0, NULL);
	}
	CHECK_RANGE(events, 1, 2 * MAX_EVENTS);
}

TEST(signal_that_never_stays_long_enough_is_never_called_locked)
{
	static const unsigned int rates[] = { 5, 10, 20, 100 };
	struct decoder *d = setup();
	unsigned int cases = 0;

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		context("%u Hz", rates[i]);
		CHECK_SIGNAL(d, 576);
		wait_idle();
		rig("flap 1 %u 60", rates[i]);
		for (int query = 0; query < 4; query++, cases++) {
			CHECK_EQ(query_std(d), V4L2_STD_UNKNOWN);
			sleep_ms(333);
		}
		rig("camera 1 pal");
		sleep_ms(CALM_MS);
	}
	wait_idle();
	check_at_rest(d);
	note("%u cases", cases);
}
