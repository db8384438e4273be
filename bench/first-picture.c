// SPDX-License-Identifier: GPL-2.0-only
/*
 * The whole user space of a reversing camera, for bench/boot-to-picture: an
 * init that captures one good frame, and tells when each step was done.
 */
#include <sys/mount.h>
#include <sys/reboot.h>
#include <termios.h>

#include "cost.h"
#include "test.h"

#define GIVE_UP_US 3000000

/* The CPU's counter starts with the kernel, and the kernel's clock later. */
static __s64 clock_lag_us(void)
{
	__u64 count, rate;

	asm volatile("mrs %0, cntvct_el0; mrs %1, cntfrq_el0"
		     : "=r" (count), "=r" (rate));
	return count * 1000000 / rate - now_us();
}

int main(void)
{
	__s64 lag = clock_lag_us(), init = now_us(), known, streaming, picture;
	struct decoder *d;
	v4l2_std_id std;

	CHECK_MSG(getpid() == 1, "only bench/boot-to-picture can run this");
	CHECK(!mount("dev", "/dev", "devtmpfs", 0, NULL));
	CHECK(!mount("sys", "/sys", "sysfs", 0, NULL));
	while (!file_exists("/dev/v4l-subdev0")) {
		CHECK_MSG(now_us() < init + GIVE_UP_US, "no decoder probed");
		sleep_ms(1);
	}

	d = decoder_open(board_address());
	/* tvp5150 doesn't wait for its chip to lock. */
	while (!(std = query_std(d)) && now_us() < init + GIVE_UP_US)
		sleep_ms(1);
	known = now_us();
	CHECK(std & V4L2_STD_PAL);
	set_std(d, std);
	stream_start(d);
	streaming = now_us();
	picture = first_good_frame(d);

	note("%s", rig("trace"));
	if (is_max9526(d))
		note("figure supplies-us pal %lld", chip_truth("off-us"));
	note("figure init-us pal %lld", lag + init);
	note("figure standard-us pal %lld", lag + known);
	note("figure streaming-us pal %lld", lag + streaming);
	note("figure picture-us pal %lld", lag + picture);
	tcdrain(STDOUT_FILENO);
	return reboot(RB_POWER_OFF);
}
