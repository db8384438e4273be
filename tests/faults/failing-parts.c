// SPDX-License-Identifier: GPL-2.0-only
/*
 * A supply, the clock or the interrupt is missing or fails.
 * The test module of this name plays them. Without fw_devlink=off, the driver
 * core would defer the probe before the driver could.
 */
#include "faults/audit.h"
#include "test.h"

#define PARTS "/sys/bus/platform/drivers/failing-parts/"
#define PARAMETERS "/sys/module/failing_parts/parameters/"
#define DEFERRED "/sys/kernel/debug/devices_deferred"

static void set_present(const char *part, bool present)
{
	if (file_exists(PARTS "%s", part) != present)
		CHECK_OK(try_file_write(part, PARTS "%s",
					present ? "bind" : "unbind"));
}

static void set_failing(const char *part, bool failing)
{
	CHECK_OK(try_file_write(failing ? "Y" : "N", PARAMETERS "%s_fails",
				part));
}

/* Leaves every part in order and the driver unbound. */
static void setup_parts(void)
{
	if (!file_exists(PARTS))
		CHECK_EQ(RUN("modprobe", "failing-parts"), 0);
	set_present("irq-hog", false);
	set_present("failing-supply", true);
	set_present("failing-clock", true);
	set_failing("supply", false);
	set_failing("clock", false);
	sleep_ms(SETTLE_MS);

	bridges_unload();
	if (driver_bound(DEFAULT_ADDRESS))
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	klog_mark();
}

static void check_all_off(void)
{
	CHECK_POWER("off");
	CHECK(!strcmp(file_text(PARAMETERS "supply_on"), "N"));
	CHECK(!strcmp(file_text(PARAMETERS "clock_on"), "N"));
}

static void check_refused(int error, const char *cause)
{
	CHECK_EQ(try_driver_bind(DEFAULT_ADDRESS), error);
	CHECK_MSG(klog_count(cause) == 1, "the log has: %s", klog_text());
	check_let_go(DEFAULT_ADDRESS);
	check_all_off();
}

static const struct part {
	const char *name;
	const char *device;
	const char *cannot_get, *cannot_enable;
} parts[] = {
	{ "supply", "failing-supply", "suppl", "cannot enable the supplies" },
	{ "clock", "failing-clock", "clocks", "cannot enable the clock" },
};

TEST_EACH(probe_is_deferred_until_the_part_appears, parts)
{
	setup_parts();
	set_present(row->device, false);
	CHECK_EQ(RUN("rmmod", "max9526"), 0);
	CHECK_EQ(RUN("modprobe", "max9526"), 0);

	CHECK_MSG(strstr(file_text(DEFERRED), row->cannot_get),
		  "deferred: %s", file_text(DEFERRED));
	CHECK_EQ(klog_count("max9526 0-0021"), 0);
	check_let_go(DEFAULT_ADDRESS);
	check_all_off();

	set_present(row->device, true);
	sleep_ms(SETTLE_MS);
	CHECK(driver_bound(DEFAULT_ADDRESS));
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}

TEST_EACH(probe_fails_cleanly_if_the_part_does_not_start, parts)
{
	setup_parts();
	set_failing(row->name, true);
	check_refused(-EIO, row->cannot_enable);

	set_failing(row->name, false);
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}

TEST(probe_fails_cleanly_if_the_interrupt_is_taken)
{
	setup_parts();
	set_present("irq-hog", true);
	check_refused(-EBUSY, "cannot request interrupts");

	set_present("irq-hog", false);
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}

static struct decoder *fail_resume(const struct part *part)
{
	struct decoder *d;

	setup_parts();
	check_comes_back(DEFAULT_ADDRESS);
	d = decoder_open(DEFAULT_ADDRESS);
	set_failing(part->name, true);
	suspend(2);
	set_failing(part->name, false);
	check_all_off();
	return d;
}

TEST_EACH(failed_resume_gives_errors_until_the_next_one, parts)
{
	struct decoder *d = fail_resume(row);
	struct v4l2_dbg_register hue = { .reg = REG_HUE, .val = 0x80 };
	v4l2_std_id std;

	hue.match.type = V4L2_CHIP_MATCH_SUBDEV;
	CHECK(try_query_std(d, &std));
	CHECK(try_ioctl(d->subdev, VIDIOC_DBG_G_REGISTER, &hue));
	CHECK(try_ioctl(d->subdev, VIDIOC_DBG_S_REGISTER, &hue));
	set_control(d, V4L2_CID_MAX9526_PLL_BANDWIDTH, 7);

	suspend(2);
	CHECK_SIGNAL(d, 576);
	check_chip_matches_driver(d, false);
	wait_idle();
	check_at_rest(d);
	note("1 case");
}

TEST_EACH(unbind_after_a_failed_resume_is_balanced, parts)
{
	decoder_close(fail_resume(row));
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	check_let_go(DEFAULT_ADDRESS);
	check_all_off();
	note("1 case");
}
