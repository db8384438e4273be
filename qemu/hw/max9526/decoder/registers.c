/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: the registers' fixed values, and the modes of power and clock
 */
#include "qemu/osdep.h"
#include "internal.h"

const uint8_t max9526_power_on_regs[MAX9526_NUM_REGS] = {
    [R_CONTROL] = 0x10,
    [R_CONT] = 0x80,
    [R_HUE] = 0x80,
    [R_SATU] = 0x88,
    [R_INPUT] = 0x02,
    [R_KILL] = 0x23,
    [R_PLL] = 0x03,
    [R_MISC] = 0x18,
};

/* Table 4 prints these bits as 0 or 1. */
const uint8_t max9526_static_bits[MAX9526_NUM_REGS] = {
    [R_IRQMASK0] = 0x20,
    [R_IRQMASK1] = 0xbe,
    [R_INPUT] = 0x0d,
    [R_GAIN] = 0x20,
    [R_KILL] = 0x30,
    [R_TEST] = 0x44,
    [R_OUTPUT] = 0x80,
    [R_PLL] = 0xc0,
    [R_MISC] = 0xd0,
};

MAX9526Power max9526_power(const MAX9526State *s)
{
    for (int i = 0; i < MAX9526_NUM_SUPPLIES; i++) {
        if (!s->supplies[i]) {
            return MAX9526_OFF;
        }
    }
    if (MAX9526_FIELD(s, CONTROL, SHDN)) {
        return MAX9526_SHUTDOWN;
    }
    return MAX9526_FIELD(s, CONTROL, SLEEP) ? MAX9526_SLEEP : MAX9526_RUN;
}

const char *max9526_power_name(MAX9526State *s)
{
    static const char *const names[] = {
        [MAX9526_OFF] = "off",
        [MAX9526_SHUTDOWN] = "shutdown",
        [MAX9526_SLEEP] = "sleep",
        [MAX9526_RUN] = "run",
    };

    return names[max9526_power(s)];
}

/* Table 1 */
bool max9526_clock_mode_valid(const MAX9526State *s)
{
    bool is_54mhz = MAX9526_FIELD(s, OUTPUT, SEL_54MHZ);

    if (is_54mhz && !MAX9526_FIELD(s, OUTPUT, XTAL_DIS)) {
        return false;
    }
    return !MAX9526_FIELD(s, PLL, PLLBYP) ||
           (is_54mhz && MAX9526_FIELD(s, PLL, LLC_MODE) == LLC_MODE_ASYNC);
}

/* Whether the chip runs, and on the clock that its registers expect */
bool max9526_is_clocked(const MAX9526State *s)
{
    uint32_t expected_hz = 0;

    if (MAX9526_FIELD(s, OUTPUT, XTAL_DIS)) {
        expected_hz = MAX9526_FIELD(s, OUTPUT, SEL_54MHZ) ? 54000000 : 27000000;
    }
    return max9526_power(s) == MAX9526_RUN && max9526_clock_mode_valid(s) &&
           s->clock_hz == expected_hz;
}
