/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The MAX9526 model against its datasheet and BT.656: pins, timing and pixels
 */
#include "qemu/osdep.h"
#include <math.h>
#include "max9526-workbench.h"

enum { HIGH_Z, LOW, DRIVEN };

#define CAR_ROW 420

static uint16_t row[1440];

static void let_settle(void)
{
    wait_ns(LOCK_625 + FIELD_625);
}

/* With chroma at unity gain, so that the patches have their own values */
static void show(const char *signal)
{
    reg_write(0x08, 0x80);
    camera(1, signal);
    let_settle();
    take_row(PATCH_ROW, row);
}

static void set_and_look(uint8_t reg, uint8_t value)
{
    reg_write(reg, value);
    take_row(PATCH_ROW, row);
}

static void assert_colour(int x, double y, double cb, double cr)
{
    assert_near(luma_at(row, x), y, 1);
    assert_near(cb_at(row, x), cb, 1);
    assert_near(cr_at(row, x), cr, 1);
}

static bool row_has_colour(void)
{
    for (int i = 0; i < 1440; i += 2) {
        if (row[i] != 512) {
            return true;
        }
    }
    return false;
}

static int find_white(int from)
{
    int x = from;

    while (x < 720 && luma_at(row, x) != 940) {
        x++;
    }
    return x;
}

static uint32_t fields_within(int64_t ns)
{
    uint32_t before = wb_get(WB_FIELD_COUNT);

    wb_set(WB_LISTEN, 1);
    wait_ns(ns);
    wb_set(WB_LISTEN, 0);
    return wb_get(WB_FIELD_COUNT) - before;
}

static bool next_field_is_525(void)
{
    take_field();
    return field_is_525();
}

typedef struct Line {
    bool f, v, vs;
    int sav;
    int length;
    const uint16_t *words;
} Line;

/* Takes a frame; the flags of each line are from BT.656-4 and Table 8. */
static void for_each_line(void (*check)(const Line *line))
{
    for (int i = 0; i < 2; i++) {
        g_autofree uint16_t *words = g_new(uint16_t, 313 * 1728);
        bool is_525 = next_field_is_525(), f = field_f();
        int first = is_525 ? (f ? 266 : 4) : (f ? 313 : 1);
        int lines = (is_525 ? 262 : 312) + f, length = is_525 ? 1716 : 1728;

        assert_int(wb_get(WB_FIELD_LINES), lines);
        assert_int(wb_get(WB_FIELD_LINE_WORDS), length);
        qtest_bufread(qts, WORKBENCH_FIELD, words, 2 * lines * length);

        for (int index = 0; index < lines; index++) {
            int n = (first + index - 1) % (is_525 ? 525 : 625) + 1;
            Line line = { f, .sav = length - 1444, .length = length,
                          .words = words + index * length };

            if (is_525) {
                line.v = n < 20 || (n >= 264 && n < 283);
                line.vs = (n >= 2 && n < 21) || (n >= 265 && n < 284);
            } else {
                line.v = n < 23 || (n >= 311 && n < 336) || n >= 624;
                line.vs = n < 21 || (n >= 309 && n < 335) || n >= 623;
            }
            check(&line);
        }
    }
}

/* On the upper eight pins */
static void check_codes(const Line *line)
{
    static const uint8_t table_2[2][2][2] = {
        { { 0x9d, 0x80 }, { 0xb6, 0xab } },
        { { 0xda, 0xc7 }, { 0xf1, 0xec } },
    };

    for (int i = 0; i < line->length; i++) {
        const uint16_t *word = line->words + i;

        if (i == 0 || i == line->sav) {
            assert_hex(word[0] >> 2, 0xff);
            assert_hex(word[1] >> 2, 0);
            assert_hex(word[2] >> 2, 0);
            assert_hex(word[3] >> 2, table_2[line->f][line->v][i != 0]);
            i += 3;
        } else if (i < line->sav || line->v) {
            assert_hex(*word >> 2, i % 2 ? 0x10 : 0x80);
        } else {
            g_assert_true(*word >> 2 != 0x00 && *word >> 2 != 0xff);
        }
    }
}

static void check_syncs(const Line *line)
{
    check_codes(line);
    for (int i = 0; i < line->length; i++) {
        bool hs = i >= 2 && i < line->sav + 2;

        assert_int(line->words[i] & 3, hs << 1 | line->vs);
    }
}

static void every_line_has_the_codes_of_table_2(void)
{
    /* Gains that would reach the reserved words but for the clipping */
    reg_write(0x05, 0xff, 0xf0);
    show("pal");
    for_each_line(check_codes);
    show("ntsc");
    for_each_line(check_codes);
}

static void separate_syncs_follow_table_8(void)
{
    reg_write(0x0d, 0x04);
    show("pal");
    for_each_line(check_syncs);
    show("ntsc");
    for_each_line(check_syncs);
}

static void fields_come_at_50_and_59_94_hz(void)
{
    show("pal");
    assert_int(fields_within(1000 * MS), 50);
    show("ntsc");
    assert_int(fields_within(1001 * MS - 21), 59);
    assert_int(fields_within(1), 1);
}

static void each_camera_sends_its_patches(void)
{
    camera(2, "ntsc");
    show("pal");
    assert_colour(CAMERA_X, 4 * 150, 4 * 72, 4 * 176);
    assert_colour(RED_X, 4 * 90, 4 * 104, 4 * 184);
    assert_colour(GREEN_X, 4 * 130, 4 * 88, 4 * 80);
    assert_colour(BLUE_X, 4 * 80, 4 * 184, 4 * 112);
    assert_colour(BLACK_X, 64, 512, 512);
    assert_colour(GREY_X, 4 * 126, 512, 512);
    assert_colour(WHITE_X, 940, 512, 512);
    for (int x = 0; x < 80; x++) {
        assert_int(luma_at(row, DETAIL_X + x), 4 * (174 - x % 3 * 48));
    }

    reg_write(0x09, 0x42);
    show("pal");
    assert_colour(CAMERA_X, 4 * 130, 4 * 160, 4 * 72);
}

static void fields_interleave_and_the_car_moves(void)
{
    static const char *const signals[] = { "pal", "ntsc" };

    for (int i = 0; i < ARRAY_SIZE(signals); i++) {
        int car = -1;

        show(signals[i]);
        for (int field = 0; field < 4; field++) {
            int odd = next_field_is_525() ^ field_f();

            field_row(150 + odd, row);
            assert_int(find_white(40), 150 + odd - 56);
            field_row(CAR_ROW + odd, row);
            if (car >= 0) {
                assert_int(find_white(0), car + 4);
            }
            car = find_white(0);
            assert_int(luma_at(row, car + 95), 940);
            assert_int(luma_at(row, car + 96), 4 * 60);
        }
    }
}

static void contrast_is_a_gain_about_black(void)
{
    show("pal");
    for (int code = 0; code <= 0xff; code += 0x33) {
        set_and_look(0x05, code);
        assert_colour(BLACK_X, 64, 512, 512);
        assert_colour(RED_X, 64 + 296.0 * code / 128, 416, 736);
    }
}

static void brightness_spans_76_ire_each_way(void)
{
    show("pal");
    set_and_look(0x06, 0x7f);
    assert_colour(BLACK_X, 64 + 8.76 * 75.66, 512, 512);
    set_and_look(0x06, 0x80);
    assert_colour(WHITE_X, 940 - 8.76 * 76.22, 512, 512);
}

static void saturation_is_a_gain_of_chroma(void)
{
    show("pal");
    for (int code = 0; code <= 0xff; code += 0x11) {
        set_and_look(0x08, code);
        assert_colour(RED_X, 360, 512 - 96.0 * code / 128,
                      512 + 224.0 * code / 128);
    }
}

static void hue_turns_45_degrees_each_way(void)
{
    show("ntsc");
    set_and_look(0x07, 0x00);
    assert_colour(RED_X, 360, 512 + (224 - 96) * M_SQRT1_2,
                  512 + (224 + 96) * M_SQRT1_2);
    set_and_look(0x07, 0xff);
    assert_near(cb_at(row, RED_X), 512 - (224 + 96) * M_SQRT1_2, 2);
    assert_near(cr_at(row, RED_X), 512 + (224 - 96) * M_SQRT1_2, 2);
}

static void copy_protection_changes_the_gains_but_not_the_registers(void)
{
    show("ntsc protected");
    assert_colour(RED_X, 64 + 296.0 * 113 / 128, 512 - 102, 512 + 238);
    assert_hex(reg_read(0x05), 0x80);
    assert_hex(reg_read(0x08), 0x80);
}

static void clip_narrows_the_range(void)
{
    show("pal");
    reg_write(0x05, 0xff, 0xe0, 0xa0, 0xff);
    take_row(PATCH_ROW, row);
    assert_int(luma_at(row, BLACK_X), 5);
    assert_int(luma_at(row, WHITE_X), 1019);
    g_assert_cmpint(cb_at(row, BLUE_X), <=, 1019);
    g_assert_cmpint(cb_at(row, CAMERA_X), <, 64);

    set_and_look(0x0d, 0x40);
    assert_int(luma_at(row, BLACK_X), 64);
    assert_int(luma_at(row, WHITE_X), 940);
    assert_int(cb_at(row, BLUE_X), 960);
    assert_int(cb_at(row, CAMERA_X), 64);
}

static void colour_killer_hides_false_colour(void)
{
    show("pal mono");
    g_assert_false(row_has_colour());
    set_and_look(0x0b, 0x63);
    g_assert_true(row_has_colour());
    assert_colour(RED_X, 360, 512, 512);
    set_and_look(0x0b, 0x20);
    g_assert_true(row_has_colour());

    reg_write(0x0b, 0xe3);
    show("pal");
    g_assert_false(row_has_colour());
    assert_int(camera_shown(), 1);
}

static void only_the_right_standard_gives_the_right_picture(void)
{
    static const char *const names[8] = {
        "pal", "pal-nc", "ntsc", "pal-m", "secam", "ntsc-443", "ntsc-j",
        "pal-60",
    };

    for (int sent = 0; sent < 8; sent++) {
        for (int code = 0; code < 8; code++) {
            bool right = true;

            if (code == 4) {
                continue;
            }
            reg_write(0x04, code << 5);
            show(names[sent]);
            for (int line = 0; line < 2; line++) {
                field_row(PATCH_ROW + 2 * line, row);
                right &= luma_at(row, RED_X) == 360 &&
                         cb_at(row, RED_X) == 416 && cr_at(row, RED_X) == 736;
            }
            assert_int(right, code == sent);
        }
    }
}

static void overload_clips_white_and_agc_hides_the_gain(void)
{
    show("pal overdriven");
    g_assert_cmpint(luma_at(row, WHITE_X), <, 700);
    assert_colour(RED_X, 360, 416, 736);

    show("pal");
    set_and_look(0x0a, 0x12);
    assert_colour(RED_X, 360, 416, 736);
    set_and_look(0x0a, 0x52);
    assert_colour(RED_X, 64 + 296 * 752.0 / 626, 416, 736);
}

static void frozen_chroma_gain_follows_the_level(void)
{
    show("pal");
    set_and_look(0x0a, 0xd2);
    assert_near(cr_at(row, RED_X), 512 + 224 * 752.0 / 626, 1);
}

static void picture_is_right_only_after_lock(void)
{
    reg_write(0x04, 0x00);
    wait_ns(FIELD_625 / 2);
    camera(1, "pal");
    wait_ns(LOCK_625 - 3 * FIELD_625);
    assert_int(camera_shown(), 0);
    /* Lock comes half way through this field. */
    assert_int(camera_shown(), 0);
    assert_hex(status_now(), 0x84);
    assert_int(camera_shown(), 1);
}

static void assert_bars(double level)
{
    for (int bar = 0; bar < 8; bar++) {
        double scale = bar ? level : 1;
        double r = !(bar & 2) * scale, g = !(bar & 4) * scale;
        double b = !(bar & 1) * scale, y = 0.299 * r + 0.587 * g + 0.114 * b;

        assert_colour(90 * bar + 44, 64 + 876 * y, 512 + 896 * (b - y) / 1.772,
                      512 + 896 * (r - y) / 1.402);
    }
}

static void no_signal_shows_the_chosen_pattern(void)
{
    show("pal");
    show("off");
    assert_colour(WHITE_X, 64, 512, 512);
    set_and_look(0x0c, 0x01);
    assert_colour(WHITE_X, 139, 848, 457);
    set_and_look(0x0c, 0x02);
    assert_bars(0.75);
    set_and_look(0x0c, 0x03);
    assert_bars(1);
    show("pal");
    assert_int(camera_shown(), 1);
}

static void forced_pattern_covers_the_camera_and_ignores_the_controls(void)
{
    show("pal");
    reg_write(0x05, 0x40, 0x20, 0x10, 0x30);
    set_and_look(0x0c, 0x23);
    assert_bars(1);
}

static void timing_follows_table_7(void)
{
    static const struct {
        uint8_t control, test;
        const char *signal;
        bool is_525;
    } steps[] = {
        { 0x10, 0x00, "off", true },    /* after reset */
        { 0x10, 0x00, "pal", false },
        { 0x50, 0x10, "off", false },   /* the last timing stays */
        { 0x10, 0x28, "ntsc", true },
        { 0x10, 0x28, "off", true },
        { 0x40, 0x20, "ntsc", false },
        { 0x00, 0x30, "pal", true },
        { 0x00, 0x10, "ntsc", false },
        { 0x40, 0x00, "pal", true },
        { 0x00, 0x00, "off", false },
        { 0xa0, 0x00, "off", true },    /* NTSC 4.43 */
    };

    for (int i = 0; i < ARRAY_SIZE(steps); i++) {
        camera(1, steps[i].signal);
        reg_write(0x04, steps[i].control);
        reg_write(0x0c, steps[i].test);
        let_settle();
        assert_int(next_field_is_525(), steps[i].is_525);
    }
}

static void pins_follow_power_and_the_disable_bits(void)
{
    static const struct {
        uint8_t control, output;
        int data, clock;
    } cases[] = {
        { 0x10, 0, DRIVEN, DRIVEN },
        { 0x10, 2, HIGH_Z, DRIVEN },
        { 0x10, 1, DRIVEN, HIGH_Z },
        { 0x12, 0, LOW, LOW },
        { 0x18, 0, LOW, LOW },
        { 0x18, 3, HIGH_Z, HIGH_Z },
    };

    for (int i = 0; i < ARRAY_SIZE(cases); i++) {
        reg_write(0x04, cases[i].control);
        reg_write(0x0d, cases[i].output);
        assert_int(wb_get(WB_DATA_DRIVE), cases[i].data);
        assert_int(wb_get(WB_CLOCK_DRIVE), cases[i].clock);
        assert_int(fields_within(3 * FIELD_625) > 0, i == 0);
    }
    wb_set(WB_SUPPLIES, 0);
    assert_int(wb_get(WB_DATA_DRIVE), HIGH_Z);
    assert_int(wb_get(WB_CLOCK_DRIVE), HIGH_Z);
}

static void field_with_a_break_is_not_sent(void)
{
    show("pal");
    wait_ns(1 * MS);
    reg_write(0x0d, 0x03);
    reg_write(0x0d, 0x00);
    assert_int(fields_within(FIELD_625), 0);
    assert_int(fields_within(FIELD_625), 1);
}

static void clock_can_be_inverted(void)
{
    take_field();
    g_assert_false(wb_get(WB_FIELD_FALLING_EDGE));
    reg_write(0x0d, 0x20);
    take_field();
    g_assert_true(wb_get(WB_FIELD_FALLING_EDGE));
}

static void decoders_share_a_bus_only_at_high_impedance(void)
{
    show("pal");
    wb_set(WB_SUPPLIES, 077);
    i2c_write(0x22, 0x04, 0x18);
    take_field();
    field_words(0, 0, row, 1);
    assert_hex(row[0], 0);

    i2c_write(0x22, 0x0d, 0x03);
    assert_int(camera_shown(), 1);
}

static void raw_adc_is_twice_as_fast_and_has_no_codes(void)
{
    uint16_t line[2 * 1728];
    int low = 1023, high = 0;

    show("pal");
    reg_write(0x0c, 0x80);
    take_field();
    assert_int(wb_get(WB_FIELD_LINE_WORDS), ARRAY_SIZE(line));
    field_words(23 + PATCH_ROW / 2, 0, line, ARRAY_SIZE(line));
    for (int i = 0; i < ARRAY_SIZE(line); i++) {
        low = MIN(low, line[i]);
        high = MAX(high, line[i]);
    }
    assert_int(line[0], 32 + 208);
    assert_int(low, 32);
    assert_near(high, 32 + 208 / 0.3, 1);
}

static const WorkbenchTest tests[] = {
    TEST(every_line_has_the_codes_of_table_2),
    TEST(separate_syncs_follow_table_8),
    TEST(fields_come_at_50_and_59_94_hz),
    TEST(each_camera_sends_its_patches),
    TEST(fields_interleave_and_the_car_moves),
    TEST(contrast_is_a_gain_about_black),
    TEST(brightness_spans_76_ire_each_way),
    TEST(saturation_is_a_gain_of_chroma),
    TEST(hue_turns_45_degrees_each_way),
    TEST(copy_protection_changes_the_gains_but_not_the_registers),
    TEST(clip_narrows_the_range),
    TEST(colour_killer_hides_false_colour),
    TEST(only_the_right_standard_gives_the_right_picture),
    TEST(overload_clips_white_and_agc_hides_the_gain),
    TEST(frozen_chroma_gain_follows_the_level),
    TEST(picture_is_right_only_after_lock),
    TEST(no_signal_shows_the_chosen_pattern),
    TEST(forced_pattern_covers_the_camera_and_ignores_the_controls),
    TEST(timing_follows_table_7),
    TEST(pins_follow_power_and_the_disable_bits),
    TEST(field_with_a_break_is_not_sent),
    TEST(clock_can_be_inverted),
    TEST(decoders_share_a_bus_only_at_high_impedance),
    TEST(raw_adc_is_twice_as_fast_and_has_no_codes),
};

int main(int argc, char **argv)
{
    return workbench_main(argc, argv, "max9526-video", tests,
                          ARRAY_SIZE(tests));
}
