/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: what the datasheet forbids
 *
 * A transfer is judged at its STOP, and only for the registers that it wrote.
 */
#include "qemu/osdep.h"
#include "hw/max9526/violations.h"
#include "internal.h"

#define CLOCK_REGS (BIT(R_OUTPUT) | BIT(R_PLL))

#define REPORT(s, fmt, ...) \
    violation_report("max9526 0x%02x: " fmt, I2C_SLAVE(s)->address, __VA_ARGS__)

void max9526_rules_start(MAX9526State *s)
{
    s->clock_was_valid = max9526_clock_mode_valid(s);
}

void max9526_rules_write(MAX9526State *s, unsigned reg)
{
    if (reg < MAX9526_NUM_REGS) {
        s->written |= BIT(reg);
    } else {
        REPORT(s, "write to register 0x%02x, which does not exist", reg);
    }
}

static void judge_standard(MAX9526State *s)
{
    unsigned stdsel = MAX9526_FIELD(s, CONTROL, STDSEL);

    if (stdsel == STDSEL_INVALID) {
        REPORT(s, "invalid STDSEL 100 (0x04 = 0x%02x)", s->regs[R_CONTROL]);
    } else if (MAX9526_FIELD(s, CONTROL, AUTOD) && (stdsel & ~STDSEL_525)) {
        REPORT(s, "AUTOD with bit 7 or 5 set (0x04 = 0x%02x)",
               s->regs[R_CONTROL]);
    }
}

static void judge_clock(MAX9526State *s)
{
    /* Half of a mode that was invalid already may be the way out of it. */
    bool to_blame = s->clock_was_valid ||
                    (s->written & CLOCK_REGS) == CLOCK_REGS;

    if (to_blame && !max9526_clock_mode_valid(s)) {
        REPORT(s, "invalid clock mode (0x0d = 0x%02x, 0x0e = 0x%02x)",
               s->regs[R_OUTPUT], s->regs[R_PLL]);
    }
}

void max9526_rules_stop(MAX9526State *s)
{
    for (unsigned reg = 0; reg < MAX9526_NUM_REGS; reg++) {
        uint8_t changed = s->regs[reg] ^ max9526_power_on_regs[reg];

        if ((s->written & BIT(reg)) && (changed & max9526_static_bits[reg])) {
            REPORT(s, "static bit changed (0x%02x = 0x%02x)", reg,
                   s->regs[reg]);
        }
    }
    if (s->written & BIT(R_CONTROL)) {
        judge_standard(s);
    }
    if (s->written & CLOCK_REGS) {
        judge_clock(s);
    }
    s->written = 0;
}
