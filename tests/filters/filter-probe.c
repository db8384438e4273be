// SPDX-License-Identifier: GPL-2.0-only
/*
 * Filters that can't work fail to probe, with one line that names the cause.
 * This is for the board "filters-bad", and leaves it without its capture nodes.
 */
#include "filter.h"
#include "test.h"

#define PIN_2 "mspb-2"
#define CHIP_ON_PIN_2 PIN_2 ":video-filter@"

/* The driver core adds a line of its own, which has no "error -N:". */
static void check_refusal(const char *device, const char *cause)
{
	char prefix[64];
	const char *line;

	snprintf(prefix, sizeof(prefix), " %s: error -", device);
	CHECK_MSG(klog_count(prefix) == 1, "%u lines from %s",
		  klog_count(prefix), device);
	line = strstr(klog_text(), prefix);
	line = strndup(line, strcspn(line, "\n"));
	CHECK_MSG(strstr(line, cause), "no \"%s\" in \"%s\"", cause, line);
	CHECK(!file_exists("/sys/bus/platform/devices/%s/driver", device));
	CHECK(!file_exists("/sys/bus/i2c/devices/%s/driver", device));
}

static const struct {
	const char *name;
	const char *device;
	const char *cause;
} bad_nodes[] = {
	{ "two_chips_with_one_capacitor", "same-capacitor",
	  "video-filter@0 and video-filter@1 have the same capacitor" },
	{ "capacitor_not_in_the_table", "odd-capacitor",
	  "maxim,rext-picofarads of video-filter@0" },
	{ "tolerance_not_in_the_table", "odd-tolerance", "must be 10 or 20" },
	{ "capacitor_with_no_time_for_20_percent", "loose-capacitor",
	  "video-filter@2 is none of the datasheet's values for 20%" },
	{ "second_chip_with_no_capacitor", "no-capacitor",
	  "video-filter@1 shares the pin" },
	{ "first_chip_with_no_capacitor", "first-without",
	  "video-filter@2 shares the pin" },
	{ "two_chips_with_one_reg", "same-reg",
	  "one@4 and other@4 have the same reg" },
	{ "reg_above_15", "high-reg", "video-filter@10 must be 0 to 15" },
	{ "bus_with_no_gpio", "no-gpio", "cannot get data-gpios" },
	{ "gpio_that_can_sleep", "sleeping-gpio",
	  "data-gpios can sleep, so /i2c" },
	{ "chip_on_no_bus", "no-bus", "must be a child of a maxim,mspb-gpio" },
	{ "input_from_another_filter", "wrong-input:video-filter@0", "port@0" },
	{ "max7472_with_no_output", "0-0048", "port@3" },
	{ "another_chip_at_the_address", "0-0049", "not a MAX7472" },
};

TEST_EACH(probe_refuses, bad_nodes)
{
	klog_mark_boot();
	check_refusal(row->device, row->cause);
}

TEST(no_data_is_written_to_another_chip)
{
	CHECK(!strcmp(rig_at(0x49, "writes"), "0"));
}

TEST(probe_refuses_a_device_that_is_forced_on_the_driver)
{
	const char *path = "/sys/bus/platform/devices/no-gpio/driver_override";

	CHECK_OK(try_file_write("max7428", "%s", path));
	CHECK_EQ(rebind(MAX7428_DRIVER, "no-gpio"), -ENODEV);
}

/* Unbinds the bus, runs a rig command on its second chip, and binds it. */
static int rebind_pin_2(const char *command)
{
	try_file_write(PIN_2, MSPB_DRIVER "/unbind");
	rig("filter 2.1 present on");
	rig("filter 2.1 capacitor 1000");
	rig("filter 2.1 fault stuck off");
	rig("filter 2.1 %s", command);
	klog_mark();
	return try_file_write(PIN_2, MSPB_DRIVER "/bind");
}

TEST(probe_refuses_a_stuck_pin)
{
	CHECK_EQ(rebind_pin_2("fault stuck on"), -EBUSY);
	check_refusal(PIN_2, "stuck low");
}

TEST(probe_refuses_a_chip_whose_pin_has_got_stuck_since)
{
	CHECK_OK(rebind_pin_2("present on"));
	rig("filter 2.1 fault stuck on");
	CHECK_EQ(rebind(MAX7428_DRIVER, CHIP_ON_PIN_2 "1"), -EBUSY);
	check_refusal(CHIP_ON_PIN_2 "1", "stuck low");
}

TEST(probe_refuses_a_missing_chip_and_serves_its_neighbour)
{
	CHECK_OK(rebind_pin_2("present off"));
	check_refusal(CHIP_ON_PIN_2 "1", "missing");
	CHECK(file_exists(MAX7428_DRIVER "/" CHIP_ON_PIN_2 "0"));
}

TEST(probe_refuses_a_chip_that_was_fitted_with_its_neighbours_capacitor)
{
	CHECK_OK(rebind_pin_2("capacitor 4700"));
	check_refusal(CHIP_ON_PIN_2 "1", "the same as another chip's");
}

TEST(probe_refuses_a_chip_that_never_reads_back_right)
{
	CHECK_OK(rebind_pin_2("fault corrupt 3"));
	check_refusal(CHIP_ON_PIN_2 "1", "reads back");
}

/* The supply stays on, so the chips still have what the last test gave them. */
TEST(probe_takes_old_addresses_away)
{
	CHECK_OK(rebind_pin_2("capacitor 4700"));
	CHECK_RIG("filter 2.1 address", "0");
	CHECK_OK(rebind_pin_2("fault corrupt 1"));
	CHECK_RIG("filter 2.1 address", "1");
	CHECK_RIG("filter 2.1 regs", "62");
}

TEST(unbound_filters_are_off_though_their_supplies_stay_on)
{
	struct decoder *d;

	/* Back to input A, whatever an earlier test chose. */
	close(filter_setup("max7473 0-004b", "0x4b", 0).fd);
	d = setup_at(0x20);
	CHECK_SIGNAL(d, 576);
	CHECK_RIG("filter 0x4b power", "run");
	CHECK_OK(try_file_write("0-004b", MAX7472_DRIVER "/unbind"));
	CHECK_RIG("filter 0x4b power", "power-down");
	CHECK_OK(try_file_write("mspb-1", MSPB_DRIVER "/unbind"));
	CHECK(filter_registers("1.0") & BIT(1));
}

TEST(max7473_that_is_deaf_in_power_down_is_bound_again)
{
	rig("filter 0x4b quirk deaf-in-power-down on");
	try_file_write("0-004b", MAX7472_DRIVER "/unbind");
	CHECK_RIG("filter 0x4b power", "power-down");
	bridges_unload();
	CHECK_OK(try_file_write("0-004b", MAX7472_DRIVER "/bind"));
	CHECK_RIG("filter 0x4b regs", "91 28 00");
}

TEST(max7473_that_was_left_with_a_status_of_0_is_bound_in_silence)
{
	rig("filter 0x4b quirk deaf-in-power-down off");
	try_file_write("0-004b", MAX7472_DRIVER "/unbind");
	/* Wake up, the third clamp low, and no composite signal */
	CHECK_EQ(RUN("i2ctransfer", "-y", "0", "w3@0x4b", "1", "6", "8"), 0);
	CHECK_RIG("filter 0x4b regs", "00 28 00");
	klog_mark();
	CHECK_OK(rebind(MAX7472_DRIVER, "0-004b"));
	CHECK_EQ(klog_count("0-004b"), 0);
}

TEST(unbind_powers_down_a_max7473_that_browned_out_while_idle)
{
	CHECK_OK(rebind(MAX7472_DRIVER, "0-004b"));
	rig("filter 0x4b fault brownout");
	CHECK_OK(try_file_write("0-004b", MAX7472_DRIVER "/unbind"));
	CHECK_RIG("filter 0x4b power", "power-down");
}

TEST(probe_refuses_a_missing_max7473)
{
	try_file_write("0-004b", MAX7472_DRIVER "/unbind");
	rig("filter 0x4b present off");
	klog_mark();
	CHECK(try_file_write("0-004b", MAX7472_DRIVER "/bind"));
	check_refusal("0-004b", "no answer");
}

TEST(probe_refuses_an_adapter_that_cannot_send_data)
{
	rig("vary adapter no-data");
	CHECK_EQ(RUN("modprobe", "limited-adapter"), 0);
	klog_mark();
	CHECK_EQ(rebind(MAX7472_DRIVER, "0-004b"), -EOPNOTSUPP);
	check_refusal("0-004b", "lacks SMBus byte transfers");
}
