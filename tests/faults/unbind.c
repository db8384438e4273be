// SPDX-License-Identifier: GPL-2.0-only
/* The driver is unbound while it is in use. */
#include <stdlib.h>

#include "faults/audit.h"
#include "test.h"

/* After an unbind, nothing may talk to the chip any more. */
static void unbind(void)
{
	unsigned int transfers;

	CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
	transfers = chip_transfers();
	rig("camera 1 pal");
	rig("fault nak 0");
	sleep_ms(2 * SETTLE_MS);
	CHECK_EQ(chip_transfers(), transfers);
	CHECK_MSG(!strcmp(rig("power"), "off") ||
		  !strcmp(rig("power"), "shutdown"),
		  "the chip is left in state %s", rig("power"));
	check_let_go(DEFAULT_ADDRESS);
}

TEST(with_the_subdev_node_open_and_subscribed)
{
	struct decoder *d = setup();
	int fds[] = {
		listen_source(d->subdev_path),
		listen_control(d->subdev_path, V4L2_CID_MAX9526_VIN2_ACTIVE),
		listen_control(d->subdev_path, V4L2_CID_BRIGHTNESS),
	};
	v4l2_std_id std;

	decoder_close(d);
	unbind();
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++) {
		CHECK_EQ(try_ioctl(fds[i], VIDIOC_SUBDEV_QUERYSTD, &std),
			 -ENODEV);
		close(fds[i]);
	}
	check_comes_back(DEFAULT_ADDRESS);
	note("%zu cases", ARRAY_SIZE(fds));
}

static const struct work {
	const char *name;
	const char *command;
	unsigned int delay_ms;
} works[] = {
	{ "searching for lock", "flap 1 10 0.1", 100 },
	{ "polling a bad cable", "flap 1 10 60", 1500 },
};

TEST_EACH(with_the_monitor_at_work, works)
{
	struct decoder *d = setup();
	int events = listen_source(d->subdev_path);

	decoder_close(d);
	rig("%s", row->command);
	sleep_ms(row->delay_ms);
	CHECK_POWER("run");
	unbind();
	close(events);
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}

/* A work reports it on the video node. The kernel warns if that is freed. */
TEST(with_an_event_on_its_way)
{
	struct decoder *d = setup();
	int events = listen_control(d->subdev_path,
				    V4L2_CID_MAX9526_VIN1_ACTIVE);
	struct v4l2_event event;

	decoder_close(d);
	CHECK_EQ(RUN("modprobe", "busy-workqueue"), 0);
	rig("camera 1 off");
	CHECK(wait_event(events, SETTLE_MS, &event));
	close(events);
	unbind();
	CHECK_EQ(RUN("rmmod", "busy-workqueue"), 0);
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}

TEST(with_a_query_waiting_for_lock)
{
	struct decoder *d = setup();
	int fd = open_node(d->subdev_path), ret;
	v4l2_std_id std;
	pid_t pid;

	decoder_close(d);
	pid = fork();
	if (!pid) {
		ret = try_ioctl(fd, VIDIOC_SUBDEV_QUERYSTD, &std);
		CHECK_MSG(ret || std == STDS_625,
			  "QUERYSTD succeeded with %#llx", std);
		exit(EXIT_SUCCESS);
	}
	close(fd);
	sleep_ms(50);
	unbind();
	CHECK_EQ(exit_status(pid), 0);
	check_comes_back(DEFAULT_ADDRESS);
	note("1 case");
}
