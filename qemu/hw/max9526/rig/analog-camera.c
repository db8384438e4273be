/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A camera with a composite output
 */
#include "qemu/osdep.h"
#include "hw/max9526/analog-video.h"
#include "hw/qdev-properties.h"
#include "migration/vmstate.h"
#include "qapi/error.h"
#include "../trace.h"

static const char *const standard_names[ANALOG_STANDARD_COUNT] = {
    [ANALOG_OFF] = "off",
    [ANALOG_PAL] = "pal",
    [ANALOG_PAL_NC] = "pal-nc",
    [ANALOG_PAL_M] = "pal-m",
    [ANALOG_PAL_60] = "pal-60",
    [ANALOG_NTSC] = "ntsc",
    [ANALOG_NTSC_J] = "ntsc-j",
    [ANALOG_NTSC_443] = "ntsc-443",
    [ANALOG_SECAM] = "secam",
};

/* By bit number */
static const char *const flag_names[] = {
    "mono", "vcr", "protected", "overdriven",
};

static int find_name(const char *const *names, int count, const char *word)
{
    for (int i = 0; i < count; i++) {
        if (!g_strcmp0(names[i], word)) {
            return i;
        }
    }
    return -1;
}

bool analog_camera_set(AnalogCamera *camera, const char *text, Error **errp)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    g_auto(GStrv) words = g_strsplit(trimmed, " ", 0);
    AnalogSignal signal = { .scene = camera->scene };
    int standard = find_name(standard_names, ANALOG_STANDARD_COUNT, words[0]);

    if (standard < 0) {
        error_setg(errp, "unknown standard '%s': use off, pal, pal-nc, pal-m, "
                   "pal-60, ntsc, ntsc-j, ntsc-443 or secam", words[0] ?: "");
        return false;
    }
    signal.standard = standard;

    for (char **word = words + 1; *word; word++) {
        int bit = find_name(flag_names, ARRAY_SIZE(flag_names), *word);

        if (bit >= 0) {
            signal.flags |= 1 << bit;
        } else if (**word) {
            error_setg(errp, "unknown flag '%s': use mono, vcr, protected or "
                       "overdriven", *word);
            return false;
        }
    }

    trace_analog_camera_set(camera->scene, trimmed);
    analog_wire_drive(&camera->out, signal);
    return true;
}

static void analog_camera_set_signal(Object *obj, const char *text,
                                     Error **errp)
{
    analog_camera_set(ANALOG_CAMERA(obj), text, errp);
}

static char *analog_camera_get_signal(Object *obj, Error **errp)
{
    AnalogSignal signal = ANALOG_CAMERA(obj)->out.signal;
    GString *text = g_string_new(standard_names[signal.standard]);

    for (int bit = 0; bit < ARRAY_SIZE(flag_names); bit++) {
        if (signal.flags & (1 << bit)) {
            g_string_append_printf(text, " %s", flag_names[bit]);
        }
    }
    return g_string_free(text, false);
}

static void analog_camera_init(Object *obj)
{
    analog_wire_init(&ANALOG_CAMERA(obj)->out);
}

static void analog_camera_realize(DeviceState *dev, Error **errp)
{
    AnalogCamera *camera = ANALOG_CAMERA(dev);
    AnalogSignal signal = camera->out.signal;

    if (camera->scene < 1 || camera->scene > ANALOG_SCENE_COUNT) {
        error_setg(errp, "scene must be 1 to %d", ANALOG_SCENE_COUNT);
        return;
    }

    /* "signal" may have been set before "scene". */
    signal.scene = camera->scene;
    analog_wire_drive(&camera->out, signal);
}

static const VMStateDescription vmstate_analog_camera = {
    .name = TYPE_ANALOG_CAMERA,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_ANALOG_WIRE(out, AnalogCamera),
        VMSTATE_END_OF_LIST()
    }
};

static const Property analog_camera_properties[] = {
    DEFINE_PROP_UINT8("scene", AnalogCamera, scene, 1),
};

static void analog_camera_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    dc->desc = "Composite video camera";
    dc->realize = analog_camera_realize;
    dc->vmsd = &vmstate_analog_camera;
    /* Only a board can connect its wire. */
    dc->user_creatable = false;
    device_class_set_props(dc, analog_camera_properties);
    object_class_property_add_str(klass, "signal", analog_camera_get_signal,
                                  analog_camera_set_signal);
}

static const TypeInfo analog_camera_types[] = {
    {
        .name = TYPE_ANALOG_CAMERA,
        .parent = TYPE_DEVICE,
        .instance_size = sizeof(AnalogCamera),
        .instance_init = analog_camera_init,
        .class_init = analog_camera_class_init,
    },
};

DEFINE_TYPES(analog_camera_types)
