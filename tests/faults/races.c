// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several processes use the driver at random while cameras, faults and suspends
 * change under them. For scripts/board --smp, where the sanitizers watch, and
 * time is real: so this waits for states, and measures nothing.
 *
 * SEED in the environment is the seed of the first round.
 */
#include <stdlib.h>
#include <sys/mman.h>

#include "faults/audit.h"
#include "fields.h"
#include "test.h"

#define PICK(array) (&(array)[rand() % ARRAY_SIZE(array)])
#define PATIENCE_MS 60000

static struct {
	bool stop;
	unsigned int calls, streams, upsets, suspends;
} *shared;

static bool stopping(void)
{
	return __atomic_load_n(&shared->stop, __ATOMIC_RELAXED);
}

static void count(unsigned int *counter)
{
	__atomic_add_fetch(counter, 1, __ATOMIC_RELAXED);
}

static int set_any_control(struct decoder *d)
{
	const struct control *control = PICK(controls);
	int ret = try_set_control(d, control->id, control->min +
				  rand() % (control->max - control->min + 1));

	/* A stream holds this one. */
	if (control->id == V4L2_CID_MAX9526_RAW_ADC_OUTPUT && ret == -EBUSY)
		return 0;
	return ret;
}

static int set_input(struct decoder *d)
{
	return try_set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, rand() % 3);
}

static int resynchronize(struct decoder *d)
{
	return try_set_control(d, V4L2_CID_MAX9526_RESYNCHRONIZE, 1);
}

static __u32 any_status_control(void)
{
	return V4L2_CID_MAX9526_VIN1_ACTIVE + rand() % 8;
}

static int get_status(struct decoder *d)
{
	int value;

	return try_get_control(d, any_status_control(), &value);
}

static int query_standard(struct decoder *d)
{
	v4l2_std_id std;
	int ret = try_ioctl(d->subdev, VIDIOC_SUBDEV_QUERYSTD, &std);

	std = WITHOUT_KOREA(std);
	CHECK(ret || !std || std == STDS_525 || std == STDS_625);
	return ret;
}

static int set_standard(struct decoder *d)
{
	v4l2_std_id std = PICK(standards)->id;
	/* On the video node it would outgrow the streamer's buffers. */
	int ret = try_ioctl(d->subdev, VIDIOC_SUBDEV_S_STD, &std);

	return ret == -EBUSY ? 0 : ret;
}

static int get_format(struct decoder *d)
{
	unsigned int height = pad_format(d, rand() % 3).height;

	CHECK(height == 240 || height == 288);
	return 0;
}

static int log_status(struct decoder *d)
{
	return try_ioctl(d->subdev, VIDIOC_LOG_STATUS, NULL);
}

static int listen_briefly(struct decoder *d)
{
	struct v4l2_event_subscription subscription = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
	};
	int fd = open_node(d->subdev_path), ret;

	if (rand() % 2) {
		subscription.type = V4L2_EVENT_CTRL;
		subscription.id = any_status_control();
	}
	ret = try_ioctl(fd, VIDIOC_SUBSCRIBE_EVENT, &subscription);
	if (!ret)
		count_events(fd, rand() % 50, NULL);
	close(fd);
	return ret;
}

static int pause_briefly(struct decoder *d)
{
	sleep_ms(rand() % 50);
	return 0;
}

static void user(struct decoder *d)
{
	static int (*const calls[])(struct decoder *d) = {
		set_any_control, set_any_control, set_any_control,
		set_any_control, set_any_control, set_any_control,
		set_input, resynchronize, get_status, query_standard,
		set_standard, set_standard, get_format, log_status,
		listen_briefly, pause_briefly,
	};
	unsigned int call = rand() % ARRAY_SIZE(calls);
	int ret = calls[call](d);

	CHECK_MSG(!ret || is_bus_error(ret), "call %u: %s", call,
		  strerror(-ret));
	count(&shared->calls);
}

static void streamer(struct decoder *d)
{
	int ret;

	if (!d->capture)
		capture_prepare(d);
	ret = try_stream_on(d);
	/* A user may have changed the standard under the buffers. */
	CHECK_MSG(!ret || is_bus_error(ret) || ret == -EPIPE, "STREAMON: %s",
		  strerror(-ret));
	if (!ret) {
		count(&shared->streams);
		sleep_ms(rand() % 400);
		CHECK_OK(try_stream_off(d));
	}
	sleep_ms(rand() % 400);
}

static void upset(struct decoder *d)
{
	static const char *const signals[] = {
		"off", "pal", "ntsc", "pal mono", "ntsc vcr", "secam",
	};

	switch (rand() % 8) {
	case 0:
		rig("fault nak %d %d", 1 + rand() % 5, rand() % 5);
		break;
	case 1:
		rig("fault brownout");
		break;
	case 2:
		rig("fault irq-stuck %s", rand() % 4 ? "off" : "on");
		break;
	case 3:
		rig("flap %d %d 0.3", 1 + rand() % 2, 4 + rand() % 50);
		break;
	case 4:
		rig("quirk %s %s", *PICK(chip_quirks),
		    rand() % 4 ? "off" : "on");
		break;
	case 5:
		keep_awake(d, !(rand() % 4));
		break;
	default:
		rig("camera %d %s", 1 + rand() % 2, *PICK(signals));
	}
	count(&shared->upsets);
	sleep_ms(rand() % 200);
}

/* Under pm_test, and suspend.pm_test_delay=0, the kernel wakes at once. */
static void suspender(struct decoder *d)
{
	sleep_ms(500 + rand() % 1500);
	CHECK_OK(try_file_write("freeze", "/sys/power/state"));
	count(&shared->suspends);
}

static pid_t start(void (*step)(struct decoder *d), unsigned int seed)
{
	struct decoder *d;
	pid_t pid = fork();

	CHECK(pid >= 0);
	if (pid)
		return pid;

	srand(seed);
	d = decoder_open(DEFAULT_ADDRESS);
	do
		step(d);
	while (!stopping());
	exit(EXIT_SUCCESS);
}

/* A busy host only makes this longer: it gives up once the calls cease. */
static void wait_for_calls(unsigned int calls)
{
	for (int ms = 0; ms < PATIENCE_MS && shared->calls < calls; ms += 100) {
		unsigned int before = shared->calls;

		sleep_ms(100);
		if (shared->calls != before)
			ms = 0;
	}
}

static void run_round(unsigned int seed, unsigned int calls)
{
	void (*const roles[])(struct decoder *d) = {
		user, user, user, streamer, upset, suspender,
	};
	pid_t pids[ARRAY_SIZE(roles)];

	calls += shared->calls;
	shared->stop = false;
	for (size_t i = 0; i < ARRAY_SIZE(roles); i++)
		pids[i] = start(roles[i], seed * ARRAY_SIZE(roles) + i);
	wait_for_calls(calls);
	shared->stop = true;
	for (size_t i = 0; i < ARRAY_SIZE(roles); i++)
		CHECK_EQ(exit_status(pids[i]), 0);
	CHECK(shared->calls >= calls);
}

static void set_autosuspend(struct decoder *d, const char *ms)
{
	CHECK_OK(try_file_write(ms, "%s/power/autosuspend_delay_ms", d->sysfs));
}

static void wait_for_rest(struct decoder *d)
{
	for (int ms = 0; ms < PATIENCE_MS && !is_at_rest(d); ms += 50)
		sleep_ms(50);
	check_at_rest(d);
}

static void check_round(struct decoder *d)
{
	int input;

	rig("fault nak 0");
	rig("fault irq-stuck off");
	for (size_t i = 0; i < ARRAY_SIZE(chip_quirks); i++)
		rig("quirk %s off", chip_quirks[i]);
	rig("camera 1 pal");
	rig("camera 2 ntsc");
	keep_awake(d, false);

	/* The last upset may have been a brown-out, which a use mends. */
	query_std(d);
	wait_for_rest(d);
	check_chip_matches_driver(d, false);
	input = get_control(d, V4L2_CID_MAX9526_VIDEO_INPUT);
	CHECK_EQ(WITHOUT_KOREA(query_std(d)),
		 input == MAX9526_INPUT_VIN2 ? STDS_525 : STDS_625);

	for (size_t i = 0; i < ARRAY_SIZE(controls); i++)
		set_control(d, controls[i].id, controls[i].initial);
	set_std(d, V4L2_STD_PAL);
	stream_start(d);
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
	check_chip_matches_driver(d, true);
	stream_stop(d);
}

TEST(driver_and_chip_agree_after_each_round)
{
	unsigned int first = atoi(getenv("SEED") ?: "1");
	unsigned int rounds = soaking() ? 20 : 1;
	struct decoder *d = decoder_open(DEFAULT_ADDRESS);

	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE,
		      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	CHECK_OK(try_file_write("devices", "/sys/power/pm_test"));

	for (unsigned int seed = first; seed < first + rounds; seed++) {
		context("seed %u", seed);
		test_timeout(600);
		/* A short delay makes runtime suspend one of the racers. */
		set_autosuspend(d, seed % 2 ? "0" : "20");
		run_round(seed, soaking() ? 300 : 100);
		check_round(d);
	}
	set_autosuspend(d, "1000");
	CHECK_OK(try_file_write("none", "/sys/power/pm_test"));
	note("%u cases: %u calls, %u streams, %u upsets, %u suspends", rounds,
	     shared->calls, shared->streams, shared->upsets, shared->suspends);
}
