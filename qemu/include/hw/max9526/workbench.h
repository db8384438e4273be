/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * -M max9526-workbench: the chips with probes on their pins, for the qtests
 *
 * Under /machine: "decoder" (0x21) with "camera1" and "camera2", which start
 * off, and "neighbour" (0x22), which starts with no power and shares the
 * output bus. Reading the machine's property "violations" empties the list.
 *
 * With filters=on, cameras 1 to 3 reach VIN1 through "max7472" (0x48), and 4
 * and 5 reach VIN2 through "max7428" and then input A of the last channel of
 * "max7430" and of "max7432". These three are on the single-pin bus "mspb".
 * "max7473" (0x4b) has no inputs.
 */
#ifndef HW_MAX9526_WORKBENCH_H
#define HW_MAX9526_WORKBENCH_H

#define WORKBENCH_BASE      0x10000000
/* The words of the last field, in the host's byte order */
#define WORKBENCH_FIELD     0x40000000

/* 32-bit registers; the address of each is WORKBENCH_BASE + 4 * its number. */
enum {
    WB_I2C_START,       /* write: the address byte; START or repeated START */
    WB_I2C_DATA,
    WB_I2C_STOP,        /* write: anything */
    WB_I2C_ACK,         /* read: 1 if the last byte written was acknowledged */
    WB_SUPPLIES,        /* write: bits 0-2 the decoder, 3-5 its neighbour */
    WB_IRQ,             /* read: 1 while asserted */
    WB_DATA_DRIVE,      /* read: 0 high-impedance, 1 low, 2 driven */
    WB_CLOCK_DRIVE,
    WB_LISTEN,          /* write: 1 to take fields */
    WB_FIELD_COUNT,     /* read: how many were taken, and of the last: */
    WB_FIELD_LINES,
    WB_FIELD_LINE_WORDS,
    WB_FIELD_FALLING_EDGE,
    WB_TIMER_PENDING,   /* read: 1 if any timer waits for guest time */
    WB_FILTER_SUPPLIES, /* write: bits 0-1 the MAX7472, 2 the MAX7428 */
    WB_MSPB_PULSE,      /* write: 1 to pull the wire low, 0 to let go */
    WB_MSPB_LEVEL,
    WB_REGISTER_COUNT
};

#endif
