/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: what really happens, for tests to judge a driver by
 *
 * This is test gear: no reset touches it, and nothing in the chip reads it.
 */
#include "qemu/osdep.h"
#include "internal.h"
#include "qapi/error.h"

static const uint8_t mode_bits[MAX9526_NUM_REGS] = {
    [R_CONTROL] = R_CONTROL_STDSEL_MASK | R_CONTROL_AUTOD_MASK,
    [R_INPUT] = R_INPUT_AUTOSEL_MASK | R_INPUT_INSEL_MASK,
    [R_PLL] = R_PLL_LLC_MODE_MASK | R_PLL_PLLBYP_MASK,
};

static bool can_decode(const MAX9526State *s)
{
    const MAX9526Target *target = &s->signal.target;

    return max9526_has_video(s) && s->signal.locked &&
           analog_is_525(target->source) == analog_is_525(target->decode_as);
}

static MAX9526Shown shown(const MAX9526State *s)
{
    if (s->output_since < 0) {
        return SHOWN_NOTHING;
    }
    if (MAX9526_FIELD(s, TEST, TGENAB)) {
        return SHOWN_FORCED;
    }
    if (!max9526_has_video(s)) {
        return SHOWN_NO_VIDEO;
    }
    return can_decode(s) ? SHOWN_CAMERA : SHOWN_TORN;
}

/* Counts one that has not ended yet. */
static int64_t longest_interruption(const MAX9526Truth *t)
{
    bool interrupted = t->interruptions && t->shown != SHOWN_CAMERA;

    return MAX(t->longest_interruption,
               interrupted ? max9526_now() - t->interrupted_at : 0);
}

static int64_t time_in(const MAX9526Truth *t, MAX9526Power power)
{
    return t->time_in[power] +
           (power == t->power ? max9526_now() - t->power_since : 0);
}

void max9526_truth_update(MAX9526State *s)
{
    MAX9526Truth *t = &s->truth;
    MAX9526Shown now_shown = shown(s);
    int64_t now = max9526_now();

    if (!can_decode(s)) {
        t->decodable_since = -1;
    } else if (t->decodable_since < 0) {
        t->decodable_since = now;
    }

    t->longest_interruption = longest_interruption(t);
    if (now_shown == SHOWN_CAMERA && t->first_camera_at < 0) {
        t->first_camera_at = now;
    }
    if (now_shown != SHOWN_CAMERA && t->shown == SHOWN_CAMERA) {
        t->interruptions++;
        t->interrupted_at = now;
    }
    t->shown = now_shown;

    t->time_in[t->power] = time_in(t, t->power);
    t->power = max9526_power(s);
    t->power_since = now;
}

void max9526_truth_write(MAX9526State *s, unsigned reg, uint8_t value)
{
    const uint8_t resets = R_CONTROL_RESET_MASK | R_CONTROL_RESET_S_MASK;
    const uint8_t source = R_TEST_TGENAB_MASK | R_TEST_TGTIM_MASK |
                           R_TEST_TGSRC_MASK;
    uint8_t changed;

    if (reg >= MAX9526_NUM_REGS) {
        return;
    }
    changed = s->regs[reg] ^ value;
    if (reg == R_CONTROL && (value & resets)) {
        s->truth.resets++;
    } else if (changed & mode_bits[reg]) {
        s->truth.mode_writes++;
    } else if (reg == R_TEST && (changed & source) &&
               ((s->regs[reg] | value) & R_TEST_TGENAB_MASK)) {
        s->truth.source_writes++;
    }
}

void max9526_truth_clear(MAX9526State *s)
{
    s->truth = (MAX9526Truth) {
        .cleared_at = max9526_now(),
        .decodable_since = s->truth.decodable_since,
        .first_camera_at = -1,
        .power_since = max9526_now(),
    };
    max9526_truth_update(s);
}

static int64_t us_between(int64_t from, int64_t to)
{
    return from < 0 || to < 0 ? -1 : (to - from) / SCALE_US;
}

bool max9526_truth_format(MAX9526State *s, const char *name, GString *out,
                          Error **errp)
{
    static const char *const pictures[] = {
        [SHOWN_NOTHING] = "none",
        [SHOWN_FORCED] = "forced",
        [SHOWN_NO_VIDEO] = "no-video",
        [SHOWN_TORN] = "torn",
        [SHOWN_CAMERA] = "camera",
    };
    const MAX9526Truth *t = &s->truth;
    const struct {
        const char *name;
        int64_t number;
        const char *text;
    } facts[] = {
        { "now-us", max9526_now() / SCALE_US },
        { "picture", .text = pictures[t->shown] },
        { "lines", s->output_525 ? 525 : 625 },
        { "decodable-us", us_between(t->decodable_since, max9526_now()) },
        { "first-picture-us", us_between(t->cleared_at, t->first_camera_at) },
        { "interruptions", t->interruptions },
        { "longest-interruption-us", longest_interruption(t) / SCALE_US },
        { "mode-writes", t->mode_writes },
        { "source-writes", t->source_writes },
        { "resets", t->resets },
        { "jumps", t->jumps },
        { "camera-fields", t->fields[CONTENT_DECODED] },
        { "torn-fields", t->fields[CONTENT_TORN] },
        { "pattern-fields", t->fields[CONTENT_PATTERN] },
        { "short-fields", t->short_fields },
        { "bad-reads", t->bad_reads },
        { "off-us", time_in(t, MAX9526_OFF) / SCALE_US },
        { "shutdown-us", time_in(t, MAX9526_SHUTDOWN) / SCALE_US },
        { "sleep-us", time_in(t, MAX9526_SLEEP) / SCALE_US },
        { "run-us", time_in(t, MAX9526_RUN) / SCALE_US },
    };
    size_t length = out->len;

    for (unsigned i = 0; i < ARRAY_SIZE(facts); i++) {
        g_autofree char *number = g_strdup_printf("%" PRId64, facts[i].number);
        const char *value = facts[i].text ?: number;

        if (!name) {
            g_string_append_printf(out, "%s %s\n", facts[i].name, value);
        } else if (!strcmp(name, facts[i].name)) {
            g_string_append(out, value);
        }
    }
    if (out->len == length) {
        error_setg(errp, "unknown fact '%s'; see 'rig truth'", name);
        return false;
    }
    return true;
}
