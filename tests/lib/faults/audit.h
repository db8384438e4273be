/* SPDX-License-Identifier: GPL-2.0-only */
/* What must hold once a fault is over. */
#ifndef TESTS_AUDIT_H
#define TESTS_AUDIT_H

#include "decoder.h"

/* With SOAK set in the environment the fault tests run their long form. */
bool soaking(void);

/* Refuses every transfer, until "fault nak 0". */
void kill_bus(void);
bool is_bus_error(int ret);

const struct standard *selected_standard(struct decoder *d);

/*
 * The registers hold the controls and the standard that the driver reports.
 * Asks the driver nothing that would make it look at the chip.
 */
void check_chip_matches_driver(struct decoder *d, bool streaming);

/* With no user left, the chip is idle, and no reference keeps it awake. */
bool is_at_rest(struct decoder *d);
void check_at_rest(struct decoder *d);

/* The driver is unbound and holds no supply, interrupt or subdevice. */
void check_let_go(unsigned int address);

/* To I2C devices and tree nodes. The job needs "--test-module references". */
int count_references(void);

/* Binds the driver if need be, gives it a new bridge, and captures. */
void check_comes_back(unsigned int address);

/* The kernel's number for the decoder's line. */
unsigned int interrupt_number(unsigned int address);
/* Interrupts that the kernel has counted on a line, or on the decoder's. */
unsigned int interrupts_on(unsigned int number);
unsigned int interrupt_count(unsigned int address);

#endif
