/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture for the analog filters before a decoder. */
#ifndef TESTS_FILTER_H
#define TESTS_FILTER_H

#include "decoder.h"
#include "include/uapi/linux/max74xx.h"

#define MAX7472_DRIVER "/sys/bus/i2c/drivers/max7472"
#define MAX7428_DRIVER "/sys/bus/platform/drivers/max7428"
#define MSPB_DRIVER "/sys/bus/platform/drivers/mspb-gpio"

/* Longer than a driver takes to repeat a failed write, and to find a fault. */
#define FILTER_RETRY_MS 200
#define FILTER_CHECK_MS 1200

struct filter {
	const char *name;	/* of the subdevice */
	const char *id;		/* as "rig filter" takes it */
	unsigned int channel;	/* from 0 */
	int fd;
};

/* The board "filters": cameras 1 to 3 into VIN1, and 4 and 5 into VIN2. */
struct chain {
	struct decoder *d;
	struct filter max7472, max7428;
};

/* Opens the node and sets every control to its default. */
struct filter filter_setup(const char *name, const char *id,
			   unsigned int channel);

/* As setup(). The odd cameras send PAL, and the even ones NTSC. */
struct chain chain_setup(void);
void chain_close(struct chain *chain);
/* Selects a camera, on its filter and on the decoder. */
void chain_select(struct chain *chain, unsigned int camera);

int try_filter_set(const struct filter *filter, __u32 id, int value);
void filter_set(const struct filter *filter, __u32 id, int value);
int filter_get(const struct filter *filter, __u32 id);

/*
 * The bytes of "rig filter ID regs", the first one lowest: a MAX7472's status,
 * frequency and channel, or the register of a single-pin chip.
 */
unsigned int filter_registers(const char *id);
/* What the datasheet says that those should be, for the controls' values. */
unsigned int max7472_expected(const struct filter *filter, bool running);
unsigned int max7428_expected(const struct filter *filter);
/* One channel's byte. */
unsigned int max7428_register(const struct filter *filter);

/* Runs a rig command for the I2C filter at @address. */
const char *rig_at(unsigned int address, const char *command);

/* The registers of a chain's filter match its controls. */
void check_max7472(struct chain *c, bool running);
void check_max7428(struct chain *c);

/* As "rig i2c" and "rig fault nak", for a chain's MAX7472. */
unsigned int max7472_transfers(void);
void max7472_nak(unsigned int count, unsigned int skip);

/* The sequences that the pin of a single-pin chip has carried to their end */
unsigned int pin_sequences(const char *id);

/* Unbinds a device, if it is bound. Returns the result of its next probe. */
int rebind(const char *driver, const char *device);

/*
 * Starts a real-time process that sleeps for @period_us at a time, for @ms.
 * worst_latency_us() waits for it, and tells how late it woke at most, less the
 * time that the kernel needs for any wake-up.
 */
struct watcher {
	pid_t pid;
	__s64 *worst_us;
};

struct watcher watch_latency(unsigned int period_us, unsigned int ms);
__s64 worst_latency_us(struct watcher watcher);

/* Puts this process before all others, the decoders' IRQ threads too. */
void become_real_time(void);
/* The CPU time that this process has used, in the kernel too */
__s64 cpu_time_us(void);

#endif
