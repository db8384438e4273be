/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A parallel video bus: pins D9 to D0 and a clock, moved a field at a time
 */
#ifndef HW_MAX9526_BT656_H
#define HW_MAX9526_BT656_H

#include "qemu/queue.h"

#define BT656_ACTIVE_WORDS  1440    /* Cb Y Cr Y ..., the end of each line */
#define BT656_TRS_WORDS     4       /* 0x3ff 0x000 0x000 XYZ */

/* In the last word of a timing reference */
#define BT656_XYZ_F         0x100
#define BT656_XYZ_V         0x080
#define BT656_XYZ_H         0x040

/* Where a source with separate syncs puts them; both are high in blanking. */
#define BT656_PIN_HS        0x002
#define BT656_PIN_VS        0x001

/*
 * Every word that was on the pins during one field, D9 in bit 9. A sink with
 * eight data pins sees word >> 2.
 *
 * A line is EAV, blanking, SAV and BT656_ACTIVE_WORDS. By BT.656-4:
 *
 *   system  line_words  F  lines             V = 0       picture rows
 *   625     1728        0  1-312             23-310      0, 2, ... from 23
 *                       1  313-625           336-623     1, 3, ... from 336
 *   525     1716        0  4-265             20-263      1, 3, ... from 21
 *                       1  266-525 and 1-3   283-525     0, 2, ... from 283
 *
 * Line 20 of 525 is marked active but lies above the picture.
 *
 * Raw ADC samples come in lines of twice the length, with no codes.
 */
typedef struct BT656Field {
    const uint16_t *words;  /* lines * line_words; valid during the call */
    unsigned lines;
    unsigned line_words;
    bool falling_edge;      /* the clock edge at which the words are stable */
    int64_t start_ns;       /* QEMU_CLOCK_VIRTUAL; the field ends now */
} BT656Field;

typedef enum BT656Drive {
    BT656_HIGH_Z,
    BT656_LOW,
    BT656_DRIVEN,
} BT656Drive;

typedef struct BT656Bus BT656Bus;

typedef struct BT656Source {
    /* Called when the answer of bt656_source_heard() may have changed */
    void (*audience_changed)(struct BT656Source *source);
    BT656Drive data;
    BT656Drive clock;

    BT656Bus *bus;
    QSLIST_ENTRY(BT656Source) next;
} BT656Source;

typedef struct BT656Sink {
    /*
     * Called at the end of each field while the sink listens, also for a
     * field that began before that. It may call bt656_sink_listen().
     */
    void (*field)(struct BT656Sink *sink, const BT656Field *field);

    bool listening;
    BT656Bus *bus;
    QSLIST_ENTRY(BT656Sink) next;
} BT656Sink;

/* All zero is an empty bus. */
struct BT656Bus {
    QSLIST_HEAD(, BT656Source) sources;
    QSLIST_HEAD(, BT656Sink) sinks;
};

void bt656_bus_add_source(BT656Bus *bus, BT656Source *source);
void bt656_bus_add_sink(BT656Bus *bus, BT656Sink *sink);

/* Sources render nothing while no sink listens. A sink may have no bus. */
void bt656_sink_listen(BT656Sink *sink, bool listening);

bool bt656_source_heard(const BT656Source *source);
/*
 * A source sends only while it drives both data and clock. If another one is
 * not high-impedance on all its pins, the sinks get words of zero.
 */
void bt656_source_send(BT656Source *source, const BT656Field *field);

/* "high-z", "low" or "driven" */
const char *bt656_drive_name(BT656Drive drive);

#endif
