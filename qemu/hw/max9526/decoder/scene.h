/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the cameras see
 */
#ifndef HW_MAX9526_SCENE_H
#define HW_MAX9526_SCENE_H

#include "hw/max9526/analog-video.h"

#define SCENE_WIDTH     720
#define SCENE_HEIGHT    576     /* 525-line standards show the top 486 */

/* Two pixels, as 8-bit BT.601 values */
typedef struct ScenePair {
    uint8_t cb, y0, cr, y1;
} ScenePair;

/* Draws one row as it is during field number @field. */
void scene_draw_row(AnalogSignal signal, unsigned row, uint64_t field,
                    ScenePair out[SCENE_WIDTH / 2]);

/* Whether a row depends on the field number */
bool scene_row_moves(unsigned row);

#endif
