// SPDX-License-Identifier: GPL-2.0-only
#include <glob.h>
#include <stdlib.h>

#include "cost.h"
#include "faults/silicon.h"
#include "test.h"

#define FRAME_US 40000
#define LONGEST_POLL_US 1100000
#define GIVE_UP_MS 3000
#define PAUSE_S 0.001
/* So long after it was told to suspend, the guest is asleep. */
#define ASLEEP_MS 900

unsigned int board_address(void)
{
	unsigned int address;
	glob_t paths;

	CHECK(!glob("/sys/bus/i2c/devices/0-*", 0, NULL, &paths));
	address = strtoul(strrchr(paths.gl_pathv[0], '-') + 1, NULL, 16);
	globfree(&paths);
	return address;
}

bool is_max9526(const struct decoder *d)
{
	return !strcmp(file_text("%s/name", d->sysfs), "max9526");
}

struct decoder *cost_setup(unsigned int address)
{
	struct decoder *d = decoder_open(address);

	if (!is_max9526(d))
		return d;
	decoder_close(d);
	return setup_at(address);
}

static struct cost meter_start(void)
{
	struct cost start = { .transfers = chip_transfers() };

	start.us = now_us();
	return start;
}

static struct cost meter_read(struct cost start)
{
	struct cost cost = { .us = now_us() - start.us };

	cost.transfers = chip_transfers() - start.transfers;
	return cost;
}

static void wait_for_poll(const struct decoder *d)
{
	struct cost start = meter_start(), waited;

	do {
		usleep(d->has_irq ? 5000 : 500);
		waited = meter_read(start);
	} while (!waited.transfers && waited.us < LONGEST_POLL_US);
}

static struct cost begin(const struct trial *t)
{
	sleep_until(t->start_us ?:
		    (now_us() / FRAME_US + 2) * FRAME_US + t->phase_us);
	return meter_start();
}

static struct cost begin_after_poll(const struct trial *t)
{
	if (t->d->has_irq)
		return begin(t);
	wait_for_poll(t->d);
	usleep(t->phase_us);
	return meter_start();
}

/* So that a stream's next poll isn't counted with a short operation. */
static struct cost begin_undisturbed(const struct trial *t)
{
	if (!t->streaming)
		return begin(t);
	wait_for_poll(t->d);
	return meter_start();
}

/* Ends idle, after the autosuspend delay, or else streaming and settled. */
static void arrange(const struct trial *t, bool signal)
{
	rig("camera 1 %s", signal ? t->camera->name : "off");
	set_std(t->d, t->selected->id);
	if (t->streaming)
		stream_start(t->d);
	sleep_ms(SETTLE_MS);
	if (!t->streaming)
		wait_idle();
}

static struct cost finish(const struct trial *t, struct cost cost)
{
	capture_free(t->d);
	keep_awake(t->d, false);
	return cost;
}

static void make_running(const struct trial *t)
{
	keep_awake(t->d, true);
	sleep_ms(SETTLE_MS);
}

static void check_detected(const struct trial *t, v4l2_std_id std)
{
	CHECK_MSG(std & t->camera->id, "%s was taken for %#llx",
		  t->camera->name, std);
}

static struct cost timed_query(const struct trial *t)
{
	struct cost start = begin_undisturbed(t);
	v4l2_std_id std = query_std(t->d);
	struct cost cost = meter_read(start);

	check_detected(t, std);
	return finish(t, cost);
}

struct cost cost_query_running(const struct trial *t)
{
	arrange(t, true);
	make_running(t);
	return timed_query(t);
}

struct cost cost_query_idle(const struct trial *t)
{
	arrange(t, true);
	return timed_query(t);
}

struct cost cost_query_no_signal(const struct trial *t)
{
	struct cost start, cost;
	v4l2_std_id std;
	int ret;

	arrange(t, false);
	start = begin(t);
	ret = try_query_std(t->d, &std);
	cost = meter_read(start);
	CHECK(!is_max9526(t->d) || (!ret && std == V4L2_STD_UNKNOWN));
	return finish(t, cost);
}

__s64 first_good_frame(struct decoder *d)
{
	__s64 deadline = now_us() + GIVE_UP_MS * 1000;
	bool ours = is_max9526(d);
	const struct frame *frame;

	do {
		CHECK_MSG(now_us() < deadline, "camera 1 never showed");
		frame = next_frame(d);
	} while (ours && picture_in(frame) != PICTURE_CAMERA_1);
	return frame->timestamp_us;
}

static struct cost timed_stream_on(const struct trial *t, bool until_picture)
{
	struct cost start, cost;

	capture_prepare(t->d);
	start = begin(t);
	CHECK_OK(try_stream_on(t->d));
	cost = meter_read(start);
	if (until_picture) {
		first_good_frame(t->d);
		cost.transfers = meter_read(start).transfers;
	}
	return finish(t, cost);
}

struct cost cost_stream_on_running(const struct trial *t)
{
	arrange(t, true);
	make_running(t);
	return timed_stream_on(t, false);
}

struct cost cost_stream_on_idle(const struct trial *t)
{
	arrange(t, true);
	return timed_stream_on(t, true);
}

struct cost cost_stream_on_no_signal(const struct trial *t)
{
	arrange(t, false);
	return timed_stream_on(t, false);
}

/* Both return the trial, to begin when its delay is over. */
static struct trial after_probe(const struct trial *t)
{
	struct trial later = *t;
	struct decoder *reopened;

	rig("camera 1 %s", t->camera->name);
	close(t->d->video);
	close(t->d->subdev);
	decoder_unbind();
	CHECK_OK(try_driver_bind(t->d->address));
	later.start_us = now_us() + t->delay_ms * 1000;

	bridges_load();
	reopened = decoder_open(t->d->address);
	*t->d = *reopened;
	free(reopened);
	set_std(t->d, t->selected->id);
	return later;
}

static struct trial after_resume(const struct trial *t)
{
	struct trial later = *t;

	arrange(t, true);
	suspend(2);
	later.start_us = now_us() + t->delay_ms * 1000;
	return later;
}

struct cost cost_query_after_probe(const struct trial *t)
{
	struct trial later = after_probe(t);

	return timed_query(&later);
}

struct cost cost_query_after_resume(const struct trial *t)
{
	struct trial later = after_resume(t);

	return timed_query(&later);
}

struct cost cost_stream_on_after_probe(const struct trial *t)
{
	struct trial later = after_probe(t);

	return timed_stream_on(&later, false);
}

struct cost cost_stream_on_after_resume(const struct trial *t)
{
	struct trial later = after_resume(t);

	return timed_stream_on(&later, false);
}

struct cost cost_stream_off(const struct trial *t)
{
	struct cost start;

	arrange(t, true);
	start = begin_undisturbed(t);
	CHECK_OK(try_stream_off(t->d));
	return finish(t, meter_read(start));
}

struct cost cost_first_frame(const struct trial *t)
{
	struct cost start, cost;
	v4l2_std_id std;
	__s64 complete;

	arrange(t, true);
	start = begin(t);
	std = query_std(t->d);
	set_std(t->d, std);
	stream_start(t->d);
	complete = first_good_frame(t->d);
	cost = meter_read(start);
	cost.us = complete - start.us;
	check_detected(t, std);
	return finish(t, cost);
}

struct cost cost_input_switch(const struct trial *t)
{
	struct cost start, cost;

	rig("camera 2 %s", t->camera->name);
	arrange(t, true);
	start = begin_after_poll(t);
	set_control(t->d, V4L2_CID_MAX9526_VIDEO_INPUT, 1);
	while (!get_control(t->d, V4L2_CID_MAX9526_SIGNAL_LOCKED)) {
		CHECK_RANGE(now_us() - start.us, 0, GIVE_UP_MS * 1000);
		sleep_ms(1);
	}
	cost = meter_read(start);
	CHECK_PICTURE(fresh_frame(t->d), PICTURE_CAMERA_2);
	set_control(t->d, V4L2_CID_MAX9526_VIDEO_INPUT, 0);
	return finish(t, cost);
}

static int arrange_listener(const struct trial *t, bool signal)
{
	int listener = listen_source(t->d->subdev_path);

	arrange(t, signal);
	count_events(listener, 0, NULL);
	return listener;
}

static struct cost until_event(const struct trial *t, struct cost start,
			       int listener, bool locked)
{
	struct v4l2_event event;
	struct cost cost;

	CHECK_MSG(wait_event(listener, GIVE_UP_MS, &event), "no event came");
	cost = meter_read(start);
	/* Other chips on the bus may still be timing theirs. */
	sleep_ms(50);
	if (is_max9526(t->d))
		CHECK_EQ(get_control(t->d, V4L2_CID_MAX9526_SIGNAL_LOCKED),
			 locked);
	close(listener);
	return finish(t, cost);
}

static struct cost timed_event(const struct trial *t, bool appears)
{
	int listener = arrange_listener(t, !appears);
	struct cost start = begin_after_poll(t);

	rig("camera 1 %s", appears ? t->camera->name : "off");
	return until_event(t, start, listener, appears);
}

struct cost cost_camera_appears(const struct trial *t)
{
	return timed_event(t, true);
}

struct cost cost_signal_lost(const struct trial *t)
{
	return timed_event(t, false);
}

struct cost cost_camera_wakes(const struct trial *t)
{
	int listener = arrange_listener(t, false);
	struct cost start = begin(t);
	long long appears_us = chip_truth("now-us") + ASLEEP_MS * 1000;

	rig("after %u camera 1 %s", ASLEEP_MS, t->camera->name);
	suspend(3);
	/* The guest's clock may have stood still. */
	start.us = now_us() - (chip_truth("now-us") - appears_us);
	return until_event(t, start, listener, true);
}

struct cost cost_brown_out(const struct trial *t)
{
	int listener = arrange_listener(t, false);
	struct cost start;

	wait_for_poll(t->d);
	usleep(t->phase_us);
	start = meter_start();
	rig("fault brownout");
	rig("camera 1 %s", t->camera->name);
	return until_event(t, start, listener, true);
}

static struct cost timed_control(const struct trial *t, int change)
{
	int before = get_control(t->d, V4L2_CID_BRIGHTNESS);
	struct cost start, cost;

	arrange(t, true);
	start = begin_undisturbed(t);
	set_control(t->d, V4L2_CID_BRIGHTNESS, before + change);
	cost = meter_read(start);
	set_control(t->d, V4L2_CID_BRIGHTNESS, before);
	return finish(t, cost);
}

struct cost cost_control(const struct trial *t)
{
	return timed_control(t, 1);
}

struct cost cost_same_control(const struct trial *t)
{
	return timed_control(t, 0);
}

struct cost cost_resume(const struct trial *t)
{
	struct cost cost = { 0 };
	double first = 0, last = 0;

	arrange(t, true);
	rig("after %u trace clear", ASLEEP_MS);
	suspend(3);
	sleep_ms(SETTLE_MS);

	for (const char *line = rig("trace"); line && *line;
	     line = strchr(line + 1, '\n')) {
		double at = strtod(line, NULL);

		if (!cost.transfers)
			first = at;
		else if (at - last > PAUSE_S)
			break;
		last = at;
		cost.transfers++;
	}
	cost.us = (last - first) * 1e6;
	return finish(t, cost);
}

static struct cost rest_from(const struct trial *t, struct cost start)
{
	sleep_ms(STEADY_SECONDS * 1000);
	return finish(t, meter_read(start));
}

static struct cost timed_rest(const struct trial *t, bool signal)
{
	arrange(t, signal);
	return rest_from(t, begin_undisturbed(t));
}

static struct cost timed_subscription(const struct trial *t, bool signal)
{
	int listener = arrange_listener(t, signal);
	struct cost cost;

	/* Going to sleep changes the status, which the next look confirms. */
	wait_for_poll(t->d);
	cost = rest_from(t, meter_start());
	close(listener);
	return cost;
}

struct cost cost_steady(const struct trial *t)
{
	return timed_rest(t, true);
}

struct cost cost_steady_no_signal(const struct trial *t)
{
	return timed_rest(t, false);
}

struct cost cost_listening(const struct trial *t)
{
	return timed_subscription(t, true);
}

struct cost cost_waiting(const struct trial *t)
{
	return timed_subscription(t, false);
}

unsigned int pending_timers(void)
{
	static const char *const names[] = { "max9526", "pm_suspend_timer" };
	const char *list = file_text("/proc/timer_list");
	unsigned int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		for (const char *at = list; (at = strstr(at, names[i]));
		     at = strchr(at, '\n'))
			count++;
	return count;
}

struct cost cost_probe(unsigned int address, const char *driver)
{
	const char *drivers = "/sys/bus/i2c/drivers";
	struct cost start;
	char device[16];

	snprintf(device, sizeof(device), "0-%04x", address);
	rig_select(address);
	CHECK_OK(try_file_write(device, "%s/%s/unbind", drivers, driver));
	sleep_ms(SETTLE_MS);
	start = meter_start();
	CHECK_OK(try_file_write(device, "%s/%s/bind", drivers, driver));
	return meter_read(start);
}
