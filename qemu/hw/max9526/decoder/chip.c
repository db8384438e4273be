/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: the chip as a whole
 *
 * An access, a reset, a supply or a variation changes the state here, and then
 * the signal, the output and the truth follow, in that order.
 */
#include "qemu/osdep.h"
#include "hw/irq.h"
#include "internal.h"
#include "qapi/error.h"
#include "../trace.h"

#define SLOW_RESET_NS (10 * SCALE_MS)

const char *const max9526_quirk_names[MAX9526_NUM_QUIRKS] = {
    [QUIRK_L525_MIRRORS_STDSEL] = "l525-mirrors-stdsel",
    [QUIRK_NO_LOCK_ON_WRONG_STD] = "no-lock-on-wrong-std",
    [QUIRK_NO_HLOCK_IN_ASYNC] = "no-hlock-in-async",
    [QUIRK_MONO_LOSES_LOCK] = "mono-loses-lock",
    [QUIRK_SLOW_LOCK] = "slow-lock",
    [QUIRK_SLOW_RESET] = "slow-reset",
};

bool max9526_answers(const MAX9526State *s)
{
    return max9526_power(s) != MAX9526_OFF && max9526_now() >= s->ready_at;
}

bool max9526_irq_asserted(MAX9526State *s)
{
    if (max9526_varies(s, VARY_IRQ_FALLS) && !s->supplies[MAX9526_DVDDIO]) {
        return true;
    }
    if (max9526_varies(s, VARY_SILENT_SLEEP) &&
        max9526_power(s) == MAX9526_SLEEP) {
        return false;
    }
    return s->signal.irq_pending[R_STATUS0] || s->signal.irq_pending[R_STATUS1];
}

/* Brings all that follows from registers, inputs and time up to date. */
void max9526_update(MAX9526State *s)
{
    max9526_signal_update(s);
    max9526_output_update(s);
    max9526_truth_update(s);
    qemu_set_irq(s->irq, max9526_irq_asserted(s));
}

static void max9526_bus_reset(MAX9526State *s)
{
    s->pointer = 0;
    if (s->bus_state != MAX9526_BUS_IDLE) {
        s->bus_state = MAX9526_BUS_LOST;
    }
}

static void max9526_soft_reset(MAX9526State *s)
{
    max9526_signal_reset(s);
    max9526_output_reset(s);
    max9526_update(s);
}

void max9526_full_reset(MAX9526State *s, const char *cause)
{
    trace_max9526_reset(I2C_SLAVE(s)->address, cause);
    memcpy(s->regs, max9526_power_on_regs, sizeof(s->regs));
    s->ready_at = s->quirks[QUIRK_SLOW_RESET] ? max9526_now() + SLOW_RESET_NS
                                              : 0;
    max9526_bus_reset(s);
    max9526_soft_reset(s);
}

uint8_t max9526_peek(MAX9526State *s, unsigned reg)
{
    if (reg < MAX9526_NUM_STATUS) {
        return s->signal.status[reg];
    }
    if (reg == R_CONTROL && MAX9526_FIELD(s, CONTROL, AUTOD) &&
        max9526_varies(s, VARY_AUTOD_READBACK)) {
        return deposit32(s->regs[reg], R_CONTROL_STDSEL_SHIFT + 1, 1,
                         max9526_detected_525(s));
    }
    return reg < MAX9526_NUM_REGS ? s->regs[reg] : 0;
}

uint8_t max9526_read(MAX9526State *s, unsigned reg)
{
    uint8_t value;

    if (reg >= MAX9526_NUM_STATUS) {
        return max9526_peek(s, reg);
    }

    /* A timer that is due may not have run yet. */
    max9526_update(s);
    value = max9526_signal_take_status(s, reg);
    qemu_set_irq(s->irq, max9526_irq_asserted(s));
    return value;
}

void max9526_write(MAX9526State *s, unsigned reg, uint8_t value)
{
    if (reg < MAX9526_NUM_STATUS || reg >= MAX9526_NUM_REGS) {
        return;
    }

    if (reg == R_CONTROL && (value & R_CONTROL_RESET_MASK)) {
        max9526_full_reset(s, "RESET");
    } else if (reg == R_CONTROL && (value & R_CONTROL_RESET_S_MASK)) {
        trace_max9526_reset(I2C_SLAVE(s)->address, "RESET_S");
        s->regs[reg] = value & ~R_CONTROL_RESET_S_MASK;
        max9526_soft_reset(s);
    } else {
        if (reg == R_CONTROL) {
            max9526_signal_control_write(s, value);
        }
        s->regs[reg] = value;
        max9526_update(s);
    }
}

bool max9526_poke(MAX9526State *s, unsigned reg, uint8_t value, Error **errp)
{
    if (reg < MAX9526_NUM_STATUS || reg >= MAX9526_NUM_REGS) {
        error_setg(errp, "register 0x%02x can't be written: use 0x02 to 0x0f",
                   reg);
        return false;
    }
    if (max9526_power(s) == MAX9526_OFF) {
        error_setg(errp, "the chip has no power");
        return false;
    }
    max9526_write(s, reg, value);
    return true;
}

void max9526_brownout(MAX9526State *s)
{
    max9526_full_reset(s, "brown-out");
}

static void max9526_put_static_bit(MAX9526State *s, bool changed)
{
    const uint32_t *place = s->variations[VARY_STATIC_BIT].numbers;
    bool usual = max9526_power_on_regs[place[0]] & BIT(place[1]);

    s->regs[place[0]] = deposit32(s->regs[place[0]], place[1], 1,
                                  usual != changed);
}

/* Earlier software ran once: at the first moment at which it could. */
static void max9526_run_earlier_software(MAX9526State *s)
{
    if (s->static_bit_due && max9526_power(s) != MAX9526_OFF) {
        max9526_put_static_bit(s, true);
        s->static_bit_due = false;
    }
}

void max9526_machine_reset(MAX9526State *s)
{
    max9526_full_reset(s, "machine reset");
    s->static_bit_due = max9526_varies(s, VARY_STATIC_BIT);
    max9526_run_earlier_software(s);
}

void max9526_set_supply(MAX9526State *s, int supply, bool on)
{
    bool was_off = max9526_power(s) == MAX9526_OFF;

    s->supplies[supply] = on;
    if (was_off != (max9526_power(s) == MAX9526_OFF)) {
        max9526_full_reset(s, was_off ? "power on" : "power off");
        max9526_run_earlier_software(s);
    }
    qemu_set_irq(s->irq, max9526_irq_asserted(s));
}

void max9526_vary(MAX9526State *s, VariationId id, Variation value)
{
    assert(id < VARY_DECODER_COUNT);
    if (id == VARY_STATIC_BIT && max9526_varies(s, id)) {
        max9526_put_static_bit(s, false);
    }
    s->variations[id] = value;

    if (id == VARY_STATIC_BIT) {
        s->static_bit_due = max9526_varies(s, id);
        max9526_run_earlier_software(s);
    } else if (id == VARY_BAD_READS) {
        max9526_bad_reads_restart(s);
    }
    max9526_update(s);
}

const Variation *max9526_variation(MAX9526State *s, VariationId id)
{
    assert(id < VARY_DECODER_COUNT);
    return &s->variations[id];
}

bool max9526_set_quirk(MAX9526State *s, const char *name, bool on, Error **errp)
{
    for (int i = 0; i < QUIRK_COUNT; i++) {
        if (!strcmp(name, max9526_quirk_names[i])) {
            s->quirks[i] = on;
            if (DEVICE(s)->realized) {
                max9526_update(s);
            }
            return true;
        }
    }
    error_setg(errp, "unknown quirk '%s'", name);
    return false;
}
