/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A composite video wire
 */
#include "qemu/osdep.h"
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
