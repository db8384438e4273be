// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whether "max9526-ctl stream" keeps up with the camera, into a pipe. It prints
 * its figures for scripts/bench as bench.c does.
 */
#include <stdlib.h>
#include <time.h>

#include "ctl.h"

#define WARM_UP_FRAMES 15
#define FRAMES 100

static const struct camera {
	const char *name;
	const char *input;
	int frame_us;
} cameras[] = {
	{ "pal", "vin1", 40000 },
	{ "ntsc", "vin2", 33367 },
};

static __s64 cpu_us(pid_t pid)
{
	struct timespec time;
	clockid_t clock;

	CHECK(!clock_getcpuclockid(pid, &clock));
	CHECK(!clock_gettime(clock, &time));
	return time.tv_sec * 1000000LL + time.tv_nsec / 1000;
}

/* Its own, without the capture buffers and the C library's code */
static long memory(pid_t pid)
{
	return 1024 * atol(value_of(file_text("/proc/%d/status", pid),
				    "RssAnon"));
}

static int car_after(struct y4m *y4m, unsigned int frames)
{
	const struct frame *frame;

	while (--frames)
		CHECK(y4m_skip(y4m));
	frame = y4m_next(y4m);
	CHECK(frame);
	return car_position(frame, 424);
}

TEST_EACH(stream_keeps_up_in_constant_memory, cameras)
{
	__s64 cpu, start;
	struct job job;
	struct y4m y4m;
	long before;
	int car;

	setup();
	job = job_start("exec max9526-ctl stream --input %s", row->input);
	y4m = y4m_open(job.output);
	car = car_after(&y4m, WARM_UP_FRAMES);
	before = memory(job.pid);
	cpu = cpu_us(job.pid);
	start = now_us();

	/* No frame is lost, by the picture and by the clock. */
	CHECK_EQ(car_travel(car, car_after(&y4m, FRAMES)),
		 car_travel(0, FRAMES * 2 * 4));
	CHECK_NEAR(now_us() - start, FRAMES * row->frame_us, row->frame_us / 2);
	CHECK_EQ(memory(job.pid), before);

	note("figure stream-cpu-us %s %lld", row->name,
	     (cpu_us(job.pid) - cpu) / FRAMES);
	note("figure stream-memory %s %ld", row->name, before);
}
