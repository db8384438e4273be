// SPDX-License-Identifier: GPL-2.0-only
/* The status report, and register access for debugging. */
#include "test.h"

static void log_status(struct decoder *d)
{
	klog_mark();
	CHECK_OK(try_ioctl(d->subdev, VIDIOC_LOG_STATUS, NULL));
}

static void check_says(const char *topic, const char *words)
{
	const char *line = strstr(klog_text(), topic);
	const char *found = line ? strstr(line, words) : NULL;

	CHECK_MSG(found && found < strchr(line, '\n'),
		  "no line has \"%s\" and \"%s\":\n%s", topic, words,
		  klog_text());
}

TEST(report_is_short_and_tells_the_present)
{
	struct decoder *d = setup();

	log_status(d);
	CHECK_RANGE(klog_count("max9526"), 6, 15);
	check_says("VIN1", "(Composite 1): active, selected");
	check_says("VIN2", "active");
	check_says("Lock", "625/50");
	check_says("Color", "yes");
	check_says("Standard", "PAL");
	check_says("Clock", "27 MHz crystal, line-locked");
	check_says("Power", "stopped");

	rig("camera 1 off");
	rig("camera 2 ntsc mono vcr protected");
	set_control(d, V4L2_CID_MAX9526_VIDEO_INPUT, MAX9526_INPUT_VIN2);
	set_std(d, V4L2_STD_NTSC_443);
	stream_start(d);
	log_status(d);
	check_says("VIN1", "no signal");
	check_says("VIN2", "selected");
	check_says("Lock", "525/60");
	check_says("Color", "no");
	check_says("Copy protection: yes", "nonstandard: yes");
	check_says("Standard", "443");
	check_says("Clock", "async");
	check_says("Power", "running, streaming");
}

static const struct trouble {
	const char *name;
	const char *camera;
	const char *topic, *words;
} troubles[] = {
	{ "no camera", "off", "Lock: ", "no signal" },
	{ "no lock", "pal vcr", "Lock: ", "signal, but no lock" },
	{ "NTSC", "ntsc", "Lock: ", "525/60, not the selected standard" },
	{ "too strong", "pal overdriven", "Copy protection: no",
	  "nonstandard: no, overrange: yes" },
};

TEST_EACH(report_has_the_words_of_the_manual_for, troubles)
{
	struct decoder *d = setup();

	set_control(d, V4L2_CID_MAX9526_SAMPLING_MODE,
		    MAX9526_SAMPLING_LINE_LOCKED);
	rig("camera 1 %s", row->camera);
	sleep_ms(SETTLE_MS);
	log_status(d);
	check_says(row->topic, row->words);
	check_says("Clock", "line-locked");
}

struct errors {
	unsigned int bus, brownouts, lock;
};

static struct errors error_counts(struct decoder *d)
{
	struct errors errors;
	const char *line;

	log_status(d);
	line = strstr(klog_text(), "Errors");
	if (!line || sscanf(line, "Errors: %u bus, %u brown-outs, %u losses",
			    &errors.bus, &errors.brownouts, &errors.lock) != 3)
		FAIL("no error counts in:\n%s", klog_text());
	return errors;
}

TEST(report_counts_errors)
{
	struct decoder *d = setup();
	struct errors before, after;

	stream_start(d);
	before = error_counts(d);

	rig("camera 1 off");
	sleep_ms(SETTLE_MS / 4);
	rig("camera 1 pal");
	sleep_ms(SETTLE_MS / 4);
	rig("fault nak 1");
	try_set_control(d, V4L2_CID_BRIGHTNESS, 1);
	after = error_counts(d);
	CHECK_EQ(after.lock, before.lock + 1);
	CHECK_EQ(after.bus, before.bus + 1);
	CHECK_EQ(after.brownouts, before.brownouts);

	rig("fault brownout");
	sleep_ms(1500);
	CHECK_EQ(error_counts(d).brownouts, before.brownouts + 1);
}

static int try_register(struct decoder *d, unsigned long request, __u64 reg,
			__u64 *value)
{
	struct v4l2_dbg_register access = {
		.match.type = V4L2_CHIP_MATCH_SUBDEV,
		.reg = reg,
		.val = *value,
	};
	int ret = try_ioctl(d->subdev, request, &access);

	if (!ret && request == VIDIOC_DBG_G_REGISTER)
		CHECK_EQ(access.size, 1);
	*value = access.val;
	return ret;
}

static __u64 read_register(struct decoder *d, __u64 reg)
{
	__u64 value = 0;

	CHECK_OK(try_register(d, VIDIOC_DBG_G_REGISTER, reg, &value));
	return value;
}

TEST(registers_are_read_from_the_chip_and_not_from_a_cache)
{
	struct decoder *d = setup();

	stream_start(d);
	rig("poke 0x07 0x12");
	for (int reg = 0; reg < REG_COUNT; reg++) {
		__u64 value = read_register(d, reg);

		context("register %#x", reg);
		CHECK_EQ(value, chip_field(reg, 0xff));
	}
	CHECK_EQ(read_register(d, REG_HUE), 0x12);
	rig("poke 0x07 0x80");
}

TEST(register_is_written_to_the_chip)
{
	const struct adjustment brighter = { 0x20, 128, 0, 136 };
	struct decoder *d = setup();
	__u64 value = brighter.brightness;

	stream_start(d);
	CHECK_OK(try_register(d, VIDIOC_DBG_S_REGISTER, REG_BRIGHTNESS,
			      &value));
	CHECK_ADJUSTED(fresh_frame(d), &brighter);

	value = 0;
	CHECK_OK(try_register(d, VIDIOC_DBG_S_REGISTER, REG_BRIGHTNESS,
			      &value));
	CHECK_PICTURE(fresh_frame(d), PICTURE_CAMERA_1);
}

TEST(register_that_does_not_exist_is_refused)
{
	static const __u64 beyond[] = { REG_COUNT, 0x106, 1ULL << 32 | 6 };
	struct decoder *d = setup();
	struct registers before = chip_registers();

	for (size_t i = 0; i < ARRAY_SIZE(beyond); i++) {
		__u64 value = 1;

		context("register %#llx", beyond[i]);
		CHECK_EQ(try_register(d, VIDIOC_DBG_S_REGISTER, beyond[i],
				      &value), -EINVAL);
		CHECK_EQ(try_register(d, VIDIOC_DBG_G_REGISTER, beyond[i],
				      &value), -EINVAL);
	}
	CHECK_REGISTERS(&before);
}

TEST(reading_the_status_register_steals_no_event)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	stream_start(d);
	rig("camera 1 off");
	read_register(d, REG_STATUS0);
	CHECK_EQ(count_events(events, SETTLE_MS / 2, NULL), 1);
}

TEST(debugfs_leaves_the_status_latches_alone)
{
	const char *dump;

	setup();
	dump = file_text("/sys/kernel/debug/regmap/0-0021/registers");
	CHECK_MSG(strstr(dump, "8: 88"), "the dump is:\n%s", dump);
	CHECK_MSG(!strstr(dump, "0: ") && !strstr(dump, "1: "),
		  "the dump is:\n%s", dump);
}
