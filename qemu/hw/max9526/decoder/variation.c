/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The variations' names and values: as text, and drawn by lot
 */
#include "qemu/osdep.h"
#include "hw/max9526/arguments.h"
#include "hw/max9526/max9526.h"
#include "hw/max9526/rig-mailbox.h"
#include "hw/max9526/variation.h"
#include "qapi/error.h"

#define MAX_KINDS 5

typedef struct Number {
    const char *name;
    unsigned min, max;
} Number;

/* How one kind is written: a word, numbers, or both */
typedef struct Form {
    const char *word;
    Number numbers[2];
} Form;

/* The forms are in the order of the kinds, from VARY_ON. */
static const struct {
    const char *name;
    Form forms[MAX_KINDS];
} variations[VARY_COUNT] = {
    [VARY_EARLY_HLOCK] = { "early-hlock", {
        { "525", { { "MS", 1, 100 } } },
        { "625", { { "MS", 1, 100 } } },
        { "wrong", { { "MS", 1, 100 } } },
        { "last", { { "MS", 1, 100 } } },
    } },
    [VARY_SLOW_ACTIVITY] = { "slow-activity", {
        { NULL, { { "MS", 1, 400 } } },
    } },
    [VARY_WEAK_HLOCK] = { "weak-hlock", {
        { "stays-0" },
        { "flickers", { { "MS", 1, 10000 } } },
    } },
    [VARY_RELOCK] = { "relock", { { NULL, { { "MS", 0, 50 } } } } },
    [VARY_AUTOD_READBACK] = { "autod-readback", { { "on" } } },
    [VARY_OWN_CLOCKS] = { "own-clocks", { { "on" } } },
    [VARY_BRIEF_FLAGS] = { "brief-flags", { { "on" } } },
    [VARY_SILENT_SLEEP] = { "silent-sleep", { { "on" } } },
    [VARY_NTSC443_50HZ] = { "ntsc443-50hz", { { "on" } } },
    [VARY_IRQ_FALLS] = { "irq-falls", { { "on" } } },
    [VARY_BAD_READS] = { "bad-reads", {
        { NULL, { { "ODDS", 1, 10000 }, { "SEED", 0, UINT32_MAX } } },
    } },
    [VARY_STATIC_BIT] = { "static-bit", {
        { NULL, { { "REG", 0, MAX9526_NUM_REGS - 1 }, { "BIT", 0, 7 } } },
    } },
    [VARY_ADAPTER] = { "adapter", {
        { "smbus-bytes" },
        { "smbus-words" },
        { "smbus-blocks" },
        { "short", { { "READ", 1, 255 }, { "WRITE", 1, 255 } } },
        { "no-data" },
    } },
};

static unsigned count_numbers(const Form *form)
{
    return !!form->numbers[0].name + !!form->numbers[1].name;
}

static unsigned count_kinds(VariationId id)
{
    const Form *forms = variations[id].forms;
    unsigned count = 0;

    while (count < MAX_KINDS &&
           (forms[count].word || count_numbers(&forms[count]))) {
        count++;
    }
    return count;
}

static bool is_static_bit(const Variation *value)
{
    return max9526_static_bits[value->numbers[0]] & BIT(value->numbers[1]);
}

const char *variation_name(VariationId id)
{
    return variations[id].name;
}

bool variation_find(const char *name, VariationId *id, Error **errp)
{
    for (*id = 0; *id < VARY_COUNT; (*id)++) {
        if (!strcmp(name, variations[*id].name)) {
            return true;
        }
    }
    error_setg(errp, "unknown variation '%s'", name);
    return false;
}

static void refuse_value(VariationId id, Error **errp)
{
    g_autoptr(GString) usage = g_string_new("off");

    for (unsigned i = 0; i < count_kinds(id); i++) {
        const Form *form = &variations[id].forms[i];

        g_string_append(usage, " |");
        if (form->word) {
            g_string_append_printf(usage, " %s", form->word);
        }
        for (unsigned n = 0; n < count_numbers(form); n++) {
            g_string_append_printf(usage, " %s", form->numbers[n].name);
        }
    }
    error_setg(errp, "%s takes %s", variations[id].name, usage->str);
}

static bool parse_value(VariationId id, char **words, Variation *value,
                        Error **errp)
{
    for (unsigned i = 0; i < count_kinds(id); i++) {
        const Form *form = &variations[id].forms[i];
        char **numbers = words + !!form->word;

        if ((form->word && g_strcmp0(words[0], form->word)) ||
            g_strv_length(numbers) != count_numbers(form)) {
            continue;
        }
        value->kind = VARY_ON + i;
        for (unsigned n = 0; numbers[n]; n++) {
            const Number *range = &form->numbers[n];

            if (!arg_parse_number(numbers[n], range->name, range->min,
                                  range->max, &value->numbers[n], errp)) {
                return false;
            }
        }
        return true;
    }
    refuse_value(id, errp);
    return false;
}

bool variation_parse(const char *text, VariationId *id, Variation *value,
                     Error **errp)
{
    g_auto(GStrv) words = g_strsplit(text, " ", 0);

    *value = (Variation) { VARY_OFF };
    if (!variation_find(words[0] ?: "", id, errp)) {
        return false;
    }
    if (!g_strcmp0(words[1], "off") && !words[2]) {
        return true;
    }
    if (!parse_value(*id, words + 1, value, errp)) {
        return false;
    }
    if (*id == VARY_STATIC_BIT && !is_static_bit(value)) {
        error_setg(errp, "bit %u of register 0x%02x is not static",
                   value->numbers[1], value->numbers[0]);
        return false;
    }
    return true;
}

void variation_format(VariationId id, const Variation *value, GString *out)
{
    const Form *form;

    if (value->kind == VARY_OFF) {
        g_string_append(out, "off");
        return;
    }
    form = &variations[id].forms[value->kind - VARY_ON];
    g_string_append(out, form->word ?: "");
    for (unsigned n = 0; n < count_numbers(form); n++) {
        g_string_append_printf(out, "%s%u", n || form->word ? " " : "",
                               value->numbers[n]);
    }
}

/* Faults gather at the ends of a range, so each end gets a quarter. */
static unsigned draw_number(GRand *rand, unsigned min, unsigned max)
{
    switch (g_rand_int_range(rand, 0, 4)) {
    case 0:
        return min;
    case 1:
        return max;
    default:
        return g_rand_int_range(rand, min, max + 1);
    }
}

Variation variation_draw(VariationId id, GRand *rand)
{
    unsigned kinds = count_kinds(id) - (id == VARY_ADAPTER);
    Variation value = { VARY_ON + g_rand_int_range(rand, 0, kinds) };
    uint32_t *numbers = value.numbers;

    QEMU_BUILD_BUG_ON(RIG_ADAPTER_NO_DATA != MAX_KINDS);

    switch (id) {
    case VARY_EARLY_HLOCK:
        numbers[0] = draw_number(rand, 5, 60);
        break;
    case VARY_SLOW_ACTIVITY:
        numbers[0] = draw_number(rand, 45, 400);
        break;
    case VARY_WEAK_HLOCK:
        numbers[0] = draw_number(rand, 7, 149);
        break;
    case VARY_RELOCK:
        numbers[0] = draw_number(rand, 0, 50);
        break;
    case VARY_BAD_READS:
        numbers[0] = draw_number(rand, 2, 40);
        numbers[1] = g_rand_int_range(rand, 0, 10000);
        break;
    case VARY_STATIC_BIT:
        do {
            numbers[0] = g_rand_int_range(rand, 0, MAX9526_NUM_REGS);
            numbers[1] = g_rand_int_range(rand, 0, 8);
        } while (!is_static_bit(&value));
        break;
    case VARY_ADAPTER:
        numbers[0] = draw_number(rand, 1, 12);
        numbers[1] = draw_number(rand, 2, 11);
        break;
    default:
        break;
    }
    return value;
}
