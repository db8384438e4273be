/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * NXP i.MX6Q IPU: the camera sensor interface, from fields to a frame's lines
 *
 * With interlaced BT.656 it waits for one first field, and from then on begins
 * a frame whenever it has counted the programmed number of lines. So a field
 * of the wrong length leaves it out of step. It then makes up one line of each
 * frame, and the picture rolls until both are in step again. That is the least
 * that gives what Linux's imx-uapi.rst reports; the real logic is not known.
 */
#include "qemu/osdep.h"
#include "imx-ipu.h"
#include "../trace.h"

REG32(SENS_CONF, 0x00)
    FIELD(SENS_CONF, FALLING_EDGE, 3, 1)
    FIELD(SENS_CONF, PROTOCOL, 4, 3)
    FIELD(SENS_CONF, FORMAT, 8, 3)
    FIELD(SENS_CONF, WIDTH, 11, 4)
    FIELD(SENS_CONF, TO_IDMAC, 26, 1)
REG32(SENS_FRM_SIZE, 0x04)
    FIELD(SENS_FRM_SIZE, LAST_LINE, 16, 12)
REG32(ACT_FRM_SIZE, 0x08)
    FIELD(ACT_FRM_SIZE, LAST_PIXEL, 0, 13)
    FIELD(ACT_FRM_SIZE, LAST_LINE, 16, 12)
REG32(OUT_FRM_CTRL, 0x0c)
    FIELD(OUT_FRM_CTRL, SKIP_LINES, 0, 12)
    FIELD(OUT_FRM_CTRL, SKIP_PIXELS, 16, 13)
    FIELD(OUT_FRM_CTRL, HALF_HEIGHT, 30, 1)
    FIELD(OUT_FRM_CTRL, HALF_WIDTH, 31, 1)
REG32(CCIR_CODE_1, 0x14)
    FIELD(CCIR_CODE_1, ACTIVE_F, 16, 1)     /* F in the first field's SAV */
REG32(CCIR_CODE_3, 0x1c)
REG32(SKIP, 0x24)
    FIELD(SKIP, LAST_FRAME, 0, 3)
    FIELD(SKIP, FRAMES, 3, 5)

#define PROTOCOL_BT656_PROGRESSIVE  2
#define PROTOCOL_BT656_INTERLACED   3
#define FORMAT_UYVY                 2
#define WIDTH_8_BITS                1
#define BT656_PREAMBLE              0xff0000
#define LINE_PIXELS                 (BT656_ACTIVE_WORDS / 2)

#define CSI_FIELD(s, reg, field) ARRAY_FIELD_EX32((s)->csi, reg, field)

static bool is_interlaced(IMXIpuState *s)
{
    return CSI_FIELD(s, SENS_CONF, PROTOCOL) == PROTOCOL_BT656_INTERLACED;
}

bool imx_ipu_csi_get_input(IMXIpuState *s, CaptureInput *input)
{
    input->width = 8;
    input->falling_edge = CSI_FIELD(s, SENS_CONF, FALLING_EDGE);
    return (is_interlaced(s) ||
            CSI_FIELD(s, SENS_CONF, PROTOCOL) == PROTOCOL_BT656_PROGRESSIVE) &&
           CSI_FIELD(s, SENS_CONF, FORMAT) == FORMAT_UYVY &&
           CSI_FIELD(s, SENS_CONF, WIDTH) == WIDTH_8_BITS &&
           CSI_FIELD(s, SENS_CONF, TO_IDMAC) &&
           s->csi[R_CCIR_CODE_3] == BT656_PREAMBLE;
}

static bool frame_is_wanted(IMXIpuState *s)
{
    unsigned turn = s->frame % (CSI_FIELD(s, SKIP, LAST_FRAME) + 1);

    return !(CSI_FIELD(s, SKIP, FRAMES) & BIT(turn));
}

static void fill_with_black(uint8_t *uyvy)
{
    for (unsigned i = 0; i < BT656_ACTIVE_WORDS; i += 2) {
        uyvy[i] = 128;
        uyvy[i + 1] = 16;
    }
}

static void crop_and_halve(IMXIpuState *s, const uint16_t *words, uint8_t *uyvy)
{
    unsigned step = 1 + CSI_FIELD(s, OUT_FRM_CTRL, HALF_WIDTH);
    unsigned left = CSI_FIELD(s, OUT_FRM_CTRL, SKIP_PIXELS) & ~1;
    unsigned end = MIN(left + CSI_FIELD(s, ACT_FRM_SIZE, LAST_PIXEL) + 1,
                       LINE_PIXELS);

    if (step == 1 && !left && end == LINE_PIXELS) {
        capture_line_to_bytes(uyvy, words);
        return;
    }
    fill_with_black(uyvy);
    for (unsigned x = left; x + step < end; x += 2 * step) {
        *uyvy++ = words[2 * x] >> 2;
        *uyvy++ = words[2 * x + 1] >> 2;
        *uyvy++ = words[2 * x + 2] >> 2;
        *uyvy++ = words[2 * (x + step) + 1] >> 2;
    }
}

/* A line of the window; without @words, one that the CSI makes up. */
static void pass_line(IMXIpuState *s, const uint16_t *words)
{
    unsigned line = s->window_line++;
    uint8_t uyvy[BT656_ACTIVE_WORDS];

    if (!frame_is_wanted(s) || line > CSI_FIELD(s, ACT_FRM_SIZE, LAST_LINE) ||
        (line % 2 && CSI_FIELD(s, OUT_FRM_CTRL, HALF_HEIGHT))) {
        return;
    }
    if (words) {
        crop_and_halve(s, words, uyvy);
    } else {
        fill_with_black(uyvy);
    }
    imx_ipu_idmac_line(s, uyvy);
}

static void take_active_line(IMXIpuState *s, const CaptureField *field,
                             unsigned n)
{
    unsigned skip = CSI_FIELD(s, OUT_FRM_CTRL, SKIP_LINES);
    unsigned height = CSI_FIELD(s, ACT_FRM_SIZE, LAST_LINE) + 1;
    bool in_window;

    if (is_interlaced(s) && !s->skip_once) {
        in_window = n >= skip && n < skip + height / 2;
    } else {
        in_window = s->active_line >= skip;
    }
    s->active_line++;
    if (in_window) {
        pass_line(s, field->lines[n]);
    }
}

static void begin_frame(IMXIpuState *s, bool in_step)
{
    trace_imx_ipu_frame(in_step);
    s->frame = s->counting ? s->frame + 1 : 0;
    s->counting = true;
    s->line = 0;
    s->active_line = 0;
    s->window_line = 0;
    if (frame_is_wanted(s)) {
        imx_ipu_idmac_begin_frame(s);
    }
    if (!in_step && !s->stay_split) {
        pass_line(s, NULL);
        s->line++;
    }
}

static void take_progressive_frame(IMXIpuState *s, const CaptureField *field)
{
    begin_frame(s, true);
    for (unsigned n = 0; n < field->num_lines; n++) {
        take_active_line(s, field, n);
    }
}

void imx_ipu_csi_field(IMXIpuState *s, const CaptureField *field)
{
    bool first = field->second == CSI_FIELD(s, CCIR_CODE_1, ACTIVE_F);

    if (!first && !(is_interlaced(s) && s->counting)) {
        return;
    }
    if (!is_interlaced(s)) {
        take_progressive_frame(s, field);
        return;
    }
    for (unsigned line = 0; line < field->total_lines; line++) {
        if (!s->counting || s->line > CSI_FIELD(s, SENS_FRM_SIZE, LAST_LINE)) {
            begin_frame(s, first && !line);
        }
        s->line++;
        if (line - field->first_line < field->num_lines) {
            take_active_line(s, field, line - field->first_line);
        }
    }
}
