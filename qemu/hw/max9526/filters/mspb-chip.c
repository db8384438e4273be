/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A chip on Maxim's single-pin bus: power, address and control register
 */
#include "qemu/osdep.h"
#include "hw/max9526/mspb.h"
#include "../trace.h"

/* The bit that a "corrupt" fault turns over */
#define CORRUPT_BIT 0x04

bool mspb_chip_powered(const MSPBChip *chip)
{
    return chip->present && chip->supply;
}

static void mspb_chip_reset(MSPBChip *chip)
{
    MSPBChipClass *mc = MSPB_CHIP_GET_CLASS(chip);

    chip->address = 0;
    chip->initialized = false;
    chip->control = mc->control_default;
    mc->update(chip);
}

void mspb_chip_write(MSPBChip *chip, uint32_t value)
{
    MSPBChipClass *mc = MSPB_CHIP_GET_CLASS(chip);

    trace_mspb_chip_write(chip->address, value);
    if (value == MAKE_64BIT_MASK(0, mc->control_bits)) {
        mspb_chip_reset(chip);
        return;
    }

    if (chip->corrupt_count && chip->corrupt_skip) {
        chip->corrupt_skip--;
    } else if (chip->corrupt_count) {
        chip->corrupt_count--;
        value ^= CORRUPT_BIT;
    }
    chip->control = value;
    mc->update(chip);
}

/* Sets one of the conditions for power. */
static void mspb_chip_switch(MSPBChip *chip, bool *condition, bool on)
{
    if (*condition != on) {
        *condition = on;
        mspb_chip_reset(chip);
    }
}

static void mspb_chip_set_supply(void *opaque, int n, int level)
{
    MSPBChip *chip = opaque;

    mspb_chip_switch(chip, &chip->supply, level > 0);
}

static void mspb_chip_set_present(Object *obj, bool present, Error **errp)
{
    mspb_chip_switch(MSPB_CHIP(obj), &MSPB_CHIP(obj)->present, present);
}

static char *mspb_chip_get_power(Object *obj, Error **errp)
{
    return g_strdup(mspb_chip_powered(MSPB_CHIP(obj)) ? "run" : "off");
}

static void mspb_chip_reset_hold(Object *obj, ResetType type)
{
    mspb_chip_reset(MSPB_CHIP(obj));
}

static void mspb_chip_init(Object *obj)
{
    MSPBChip *chip = MSPB_CHIP(obj);

    chip->present = chip->supply = true;
    chip->tolerance = 10;
    qdev_init_gpio_in(DEVICE(chip), mspb_chip_set_supply, 1);
    object_property_add_uint32_ptr(obj, "capacitor-pf", &chip->capacitor_pf,
                                   OBJ_PROP_FLAG_READWRITE);
    object_property_add_uint32_ptr(obj, "tolerance", &chip->tolerance,
                                   OBJ_PROP_FLAG_READWRITE);
    object_property_add_uint32_ptr(obj, "corrupt-count", &chip->corrupt_count,
                                   OBJ_PROP_FLAG_READWRITE);
    object_property_add_uint32_ptr(obj, "corrupt-skip", &chip->corrupt_skip,
                                   OBJ_PROP_FLAG_READWRITE);
    object_property_add_uint32_ptr(obj, "control", &chip->control,
                                   OBJ_PROP_FLAG_READ);
    object_property_add_uint8_ptr(obj, "address", &chip->address,
                                  OBJ_PROP_FLAG_READ);
}

static void mspb_chip_class_init(ObjectClass *klass, void *data)
{
    DEVICE_CLASS(klass)->bus_type = TYPE_MSPB_BUS;
    RESETTABLE_CLASS(klass)->phases.hold = mspb_chip_reset_hold;
    object_class_property_add_str(klass, "power", mspb_chip_get_power, NULL);
    object_class_property_add_bool(klass, "present", NULL,
                                   mspb_chip_set_present);
}

static const TypeInfo mspb_chip_types[] = {
    {
        .name = TYPE_MSPB_CHIP,
        .parent = TYPE_DEVICE,
        .abstract = true,
        .instance_size = sizeof(MSPBChip),
        .instance_init = mspb_chip_init,
        .class_size = sizeof(MSPBChipClass),
        .class_init = mspb_chip_class_init,
    },
};

DEFINE_TYPES(mspb_chip_types)
