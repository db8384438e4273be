/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How the machine solders the video filters, and the rig's commands for them
 */
#include "qemu/osdep.h"
#include "test-board.h"

#define GPIO_SINGLE_PIN 0x09032000
#define GPIO_DATA       0x3fc
#define GPIO_DIRECTION  0x400
#define DATA_PIN        (1 << 2)

/* A MAX7472 before VIN1, and the second channel of a MAX7430 before VIN2 */
static const char board[] =
    "/ {"
    "  gpio2: gpio2 { reg = <0 0x09032000>; };"
    "  vcc: vcc { gpio = <&gpio3 0 0>; enable-active-high; };"
    "  mspb { data-gpios = <&gpio2 2 6>; vcc-supply = <&vcc>;"
    "    a { compatible = \"maxim,max7428\"; reg = <0>; };"
    "    b { compatible = \"maxim,max7430\"; reg = <7>;"
    "        maxim,rext-picofarads = <1000>;"
    "        ports { port@5 { reg = <5>; b_out: endpoint { }; }; }; };"
    "  };"
    "};"
    "&i2c0 {"
    "  filter { compatible = \"maxim,max7472\"; reg = <0x48>;"
    "    avdd-supply = <&vcc>;"
    "    ports { port@3 { reg = <3>; filter_out: endpoint { }; }; }; };"
    "  decoder { compatible = \"maxim,max9526\"; reg = <0x21>; ports {"
    "    port@0 { reg = <0>; endpoint { remote-endpoint = <&filter_out>; }; };"
    "    port@1 { reg = <1>; endpoint { remote-endpoint = <&b_out>; }; };"
    "  }; };"
    "};";

static QTestState *qts;

#define assert_rig(command, answer) \
    g_assert_cmpstr(rig(qts, command), ==, answer)

static void start_powered(void)
{
    qts = start_board(board);
    assert_rig("filter 0x48 power", "off");
    assert_rig("filter 2.0 power", "off");
    qtest_writel(qts, GPIO_SUPPLIES + GPIO_DIRECTION, 1);
    qtest_writel(qts, GPIO_SUPPLIES + GPIO_DATA, 1);
    assert_rig("filter 0x48 power", "run");
    assert_rig("filter 2.0 power", "run");
}

static unsigned active_inputs(void)
{
    wait_ms(qts, 50);
    return g_ascii_strtoull(rig(qts, "regs"), NULL, 16) & 0xc0;
}

/*
 * T, 0 and 1 as in the datasheet. L is almost too long for a T, and I is the
 * pause that initializes 1 nF.
 */
static void put_pulses(const char *pulses)
{
    for (; *pulses; pulses++) {
        int us = *pulses == 'L' ? 118 : *pulses == 'T' ? 100 :
                 *pulses == '1' ? 30 : 5;

        if (*pulses == 'I') {
            qtest_clock_step(qts, (171 - 20) * 1000);
            continue;
        }
        qtest_clock_step(qts, 20 * 1000);
        qtest_writel(qts, GPIO_SINGLE_PIN + GPIO_DIRECTION, DATA_PIN);
        qtest_writel(qts, GPIO_SINGLE_PIN + GPIO_DATA, 0);
        qtest_clock_step(qts, us * 1000);
        qtest_writel(qts, GPIO_SINGLE_PIN + GPIO_DIRECTION, 0);
    }
}

static bool pin_high(void)
{
    return qtest_readl(qts, GPIO_SINGLE_PIN + GPIO_DATA) & DATA_PIN;
}

static void test_cameras_reach_the_decoder_through_the_filters(void)
{
    start_powered();
    g_assert_cmphex(active_inputs(), ==, 0xc0);
    rig(qts, "camera 1 off");
    rig(qts, "camera 4 off");
    g_assert_cmphex(active_inputs(), ==, 0);

    /* Input B for the second channel */
    put_pulses("T000" "00000110" "00000100" "T111");
    assert_rig("filter 2.7 regs", "60 20");
    g_assert_cmphex(active_inputs(), ==, 0x40);
    rig(qts, "camera 5 off");
    g_assert_cmphex(active_inputs(), ==, 0);
    assert_rig("filter 2.0 traffic", "1 24");
    /* A zero of 5 us is 3 us from a limit, in a range of 7. */
    assert_rig("filter 2.0 margin", "42");
    assert_rig("filter 2.0 margin", "50");
    qtest_quit(qts);
}

static void test_chip_answers_on_the_gpio(void)
{
    start_powered();
    put_pulses("T011" "I" "1110" "T111");
    assert_rig("filter 2.7 address", "7");
    assert_rig("filter 2.0 address", "0");
    put_pulses("T010" "1110" "T111" "T101" "0");
    qtest_clock_step(qts, 3000);
    g_assert_false(pin_high());
    qtest_clock_step(qts, 3000);
    g_assert_true(pin_high());
    assert_rig("violations", "");
    qtest_quit(qts);
}

static void test_wait_has_no_margin(void)
{
    start_powered();
    put_pulses("L" "T011" "I" "1110" "T111");
    assert_rig("filter 2.0 margin", "42");
    put_pulses("L010" "1110" "T111");
    assert_rig("filter 2.0 margin", "5");
    assert_rig("violations", "");
    qtest_quit(qts);
}

static void test_faults(void)
{
    start_powered();
    rig(qts, "filter 2.0 capacitor 1000");
    rig(qts, "filter 2.7 present off");
    put_pulses("T011" "I" "1000" "T111");
    assert_rig("filter 2.0 address", "1");
    assert_rig("filter 2.7 address", "0");

    rig(qts, "filter 2.0 fault corrupt 1");
    put_pulses("T000" "00000000" "T111");
    assert_rig("filter 2.0 regs", "04");
    rig(qts, "filter 2.0 fault brownout");
    assert_rig("filter 2.0 regs", "60");
    assert_rig("filter 2.0 address", "0");

    rig(qts, "after 1 filter 2.0 fault stuck on");
    g_assert_true(pin_high());
    wait_ms(qts, 1);
    g_assert_false(pin_high());
    rig(qts, "filter 2.0 fault stuck off");
    assert_rig("violations", "");
    qtest_quit(qts);
}

static void test_bad_commands_are_refused(void)
{
    static const char *const commands[] = {
        "filter 0x49 regs", "filter 0x48", "filter 0x48 address",
        "filter 0x48 present", "filter 0x48 present maybe", "filter 2.0 fault",
        "filter 2.0 capacitor 1nF", "filter 2.0 fault corrupt 1 x",
        "filter 0x48 quirk init-by-pulses on", "filter 0x48 margin",
        "filter 2.0 quirk init-by-pulses maybe",
    };

    start_powered();
    for (int i = 0; i < ARRAY_SIZE(commands); i++) {
        rig_expect(qts, commands[i], true);
    }
    assert_rig("filter 0x48 regs", "03 ff 00");
    assert_rig("--chip 0x48 i2c", "0 0");
    qtest_quit(qts);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    qtest_add_func("filter-board/cameras_reach_the_decoder_through_the_filters",
                   test_cameras_reach_the_decoder_through_the_filters);
    qtest_add_func("filter-board/chip_answers_on_the_gpio",
                   test_chip_answers_on_the_gpio);
    qtest_add_func("filter-board/wait_has_no_margin", test_wait_has_no_margin);
    qtest_add_func("filter-board/faults", test_faults);
    qtest_add_func("filter-board/bad_commands_are_refused",
                   test_bad_commands_are_refused);
    return g_test_run();
}
