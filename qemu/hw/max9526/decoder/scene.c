/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the cameras see: a landscape each, test marks and a moving car
 */
#include "qemu/osdep.h"
#include <math.h>
#include "scene.h"

#define PATCH_LEFT      40
#define PATCH_WIDTH     80
#define PATCH_TOP       16
#define PATCH_BOTTOM    80
#define DETAIL_LEFT     600
#define DETAIL_SWING    48

#define DIAGONAL_LEFT   40
#define DIAGONAL_TOP    96
#define DIAGONAL_SIZE   128

#define LABEL_LEFT      200
#define LABEL_TOP       108
#define LABEL_SCALE     8

#define SHORE           340     /* where the skyline stands on the plain */
#define ROAD_TOP        384
#define ROAD_BOTTOM     464

#define CAR_TOP         392
#define CAR_BOTTOM      448
#define CAR_WIDTH       96
#define CAR_STEP        4
#define CAR_POSITIONS   150

#define BLACK           16
#define ROAD            60
#define GREY            126
#define WHITE           235

typedef struct Pixel {
    uint8_t y, cb, cr;
} Pixel;

#define LUMA(y) ((Pixel) { (y), 128, 128 })

/* Colours are 0xRRGGBB. A ridge is the height of the skyline above SHORE. */
typedef struct Landscape {
    Pixel patch;
    uint32_t zenith, horizon, sun, far, near, plain, verge;
    int sun_x, sun_row, sun_radius;
    int (*ridge)(int x, bool far);
    bool lit_windows;
} Landscape;

static int zigzag(int x, int period)
{
    return abs(x % period - period / 2);
}

static int hills(int x, bool far)
{
    return far ? 70 + 26 * sin(x / 83.0 + 1) + 9 * sin(x / 31.0)
               : 30 + 20 * sin(x / 110.0 + 4);
}

static int mesas(int x, bool far)
{
    return far ? MIN(MAX(3 * zigzag(x + 60, 290) - 190, 24), 104)
               : 16 + 10 * sin(x / 70.0);
}

static int towers(int x, bool far)
{
    return far ? 70 + x / 40 * 37 % 70 : 20 + x / 48 * 53 % 80;
}

static int peaks(int x, bool far)
{
    return far ? 36 + zigzag(x + 130, 260) * 3 / 4 + zigzag(x, 70) / 2
               : 8 + zigzag(x, 18) * 3 + zigzag(x + 90, 400) / 8;
}

static int island(int x, bool far)
{
    return far ? 96 - (x - 330) * (x - 330) / 360 + 4 * sin(x / 17.0) : 44;
}

static const Landscape landscapes[ANALOG_SCENE_COUNT] = {
    { { 150, 72, 176 }, 0x3c78c8, 0xc4dcec, 0xf4e8a0, 0x6c9c84, 0x4c8c48,
      0x70a848, 0x3c7030, 600, 160, 38, hills },
    { { 130, 160, 72 }, 0x483878, 0xf0a458, 0xf4e0a8, 0x884444, 0xb46c44,
      0xcc9458, 0x8c5c38, 376, 284, 56, mesas },
    { { 110, 168, 176 }, 0x101430, 0x484078, 0xe0e0d0, 0x30345c, 0x1c2038,
      0x303444, 0x1c2420, 620, 140, 26, towers, true },
    { { 180, 72, 104 }, 0x5080b0, 0xa8c4dc, 0xf0f0e0, 0xe4e8f0, 0x285048,
      0xd0dce8, 0xa0b4cc, 560, 130, 22, peaks },
    { { 90, 176, 144 }, 0x30a0d0, 0xd8ecec, 0xf4ecb8, 0x488868, 0x2878a8,
      0x48b0b8, 0xe0cc98, 580, 200, 44, island },
};

/* After the camera's own; the patch of fine detail follows them. */
static const Pixel common_patches[] = {
    { 90, 104, 184 }, { 130, 88, 80 }, { 80, 184, 112 },
    { BLACK, 128, 128 }, { GREY, 128, 128 }, { WHITE, 128, 128 },
};

/* Five dots by seven */
static const uint8_t letters[][7] = {
    { 0x0e, 0x11, 0x10, 0x10, 0x10, 0x11, 0x0e },   /* C */
    { 0x0e, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11 },   /* A */
    { 0x11, 0x1b, 0x15, 0x15, 0x11, 0x11, 0x11 },   /* M */
};

static const uint8_t digits[ANALOG_SCENE_COUNT][7] = {
    { 0x04, 0x0c, 0x04, 0x04, 0x04, 0x04, 0x0e },
    { 0x0e, 0x11, 0x01, 0x02, 0x04, 0x08, 0x1f },
    { 0x1e, 0x01, 0x01, 0x0e, 0x01, 0x01, 0x1e },
    { 0x02, 0x06, 0x0a, 0x12, 0x1f, 0x02, 0x02 },
    { 0x1f, 0x10, 0x1e, 0x01, 0x01, 0x11, 0x0e },
};

static bool in_range(int value, int first, int count)
{
    return value >= first && value < first + count;
}

static bool in_circle(int dx, int dy, int radius)
{
    return dx * dx + dy * dy < radius * radius;
}

static Pixel from_rgb(uint32_t rgb)
{
    int r = rgb >> 16, g = (rgb >> 8) & 0xff, b = rgb & 0xff;

    return (Pixel) {
        16 + (66 * r + 129 * g + 25 * b) / 256,
        128 + (-38 * r - 74 * g + 112 * b) / 256,
        128 + (112 * r - 94 * g - 18 * b) / 256,
    };
}

static Pixel blend(uint32_t from, uint32_t to, int part, int whole)
{
    Pixel a = from_rgb(from), b = from_rgb(to);

    return (Pixel) {
        a.y + (b.y - a.y) * part / whole,
        a.cb + (b.cb - a.cb) * part / whole,
        a.cr + (b.cr - a.cr) * part / whole,
    };
}

static bool in_label(unsigned index, int x, int row)
{
    int column = (x - LABEL_LEFT) / LABEL_SCALE;
    int line = (row - LABEL_TOP) / LABEL_SCALE;
    int place = column / 6;
    const uint8_t *glyph;

    if (x < LABEL_LEFT || row < LABEL_TOP || line >= 7) {
        return false;
    }
    if (place < ARRAY_SIZE(letters)) {
        glyph = letters[place];
    } else if (place == ARRAY_SIZE(letters) + 1) {
        glyph = digits[index];
    } else {
        return false;
    }
    return glyph[line] & (0x10 >> column % 6);
}

static Pixel ground_pixel(const Landscape *land, int x, int row)
{
    if (row < ROAD_TOP - 12) {
        return from_rgb(land->plain);
    }
    if (!in_range(row, ROAD_TOP, ROAD_BOTTOM - ROAD_TOP)) {
        return blend(land->verge, 0, row - ROAD_TOP + 12, SCENE_HEIGHT);
    }
    return LUMA(in_range(row, ROAD_BOTTOM - 12, 4) && x % 80 < 48 ? 200 : ROAD);
}

static Pixel skyline_pixel(const Landscape *land, int x, int row,
                           int near, int far)
{
    int height = SHORE - row;

    if (height < near) {
        if (land->lit_windows && height < near - 6 && x % 12 / 4 == 1 &&
            row % 14 < 6 && (x / 12 * 7 + row / 14 * 3) % 5 < 3) {
            return from_rgb(0xe0c060);
        }
        return from_rgb(land->near);
    }
    if (height < far) {
        return blend(land->far, land->near, far - height, 2 * SHORE / 3);
    }
    if (in_circle(x - land->sun_x, row - land->sun_row, land->sun_radius)) {
        return from_rgb(land->sun);
    }
    return blend(land->zenith, land->horizon, row, SHORE);
}

/* Returns whether a patch, the diagonal or the label covers the landscape. */
static bool mark_pixel(unsigned index, int x, int row, Pixel *pixel)
{
    if (in_range(row, PATCH_TOP, PATCH_BOTTOM - PATCH_TOP) &&
        in_range(x, PATCH_LEFT, DETAIL_LEFT - PATCH_LEFT)) {
        int patch = (x - PATCH_LEFT) / PATCH_WIDTH;

        *pixel = patch ? common_patches[patch - 1] : landscapes[index].patch;
    } else if (in_range(row, DIAGONAL_TOP, DIAGONAL_SIZE) &&
               in_range(x, DIAGONAL_LEFT, DIAGONAL_SIZE)) {
        *pixel = LUMA(x - DIAGONAL_LEFT >= row - DIAGONAL_TOP ? WHITE : BLACK);
    } else if (in_label(index, x, row)) {
        *pixel = LUMA(WHITE);
    } else if (in_label(index, x - 4, row - 4)) {
        *pixel = LUMA(40);
    } else {
        return false;
    }
    return true;
}

/* Chroma is sited with the even pixels. */
static void put_pixel(ScenePair *row, int x, Pixel pixel)
{
    ScenePair *pair = &row[x / 2];

    if (x % 2) {
        pair->y1 = pixel.y;
    } else {
        *pair = (ScenePair) { pixel.cb, pixel.y, pixel.cr, pair->y1 };
    }
}

typedef ScenePair Backdrop[SCENE_HEIGHT][SCENE_WIDTH / 2];

/* All that neither moves nor depends on the signal, painted at first use */
static const ScenePair *backdrop_row(unsigned index, unsigned wanted_row)
{
    static Backdrop *backdrops[ANALOG_SCENE_COUNT];
    const Landscape *land = &landscapes[index];

    if (backdrops[index]) {
        return (*backdrops[index])[wanted_row];
    }

    backdrops[index] = g_new0(Backdrop, 1);
    for (int x = 0; x < SCENE_WIDTH; x++) {
        int near = land->ridge(x, false), far = land->ridge(x, true);

        for (int row = 0; row < SCENE_HEIGHT; row++) {
            Pixel pixel;

            if (!mark_pixel(index, x, row, &pixel)) {
                pixel = row < SHORE ? skyline_pixel(land, x, row, near, far)
                                    : ground_pixel(land, x, row);
            }
            put_pixel((*backdrops[index])[row], x, pixel);
        }
    }
    return (*backdrops[index])[wanted_row];
}

/* Three samples a period make 4.5 MHz. */
static void draw_detail(ScenePair *out, int percent)
{
    int swing = DETAIL_SWING * (100 + percent) / 100;

    for (int x = 0; x < PATCH_WIDTH; x++) {
        put_pixel(out, DETAIL_LEFT + x, LUMA(GREY + (1 - x % 3) * swing));
    }
}

/* @x and @y count from the car's top left corner. */
static bool car_pixel(int x, int y, Pixel *pixel)
{
    int from_axle = MIN(abs(x - 20), abs(x - 76));

    if (y >= 24 && y < 40) {
        /* The flat band that programs measure */
        *pixel = LUMA(WHITE);
    } else if (y >= 40 && in_circle(from_axle, y - 44, 11)) {
        *pixel = LUMA(in_circle(from_axle, y - 44, 5) ? 160 : BLACK);
    } else if (y >= 40 && y < 44) {
        *pixel = LUMA(170);
    } else if (y < 24 && x >= 20 - y / 2 && x < 56 + y) {
        bool glass = y >= 4 && y < 20 && x >= 26 - y / 2 && x < 50 + y &&
                     !in_range(x, 38, 4);

        *pixel = glass ? from_rgb(0x5890b8) : LUMA(WHITE);
    } else {
        return false;
    }
    return true;
}

bool scene_row_moves(unsigned row)
{
    return row >= CAR_TOP && row < CAR_BOTTOM;
}

void scene_draw_row(AnalogSignal signal, unsigned row, uint64_t field,
                    ScenePair out[SCENE_WIDTH / 2])
{
    assert(in_range(signal.scene, 1, ANALOG_SCENE_COUNT) && row < SCENE_HEIGHT);
    memcpy(out, backdrop_row(signal.scene - 1, row),
           SCENE_WIDTH / 2 * sizeof(*out));

    if (row >= PATCH_TOP && row < PATCH_BOTTOM) {
        draw_detail(out, signal.detail);
    }
    if (scene_row_moves(row)) {
        int left = field % CAR_POSITIONS * CAR_STEP;
        Pixel pixel;

        for (int x = 0; x < CAR_WIDTH; x++) {
            if (car_pixel(x, row - CAR_TOP, &pixel)) {
                put_pixel(out, left + x, pixel);
            }
        }
    }
}
