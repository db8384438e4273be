/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The rig's cameras, and their bad cables
 */
#include "qemu/osdep.h"
#include "hw/max9526/rig.h"
#include "qapi/error.h"
#include "qemu/timer.h"

bool rig_camera_check(const char *signal, Error **errp)
{
    Object *spare = object_new(TYPE_ANALOG_CAMERA);
    bool valid = analog_camera_set(ANALOG_CAMERA(spare), signal, errp);

    object_unref(spare);
    return valid;
}

void rig_camera_set(RigCamera *c, const char *signal)
{
    timer_del(c->flap_timer);
    g_free(c->signal);
    c->signal = g_strdup(signal);
    analog_camera_set(c->camera, signal, &error_abort);
}

static void flap_edge(void *opaque)
{
    RigCamera *c = opaque;

    c->flap_edges_left--;
    analog_camera_set(c->camera, c->flap_edges_left & 1 ? "off" : c->signal,
                      &error_abort);
    if (c->flap_edges_left) {
        c->flap_next_ns += c->flap_half_period_ns;
        timer_mod(c->flap_timer, c->flap_next_ns);
    }
}

void rig_camera_flap(RigCamera *c, double hz, double seconds)
{
    c->flap_half_period_ns = NANOSECONDS_PER_SECOND / (2 * hz);
    c->flap_edges_left = 2 * MAX((uint64_t)(hz * seconds + 0.5), 1);
    c->flap_next_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    flap_edge(c);
}

AnalogWire *rig_add_camera(Rig *rig, RigChip *chip, const char *signal,
                           Error **errp)
{
    unsigned index = chip->cameras->len;
    g_autofree char *name = g_strdup_printf("camera-%02x-%u", chip->address,
                                            index + 1);
    DeviceState *dev;
    RigCamera *c;

    if (!rig_camera_check(signal, errp)) {
        return NULL;
    }

    dev = qdev_new(TYPE_ANALOG_CAMERA);
    object_property_set_uint(OBJECT(dev), "scene",
                             index % ANALOG_SCENE_COUNT + 1, &error_abort);
    object_property_add_child(OBJECT(rig), name, OBJECT(dev));
    qdev_realize_and_unref(dev, NULL, &error_abort);

    c = g_new0(RigCamera, 1);
    c->camera = ANALOG_CAMERA(dev);
    c->flap_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, flap_edge, c);
    rig_camera_set(c, signal);
    g_ptr_array_add(chip->cameras, c);
    return &c->camera->out;
}
