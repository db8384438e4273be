/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * NXP i.MX6Q image processing unit (IPU): its registers and interrupts
 *
 * Only the way from CSI0 through the SMFC and the IDMAC to memory is there, as
 * far as ipu-v3 and imx-media use it. All other registers read as zero.
 *
 * The SoC has a multiplexer before the CSI. The properties "mux-register" and
 * "mux-mask" name the bit, outside the IPU, that connects the parallel pins.
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/irq.h"
#include "hw/qdev-properties.h"
#include "imx-ipu.h"
#include "migration/vmstate.h"
#include "qemu/units.h"

#define CM_BASE     0x200000
#define IDMAC_BASE  0x208000
#define CSI0_BASE   0x230000
#define SMFC_BASE   0x250000
#define CPMEM_BASE  0x300000

static bool pending(IMXIpuState *s, unsigned word)
{
    return s->cm[R_INT_STAT + word] & s->cm[R_INT_CTRL + word];
}

static void ipu_update(IMXIpuState *s)
{
    bool enabled = ARRAY_FIELD_EX32(s->cm, CONF, CSI0_EN);

    qemu_set_irq(s->parent_obj.irq, pending(s, IPU_INT_EOF));
    qemu_set_irq(s->error_irq, pending(s, IPU_INT_NFB4EOF));
    capture_arm(&s->parent_obj, enabled);
    if (!enabled) {
        s->counting = false;
        s->storing = false;
    }
}

static bool pins_are_selected(IMXIpuState *s)
{
    if (ARRAY_FIELD_EX32(s->cm, CONF, CSI0_FROM_MIPI)) {
        return false;
    }
    return !s->mux_mask ||
           (ldl_le_phys(&address_space_memory, s->mux_register) & s->mux_mask);
}

static bool ipu_get_input(CaptureBlock *block, CaptureInput *input)
{
    IMXIpuState *s = IMX_IPU(block);

    return pins_are_selected(s) && imx_ipu_csi_get_input(s, input);
}

static void ipu_field(CaptureBlock *block, const CaptureField *field)
{
    imx_ipu_csi_field(IMX_IPU(block), field);
    ipu_update(IMX_IPU(block));
}

static uint32_t *find_register(IMXIpuState *s, hwaddr offset)
{
    const struct {
        hwaddr base;
        uint32_t *regs;
        size_t size;
    } blocks[] = {
        { CM_BASE, s->cm, sizeof(s->cm) },
        { IDMAC_BASE, s->idmac, sizeof(s->idmac) },
        { CSI0_BASE, s->csi, sizeof(s->csi) },
        { SMFC_BASE, s->smfc, sizeof(s->smfc) },
        { CPMEM_BASE, s->cpmem, sizeof(s->cpmem) },
    };

    for (unsigned i = 0; i < ARRAY_SIZE(blocks); i++) {
        if (offset - blocks[i].base < blocks[i].size) {
            return blocks[i].regs + (offset - blocks[i].base) / 4;
        }
    }
    return NULL;
}

static uint64_t ipu_read(void *opaque, hwaddr offset, unsigned size)
{
    uint32_t *reg = find_register(opaque, offset);

    return reg ? *reg : 0;
}

static void ipu_write(void *opaque, hwaddr offset, uint64_t value,
                      unsigned size)
{
    IMXIpuState *s = opaque;
    uint32_t *reg = find_register(s, offset);

    if (!reg) {
        return;
    }
    switch (offset - CM_BASE) {
    case A_MEM_RST:
        *reg = value & ~R_MEM_RST_START_MASK;
        break;
    case A_INT_STAT ... A_INT_STAT + 4 * (IPU_INT_WORDS - 1):
    case A_CHA_CUR_BUF:
        *reg &= ~value;
        break;
    case A_CHA_BUF0_RDY:
    case A_CHA_BUF1_RDY:
        if (ARRAY_FIELD_EX32(s->cm, GPR, CLEAR_READY)) {
            *reg &= ~value;
        } else {
            *reg |= value;
        }
        break;
    default:
        *reg = value;
    }
    ipu_update(s);
}

static const MemoryRegionOps ipu_ops = {
    .read = ipu_read,
    .write = ipu_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 4, .max_access_size = 4 },
};

static void ipu_reset_hold(Object *obj, ResetType type)
{
    IMXIpuState *s = IMX_IPU(obj);

    memset(s->cm, 0, sizeof(s->cm));
    memset(s->idmac, 0, sizeof(s->idmac));
    memset(s->csi, 0, sizeof(s->csi));
    memset(s->smfc, 0, sizeof(s->smfc));
    memset(s->cpmem, 0, sizeof(s->cpmem));
    ipu_update(s);
}

static void ipu_init(Object *obj)
{
    sysbus_init_irq(SYS_BUS_DEVICE(obj), &IMX_IPU(obj)->error_irq);
}

#define VMSTATE_REGISTERS(block) \
    VMSTATE_UINT32_ARRAY(block, IMXIpuState, \
                         sizeof_field(IMXIpuState, block) / 4)

static const VMStateDescription vmstate_ipu = {
    .name = TYPE_IMX_IPU,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT(parent_obj, IMXIpuState, 0, vmstate_capture_block,
                       CaptureBlock),
        VMSTATE_BOOL(skip_once, IMXIpuState),
        VMSTATE_BOOL(stay_split, IMXIpuState),
        VMSTATE_REGISTERS(cm),
        VMSTATE_REGISTERS(idmac),
        VMSTATE_REGISTERS(csi),
        VMSTATE_REGISTERS(smfc),
        VMSTATE_REGISTERS(cpmem),
        VMSTATE_BOOL(counting, IMXIpuState),
        VMSTATE_UINT32(frame, IMXIpuState),
        VMSTATE_UINT32(line, IMXIpuState),
        VMSTATE_UINT32(active_line, IMXIpuState),
        VMSTATE_UINT32(window_line, IMXIpuState),
        VMSTATE_BOOL(storing, IMXIpuState),
        VMSTATE_UINT32(channel, IMXIpuState),
        VMSTATE_UINT32(address, IMXIpuState),
        VMSTATE_UINT32(stored_lines, IMXIpuState),
        VMSTATE_END_OF_LIST()
    }
};

static const Property ipu_properties[] = {
    DEFINE_PROP_UINT32("mux-register", IMXIpuState, mux_register, 0),
    DEFINE_PROP_UINT32("mux-mask", IMXIpuState, mux_mask, 0),
};

static void ipu_class_init(ObjectClass *klass, void *data)
{
    CaptureBlockClass *cc = CAPTURE_BLOCK_CLASS(klass);

    DEVICE_CLASS(klass)->vmsd = &vmstate_ipu;
    device_class_set_props(DEVICE_CLASS(klass), ipu_properties);
    RESETTABLE_CLASS(klass)->phases.hold = ipu_reset_hold;
    cc->ops = &ipu_ops;
    cc->mmio_size = 4 * MiB;
    cc->takes_every_line = true;
    cc->get_input = ipu_get_input;
    cc->field = ipu_field;
}

static const TypeInfo ipu_types[] = {
    {
        .name = TYPE_IMX_IPU,
        .parent = TYPE_CAPTURE_BLOCK,
        .instance_size = sizeof(IMXIpuState),
        .instance_init = ipu_init,
        .class_init = ipu_class_init,
    },
};

DEFINE_TYPES(ipu_types)
