// SPDX-License-Identifier: GPL-2.0-only
/*
 * The single-pin bus as an oscilloscope would show it, with GPIO calls that are
 * slow or late. This is for the board "filters-frail", which it leaves without
 * its capture nodes. Binding chip 9 makes one write and one read.
 */
#include <fcntl.h>
#include <stdlib.h>

#include "filter.h"
#include "test.h"

#define PARAMETERS "/sys/module/sleepy_gpio/parameters/"
#define CHIP "mspb:video-filter@9"
#define TICK_US 4000
#define US 1000

/* An address takes 12 pulses, and a write or read of 24 bits 32. */
#define BROADCAST_PULSES 32
#define TRANSFER_PULSES (12 + 32)
#define FIRST_PROMPT (TRANSFER_PULSES + 12 + 4)

/* Table 7, for the 100 nF of chip 9 */
#define INIT_NS (17100 * US)

/* As modules/sleepy-gpio.c keeps them, in ns */
static struct pulse {
	__s64 fell, rose, read;
} pulses[1024];

static void set(const char *parameter, unsigned int value)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", value);
	CHECK_OK(try_file_write(text, PARAMETERS "%s", parameter));
}

static unsigned int get(const char *parameter)
{
	return atoi(file_text(PARAMETERS "%s", parameter));
}

static unsigned int read_pulses(void)
{
	unsigned int count = get("pulses");
	int fd = open("/sys/kernel/debug/pulses", O_RDONLY);

	CHECK_RANGE(count, 0, ARRAY_SIZE(pulses));
	CHECK(read(fd, pulses, count * sizeof(*pulses)) >= 0);
	close(fd);
	return count;
}

static __s64 width(unsigned int i)
{
	return pulses[i].rose - pulses[i].fell;
}

static __s64 pause_after(unsigned int i)
{
	return pulses[i + 1].fell - pulses[i].rose;
}

/* Unbinds the bus, and gives the GPIO calls these times for its next probe. */
static void unbind_bus(unsigned int set_ns, unsigned int get_ns)
{
	if (!file_exists("/sys/module/failing_parts"))
		CHECK_EQ(RUN("modprobe", "failing-parts"), 0);
	set("recording", true);
	sleep_ms(100);
	bridges_unload();
	try_file_write("mspb", MSPB_DRIVER "/unbind");
	set("set_ns", set_ns);
	set("get_ns", get_ns);
	set("pulses", 0);
}

/* The tick stretches a pulse now and then, which is then sent again. */
static int bind_bus(void)
{
	int ret = try_file_write("mspb", MSPB_DRIVER "/bind");

	rig("violations clear");
	return ret;
}

static void setup_bus(unsigned int set_ns, unsigned int get_ns)
{
	/* A probe is costly to emulate. */
	if (file_exists(MAX7428_DRIVER "/" CHIP) &&
	    get("set_ns") == set_ns && get("get_ns") == get_ns &&
	    !file_exists("/dev/video0"))
		return;

	unbind_bus(set_ns, get_ns);
	CHECK_OK(bind_bus());
}

/* Right after a tick, which leaves time for a write and a read. */
static int use_chip(void)
{
	try_file_write(CHIP, MAX7428_DRIVER "/unbind");
	set("pulses", 0);
	/* What is still to happen in the background would stretch pulses. */
	wait_idle();
	usleep(TICK_US - now_us() % TICK_US + 100);
	return try_file_write(CHIP, MAX7428_DRIVER "/bind");
}

static const struct {
	const char *name;
	unsigned int set_ns, get_ns;
	int error;
} limits[] = {
	{ "under_8_us_to_set", 7200, 0 },
	{ "over_8_us_to_set", 7900, 0, -EINVAL },
	{ "under_9.4_us_to_set_and_read", 3000, 5000 },
	{ "over_9.4_us_to_set_and_read", 4000, 5000, -EINVAL },
};

/* The kernel adds about 0.5 us to each call. */
TEST_EACH(probe_judges_a_gpio_that_needs, limits)
{
	unsigned int set_ns, get_ns;

	unbind_bus(row->set_ns, row->get_ns);
	klog_mark();
	CHECK_EQ(bind_bus(), row->error);
	if (!row->error) {
		CHECK_RIG("filter 0.9 regs", "62 62");
		return;
	}

	CHECK_EQ(sscanf(strstr(klog_text(), "pulses: ") ?: "",
			"pulses: %u ns to set data-gpios, %u ns to read it",
			&set_ns, &get_ns), 2);
	note("%u and %u ns", set_ns, get_ns);
	CHECK_RANGE(set_ns, row->set_ns, row->set_ns + 800);
	CHECK_RANGE(get_ns, row->get_ns, row->get_ns + 800);
}

static const struct {
	const char *name;
	unsigned int set_ns, get_ns;
} late_risers[] = {
	{ "5_us", 5000, 0 },
	{ "7_us", 7000, 0 },
	{ "5_us_and_is_read_in_2", 5000, 2000 },
};

TEST_EACH(answer_is_heard_where_the_pin_rises_at_the_end_of, late_risers)
{
	int bound, used;

	unbind_bus(row->set_ns, row->get_ns);
	set("acts_last", true);
	bound = bind_bus();
	used = use_chip();
	set("acts_last", false);
	rig("violations clear");
	CHECK_OK(bound);
	CHECK_OK(used);
}

static const struct {
	const char *name;
	unsigned int set_ns, get_ns;
} speeds[] = {
	{ "slow", 3000, 4000 },
	{ "fast", 0, 0 },
};

/* Delays come in whole microseconds. */
static void check_widths(void)
{
	CHECK_OK(use_chip());
	CHECK_EQ(read_pulses(), 2 * TRANSFER_PULSES);

	/* T010 */
	CHECK_NEAR(width(0), 100 * US, 600);
	CHECK_NEAR(width(1), 5 * US, 600);
	CHECK_NEAR(width(2), 30 * US, 600);
	/* The answer is valid from 2.3 to 4.7 us. */
	CHECK_NEAR(pulses[FIRST_PROMPT].read - pulses[FIRST_PROMPT].rose, 3500,
		   600);
}

/* A zero may be 3 us longer, and an answer be read 1.2 us later. */
static const struct delay {
	const char *name;
	const char *call;
	unsigned int nth, ns;
	unsigned int wasted;	/* pulses */
} delays[] = {
	{ "transaction pulse", "late_rise", 1, 2500, 0 },
	{ "transaction pulse", "late_rise", 1, 3500, 1 },
	{ "zero", "late_rise", 2, 2500, 0 },
	{ "zero", "late_rise", 2, 3500, 2 },
	/* The first read is the one that ends the write. */
	{ "answer", "late_read", 2, 400, 0 },
	{ "answer", "late_read", 2, 1600, 12 + 4 + 1 },
};

TEST_EACH(pulses_are_typical_and_repeated_if_late_on_a_gpio_that_is, speeds)
{
	setup_bus(row->set_ns, row->get_ns);
	check_widths();
	for (size_t i = 0; i < ARRAY_SIZE(delays); i++) {
		const struct delay *delay = &delays[i];

		context("%s, %u ns late", delay->name, delay->ns);
		set("late_ns", delay->ns);
		set(delay->call, delay->nth);
		CHECK_OK(use_chip());
		CHECK_EQ(read_pulses(), 2 * TRANSFER_PULSES + delay->wasted);
		rig("violations clear");
	}
}

TEST(chips_get_1_ms_after_power_on_and_after_a_reset)
{
	__s64 start;
	unsigned int end = BROADCAST_PULSES - 1;

	unbind_bus(0, 0);
	start = now_us() * US;
	CHECK_OK(bind_bus());
	read_pulses();
	/* A sleep may last twice as long. */
	CHECK_RANGE(pulses[0].fell - start, 1000 * US, 3000 * US);

	/* The largest capacitor's wait of 2 ms comes on top. */
	while (pause_after(end) < 1000 * US)
		end++;
	CHECK_RANGE(pause_after(end), 3000 * US, 6500 * US);
}

/*
 * In a process of its own: has the CPU when the next initializing time should
 * end, and keeps it for @per_mille of that time. Can @stretch the next pulse.
 */
static __noreturn void hold_up_init_time(unsigned int per_mille, bool stretch)
{
	unsigned int count;
	__s64 due;

	become_real_time();
	do {
		sleep_ms(2);
		count = read_pulses();
	} while (!count ||
		 now_us() * US - pulses[count - 1].fell < INIT_NS / 2);

	due = (pulses[count - 1].rose + INIT_NS) / US;
	usleep(due - 1000 - now_us());
	set("late_ns", 10 * US);
	set("late_rise", stretch);
	while (now_us() < due + INIT_NS / US * per_mille / 1000)
		;
	/* An exit would keep the CPU for longer. */
	sleep_ms(10);
	_exit(0);
}

/* Returns the pulse that follows that time. */
static unsigned int recover_held_up(unsigned int per_mille, bool stretch)
{
	unsigned int next = 1;
	pid_t hog;

	setup_bus(0, 0);
	set("pulses", 0);
	rig("filter 0.9 fault brownout");
	hog = fork();
	if (!hog)
		hold_up_init_time(per_mille, stretch);
	CHECK_OK(use_chip());
	CHECK_EQ(exit_status(hog), 0);
	CHECK_RIG("filter 0.9 address", "9");
	rig("violations clear");

	read_pulses();
	while (pause_after(next - 1) < INIT_NS)
		next++;
	return next;
}

TEST(initializing_time_that_is_3_percent_too_long_is_good)
{
	/* The lowest bit of the address */
	CHECK_NEAR(width(recover_held_up(30, false)), 30 * US, 6 * US);
}

TEST(initializing_time_that_is_5_percent_too_long_is_broken_off)
{
	unsigned int next = recover_held_up(50, true);

	/* So is the second try, whose T011 is spoilt, and without delay. */
	CHECK_RANGE(width(next), 105 * US, 130 * US);
	CHECK_RANGE(pause_after(next), 0, INIT_NS / 2);
}

TEST(initializing_time_is_spent_asleep)
{
	__s64 cpu;

	setup_bus(0, 0);
	rig("filter 0.9 fault brownout");
	cpu = cpu_time_us();
	CHECK_OK(use_chip());
	rig("violations clear");
	CHECK_RANGE(cpu_time_us() - cpu, 0, INIT_NS / US);
}

/* This one needs no times, so the sanitizers can't spoil it. */
TEST(sequence_is_tried_32_times)
{
	unbind_bus(0, 0);
	set("recording", false);
	CHECK_OK(bind_bus());
	set("set_ns", 10 * US);
	CHECK_EQ(use_chip(), -ETIMEDOUT);
	CHECK_EQ(read_pulses(), 32);
	rig("violations clear");
}
