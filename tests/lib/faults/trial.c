// SPDX-License-Identifier: GPL-2.0-only
#include "faults/audit.h"
#include "faults/trial.h"
#include "test.h"

/* The driver tries again every 100 ms, and then the chip has to lock. */
#define RECOVERY_MS 400

const char *state_name(enum state state)
{
	static const char *const names[] = {
		"idle", "listening", "running", "streaming",
	};

	return names[__builtin_ctz(state)];
}

void trial_set_camera(struct trial *t, unsigned int number,
		      const struct standard *standard)
{
	if (t->cameras[number - 1] != standard)
		rig("camera %u %s", number, standard ? standard->name : "off");
	t->cameras[number - 1] = standard;
}

static int selected_input(struct trial *t)
{
	return get_control(t->d, V4L2_CID_MAX9526_VIDEO_INPUT);
}

unsigned int trial_lines(struct trial *t)
{
	const struct standard *camera = t->cameras[selected_input(t)];

	return camera ? camera->lines : 0;
}

struct trial trial_setup(void)
{
	struct trial t = { .d = setup(), .cameras = { PAL, NTSC } };

	capture_prepare(t.d);
	return t;
}

void trial_begin(struct trial *t, const struct operation *operation,
		 enum state state)
{
	struct decoder *d = t->d;

	t->events = -1;
	t->rear_events = -1;
	t->news = 0;
	t->rear_news = 0;
	trial_set_camera(t, 1, PAL);
	trial_set_camera(t, 2, NTSC);
	if (operation->prepare)
		operation->prepare(t);
	sleep_ms(SETTLE_MS);
	wait_idle();

	if (state & (LISTENING | STREAMING)) {
		t->events = listen_source(d->subdev_path);
		t->rear_events = listen_control(d->subdev_path,
						V4L2_CID_MAX9526_VIN2_ACTIVE);
	}
	if (state == LISTENING)
		wait_idle();
	if (state == RUNNING)
		query_std(d);
	if (state == STREAMING) {
		CHECK_OK(try_stream_on(d));
		/* Until then, rcar-vin would not stop for a suspend. */
		next_frame(d);
	}
	t->streaming = state == STREAMING;
}

/* A fault may add an event to a real change, but must not invent a change. */
static void check_heard(const char *what, int fd, unsigned int news)
{
	unsigned int count;

	if (fd < 0)
		return;
	count = count_events(fd, 0, NULL);
	CHECK_MSG(count >= news && count <= 2 * news,
		  "%u %s events for %u changes", count, what, news);
	close(fd);
}

static void stop(struct trial *t)
{
	CHECK_OK(try_stream_off(t->d));
	t->streaming = false;
}

static void follow(struct trial *t, const struct standard *standard)
{
	if (selected_standard(t->d) == standard)
		return;
	stop(t);
	set_std(t->d, standard->id);
	capture_prepare(t->d);
}

static void check_next_capture(struct trial *t)
{
	struct adjustment adjustment = DEFAULT_ADJUSTMENT;
	int input = selected_input(t);
	struct decoder *d = t->d;
	const struct frame *frame;

	if (t->cameras[input])
		follow(t, t->cameras[input]);
	if (t->streaming) {
		frame = fresh_frame(d);
	} else {
		CHECK_OK(try_stream_on(d));
		frame = next_frame(d);
	}

	adjustment.brightness = get_control(d, V4L2_CID_BRIGHTNESS);
	if (get_control(d, V4L2_CID_TEST_PATTERN))
		CHECK_PICTURE(frame, PICTURE_BARS_75);
	else if (!t->cameras[input])
		CHECK_PICTURE(frame, PICTURE_BLACK);
	else if (adjustment.brightness)
		CHECK_ADJUSTED(frame, &adjustment);
	else
		CHECK_PICTURE(frame, PICTURE_CAMERA_1 + input);
	stop(t);
}

static void undo_settings(struct trial *t)
{
	set_control(t->d, V4L2_CID_BRIGHTNESS, 0);
	set_control(t->d, V4L2_CID_AUTOGAIN, 1);
	set_control(t->d, V4L2_CID_TEST_PATTERN, PATTERN_OFF);
	set_control(t->d, V4L2_CID_MAX9526_SAMPLING_MODE, 0);
	set_control(t->d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN1);
	follow(t, PAL);
}

void trial_end(struct trial *t)
{
	/* The driver has to manage this much unasked. */
	sleep_ms(RECOVERY_MS);
	check_chip_matches_driver(t->d, t->streaming);
	check_heard("source change", t->events, t->news);
	check_heard("vin2_active", t->rear_events, t->rear_news);

	CHECK_SIGNAL(t->d, trial_lines(t));
	check_next_capture(t);

	wait_idle();
	check_at_rest(t->d);
	undo_settings(t);
}
