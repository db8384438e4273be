/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The rig picks the chip and the adapter: one variation, or all by lot
 */
#include "qemu/osdep.h"
#include "hw/max9526/rig.h"
#include "qapi/error.h"

/* For each quirk and variation. A third of all chips are mild. */
static const double chances[] = { 0.12, 0.35, 0.6 };

static bool can_vary(RigChip *chip, VariationId id, Error **errp)
{
    if (id != VARY_ADAPTER && !chip->decoder) {
        error_setg(errp, "there is no MAX9526 at 0x%02x", chip->address);
        return false;
    }
    return true;
}

static const Variation *get(Rig *rig, RigChip *chip, VariationId id)
{
    return id == VARY_ADAPTER ? &rig->adapter
                              : max9526_variation(chip->decoder, id);
}

static void set(Rig *rig, RigChip *chip, VariationId id, Variation value)
{
    if (id == VARY_ADAPTER) {
        rig->adapter = value;
    } else {
        max9526_vary(chip->decoder, id, value);
    }
}

bool rig_vary(Rig *rig, RigChip *chip, const char *text, bool act, Error **errp)
{
    Variation value;
    VariationId id;

    if (!variation_parse(text, &id, &value, errp) ||
        !can_vary(chip, id, errp)) {
        return false;
    }
    if (act) {
        set(rig, chip, id, value);
    }
    return true;
}

bool rig_tell_variation(Rig *rig, RigChip *chip, const char *name, GString *out,
                        Error **errp)
{
    VariationId id;

    if (!variation_find(name, &id, errp) || !can_vary(chip, id, errp)) {
        return false;
    }
    variation_format(id, get(rig, chip, id), out);
    return true;
}

static void draw(Rig *rig, RigChip *chip, GRand *rand, double chance)
{
    for (unsigned i = 0; i < MAX9526_NUM_QUIRKS; i++) {
        max9526_set_quirk(chip->decoder, max9526_quirk_names[i],
                          g_rand_double(rand) < chance, &error_abort);
    }
    for (VariationId id = 0; id < VARY_COUNT; id++) {
        Variation value = { VARY_OFF };

        if (g_rand_double(rand) < chance) {
            value = variation_draw(id, rand);
        }
        set(rig, chip, id, value);
    }
}

void rig_silicon_draw(Rig *rig, RigChip *chip, uint32_t seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);

    draw(rig, chip, rand, chances[seed % ARRAY_SIZE(chances)]);
}

void rig_silicon_ideal(Rig *rig, RigChip *chip)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(0);

    draw(rig, chip, rand, 0);
}

void rig_silicon_format(Rig *rig, RigChip *chip, GString *out)
{
    for (unsigned i = 0; i < MAX9526_NUM_QUIRKS; i++) {
        const char *name = max9526_quirk_names[i];

        if (object_property_get_bool(OBJECT(chip->decoder), name, NULL)) {
            g_string_append_printf(out, "quirk %s on\n", name);
        }
    }
    for (VariationId id = 0; id < VARY_COUNT; id++) {
        if (get(rig, chip, id)->kind != VARY_OFF) {
            g_string_append_printf(out, "vary %s ", variation_name(id));
            variation_format(id, get(rig, chip, id), out);
            g_string_append_c(out, '\n');
        }
    }
}
