/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * NXP i.MX6Q image processing unit (IPU): what its parts share
 */
#ifndef HW_MAX9526_IMX_IPU_H
#define HW_MAX9526_IMX_IPU_H

#include "hw/max9526/capture.h"
#include "hw/registerfields.h"

/* The control module. A bit in a CHA_ or INT_ register stands for a channel. */
REG32(CONF, 0x000)
    FIELD(CONF, CSI0_EN, 0, 1)
    FIELD(CONF, SMFC_EN, 8, 1)
    FIELD(CONF, CSI0_FROM_MIPI, 28, 1)
REG32(INT_CTRL, 0x03c)
REG32(MEM_RST, 0x0dc)
    FIELD(MEM_RST, START, 31, 1)
REG32(GPR, 0x0e4)
    FIELD(GPR, CLEAR_READY, 28, 4)
REG32(CHA_DB_MODE_SEL, 0x150)
REG32(INT_STAT, 0x200)
REG32(CHA_CUR_BUF, 0x23c)
REG32(CHA_BUF0_RDY, 0x268)
REG32(CHA_BUF1_RDY, 0x270)

/* Words of INT_CTRL and INT_STAT */
#define IPU_INT_EOF         0
#define IPU_INT_NFB4EOF     4       /* a new frame before the end of frame */
#define IPU_INT_WORDS       15

REG32(IDMAC_CHA_EN, 0x04)
REG32(SMFC_MAP, 0x00)

#define IPU_SMFC_CHANNELS   4
#define IPU_CPMEM_WORDS     16      /* for each channel */

OBJECT_DECLARE_SIMPLE_TYPE(IMXIpuState, IMX_IPU)

struct IMXIpuState {
    CaptureBlock parent_obj;

    qemu_irq error_irq;
    uint32_t mux_register, mux_mask;

    /* The other readings: see Documentation/board.md */
    bool skip_once;
    bool stay_split;

    uint32_t cm[0x300 / 4];
    uint32_t idmac[0x50 / 4];
    uint32_t csi[0x28 / 4];
    uint32_t smfc[0x0c / 4];
    uint32_t cpmem[IPU_SMFC_CHANNELS * IPU_CPMEM_WORDS];

    /* The CSI's frame */
    bool counting;          /* it has seen a first field begin */
    uint32_t frame;
    uint32_t line;          /* with the blanking */
    uint32_t active_line;
    uint32_t window_line;

    /* The IDMAC's frame */
    bool storing;
    uint32_t channel;
    uint32_t address;
    uint32_t stored_lines;
};

bool imx_ipu_csi_get_input(IMXIpuState *s, CaptureInput *input);
void imx_ipu_csi_field(IMXIpuState *s, const CaptureField *field);

void imx_ipu_idmac_begin_frame(IMXIpuState *s);
/* @uyvy has BT656_ACTIVE_WORDS bytes. */
void imx_ipu_idmac_line(IMXIpuState *s, const uint8_t *uyvy);

#endif
