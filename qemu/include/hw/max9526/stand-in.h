/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Register files that stand in for other I2C parts
 *
 * Before realize, set "address" and "part": adv7180, tvp5150, tw9900,
 * gpio-expander, or none for an empty footprint that only counts.
 */
#ifndef HW_MAX9526_STAND_IN_H
#define HW_MAX9526_STAND_IN_H

#include "hw/max9526/analog-video.h"
#include "hw/max9526/bt656.h"
#include "hw/max9526/i2c-monitor.h"

#define TYPE_STAND_IN "i2c-stand-in"
OBJECT_DECLARE_SIMPLE_TYPE(StandIn, STAND_IN)

/* Named GPIO output: 1 while the part holds its interrupt pin low */
#define STAND_IN_GPIO_IRQ   "irq"

struct StandIn {
    I2CSlave parent_obj;

    char *part_name;
    const struct StandInPart *part;

    I2CMonitor monitor;
    uint8_t regs[256];
    uint8_t pointer;
    bool pointer_next;

    AnalogInput input;
    QEMUTimer *lock_timer;
    uint8_t lock;
    bool change_pending;
    qemu_irq irq;

    BT656Source output;
    QEMUTimer *field_timer;
    int64_t field_start_ns;
    bool second_field;
};

#endif
