/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The rig block: the mailbox through which the guest gives commands
 */
#include "qemu/osdep.h"
#include "hw/max9526/rig.h"
#include "hw/max9526/rig-mailbox.h"
#include "qapi/error.h"
#include "../trace.h"

static uint64_t rig_read(void *opaque, hwaddr offset, unsigned size)
{
    Rig *rig = opaque;

    switch (offset) {
    case RIG_STATUS:
        return rig->status;
    case RIG_ADAPTER:
        return rig->adapter.kind;
    case RIG_MAX_READ:
        return rig->adapter.numbers[0];
    case RIG_MAX_WRITE:
        return rig->adapter.numbers[1];
    default:
        return 0;
    }
}

static void rig_write(void *opaque, hwaddr offset, uint64_t value,
                      unsigned size)
{
    Rig *rig = opaque;
    char *text = memory_region_get_ram_ptr(&rig->text);
    g_autofree char *line = NULL;
    g_autoptr(GString) out = NULL;
    Error *err = NULL;

    if (offset != RIG_RUN) {
        return;
    }

    line = g_strndup(text, RIG_COMMAND_MAX);
    out = g_string_new(NULL);
    rig->status = !rig_run(rig, line, out, &err);
    if (err) {
        g_string_assign(out, error_get_pretty(err));
        error_free(err);
    }
    trace_rig_command(line, rig->status);
    g_strlcpy(text, g_strchomp(out->str), RIG_TEXT_SIZE);
}

static const MemoryRegionOps rig_ops = {
    .read = rig_read,
    .write = rig_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 4, .max_access_size = 4 },
};

static void rig_realize(DeviceState *dev, Error **errp)
{
    Rig *rig = RIG(dev);
    Object *obj = OBJECT(dev);

    if (!memory_region_init_ram(&rig->text, obj, "rig.text", RIG_TEXT_SIZE,
                                errp)) {
        return;
    }
    memory_region_init_io(&rig->regs, obj, &rig_ops, rig, "rig.regs", 0x1000);
    memory_region_init(&rig->container, obj, "rig", RIG_SIZE);
    memory_region_add_subregion(&rig->container, 0, &rig->regs);
    memory_region_add_subregion(&rig->container, RIG_TEXT, &rig->text);
    sysbus_init_mmio(SYS_BUS_DEVICE(dev), &rig->container);
    rig->chips = g_ptr_array_new();
}

static void rig_class_init(ObjectClass *klass, void *data)
{
    DEVICE_CLASS(klass)->realize = rig_realize;
}

static const TypeInfo rig_types[] = {
    {
        .name = TYPE_RIG,
        .parent = TYPE_SYS_BUS_DEVICE,
        .instance_size = sizeof(Rig),
        .class_init = rig_class_init,
    },
};

DEFINE_TYPES(rig_types)
