/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The board's I2C controller, with a decoder as its target
 */
#include "qemu/osdep.h"
#include "test-board.h"

#define CONTROL     0x09040000
#define TARGET      0x09040004
#define TOKENS      0x09040008
#define TX_DATA     0x09040010
#define RX_DATA     0x09040018
#define GIC_PENDING 0x08000204      /* of the SPIs from 0 */
#define GIC_BY_EDGE 0x08000c08
#define SPI         11

#define START       0x1
#define BUSY        0x4
#define ERROR       0x8

#define BIT_NS      2500

static QTestState *qts;

static void start(void)
{
    qts = start_board("&rig { chip { reg = <0x21>; }; };");
    qtest_writel(qts, GIC_BY_EDGE, 2 << 2 * SPI);
    qtest_writel(qts, TARGET, 0x21 << 1);
}

/* START, the address to Write or Read, a byte, the last byte, and stoP */
static void begin(const char *steps, uint32_t bytes)
{
    static const char tokens[] = "?SWRblP";
    uint64_t list = 0;

    for (unsigned n = 0; steps[n]; n++) {
        list |= (uint64_t)(strchr(tokens, steps[n]) - tokens) << 4 * n;
    }
    qtest_writel(qts, CONTROL, 0);
    qtest_writel(qts, TOKENS, list);
    qtest_writel(qts, TOKENS + 4, list >> 32);
    qtest_writel(qts, TX_DATA, bytes);
    qtest_writel(qts, CONTROL, START);
}

static uint32_t status(void)
{
    return qtest_readl(qts, CONTROL) & (BUSY | ERROR);
}

static uint32_t run(const char *steps, uint32_t bytes)
{
    begin(steps, bytes);
    wait_ms(qts, 1);
    return status();
}

static bool interrupted(void)
{
    return qtest_readl(qts, GIC_PENDING) & 1 << SPI;
}

static void test_a_list_takes_its_time_at_400_khz(void)
{
    start();
    begin("SWbbP", 0x1105);
    qtest_clock_step(qts, (1 + 3 * 9 + 1) * BIT_NS - 1);
    g_assert_cmphex(status(), ==, BUSY);
    g_assert_false(interrupted());

    qtest_clock_step(qts, 1);
    g_assert_cmphex(status(), ==, 0);
    g_assert_true(interrupted());
    g_assert_true(g_str_has_suffix(rig(qts, "trace"), " W 05 11"));
    qtest_quit(qts);
}

static void test_a_start_without_a_stop_before_it_is_repeated(void)
{
    start();
    g_assert_cmphex(run("SWb", 0x04), ==, 0);
    g_assert_cmphex(run("SRbbbbbbblP", 0), ==, 0);
    g_assert_cmphex(qtest_readl(qts, RX_DATA), ==, 0x80008010);
    g_assert_cmphex(qtest_readl(qts, RX_DATA + 4), ==, 0x23000288);
    g_assert_cmpstr(rig(qts, "i2c"), ==, "1 9");
    qtest_quit(qts);
}

static void test_a_nak_ends_the_transfer(void)
{
    start();
    rig(qts, "fault nak 1");
    g_assert_cmphex(run("SWbbP", 0x1105), ==, ERROR);
    g_assert_cmpstr(rig(qts, "i2c"), ==, "1 0");
    g_assert_cmphex(run("SWbbP", 0x1105), ==, 0);
    g_assert_cmpstr(rig(qts, "i2c"), ==, "2 2");

    qtest_writel(qts, TARGET, 0x22 << 1);
    g_assert_cmphex(run("SWP", 0), ==, ERROR);
    qtest_quit(qts);
}

static void test_a_list_that_is_given_up_does_nothing(void)
{
    start();
    begin("SWbbP", 0x1105);
    qtest_writel(qts, CONTROL, 0);
    wait_ms(qts, 1);
    g_assert_cmphex(status(), ==, 0);
    g_assert_false(interrupted());
    g_assert_cmpstr(rig(qts, "i2c"), ==, "0 0");
    qtest_quit(qts);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    qtest_add_func("controller/time", test_a_list_takes_its_time_at_400_khz);
    qtest_add_func("controller/repeated-start",
                   test_a_start_without_a_stop_before_it_is_repeated);
    qtest_add_func("controller/nak", test_a_nak_ends_the_transfer);
    qtest_add_func("controller/given-up",
                   test_a_list_that_is_given_up_does_nothing);
    return g_test_run();
}
