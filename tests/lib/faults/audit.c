// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "faults/audit.h"
#include "fields.h"
#include "test.h"

#define STDSEL 0xe0
#define AUTOD 0x10

bool soaking(void)
{
	return getenv("SOAK");
}

void kill_bus(void)
{
	rig("fault nak 4000000000");
}

bool is_bus_error(int ret)
{
	return ret == -ENXIO || ret == -EIO || ret == -EREMOTEIO;
}

const struct standard *selected_standard(struct decoder *d)
{
	v4l2_std_id id = get_std(d);

	for (size_t i = 0; i < ARRAY_SIZE(standards); i++)
		if (standards[i].id == WITHOUT_KOREA(id))
			return &standards[i];
	FAIL("the driver has selected standard %#llx", id);
}

void check_chip_matches_driver(struct decoder *d, bool streaming)
{
	/* The test pattern and the no-signal picture share a field. */
	__u32 hidden = get_control(d, V4L2_CID_TEST_PATTERN) ?
		       V4L2_CID_MAX9526_NO_SIGNAL_PICTURE :
		       V4L2_CID_TEST_PATTERN;
	struct registers found = chip_registers();

	for (size_t i = 0; i < ARRAY_SIZE(controls); i++)
		if (controls[i].id != hidden)
			check_field(&controls[i],
				    get_control(d, controls[i].id), &found);

	if (!(found.at[REG_STANDARD] & AUTOD))
		CHECK_EQ((found.at[REG_STANDARD] & STDSEL) >> 5,
			 selected_standard(d)->stdsel);
	CHECK_RIG("outputs", streaming ? "driven" : "high-z");
}

static int pm_references(unsigned int address)
{
	return atoi(file_text("/sys/bus/i2c/devices/0-%04x/power/runtime_usage",
			      address));
}

bool is_at_rest(struct decoder *d)
{
	return !pm_references(d->address) &&
	       !strcmp(rig("power"), d->has_irq ? "sleep" : "shutdown");
}

void check_at_rest(struct decoder *d)
{
	CHECK_MSG(is_at_rest(d), "power: %s, with %d runtime PM references",
		  rig("power"), pm_references(d->address));
}

/* The line of @file with @prefix and the device's name, or NULL. */
static const char *mention(const char *file, const char *prefix,
			   unsigned int address)
{
	const char *text = file_text("%s", file), *line;
	char name[32];

	snprintf(name, sizeof(name), "%s0-%04x", prefix, address);
	line = strstr(text, name);
	while (line && line > text && line[-1] != '\n')
		line--;
	return line;
}

void check_let_go(unsigned int address)
{
	const char *text;

	CHECK(!driver_bound(address));
	CHECK(!holds_supplies(address));
	CHECK(!mention("/proc/interrupts", "", address));
	CHECK(!mention("/sys/kernel/debug/v4l2-async/pending_async_subdevices",
		       "max9526 ", address));
	CHECK(!file_exists("/sys/kernel/debug/regmap/0-%04x", address));
	CHECK_EQ(pm_references(address), 0);
	text = file_text("/sys/bus/i2c/devices/0-%04x/power/runtime_enabled",
			 address);
	CHECK_MSG(!strcmp(text, "disabled"), "runtime PM is %s", text);
}

int count_references(void)
{
	CHECK_EQ(RUN("modprobe", "references"), 0);
	/* A device link lets go of its devices in a work. */
	sleep_ms(SETTLE_MS);
	return atoi(file_text("/sys/module/references/parameters/count"));
}

void check_comes_back(unsigned int address)
{
	struct decoder *d;

	bridges_unload();
	if (!driver_bound(address))
		CHECK_OK(try_driver_bind(address));
	bridges_load();

	d = decoder_open(address);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
	check_chip_matches_driver(d, true);
	stream_stop(d);
	wait_idle();
	check_at_rest(d);
	decoder_close(d);
}

unsigned int interrupt_number(unsigned int address)
{
	const char *line = mention("/proc/interrupts", "", address);

	CHECK_MSG(line, "the driver has no interrupt");
	return strtoul(line, NULL, 10);
}

unsigned int interrupts_on(unsigned int number)
{
	return strtoul(file_text("/sys/kernel/irq/%u/per_cpu_count", number),
		       NULL, 10);
}

unsigned int interrupt_count(unsigned int address)
{
	return interrupts_on(interrupt_number(address));
}
