/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX7428, MAX7430 and MAX7432: what the control register does to video
 */
#include "qemu/osdep.h"
#include <math.h>
#include "hw/max9526/max7428.h"
#include "hw/registerfields.h"
#include "migration/vmstate.h"

/* Tables 1, 3 and 5: a byte for each channel, the first one lowest */
FIELD(CHANNEL, ABSEL, 6, 1)         /* 1 selects input A */
FIELD(CHANNEL, BYPASS, 5, 1)        /* 1 selects the filter */
FIELD(CHANNEL, BOOST, 2, 2)
FIELD(CHANNEL, OUTDISABLE, 1, 1)

#define CHANNEL_BITS    8
#define CONTROL_DEFAULT 0x606060
#define BOOST_STEP_DB   0.45

unsigned max7428_channel_count(MAX7428State *s)
{
    return MSPB_CHIP_GET_CLASS(s)->control_bits / CHANNEL_BITS;
}

static AnalogSignal channel_output(MAX7428Channel *channel, uint8_t control)
{
    unsigned input = !FIELD_EX8(control, CHANNEL, ABSEL);
    double boost_db = FIELD_EX8(control, CHANNEL, BYPASS) *
                      FIELD_EX8(control, CHANNEL, BOOST) * BOOST_STEP_DB;

    if (FIELD_EX8(control, CHANNEL, OUTDISABLE)) {
        return (AnalogSignal) { 0 };
    }
    return analog_scale_detail(analog_input_signal(&channel->inputs[input]),
                               pow(10, boost_db / 20));
}

static void max7428_update(MSPBChip *chip)
{
    MAX7428State *s = MAX7428(chip);

    for (int i = 0; i < max7428_channel_count(s); i++) {
        AnalogSignal signal = { 0 };

        if (mspb_chip_powered(chip)) {
            signal = channel_output(&s->channels[i],
                                    chip->control >> i * CHANNEL_BITS);
        }
        analog_wire_drive(&s->channels[i].out, signal);
    }
}

static void max7428_input_changed(void *opaque)
{
    max7428_update(opaque);
}

static void max7428_init(Object *obj)
{
    MAX7428State *s = MAX7428(obj);

    for (int i = 0; i < MAX7428_MAX_CHANNELS; i++) {
        for (int input = 0; input < MAX7428_NUM_INPUTS; input++) {
            analog_input_init(&s->channels[i].inputs[input],
                              max7428_input_changed, s);
        }
        analog_wire_init(&s->channels[i].out);
    }
}

static const VMStateDescription vmstate_max7428 = {
    .name = TYPE_MAX7428,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_BOOL(parent_obj.present, MAX7428State),
        VMSTATE_BOOL(parent_obj.supply, MAX7428State),
        VMSTATE_BOOL(parent_obj.initialized, MAX7428State),
        VMSTATE_UINT8(parent_obj.address, MAX7428State),
        VMSTATE_UINT32(parent_obj.control, MAX7428State),
        VMSTATE_ANALOG_WIRE(channels[0].out, MAX7428State),
        VMSTATE_ANALOG_WIRE(channels[1].out, MAX7428State),
        VMSTATE_ANALOG_WIRE(channels[2].out, MAX7428State),
        VMSTATE_END_OF_LIST()
    }
};

static void max7428_class_init(ObjectClass *klass, void *channels)
{
    DeviceClass *dc = DEVICE_CLASS(klass);
    MSPBChipClass *mc = MSPB_CHIP_CLASS(klass);

    dc->desc = "Maxim MAX7428/MAX7430/MAX7432 video filter";
    dc->vmsd = &vmstate_max7428;
    mc->control_bits = GPOINTER_TO_UINT(channels) * CHANNEL_BITS;
    mc->control_default = extract32(CONTROL_DEFAULT, 0, mc->control_bits);
    mc->update = max7428_update;
}

static const TypeInfo max7428_types[] = {
    {
        .name = TYPE_MAX7428,
        .parent = TYPE_MSPB_CHIP,
        .instance_size = sizeof(MAX7428State),
        .instance_init = max7428_init,
        .class_init = max7428_class_init,
        .class_data = GUINT_TO_POINTER(1),
    }, {
        .name = TYPE_MAX7430,
        .parent = TYPE_MAX7428,
        .class_init = max7428_class_init,
        .class_data = GUINT_TO_POINTER(2),
    }, {
        .name = TYPE_MAX7432,
        .parent = TYPE_MAX7428,
        .class_init = max7428_class_init,
        .class_data = GUINT_TO_POINTER(3),
    },
};

DEFINE_TYPES(max7428_types)
