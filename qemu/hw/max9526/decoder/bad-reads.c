/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: a read that arrives wrong, with no error
 *
 * The fault is on the wire: the chip clears its latches as for any read.
 */
#include "qemu/osdep.h"
#include "internal.h"
#include "qemu/xxhash.h"

/* A bad read that is drawn by lot keeps both distances from the last. */
#define GOOD_READS_BETWEEN  8
#define NS_BETWEEN          NANOSECONDS_PER_SECOND

void max9526_order_bad_read(MAX9526State *s, MAX9526BadRead how, uint32_t skip)
{
    s->reads.ordered = how;
    s->reads.skip = skip;
}

void max9526_bad_reads_restart(MAX9526State *s)
{
    s->reads = (MAX9526Reads) { 0 };
}

/* Most reads are of one or two bytes, so a wrong bit is mostly in those. */
static MAX9526BadRead draw(MAX9526State *s)
{
    static const uint8_t kinds[] = {
        BAD_READ_ONES, BAD_READ_ZEROS, BAD_READ_BIT, BAD_READ_BIT
    };
    const Variation *variation = &s->variations[VARY_BAD_READS];
    uint32_t lot = qemu_xxhash4(variation->numbers[1], s->reads.count);
    uint32_t bits = qemu_xxhash2(lot);
    unsigned span = extract32(bits, 2, 2) ? 2 : MAX9526_NUM_REGS;

    if (variation->kind == VARY_OFF || lot % variation->numbers[0] ||
        s->reads.count < s->reads.good_until_count ||
        max9526_now() < s->reads.good_until_ns) {
        return (MAX9526BadRead) { BAD_READ_NONE };
    }
    return (MAX9526BadRead) {
        .kind = kinds[extract32(bits, 0, 2)],
        .reg = s->pointer + extract32(bits, 4, 4) % span,
        .bit = extract32(bits, 8, 3),
    };
}

/* Makes the ordered fault the present one, once enough reads have passed. */
static void take_order(MAX9526Reads *reads)
{
    if (reads->skip) {
        reads->skip--;
    } else {
        reads->present = reads->ordered;
        reads->ordered.kind = BAD_READ_NONE;
    }
}

void max9526_bad_reads_begin(MAX9526State *s)
{
    MAX9526Reads *reads = &s->reads;

    reads->count++;
    reads->spoiled = false;
    reads->present = draw(s);
    if (reads->ordered.kind == BAD_READ_ONES ||
        reads->ordered.kind == BAD_READ_ZEROS) {
        take_order(reads);
    }
}

uint8_t max9526_bad_reads_byte(MAX9526State *s, unsigned reg, uint8_t value)
{
    MAX9526Reads *reads = &s->reads;
    const MAX9526BadRead *how = &reads->present;

    if (reads->ordered.kind == BAD_READ_BIT && reads->ordered.reg == reg) {
        take_order(reads);
    }
    if (how->kind == BAD_READ_NONE ||
        (how->kind == BAD_READ_BIT && how->reg != reg)) {
        return value;
    }

    if (!reads->spoiled) {
        reads->spoiled = true;
        reads->good_until_count = reads->count + 1 + GOOD_READS_BETWEEN;
        reads->good_until_ns = max9526_now() + NS_BETWEEN;
        s->truth.bad_reads++;
        i2c_monitor_mark_bad(&s->monitor);
    }
    if (how->kind == BAD_READ_BIT) {
        return value ^ BIT(how->bit);
    }
    return how->kind == BAD_READ_ONES ? 0xff : 0;
}
