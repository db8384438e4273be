/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Register files that stand in for other I2C parts
 *
 * A decoder here is just enough for its mainline driver: identification and
 * status values, a change interrupt, and a grey ramp on the output. It never
 * sleeps, and locks three frames after a signal appears. It is no model of the
 * real chip.
 */
#include "qemu/osdep.h"
#include "hw/irq.h"
#include "hw/max9526/stand-in.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include "qemu/timer.h"

#define FIELDS_TO_LOCK  6

enum { UNLOCKED, LOCKED_625, LOCKED_525, NUM_LOCK_STATES };

typedef struct ReadOnlyRegister {
    uint8_t reg;
    uint8_t value[NUM_LOCK_STATES];
} ReadOnlyRegister;

typedef struct StandInPart {
    const char *name;
    bool absent;
    unsigned num_read_only;
    ReadOnlyRegister read_only[7];
    struct {
        uint8_t bit;        /* in each of the three registers; 0 for none */
        uint8_t status, clear, enable;
        bool active_high;
    } change;
} StandInPart;

static const StandInPart parts[] = {
    { .name = "none", .absent = true },
    { .name = "gpio-expander" },
    {
        .name = "adv7180",
        .num_read_only = 2,
        .read_only = {
            { 0x10, { 0x00, 0x4d, 0x0d } },
            { 0x11, { 0x1c, 0x1c, 0x1c } },
        },
        .change = { 0x08, .status = 0x4a, .clear = 0x4b, .enable = 0x4c },
    }, {
        .name = "tvp5150",
        .num_read_only = 7,
        .read_only = {
            { 0x80, { 0x51, 0x51, 0x51 } },
            { 0x81, { 0x50, 0x50, 0x50 } },
            { 0x82, { 0x04, 0x04, 0x04 } },
            { 0x83, { 0x00, 0x00, 0x00 } },
            { 0x88, { 0x00, 0x0e, 0x0e } },
            { 0x8c, { 0x83, 0x83, 0x81 } },
            { 0xc0, { 0x00, 0x80, 0x80 } },
        },
        .change = { 0x40, .status = 0xc0, .clear = 0xc0, .enable = 0xc1,
                    .active_high = true },
    }, {
        .name = "tw9900",
        .num_read_only = 3,
        .read_only = {
            { 0x00, { 0x00, 0x00, 0x00 } },
            { 0x01, { 0x80, 0x68, 0x68 } },
            { 0x1c, { 0xf7, 0x17, 0x07 } },
        },
    },
};

typedef struct Raster {
    int64_t field_ns;
    unsigned line_words;
    struct {
        unsigned lines, blank, active;
    } field[2];
} Raster;

static const Raster raster_625 = {
    20000000, 1728, { { 312, 22, 288 }, { 313, 23, 288 } }
};
static const Raster raster_525 = {
    16683333, 1716, { { 262, 16, 244 }, { 263, 17, 243 } }
};

static const Raster *stand_in_raster(StandIn *s)
{
    AnalogStandard standard = analog_input_signal(&s->input).standard;

    return standard != ANALOG_OFF && analog_is_525(standard) ? &raster_525
                                                             : &raster_625;
}

static void put_timing_reference(uint16_t *word, bool f, bool v, bool h)
{
    word[0] = 0x3ff;
    word[1] = 0;
    word[2] = 0;
    word[3] = 0x200 | f << 8 | v << 7 | h << 6 | (v ^ h) << 5 | (f ^ h) << 4 |
              (f ^ v) << 3 | (f ^ v ^ h) << 2;
}

static void stand_in_send_field(StandIn *s, const Raster *raster)
{
    bool second = s->second_field;
    unsigned lines = raster->field[second].lines;
    unsigned length = raster->line_words;
    unsigned active = length - BT656_ACTIVE_WORDS;
    g_autofree uint16_t *words = g_new(uint16_t, lines * length);

    for (unsigned n = 0; n < length; n += 2) {
        words[n] = 0x200;
        words[n + 1] = 0x040 + (n < active ? 0 : (n - active) / 2);
    }
    for (unsigned n = 0; n < lines; n++) {
        uint16_t *line = words + n * length;
        bool blank = n - raster->field[second].blank >=
                     raster->field[second].active;

        memmove(line, words, length * sizeof(*words));
        put_timing_reference(line, second, blank, true);
        put_timing_reference(line + active - BT656_TRS_WORDS, second, blank,
                             false);
    }
    bt656_source_send(&s->output, &(BT656Field) {
        .words = words,
        .lines = lines,
        .line_words = length,
        .start_ns = s->field_start_ns,
    });
}

static void stand_in_field_ends(void *opaque)
{
    StandIn *s = opaque;
    int64_t now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);

    timer_mod(s->field_timer, now + stand_in_raster(s)->field_ns);
    stand_in_send_field(s, stand_in_raster(s));
    s->second_field = !s->second_field;
    s->field_start_ns = now;
}

/* The raster runs on, in step with the clock, while nobody listens. */
static void stand_in_audience_changed(BT656Source *output)
{
    StandIn *s = container_of(output, StandIn, output);
    int64_t field_ns = stand_in_raster(s)->field_ns;
    int64_t field = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) / field_ns;

    if (!bt656_source_heard(output) || s->output.data != BT656_DRIVEN) {
        timer_del(s->field_timer);
    } else if (!timer_pending(s->field_timer)) {
        s->second_field = field & 1;
        s->field_start_ns = field * field_ns;
        timer_mod(s->field_timer, s->field_start_ns + field_ns);
    }
}

static void stand_in_update_irq(StandIn *s)
{
    bool asserted = s->change_pending &&
                    (s->regs[s->part->change.enable] & s->part->change.bit);

    qemu_set_irq(s->irq, asserted != s->part->change.active_high);
}

static void stand_in_set_lock(StandIn *s, uint8_t lock)
{
    s->change_pending |= lock != s->lock;
    s->lock = lock;
    stand_in_update_irq(s);
}

static void stand_in_locks(void *opaque)
{
    StandIn *s = opaque;

    stand_in_set_lock(s, stand_in_raster(s) == &raster_525 ? LOCKED_525
                                                           : LOCKED_625);
}

static void stand_in_input_changed(void *opaque)
{
    StandIn *s = opaque;

    stand_in_set_lock(s, UNLOCKED);
    timer_del(s->lock_timer);
    if (analog_input_signal(&s->input).standard != ANALOG_OFF) {
        timer_mod(s->lock_timer, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) +
                  FIELDS_TO_LOCK * stand_in_raster(s)->field_ns);
    }
}

static uint8_t stand_in_read(StandIn *s, uint8_t reg)
{
    const StandInPart *part = s->part;
    uint8_t value = s->regs[reg];

    for (unsigned i = 0; i < part->num_read_only; i++) {
        if (part->read_only[i].reg == reg) {
            value = part->read_only[i].value[s->lock];
        }
    }
    if (reg == part->change.status && s->change_pending) {
        value |= part->change.bit;
    }
    return value;
}

static uint8_t stand_in_recv(I2CSlave *i2c)
{
    StandIn *s = STAND_IN(i2c);
    uint8_t value = stand_in_read(s, s->pointer++);

    i2c_monitor_byte(&s->monitor, value, false);
    return value;
}

static int stand_in_send(I2CSlave *i2c, uint8_t value)
{
    StandIn *s = STAND_IN(i2c);

    i2c_monitor_byte(&s->monitor, value, true);
    if (s->pointer_next) {
        s->pointer = value;
        s->pointer_next = false;
        return 0;
    }
    if (s->pointer == s->part->change.clear && (value & s->part->change.bit)) {
        s->change_pending = false;
    }
    s->regs[s->pointer++] = value;
    stand_in_update_irq(s);
    return 0;
}

static int stand_in_event(I2CSlave *i2c, enum i2c_event event)
{
    StandIn *s = STAND_IN(i2c);

    s->pointer_next = event == I2C_START_SEND;
    return i2c_monitor_event(&s->monitor, event, !s->part->absent) ? 0 : -1;
}

static void stand_in_reset_exit(Object *obj, ResetType type)
{
    StandIn *s = STAND_IN(obj);

    memset(s->regs, 0, sizeof(s->regs));
    stand_in_update_irq(s);
}

static void stand_in_realize(DeviceState *dev, Error **errp)
{
    StandIn *s = STAND_IN(dev);

    for (unsigned i = 0; i < ARRAY_SIZE(parts); i++) {
        if (!g_strcmp0(s->part_name, parts[i].name)) {
            s->part = &parts[i];
        }
    }
    if (!s->part) {
        error_setg(errp, "unknown part '%s'", s->part_name ?: "");
        return;
    }

    qdev_init_gpio_out_named(dev, &s->irq, STAND_IN_GPIO_IRQ, 1);
    analog_input_init(&s->input, stand_in_input_changed, s);
    s->lock_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, stand_in_locks, s);
    s->field_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, stand_in_field_ends, s);
    s->output.audience_changed = stand_in_audience_changed;
    s->output.data = s->part->num_read_only ? BT656_DRIVEN : BT656_HIGH_Z;
    s->output.clock = s->output.data;
}

static const Property stand_in_properties[] = {
    DEFINE_PROP_STRING("part", StandIn, part_name),
};

static void stand_in_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);
    I2CSlaveClass *sc = I2C_SLAVE_CLASS(klass);

    dc->realize = stand_in_realize;
    dc->user_creatable = false;
    device_class_set_props(dc, stand_in_properties);
    RESETTABLE_CLASS(klass)->phases.exit = stand_in_reset_exit;
    sc->event = stand_in_event;
    sc->send = stand_in_send;
    sc->recv = stand_in_recv;
}

static const TypeInfo stand_in_types[] = {
    {
        .name = TYPE_STAND_IN,
        .parent = TYPE_I2C_SLAVE,
        .instance_size = sizeof(StandIn),
        .class_init = stand_in_class_init,
    },
};

DEFINE_TYPES(stand_in_types)
