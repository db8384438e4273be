/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * NXP i.MX6UL CMOS sensor interface (CSI), as far as imx7-media-csi uses it
 *
 * That driver knows only the gated clock mode, in which VSYNC begins a buffer
 * and HSYNC marks valid data. The model therefore includes a sync separator,
 * which makes both from the BT.656 codes: a buffer receives one field. It is
 * assumed that the first buffer takes first fields, and the other second ones.
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/irq.h"
#include "hw/max9526/capture.h"
#include "hw/registerfields.h"
#include "migration/vmstate.h"

REG32(CR1, 0x00)
    FIELD(CR1, PIXEL_BIT, 0, 1)
    FIELD(CR1, REDGE, 1, 1)
    FIELD(CR1, INV_PCLK, 2, 1)
    FIELD(CR1, GCLK_MODE, 4, 1)
    FIELD(CR1, CLR_FIFOS, 5, 2)
    FIELD(CR1, CCIR_EN, 10, 1)
REG32(CR3, 0x08)
    FIELD(CR3, DMA_REQ_EN_RFF, 12, 1)
    FIELD(CR3, DMA_REFLASH_SFF, 13, 1)
    FIELD(CR3, DMA_REFLASH_RFF, 14, 1)
    FIELD(CR3, FRMCNT_RST, 15, 1)
REG32(SR, 0x18)
    FIELD(SR, DMA_DONE, 19, 2)      /* enabled by the same bits of CR1 */
    FIELD(SR, ADDR_CH_ERR, 28, 1)
REG32(DMASA_FB1, 0x28)
REG32(IMAG_PARA, 0x34)
    FIELD(IMAG_PARA, HEIGHT, 0, 16)
    FIELD(IMAG_PARA, WIDTH, 16, 16)
REG32(CR18, 0x48)
    FIELD(CR18, BASEADDR_CHG_ERR_EN, 9, 1)
    FIELD(CR18, DATA_FROM_MIPI, 22, 1)
    FIELD(CR18, ENABLE, 31, 1)

#define CSI_NUM_REGS    (0x50 / 4)

OBJECT_DECLARE_SIMPLE_TYPE(IMXCsiState, IMX_CSI)

struct IMXCsiState {
    CaptureBlock parent_obj;

    uint32_t regs[CSI_NUM_REGS];
    bool second_buffer;
};

static void csi_update(IMXCsiState *s)
{
    uint32_t enabled = s->regs[R_CR1] & R_SR_DMA_DONE_MASK;

    if (ARRAY_FIELD_EX32(s->regs, CR18, BASEADDR_CHG_ERR_EN)) {
        enabled |= R_SR_ADDR_CH_ERR_MASK;
    }
    qemu_set_irq(s->parent_obj.irq, !!(s->regs[R_SR] & enabled));
    capture_arm(&s->parent_obj,
                ARRAY_FIELD_EX32(s->regs, CR18, ENABLE) &&
                ARRAY_FIELD_EX32(s->regs, CR3, DMA_REQ_EN_RFF));
}

static void csi_field(CaptureBlock *block, const CaptureField *field)
{
    IMXCsiState *s = IMX_CSI(block);
    uint32_t address = s->regs[R_DMASA_FB1 + s->second_buffer] & ~3;
    uint32_t left = ARRAY_FIELD_EX32(s->regs, IMAG_PARA, WIDTH) *
                    ARRAY_FIELD_EX32(s->regs, IMAG_PARA, HEIGHT);

    /* With both buffers done at once, software can't tell their order. */
    if (field->second != s->second_buffer ||
        ARRAY_FIELD_EX32(s->regs, SR, DMA_DONE)) {
        return;
    }

    /* The DMA counts bytes and not lines: a wrong width shears the picture. */
    for (unsigned n = 0; n < field->num_lines && left; n++) {
        uint8_t bytes[BT656_ACTIVE_WORDS];
        uint32_t length = MIN(left, sizeof(bytes));

        capture_line_to_bytes(bytes, field->lines[n]);
        address_space_write(&address_space_memory, address,
                            MEMTXATTRS_UNSPECIFIED, bytes, length);
        address += length;
        left -= length;
    }

    if (left) {
        s->regs[R_SR] |= R_SR_ADDR_CH_ERR_MASK;
    } else {
        s->regs[R_SR] |= BIT(R_SR_DMA_DONE_SHIFT + s->second_buffer);
        s->second_buffer = !s->second_buffer;
    }
    csi_update(s);
}

static bool csi_get_input(CaptureBlock *block, CaptureInput *input)
{
    IMXCsiState *s = IMX_CSI(block);

    input->width = ARRAY_FIELD_EX32(s->regs, CR1, PIXEL_BIT) ? 10 : 8;
    input->falling_edge = ARRAY_FIELD_EX32(s->regs, CR1, REDGE) ==
                          ARRAY_FIELD_EX32(s->regs, CR1, INV_PCLK);
    return input->width == 8 &&
           ARRAY_FIELD_EX32(s->regs, CR1, GCLK_MODE) &&
           !ARRAY_FIELD_EX32(s->regs, CR1, CCIR_EN) &&
           !ARRAY_FIELD_EX32(s->regs, CR18, DATA_FROM_MIPI);
}

static uint64_t csi_read(void *opaque, hwaddr offset, unsigned size)
{
    IMXCsiState *s = opaque;

    return offset / 4 < CSI_NUM_REGS ? s->regs[offset / 4] : 0;
}

static void csi_write(void *opaque, hwaddr offset, uint64_t value,
                      unsigned size)
{
    IMXCsiState *s = opaque;

    switch (offset) {
    case A_CR1:
        value &= ~R_CR1_CLR_FIFOS_MASK;
        break;
    case A_CR3:
        if (value & R_CR3_DMA_REFLASH_RFF_MASK) {
            s->second_buffer = false;
        }
        value &= ~(R_CR3_DMA_REFLASH_SFF_MASK | R_CR3_DMA_REFLASH_RFF_MASK |
                   R_CR3_FRMCNT_RST_MASK);
        break;
    case A_SR:
        value = s->regs[R_SR] & ~value;
        break;
    }
    if (offset / 4 < CSI_NUM_REGS) {
        s->regs[offset / 4] = value;
    }
    csi_update(s);
}

static const MemoryRegionOps csi_ops = {
    .read = csi_read,
    .write = csi_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 4, .max_access_size = 4 },
};

static void csi_reset_hold(Object *obj, ResetType type)
{
    IMXCsiState *s = IMX_CSI(obj);

    memset(s->regs, 0, sizeof(s->regs));
    s->second_buffer = false;
    csi_update(s);
}

static const VMStateDescription vmstate_csi = {
    .name = TYPE_IMX_CSI,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT(parent_obj, IMXCsiState, 0, vmstate_capture_block,
                       CaptureBlock),
        VMSTATE_UINT32_ARRAY(regs, IMXCsiState, CSI_NUM_REGS),
        VMSTATE_BOOL(second_buffer, IMXCsiState),
        VMSTATE_END_OF_LIST()
    }
};

static void csi_class_init(ObjectClass *klass, void *data)
{
    CaptureBlockClass *cc = CAPTURE_BLOCK_CLASS(klass);

    DEVICE_CLASS(klass)->vmsd = &vmstate_csi;
    RESETTABLE_CLASS(klass)->phases.hold = csi_reset_hold;
    cc->ops = &csi_ops;
    cc->get_input = csi_get_input;
    cc->field = csi_field;
}

static const TypeInfo csi_types[] = {
    {
        .name = TYPE_IMX_CSI,
        .parent = TYPE_CAPTURE_BLOCK,
        .instance_size = sizeof(IMXCsiState),
        .class_init = csi_class_init,
    },
};

DEFINE_TYPES(csi_types)
