/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX7428, MAX7430 and MAX7432 video filters: one, two or three channels
 */
#ifndef HW_MAX9526_MAX7428_H
#define HW_MAX9526_MAX7428_H

#include "hw/max9526/analog-video.h"
#include "hw/max9526/mspb.h"

#define TYPE_MAX7428 "max7428"
#define TYPE_MAX7430 "max7430"
#define TYPE_MAX7432 "max7432"
OBJECT_DECLARE_SIMPLE_TYPE(MAX7428State, MAX7428)

#define MAX7428_MAX_CHANNELS    3
#define MAX7428_NUM_INPUTS      2       /* A and B */

typedef struct MAX7428Channel {
    AnalogInput inputs[MAX7428_NUM_INPUTS];
    AnalogWire out;
} MAX7428Channel;

struct MAX7428State {
    MSPBChip parent_obj;

    MAX7428Channel channels[MAX7428_MAX_CHANNELS];
};

unsigned max7428_channel_count(MAX7428State *s);

#endif
