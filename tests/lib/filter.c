// SPDX-License-Identifier: GPL-2.0-only
#include <glob.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

#include "filter.h"
#include "qemu/rig/rig-client.h"
#include "test.h"

#define NODES "/sys/class/video4linux/"

static int open_subdev(const char *name)
{
	char path[32] = "";
	glob_t paths;

	CHECK(!glob(NODES "v4l-subdev*", 0, NULL, &paths));
	for (size_t i = 0; i < paths.gl_pathc; i++)
		if (!strcmp(file_text("%s/name", paths.gl_pathv[i]), name))
			snprintf(path, sizeof(path), "/dev/%s",
				 paths.gl_pathv[i] + strlen(NODES));
	globfree(&paths);
	CHECK_MSG(*path, "there is no subdevice \"%s\"", name);
	return open_node(path);
}

struct filter filter_setup(const char *name, const char *id,
			   unsigned int channel)
{
	struct v4l2_query_ext_ctrl control = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	struct filter filter = { name, id, channel, open_subdev(name) };

	while (!try_ioctl(filter.fd, VIDIOC_QUERY_EXT_CTRL, &control)) {
		if (control.type != V4L2_CTRL_TYPE_CTRL_CLASS)
			filter_set(&filter, control.id, control.default_value);
		control.id |= V4L2_CTRL_FLAG_NEXT_CTRL;
	}
	return filter;
}

struct chain chain_setup(void)
{
	struct chain chain;

	rig_at(0x48, "fault nak 0");
	rig("filter 0.0 fault stuck off");
	rig("filter 0.0 fault corrupt 0");
	rig("filter 0.0 present on");
	rig("filter 0x48 quirk deaf-in-power-down off");
	rig("camera 3 pal");
	rig("camera 4 ntsc");
	rig("camera 5 pal");

	chain.max7472 = filter_setup("max7472 0-0048", "0x48", 0);
	chain.max7428 = filter_setup("max7428 mspb.0", "0.0", 0);
	chain.d = setup();
	return chain;
}

void chain_close(struct chain *chain)
{
	close(chain->max7472.fd);
	close(chain->max7428.fd);
	decoder_close(chain->d);
}

void chain_select(struct chain *chain, unsigned int camera)
{
	if (camera <= 3)
		filter_set(&chain->max7472, V4L2_CID_MAX7472_VIDEO_INPUT,
			   camera - 1);
	else
		filter_set(&chain->max7428, V4L2_CID_MAX7428_VIDEO_INPUT,
			   camera - 4);
	set_control(chain->d, V4L2_CID_MAX9526_VIDEO_INPUT, camera > 3);
}

int try_filter_set(const struct filter *filter, __u32 id, int value)
{
	struct v4l2_control control = { .id = id, .value = value };

	return try_ioctl(filter->fd, VIDIOC_S_CTRL, &control);
}

void filter_set(const struct filter *filter, __u32 id, int value)
{
	int ret = try_filter_set(filter, id, value);

	CHECK_MSG(!ret, "setting control %#x of %s to %d: %s", id, filter->name,
		  value, strerror(-ret));
}

int filter_get(const struct filter *filter, __u32 id)
{
	struct v4l2_control control = { .id = id };

	CHECK_OK(try_ioctl(filter->fd, VIDIOC_G_CTRL, &control));
	return control.value;
}

unsigned int filter_registers(const char *id)
{
	char *text = (char *)rig("filter %s regs", id);
	unsigned int word = 0;

	for (int shift = 0; shift < 24; shift += 8)
		word |= strtoul(text, &text, 16) << shift;
	return word;
}

unsigned int max7472_expected(const struct filter *filter, bool running)
{
	/* Table 1 in the bits of Table 5 */
	static const unsigned char signal_types[] = {
		[MAX7472_SIGNAL_CVBS_YC] = 0x81,
		[MAX7472_SIGNAL_YPBPR] = 0x03,
		[MAX7472_SIGNAL_YPBPR_SYNC_ON_ALL] = 0x00,
		[MAX7472_SIGNAL_GSBR] = 0x03,
		[MAX7472_SIGNAL_RGBHV] = 0x07,
	};
	long long hz = filter_get(filter, V4L2_CID_MAX7472_CUTOFF_FREQUENCY);
	unsigned int code = ((hz - 5000000) * 255 + 14500000) / 29000000;
	unsigned int type =
		signal_types[filter_get(filter, V4L2_CID_MAX7472_SIGNAL_TYPE)];
	unsigned int clamps = filter_get(filter, V4L2_CID_MAX7472_CLAMP_LEVELS);

	return (clamps ? (type & 0x80) | (clamps - 1) : type) |
	       filter_get(filter, V4L2_CID_MAX7472_BYPASS) << 3 |
	       !running << 4 |
	       filter_get(filter, V4L2_CID_MAX7472_SYNC_POLARITY) << 5 |
	       filter_get(filter, V4L2_CID_MAX7472_EXTERNAL_SYNC) << 6 |
	       code << 8 |
	       filter_get(filter, V4L2_CID_MAX7472_VIDEO_INPUT) << 22;
}

unsigned int max7428_expected(const struct filter *filter)
{
	bool has_syncio = strstr(filter->name, "max7428");

	return filter_get(filter, V4L2_CID_MAX7428_MUTE) << 1 |
	       filter_get(filter, V4L2_CID_MAX7428_BOOST) << 2 |
	       filter_get(filter, V4L2_CID_MAX7428_CLAMP_LEVEL) << 4 |
	       !filter_get(filter, V4L2_CID_MAX7428_BYPASS) << 5 |
	       !filter_get(filter, V4L2_CID_MAX7428_VIDEO_INPUT) << 6 |
	       (has_syncio &&
		filter_get(filter, V4L2_CID_MAX7428_SYNC_DIRECTION)) << 7;
}

unsigned int max7428_register(const struct filter *filter)
{
	return filter_registers(filter->id) >> 8 * filter->channel & 0xff;
}

const char *rig_at(unsigned int address, const char *command)
{
	static char reply[RIG_REPLY_MAX];

	CHECK_MSG(!rig_call(reply, sizeof(reply), "--chip %#x %s", address,
			    command),
		  "\"%s\" was refused: %s", command, reply);
	return reply;
}

void check_max7472(struct chain *c, bool running)
{
	CHECK_EQ(filter_registers("0x48"),
		 max7472_expected(&c->max7472, running));
}

void check_max7428(struct chain *c)
{
	CHECK_EQ(filter_registers("0.0"), max7428_expected(&c->max7428));
}

unsigned int max7472_transfers(void)
{
	return strtoul(rig_at(0x48, "i2c"), NULL, 10);
}

void max7472_nak(unsigned int count, unsigned int skip)
{
	char command[48];

	snprintf(command, sizeof(command), "fault nak %u %u", count, skip);
	rig_at(0x48, command);
}

unsigned int pin_sequences(const char *id)
{
	return strtoul(rig("filter %s traffic", id), NULL, 10);
}

int rebind(const char *driver, const char *device)
{
	try_file_write(device, "%s/unbind", driver);
	return try_file_write(device, "%s/bind", driver);
}

/* On the slowest kernel. More than this is a stall, even if it is the least. */
#define MAX_WAKE_UP_US 200

struct watcher watch_latency(unsigned int period_us, unsigned int ms)
{
	__s64 *worst = mmap(NULL, sizeof(*worst), PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	__s64 end = now_us() + ms * 1000, least = MAX_WAKE_UP_US;
	pid_t pid;

	CHECK(worst != MAP_FAILED);
	pid = fork();
	if (pid) {
		/* Let it start. */
		sleep_ms(10);
		return (struct watcher){ pid, worst };
	}

	*worst = 0;
	become_real_time();
	while (now_us() < end) {
		__s64 due = now_us() + period_us, late;

		usleep(period_us);
		late = now_us() - due;
		if (late > *worst)
			*worst = late;
		if (late < least)
			least = late;
	}
	*worst -= least;
	_exit(0);
}

__s64 worst_latency_us(struct watcher watcher)
{
	CHECK_EQ(exit_status(watcher.pid), 0);
	note("a timer was at most %lld us late", *watcher.worst_us);
	return *watcher.worst_us;
}

void become_real_time(void)
{
	const struct sched_param priority = { .sched_priority = 90 };

	CHECK(!sched_setscheduler(0, SCHED_FIFO, &priority));
}

__s64 cpu_time_us(void)
{
	struct timespec used;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
	return used.tv_sec * 1000000LL + used.tv_nsec / 1000;
}
