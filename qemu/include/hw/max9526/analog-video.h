/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A composite video wire, and the camera that drives one
 *
 * The wire carries a description of the signal and not its samples.
 */
#ifndef HW_MAX9526_ANALOG_VIDEO_H
#define HW_MAX9526_ANALOG_VIDEO_H

#include "hw/qdev-core.h"
#include "migration/vmstate.h"
#include "qemu/notify.h"

typedef enum AnalogStandard {
    ANALOG_OFF,
    ANALOG_PAL,
    ANALOG_PAL_NC,
    ANALOG_PAL_M,
    ANALOG_PAL_60,
    ANALOG_NTSC,
    ANALOG_NTSC_J,
    ANALOG_NTSC_443,
    ANALOG_SECAM,
    ANALOG_STANDARD_COUNT
} AnalogStandard;

#define ANALOG_MONO         (1 << 0)    /* no colour burst */
#define ANALOG_VCR          (1 << 1)    /* jitter, free-running subcarrier */
#define ANALOG_PROTECTED    (1 << 2)    /* analog copy protection */
#define ANALOG_OVERDRIVEN   (1 << 3)    /* beyond any range of an ADC */

#define ANALOG_SCENE_COUNT  5
#define ANALOG_DETAIL_MHZ   4.5         /* of the fine detail in each scene */

/* All zero is a wire with nothing on it. */
typedef struct AnalogSignal {
    uint8_t standard;       /* AnalogStandard */
    uint8_t flags;
    uint8_t scene;          /* 1 to ANALOG_SCENE_COUNT; names the camera */
    int8_t detail;          /* gain of fine detail, in percent above unity */
} AnalogSignal;

typedef struct AnalogWire {
    AnalogSignal signal;
    NotifierList listeners;
} AnalogWire;

/* The device that drives a wire saves it. */
extern const VMStateDescription vmstate_analog_wire;
#define VMSTATE_ANALOG_WIRE(field, state) \
    VMSTATE_STRUCT(field, state, 1, vmstate_analog_wire, AnalogWire)

/* One end of a wire. A device embeds one for each of its inputs. */
typedef struct AnalogInput {
    AnalogWire *wire;
    Notifier notifier;
    void (*changed)(void *opaque);
    void *opaque;
} AnalogInput;

void analog_wire_init(AnalogWire *wire);
/* Tells the listeners if, and only if, the signal differs from the last. */
void analog_wire_drive(AnalogWire *wire, AnalogSignal signal);

void analog_input_init(AnalogInput *in, void (*changed)(void *), void *opaque);
/* Call it once the input's device is realized. A wire may feed many. */
void analog_input_connect(AnalogInput *in, AnalogWire *wire);
AnalogSignal analog_input_signal(const AnalogInput *in);

bool analog_is_525(AnalogStandard standard);
/* The signal after a filter with this gain at ANALOG_DETAIL_MHZ */
AnalogSignal analog_scale_detail(AnalogSignal signal, double gain);

/*
 * A camera has no bus: qdev_new(), set the properties, give it a parent and
 * qdev_realize_and_unref(dev, NULL, errp).
 *
 * "scene"   1 to ANALOG_SCENE_COUNT, before realize
 * "signal"  at any time: "off", or a standard (pal, pal-nc, pal-m, pal-60,
 *           ntsc, ntsc-j, ntsc-443, secam) and any of mono, vcr, protected
 *           and overdriven, with spaces between
 */
#define TYPE_ANALOG_CAMERA "analog-camera"
OBJECT_DECLARE_SIMPLE_TYPE(AnalogCamera, ANALOG_CAMERA)

struct AnalogCamera {
    DeviceState parent_obj;

    AnalogWire out;
    uint8_t scene;
};

/* What the property "signal" does. Bad text changes nothing. */
bool analog_camera_set(AnalogCamera *camera, const char *text, Error **errp);

#endif
