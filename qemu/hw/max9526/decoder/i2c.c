/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: the bus protocol
 */
#include "qemu/osdep.h"
#include "internal.h"
#include "../trace.h"

int max9526_i2c_event(I2CSlave *i2c, enum i2c_event event)
{
    MAX9526State *s = MAX9526(i2c);

    if (!i2c_monitor_event(&s->monitor, event, max9526_answers(s))) {
        trace_max9526_nak(i2c->address);
        return -1;
    }

    switch (event) {
    case I2C_START_SEND:
    case I2C_START_RECV:
        if (s->bus_state == MAX9526_BUS_IDLE) {
            /* Only a repeated START keeps the pointer. */
            s->pointer = 0;
            max9526_rules_start(s);
        }
        if (event == I2C_START_RECV) {
            max9526_bad_reads_begin(s);
        }
        s->bus_state = event == I2C_START_SEND ? MAX9526_BUS_POINTER
                                               : MAX9526_BUS_DATA;
        return 0;
    case I2C_FINISH:
        s->bus_state = MAX9526_BUS_IDLE;
        max9526_rules_stop(s);
        return 0;
    case I2C_NACK:
        return 0;
    default:
        return -1;
    }
}

int max9526_i2c_send(I2CSlave *i2c, uint8_t byte)
{
    MAX9526State *s = MAX9526(i2c);

    i2c_monitor_byte(&s->monitor, byte, true);
    if (!max9526_answers(s)) {
        trace_max9526_nak(i2c->address);
        return -1;
    }

    if (s->bus_state == MAX9526_BUS_POINTER) {
        s->pointer = byte;
        s->bus_state = MAX9526_BUS_DATA;
    } else if (s->bus_state == MAX9526_BUS_DATA) {
        uint8_t reg = s->pointer++;

        trace_max9526_write(i2c->address, reg, byte);
        max9526_rules_write(s, reg);
        max9526_truth_write(s, reg, byte);
        max9526_write(s, reg, byte);
    }
    return 0;
}

uint8_t max9526_i2c_recv(I2CSlave *i2c)
{
    MAX9526State *s = MAX9526(i2c);
    uint8_t value = 0xff;       /* SDA left to its pull-up */

    if (s->bus_state == MAX9526_BUS_DATA) {
        value = max9526_read(s, s->pointer);
        trace_max9526_read(i2c->address, s->pointer, value);
        value = max9526_bad_reads_byte(s, s->pointer++, value);
    }
    i2c_monitor_byte(&s->monitor, value, false);
    return value;
}
