// SPDX-License-Identifier: GPL-2.0-only
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "system.h"

#define DRIVER "/sys/bus/i2c/drivers/max9526"
#define WAKEALARM "/sys/class/rtc/rtc0/wakealarm"

__s64 now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

void sleep_until(__s64 us)
{
	__s64 left_us = us - now_us();

	CHECK_RANGE(left_us, 0, 60000000);
	usleep(left_us);
}

void sleep_ms(unsigned int ms)
{
	struct timespec left = { ms / 1000, ms % 1000 * 1000000L };

	while (nanosleep(&left, &left) && errno == EINTR)
		;
}

int try_ioctl(int fd, unsigned long request, void *arg)
{
	int ret = ioctl(fd, request, arg);

	CHECK_MSG(ret <= 0 || _IOC_TYPE(request) != 'V',
		  "V4L2's ioctl %lu returned %d", _IOC_NR(request), ret);
	return ret < 0 ? -errno : 0;
}

/* rcar-vin's open gives EINTR if a suspend finds it waiting for its lock. */
int open_node(const char *path)
{
	int flags = O_RDWR | O_NONBLOCK | O_CLOEXEC;
	int fd = TEMP_FAILURE_RETRY(open(path, flags));

	CHECK_MSG(fd >= 0, "%s: %m", path);
	return fd;
}

bool file_exists(const char *fmt, ...)
{
	char path[PATH_MAX];
	va_list args;

	va_start(args, fmt);
	vsnprintf(path, sizeof(path), fmt, args);
	va_end(args);
	return !access(path, F_OK);
}

const char *file_text(const char *fmt, ...)
{
	static char text[65536];
	char path[PATH_MAX];
	ssize_t size = 0, got;
	va_list args;
	int fd;

	va_start(args, fmt);
	vsnprintf(path, sizeof(path), fmt, args);
	va_end(args);

	fd = open(path, O_RDONLY);
	CHECK_MSG(fd >= 0, "%s: %m", path);
	while ((got = read(fd, text + size, sizeof(text) - 1 - size)) > 0)
		size += got;
	CHECK_MSG(!got, "%s: %m", path);
	close(fd);

	if (size && text[size - 1] == '\n')
		size--;
	text[size] = '\0';
	return text;
}

int try_file_write(const char *text, const char *fmt, ...)
{
	char path[PATH_MAX];
	va_list args;
	int fd, ret;

	va_start(args, fmt);
	vsnprintf(path, sizeof(path), fmt, args);
	va_end(args);

	fd = open(path, O_WRONLY);
	if (fd < 0)
		return -errno;
	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

pid_t spawn_argv(const char *const argv[])
{
	pid_t pid;

	fflush(stdout);
	errno = posix_spawnp(&pid, argv[0], NULL, NULL, (char *const *)argv,
			     environ);
	CHECK_MSG(!errno, "%s: %m", argv[0]);
	return pid;
}

int exit_status(pid_t pid)
{
	int status;

	CHECK(waitpid(pid, &status, 0) == pid);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool behind_csi(void)
{
	return file_exists("/sys/module/imx7_media_csi");
}

bool behind_ipu(void)
{
	return file_exists("/sys/bus/platform/devices/capture-subsystem");
}

bool kernel_at_least(unsigned int major, unsigned int minor)
{
	unsigned int version[2];
	struct utsname name;

	uname(&name);
	if (sscanf(name.release, "%u.%u", &version[0], &version[1]) != 2)
		FAIL("what kernel is %s?", name.release);
	return version[0] != major ? version[0] > major : version[1] >= minor;
}

static struct {
	int fd;
	size_t size;
	char text[262144];
} klog;

void klog_mark_boot(void)
{
	if (klog.fd)
		close(klog.fd);
	klog.fd = open_node("/dev/kmsg");
	klog.size = 0;
	klog.text[0] = '\0';
}

void klog_mark(void)
{
	klog_mark_boot();
	lseek(klog.fd, 0, SEEK_END);
}

const char *klog_text(void)
{
	char record[8192];
	ssize_t size;

	CHECK_MSG(klog.fd, "the log has no mark");
	/* A record is "HEADER;MESSAGE\n", and then more lines of keys. */
	while ((size = read(klog.fd, record, sizeof(record) - 1)) > 0) {
		const char *message;

		record[size] = '\0';
		message = strchr(record, ';') + 1;
		size = strcspn(message, "\n") + 1;
		CHECK(klog.size + size < sizeof(klog.text));
		memcpy(klog.text + klog.size, message, size);
		klog.size += size;
		klog.text[klog.size] = '\0';
	}
	CHECK_MSG(errno == EAGAIN, "reading the kernel log: %m");
	return klog.text;
}

unsigned int klog_count(const char *text)
{
	unsigned int count = 0;

	for (const char *at = klog_text(); (at = strstr(at, text));
	     at = strchr(at, '\n') + 1)
		count++;
	return count;
}

int try_suspend(unsigned int seconds)
{
	char alarm[16];

	snprintf(alarm, sizeof(alarm), "+%u", seconds);
	CHECK_OK(try_file_write("0", WAKEALARM));
	CHECK_OK(try_file_write(alarm, WAKEALARM));
	return try_file_write("freeze", "/sys/power/state");
}

void suspend(unsigned int seconds)
{
	CHECK_OK(try_suspend(seconds));
}

static const struct {
	const char *compatible;
	const char *module;
} bridges[] = {
	{ "renesas,rcar-gen2-vin", "rcar_vin" },
	{ "fsl,imx6ul-csi", "imx7_media_csi" },
	{ "fsl,imx6q-ipu", "imx6_media" },
	{ "fsl,imx6q-ipu", "imx6_media_csi" },
	{ "fsl,imx6q-ipu", "video_mux" },
	/* video-mux leaves it selected, and could not select it again. */
	{ "fsl,imx6q-ipu", "mux_mmio" },
};

static bool board_has(const char *compatible)
{
	bool found = false;
	glob_t paths;

	CHECK(!glob("/sys/bus/platform/devices/*/modalias", GLOB_NOSORT, NULL,
		    &paths));
	for (size_t i = 0; i < paths.gl_pathc && !found; i++)
		found = strstr(file_text("%s", paths.gl_pathv[i]), compatible);
	globfree(&paths);
	return found;
}

static void module_unload(const char *name)
{
	CHECK_MSG(!syscall(SYS_delete_module, name, O_NONBLOCK) ||
		  errno == ENOENT, "unloading %s: %m", name);
}

void bridges_unload(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(bridges); i++)
		module_unload(bridges[i].module);
}

void bridges_load(void)
{
	for (size_t i = ARRAY_SIZE(bridges); i--;)
		if (board_has(bridges[i].compatible))
			CHECK_EQ(RUN("modprobe", bridges[i].module), 0);
}

void driver_unload(void)
{
	bridges_unload();
	module_unload("max9526");
}

void driver_load(void)
{
	/* Loading a module waits for the asynchronous probes that it began. */
	CHECK_EQ(RUN("modprobe", "max9526"), 0);
	bridges_load();
}

bool driver_bound(unsigned int address)
{
	return file_exists(DRIVER "/0-%04x", address);
}

bool holds_supplies(unsigned int address)
{
	const char *path = "/sys/kernel/debug/regulator/regulator_summary";
	char device[16];

	snprintf(device, sizeof(device), "0-%04x", address);
	return strstr(file_text("%s", path), device);
}

static int driver_write(const char *file, unsigned int address)
{
	char device[16];

	snprintf(device, sizeof(device), "0-%04x", address);
	return try_file_write(device, DRIVER "/%s", file);
}

int try_driver_bind(unsigned int address)
{
	return driver_write("bind", address);
}

int try_driver_unbind(unsigned int address)
{
	return driver_write("unbind", address);
}
