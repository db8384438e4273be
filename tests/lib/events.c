// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>

#include "events.h"
#include "system.h"

#define MAX_FDS 1024

/* A gap in a file's sequence numbers is an event that was merged away. */
static __u32 next_sequence[MAX_FDS];

int listen_for(const char *path, __u32 type, __u32 id, __u32 flags)
{
	struct v4l2_event_subscription subscription = {
		.type = type,
		.id = id,
		.flags = flags,
	};
	int fd = open_node(path);

	CHECK_OK(try_ioctl(fd, VIDIOC_SUBSCRIBE_EVENT, &subscription));
	next_sequence[fd % MAX_FDS] = 0;
	return fd;
}

int listen_source(const char *path)
{
	return listen_for(path, V4L2_EVENT_SOURCE_CHANGE, 0, 0);
}

int listen_control(const char *path, __u32 id)
{
	return listen_for(path, V4L2_EVENT_CTRL, id, 0);
}

bool wait_event(int fd, unsigned int ms, struct v4l2_event *event)
{
	struct pollfd wanted = { .fd = fd, .events = POLLPRI };
	int ready = poll(&wanted, 1, ms);

	CHECK_MSG(ready >= 0, "poll: %m");
	if (!ready)
		return false;

	CHECK_OK(try_ioctl(fd, VIDIOC_DQEVENT, event));
	next_sequence[fd % MAX_FDS] = event->sequence + 1;
	return true;
}

unsigned int count_events(int fd, unsigned int ms, struct v4l2_event *last)
{
	__u32 first = next_sequence[fd % MAX_FDS];
	__s64 end = now_us() + ms * 1000LL, left;
	struct v4l2_event event;

	for (;;) {
		left = (end - now_us()) / 1000;
		if (!wait_event(fd, left > 0 ? left : 0, &event))
			return next_sequence[fd % MAX_FDS] - first;
		if (last)
			*last = event;
	}
}
