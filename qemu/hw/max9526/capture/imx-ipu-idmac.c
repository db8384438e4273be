/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * NXP i.MX6Q IPU: the SMFC and the IDMAC, from a frame's lines to memory
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "imx-ipu.h"
#include "../trace.h"

/* A channel's parameters are two words of 160 bits, 256 bits apart. */
typedef struct Parameter {
    unsigned word, bit, width;
} Parameter;

static const Parameter U_OFFSET = { 0, 46, 22 };
static const Parameter V_OFFSET = { 0, 68, 22 };
static const Parameter SKIP_ODD_CHROMA = { 0, 94, 1 };
static const Parameter WEAVE = { 0, 113, 1 };
static const Parameter LAST_PIXEL = { 0, 125, 13 };
static const Parameter LAST_LINE = { 0, 138, 12 };
static const Parameter BUFFERS[] = { { 1, 0, 29 }, { 1, 29, 29 } };
static const Parameter FIELD_OFFSET = { 1, 58, 20 };
static const Parameter FORMAT = { 1, 85, 4 };
static const Parameter STRIDE = { 1, 102, 14 };
static const Parameter CHROMA_STRIDE = { 1, 128, 14 };

/* Addresses and offsets count in these; strides in bytes, less one. */
#define ADDRESS_UNIT 8

enum {
    FORMAT_YUV422P = 0x1,
    FORMAT_YUV420 = 0x2,
    FORMAT_NV16 = 0x3,
    FORMAT_NV12 = 0x4,
    FORMAT_YUYV = 0x8,
    FORMAT_UYVY = 0xa,
};

/* Where a line belongs */
typedef struct Place {
    unsigned row;           /* when weaving, within its field */
    int32_t field_offset;
} Place;

static uint32_t get(IMXIpuState *s, Parameter p)
{
    const uint32_t *at = s->cpmem + s->channel * IPU_CPMEM_WORDS + p.word * 8 +
                         p.bit / 32;

    return extract64(deposit64(at[0], 32, 32, at[1]), p.bit % 32, p.width);
}

static void put(uint32_t address, const uint8_t *bytes, unsigned count)
{
    address_space_write(&address_space_memory, address, MEMTXATTRS_UNSPECIFIED,
                        bytes, count);
}

static void put_every(unsigned step, uint32_t address, const uint8_t *from,
                      unsigned count)
{
    uint8_t bytes[BT656_ACTIVE_WORDS];

    for (unsigned i = 0; i < count; i++) {
        bytes[i] = from[i * step];
    }
    put(address, bytes, count);
}

static void put_yuyv(uint32_t address, const uint8_t *uyvy, unsigned width)
{
    uint8_t bytes[BT656_ACTIVE_WORDS];

    for (unsigned i = 0; i < 2 * width; i++) {
        bytes[i] = uyvy[i ^ 1];
    }
    put(address, bytes, 2 * width);
}

/* Woven 4:2:0 has one row of chroma for a line of each field. */
static void put_chroma(IMXIpuState *s, Place at, const uint8_t *uyvy,
                       unsigned width)
{
    unsigned format = get(s, FORMAT);
    bool two_planes = format == FORMAT_YUV422P || format == FORMAT_YUV420;
    uint32_t row;

    if (format == FORMAT_YUV420 || format == FORMAT_NV12) {
        if (at.row % 2 && get(s, SKIP_ODD_CHROMA)) {
            return;
        }
        at.row /= get(s, WEAVE) ? 1 : 2;
        at.field_offset = 0;
    }
    row = s->address + at.row * (get(s, CHROMA_STRIDE) + 1) +
          at.field_offset / (two_planes ? 2 : 1);
    if (two_planes) {
        put_every(4, row + get(s, U_OFFSET) * ADDRESS_UNIT, uyvy, width / 2);
        put_every(4, row + get(s, V_OFFSET) * ADDRESS_UNIT, uyvy + 2,
                  width / 2);
    } else {
        put_every(2, row + get(s, U_OFFSET) * ADDRESS_UNIT, uyvy, width);
    }
}

static Place place_of(IMXIpuState *s, unsigned line)
{
    unsigned half = (get(s, LAST_LINE) + 1) / 2;

    if (!get(s, WEAVE) || line < half) {
        return (Place) { line, 0 };
    }
    return (Place) {
        line - half,
        sextract32(get(s, FIELD_OFFSET), 0, FIELD_OFFSET.width) * ADDRESS_UNIT
    };
}

static void store_line(IMXIpuState *s, Place at, const uint8_t *uyvy)
{
    unsigned width = MIN(get(s, LAST_PIXEL) + 1, BT656_ACTIVE_WORDS / 2);
    uint32_t row = s->address + at.row * (get(s, STRIDE) + 1) + at.field_offset;

    switch (get(s, FORMAT)) {
    case FORMAT_UYVY:
        put(row, uyvy, 2 * width);
        break;
    case FORMAT_YUYV:
        put_yuyv(row, uyvy, width);
        break;
    case FORMAT_YUV422P ... FORMAT_NV12:
        put_every(2, row, uyvy + 1, width);
        put_chroma(s, at, uyvy, width);
        break;
    }
}

static bool channel_takes_csi0(IMXIpuState *s, unsigned channel)
{
    return ARRAY_FIELD_EX32(s->cm, CONF, SMFC_EN) &&
           (s->idmac[R_IDMAC_CHA_EN] & BIT(channel)) &&
           !extract32(s->smfc[R_SMFC_MAP], 3 * channel, 3);
}

static void lose_frame(IMXIpuState *s, const char *reason)
{
    trace_imx_ipu_frame_lost(reason);
    s->cm[R_INT_STAT + IPU_INT_NFB4EOF] |= BIT(s->channel);
}

static void take_next_buffer(IMXIpuState *s)
{
    bool second = s->cm[R_CHA_CUR_BUF] & BIT(s->channel);
    uint32_t *ready = &s->cm[second ? R_CHA_BUF1_RDY : R_CHA_BUF0_RDY];

    if (!(*ready & BIT(s->channel))) {
        lose_frame(s, "no buffer is ready");
        return;
    }
    *ready &= ~BIT(s->channel);
    s->address = get(s, BUFFERS[second]) * ADDRESS_UNIT;
    s->storing = true;
}

void imx_ipu_idmac_begin_frame(IMXIpuState *s)
{
    s->stored_lines = 0;
    if (s->storing) {
        lose_frame(s, "too few lines");
        return;
    }
    for (unsigned channel = 0; channel < IPU_SMFC_CHANNELS; channel++) {
        if (channel_takes_csi0(s, channel)) {
            s->channel = channel;
            take_next_buffer(s);
            return;
        }
    }
}

void imx_ipu_idmac_line(IMXIpuState *s, const uint8_t *uyvy)
{
    s->storing = s->storing && channel_takes_csi0(s, s->channel);
    if (!s->storing) {
        return;
    }
    store_line(s, place_of(s, s->stored_lines), uyvy);
    if (s->stored_lines++ == get(s, LAST_LINE)) {
        s->storing = false;
        s->cm[R_CHA_CUR_BUF] ^= s->cm[R_CHA_DB_MODE_SEL] & BIT(s->channel);
        s->cm[R_INT_STAT + IPU_INT_EOF] |= BIT(s->channel);
    }
}
