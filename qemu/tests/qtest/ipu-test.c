/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The IPU where Linux's drivers don't take it; the topic "ipu" has the rest
 */
#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "test-board.h"

#define IPU_BASE        0x09400000
#define MUX_REGISTER    0x09801004
#define MUX_PARALLEL    BIT(19)
#define GIC_PENDING_32  0x08000204
#define SYNC_LINE       BIT(0)
#define ERROR_LINE      BIT(1)
#define BUFFER          (RAM_BASE + 0x200000)

enum {
    CONF = 0x200000, EOF_CTRL = 0x20003c, NFB4EOF_CTRL = 0x20004c,
    GPR = 0x2000e4, EOF_STAT = 0x200200, NFB4EOF_STAT = 0x200210,
    BUF0_RDY = 0x200268, CHA_EN = 0x208004, SENS_CONF = 0x230000,
    SENS_FRM_SIZE = 0x230004, ACT_FRM_SIZE = 0x230008, CCIR_CODE_1 = 0x230014,
    CCIR_CODE_3 = 0x23001c, CPMEM = 0x300000,
};

#define CONF_CAPTURE    0x101
#define CONF_MIPI       BIT(28)
#define INTERLACED      0x04000a30
#define PROGRESSIVE     0x04000a20
#define GATED           0x04008a00
#define F_0_FIRST       0x01040596
#define F_1_FIRST       0x010d07df

static QTestState *qts;

static void set(unsigned reg, uint32_t value)
{
    qtest_writel(qts, IPU_BASE + reg, value);
}

static unsigned interrupts(void)
{
    return qtest_readl(qts, GIC_PENDING_32) & (SYNC_LINE | ERROR_LINE);
}

/* One buffer for unwoven UYVY of 720 pixels and @lines, from a PAL camera */
static void prepare(unsigned lines)
{
    qts = start_board(
        "/ {"
        "  ipu {"
        "    compatible = \"fsl,imx6q-ipu\"; reg = <0 0x09400000>;"
        "    interrupts = <0 0 4>, <0 1 4>;"
        "    port { endpoint { remote-endpoint = <&out>; }; };"
        "  };"
        "  syscon {"
        "    reg = <0 0x09801000>;"
        "    control: control { mux-reg-masks = <4 0x80000>; };"
        "    mux {"
        "      compatible = \"video-mux\"; mux-controls = <&control 0>;"
        "      port@1 { reg = <1>; in: endpoint { }; };"
        "      port@2 { reg = <2>; out: endpoint { }; };"
        "    };"
        "  };"
        "};"
        "&i2c0 { decoder {"
        "  compatible = \"maxim,max9526\"; reg = <0x21>;"
        "  port { reg = <2>; endpoint { remote-endpoint = <&in>; }; };"
        "}; };");
    wait_ms(qts, 200);

    qtest_writel(qts, MUX_REGISTER, MUX_PARALLEL);
    set(SENS_CONF, INTERLACED);
    set(SENS_FRM_SIZE, 624 << 16 | 719);
    set(ACT_FRM_SIZE, (lines - 1) << 16 | 719);
    set(CCIR_CODE_1, F_0_FIRST);
    set(CCIR_CODE_3, 0xff0000);
    set(CPMEM + 0x0c, 719u << 29);
    set(CPMEM + 0x10, 719 >> 3 | (lines - 1) << 10);
    set(CPMEM + 0x20, BUFFER / 8);
    set(CPMEM + 0x28, 0xa << 21);
    set(CPMEM + 0x2c, 1439 << 6);
    set(BUF0_RDY, 1);
    set(CHA_EN, 1);
    set(EOF_CTRL, 1);
    set(NFB4EOF_CTRL, 1);
}

static unsigned first_interrupts(uint32_t conf)
{
    set(CONF, conf);
    for (int ms = 0; ms < 150 && !interrupts(); ms++) {
        wait_ms(qts, 1);
    }
    return interrupts();
}

/* The diagonal is white from x = row - 56 on. */
static void assert_row(unsigned line, unsigned row)
{
    uint64_t luma = BUFFER + line * 1440 + 2 * (row - 56) + 1;

    g_assert_cmpint(qtest_readb(qts, luma - 2), ==, 16);
    g_assert_cmpint(qtest_readb(qts, luma), ==, 235);
}

static void test_frame_with_no_buffer_raises_the_error_line(void)
{
    prepare(576);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, SYNC_LINE);
    set(EOF_STAT, 1);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, ERROR_LINE);
    set(NFB4EOF_CTRL, 0);
    g_assert_cmphex(interrupts(), ==, 0);
    g_assert_cmphex(qtest_readl(qts, IPU_BASE + NFB4EOF_STAT), ==, 1);
    qtest_quit(qts);
}

static void test_buffer_can_be_taken_back(void)
{
    prepare(576);
    set(GPR, 0xf0000000);
    set(BUF0_RDY, 1);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, ERROR_LINE);
    qtest_quit(qts);
}

static void test_frame_with_too_few_lines_raises_the_error_line(void)
{
    prepare(580);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, ERROR_LINE);
    qtest_quit(qts);
}

static void test_needs_the_parallel_pins_and_bt656(void)
{
    prepare(576);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE | CONF_MIPI), ==, 0);
    qtest_writel(qts, MUX_REGISTER, 0);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, 0);
    qtest_writel(qts, MUX_REGISTER, MUX_PARALLEL);
    set(SENS_CONF, GATED);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, 0);
    set(SENS_CONF, INTERLACED);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, SYNC_LINE);
    qtest_quit(qts);
}

static void test_codes_choose_the_first_field(void)
{
    prepare(576);
    set(CCIR_CODE_1, F_1_FIRST);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, SYNC_LINE);
    assert_row(75, 151);
    assert_row(288 + 75, 150);
    qtest_quit(qts);
}

static void test_progressive_frame_is_one_field(void)
{
    prepare(288);
    set(SENS_CONF, PROGRESSIVE);
    g_assert_cmphex(first_interrupts(CONF_CAPTURE), ==, SYNC_LINE);
    assert_row(75, 150);
    assert_row(76, 152);
    qtest_quit(qts);
}

static void test_rig_refuses_what_it_does_not_know(void)
{
    prepare(576);
    g_assert_nonnull(strstr(rig_expect(qts, "ipu skip on", true), "skip-once"));
    g_assert_nonnull(strstr(rig_expect(qts, "ipu skip-once 1", true), "'1'"));
    qtest_quit(qts);

    qts = start_board("");
    g_assert_nonnull(strstr(rig_expect(qts, "ipu skip-once on", true),
                            "no IPU"));
    qtest_quit(qts);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    qtest_add_func("/ipu/frame-with-no-buffer-raises-the-error-line",
                   test_frame_with_no_buffer_raises_the_error_line);
    qtest_add_func("/ipu/buffer-can-be-taken-back",
                   test_buffer_can_be_taken_back);
    qtest_add_func("/ipu/frame-with-too-few-lines-raises-the-error-line",
                   test_frame_with_too_few_lines_raises_the_error_line);
    qtest_add_func("/ipu/needs-the-parallel-pins-and-bt656",
                   test_needs_the_parallel_pins_and_bt656);
    qtest_add_func("/ipu/codes-choose-the-first-field",
                   test_codes_choose_the_first_field);
    qtest_add_func("/ipu/progressive-frame-is-one-field",
                   test_progressive_frame_is_one_field);
    qtest_add_func("/ipu/rig-refuses-what-it-does-not-know",
                   test_rig_refuses_what_it_does_not_know);
    return g_test_run();
}
