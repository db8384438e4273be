/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The chips that the rig has probes on
 */
#include "qemu/osdep.h"
#include "hw/max9526/rig.h"

RigChip *rig_add_chip(Rig *rig, uint8_t address)
{
    RigChip *chip = g_new0(RigChip, 1);

    chip->address = address;
    chip->cameras = g_ptr_array_new();
    g_ptr_array_add(rig->chips, chip);
    return chip;
}

RigChip *rig_find_chip(Rig *rig, unsigned address)
{
    for (unsigned i = 0; i < rig->chips->len; i++) {
        RigChip *chip = g_ptr_array_index(rig->chips, i);

        if (chip->address == address) {
            return chip;
        }
    }
    return NULL;
}
