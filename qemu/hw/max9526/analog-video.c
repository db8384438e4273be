/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A composite video wire
 */
#include "qemu/osdep.h"
#include <math.h>
#include "hw/max9526/analog-video.h"

void analog_wire_init(AnalogWire *wire)
{
    wire->signal = (AnalogSignal) { 0 };
    notifier_list_init(&wire->listeners);
}

void analog_wire_drive(AnalogWire *wire, AnalogSignal signal)
{
    if (signal.standard == ANALOG_OFF) {
        signal = (AnalogSignal) { 0 };
    }
    if (memcmp(&wire->signal, &signal, sizeof(signal))) {
        wire->signal = signal;
        notifier_list_notify(&wire->listeners, NULL);
    }
}

static int analog_wire_post_load(void *opaque, int version_id)
{
    AnalogSignal signal = ((AnalogWire *)opaque)->signal;

    if (signal.standard >= ANALOG_STANDARD_COUNT ||
        signal.scene > ANALOG_SCENE_COUNT ||
        (signal.standard != ANALOG_OFF && !signal.scene)) {
        return -EINVAL;
    }
    return 0;
}

const VMStateDescription vmstate_analog_wire = {
    .name = "analog-wire",
    .version_id = 1,
    .minimum_version_id = 1,
    .post_load = analog_wire_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT8(signal.standard, AnalogWire),
        VMSTATE_UINT8(signal.flags, AnalogWire),
        VMSTATE_UINT8(signal.scene, AnalogWire),
        VMSTATE_INT8(signal.detail, AnalogWire),
        VMSTATE_END_OF_LIST()
    }
};

static void analog_input_notify(Notifier *notifier, void *data)
{
    AnalogInput *in = container_of(notifier, AnalogInput, notifier);

    in->changed(in->opaque);
}

void analog_input_init(AnalogInput *in, void (*changed)(void *), void *opaque)
{
    *in = (AnalogInput) {
        .notifier.notify = analog_input_notify,
        .changed = changed,
        .opaque = opaque,
    };
}

void analog_input_connect(AnalogInput *in, AnalogWire *wire)
{
    assert(!in->wire);
    in->wire = wire;
    notifier_list_add(&wire->listeners, &in->notifier);
    in->changed(in->opaque);
}

AnalogSignal analog_input_signal(const AnalogInput *in)
{
    return in->wire ? in->wire->signal : (AnalogSignal) { 0 };
}

bool analog_is_525(AnalogStandard standard)
{
    switch (standard) {
    case ANALOG_PAL_M:
    case ANALOG_PAL_60:
    case ANALOG_NTSC:
    case ANALOG_NTSC_J:
    case ANALOG_NTSC_443:
        return true;
    default:
        return false;
    }
}

AnalogSignal analog_scale_detail(AnalogSignal signal, double gain)
{
    int percent = lround((100 + signal.detail) * gain) - 100;

    signal.detail = MIN(percent, 100);
    return signal;
}
