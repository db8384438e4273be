// SPDX-License-Identifier: GPL-2.0-only
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "chip.h"
#include "decoder.h"
#include "include/uapi/linux/max9526.h"
#include "system.h"
#include "video/capture.h"

#define NODES "/sys/class/video4linux/"
#define ENDPOINTS "of_node/{,ports/}port*/endpoint*/"

const struct standard standards[] = {
	{ "pal", V4L2_STD_PAL, 0, 576 },
	{ "ntsc", V4L2_STD_NTSC_M, 2, 480 },
	{ "pal-nc", V4L2_STD_PAL_Nc, 1, 576 },
	{ "pal-m", V4L2_STD_PAL_M, 3, 480 },
	{ "pal-60", V4L2_STD_PAL_60, 7, 480 },
	{ "ntsc-j", V4L2_STD_NTSC_M_JP, 6, 480 },
	{ "ntsc-443", V4L2_STD_NTSC_443, 5, 480 },
};

static glob_t find_paths(const char *directory, const char *pattern)
{
	char joined[128];
	glob_t paths;

	snprintf(joined, sizeof(joined), "%s%s", directory, pattern);
	CHECK_MSG(!glob(joined, GLOB_BRACE, NULL, &paths), "there is no %s",
		  joined);
	return paths;
}

static void find_subdev(struct decoder *d)
{
	glob_t paths = find_paths(d->sysfs, "/video4linux/v4l-subdev*");

	snprintf(d->subdev_path, sizeof(d->subdev_path), "/dev%s",
		 strrchr(paths.gl_pathv[0], '/'));
	globfree(&paths);
}

static __u32 read_phandle(const char *path)
{
	__u32 phandle = 0;
	FILE *file = fopen(path, "r");

	CHECK(file && fread(&phandle, sizeof(phandle), 1, file));
	fclose(file);
	return phandle;
}

/* Only the device tree ties a bridge with no media device to its decoder. */
static void match_video(struct decoder *d)
{
	glob_t ours = find_paths(d->sysfs, "/" ENDPOINTS "phandle");
	glob_t theirs = find_paths(NODES "video*/device/",
				   ENDPOINTS "remote-endpoint");

	for (size_t i = 0; i < theirs.gl_pathc; i++) {
		const char *node = theirs.gl_pathv[i] + strlen(NODES);
		__u32 remote = read_phandle(theirs.gl_pathv[i]);

		for (size_t j = 0; j < ours.gl_pathc; j++)
			if (read_phandle(ours.gl_pathv[j]) == remote)
				snprintf(d->video_path, sizeof(d->video_path),
					 "/dev/%.*s", (int)strcspn(node, "/"),
					 node);
	}
	globfree(&ours);
	globfree(&theirs);
	CHECK_MSG(*d->video_path, "no video node leads to %s", d->sysfs);
}

static void find_video(struct decoder *d)
{
	glob_t nodes = find_paths("/dev/", "video*");

	/*
	 * Walking the tree would be half of the fixture's cost. Of the IPU's
	 * nodes, the CSI's is the first.
	 */
	if (nodes.gl_pathc == 1 || behind_ipu())
		snprintf(d->video_path, sizeof(d->video_path), "%s",
			 nodes.gl_pathv[0]);
	else
		match_video(d);
	globfree(&nodes);
}

struct decoder *decoder_open_subdev(unsigned int address)
{
	struct decoder *d = calloc(1, sizeof(*d));

	CHECK(d);
	d->address = address;
	snprintf(d->sysfs, sizeof(d->sysfs), "/sys/bus/i2c/devices/0-%04x",
		 address);
	find_subdev(d);
	d->subdev = open_node(d->subdev_path);
	d->video = -1;
	d->media_centric = true;
	d->has_irq = file_exists("%s/of_node/interrupts", d->sysfs) ||
		     file_exists("%s/of_node/interrupts-extended", d->sysfs);
	rig_select(address);
	return d;
}

struct decoder *decoder_open(unsigned int address)
{
	struct decoder *d = decoder_open_subdev(address);
	struct v4l2_capability capability;

	find_video(d);
	d->video = open_node(d->video_path);
	CHECK_OK(try_ioctl(d->video, VIDIOC_QUERYCAP, &capability));
	d->media_centric = capability.device_caps & V4L2_CAP_IO_MC ||
			   behind_ipu();
	return d;
}

void decoder_close(struct decoder *d)
{
	capture_free(d);
	close(d->video);
	close(d->subdev);
	free(d);
}

static void reset_rig(void)
{
	rig("fault nak 0");
	rig("fault irq-stuck off");
	rig("silicon ideal");
	rig("camera 1 pal");
	rig("camera 2 ntsc");
}

static void reset_controls(struct decoder *d)
{
	struct v4l2_query_ext_ctrl control = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };

	/* Manual gain keeps its value, unwritable, under automatic gain. */
	set_control(d, V4L2_CID_AUTOGAIN, 0);
	set_control(d, V4L2_CID_GAIN, 0);

	while (!try_ioctl(d->subdev, VIDIOC_QUERY_EXT_CTRL, &control)) {
		if (!(control.flags & (V4L2_CTRL_FLAG_READ_ONLY |
				       V4L2_CTRL_FLAG_WRITE_ONLY)))
			set_control(d, control.id, control.default_value);
		control.id |= V4L2_CTRL_FLAG_NEXT_CTRL;
	}
}

struct decoder *setup_at(unsigned int address)
{
	struct decoder *d;

	rig_select(address);
	reset_rig();
	d = decoder_open(address);
	keep_awake(d, false);
	reset_controls(d);
	set_std(d, V4L2_STD_PAL);
	sleep_ms(SETTLE_MS);
	wait_idle();
	return d;
}

struct decoder *setup(void)
{
	return setup_at(DEFAULT_ADDRESS);
}

void wait_idle(void)
{
	/* The kernel may run the timer a quarter of the delay late. */
	sleep_ms(AUTOSUSPEND_MS * 3 / 2);
}

void keep_awake(struct decoder *d, bool awake)
{
	CHECK_OK(try_file_write(awake ? "on" : "auto", "%s/power/control",
				d->sysfs));
}

int try_get_control(struct decoder *d, __u32 id, int *value)
{
	struct v4l2_control control = { .id = id };
	int ret = try_ioctl(d->subdev, VIDIOC_G_CTRL, &control);

	*value = control.value;
	return ret;
}

int try_set_control(struct decoder *d, __u32 id, int value)
{
	struct v4l2_control control = { .id = id, .value = value };

	return try_ioctl(d->subdev, VIDIOC_S_CTRL, &control);
}

int get_control(struct decoder *d, __u32 id)
{
	int value, ret = try_get_control(d, id, &value);

	CHECK_MSG(!ret, "reading control %#x: %s", id, strerror(-ret));
	return value;
}

void set_control(struct decoder *d, __u32 id, int value)
{
	int ret = try_set_control(d, id, value);

	CHECK_MSG(!ret, "setting control %#x to %d: %s", id, value,
		  strerror(-ret));
}

struct v4l2_query_ext_ctrl query_control(struct decoder *d, __u32 id)
{
	struct v4l2_query_ext_ctrl control = { .id = id };

	CHECK_MSG(!try_ioctl(d->subdev, VIDIOC_QUERY_EXT_CTRL, &control),
		  "there is no control %#x", id);
	return control;
}

/* The standard ioctls have the same numbers on both kinds of node. */
static int standard_node(struct decoder *d)
{
	return d->media_centric ? d->subdev : d->video;
}

int try_set_std(struct decoder *d, v4l2_std_id std)
{
	return try_ioctl(standard_node(d), VIDIOC_S_STD, &std);
}

int try_query_std(struct decoder *d, v4l2_std_id *std)
{
	*std = V4L2_STD_ALL;
	return try_ioctl(standard_node(d), VIDIOC_QUERYSTD, std);
}

void set_std(struct decoder *d, v4l2_std_id std)
{
	CHECK_OK(try_set_std(d, std));
}

v4l2_std_id query_std(struct decoder *d)
{
	v4l2_std_id std;

	CHECK_OK(try_query_std(d, &std));
	return std;
}

v4l2_std_id get_std(struct decoder *d)
{
	v4l2_std_id std = 0;

	/* A bridge would only repeat what it was last given. */
	CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_G_STD, &std));
	return std;
}

__u32 input_status(struct decoder *d)
{
	struct v4l2_input input = { .index = 0 };

	CHECK(!d->media_centric);
	CHECK_OK(try_ioctl(d->video, VIDIOC_ENUMINPUT, &input));
	return input.status;
}

struct v4l2_mbus_framefmt pad_format(struct decoder *d, unsigned int pad)
{
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = pad,
	};

	CHECK_OK(try_ioctl(d->subdev, VIDIOC_SUBDEV_G_FMT, &format));
	return format.format;
}

void check_signal_at(const char *file, int line, struct decoder *d,
		     unsigned int lines)
{
	const __u32 trouble = V4L2_IN_ST_NO_SIGNAL | V4L2_IN_ST_NO_H_LOCK;
	int detected = MAX9526_DETECTED_NONE;
	v4l2_std_id stds = V4L2_STD_UNKNOWN;

	if (lines) {
		detected = lines == 576 ? MAX9526_DETECTED_625_50 :
					  MAX9526_DETECTED_525_60;
		stds = lines == 576 ? STDS_625 : STDS_525;
	}

	check_near_at(file, line, "QUERYSTD", WITHOUT_KOREA(query_std(d)),
		      stds, 0);
	check_near_at(file, line, "detected_standard",
		      get_control(d, V4L2_CID_MAX9526_DETECTED_STANDARD),
		      detected, 0);
	check_near_at(file, line, "signal_locked",
		      get_control(d, V4L2_CID_MAX9526_SIGNAL_LOCKED), !!lines,
		      0);
	if (!d->media_centric)
		check_near_at(file, line, "the input status",
			      input_status(d) & (lines ? trouble :
						 V4L2_IN_ST_NO_SIGNAL),
			      lines ? 0 : V4L2_IN_ST_NO_SIGNAL, 0);
}
