/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Amlogic Meson I2C controller, as far as i2c-meson uses it
 *
 * The guest writes a list of tokens, each a step on the bus, so a repeated
 * START reaches the target as one. A list takes the time that it would at
 * 400 kHz, whatever the divider says, and takes effect at the end of that.
 */
#include "qemu/osdep.h"
#include "hw/irq.h"
#include "hw/max9526/meson-i2c.h"
#include "hw/qdev-properties.h"
#include "hw/registerfields.h"
#include "hw/sysbus.h"
#include "migration/vmstate.h"
#include "qapi/error.h"
#include "qemu/timer.h"

REG32(CTRL, 0x00)
    FIELD(CTRL, START, 0, 1)
    FIELD(CTRL, IGNORE_NAK, 1, 1)
    FIELD(CTRL, BUSY, 2, 1)
    FIELD(CTRL, ERROR, 3, 1)
REG32(TARGET, 0x04)
    FIELD(TARGET, ADDRESS, 1, 7)
/* Each of these is a pair of registers, filled from the low end. */
REG32(TOKENS, 0x08)
REG32(TX_DATA, 0x10)
REG32(RX_DATA, 0x18)

#define NUM_REGS    8
#define MAX_TOKENS  16
#define MAX_BYTES   8
#define BIT_NS      2500

typedef enum Token {
    TOKEN_END,
    TOKEN_START,
    TOKEN_ADDRESS_WRITE,
    TOKEN_ADDRESS_READ,
    TOKEN_BYTE,
    TOKEN_LAST_BYTE,
    TOKEN_STOP,
} Token;

OBJECT_DECLARE_SIMPLE_TYPE(MesonI2CState, MESON_I2C)

struct MesonI2CState {
    SysBusDevice parent_obj;

    MemoryRegion mmio;
    qemu_irq irq;
    I2CBus *bus;
    QEMUTimer *list_timer;

    uint32_t regs[NUM_REGS];
    bool reading;
};

static Token token_at(const MesonI2CState *s, unsigned n)
{
    return n < MAX_TOKENS ? extract32(s->regs[R_TOKENS + n / 8], n % 8 * 4, 4)
                          : TOKEN_END;
}

static int64_t list_ns(const MesonI2CState *s)
{
    unsigned bits = 0;
    Token token;

    for (unsigned n = 0; (token = token_at(s, n)) != TOKEN_END; n++) {
        bits += token == TOKEN_START || token == TOKEN_STOP ? 1 : 9;
    }
    return bits * BIT_NS;
}

/* Returns false for a NAK. */
static bool move_byte(MesonI2CState *s, unsigned n)
{
    uint32_t *received = &s->regs[R_RX_DATA + n / 4];
    unsigned shift = n % 4 * 8;

    if (!s->reading) {
        return !i2c_send(s->bus, s->regs[R_TX_DATA + n / 4] >> shift);
    }
    *received = deposit32(*received, shift, 8, i2c_recv(s->bus));
    return true;
}

/* Returns false if a NAK cut it short. */
static bool run_list(MesonI2CState *s)
{
    uint8_t address = ARRAY_FIELD_EX32(s->regs, TARGET, ADDRESS);
    unsigned bytes = 0;
    Token token;

    for (unsigned n = 0; (token = token_at(s, n)) != TOKEN_END; n++) {
        bool acknowledged = true;

        switch (token) {
        case TOKEN_ADDRESS_WRITE:
        case TOKEN_ADDRESS_READ:
            s->reading = token == TOKEN_ADDRESS_READ;
            acknowledged = !i2c_start_transfer(s->bus, address, s->reading);
            break;
        case TOKEN_BYTE:
            acknowledged = move_byte(s, bytes++ % MAX_BYTES);
            break;
        case TOKEN_LAST_BYTE:
            acknowledged = move_byte(s, bytes++ % MAX_BYTES);
            i2c_nack(s->bus);
            break;
        case TOKEN_STOP:
            i2c_end_transfer(s->bus);
            break;
        default:
            /* QEMU's bus takes a START together with the address. */
            break;
        }
        if (!acknowledged && !ARRAY_FIELD_EX32(s->regs, CTRL, IGNORE_NAK)) {
            i2c_end_transfer(s->bus);
            return false;
        }
    }
    return true;
}

static void list_ends(void *opaque)
{
    MesonI2CState *s = opaque;
    bool failed = !run_list(s);

    ARRAY_FIELD_DP32(s->regs, CTRL, ERROR, failed);
    ARRAY_FIELD_DP32(s->regs, CTRL, BUSY, 0);
    qemu_irq_pulse(s->irq);
}

/* A list begins when START rises, and is given up when it falls. */
static void write_control(MesonI2CState *s, uint32_t value)
{
    const uint32_t status = R_CTRL_BUSY_MASK | R_CTRL_ERROR_MASK;
    uint32_t old = s->regs[R_CTRL];

    s->regs[R_CTRL] = (value & ~status) | (old & status);
    if (value & ~old & R_CTRL_START_MASK) {
        ARRAY_FIELD_DP32(s->regs, CTRL, BUSY, 1);
        timer_mod(s->list_timer,
                  qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + list_ns(s));
    } else if (!(value & R_CTRL_START_MASK) && old & R_CTRL_BUSY_MASK) {
        ARRAY_FIELD_DP32(s->regs, CTRL, BUSY, 0);
        timer_del(s->list_timer);
        i2c_end_transfer(s->bus);
    }
}

static uint64_t meson_i2c_read(void *opaque, hwaddr offset, unsigned size)
{
    MesonI2CState *s = opaque;

    return s->regs[offset / 4];
}

static void meson_i2c_write(void *opaque, hwaddr offset, uint64_t value,
                            unsigned size)
{
    MesonI2CState *s = opaque;

    if (offset == A_CTRL) {
        write_control(s, value);
    } else if (offset < A_RX_DATA) {
        s->regs[offset / 4] = value;
    }
}

static const MemoryRegionOps meson_i2c_ops = {
    .read = meson_i2c_read,
    .write = meson_i2c_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 4, .max_access_size = 4 },
};

static void meson_i2c_reset_hold(Object *obj, ResetType type)
{
    MesonI2CState *s = MESON_I2C(obj);

    timer_del(s->list_timer);
    memset(s->regs, 0, sizeof(s->regs));
}

static void meson_i2c_realize(DeviceState *dev, Error **errp)
{
    MesonI2CState *s = MESON_I2C(dev);

    if (!s->bus) {
        error_setg(errp, "i2c-bus is not set");
        return;
    }
    s->list_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, list_ends, s);
    memory_region_init_io(&s->mmio, OBJECT(s), &meson_i2c_ops, s,
                          TYPE_MESON_I2C, sizeof(s->regs));
    sysbus_init_mmio(SYS_BUS_DEVICE(s), &s->mmio);
    sysbus_init_irq(SYS_BUS_DEVICE(s), &s->irq);
}

static const VMStateDescription vmstate_meson_i2c = {
    .name = TYPE_MESON_I2C,
    .fields = (const VMStateField[]) {
        VMSTATE_TIMER_PTR(list_timer, MesonI2CState),
        VMSTATE_UINT32_ARRAY(regs, MesonI2CState, NUM_REGS),
        VMSTATE_BOOL(reading, MesonI2CState),
        VMSTATE_END_OF_LIST()
    }
};

static const Property meson_i2c_properties[] = {
    DEFINE_PROP_LINK("i2c-bus", MesonI2CState, bus, TYPE_I2C_BUS, I2CBus *),
};

static void meson_i2c_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    dc->realize = meson_i2c_realize;
    dc->vmsd = &vmstate_meson_i2c;
    device_class_set_props(dc, meson_i2c_properties);
    RESETTABLE_CLASS(klass)->phases.hold = meson_i2c_reset_hold;
}

static const TypeInfo meson_i2c_types[] = {
    {
        .name = TYPE_MESON_I2C,
        .parent = TYPE_SYS_BUS_DEVICE,
        .instance_size = sizeof(MesonI2CState),
        .class_init = meson_i2c_class_init,
    },
};

DEFINE_TYPES(meson_i2c_types)
