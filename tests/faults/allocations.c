// SPDX-License-Identifier: GPL-2.0-only
/* Each allocation fails once. Run "leaks" afterwards, in the same boot. */
#include <fcntl.h>
#include <stdlib.h>

#include "faults/audit.h"
#include "test.h"

#define FAILSLAB "/sys/kernel/debug/failslab/"
#define PUPPET "/sys/module/puppet_bridge/parameters/"

static int fail_nth;

static void enable_failures(void)
{
	CHECK_OK(try_file_write("N", FAILSLAB "ignore-gfp-wait"));
	CHECK_OK(try_file_write("0", FAILSLAB "verbose"));
	fail_nth = open_node("/proc/thread-self/fail-nth");
}

/* The count applies to this thread alone. */
static void fail_allocation(unsigned int number)
{
	char text[16];
	int size = snprintf(text, sizeof(text), "%u", number);

	CHECK_EQ(pwrite(fail_nth, text, size, 0), size);
}

/* Stops counting. Was the failure reached? */
static bool allocation_failed(void)
{
	char left[16] = "";

	CHECK(pread(fail_nth, left, sizeof(left) - 1, 0) > 0);
	fail_allocation(0);
	return !atoi(left);
}

static bool write_failing(const char *path, const char *text,
			  unsigned int number, int *ret)
{
	int fd = open(path, O_WRONLY);
	bool failed;

	CHECK(fd >= 0);
	fail_allocation(number);
	*ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	failed = allocation_failed();
	close(fd);
	return failed;
}

/* A bind through sysfs probes in the caller's thread. */
static bool bind_failing(unsigned int number, int *ret)
{
	return write_failing("/sys/bus/i2c/drivers/max9526/bind", "0-0021",
			     number, ret);
}

TEST(any_allocation_of_probe_may_fail)
{
	unsigned int number = 1, cases = 0, refused = 0;
	int ret;

	test_timeout(3600);
	decoder_close(setup());
	enable_failures();
	bridges_unload();
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));

	for (; bind_failing(number, &ret); cases++) {
		context("allocation %u", number);
		/* The first are the driver's own, and the rest much alike. */
		number += soaking() || number < 12 ? 1 : 13;
		/* The kernel can do without some, such as debugfs files. */
		if (!ret)
			CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
		refused += !!ret;
		check_let_go(DEFAULT_ADDRESS);
		CHECK_MSG(!strcmp(rig("power"), "off") ||
			  !strcmp(rig("power"), "shutdown"),
			  "the chip is left in state %s", rig("power"));
	}
	CHECK_OK(ret);
	check_comes_back(DEFAULT_ADDRESS);
	CHECK(refused);
	note("%u cases, %u of which failed probe", cases, refused);
}

static void call_puppet(const char *call)
{
	CHECK_OK(try_file_write(call, PUPPET "call"));
}

static int count_entities(void)
{
	call_puppet("count_entities");
	return atoi(file_text(PUPPET "reply"));
}

TEST(bridge_gets_the_decoder_with_both_connectors_or_nothing)
{
	unsigned int cases = 0;
	bool failed;
	int ret;

	enable_failures();
	bridges_unload();
	CHECK_EQ(RUN("modprobe", "puppet-bridge", "decoder=0-0021", "media=Y"),
		 0);
	do {
		call_puppet("drop");
		context("allocation %u", ++cases);
		failed = write_failing(PUPPET "call", "take_entity", cases,
				       &ret);
		CHECK_EQ(count_entities(), ret ? 0 : 3);
	} while (failed && (ret || cases < 24 || soaking()));
	CHECK_OK(ret);

	/* The core has made the puppet the subdevice's owner. */
	CHECK_EQ(RUN("rmmod", "puppet_bridge"), 0);
	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	check_comes_back(DEFAULT_ADDRESS);
	note("%u cases", cases);
}

TEST(subscription_that_fails_leaves_no_listener)
{
	struct v4l2_event_subscription subscription = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
	};
	struct decoder *d = setup();
	unsigned int cases = 0;
	bool failed;

	enable_failures();
	do {
		int fd = open_node(d->subdev_path), ret;

		context("allocation %u", cases + 1);
		fail_allocation(cases + 1);
		ret = try_ioctl(fd, VIDIOC_SUBSCRIBE_EVENT, &subscription);
		failed = allocation_failed();
		cases += failed;
		CHECK(!ret || (failed && ret == -ENOMEM));
		close(fd);
		wait_idle();
		check_at_rest(d);
	} while (failed);
	CHECK(cases);
	note("%u cases", cases);
}
