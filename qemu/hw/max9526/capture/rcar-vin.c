/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Renesas R-Car Gen2 video input (VIN), as far as Linux's rcar-vin uses it
 *
 * YCbCr input of 8 or 10 bits and continuous capture. The scaler takes the
 * nearest pixel and ignores its coefficients.
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/irq.h"
#include "hw/max9526/capture.h"
#include "hw/registerfields.h"
#include "migration/vmstate.h"
#include "qemu/bswap.h"

REG32(MC, 0x00)
    FIELD(MC, ME, 0, 1)
    FIELD(MC, BPS, 1, 1)
    FIELD(MC, IM, 3, 2)
    FIELD(MC, INF, 16, 3)
    FIELD(MC, FOC, 21, 1)
REG32(MS, 0x04)
    FIELD(MS, CA, 0, 1)
    FIELD(MS, FS, 2, 1)
    FIELD(MS, FBS, 3, 2)
REG32(FC, 0x08)
    FIELD(FC, CC, 1, 1)
REG32(SLPRC, 0x0c)
REG32(ELPRC, 0x10)
REG32(SPPRC, 0x14)
REG32(EPPRC, 0x18)
REG32(SLPOC, 0x1c)
REG32(ELPOC, 0x20)
REG32(SPPOC, 0x24)
REG32(EPPOC, 0x28)
REG32(IS, 0x2c)
REG32(MB1, 0x30)
REG32(IE, 0x40)
REG32(INTS, 0x44)
    FIELD(INTS, EFS, 1, 1)
    FIELD(INTS, FIS, 4, 1)
    FIELD(INTS, VRS, 16, 1)
REG32(YS, 0x50)
REG32(XS, 0x54)
REG32(DMR, 0x58)
    FIELD(DMR, ARGB, 0, 1)
    FIELD(DMR, YCSEP, 1, 1)
    FIELD(DMR, ABIT, 2, 1)
    FIELD(DMR, BPSM, 4, 1)
    FIELD(DMR, EXRGB, 8, 1)
    FIELD(DMR, Y8, 12, 1)
    FIELD(DMR, A8BIT, 24, 8)
REG32(DMR2, 0x5c)
    FIELD(DMR2, HPS, 29, 1)
    FIELD(DMR2, VPS, 30, 1)
REG32(UVAOF, 0x60)

#define VIN_NUM_REGS    (0x100 / 4)
#define VIN_NUM_SLOTS   3
#define VIN_MAX_WIDTH   2048
#define VIN_CLIP_MASK   0x7ff
#define VIN_SCALE_ONE   4096

enum { IM_ODD, IM_ODD_EVEN, IM_EVEN, IM_FULL };
enum { INF_BT656_8, INF_BT601_8, INF_BT656_10, INF_BT601_10 };

OBJECT_DECLARE_SIMPLE_TYPE(RCarVinState, RCAR_VIN)

struct RCarVinState {
    CaptureBlock parent_obj;

    uint32_t regs[VIN_NUM_REGS];
    uint8_t slot;
    bool have_odd_field;
};

/* One direction of the pre-clip, the scaler and the post-clip */
typedef struct VinAxis {
    unsigned first;     /* of the input */
    unsigned step;      /* input per output, in 1 / VIN_SCALE_ONE */
    unsigned skip;      /* of the scaler's output */
    unsigned count;     /* that reach memory */
} VinAxis;

static unsigned clipped_length(uint32_t start, uint32_t end, unsigned length)
{
    start &= VIN_CLIP_MASK;
    length = MIN(length, (end & VIN_CLIP_MASK) + 1);
    return length > start ? length - start : 0;
}

static VinAxis vin_axis(const uint32_t pre[2], uint32_t scale,
                        const uint32_t post[2], unsigned available)
{
    VinAxis axis = {
        .first = pre[0] & VIN_CLIP_MASK,
        .step = (scale & 0xffff) ?: VIN_SCALE_ONE,
        .skip = post[0] & VIN_CLIP_MASK,
    };
    unsigned scaled = clipped_length(pre[0], pre[1], available) *
                      VIN_SCALE_ONE / axis.step;

    axis.count = clipped_length(post[0], post[1], scaled);
    return axis;
}

static unsigned vin_axis_source(const VinAxis *axis, unsigned n)
{
    return axis->first + (axis->skip + n) * axis->step / VIN_SCALE_ONE;
}

static void vin_scale_line(uint8_t *uyvy, const uint16_t *line,
                           const VinAxis *x)
{
    if (x->step == VIN_SCALE_ONE && !x->first && !x->skip) {
        capture_line_to_bytes(uyvy, line);
        return;
    }
    for (unsigned n = 0; n < x->count; n++) {
        unsigned pair = vin_axis_source(x, n & ~1) & ~1;

        uyvy[2 * n] = line[2 * pair + 2 * (n & 1)] >> 2;
        uyvy[2 * n + 1] = line[2 * vin_axis_source(x, n) + 1] >> 2;
    }
    if (x->count & 1) {
        unsigned pair = vin_axis_source(x, x->count - 1) & ~1;

        uyvy[2 * x->count] = line[2 * pair + 2] >> 2;
    }
}

static uint8_t clamp_component(int value)
{
    return MIN(MAX(value, 0) >> 8, 255);
}

/* BT.601, from limited range to full */
static uint32_t vin_rgb_pixel(const uint8_t *uyvy, unsigned n)
{
    int y = 298 * (uyvy[2 * n + 1] - 16) + 128;
    int cb = uyvy[2 * (n & ~1)] - 128;
    int cr = uyvy[2 * (n & ~1) + 2] - 128;

    return clamp_component(y + 409 * cr) << 16 |
           clamp_component(y - 100 * cb - 208 * cr) << 8 |
           clamp_component(y + 516 * cb);
}

static void vin_pack_rgb(uint8_t *out, const uint8_t *uyvy, unsigned width,
                         uint32_t dmr)
{
    bool alpha = dmr & R_DMR_ARGB_MASK;

    for (unsigned n = 0; n < width; n++) {
        uint32_t rgb = vin_rgb_pixel(uyvy, n);

        if (dmr & R_DMR_EXRGB_MASK) {
            stl_le_p(out + 4 * n, rgb | (alpha ? dmr & R_DMR_A8BIT_MASK : 0));
        } else if (alpha) {
            stw_le_p(out + 2 * n, FIELD_EX32(dmr, DMR, ABIT) << 15 |
                     (rgb >> 9 & 0x7c00) | (rgb >> 6 & 0x03e0) |
                     (rgb >> 3 & 0x001f));
        } else {
            stw_le_p(out + 2 * n, (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) |
                     (rgb >> 3 & 0x001f));
        }
    }
}

/* A line never runs into the next one. */
static void vin_dma(uint32_t base, unsigned row, unsigned stride,
                    const uint8_t *bytes, unsigned length)
{
    address_space_write(&address_space_memory, base + row * stride,
                        MEMTXATTRS_UNSPECIFIED, bytes, MIN(length, stride));
}

static void vin_store_line(RCarVinState *s, unsigned row, const uint8_t *uyvy,
                           unsigned width)
{
    uint32_t base = s->regs[R_MB1 + s->slot] & ~0x7f;
    unsigned stride = s->regs[R_IS] & 0x1fff;
    uint32_t dmr = s->regs[R_DMR];
    uint8_t out[VIN_MAX_WIDTH * 4];

    if (!(s->regs[R_MC] & R_MC_BPS_MASK)) {
        unsigned size = dmr & R_DMR_EXRGB_MASK ? 4 : 2;

        vin_pack_rgb(out, uyvy, width, dmr);
        vin_dma(base, row, stride * size, out, width * size);
    } else if (dmr & R_DMR_YCSEP_MASK) {
        for (unsigned n = 0; n < width; n++) {
            out[n] = uyvy[2 * n + 1];
            out[width + n] = uyvy[2 * n];
        }
        if (dmr & R_DMR_Y8_MASK) {
            /* Linux gives this stride in pairs of pixels. */
            vin_dma(base, row, stride * 2, out, width);
        } else {
            vin_dma(base, row, stride, out, width);
            vin_dma(base + s->regs[R_UVAOF], row, stride, out + width, width);
        }
    } else if (dmr & R_DMR_BPSM_MASK) {
        /* Whole blocks, which the compiler turns into vector code */
        for (unsigned block = 0; block < width; block += 16) {
            for (unsigned n = block; n != block + 16; n++) {
                stw_be_p(out + 2 * (size_t)n, lduw_le_p(uyvy + 2 * (size_t)n));
            }
        }
        vin_dma(base, row, stride * 2, out, width * 2);
    } else {
        vin_dma(base, row, stride * 2, uyvy, width * 2);
    }
}

static void vin_store_field(RCarVinState *s, const CaptureField *field,
                            unsigned first_row, unsigned row_step)
{
    VinAxis x = vin_axis(&s->regs[R_SPPRC], s->regs[R_XS], &s->regs[R_SPPOC],
                         BT656_ACTIVE_WORDS / 2);
    VinAxis y = vin_axis(&s->regs[R_SLPRC], s->regs[R_YS], &s->regs[R_SLPOC],
                         field->num_lines);
    uint8_t uyvy[VIN_MAX_WIDTH * 2] = { 0 };

    for (unsigned n = 0; n < y.count; n++) {
        vin_scale_line(uyvy, field->lines[vin_axis_source(&y, n)], &x);
        vin_store_line(s, first_row + n * row_step, uyvy, x.count);
    }
}

static void vin_update_irq(RCarVinState *s)
{
    qemu_set_irq(s->parent_obj.irq, !!(s->regs[R_INTS] & s->regs[R_IE]));
}

static void vin_finish_slot(RCarVinState *s, bool end_of_frame)
{
    ARRAY_FIELD_DP32(s->regs, MS, FBS, s->slot);
    s->slot = (s->slot + 1) % VIN_NUM_SLOTS;
    if (end_of_frame) {
        s->regs[R_INTS] |= R_INTS_EFS_MASK;
    }
}

static void vin_field(CaptureBlock *block, const CaptureField *field)
{
    RCarVinState *s = RCAR_VIN(block);
    unsigned mode = ARRAY_FIELD_EX32(s->regs, MC, IM);
    bool even = field->second;
    bool wanted;

    if (mode == IM_ODD || mode == IM_EVEN) {
        wanted = even == (mode == IM_EVEN);
    } else {
        /* A frame is an odd field and the even one after it. */
        wanted = !even || s->have_odd_field;
    }
    s->have_odd_field = !even;
    s->regs[R_INTS] |= R_INTS_VRS_MASK;

    if (wanted) {
        if (mode == IM_FULL) {
            vin_store_field(s, field,
                            even != ARRAY_FIELD_EX32(s->regs, MC, FOC), 2);
        } else {
            vin_store_field(s, field, 0, 1);
        }
        if (mode != IM_FULL || even) {
            vin_finish_slot(s, mode != IM_ODD_EVEN || even);
        }
        ARRAY_FIELD_DP32(s->regs, MS, FS, even);
        s->regs[R_INTS] |= R_INTS_FIS_MASK;
    }
    vin_update_irq(s);
}

static bool vin_get_input(CaptureBlock *block, CaptureInput *input)
{
    RCarVinState *s = RCAR_VIN(block);
    unsigned format = ARRAY_FIELD_EX32(s->regs, MC, INF);

    input->width = format >= INF_BT656_10 ? 10 : 8;
    input->separate_syncs = format == INF_BT601_8 || format == INF_BT601_10;
    input->hs_active_high = ARRAY_FIELD_EX32(s->regs, DMR2, HPS);
    input->vs_active_high = ARRAY_FIELD_EX32(s->regs, DMR2, VPS);
    return format <= INF_BT601_10;
}

static void vin_update_capture(RCarVinState *s)
{
    bool active = ARRAY_FIELD_EX32(s->regs, MC, ME) &&
                  ARRAY_FIELD_EX32(s->regs, FC, CC);

    if (active && !s->parent_obj.armed) {
        s->slot = 0;
        s->have_odd_field = false;
        ARRAY_FIELD_DP32(s->regs, MS, FBS, VIN_NUM_SLOTS);
    }
    ARRAY_FIELD_DP32(s->regs, MS, CA, active);
    capture_arm(&s->parent_obj, active);
}

static uint64_t vin_read(void *opaque, hwaddr offset, unsigned size)
{
    RCarVinState *s = opaque;

    return offset / 4 < VIN_NUM_REGS ? s->regs[offset / 4] : 0;
}

static void vin_write(void *opaque, hwaddr offset, uint64_t value,
                      unsigned size)
{
    RCarVinState *s = opaque;

    if (offset == A_INTS) {
        s->regs[R_INTS] &= ~value;
    } else if (offset != A_MS && offset / 4 < VIN_NUM_REGS) {
        s->regs[offset / 4] = value;
    }
    vin_update_capture(s);
    vin_update_irq(s);
}

static const MemoryRegionOps vin_ops = {
    .read = vin_read,
    .write = vin_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 4, .max_access_size = 4 },
};

static void vin_reset_hold(Object *obj, ResetType type)
{
    RCarVinState *s = RCAR_VIN(obj);

    memset(s->regs, 0, sizeof(s->regs));
    ARRAY_FIELD_DP32(s->regs, MS, FBS, VIN_NUM_SLOTS);
    vin_update_capture(s);
    vin_update_irq(s);
}

static bool vin_slot_valid(void *opaque, int version_id)
{
    return RCAR_VIN(opaque)->slot < VIN_NUM_SLOTS;
}

static const VMStateDescription vmstate_vin = {
    .name = TYPE_RCAR_VIN,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT(parent_obj, RCarVinState, 0, vmstate_capture_block,
                       CaptureBlock),
        VMSTATE_UINT32_ARRAY(regs, RCarVinState, VIN_NUM_REGS),
        VMSTATE_UINT8(slot, RCarVinState),
        VMSTATE_VALIDATE("slot", vin_slot_valid),
        VMSTATE_BOOL(have_odd_field, RCarVinState),
        VMSTATE_END_OF_LIST()
    }
};

static void vin_class_init(ObjectClass *klass, void *data)
{
    CaptureBlockClass *cc = CAPTURE_BLOCK_CLASS(klass);

    DEVICE_CLASS(klass)->vmsd = &vmstate_vin;
    RESETTABLE_CLASS(klass)->phases.hold = vin_reset_hold;
    cc->ops = &vin_ops;
    cc->get_input = vin_get_input;
    cc->field = vin_field;
}

static const TypeInfo vin_types[] = {
    {
        .name = TYPE_RCAR_VIN,
        .parent = TYPE_CAPTURE_BLOCK,
        .instance_size = sizeof(RCarVinState),
        .class_init = vin_class_init,
    },
};

DEFINE_TYPES(vin_types)
