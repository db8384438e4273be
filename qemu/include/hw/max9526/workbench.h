/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * -M max9526-workbench: the chips with probes on their pins, for the qtests
 *
 * Under /machine: "decoder" (0x21) with "camera1" and "camera2", which start
 * off, and "neighbour" (0x22), which starts with no power and shares the
 * output bus. Reading the machine's property "violations" empties the list.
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
    WB_REGISTER_COUNT
};

#endif
