/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX7472 and MAX7473 anti-aliasing filters with a triple-input mux
 *
 * The two differ in gain alone, which the board's termination takes out again.
 */
#include "qemu/osdep.h"
#include <math.h>
#include "hw/max9526/max7472.h"
#include "hw/max9526/violations.h"
#include "migration/vmstate.h"
#include "qemu/timer.h"
#include "../trace.h"

/* Table 5 */
#define STATUS_COMPOSITE        0x80
#define STATUS_EXTERNAL_SYNC    0x40
#define STATUS_NEGATIVE_SYNC    0x20
#define STATUS_POWER_DOWN       0x10
#define STATUS_BYPASS           0x08
#define STATUS_CLAMP1_HIGH      0x04
#define STATUS_CLAMP2_HIGH      0x02
#define STATUS_CLAMP3_HIGH      0x01
#define STATUS_DEFAULT          0x03

#define FREQUENCY_DEFAULT       0xff
#define CHANNEL_SHIFT           6

/* Table 3; the commands between these two groups are in status_commands. */
enum {
    CMD_POWER_DOWN = 0x00,
    CMD_WAKE_UP = 0x01,
    CMD_RESET = 0x10,
    CMD_READ_STATUS = 0x11,
    CMD_LOAD_FREQUENCY = 0x12,
    CMD_READ_FREQUENCY = 0x13,
    CMD_SELECT_A = 0x14,
    CMD_SELECT_C = 0x16,
    CMD_READ_CHANNEL = 0x17,
};

/* By command / 2. The even command clears the bit and the odd one sets it. */
static const uint8_t status_commands[CMD_RESET / 2] = {
    [1] = STATUS_CLAMP1_HIGH, STATUS_CLAMP2_HIGH, STATUS_CLAMP3_HIGH,
    STATUS_COMPOSITE, STATUS_EXTERNAL_SYNC, STATUS_NEGATIVE_SYNC, STATUS_BYPASS,
};

enum { EXPECT_COMMAND, EXPECT_FREQUENCY, EXPECT_READ };

#define CLAMP_SETTLING_NS   (350 * 64 * SCALE_US)   /* 350 lines */
#define LOWEST_CUTOFF_MHZ   5.0
#define HIGHEST_CUTOFF_MHZ  34.0
#define FILTER_ORDER        5       /* assumed, as is the Butterworth shape */

#define REPORT(s, fmt, ...) \
    violation_report("%s 0x%02x: " fmt, object_get_typename(OBJECT(s)), \
                     I2C_SLAVE(s)->address, ## __VA_ARGS__)

static bool max7472_powered(const MAX7472State *s)
{
    return s->present && s->supplies[MAX7472_AVDD] && s->supplies[MAX7472_DVDD];
}

static bool max7472_running(const MAX7472State *s)
{
    return max7472_powered(s) && !(s->regs[MAX7472_STATUS] & STATUS_POWER_DOWN);
}

static double max7472_detail_gain(const MAX7472State *s)
{
    double cutoff = LOWEST_CUTOFF_MHZ + s->regs[MAX7472_FREQUENCY] *
                    (HIGHEST_CUTOFF_MHZ - LOWEST_CUTOFF_MHZ) / 255;

    if (s->regs[MAX7472_STATUS] & STATUS_BYPASS) {
        return 1;
    }
    return 1 / sqrt(1 + pow(ANALOG_DETAIL_MHZ / cutoff, 2 * FILTER_ORDER));
}

static void max7472_update(void *opaque)
{
    MAX7472State *s = opaque;
    unsigned input = s->regs[MAX7472_CHANNEL] >> CHANNEL_SHIFT;
    AnalogSignal signal = { 0 };

    if (!max7472_running(s)) {
        timer_del(s->clamp_timer);
    } else if (!timer_pending(s->clamp_timer)) {
        signal = analog_scale_detail(analog_input_signal(&s->inputs[input]),
                                     max7472_detail_gain(s));
    }
    analog_wire_drive(&s->out, signal);
}

static void max7472_start_settling(MAX7472State *s)
{
    timer_mod(s->clamp_timer,
              qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + CLAMP_SETTLING_NS);
}

static void max7472_request(MAX7472State *s, unsigned reg)
{
    s->expecting = EXPECT_READ;
    s->requested = reg;
}

static void max7472_command(MAX7472State *s, uint8_t command)
{
    uint8_t *status = &s->regs[MAX7472_STATUS];
    bool was_running = max7472_running(s);

    trace_max7472_command(I2C_SLAVE(s)->address, command);
    s->expecting = EXPECT_COMMAND;

    switch (command) {
    case CMD_POWER_DOWN:
        *status |= STATUS_POWER_DOWN;
        break;
    case CMD_WAKE_UP:
        *status &= ~STATUS_POWER_DOWN;
        break;
    case CMD_WAKE_UP + 1 ... CMD_RESET - 1:
        *status &= ~status_commands[command / 2];
        *status |= command % 2 ? status_commands[command / 2] : 0;
        break;
    case CMD_RESET:
        *status = STATUS_DEFAULT;
        break;
    case CMD_LOAD_FREQUENCY:
        s->expecting = EXPECT_FREQUENCY;
        break;
    case CMD_SELECT_A ... CMD_SELECT_C:
        s->regs[MAX7472_CHANNEL] = (command - CMD_SELECT_A) << CHANNEL_SHIFT;
        break;
    case CMD_READ_STATUS:
        max7472_request(s, MAX7472_STATUS);
        break;
    case CMD_READ_FREQUENCY:
        max7472_request(s, MAX7472_FREQUENCY);
        break;
    case CMD_READ_CHANNEL:
        max7472_request(s, MAX7472_CHANNEL);
        break;
    default:
        REPORT(s, "unknown command 0x%02x", command);
    }

    if (!was_running && max7472_running(s)) {
        max7472_start_settling(s);
    }
}

static int max7472_event(I2CSlave *i2c, enum i2c_event event)
{
    MAX7472State *s = MAX7472(i2c);

    if (!i2c_monitor_event(&s->monitor, event, max7472_powered(s))) {
        return -1;
    }
    if (event == I2C_START_SEND || event == I2C_FINISH) {
        s->expecting = EXPECT_COMMAND;
    }
    return 0;
}

static int max7472_send(I2CSlave *i2c, uint8_t byte)
{
    MAX7472State *s = MAX7472(i2c);
    uint8_t stored[MAX7472_NUM_REGS];

    i2c_monitor_byte(&s->monitor, byte, true);
    if (!max7472_powered(s)) {
        return -1;
    }

    memcpy(stored, s->regs, sizeof(stored));
    if (s->expecting == EXPECT_FREQUENCY) {
        s->regs[MAX7472_FREQUENCY] = byte;
        s->expecting = EXPECT_COMMAND;
    } else {
        max7472_command(s, byte);
    }

    /* It wakes with "the settings stored prior to power-down". */
    if (s->deaf_in_power_down &&
        stored[MAX7472_STATUS] & s->regs[MAX7472_STATUS] & STATUS_POWER_DOWN) {
        memcpy(s->regs, stored, sizeof(stored));
    }
    max7472_update(s);
    return 0;
}

/* One byte, after a request and a repeated START; else SDA stays high. */
static uint8_t max7472_recv(I2CSlave *i2c)
{
    MAX7472State *s = MAX7472(i2c);
    uint8_t value = s->expecting == EXPECT_READ ? s->regs[s->requested] : 0xff;

    s->expecting = EXPECT_COMMAND;
    i2c_monitor_byte(&s->monitor, value, false);
    return value;
}

static void max7472_load_defaults(MAX7472State *s)
{
    s->regs[MAX7472_STATUS] = STATUS_DEFAULT;
    s->regs[MAX7472_FREQUENCY] = FREQUENCY_DEFAULT;
    s->regs[MAX7472_CHANNEL] = 0;
    s->expecting = EXPECT_COMMAND;
}

/* Sets one of the conditions for power. */
static void max7472_switch(MAX7472State *s, bool *condition, bool on)
{
    bool was_powered = max7472_powered(s);

    *condition = on;
    if (was_powered != max7472_powered(s)) {
        max7472_load_defaults(s);
        max7472_start_settling(s);
        max7472_update(s);
    }
}

static void max7472_set_supply(void *opaque, int supply, int level)
{
    MAX7472State *s = opaque;

    max7472_switch(s, &s->supplies[supply], level > 0);
}

static void max7472_set_present(Object *obj, bool present, Error **errp)
{
    max7472_switch(MAX7472(obj), &MAX7472(obj)->present, present);
}

static void max7472_set_deaf(Object *obj, bool on, Error **errp)
{
    MAX7472(obj)->deaf_in_power_down = on;
}

static char *max7472_get_power(Object *obj, Error **errp)
{
    if (!max7472_powered(MAX7472(obj))) {
        return g_strdup("off");
    }
    return g_strdup(max7472_running(MAX7472(obj)) ? "run" : "power-down");
}

/* The board has had power for long when the machine starts. */
static void max7472_reset_hold(Object *obj, ResetType type)
{
    MAX7472State *s = MAX7472(obj);

    max7472_load_defaults(s);
    timer_del(s->clamp_timer);
    max7472_update(s);
}

static void max7472_init(Object *obj)
{
    MAX7472State *s = MAX7472(obj);

    s->present = s->supplies[MAX7472_AVDD] = s->supplies[MAX7472_DVDD] = true;
    s->clamp_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, max7472_update, s);
    qdev_init_gpio_in_named(DEVICE(s), max7472_set_supply, MAX7472_GPIO_SUPPLY,
                            MAX7472_NUM_SUPPLIES);
    for (int i = 0; i < MAX7472_NUM_INPUTS; i++) {
        analog_input_init(&s->inputs[i], max7472_update, s);
    }
    analog_wire_init(&s->out);
    i2c_monitor_add_properties(&s->monitor, obj);
}

static void max7472_finalize(Object *obj)
{
    timer_free(MAX7472(obj)->clamp_timer);
}

static int max7472_post_load(void *opaque, int version_id)
{
    MAX7472State *s = opaque;

    if (s->regs[MAX7472_CHANNEL] >> CHANNEL_SHIFT >= MAX7472_NUM_INPUTS ||
        s->requested >= MAX7472_NUM_REGS) {
        return -EINVAL;
    }
    return 0;
}

static const VMStateDescription vmstate_max7472 = {
    .name = TYPE_MAX7472,
    .version_id = 1,
    .minimum_version_id = 1,
    .post_load = max7472_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_I2C_SLAVE(parent_obj, MAX7472State),
        VMSTATE_BOOL(present, MAX7472State),
        VMSTATE_BOOL_ARRAY(supplies, MAX7472State, MAX7472_NUM_SUPPLIES),
        VMSTATE_UINT8_ARRAY(regs, MAX7472State, MAX7472_NUM_REGS),
        VMSTATE_UINT8(expecting, MAX7472State),
        VMSTATE_UINT8(requested, MAX7472State),
        VMSTATE_TIMER_PTR(clamp_timer, MAX7472State),
        VMSTATE_ANALOG_WIRE(out, MAX7472State),
        VMSTATE_END_OF_LIST()
    }
};

static void max7472_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);
    I2CSlaveClass *ic = I2C_SLAVE_CLASS(klass);

    dc->desc = "Maxim MAX7472/MAX7473 video filter";
    dc->vmsd = &vmstate_max7472;
    RESETTABLE_CLASS(klass)->phases.hold = max7472_reset_hold;
    ic->event = max7472_event;
    ic->send = max7472_send;
    ic->recv = max7472_recv;
    object_class_property_add_str(klass, "power", max7472_get_power, NULL);
    object_class_property_add_bool(klass, "present", NULL, max7472_set_present);
    object_class_property_add_bool(klass, "deaf-in-power-down", NULL,
                                   max7472_set_deaf);
}

static const TypeInfo max7472_types[] = {
    {
        .name = TYPE_MAX7472,
        .parent = TYPE_I2C_SLAVE,
        .instance_size = sizeof(MAX7472State),
        .instance_init = max7472_init,
        .instance_finalize = max7472_finalize,
        .class_init = max7472_class_init,
    }, {
        .name = TYPE_MAX7473,
        .parent = TYPE_MAX7472,
    },
};

DEFINE_TYPES(max7472_types)
