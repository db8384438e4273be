/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526 NTSC/PAL video decoder: the device, its pins and properties
 *
 * Written from revision 2 of the datasheet. Documentation/model.md lists what
 * is assumed where that is silent.
 */
#include "qemu/osdep.h"
#include "hw/qdev-properties.h"
#include "internal.h"
#include "migration/vmstate.h"
#include "qapi/error.h"
#include "qapi/visitor.h"

AnalogInput *max9526_input(MAX9526State *s, unsigned index)
{
    assert(index < MAX9526_NUM_INPUTS);
    return &s->inputs[index];
}

BT656Source *max9526_output(MAX9526State *s)
{
    return &s->output;
}

I2CMonitor *max9526_monitor(MAX9526State *s)
{
    return &s->monitor;
}

static void max9526_get_quirk_property(Object *obj, Visitor *v,
                                       const char *name, void *opaque,
                                       Error **errp)
{
    visit_type_bool(v, name, &MAX9526(obj)->quirks[GPOINTER_TO_INT(opaque)],
                    errp);
}

static void max9526_set_quirk_property(Object *obj, Visitor *v,
                                       const char *name, void *opaque,
                                       Error **errp)
{
    bool on;

    if (visit_type_bool(v, name, &on, errp)) {
        max9526_set_quirk(MAX9526(obj), name, on, errp);
    }
}

static char *max9526_get_power_property(Object *obj, Error **errp)
{
    return g_strdup(max9526_power_name(MAX9526(obj)));
}

static void max9526_set_brownout_property(Object *obj, bool dip, Error **errp)
{
    if (dip) {
        max9526_brownout(MAX9526(obj));
    }
}

static void max9526_set_vary_property(Object *obj, const char *text,
                                      Error **errp)
{
    Variation value;
    VariationId id;

    if (!variation_parse(text, &id, &value, errp)) {
        return;
    }
    if (id >= VARY_DECODER_COUNT || !DEVICE(obj)->realized) {
        error_setg(errp, "%s can't be set here", variation_name(id));
        return;
    }
    max9526_vary(MAX9526(obj), id, value);
}

static char *max9526_get_truth_property(Object *obj, Error **errp)
{
    GString *text = g_string_new(NULL);

    max9526_truth_format(MAX9526(obj), NULL, text, &error_abort);
    return g_string_free(text, false);
}

static void max9526_wake(void *opaque)
{
    max9526_update(opaque);
}

static void max9526_supply_pin(void *opaque, int supply, int level)
{
    max9526_set_supply(opaque, supply, level > 0);
}

static void max9526_reset_hold(Object *obj, ResetType type)
{
    max9526_machine_reset(MAX9526(obj));
}

static void max9526_realize(DeviceState *dev, Error **errp)
{
    MAX9526State *s = MAX9526(dev);

    for (int i = 0; i < MAX9526_NUM_SUPPLIES; i++) {
        s->supplies[i] = s->powered_at_start;
    }
    max9526_full_reset(s, "soldered");
    max9526_truth_clear(s);
}

static void max9526_init(Object *obj)
{
    MAX9526State *s = MAX9526(obj);

    qdev_init_gpio_in_named(DEVICE(s), max9526_supply_pin, MAX9526_GPIO_SUPPLY,
                            MAX9526_NUM_SUPPLIES);
    qdev_init_gpio_out_named(DEVICE(s), &s->irq, MAX9526_GPIO_IRQ, 1);
    for (int i = 0; i < MAX9526_NUM_INPUTS; i++) {
        analog_input_init(&s->inputs[i], max9526_wake, s);
    }
    s->signal_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, max9526_wake, s);
    max9526_output_init(s);
    i2c_monitor_add_properties(&s->monitor, obj);
}

static void max9526_finalize(Object *obj)
{
    MAX9526State *s = MAX9526(obj);

    timer_free(s->signal_timer);
    max9526_output_finalize(s);
}

static int max9526_post_load(void *opaque, int version_id)
{
    MAX9526State *s = opaque;

    if (s->signal.auto_input >= MAX9526_NUM_INPUTS ||
        s->signal.input >= MAX9526_NUM_INPUTS ||
        s->signal.target.input >= MAX9526_NUM_INPUTS ||
        s->signal.target.source >= ANALOG_STANDARD_COUNT ||
        s->signal.target.decode_as >= ANALOG_STANDARD_COUNT ||
        s->signal.chroma_agc_level <= 0) {
        return -EINVAL;
    }

    /* Derive pins and timers, but not before the sources are loaded too. */
    timer_mod(s->signal_timer, 0);
    return 0;
}

/* Variations are test gear, like the monitor, and are not saved. */
static const VMStateDescription vmstate_max9526 = {
    .name = TYPE_MAX9526,
    .version_id = 1,
    .minimum_version_id = 1,
    .post_load = max9526_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_I2C_SLAVE(parent_obj, MAX9526State),
        VMSTATE_BOOL_ARRAY(quirks, MAX9526State, QUIRK_COUNT),
        VMSTATE_BOOL_ARRAY(supplies, MAX9526State, MAX9526_NUM_SUPPLIES),
        VMSTATE_UINT8(bus_state, MAX9526State),
        VMSTATE_UINT8(pointer, MAX9526State),
        VMSTATE_UINT8_ARRAY(regs, MAX9526State, MAX9526_NUM_REGS),
        VMSTATE_INT64(ready_at, MAX9526State),
        VMSTATE_UINT16(written, MAX9526State),
        VMSTATE_BOOL(clock_was_valid, MAX9526State),
        VMSTATE_INT64_ARRAY(signal.sync_since, MAX9526State,
                            MAX9526_NUM_INPUTS),
        VMSTATE_BOOL_ARRAY(signal.active, MAX9526State, MAX9526_NUM_INPUTS),
        VMSTATE_UINT8(signal.auto_input, MAX9526State),
        VMSTATE_UINT8(signal.input, MAX9526State),
        VMSTATE_INT64(signal.running_since, MAX9526State),
        VMSTATE_INT64(signal.relock_at, MAX9526State),
        VMSTATE_UINT8(signal.target.source, MAX9526State),
        VMSTATE_UINT8(signal.target.scene, MAX9526State),
        VMSTATE_UINT8(signal.target.input, MAX9526State),
        VMSTATE_UINT8(signal.target.decode_as, MAX9526State),
        VMSTATE_BOOL(signal.target.async, MAX9526State),
        VMSTATE_BOOL(signal.target.bypass, MAX9526State),
        VMSTATE_BOOL(signal.target.jitter, MAX9526State),
        VMSTATE_INT64(signal.target_since, MAX9526State),
        VMSTATE_BOOL(signal.settled, MAX9526State),
        VMSTATE_BOOL(signal.locked, MAX9526State),
        VMSTATE_INT64(signal.locked_since, MAX9526State),
        VMSTATE_BOOL(signal.detected_525, MAX9526State),
        VMSTATE_INT32(signal.chroma_agc_level, MAX9526State),
        VMSTATE_UINT8_ARRAY(signal.status, MAX9526State, MAX9526_NUM_STATUS),
        VMSTATE_BOOL_ARRAY(signal.irq_pending, MAX9526State,
                           MAX9526_NUM_STATUS),
        VMSTATE_BOOL(output_525, MAX9526State),
        VMSTATE_INT64(output_since, MAX9526State),
        VMSTATE_END_OF_LIST()
    }
};

static const Property max9526_properties[] = {
    DEFINE_PROP_UINT32("clock-hz", MAX9526State, clock_hz, 0),
    DEFINE_PROP_BOOL("powered", MAX9526State, powered_at_start, true),
};

static void max9526_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);
    I2CSlaveClass *ic = I2C_SLAVE_CLASS(klass);

    dc->desc = "Maxim MAX9526 NTSC/PAL video decoder";
    dc->realize = max9526_realize;
    dc->vmsd = &vmstate_max9526;
    device_class_set_props(dc, max9526_properties);
    RESETTABLE_CLASS(klass)->phases.hold = max9526_reset_hold;
    ic->event = max9526_i2c_event;
    ic->send = max9526_i2c_send;
    ic->recv = max9526_i2c_recv;

    object_class_property_add_str(klass, "power", max9526_get_power_property,
                                  NULL);
    object_class_property_add_bool(klass, "brownout", NULL,
                                   max9526_set_brownout_property);
    object_class_property_add_str(klass, "vary", NULL,
                                  max9526_set_vary_property);
    object_class_property_add_str(klass, "truth", max9526_get_truth_property,
                                  NULL);
    for (int i = 0; i < QUIRK_COUNT; i++) {
        object_class_property_add(klass, max9526_quirk_names[i], "bool",
                                  max9526_get_quirk_property,
                                  max9526_set_quirk_property, NULL,
                                  GINT_TO_POINTER(i));
    }
}

static const TypeInfo max9526_types[] = {
    {
        .name = TYPE_MAX9526,
        .parent = TYPE_I2C_SLAVE,
        .instance_size = sizeof(MAX9526State),
        .instance_init = max9526_init,
        .instance_finalize = max9526_finalize,
        .class_init = max9526_class_init,
    },
};

DEFINE_TYPES(max9526_types)
