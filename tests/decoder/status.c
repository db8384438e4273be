// SPDX-License-Identifier: GPL-2.0-only
/* The read-only status controls, the input status, and their events. */
#include "faults/audit.h"
#include "test.h"

#define VIN1_ACTIVE V4L2_CID_MAX9526_VIN1_ACTIVE
#define VIN2_ACTIVE V4L2_CID_MAX9526_VIN2_ACTIVE
#define LOCKED V4L2_CID_MAX9526_SIGNAL_LOCKED
#define DETECTED V4L2_CID_MAX9526_DETECTED_STANDARD
#define COLOR V4L2_CID_MAX9526_COLOR_DETECTED
#define PROTECTED V4L2_CID_MAX9526_COPY_PROTECTION
#define NONSTANDARD V4L2_CID_MAX9526_NONSTANDARD_SIGNAL
#define OVERRANGE V4L2_CID_MAX9526_ADC_OVERRANGE

static const struct activity {
	const char *name;
	bool streaming;
	const char *quirk;
} activities[] = {
	{ "stopped", false },
	{ "streaming", true },
	{ "stopped, mono-loses-lock", false, "mono-loses-lock" },
	{ "streaming, no-hlock-in-async", true, "no-hlock-in-async" },
};

static struct decoder *start(const struct activity *activity)
{
	struct decoder *d = setup();

	if (activity->quirk)
		rig("quirk %s on", activity->quirk);
	if (activity->streaming)
		stream_start(d);
	return d;
}

/* Each follows one that had a flag, which must not linger in a latch. */
static const struct source {
	const char *camera;
	bool color, protected, nonstandard, overrange;
} sources[] = {
	{ "pal overdriven", .color = true, .overrange = true },
	{ "pal mono" },
	{ "pal protected", .color = true, .protected = true },
	{ "pal vcr", .color = true, .nonstandard = true },
	{ "pal", .color = true },
	{ "pal mono vcr protected overdriven", false, true, true, true },
	{ "off" },
};

static void check_input_status(struct decoder *d, const struct source *source)
{
	__u32 status = input_status(d);

	CHECK_EQ(!(status & V4L2_IN_ST_NO_COLOR), source->color);
	CHECK_EQ(!(status & V4L2_IN_ST_COLOR_KILL), source->color);
	CHECK_EQ(!!(status & V4L2_IN_ST_MACROVISION), source->protected);
	CHECK_EQ(!!(status & V4L2_IN_ST_VTR), source->nonstandard);
}

TEST_EACH(flags_tell_what_the_source_is_now, activities)
{
	struct decoder *d = start(row);

	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		const struct source *source = &sources[i];
		bool present = strcmp(source->camera, "off");

		context("camera %s", source->camera);
		rig("camera 1 %s", source->camera);
		sleep_ms(SETTLE_MS / 4);
		CHECK_EQ(get_control(d, OVERRANGE), source->overrange);
		CHECK_EQ(get_control(d, COLOR), source->color);
		CHECK_EQ(get_control(d, PROTECTED), source->protected);
		CHECK_EQ(get_control(d, NONSTANDARD), source->nonstandard);
		CHECK_SIGNAL(d, present ? 576 : 0);
		if (present && !d->media_centric)
			check_input_status(d, source);
	}
}

TEST(each_status_control_is_true_when_read_first_from_idle)
{
	static const struct {
		__u32 id;
		const char *camera;
		int value;
	} reads[] = {
		{ VIN1_ACTIVE, "1 off", 0 }, { VIN1_ACTIVE, "1 pal", 1 },
		{ VIN2_ACTIVE, "2 off", 0 }, { VIN2_ACTIVE, "2 pal", 1 },
		{ LOCKED, "1 off", 0 }, { LOCKED, "1 pal", 1 },
		{ DETECTED, "1 ntsc", MAX9526_DETECTED_525_60 },
		{ COLOR, "1 pal mono", 0 }, { COLOR, "1 pal", 1 },
		{ PROTECTED, "1 pal protected", 1 }, { PROTECTED, "1 pal", 0 },
		{ NONSTANDARD, "1 pal vcr", 1 }, { NONSTANDARD, "1 pal", 0 },
		{ OVERRANGE, "1 pal overdriven", 1 }, { OVERRANGE, "1 pal", 0 },
	};
	struct decoder *d = setup();

	for (size_t i = 0; i < ARRAY_SIZE(reads); i++) {
		context("control %#x, camera %s", reads[i].id, reads[i].camera);
		rig("camera %s", reads[i].camera);
		sleep_ms(SETTLE_MS);
		wait_idle();
		CHECK_EQ(get_control(d, reads[i].id), reads[i].value);
	}
}

TEST(colour_is_detected_whichever_line_count_is_selected)
{
	struct decoder *d = setup();

	rig("camera 1 ntsc");
	CHECK_EQ(get_control(d, COLOR), 1);
}

static void expect_value(int events, int value)
{
	struct v4l2_event last;

	/* A flag may wait for the driver's next look, a second away. */
	CHECK(wait_event(events, 1500, &last));
	CHECK_EQ(count_events(events, 300, NULL), 0);
	CHECK(last.u.ctrl.changes & V4L2_EVENT_CTRL_CH_VALUE);
	CHECK_EQ(last.u.ctrl.value, value);
}

TEST_EACH(subscriber_hears_of_a_camera_on_the_other_input, activities)
{
	struct decoder *d = start(row);

	for (int camera = 2; camera > 0; camera--) {
		__u32 active = camera == 1 ? VIN1_ACTIVE : VIN2_ACTIVE;
		int events;

		context("camera %d", camera);
		set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, 2 - camera);
		events = listen_control(d->subdev_path, active);
		CHECK_EQ(count_events(events, 1500, NULL), 0);
		rig("camera %d off", camera);
		expect_value(events, 0);
		rig("camera %d pal", camera);
		expect_value(events, 1);
		close(events);
	}
}

TEST_EACH(subscriber_hears_of_lock_and_line_count, activities)
{
	struct decoder *d = start(row);
	int locked = listen_control(d->subdev_path, LOCKED);
	int detected = listen_control(d->subdev_path, DETECTED);

	CHECK_EQ(count_events(locked, SETTLE_MS, NULL), 0);
	rig("camera 1 off");
	expect_value(locked, 0);
	expect_value(detected, MAX9526_DETECTED_NONE);
	rig("camera 1 ntsc");
	expect_value(locked, 1);
	expect_value(detected, MAX9526_DETECTED_525_60);
}

static const struct flag {
	const char *source;
	__u32 id;
	int value;
} flags[] = {
	{ "mono", COLOR, 0 },
	{ "protected", PROTECTED, 1 },
	{ "vcr", NONSTANDARD, 1 },
	{ "overdriven", OVERRANGE, 1 },
};

TEST_EACH(subscriber_hears_of_a_flag_while_streaming, flags)
{
	struct decoder *d = setup();
	int events;

	stream_start(d);
	events = listen_control(d->subdev_path, row->id);
	rig("camera 1 pal %s", row->source);
	expect_value(events, row->value);
	rig("camera 1 pal");
	expect_value(events, !row->value);
}

TEST(first_event_of_a_subscription_leads_to_the_present)
{
	struct decoder *d = setup();
	struct v4l2_event last;
	int events;

	CHECK_EQ(get_control(d, VIN2_ACTIVE), 1);
	wait_idle();
	rig("camera 2 off");
	sleep_ms(SETTLE_MS);
	events = listen_for(d->subdev_path, V4L2_EVENT_CTRL, VIN2_ACTIVE,
			    V4L2_EVENT_SUB_FL_SEND_INITIAL);
	CHECK_RANGE(count_events(events, SETTLE_MS, &last), 1, 2);
	CHECK_EQ(last.u.ctrl.value, 0);
}

/* A subscription on a video node doesn't reach the driver. */
TEST(first_event_on_the_video_node_is_the_last_measurement_and_is_corrected)
{
	struct decoder *d = setup();
	struct v4l2_event event;
	int events;

	CHECK_SIGNAL(d, 576);
	wait_idle();
	rig("camera 1 ntsc");
	sleep_ms(SETTLE_MS);
	events = listen_for(d->media_centric ? d->subdev_path : d->video_path,
			    V4L2_EVENT_CTRL, DETECTED,
			    V4L2_EVENT_SUB_FL_SEND_INITIAL);
	CHECK(wait_event(events, 0, &event));
	CHECK_EQ(event.u.ctrl.value,
		 d->media_centric ? MAX9526_DETECTED_525_60 :
				    MAX9526_DETECTED_625_50);

	CHECK_SIGNAL(d, 480);
	count_events(events, 0, &event);
	CHECK_EQ(event.u.ctrl.value, MAX9526_DETECTED_525_60);
}

TEST(first_event_has_what_was_measured_before_the_bridge_came)
{
	struct v4l2_event event;
	struct decoder *d;
	int events;

	decoder_close(setup());
	bridges_unload();
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	CHECK_OK(try_driver_bind(DEFAULT_ADDRESS));
	sleep_ms(SETTLE_MS);
	bridges_load();

	d = decoder_open(DEFAULT_ADDRESS);
	events = listen_for(d->media_centric ? d->subdev_path : d->video_path,
			    V4L2_EVENT_CTRL, DETECTED,
			    V4L2_EVENT_SUB_FL_SEND_INITIAL);
	CHECK(wait_event(events, 0, &event));
	CHECK_EQ(event.u.ctrl.value, MAX9526_DETECTED_625_50);
}

TEST(reader_is_not_given_what_a_latch_has_kept_for_100_ms)
{
	struct decoder *d = setup();

	rig("camera 1 pal overdriven");
	CHECK_EQ(get_control(d, OVERRANGE), 1);
	sleep_ms(SETTLE_MS / 2);
	CHECK_EQ(get_control(d, OVERRANGE), 1);
	sleep_ms(30);
	rig("camera 1 pal");
	sleep_ms(100);
	CHECK_EQ(get_control(d, OVERRANGE), 0);
}

static void check_event(struct decoder *d, __u32 id,
			const struct v4l2_event *event, __u32 changes)
{
	struct v4l2_query_ext_ctrl info = query_control(d, id);

	CHECK_EQ(event->type, V4L2_EVENT_CTRL);
	CHECK_EQ(event->id, id);
	CHECK_EQ(event->u.ctrl.changes, changes);
	CHECK_EQ(event->u.ctrl.value, get_control(d, id));
	CHECK_EQ(event->u.ctrl.type, info.type);
	CHECK_EQ(event->u.ctrl.flags, info.flags);
	CHECK_EQ(event->u.ctrl.minimum, info.minimum);
	CHECK_EQ(event->u.ctrl.maximum, info.maximum);
	CHECK_EQ(event->u.ctrl.step, info.step);
	CHECK_EQ(event->u.ctrl.default_value, info.default_value);
}

static const struct node {
	const char *name;
	bool video;
} nodes[] = { { "subdev node", false }, { "video node", true } };

#define OF(id) BIT((id) - VIN1_ACTIVE)

TEST_EACH(control_that_changes_and_no_other_describes_itself_on_the, nodes)
{
	static const struct {
		const char *camera;
		unsigned int changed;
	} steps[] = {
		{ "2 off", OF(VIN2_ACTIVE) },
		{ "1 off", OF(VIN1_ACTIVE) | OF(LOCKED) | OF(DETECTED) |
			   OF(COLOR) },
		{ "1 pal mono vcr protected overdriven",
		  ~(OF(VIN2_ACTIVE) | OF(COLOR)) },
	};
	struct decoder *d = setup();
	const char *path = row->video && !d->media_centric ? d->video_path :
							     d->subdev_path;
	int fds[OVERRANGE - VIN1_ACTIVE + 1];
	struct v4l2_event event;

	keep_awake(d, true);
	CHECK_EQ(get_control(d, COLOR), 1);
	for (int i = 0; i < ARRAY_SIZE(fds); i++) {
		context("control %d at first", i);
		fds[i] = listen_for(path, V4L2_EVENT_CTRL, VIN1_ACTIVE + i,
				    V4L2_EVENT_SUB_FL_SEND_INITIAL);
		CHECK_EQ(count_events(fds[i], 0, &event), 1);
		check_event(d, VIN1_ACTIVE + i, &event,
			    V4L2_EVENT_CTRL_CH_VALUE |
			    V4L2_EVENT_CTRL_CH_FLAGS);
	}

	/* With no IRQ line, this is who makes the driver look. */
	listen_source(d->subdev_path);
	for (size_t step = 0; step < ARRAY_SIZE(steps); step++) {
		rig("camera %s", steps[step].camera);
		sleep_ms(2 * SETTLE_MS);
		for (int i = 0; i < ARRAY_SIZE(fds); i++) {
			bool changed = steps[step].changed & BIT(i);

			context("control %d, camera %s", i, steps[step].camera);
			CHECK_EQ(count_events(fds[i], 0, &event), changed);
			if (changed)
				check_event(d, VIN1_ACTIVE + i, &event,
					    V4L2_EVENT_CTRL_CH_VALUE);
		}
	}
}

TEST(slow_reader_finds_the_last_eight_events)
{
	struct decoder *d = setup();
	int events = listen_control(d->subdev_path, VIN2_ACTIVE);
	struct v4l2_event event;

	for (int i = 0; i < 10; i++) {
		rig("camera 2 %s", i % 2 ? "pal" : "off");
		sleep_ms(SETTLE_MS / 4);
	}
	for (int i = 2; i < 10; i++) {
		CHECK(wait_event(events, 0, &event));
		CHECK_EQ(event.sequence, i);
		CHECK_EQ(event.u.ctrl.value, i % 2);
	}
}

TEST(subscription_fails_if_the_chip_cannot_tell_the_present)
{
	struct v4l2_event_subscription subscription = {
		.type = V4L2_EVENT_CTRL,
		.id = VIN2_ACTIVE,
	};
	struct decoder *d = setup();

	kill_bus();
	CHECK(is_bus_error(try_ioctl(d->subdev, VIDIOC_SUBSCRIBE_EVENT,
				     &subscription)));
	rig("fault nak 0");
}

TEST(status_controls_are_read_only_flags_and_a_menu)
{
	struct decoder *d = setup();

	for (__u32 id = VIN1_ACTIVE; id <= OVERRANGE; id++) {
		context("control %#x", id);
		CHECK_EQ(query_control(d, id).type, id == DETECTED ?
			 V4L2_CTRL_TYPE_MENU : V4L2_CTRL_TYPE_BOOLEAN);
		CHECK_EQ(try_set_control(d, id, 0), -EACCES);
	}
}

TEST(asking_while_streaming_disturbs_nothing)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);
	struct registers before;
	__u32 sequence;

	rig("camera 1 pal-60");
	set_std(d, V4L2_STD_PAL_60);
	stream_start(d);
	count_events(events, SETTLE_MS / 4, NULL);
	sequence = fresh_frame(d)->sequence;
	before = chip_registers();

	for (__u32 id = VIN1_ACTIVE; id <= OVERRANGE; id++) {
		const struct frame *frame;

		get_control(d, id);
		CHECK_SIGNAL(d, 480);
		frame = next_frame(d);
		CHECK_EQ(frame->sequence, ++sequence);
		CHECK_PICTURE(frame, PICTURE_CAMERA_1);
	}
	CHECK_REGISTERS(&before);
	CHECK_EQ(count_events(events, 0, NULL), 0);
}
