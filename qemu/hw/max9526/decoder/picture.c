/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: from a row of the scene to 10-bit words
 */
#include "qemu/osdep.h"
#include <math.h>
#include "internal.h"
#include "scene.h"

#define PAIRS           (SCENE_WIDTH / 2)

#define BLACK           64
#define WHITE           940
#define NO_CHROMA       512
#define LEGAL_CHROMA    960
#define LOWEST_WORD     5
#define HIGHEST_WORD    1019

#define PEDESTAL        0.075
#define BRIGHT_STEP     (0.7566 / 127)      /* of white; 0x7f is 75.66 IRE */
#define HUE_STEP        (M_PI / 4 / 128)
#define CHROMA_SHIFT    12

/* With no lock, the picture is rolled by some rows and each row slips. */
#define TORN_ROLL       200
#define TORN_SLIP       7

/* The ADC's codes and samples */
#define RAW_SYNC        32
#define RAW_SYNC_HEIGHT 208
#define RAW_WHITE       485                 /* above blanking */
#define RAW_FULL        1023
#define RAW_SYNC_START  64
#define RAW_SYNC_END    (RAW_SYNC_START + 254)
#define RAW_PER_PIXEL   4

enum { PATTERN_BLACK, PATTERN_BLUE, PATTERN_BARS_75, PATTERN_BARS_100 };

typedef struct Colour {
    uint16_t y, cb, cr;
} Colour;

#define BARS 8
#define BLUE_BAR 6

static const Colour bars_75[BARS] = {
    { 940, 512, 512 }, { 646, 176, 567 }, { 525, 625, 176 }, { 450, 289, 231 },
    { 335, 735, 793 }, { 260, 399, 848 }, { 139, 848, 457 }, { 64, 512, 512 },
};

static const Colour bars_100[BARS] = {
    { 940, 512, 512 }, { 840, 64, 585 }, { 678, 663, 64 }, { 578, 215, 137 },
    { 426, 809, 887 }, { 326, 361, 960 }, { 164, 960, 439 }, { 64, 512, 512 },
};

/* From 0 for black to 1 for white */
static double scene_luma(uint8_t y)
{
    return (y - 16) / 219.0;
}

static uint16_t decode_luma(const MAX9526Look *look, uint8_t y)
{
    double luma = MIN(scene_luma(y), look->white_limit / 1000.0);
    int word;

    if (look->setup > 0) {
        luma = PEDESTAL + luma * (1 - PEDESTAL);
    } else if (look->setup < 0) {
        luma = (luma - PEDESTAL) / (1 - PEDESTAL);
    }
    luma *= look->luma_level / 1000.0 * look->contrast / 128;
    luma += look->brightness * BRIGHT_STEP;

    word = lround(BLACK + luma * (WHITE - BLACK));
    return look->legal_range ? CLAMP(word, BLACK, WHITE)
                             : CLAMP(word, LOWEST_WORD, HIGHEST_WORD);
}

static uint16_t sample_luma(const MAX9526Look *look, uint8_t y)
{
    double height = RAW_SYNC_HEIGHT + scene_luma(y) * RAW_WHITE;
    int code = RAW_SYNC + lround(height * look->luma_level / 1000);

    return MIN(code, RAW_FULL);
}

void max9526_picture_prepare(MAX9526Picture *p, const MAX9526Look *look)
{
    /* Four, for the step from 8 bits to 10 */
    double gain = (4 << CHROMA_SHIFT) * (look->chroma_level / 1000.0) *
                  look->saturation / 128 * look->colour;

    memcpy(&p->look, look, sizeof(*look));
    for (int y = 0; y < ARRAY_SIZE(p->luma); y++) {
        p->luma[y] = look->raw ? sample_luma(look, y) : decode_luma(look, y);
    }
    p->chroma_cos = lround(gain * cos(look->hue * HUE_STEP));
    p->chroma_sin = lround(gain * sin(look->hue * HUE_STEP));
}

static void pattern_row(unsigned pattern, uint16_t *out)
{
    for (int bar = 0; bar < BARS; bar++) {
        Colour colour = { BLACK, NO_CHROMA, NO_CHROMA };

        if (pattern == PATTERN_BLUE) {
            colour = bars_75[BLUE_BAR];
        } else if (pattern == PATTERN_BARS_75) {
            colour = bars_75[bar];
        } else if (pattern == PATTERN_BARS_100) {
            colour = bars_100[bar];
        }
        for (int i = 0; i < PAIRS / BARS; i++) {
            *out++ = colour.cb;
            *out++ = colour.y;
            *out++ = colour.cr;
            *out++ = colour.y;
        }
    }
}

static void torn_row(AnalogSignal signal, int row, ScenePair *out)
{
    ScenePair whole[PAIRS];
    int slip = row * TORN_SLIP % PAIRS;

    scene_draw_row(signal, (row + TORN_ROLL) % SCENE_HEIGHT, 0, whole);
    memcpy(out, whole + slip, (PAIRS - slip) * sizeof(*out));
    memcpy(out + PAIRS - slip, whole, slip * sizeof(*out));
}

/* What comes out of a demodulator that has not got the burst it expects */
static void spoil_chroma(MAX9526Burst burst, int row, ScenePair *pairs)
{
    int line = row / 2;

    for (int i = 0; i < PAIRS; i++) {
        ScenePair *pair = &pairs[i];

        if (burst == BURST_ABSENT) {
            /* Fine detail is taken for colour. */
            pair->cb = 128 + (pair->y0 - pair->y1) / 2;
            pair->cr = 128 - (pair->y0 - pair->y1) / 2;
        } else if (burst == BURST_OTHER_PHASE) {
            pair->cr = line % 2 ? 256 - pair->cr : pair->cr;
        } else {
            /* The hue spins at the difference of the two subcarriers. */
            for (int turns = (line + i / 2) % 4; turns; turns--) {
                uint8_t cb = pair->cb;

                pair->cb = 256 - pair->cr;
                pair->cr = cb;
            }
        }
    }
}

static uint16_t chroma_word(int scaled, int low, int high)
{
    int word = NO_CHROMA + ((scaled + (1 << CHROMA_SHIFT) / 2) >> CHROMA_SHIFT);

    return CLAMP(word, low, high);
}

void max9526_picture_row(const MAX9526Picture *p, int row, uint64_t field,
                         uint16_t out[BT656_ACTIVE_WORDS])
{
    const MAX9526Look *look = &p->look;
    int low = look->legal_range ? BLACK : LOWEST_WORD;
    int high = look->legal_range ? LEGAL_CHROMA : HIGHEST_WORD;
    ScenePair pairs[PAIRS];

    if (row < 0 || look->content == CONTENT_PATTERN) {
        pattern_row(row < 0 ? PATTERN_BLACK : look->pattern, out);
        return;
    }

    if (look->content == CONTENT_TORN) {
        torn_row(look->signal, row, pairs);
    } else {
        scene_draw_row(look->signal, row, field, pairs);
    }
    if (look->colour && look->burst != BURST_GOOD) {
        spoil_chroma(look->burst, row, pairs);
    }

    for (int i = 0; i < PAIRS; i++) {
        int cb = pairs[i].cb - 128, cr = pairs[i].cr - 128;

        *out++ = chroma_word(cb * p->chroma_cos - cr * p->chroma_sin,
                             low, high);
        *out++ = p->luma[pairs[i].y0];
        *out++ = chroma_word(cb * p->chroma_sin + cr * p->chroma_cos,
                             low, high);
        *out++ = p->luma[pairs[i].y1];
    }
}

/* Line sync and luma; the subcarrier and the field sync are left out. */
void max9526_picture_raw_line(const MAX9526Picture *p, int row, uint64_t field,
                              uint16_t *out, unsigned samples)
{
    uint16_t *active = out + samples - SCENE_WIDTH * RAW_PER_PIXEL;
    uint16_t blanking = sample_luma(&p->look, 16);
    ScenePair pairs[PAIRS];

    for (unsigned i = 0; i < samples; i++) {
        out[i] = i >= RAW_SYNC_START && i < RAW_SYNC_END ? RAW_SYNC : blanking;
    }
    if (row < 0 || p->look.content == CONTENT_PATTERN) {
        return;
    }

    scene_draw_row(p->look.signal, row, field, pairs);
    for (int i = 0; i < SCENE_WIDTH * RAW_PER_PIXEL; i++) {
        int x = i / RAW_PER_PIXEL;

        active[i] = p->luma[x % 2 ? pairs[x / 2].y1 : pairs[x / 2].y0];
    }
}

bool max9526_picture_row_moves(const MAX9526Picture *p, int row)
{
    return p->look.content == CONTENT_DECODED && row >= 0 &&
           scene_row_moves(row);
}
