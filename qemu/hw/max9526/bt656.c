/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A parallel video bus
 */
#include "qemu/osdep.h"
#include "hw/max9526/bt656.h"
#include "trace.h"

static void bt656_tell_sources(BT656Bus *bus)
{
    BT656Source *source;

    QSLIST_FOREACH(source, &bus->sources, next) {
        if (source->audience_changed) {
            source->audience_changed(source);
        }
    }
}

void bt656_bus_add_source(BT656Bus *bus, BT656Source *source)
{
    assert(!source->bus);
    source->bus = bus;
    QSLIST_INSERT_HEAD(&bus->sources, source, next);
    bt656_tell_sources(bus);
}

void bt656_bus_add_sink(BT656Bus *bus, BT656Sink *sink)
{
    assert(!sink->bus);
    sink->bus = bus;
    QSLIST_INSERT_HEAD(&bus->sinks, sink, next);
    bt656_tell_sources(bus);
}

void bt656_sink_listen(BT656Sink *sink, bool listening)
{
    if (sink->listening == listening) {
        return;
    }
    sink->listening = listening;
    if (sink->bus) {
        bt656_tell_sources(sink->bus);
    }
}

bool bt656_source_heard(const BT656Source *source)
{
    BT656Sink *sink;

    if (!source->bus) {
        return false;
    }
    QSLIST_FOREACH(sink, &source->bus->sinks, next) {
        if (sink->listening) {
            return true;
        }
    }
    return false;
}

static bool bt656_source_contended(const BT656Source *source)
{
    BT656Source *other;

    QSLIST_FOREACH(other, &source->bus->sources, next) {
        if (other != source &&
            (other->data != BT656_HIGH_Z || other->clock != BT656_HIGH_Z)) {
            return true;
        }
    }
    return false;
}

void bt656_source_send(BT656Source *source, const BT656Field *field)
{
    g_autofree uint16_t *zeros = NULL;
    BT656Field seen = *field;
    BT656Sink *sink;

    if (!source->bus) {
        return;
    }
    if (bt656_source_contended(source)) {
        trace_bt656_contention();
        zeros = g_new0(uint16_t, field->lines * field->line_words);
        seen.words = zeros;
    }
    QSLIST_FOREACH(sink, &source->bus->sinks, next) {
        if (sink->listening) {
            sink->field(sink, &seen);
        }
    }
}

const char *bt656_drive_name(BT656Drive drive)
{
    static const char *const names[] = {
        [BT656_HIGH_Z] = "high-z",
        [BT656_LOW] = "low",
        [BT656_DRIVEN] = "driven",
    };

    return names[drive];
}
