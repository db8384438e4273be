/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Solders to the board what its device tree declares
 */
#ifndef HW_MAX9526_WIRING_H
#define HW_MAX9526_WIRING_H

#include "hw/max9526/rig.h"

#define BOARD_GPIO_BASE     0x09030000
#define BOARD_GPIO_SIZE     0x1000
#define BOARD_GPIO_PINS     8
#define BOARD_NUM_SPIS      64

enum {
    BOARD_GPIO_I2C,
    BOARD_GPIO_INTERRUPTS,
    BOARD_GPIO_SINGLE_PIN,
    BOARD_GPIO_SUPPLIES,
    BOARD_NUM_GPIOS
};

typedef struct Wiring {
    /* The fixed part of the board */
    const void *fdt;
    DeviceState *gic;
    I2CBus *i2c;
    Rig *rig;
    Net *nets[BOARD_NUM_GPIOS][BOARD_GPIO_PINS];    /* but not the I2C bank */

    GHashTable *capture_blocks;     /* by node */
    GHashTable *filters;            /* and single-pin buses, by node */
} Wiring;

/* One I2C address: what the guest is told, and what the rig node amends */
typedef struct Footprint {
    int node;
    int override;
    RigChip *chip;
} Footprint;

/* The layers, from the bottom: a file calls only those listed before it. */

/* wiring-gpio.c */
/* The net of the first GPIO in @property, which must exist */
Net *wiring_gpio(Wiring *w, int node, const char *property);
/* The same, or NULL */
Net *wiring_find_gpio(Wiring *w, int node, const char *property);
void wiring_irq(Wiring *w, const Footprint *at, DeviceState *dev,
                const char *pin_name);
void wiring_supply(Wiring *w, int regulator, qemu_irq pin);

/* wiring-analog.c */
/* Adds the next camera of the decoder at @at. */
AnalogWire *wiring_camera(Wiring *w, const Footprint *at);
/* Whatever the device tree puts before input @port of the decoder at @at */
AnalogWire *wiring_input(Wiring *w, const Footprint *at, unsigned port);
/* Those that lead to no decoder */
void wiring_other_filters(Wiring *w);

/* wiring.c */
void wiring_solder(Wiring *w);

#endif
