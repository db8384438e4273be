// SPDX-License-Identifier: GPL-2.0-only
#include "faults/audit.h"
#include "faults/trial.h"
#include "test.h"

#define PAL_NC (&standards[2])

/* A poll, and a search with autodetection followed by one without */
#define RELOCK_MS 400

static void no_camera(struct trial *t)
{
	trial_set_camera(t, 1, NULL);
}

static void no_rear_camera(struct trial *t)
{
	trial_set_camera(t, 2, NULL);
}

static void two_pal_cameras(struct trial *t)
{
	trial_set_camera(t, 2, PAL);
}

static void pal_nc_camera(struct trial *t)
{
	trial_set_camera(t, 1, PAL_NC);
}

static void color_bars(struct trial *t)
{
	set_control(t->d, V4L2_CID_TEST_PATTERN, PATTERN_BARS_75);
}

static int querystd(struct trial *t)
{
	v4l2_std_id std;
	int ret = try_query_std(t->d, &std);

	if (!ret)
		CHECK_EQ(std, t->cameras[0] ? STDS_625 : V4L2_STD_UNKNOWN);
	return ret;
}

static int enuminput(struct trial *t)
{
	struct v4l2_input input = { .index = 0 };
	int ret = try_ioctl(t->d->video, VIDIOC_ENUMINPUT, &input);

	if (!ret)
		CHECK_EQ(input.status, 0);
	return ret;
}

static int read_true_flag(struct trial *t, __u32 id)
{
	int value, ret = try_get_control(t->d, id, &value);

	if (!ret)
		CHECK_EQ(value, 1);
	return ret;
}

static int read_color(struct trial *t)
{
	return read_true_flag(t, V4L2_CID_MAX9526_COLOR_DETECTED);
}

static int read_activity(struct trial *t)
{
	return read_true_flag(t, V4L2_CID_MAX9526_VIN2_ACTIVE);
}

/* The ioctl cannot fail, so the report has to own up. */
static int log_status(struct trial *t)
{
	klog_mark();
	CHECK_OK(try_ioctl(t->d->subdev, VIDIOC_LOG_STATUS, NULL));
	if (klog_count("Signal: unknown"))
		return -EIO;
	CHECK_EQ(klog_count("locked to 625/50"), 1);
	CHECK_EQ(klog_count("): active"), 2);
	return 0;
}

static int subscribe_and_leave(struct trial *t, __u32 type, __u32 id)
{
	struct v4l2_event_subscription subscription = {
		.type = type,
		.id = id,
		.flags = V4L2_EVENT_SUB_FL_SEND_INITIAL,
	};
	int fd = open_node(t->d->subdev_path);
	int ret = try_ioctl(fd, VIDIOC_SUBSCRIBE_EVENT, &subscription);
	struct v4l2_event event;

	if (!ret && type == V4L2_EVENT_CTRL)
		CHECK(wait_event(fd, 0, &event) && event.u.ctrl.value == 1);
	CHECK(!wait_event(fd, 0, &event));
	close(fd);
	return ret;
}

static int subscribe_source(struct trial *t)
{
	return subscribe_and_leave(t, V4L2_EVENT_SOURCE_CHANGE, 0);
}

static int subscribe_activity(struct trial *t)
{
	return subscribe_and_leave(t, V4L2_EVENT_CTRL,
				   V4L2_CID_MAX9526_VIN2_ACTIVE);
}

static int debug_registers(struct trial *t)
{
	struct v4l2_dbg_register status = { .reg = REG_STATUS0 };
	struct v4l2_dbg_register hue = { .reg = REG_HUE };
	int fd = t->d->subdev, ret;

	status.match.type = V4L2_CHIP_MATCH_SUBDEV;
	hue.match.type = V4L2_CHIP_MATCH_SUBDEV;
	ret = try_ioctl(fd, VIDIOC_DBG_G_REGISTER, &status) ?:
	      try_ioctl(fd, VIDIOC_DBG_G_REGISTER, &hue);
	if (ret)
		return ret;

	/* VID1, VID2 and HLOCK */
	CHECK_EQ(status.val, 0xc4);
	CHECK_EQ(hue.val, 0x80);
	return try_ioctl(fd, VIDIOC_DBG_S_REGISTER, &hue);
}

static int change_standard(struct trial *t, const struct standard *standard)
{
	int ret = try_set_std(t->d, standard->id);

	CHECK(selected_standard(t->d) == (ret ? PAL : standard));
	return ret;
}

static int set_pal_nc(struct trial *t)
{
	return change_standard(t, PAL_NC);
}

static int set_ntsc(struct trial *t)
{
	return change_standard(t, NTSC);
}

static int change_control(struct trial *t, __u32 id, int value)
{
	int old = get_control(t->d, id);
	int ret = try_set_control(t->d, id, value);

	CHECK_EQ(get_control(t->d, id), ret ? old : value);
	return ret;
}

static int set_brightness(struct trial *t)
{
	return change_control(t, V4L2_CID_BRIGHTNESS, 20);
}

static int set_manual_gain(struct trial *t)
{
	return change_control(t, V4L2_CID_AUTOGAIN, 0);
}

static int set_test_pattern(struct trial *t)
{
	return change_control(t, V4L2_CID_TEST_PATTERN, PATTERN_BARS_75);
}

static int set_sampling_mode(struct trial *t)
{
	return change_control(t, V4L2_CID_MAX9526_SAMPLING_MODE,
			      MAX9526_SAMPLING_ASYNC);
}

static int switch_input(struct trial *t)
{
	int ret = change_control(t, V4L2_CID_MAX9526_VIDEO_INPUT,
				 MAX9526_INPUT_VIN2);

	t->news = !ret && t->cameras[0] != t->cameras[1];
	return ret;
}

static int resynchronize(struct trial *t)
{
	return try_set_control(t->d, V4L2_CID_MAX9526_RESYNCHRONIZE, 1);
}

static int stream_on(struct trial *t)
{
	int ret = try_stream_on(t->d);

	t->streaming = !ret;
	return ret;
}

static int stream_off(struct trial *t)
{
	CHECK_OK(try_stream_off(t->d));
	t->streaming = false;
	return 0;
}

static int unplug(struct trial *t)
{
	trial_set_camera(t, 1, NULL);
	t->news = 1;
	return 0;
}

static int plug(struct trial *t)
{
	trial_set_camera(t, 1, PAL);
	t->news = 1;
	return 0;
}

static int swap(struct trial *t)
{
	trial_set_camera(t, 1, NTSC);
	t->news = 1;
	return 0;
}

static int plug_rear(struct trial *t)
{
	trial_set_camera(t, 2, NTSC);
	t->rear_news = 1;
	return 0;
}

static int do_nothing(struct trial *t)
{
	return 0;
}

static int suspend_and_resume(struct trial *t)
{
	return try_suspend(2);
}

static int brown_out(struct trial *t)
{
	rig("fault brownout");
	return 0;
}

const struct operation operations[] = {
	{ "QUERYSTD", querystd, IDLE | RUNNING },
	{ "QUERYSTD with no signal", querystd, IDLE, .prepare = no_camera },
	{ "ENUMINPUT", enuminput, RUNNING },
	{ "get color_detected", read_color, RUNNING },
	{ "get vin2_active", read_activity, IDLE },
	{ "LOG_STATUS", log_status, RUNNING },
	{ "subscribe to source changes", subscribe_source, RUNNING },
	{ "subscribe to vin2_active", subscribe_activity, IDLE },
	{ "debug registers", debug_registers, RUNNING },
	{ "S_STD to PAL-Nc", set_pal_nc, RUNNING, .prepare = pal_nc_camera },
	{ "S_STD to NTSC", set_ntsc, IDLE },
	{ "set brightness", set_brightness, IDLE | STREAMING },
	{ "set gain_automatic", set_manual_gain, RUNNING },
	{ "set test_pattern", set_test_pattern, RUNNING },
	{ "set sampling_mode", set_sampling_mode, RUNNING },
	{ "switch to a like camera", switch_input, STREAMING,
	  .prepare = two_pal_cameras },
	{ "switch to an unlike camera", switch_input, LISTENING },
	{ "resynchronize", resynchronize, RUNNING },
	{ "STREAMON", stream_on, IDLE | RUNNING },
	{ "STREAMON with no signal", stream_on, IDLE, .prepare = no_camera },
	{ "STREAMON with a pattern", stream_on, IDLE, .prepare = color_bars },
	{ "STREAMOFF", stream_off, STREAMING },
	{ "autosuspend", do_nothing, RUNNING, 3 * AUTOSUSPEND_MS / 2 },
	{ "steady stream", do_nothing, STREAMING, 1100 },
	{ "camera goes", unplug, LISTENING | STREAMING, 150 },
	{ "camera comes", plug, LISTENING, RELOCK_MS, no_camera },
	{ "camera is swapped", swap, STREAMING, RELOCK_MS },
	{ "rear camera comes", plug_rear, LISTENING, 150, no_rear_camera },
	{ "suspend and resume", suspend_and_resume, IDLE | STREAMING, 100 },
	{ "brown-out", brown_out, STREAMING, 1100 },
};
