/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: activity, input selection, gain, lock, status and interrupts
 */
#include "qemu/osdep.h"
#include "internal.h"
#include "../trace.h"

#define LOCK_FRAMES         3
#define SLOW_LOCK_FRAMES    12

/* Sync tip to white at the pin. The ADC takes 830 mV at the most. */
#define NOMINAL_MV          500
#define OVERDRIVEN_MV       1000
#define SYNC_SHARE          300     /* of that, in thousandths */
#define ADC_CODES           1024
#define ADC_SYNC_CODE       32

#define STATUS0_LATCHED_HIGH \
    (R_STATUS0_CTHR_MASK | R_STATUS0_ADCOVR_MASK | R_STATUS0_LSTLCK_MASK)
#define STATUS0_BRIEF (R_STATUS0_CTHR_MASK | R_STATUS0_ADCOVR_MASK)

/* Table 6 */
static const uint16_t full_scale_mv[16] = {
    752, 683, 626, 578, 535, 500, 469, 441,
    417, 394, 375, 357, 341, 326, 313, 300,
};

static const uint8_t stdsel_standards[8] = {
    ANALOG_PAL, ANALOG_PAL_NC, ANALOG_NTSC, ANALOG_PAL_M,
    ANALOG_OFF, ANALOG_NTSC_443, ANALOG_NTSC_J, ANALOG_PAL_60,
};

static const struct {
    uint32_t subcarrier_hz;     /* 0: no burst */
    bool alternates;
    bool pedestal;              /* black is 7.5 IRE above blanking */
} colour_systems[ANALOG_STANDARD_COUNT] = {
    [ANALOG_PAL] = { 4433619, true, false },
    [ANALOG_PAL_NC] = { 3582056, true, false },
    [ANALOG_PAL_M] = { 3575611, true, true },
    [ANALOG_PAL_60] = { 4433619, true, false },
    [ANALOG_NTSC] = { 3579545, false, true },
    [ANALOG_NTSC_J] = { 3579545, false, false },
    [ANALOG_NTSC_443] = { 4433619, false, true },
};

bool max9526_programmed_525(const MAX9526State *s)
{
    return analog_is_525(stdsel_standards[MAX9526_FIELD(s, CONTROL, STDSEL)]);
}

bool max9526_detected_525(const MAX9526State *s)
{
    const MAX9526Signal *sig = &s->signal;

    switch (sig->locked ? VARY_OFF : s->variations[VARY_EARLY_HLOCK].kind) {
    case EARLY_525:
        return true;
    case EARLY_625:
        return false;
    case EARLY_WRONG:
        return !analog_is_525(sig->target.source);
    default:
        return sig->detected_525;
    }
}

static bool shows_activity(const MAX9526Signal *sig, unsigned input)
{
    return sig->active[input] && !(sig->adc_blind && input == sig->input);
}

bool max9526_has_video(const MAX9526State *s)
{
    return s->signal.target.source != ANALOG_OFF &&
           shows_activity(&s->signal, s->signal.target.input);
}

static AnalogSignal target_signal(const MAX9526State *s)
{
    const MAX9526Target *target = &s->signal.target;

    if (target->source == ANALOG_OFF) {
        return (AnalogSignal) { 0 };
    }
    return analog_input_signal(&s->inputs[target->input]);
}

static bool wrong_line_count(const MAX9526Target *target)
{
    return analog_is_525(target->source) != analog_is_525(target->decode_as);
}

static MAX9526Burst burst(const MAX9526State *s)
{
    AnalogSignal signal = target_signal(s);
    unsigned sent = signal.standard, expected = s->signal.target.decode_as;

    if ((signal.flags & ANALOG_MONO) || !colour_systems[sent].subcarrier_hz) {
        return BURST_ABSENT;
    }
    if (colour_systems[sent].subcarrier_hz !=
        colour_systems[expected].subcarrier_hz) {
        return BURST_OTHER_FREQUENCY;
    }
    if (colour_systems[sent].alternates !=
        colour_systems[expected].alternates) {
        return BURST_OTHER_PHASE;
    }
    return BURST_GOOD;
}

/* A whole burst is above every threshold; codes 0 and 1 set none. */
static bool below_kill_threshold(const MAX9526State *s)
{
    return MAX9526_FIELD(s, KILL, CTHRSH) >= 2 &&
           (!s->signal.locked || burst(s) == BURST_ABSENT ||
            burst(s) == BURST_OTHER_FREQUENCY);
}

static bool demodulator_locked(const MAX9526State *s)
{
    if (!s->signal.locked || wrong_line_count(&s->signal.target)) {
        return false;
    }
    return burst(s) == BURST_GOOD ||
           (burst(s) == BURST_ABSENT && !s->quirks[QUIRK_MONO_LOSES_LOCK]);
}

/*
 * The level at the ADC, in thousandths of the right one. The AGC gives a
 * nominal signal the lowest gain, so it can do nothing for a larger one.
 */
static int adc_level(const MAX9526State *s)
{
    int mv = target_signal(s).flags & ANALOG_OVERDRIVEN ? OVERDRIVEN_MV
                                                        : NOMINAL_MV;
    int code = MAX9526_FIELD(s, GAIN, ADAGC) ? MAX9526_FIELD(s, GAIN, AGCGAIN)
                                             : 0;

    return 1000 * mv * full_scale_mv[0] / (NOMINAL_MV * full_scale_mv[code]);
}

/* The luma at which the ADC is full, in thousandths of white */
static int white_limit(const MAX9526State *s)
{
    int room = 1000 * (ADC_CODES - ADC_SYNC_CODE) / ADC_CODES *
               full_scale_mv[0] / NOMINAL_MV;

    return (room * 1000 / adc_level(s) - SYNC_SHARE) * 1000 /
           (1000 - SYNC_SHARE);
}

/* The level after the digital composite AGC */
static int composite_level(const MAX9526State *s)
{
    return MAX9526_FIELD(s, GAIN, CMPAGC) ? adc_level(s) : 1000;
}

void max9526_signal_look(const MAX9526State *s, int64_t field_start,
                         MAX9526Look *look)
{
    const MAX9526Signal *sig = &s->signal;
    const MAX9526Target *target = &sig->target;
    bool killed = below_kill_threshold(s) && !MAX9526_FIELD(s, KILL, CRKDIS);

    if (!max9526_has_video(s)) {
        look->content = CONTENT_PATTERN;
        return;
    }

    look->signal = target_signal(s);
    look->white_limit = white_limit(s);
    look->luma_level = look->raw ? adc_level(s) : composite_level(s);
    if (!sig->locked || sig->locked_since > field_start ||
        analog_is_525(target->source) != look->is_525) {
        look->content = CONTENT_TORN;
        return;
    }

    look->content = CONTENT_DECODED;
    look->burst = burst(s);
    look->colour = !killed && !MAX9526_FIELD(s, KILL, BW);
    look->chroma_level = 1000 * composite_level(s) / sig->chroma_agc_level;
    look->setup = colour_systems[target->source].pedestal -
                  colour_systems[target->decode_as].pedestal;
}

/* Each of these steps returns when time alone will next change its result. */
static int64_t update_activity(MAX9526State *s, int input, int64_t now)
{
    MAX9526Signal *sig = &s->signal;
    AnalogStandard standard = analog_input_signal(&s->inputs[input]).standard;
    int64_t due;

    if (standard == ANALOG_OFF || max9526_power(s) < MAX9526_SLEEP) {
        sig->sync_since[input] = -1;
        sig->active[input] = false;
        return INT64_MAX;
    }

    if (sig->sync_since[input] < 0) {
        sig->sync_since[input] = now;
    }
    due = sig->sync_since[input] + max9526_field_ns(analog_is_525(standard));
    sig->active[input] |= now >= due;
    return sig->active[input] ? INT64_MAX : due;
}

static int64_t update_adc(MAX9526State *s, int64_t now)
{
    MAX9526Signal *sig = &s->signal;
    int64_t due;

    if (max9526_power(s) != MAX9526_RUN) {
        sig->running_since = -1;
        sig->adc_blind = false;
        return INT64_MAX;
    }

    if (sig->running_since < 0) {
        sig->running_since = now;
    }
    due = sig->running_since + max9526_varied_ns(s, VARY_SLOW_ACTIVITY);
    sig->adc_blind = now < due;
    return sig->adc_blind ? due : INT64_MAX;
}

static unsigned select_input(MAX9526State *s)
{
    MAX9526Signal *sig = &s->signal;

    if (!MAX9526_FIELD(s, INPUT, AUTOSEL) || max9526_power(s) != MAX9526_RUN) {
        sig->auto_input = 0;
        return MAX9526_FIELD(s, INPUT, INSEL);
    }

    if (!sig->active[1]) {
        sig->auto_input = 0;
    } else if (sig->sync_since[0] < 0) {
        /* Not active[0]: VIN2 must not win a tie by its shorter fields. */
        sig->auto_input = 1;
    }
    return sig->auto_input;
}

static MAX9526Target choose_target(MAX9526State *s)
{
    unsigned input = s->signal.input;
    AnalogSignal signal = analog_input_signal(&s->inputs[input]);
    unsigned stdsel = MAX9526_FIELD(s, CONTROL, STDSEL);
    unsigned mode = MAX9526_FIELD(s, PLL, LLC_MODE);
    bool vcr = signal.flags & ANALOG_VCR;

    if (signal.standard == ANALOG_OFF || !max9526_is_clocked(s)) {
        return (MAX9526Target) { 0 };
    }

    if (MAX9526_FIELD(s, CONTROL, AUTOD)) {
        stdsel &= ~STDSEL_525;
        stdsel |= analog_is_525(signal.standard) ? STDSEL_525 : 0;
    }
    return (MAX9526Target) {
        .source = signal.standard,
        .scene = signal.scene,
        .input = input,
        .decode_as = stdsel_standards[stdsel],
        .async = mode == LLC_MODE_ASYNC || (vcr && mode != LLC_MODE_LOCKED),
        .bypass = MAX9526_FIELD(s, PLL, PLLBYP),
        .jitter = vcr && mode == LLC_MODE_LOCKED,
    };
}

static bool can_lock(const MAX9526State *s)
{
    const MAX9526Target *target = &s->signal.target;

    return target->source != ANALOG_OFF && !target->jitter &&
           !(s->quirks[QUIRK_NO_LOCK_ON_WRONG_STD] && wrong_line_count(target));
}

void max9526_signal_control_write(MAX9526State *s, uint8_t value)
{
    uint8_t old = s->regs[R_CONTROL];

    if (max9526_varies(s, VARY_RELOCK) &&
        (((old ^ value) & R_CONTROL_STDSEL_MASK) ||
         (old & ~value & R_CONTROL_AUTOD_MASK))) {
        s->signal.relock_at = max9526_now() + max9526_varied_ns(s, VARY_RELOCK);
    }
}

static int64_t update_lock(MAX9526State *s, int64_t now)
{
    MAX9526Signal *sig = &s->signal;
    MAX9526Target target = choose_target(s);
    int frames = s->quirks[QUIRK_SLOW_LOCK] ? SLOW_LOCK_FRAMES : LOCK_FRAMES;
    bool is_525 = analog_is_525(target.source);
    bool has_source = target.source != ANALOG_OFF;
    bool was_locked = sig->locked;
    int64_t due;

    if (memcmp(&target, &sig->target, sizeof(target)) ||
        now >= sig->relock_at) {
        sig->target = target;
        sig->target_since = now;
        sig->settled = false;
    }
    if (now >= sig->relock_at) {
        sig->relock_at = INT64_MAX;
    }

    due = sig->target_since + 2 * frames * max9526_field_ns(is_525);
    sig->settled |= has_source && now >= due;
    sig->locked = sig->settled && can_lock(s);

    if (sig->locked && !was_locked) {
        sig->locked_since = now;
        sig->detected_525 = is_525;
    }
    if (sig->locked != was_locked) {
        trace_max9526_lock(I2C_SLAVE(s)->address, sig->locked);
    }
    return MIN(has_source && !sig->settled ? due : INT64_MAX, sig->relock_at);
}

static int64_t update_hlock(MAX9526State *s, int64_t now)
{
    MAX9526Signal *sig = &s->signal;
    unsigned weakness = s->variations[VARY_WEAK_HLOCK].kind;
    int64_t since = sig->locked_since, half_period, halves;

    sig->hlock = false;
    if (!can_lock(s) || weakness == HLOCK_STAYS_0 ||
        (sig->target.async && s->quirks[QUIRK_NO_HLOCK_IN_ASYNC])) {
        return INT64_MAX;
    }

    if (max9526_varies(s, VARY_EARLY_HLOCK)) {
        since = sig->target_since + max9526_varied_ns(s, VARY_EARLY_HLOCK);
        if (now < since) {
            return since;
        }
    } else if (!sig->locked) {
        return INT64_MAX;
    }

    if (weakness != HLOCK_FLICKERS) {
        sig->hlock = true;
        return INT64_MAX;
    }
    half_period = max9526_varied_ns(s, VARY_WEAK_HLOCK);
    halves = (now - since) / half_period;
    sig->hlock = halves % 2 == 0;
    return since + (halves + 1) * half_period;
}

/* The bits of status register 0 whose cause is there */
static uint8_t conditions(const MAX9526State *s)
{
    const MAX9526Signal *sig = &s->signal;
    AnalogSignal signal = target_signal(s);
    bool running = max9526_power(s) == MAX9526_RUN;
    bool over = signal.standard != ANALOG_OFF && white_limit(s) < 1000;
    bool nonstandard = sig->settled && (signal.flags & ANALOG_VCR);

    return shows_activity(sig, 0) << R_STATUS0_VID1_SHIFT |
           shows_activity(sig, 1) << R_STATUS0_VID2_SHIFT |
           (running && below_kill_threshold(s)) << R_STATUS0_CTHR_SHIFT |
           over << R_STATUS0_ADCOVR_SHIFT |
           sig->hlock << R_STATUS0_HLOCK_SHIFT |
           nonstandard << R_STATUS0_NONSTD_SHIFT |
           (running && !demodulator_locked(s)) << R_STATUS0_LSTLCK_SHIFT;
}

/* Those of them that are set only for one moment in each field */
static uint8_t brief_conditions(const MAX9526State *s)
{
    return max9526_varies(s, VARY_BRIEF_FLAGS) ? conditions(s) & STATUS0_BRIEF
                                               : 0;
}

/* Status register 0 as it would be without latches */
static uint8_t present_status0(const MAX9526State *s)
{
    return conditions(s) & ~brief_conditions(s);
}

static uint8_t present_status1(const MAX9526State *s)
{
    bool acp = s->signal.settled && (target_signal(s).flags & ANALOG_PROTECTED);
    bool l525 = max9526_detected_525(s);

    if (s->quirks[QUIRK_L525_MIRRORS_STDSEL] &&
        !MAX9526_FIELD(s, CONTROL, AUTOD)) {
        l525 = max9526_programmed_525(s);
    }
    return l525 << R_STATUS1_L525_SHIFT | acp << R_STATUS1_ACP_SHIFT;
}

static void set_status(MAX9526State *s, unsigned reg, uint8_t value,
                       uint8_t on_rise, uint8_t on_fall)
{
    MAX9526Signal *sig = &s->signal;
    uint8_t changed = sig->status[reg] ^ value;
    uint8_t causes = changed & ((value & on_rise) | (~value & on_fall)) &
                     s->regs[R_IRQMASK0 + reg];

    if (changed) {
        trace_max9526_status(I2C_SLAVE(s)->address, reg, value, causes);
    }
    sig->status[reg] = value;
    sig->irq_pending[reg] |= causes != 0;
}

static int64_t update_status(MAX9526State *s, int64_t now)
{
    const uint8_t vid = R_STATUS0_VID1_MASK | R_STATUS0_VID2_MASK;
    uint8_t history = s->signal.status[R_STATUS0];
    uint8_t present = present_status0(s);
    uint8_t latched = (present | (history & STATUS0_LATCHED_HIGH)) &
                      (history | ~R_STATUS0_HLOCK_MASK);
    uint8_t brief = brief_conditions(s);
    uint8_t edges1 = R_STATUS1_ACP_MASK;

    if (now >= s->signal.next_moment) {
        int64_t period = max9526_field_ns(s->signal.detected_525);

        latched |= brief;
        s->signal.next_moment = (now / period + 1) * period;
    }
    if ((present & R_STATUS0_HLOCK_MASK) &&
        !(present & R_STATUS0_LSTLCK_MASK)) {
        edges1 |= R_STATUS1_L525_MASK;
    }
    set_status(s, R_STATUS0, latched,
               vid | STATUS0_LATCHED_HIGH | R_STATUS0_NONSTD_MASK,
               vid | R_STATUS0_HLOCK_MASK);
    set_status(s, R_STATUS1, present_status1(s), edges1, edges1);
    return brief ? s->signal.next_moment : INT64_MAX;
}

void max9526_signal_update(MAX9526State *s)
{
    int64_t now = max9526_now();
    int64_t next = INT64_MAX, due;

    for (int i = 0; i < MAX9526_NUM_INPUTS; i++) {
        due = update_activity(s, i, now);
        next = MIN(next, due);
    }
    s->signal.input = select_input(s);
    due = update_adc(s, now);
    next = MIN(next, due);
    due = update_lock(s, now);
    next = MIN(next, due);
    due = update_hlock(s, now);
    next = MIN(next, due);

    if (s->signal.locked && !MAX9526_FIELD(s, GAIN, CRAGC)) {
        s->signal.chroma_agc_level = composite_level(s);
    }
    due = update_status(s, now);
    next = MIN(next, due);

    if (next == INT64_MAX) {
        timer_del(s->signal_timer);
    } else {
        timer_mod(s->signal_timer, next);
    }
}

uint8_t max9526_signal_take_status(MAX9526State *s, unsigned reg)
{
    uint8_t value = s->signal.status[reg];

    if (reg == R_STATUS0) {
        s->signal.status[reg] = present_status0(s);
    }
    s->signal.irq_pending[reg] = false;
    return value;
}

void max9526_signal_reset(MAX9526State *s)
{
    s->signal = (MAX9526Signal) {
        .sync_since = { -1, -1 },
        .running_since = -1,
        .relock_at = INT64_MAX,
        .detected_525 = true,
        .chroma_agc_level = 1000,
    };

    /* A reset is no edge: it raises no interrupt. */
    s->signal.status[R_STATUS0] = present_status0(s);
    s->signal.status[R_STATUS1] = present_status1(s);
}
