/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: the output pins, their timing and the BT.656 framing
 *
 * Field number n lasts from n to n + 1 field times of the output's clock, and F
 * is its lowest bit. So nothing needs to count while nobody listens.
 */
#include "qemu/osdep.h"
#include "internal.h"
#include "../trace.h"

#define BLANK_CHROMA    0x200
#define BLANK_LUMA      0x040
#define SYNC_PINS       (BT656_PIN_HS | BT656_PIN_VS)

typedef struct FieldTiming {
    unsigned first_line, lines;
    unsigned first_active, last_active;     /* V = 0 */
    unsigned vs_falls, vs_rises;            /* Table 8 */
    int first_row;                          /* the row on first_active */
} FieldTiming;

typedef struct LineSystem {
    unsigned line_words;
    FieldTiming fields[2];
} LineSystem;

static const LineSystem system_625 = {
    1728, {
        { 1, 312, 23, 310, 21, 309, 0 },
        { 313, 313, 336, 623, 335, 623, 1 },
    }
};

/* Lines 1 to 3 end the second field, and count as 526 to 528 here. */
static const LineSystem system_525 = {
    1716, {
        { 4, 262, 20, 263, 21, 265, -1 },
        { 266, 263, 283, 525, 284, 527, 0 },
    }
};

/* On the ideal chip all sources have the common clock. */
enum { CLOCK_COMMON, CLOCK_GENERATOR, CLOCK_CAMERA_1 };

static const struct {
    int ppm;
    int lead_us;
} clocks[CLOCK_CAMERA_1 + ANALOG_SCENE_COUNT] = {
    { 0, 0 }, { 0, 27100 },
    { 20, 4300 }, { -35, 13700 }, { 45, 21900 }, { -10, 9100 }, { 30, 31300 },
};

static int64_t field_period(const MAX9526State *s)
{
    int64_t nominal = max9526_field_ns(s->output_525);

    return nominal + nominal * clocks[s->output_clock].ppm / 1000000;
}

static int64_t field_start(const MAX9526State *s, int64_t number)
{
    return number * field_period(s) -
           clocks[s->output_clock].lead_us * SCALE_US;
}

static int64_t field_at(const MAX9526State *s, int64_t ns)
{
    return (ns - field_start(s, 0)) / field_period(s);
}

/* Table 2 */
static void put_trs(uint16_t *out, bool f, bool v, bool h)
{
    out[0] = 0x3ff;
    out[1] = 0;
    out[2] = 0;
    out[3] = 0x200 | f << 8 | v << 7 | h << 6 |
             (v ^ h) << 5 | (f ^ h) << 4 | (f ^ v) << 3 | (f ^ v ^ h) << 2;
}

/* HS rises after the second word of EAV, and falls after that of SAV. */
static void put_syncs(uint16_t *out, unsigned words, unsigned sav, bool vs)
{
    for (unsigned i = 0; i < words; i++) {
        out[i] = (out[i] & ~SYNC_PINS) | (vs ? BT656_PIN_VS : 0);
    }
    for (unsigned i = 2; i < sav + 2; i++) {
        out[i] |= BT656_PIN_HS;
    }
}

static bool line_is_active(const FieldTiming *timing, unsigned line)
{
    return line >= timing->first_active && line <= timing->last_active;
}

static int picture_row(const FieldTiming *timing, unsigned line)
{
    if (!line_is_active(timing, line)) {
        return -1;
    }
    return timing->first_row + 2 * (int)(line - timing->first_active);
}

static void render_line(const MAX9526Picture *picture, const LineSystem *system,
                        uint64_t field, unsigned line, uint16_t *out)
{
    bool f = field % 2;
    const FieldTiming *timing = &system->fields[f];
    unsigned sav = system->line_words - BT656_ACTIVE_WORDS - BT656_TRS_WORDS;
    bool v = !line_is_active(timing, line);
    int row = picture_row(timing, line);

    if (picture->look.raw) {
        max9526_picture_raw_line(picture, row, field, out,
                                 2 * system->line_words);
        return;
    }

    put_trs(out, f, v, true);
    for (unsigned i = BT656_TRS_WORDS; i < sav; i += 2) {
        out[i] = BLANK_CHROMA;
        out[i + 1] = BLANK_LUMA;
    }
    put_trs(out + sav, f, v, false);
    max9526_picture_row(picture, row, field, out + sav + BT656_TRS_WORDS);

    if (picture->look.separate_syncs) {
        put_syncs(out, system->line_words, sav,
                  line < timing->vs_falls || line >= timing->vs_rises);
    }
}

static void describe_look(const MAX9526State *s, int64_t start_ns,
                          MAX9526Look *look)
{
    bool acp = s->signal.status[R_STATUS1] & R_STATUS1_ACP_MASK;

    memset(look, 0, sizeof(*look));
    look->is_525 = s->output_525;
    look->raw = MAX9526_FIELD(s, TEST, RAWADC);
    look->separate_syncs = MAX9526_FIELD(s, OUTPUT, HSVS);
    look->legal_range = MAX9526_FIELD(s, OUTPUT, CLIP);
    look->pattern = MAX9526_FIELD(s, TEST, CBAR);
    look->brightness = s->regs[R_BRIGHT];
    look->hue = s->regs[R_HUE] - 0x80;
    look->contrast = MAX(s->regs[R_CONT] - (acp ? 15 : 0), 0);
    look->saturation = MIN(s->regs[R_SATU] + (acp ? 8 : 0), 0xff);

    if (MAX9526_FIELD(s, TEST, TGENAB) && !look->raw) {
        look->content = CONTENT_PATTERN;
    } else {
        max9526_signal_look(s, start_ns, look);
    }
}

/*
 * Sends as much of the field as has passed. While the look stays the same, only
 * the rows that move are drawn again.
 */
static void send_field(MAX9526State *s, uint64_t number)
{
    const LineSystem *system = s->output_525 ? &system_525 : &system_625;
    const FieldTiming *timing = &system->fields[number % 2];
    MAX9526FieldCache *cache = &s->fields[number % 2];
    BT656Field field = {
        .lines = timing->lines,
        .falling_edge = MAX9526_FIELD(s, OUTPUT, LLC_INV),
        .start_ns = field_start(s, number),
    };
    int64_t passed = max9526_now() - field.start_ns;
    MAX9526Look look;
    bool stale;

    describe_look(s, field.start_ns, &look);
    field.line_words = system->line_words * (look.raw ? 2 : 1);

    stale = !cache->words || memcmp(&look, &cache->picture.look, sizeof(look));
    if (stale) {
        max9526_picture_prepare(&cache->picture, &look);
        cache->words = g_renew(uint16_t, cache->words,
                               field.lines * field.line_words);
    }

    for (unsigned i = 0; i < field.lines; i++) {
        unsigned line = timing->first_line + i;

        if (stale || max9526_picture_row_moves(&cache->picture,
                                               picture_row(timing, line))) {
            render_line(&cache->picture, system, number, line,
                        cache->words + i * field.line_words);
        }
    }

    if (passed < field_period(s)) {
        field.lines = MAX(field.lines * passed / field_period(s), 1);
        s->truth.short_fields++;
    } else {
        s->truth.fields[look.content]++;
    }
    trace_max9526_field(I2C_SLAVE(s)->address, number, field.lines,
                        look.content, stale);
    field.words = cache->words;
    bt656_source_send(&s->output, &field);
}

/* Waits for the end of the first whole field that has not ended yet. */
static void schedule_field(MAX9526State *s)
{
    if (s->output_since < 0 || !bt656_source_heard(&s->output)) {
        timer_del(s->field_timer);
    } else if (!timer_pending(s->field_timer)) {
        s->next_field = MAX(field_at(s, max9526_now()),
                            field_at(s, s->output_since + field_period(s) - 1));
        timer_mod(s->field_timer, field_start(s, s->next_field + 1));
    }
}

static void field_ends(void *opaque)
{
    MAX9526State *s = opaque;
    int64_t number = s->next_field++;

    /* In real time a timer can be late; no field is skipped for that. */
    timer_mod(s->field_timer, field_start(s, s->next_field + 1));
    send_field(s, number);
}

static void audience_changed(BT656Source *source)
{
    schedule_field(container_of(source, MAX9526State, output));
}

/* Table 7 */
static bool wanted_timing_525(const MAX9526State *s)
{
    bool forced = MAX9526_FIELD(s, TEST, TGENAB);
    bool automatic = MAX9526_FIELD(s, CONTROL, AUTOD);

    if (forced && !MAX9526_FIELD(s, TEST, TGSRC)) {
        return MAX9526_FIELD(s, TEST, TGTIM);
    }
    if (s->signal.locked && (forced || automatic)) {
        return s->signal.detected_525;
    }
    if (max9526_varies(s, VARY_NTSC443_50HZ) && !max9526_has_video(s) &&
        MAX9526_FIELD(s, CONTROL, STDSEL) == STDSEL_NTSC_443) {
        return false;
    }
    return automatic ? s->output_525 : max9526_programmed_525(s);
}

static unsigned wanted_clock(const MAX9526State *s, bool is_525)
{
    const MAX9526Target *target = &s->signal.target;

    if (!max9526_varies(s, VARY_OWN_CLOCKS)) {
        return CLOCK_COMMON;
    }
    if (!max9526_has_video(s) || analog_is_525(target->source) != is_525 ||
        (MAX9526_FIELD(s, TEST, TGENAB) && !MAX9526_FIELD(s, TEST, TGSRC))) {
        return CLOCK_GENERATOR;
    }
    return CLOCK_CAMERA_1 + target->scene - 1;
}

static BT656Drive pin_drive(const MAX9526State *s, bool disabled)
{
    if (disabled || max9526_power(s) == MAX9526_OFF) {
        return BT656_HIGH_Z;
    }
    return max9526_power(s) == MAX9526_RUN ? BT656_DRIVEN : BT656_LOW;
}

static void break_stream(MAX9526State *s)
{
    s->output_since = -1;
    timer_del(s->field_timer);
}

/* The output goes on in another timing. */
static void jump(MAX9526State *s, unsigned clock)
{
    bool under_way = timer_pending(s->field_timer) &&
                     field_start(s, s->next_field) < max9526_now();

    s->truth.jumps++;
    break_stream(s);
    if (under_way && clock != s->output_clock) {
        send_field(s, s->next_field);
    }
}

void max9526_output_update(MAX9526State *s)
{
    bool is_525 = wanted_timing_525(s);
    unsigned clock = wanted_clock(s, is_525);
    bool sending;

    s->output.data = pin_drive(s, MAX9526_FIELD(s, OUTPUT, DATAZ));
    s->output.clock = pin_drive(s, MAX9526_FIELD(s, OUTPUT, LLCZ));
    sending = s->output.data == BT656_DRIVEN &&
              s->output.clock == BT656_DRIVEN && max9526_is_clocked(s);

    if (!sending) {
        break_stream(s);
    } else if (s->output_since >= 0 &&
               (is_525 != s->output_525 || clock != s->output_clock)) {
        jump(s, clock);
    }
    s->output_525 = is_525;
    s->output_clock = clock;
    if (sending && s->output_since < 0) {
        s->output_since = max9526_now();
    }
    schedule_field(s);
}

void max9526_output_reset(MAX9526State *s)
{
    s->output_525 = true;
    break_stream(s);
}

void max9526_output_init(MAX9526State *s)
{
    s->output.audience_changed = audience_changed;
    s->output_since = -1;
    s->field_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, field_ends, s);
}

void max9526_output_finalize(MAX9526State *s)
{
    timer_free(s->field_timer);
    g_free(s->fields[0].words);
    g_free(s->fields[1].words);
}
