/* SPDX-License-Identifier: GPL-2.0-only */
/* V4L2 events. All waits are in guest time. */
#ifndef TESTS_EVENTS_H
#define TESTS_EVENTS_H

#include <linux/videodev2.h>

#include "harness.h"

/* Each opens the node at @path anew and subscribes; close() unsubscribes. */
int listen_for(const char *path, __u32 type, __u32 id, __u32 flags);
int listen_source(const char *path);
int listen_control(const char *path, __u32 id);

/* Takes the next event, or returns false if none comes within @ms. */
bool wait_event(int fd, unsigned int ms, struct v4l2_event *event);

/*
 * Counts the events that are queued or come in the next @ms, with those that
 * the kernel merged because nobody took them in time. @last may be NULL.
 */
unsigned int count_events(int fd, unsigned int ms, struct v4l2_event *last);

#endif
