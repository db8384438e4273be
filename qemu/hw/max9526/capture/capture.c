/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the capture blocks share: their pins, and finding lines in the words
 */
#include "qemu/osdep.h"
#include "hw/max9526/capture.h"
#include "hw/qdev-properties.h"
#include "migration/vmstate.h"
#include "qapi/error.h"
#include "qemu/timer.h"
#include "../trace.h"

/* The first field of 525 lines has one active line more than the second. */
#define LINES_IN_LONG_525_FIELD 244

void capture_line_to_bytes(uint8_t *restrict bytes,
                           const uint16_t *restrict words)
{
    for (unsigned i = 0; i < BT656_ACTIVE_WORDS; i++) {
        bytes[i] = words[i] >> 2;
    }
}

static bool is_timing_reference(const uint16_t *word, uint16_t pins)
{
    return (word[0] & pins) == pins && !((word[1] | word[2]) & pins);
}

static void find_lines(const BT656Field *in, uint16_t pins, CaptureField *out)
{
    const uint16_t *word = in->words;
    const uint16_t *end = word + in->lines * in->line_words;

    while (end - word >= BT656_TRS_WORDS + BT656_ACTIVE_WORDS &&
           out->num_lines < CAPTURE_MAX_LINES) {
        uint16_t xyz;

        if (!is_timing_reference(word, pins)) {
            word++;
            continue;
        }
        xyz = word[BT656_TRS_WORDS - 1];
        word += BT656_TRS_WORDS;
        if (xyz & BT656_XYZ_H) {
            continue;
        }
        if (!(xyz & BT656_XYZ_V)) {
            out->second = xyz & BT656_XYZ_F;
            out->lines[out->num_lines++] = word;
        }
        word += BT656_ACTIVE_WORDS;
    }
}

static void drop_line_above_picture(CaptureField *field)
{
    if (field->num_lines == LINES_IN_LONG_525_FIELD) {
        field->num_lines--;
        memmove(field->lines, field->lines + 1,
                field->num_lines * sizeof(field->lines[0]));
    }
}

static bool pulses(uint16_t in_blanking, uint16_t in_picture, uint16_t pin,
                   bool active_high)
{
    return !!(in_blanking & pin) == active_high &&
           !!(in_picture & pin) != active_high;
}

/*
 * HS and VS alone tell neither the field nor where the picture begins. They
 * must pulse as programmed; the rest is taken from the codes.
 */
static bool has_syncs(const BT656Field *in, const CaptureField *field,
                      const CaptureInput *input)
{
    const uint16_t *line = field->lines[field->num_lines / 2];
    uint16_t picture = line[BT656_ACTIVE_WORDS / 2];

    return line - in->words >= in->line_words &&
           pulses(line[-2 * BT656_TRS_WORDS], picture, BT656_PIN_HS,
                  input->hs_active_high) &&
           pulses(in->words[in->line_words], picture, BT656_PIN_VS,
                  input->vs_active_high);
}

/* Returns why the field is lost, or NULL. */
static const char *receive(CaptureBlock *s, const BT656Field *in,
                           CaptureField *field)
{
    CaptureInput input = { 0 };

    if (!CAPTURE_BLOCK_GET_CLASS(s)->get_input(s, &input)) {
        return "input mode is not modelled";
    }
    if (input.width != s->bus_width) {
        return "wrong bus width";
    }
    if ((input.falling_edge != s->inverted_clock) != in->falling_edge) {
        return "wrong clock edge";
    }
    find_lines(in, input.width == 10 ? 0x3ff : 0x3fc, field);
    if (!field->num_lines) {
        return "no timing references";
    }
    if (!CAPTURE_BLOCK_GET_CLASS(s)->takes_every_line) {
        drop_line_above_picture(field);
    }
    field->total_lines = in->lines;
    field->first_line = (field->lines[0] - in->words) / in->line_words;
    if (input.separate_syncs && !has_syncs(in, field, &input)) {
        return "no HS and VS";
    }
    return NULL;
}

static void capture_sink_field(BT656Sink *sink, const BT656Field *in)
{
    CaptureBlock *s = container_of(sink, CaptureBlock, sink);
    CaptureField field = { 0 };
    const char *lost;

    if (in->start_ns < s->armed_ns) {
        return;
    }
    lost = receive(s, in, &field);
    if (lost) {
        trace_capture_field_lost(s->mmio.addr, lost);
        return;
    }
    trace_capture_field(s->mmio.addr, field.second, field.num_lines);
    CAPTURE_BLOCK_GET_CLASS(s)->field(s, &field);
}

void capture_arm(CaptureBlock *s, bool armed)
{
    if (armed != s->armed) {
        s->armed = armed;
        s->armed_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
        bt656_sink_listen(&s->sink, armed);
    }
}

static void capture_init(Object *obj)
{
    sysbus_init_irq(SYS_BUS_DEVICE(obj), &CAPTURE_BLOCK(obj)->irq);
}

static void capture_realize(DeviceState *dev, Error **errp)
{
    CaptureBlock *s = CAPTURE_BLOCK(dev);
    CaptureBlockClass *cc = CAPTURE_BLOCK_GET_CLASS(s);

    if (s->bus_width != 8 && s->bus_width != 10) {
        error_setg(errp, "bus-width must be 8 or 10");
        return;
    }
    memory_region_init_io(&s->mmio, OBJECT(s), cc->ops, s,
                          object_get_typename(OBJECT(s)), cc->mmio_size);
    sysbus_init_mmio(SYS_BUS_DEVICE(s), &s->mmio);
    s->sink.field = capture_sink_field;
    bt656_bus_add_sink(&s->bus, &s->sink);
}

static int capture_post_load(void *opaque, int version_id)
{
    CaptureBlock *s = opaque;

    bt656_sink_listen(&s->sink, s->armed);
    return 0;
}

const VMStateDescription vmstate_capture_block = {
    .name = TYPE_CAPTURE_BLOCK,
    .post_load = capture_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_BOOL(armed, CaptureBlock),
        VMSTATE_INT64(armed_ns, CaptureBlock),
        VMSTATE_END_OF_LIST()
    }
};

static const Property capture_properties[] = {
    DEFINE_PROP_UINT8("bus-width", CaptureBlock, bus_width, 8),
    DEFINE_PROP_BOOL("inverted-clock", CaptureBlock, inverted_clock, false),
};

static void capture_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    CAPTURE_BLOCK_CLASS(klass)->mmio_size = 0x1000;
    dc->realize = capture_realize;
    device_class_set_props(dc, capture_properties);
}

static const TypeInfo capture_types[] = {
    {
        .name = TYPE_CAPTURE_BLOCK,
        .parent = TYPE_SYS_BUS_DEVICE,
        .abstract = true,
        .instance_size = sizeof(CaptureBlock),
        .instance_init = capture_init,
        .class_size = sizeof(CaptureBlockClass),
        .class_init = capture_class_init,
    },
};

DEFINE_TYPES(capture_types)
