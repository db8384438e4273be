// SPDX-License-Identifier: GPL-2.0-only
/*
 * One thing happens in the middle of another, at each of many moments. These
 * need exact guest time, the I2C controller and an IRQ line.
 */
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "faults/audit.h"
#include "faults/trace.h"
#include "test.h"

#define VIN2_ACTIVE V4L2_CID_MAX9526_VIN2_ACTIVE
/* The model sees a PAL camera after one field. */
#define ACTIVITY_US 20000
/* Less than a transfer takes */
#define STEP_US 50
#define DATAZ 0x02

static void wait_until(__s64 us)
{
	if (us - now_us() > 2000)
		sleep_ms((us - now_us()) / 1000 - 1);
	while (now_us() < us)
		;
}

/* From a call of suspend() to the end of the driver's transfers in it. */
static __s64 suspend_lead_us(struct decoder *d)
{
	double first, last, time;
	char *trace, *line;

	/* The first suspend of a boot takes longer. */
	suspend(2);
	sleep_ms(SETTLE_MS);
	wait_idle();

	rig("trace clear");
	set_control(d, V4L2_CID_HUE, 1);
	suspend(2);
	trace = strdup(rig("trace"));
	first = atof(trace);
	last = first;
	while ((line = strsep(&trace, "\n")) &&
	       (time = atof(line)) < first + 0.5)
		last = time;
	CHECK(last > first);
	return (last - first) * 1e6;
}

static const struct edge {
	const char *name;
	const char *begin, *end;
	unsigned int delay_us;
	bool camera_comes;
} edges[] = {
	{ "a camera comes", "camera 1 pal", "camera 1", ACTIVITY_US, true },
	/* As it does where its pull-up hangs on DVDDIO. */
	{ "the line falls", "fault irq-stuck on", "fault irq-stuck off" },
};

TEST_EACH(no_change_and_no_interrupt_is_lost_around_a_suspend, edges)
{
	const int step_us = soaking() ? STEP_US / 2 : 2 * STEP_US;
	struct decoder *d = setup();
	struct v4l2_event event;
	__s64 lead_us;
	int events;

	test_timeout(3000);
	rig("camera 1 off");
	sleep_ms(SETTLE_MS);
	events = listen_source(d->subdev_path);
	lead_us = suspend_lead_us(d);

	for (int us = -1400; us <= 400; us += step_us) {
		__s64 edge_us;

		context("%d us after the last transfer", us);
		sleep_ms(SETTLE_MS);
		wait_idle();
		edge_us = now_us() + 200000 + row->delay_us;
		rig("after 200 %s", row->begin);
		rig("after 700 %s", row->end);
		wait_until(edge_us - us - lead_us);
		suspend(2);
		CHECK_EQ(count_events(events, 2 * SETTLE_MS, NULL),
			 row->camera_comes);

		if (!row->camera_comes) {
			rig("camera 1 pal");
			CHECK_EQ(count_events(events, SETTLE_MS, NULL), 1);
		}
		wait_idle();
		check_at_rest(d);
		rig("camera 1 off");
		CHECK_MSG(wait_event(events, 25, &event), "the IRQ is dead");
	}
}

/* With no burst a latch is always set, so the driver has to read twice. */
TEST(camera_that_goes_between_two_status_reads_is_announced)
{
	struct decoder *d = setup();
	int events, heard = 0;

	rig("camera 1 pal mono");
	rig("camera 2 off");
	keep_awake(d, true);
	sleep_ms(SETTLE_MS);
	events = listen_control(d->subdev_path, VIN2_ACTIVE);

	for (int us = 0; us <= 1000; us += STEP_US) {
		__s64 seen_us = now_us() + ACTIVITY_US;
		struct v4l2_event last = {};

		context("a pulse of %d us", us);
		rig("camera 2 pal");
		wait_until(seen_us + us);
		rig("camera 2 off");
		heard += count_events(events, SETTLE_MS, &last);
		CHECK_EQ(last.u.ctrl.value, 0);
	}
	CHECK(heard);
}

static int set_ntsc(struct decoder *d)
{
	v4l2_std_id std = NTSC->id;

	return try_ioctl(d->subdev, VIDIOC_SUBDEV_S_STD, &std);
}

static int set_raw_output(struct decoder *d)
{
	return try_set_control(d, V4L2_CID_MAX9526_RAW_ADC_OUTPUT, 1);
}

static const struct action {
	const char *name;
	int (*run)(struct decoder *d);
} bus_changes[] = {
	{ "another standard", set_ntsc },
	{ "raw samples", set_raw_output },
};

static pid_t run_later(const struct action *action, struct decoder *d,
		       unsigned int ms)
{
	pid_t pid = CHECK_OK(fork());

	if (pid)
		return pid;
	sleep_ms(ms);
	_exit(-action->run(d));
}

TEST_EACH(streamon_that_waits_for_lock_already_refuses, bus_changes)
{
	struct decoder *d = setup();

	capture_prepare(d);
	for (int ms = 10; ms < 120; ms += 50) {
		pid_t pid = run_later(row, d, ms);

		context("%d ms into STREAMON", ms);
		CHECK_OK(try_stream_on(d));
		CHECK_EQ(exit_status(pid), EBUSY);
		CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
		CHECK_OK(try_stream_off(d));
		wait_idle();
	}
}

static int query(struct decoder *d)
{
	v4l2_std_id std;

	return try_query_std(d, &std);
}

static int read_status_controls(struct decoder *d)
{
	struct v4l2_ext_control each[6] = {};
	struct v4l2_ext_controls all = {
		.count = ARRAY_SIZE(each),
		.controls = each,
	};

	for (size_t i = 0; i < ARRAY_SIZE(each); i++)
		each[i].id = V4L2_CID_MAX9526_SIGNAL_LOCKED + i;
	return try_ioctl(d->subdev, VIDIOC_G_EXT_CTRLS, &all);
}

static int log_status(struct decoder *d)
{
	return try_ioctl(d->subdev, VIDIOC_LOG_STATUS, NULL);
}

static int subscribe(struct decoder *d)
{
	listen_for(d->subdev_path, V4L2_EVENT_CTRL,
		   V4L2_CID_MAX9526_SIGNAL_LOCKED,
		   V4L2_EVENT_SUB_FL_SEND_INITIAL);
	return 0;
}

static const struct action waits[] = {
	{ "QUERYSTD", query },
	{ "the status controls", read_status_controls },
	{ "LOG_STATUS", log_status },
	{ "a subscription", subscribe },
	{ "STREAMON", try_stream_on },
};

TEST_EACH(sigkill_ends_the_wait_for_lock_in, waits)
{
	struct decoder *d = setup();
	const struct trace *trace;
	__s64 killed_us;
	pid_t pid;

	rig("quirk slow-lock on");
	capture_prepare(d);
	rig("trace clear");
	pid = run_later(row, d, 0);
	sleep_ms(100);
	killed_us = now_us();
	kill(pid, SIGKILL);
	CHECK_EQ(exit_status(pid), 128 + SIGKILL);
	CHECK_RANGE(now_us() - killed_us, 0, 50000);
	trace = chip_trace();
	for_each_transfer(transfer, trace)
		CHECK(!writes_to(transfer, REG_OUTPUT) ||
		      transfer->data.at[REG_OUTPUT] & DATAZ);

	capture_free(d);
	sleep_ms(SETTLE_MS);
	wait_idle();
	check_at_rest(d);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
}

TEST(unbind_ends_the_wait_for_lock_and_leaves_no_timer)
{
	struct decoder *d = setup();
	__s64 unbound_us;
	pid_t pid;

	rig("quirk slow-lock on");
	pid = run_later(&waits[0], d, 0);
	decoder_close(d);
	sleep_ms(50);
	unbound_us = now_us();
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	CHECK(!strstr(file_text("/proc/timer_list"), "max9526"));
	CHECK_EQ(exit_status(pid), ENODEV);
	CHECK_RANGE(now_us() - unbound_us, 0, 500000);
	check_let_go(DEFAULT_ADDRESS);
	check_comes_back(DEFAULT_ADDRESS);
}

static void swap_while_idle(struct decoder *d)
{
	wait_idle();
	rig("camera 1 ntsc");
}

static void swap_in_suspend(struct decoder *d)
{
	keep_awake(d, true);
	rig("after 500 camera 1 ntsc");
	suspend(2);
}

static void swap_in_brown_out(struct decoder *d)
{
	rig("fault brownout");
	rig("camera 1 ntsc");
}

static void switch_input(struct decoder *d)
{
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
}

static const struct swap {
	const char *name;
	void (*to_ntsc)(struct decoder *d);
} swaps[] = {
	{ "swapped while idle", swap_while_idle },
	{ "swapped in suspend", swap_in_suspend },
	{ "swapped in a brown-out", swap_in_brown_out },
	{ "left for the other input", switch_input },
};

TEST_EACH(search_that_never_ends_does_not_report_the_camera_that_was, swaps)
{
	struct decoder *d = setup();
	v4l2_std_id std;
	__s64 start_us;
	int detected;

	CHECK_SIGNAL(d, 576);
	row->to_ntsc(d);
	/* Each dip comes before the chip has locked. */
	if (!CHECK_OK(fork()))
		for (;;) {
			rig("fault brownout");
			sleep_ms(80);
		}

	start_us = now_us();
	if (!try_query_std(d, &std))
		CHECK_EQ(std & STDS_625, 0);
	/* The kernel may run a timer an eighth late. */
	CHECK_RANGE(now_us() - start_us, 3000000, 3400000);
	if (!try_get_control(d, V4L2_CID_MAX9526_DETECTED_STANDARD, &detected))
		CHECK(detected != MAX9526_DETECTED_625_50);
}
