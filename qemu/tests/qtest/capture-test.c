/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The capture blocks, programmed as Linux does, behind a MAX9526
 *
 * Documentation/model.md describes the scene that the tests look at.
 */
#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "test-board.h"

#define VIN "renesas,rcar-gen2-vin"
#define CSI "fsl,imx6ul-csi"

enum {
    VnMC = 0x00, VnMS = 0x04, VnFC = 0x08, VnSLPrC = 0x0c, VnELPrC = 0x10,
    VnSPPrC = 0x14, VnEPPrC = 0x18, VnELPoC = 0x20, VnEPPoC = 0x28,
    VnIS = 0x2c, VnMB1 = 0x30, VnIE = 0x40, VnINTS = 0x44, VnYS = 0x50,
    VnXS = 0x54, VnDMR = 0x58, VnDMR2 = 0x5c, VnUVAOF = 0x60,
};

#define MC_ENABLE       0x000001
#define MC_YUV_OUT      0x000002
#define MC_ODD          0x000000
#define MC_EACH_FIELD   0x000008
#define MC_EVEN         0x000010
#define MC_WEAVE        0x000018
#define MC_HS_VS        0x010000
#define MC_10_BITS      0x020000
#define MC_EVEN_ON_TOP  0x200000
#define MC_FRAMES       (MC_WEAVE | MC_YUV_OUT)
#define MS_EVEN         0x04
#define INT_FRAME       0x02
#define INT_FIELD       0x10
#define DMR2_SYNCS_HIGH 0x60000000

enum {
    CSICR1 = 0x00, CSICR3 = 0x08, CSISR = 0x18, CSIFB1 = 0x28, CSIFB2 = 0x2c,
    CSIIMAG_PARA = 0x34, CSICR18 = 0x48,
};

#define SR_FB1_DONE     BIT(19)
#define SR_FB2_DONE     BIT(20)
#define SR_SWITCH_ERROR BIT(28)

#define GIC_PENDING_32  0x08000204
#define BUFFER(n)       (RAM_BASE + 0x200000 * ((n) + 1))
#define STRIDE          1440
#define LOCK_MS         200

static QTestState *qts;

static void set(unsigned reg, uint32_t value)
{
    qtest_writel(qts, CAPTURE_BASE + reg, value);
}

static uint32_t get(unsigned reg)
{
    return qtest_readl(qts, CAPTURE_BASE + reg);
}

static bool interrupt(void)
{
    return qtest_readl(qts, GIC_PENDING_32) & 1;
}

static void start(const char *compatible, const char *link)
{
    g_autofree char *tree = g_strdup_printf(
        "/ { capture {"
        "  compatible = \"%s\"; reg = <0 0x09200000>; interrupts = <0 0 4>;"
        "  port { in: endpoint { %s }; };"
        "}; };"
        "&i2c0 { decoder {"
        "  compatible = \"maxim,max9526\"; reg = <0x21>;"
        "  port { reg = <2>; endpoint { remote-endpoint = <&in>; }; };"
        "}; };", compatible, link);

    qts = start_board(tree);
    wait_ms(qts, LOCK_MS);
}

/* Returns how many milliseconds passed until the interrupt, or -1. */
static int wait_interrupt(void)
{
    for (int ms = 0; ms < 100; ms++) {
        if (interrupt()) {
            return ms;
        }
        wait_ms(qts, 1);
    }
    return -1;
}

static void vin_prepare(unsigned field_lines)
{
    for (unsigned slot = 0; slot < 3; slot++) {
        set(VnMB1 + 4 * slot, BUFFER(slot));
    }
    set(VnEPPrC, 719);
    set(VnEPPoC, 719);
    set(VnELPrC, field_lines - 1);
    set(VnELPoC, field_lines - 1);
    set(VnIS, 720);
    set(VnDMR2, DMR2_SYNCS_HIGH);
    set(VnIE, INT_FRAME);
}

/* Starts anew, and waits for the first buffer. */
static bool vin_capture(uint32_t mode)
{
    set(VnFC, 0);
    set(VnINTS, UINT32_MAX);
    set(VnMC, mode | MC_ENABLE);
    set(VnFC, 2);
    return wait_interrupt() >= 0;
}

static int luma(unsigned buffer, unsigned x, unsigned row)
{
    return qtest_readb(qts, BUFFER(buffer) + row * STRIDE + 2 * x + 1);
}

/* The diagonal moves by a pixel a row, so it tells which row a line holds. */
static int row_in(unsigned buffer, unsigned line)
{
    uint8_t uyvy[STRIDE];

    qtest_memread(qts, BUFFER(buffer) + line * STRIDE, uyvy, sizeof(uyvy));
    for (int x = 41; x < 168; x++) {
        if (uyvy[2 * x - 1] == 16 && uyvy[2 * x + 1] == 235) {
            return x + 56;
        }
    }
    return -1;
}

static void assert_woven(void)
{
    g_assert_cmpint(row_in(0, 150), ==, 150);
    g_assert_cmpint(row_in(0, 151), ==, 151);
}

static void test_vin_weaves_frames_into_three_slots(void)
{
    start(VIN, "");
    vin_prepare(288);
    g_assert_true(vin_capture(MC_FRAMES));
    assert_woven();
    g_assert_cmpint(luma(0, 0, 575), !=, 0);
    g_assert_cmpint(luma(0, 0, 576), ==, 0);

    for (unsigned frame = 0; frame < 4; frame++) {
        g_assert_cmphex(get(VnMS) & 0x19, ==, frame % 3 << 3 | 1);
        g_assert_cmphex(get(VnINTS) & 0xff, ==, INT_FRAME | INT_FIELD);
        g_assert_cmpint(row_in(frame % 3, 151), ==, 151);
        set(VnINTS, UINT32_MAX);
        g_assert_cmpint(wait_interrupt(), ==, 40);
    }

    set(VnFC, 0);
    set(VnINTS, UINT32_MAX);
    g_assert_cmphex(get(VnMS) & 1, ==, 0);
    g_assert_cmpint(wait_interrupt(), ==, -1);
    qtest_quit(qts);
}

static void test_vin_needs_the_field_order_and_line_count(void)
{
    start(VIN, "");
    rig(qts, "camera 1 ntsc");
    wait_ms(qts, LOCK_MS);
    vin_prepare(288);

    g_assert_true(vin_capture(MC_FRAMES | MC_EVEN_ON_TOP));
    assert_woven();
    g_assert_cmpint(luma(0, 0, 479), !=, 0);
    g_assert_cmpint(luma(0, 0, 575), ==, 0);

    g_assert_true(vin_capture(MC_FRAMES));
    g_assert_cmpint(row_in(0, 150), ==, 151);
    qtest_quit(qts);
}

static void test_vin_takes_single_fields(void)
{
    start(VIN, "");
    vin_prepare(288);
    g_assert_true(vin_capture(MC_ODD | MC_YUV_OUT));
    g_assert_cmpint(row_in(0, 75), ==, 150);
    g_assert_true(vin_capture(MC_EVEN | MC_YUV_OUT));
    g_assert_cmpint(row_in(0, 75), ==, 151);

    set(VnIE, INT_FIELD);
    g_assert_true(vin_capture(MC_EACH_FIELD | MC_YUV_OUT));
    g_assert_false(get(VnMS) & MS_EVEN);
    set(VnINTS, UINT32_MAX);
    g_assert_cmpint(wait_interrupt(), ==, 20);
    g_assert_true(get(VnMS) & MS_EVEN);
    g_assert_cmpint(row_in(0, 75), ==, 150);
    g_assert_cmpint(row_in(1, 75), ==, 151);
    qtest_quit(qts);
}

static void test_vin_crops_and_scales(void)
{
    start(VIN, "");
    vin_prepare(288);
    /* The black, grey and white patches, half as wide and twice as high */
    set(VnSPPrC, 360);
    set(VnEPPrC, 599);
    set(VnSLPrC, 8);
    set(VnELPrC, 39);
    set(VnXS, 8192);
    set(VnYS, 2048);
    g_assert_true(vin_capture(MC_FRAMES));
    for (unsigned row = 0; row < 128; row += 127) {
        g_assert_cmpint(luma(0, 39, row), ==, 16);
        g_assert_cmpint(luma(0, 40, row), ==, 126);
        g_assert_cmpint(luma(0, 119, row), ==, 235);
        g_assert_cmpint(luma(0, 120, row), ==, 0);
    }
    g_assert_cmpint(luma(0, 0, 128), ==, 0);
    qtest_quit(qts);
}

/* The red patch is Y 90, Cb 102, Cr 187, which is RGB 180, 48, 34. */
static void test_vin_stores_each_pixel_format(void)
{
    static const struct {
        uint32_t mode, dmr, stride;
        unsigned offset;
        uint32_t bytes;
    } formats[] = {
        { MC_YUV_OUT, 0x0000, 720, 2 * 160, 0x5abb5a66 },       /* UYVY */
        { MC_YUV_OUT, 0x0010, 720, 2 * 160, 0xbb5a665a },       /* YUYV */
        { MC_YUV_OUT, 0x0002, 1440, 160, 0x5a5a5a5a },          /* NV16, Y */
        { MC_YUV_OUT, 0x0002, 1440, 0x100000 + 160, 0xbb66bb66 },
        { MC_YUV_OUT, 0x1002, 720, 160, 0x5a5a5a5a },           /* GREY */
        { 0, 0x0000, 720, 2 * 160, 0xb184b184 },                /* RGB565 */
        { 0, 0x0005, 720, 2 * 160, 0xd8c4d8c4 },                /* ARGB555 */
        { 0, 0x80000101, 360, 4 * 160, 0x80b43022 },            /* ABGR32 */
    };

    start(VIN, "");
    vin_prepare(288);
    set(VnUVAOF, 0x100000);
    for (unsigned i = 0; i < ARRAY_SIZE(formats); i++) {
        uint64_t pixels = BUFFER(0) + 40 * STRIDE + formats[i].offset;

        qtest_writel(qts, pixels, 0);
        set(VnDMR, formats[i].dmr);
        set(VnIS, formats[i].stride);
        g_assert_true(vin_capture(MC_WEAVE | formats[i].mode));
        g_assert_cmphex(qtest_readl(qts, pixels), ==, formats[i].bytes);
    }
    qtest_quit(qts);
}

typedef struct BusCase {
    const char *name;
    const char *link;
    uint32_t mode;
    const char *right;      /* what the decoder has to be set to */
    const char *wrong;
} BusCase;

static const BusCase bus_cases[] = {
    { "data-high-z", "", 0, "poke 0x0d 0", "poke 0x0d 0x02" },
    { "clock-high-z", "", 0, "poke 0x0d 0", "poke 0x0d 0x01" },
    { "raw-samples", "", 0, "poke 0x0c 0", "poke 0x0c 0x80" },
    { "rising-edge", "", 0, "poke 0x0d 0", "poke 0x0d 0x20" },
    { "falling-edge", "pclk-sample = <0>;", 0,
      "poke 0x0d 0x20", "poke 0x0d 0" },
    { "10-bits", "bus-width = <10>;", MC_10_BITS,
      "poke 0x0d 0", "poke 0x0d 0x04" },
    { "hs-vs", "", MC_HS_VS, "poke 0x0d 0x04", "poke 0x0d 0" },
};

static void test_vin_bus(const void *data)
{
    const BusCase *bus = data;

    start(VIN, bus->link);
    vin_prepare(288);
    rig(qts, bus->wrong);
    g_assert_false(vin_capture(MC_FRAMES | bus->mode));
    rig(qts, bus->right);
    g_assert_true(vin_capture(MC_FRAMES | bus->mode));
    assert_woven();
    g_assert_false(vin_capture(MC_FRAMES | (bus->mode ^ MC_10_BITS)));
    set(VnDMR2, 0);
    g_assert_cmpint(vin_capture(MC_FRAMES | bus->mode), ==,
                    bus->mode != MC_HS_VS);
    qtest_quit(qts);
}

static void csi_start(unsigned height)
{
    set(CSICR1, 0x00181b12);
    set(CSIIMAG_PARA, STRIDE << 16 | height);
    set(CSIFB1, BUFFER(0));
    set(CSIFB2, BUFFER(1));
    set(CSICR3, 0x5000);
    set(CSICR18, 0x80000230);
}

static void test_csi_takes_a_field_into_each_buffer(void)
{
    start(CSI, "");
    csi_start(288);
    g_assert_cmpint(wait_interrupt(), >=, 20);
    for (unsigned field = 0; field < 4; field++) {
        g_assert_cmphex(get(CSISR), ==, field & 1 ? SR_FB2_DONE : SR_FB1_DONE);
        g_assert_cmpint(row_in(field & 1, 75), ==, 150 + (field & 1));
        set(CSISR, UINT32_MAX);
        g_assert_cmpint(wait_interrupt(), ==, 20);
    }
    g_assert_cmpint(luma(0, 0, 287), !=, 0);
    g_assert_cmpint(luma(0, 0, 288), ==, 0);

    wait_ms(qts, 100);
    g_assert_cmphex(get(CSISR), ==, SR_FB1_DONE);
    qtest_quit(qts);
}

static void test_csi_cannot_fill_a_buffer_from_a_shorter_field(void)
{
    start(CSI, "");
    csi_start(576);
    g_assert_cmpint(wait_interrupt(), >, 0);
    g_assert_cmphex(get(CSISR), ==, SR_SWITCH_ERROR);
    qtest_quit(qts);
}

static void test_csi_needs_the_clock_edge(void)
{
    start(CSI, "");
    rig(qts, "poke 0x0d 0x20");
    csi_start(288);
    g_assert_cmpint(wait_interrupt(), ==, -1);
    set(CSICR1, get(CSICR1) & ~2);
    g_assert_cmpint(wait_interrupt(), >, 0);
    qtest_quit(qts);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    qtest_add_func("/vin/weaves-frames-into-three-slots",
                   test_vin_weaves_frames_into_three_slots);
    qtest_add_func("/vin/needs-the-field-order-and-line-count",
                   test_vin_needs_the_field_order_and_line_count);
    qtest_add_func("/vin/takes-single-fields", test_vin_takes_single_fields);
    qtest_add_func("/vin/crops-and-scales", test_vin_crops_and_scales);
    qtest_add_func("/vin/stores-each-pixel-format",
                   test_vin_stores_each_pixel_format);
    for (unsigned i = 0; i < ARRAY_SIZE(bus_cases); i++) {
        g_autofree char *path = g_strconcat("/vin/bus/", bus_cases[i].name,
                                            NULL);

        qtest_add_data_func(path, &bus_cases[i], test_vin_bus);
    }
    qtest_add_func("/csi/takes-a-field-into-each-buffer",
                   test_csi_takes_a_field_into_each_buffer);
    qtest_add_func("/csi/cannot-fill-a-buffer-from-a-shorter-field",
                   test_csi_cannot_fill_a_buffer_from_a_shorter_field);
    qtest_add_func("/csi/needs-the-clock-edge", test_csi_needs_the_clock_edge);
    return g_test_run();
}
