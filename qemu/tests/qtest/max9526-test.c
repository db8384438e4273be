/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The MAX9526 model against its datasheet: bus, registers, power and status
 *
 * The numbers are the datasheet's; none comes from the model's headers.
 */
#include "qemu/osdep.h"
#include "max9526-workbench.h"

enum {
    VID1 = 0x80, VID2 = 0x40, CTHR = 0x10, ADCOVR = 0x08,
    HLOCK = 0x04, NONSTD = 0x02, LSTLCK = 0x01,
    L525 = 0x40, ACP = 0x01,
    AUTOD = 0x10, SHDN = 0x08, RESET = 0x04, SLEEP = 0x02, RESET_S = 0x01,
};

#define UNLOCKED (CTHR | LSTLCK)

static const uint8_t power_on[16] = {
    [2] = 0x00, 0x00, 0x10, 0x80, 0x00, 0x80, 0x88,
    0x02, 0x00, 0x23, 0x00, 0x00, 0x03, 0x18,
};

static const struct {
    const char *name;
    uint8_t stdsel;
    bool is_525;
} standards[] = {
    { "pal", 0x00, false }, { "pal-nc", 0x20, false },
    { "ntsc", 0x40, true }, { "pal-m", 0x60, true },
    { "ntsc-443", 0xa0, true }, { "ntsc-j", 0xc0, true },
    { "pal-60", 0xe0, true },
};

static void lock_to(const char *signal)
{
    camera(1, signal);
    wait_ns(LOCK_625);
    status_now();
    reg_read(0x01);
}

static void quirk(const char *name)
{
    set_property("decoder", name, "%i", true);
}

static bool irq(void)
{
    return wb_get(WB_IRQ);
}

static void assert_power(const char *state)
{
    g_assert_cmpstr(get_text("decoder", "power"), ==, state);
}

static void assert_power_on_values(void)
{
    for (int reg = 2; reg < 16; reg++) {
        assert_hex(reg_read(reg), power_on[reg]);
    }
}

static void assert_rises_after(uint8_t bit, int64_t ns)
{
    wait_ns(ns - 1);
    assert_hex(status_now() & bit, 0);
    wait_ns(1);
    assert_hex(status_now() & bit, bit);
}

static void starts_with_the_values_of_table_4(void)
{
    assert_power_on_values();
    assert_power("run");
    g_assert_false(irq());
    g_assert_false(i2c_answers(0x20));
}

static void pointer_advances_in_writes_and_reads(void)
{
    reg_write(0x05, 0x11, 0x22, 0x33, 0x44);
    i2c_start(DECODER, false);
    i2c_put(0x04);
    i2c_start(DECODER, true);
    assert_hex(i2c_get(), 0x10);
    for (int i = 1; i <= 4; i++) {
        assert_hex(i2c_get(), 0x11 * i);
    }
    i2c_stop();
}

static void read_after_stop_starts_at_status_and_clears_it(void)
{
    camera(1, "pal");
    wait_ns(LOCK_625);
    reg_write(0x08);
    i2c_start(DECODER, true);
    assert_hex(i2c_get(), VID1 | UNLOCKED);
    i2c_stop();
    assert_hex(reg_read(0x00), VID1 | HLOCK);
}

static void every_field_keeps_what_is_written(void)
{
    static const uint8_t flipped[16] = {
        [2] = 0xdf, 0x41, 0xea, 0x7f, 0xff, 0x7f, 0x77,
        0xf0, 0xdf, 0xec, 0xbb, 0x7f, 0x3c, 0x37,
    };

    for (int reg = 2; reg < 16; reg++) {
        reg_write(reg, flipped[reg]);
    }
    for (int reg = 2; reg < 16; reg++) {
        assert_hex(reg_read(reg), flipped[reg]);
    }
}

static void status_is_read_only(void)
{
    lock_to("pal");
    reg_write(0x00, 0x7b, 0xff);
    assert_hex(reg_read(0x00), VID1 | HLOCK);
    assert_hex(reg_read(0x01), 0);
}

static void activity_takes_a_field_and_ends_at_once(void)
{
    camera(1, "pal");
    assert_rises_after(VID1, FIELD_625);
    camera(2, "ntsc");
    assert_rises_after(VID2, FIELD_525);
    camera(1, "off");
    assert_hex(status_now(), VID2 | UNLOCKED);
}

static void each_standard_locks_in_three_frames(void)
{
    for (int i = 0; i < ARRAY_SIZE(standards); i++) {
        reg_write(0x04, standards[i].stdsel);
        camera(1, standards[i].name);
        assert_rises_after(HLOCK, standards[i].is_525 ? LOCK_525 : LOCK_625);
        assert_hex(reg_read(0x00), VID1 | HLOCK);
        assert_hex(reg_read(0x01), standards[i].is_525 ? L525 : 0);
    }
}

static void latches_keep_a_fault_until_it_is_read(void)
{
    lock_to("pal");
    camera(1, "pal overdriven");
    camera(1, "off");
    camera(1, "pal");
    wait_ns(LOCK_625);
    reg_read(0x01);
    assert_hex(reg_read(0x00), VID1 | ADCOVR | UNLOCKED);
    assert_hex(reg_read(0x00), VID1 | HLOCK);
}

static void flags_follow_the_source(void)
{
    static const struct {
        const char *signal;
        uint8_t status0, status1;
    } cases[] = {
        { "pal mono", CTHR, 0 },
        { "secam", CTHR, 0 },
        { "ntsc vcr", NONSTD, L525 },
        { "ntsc protected", 0, L525 | ACP },
        { "pal overdriven", ADCOVR, 0 },
        { "pal-nc", CTHR | LSTLCK, 0 },
        { "pal-60", CTHR | LSTLCK, L525 },
    };

    for (int i = 0; i < ARRAY_SIZE(cases); i++) {
        lock_to(cases[i].signal);
        assert_hex(reg_read(0x00), VID1 | HLOCK | cases[i].status0);
        assert_hex(reg_read(0x01), cases[i].status1);
    }
}

static void colour_threshold_can_be_off(void)
{
    lock_to("pal mono");
    for (int code = 0; code < 16; code++) {
        reg_write(0x0b, 0x20 | code);
        assert_hex(status_now() & CTHR, code < 2 ? 0 : CTHR);
    }
}

static void manual_gain_overloads_the_adc_from_code_5(void)
{
    lock_to("pal");
    for (int code = 0; code < 16; code++) {
        reg_write(0x0a, code);
        assert_hex(status_now(), VID1 | HLOCK);
        reg_write(0x0a, 0x10 | code);
        assert_hex(status_now(), VID1 | HLOCK | (code < 5 ? 0 : ADCOVR));
    }
}

static void swap_without_a_gap_loses_lock_but_not_activity(void)
{
    lock_to("pal");
    camera(1, "ntsc");
    assert_hex(reg_read(0x00), VID1 | UNLOCKED);
    assert_hex(reg_read(0x01), 0);
    assert_rises_after(HLOCK, LOCK_525);
    assert_hex(reg_read(0x01), L525);
}

static void input_switch_locks_again(void)
{
    camera(2, "pal");
    lock_to("pal");
    reg_write(0x09, 0x42);
    assert_rises_after(HLOCK, LOCK_625);
    assert_int(camera_shown(), 2);
}

static void autoselect_prefers_vin1_but_stays_on_vin2(void)
{
    reg_write(0x09, 0xc2);
    camera(2, "ntsc");
    lock_to("pal");
    assert_int(camera_shown(), 1);

    lock_to("off");
    lock_to("pal");
    assert_int(camera_shown(), 2);

    reg_write(0x04, AUTOD | SLEEP);
    reg_write(0x04, AUTOD);
    wait_ns(LOCK_625 + FIELD_625);
    assert_int(camera_shown(), 1);

    lock_to("off");
    camera(2, "off");
    lock_to("pal");
    assert_hex(status_now(), VID1 | HLOCK);
}

static void only_a_change_of_decoding_loses_lock(void)
{
    lock_to("ntsc");
    reg_write(0x04, 0x40);
    reg_write(0x04, 0x40 | AUTOD);
    reg_write(0x05, 1, 2, 3, 4, 0x30, 0xc0, 0xe3, 0x22, 0x67, 0x27, 0x34);
    assert_hex(reg_read(0x00), VID1 | HLOCK);

    reg_write(0x04, 0xc0);
    assert_rises_after(HLOCK, LOCK_525);
    reg_write(0x0e, 0x33);
    assert_rises_after(HLOCK, LOCK_525);
}

static void vcr_defeats_the_line_locked_pll(void)
{
    reg_write(0x0e, 0x23);
    lock_to("pal vcr");
    assert_hex(status_now(), VID1 | NONSTD | UNLOCKED);
    assert_int(camera_shown(), 0);
    reg_write(0x0e, 0x33);
    assert_rises_after(HLOCK, LOCK_625);
}

/* Whether a change interrupts. Only a read of @reg may release the pin. */
static bool interrupts(int number, const char *signal, uint8_t reg)
{
    bool raised;

    camera(number, signal);
    wait_ns(LOCK_625);
    raised = irq();
    reg_read(!reg);
    assert_int(irq(), raised);
    reg_read(reg);
    g_assert_false(irq());
    return raised;
}

static void each_interrupt_has_its_edges_and_its_mask(void)
{
    static const struct {
        uint8_t reg, bit;
        int camera;
        const char *there, *back;
        bool both_ways;
    } cases[] = {
        { 0, VID1, 1, "off", "pal", true },
        { 0, VID2, 2, "pal", "off", true },
        { 0, CTHR, 1, "pal mono", "pal", false },
        { 0, ADCOVR, 1, "pal overdriven", "pal", false },
        { 0, HLOCK, 1, "off", "pal", false },
        { 0, NONSTD, 1, "pal vcr", "pal", false },
        { 0, LSTLCK, 1, "off", "pal", false },
        { 1, L525, 1, "ntsc", "pal", true },
        { 1, ACP, 1, "pal protected", "pal", true },
    };

    lock_to("pal");
    for (int i = 0; i < ARRAY_SIZE(cases); i++) {
        uint8_t reg = cases[i].reg;

        for (int enabled = 0; enabled < 2; enabled++) {
            reg_write(0x02, 0, 0);
            reg_write(0x02 + reg, enabled * cases[i].bit);
            assert_int(interrupts(cases[i].camera, cases[i].there, reg),
                       enabled);
            assert_int(interrupts(cases[i].camera, cases[i].back, reg),
                       enabled && cases[i].both_ways);
        }
    }
}

static void gaining_lock_does_not_interrupt(void)
{
    reg_write(0x02, 0xdf);
    camera(1, "pal");
    wait_ns(FIELD_625);
    g_assert_true(irq());
    reg_read(0x00);
    wait_ns(LOCK_625);
    g_assert_false(irq());
    assert_hex(status_now(), VID1 | HLOCK);
}

static void line_count_interrupts_only_with_the_demodulator_locked(void)
{
    lock_to("pal");
    reg_write(0x03, L525);
    g_assert_false(interrupts(1, "pal-60", 1));
    assert_hex(reg_read(0x01), L525);
}

static void sleep_sees_activity_and_nothing_more(void)
{
    lock_to("pal");
    reg_write(0x02, VID2, 0x00, AUTOD | SLEEP);
    assert_power("sleep");
    g_assert_true(interrupts(2, "ntsc", 0));
    assert_hex(status_now(), VID1 | VID2);

    reg_write(0x04, AUTOD);
    assert_hex(status_now(), VID1 | VID2 | UNLOCKED);
    assert_rises_after(HLOCK, LOCK_625);
}

static void shutdown_sees_nothing_and_keeps_the_registers(void)
{
    lock_to("pal");
    reg_write(0x04, AUTOD | SHDN | SLEEP, 0x55);
    assert_power("shutdown");
    reg_write(0x02, VID2);
    g_assert_false(interrupts(2, "ntsc", 0));
    assert_hex(status_now(), 0);

    reg_write(0x04, AUTOD);
    assert_rises_after(VID1, FIELD_625);
    assert_rises_after(HLOCK, LOCK_625 - FIELD_625);
    assert_hex(reg_read(0x05), 0x55);
}

static void soft_reset_keeps_only_the_registers(void)
{
    lock_to("pal");
    reg_write(0x02, ADCOVR | HLOCK);
    camera(1, "pal overdriven");
    camera(1, "pal");
    g_assert_true(irq());

    reg_write(0x04, RESET_S, 0x55);
    g_assert_false(irq());
    assert_hex(reg_read(0x00), UNLOCKED);
    assert_hex(reg_read(0x04), 0x00);
    assert_hex(reg_read(0x05), 0x55);
    assert_rises_after(HLOCK, LOCK_625);
}

static void reset_restores_everything_and_ends_the_burst(void)
{
    lock_to("pal");
    reg_write(0x0d, 0x03, 0x37);
    reg_write(0x02, 0xdf, 0x41, RESET | SHDN, 0x55, 0x55, 0x55, 0x55);
    assert_power_on_values();
    g_assert_false(irq());
    assert_rises_after(HLOCK, LOCK_625);
}

static void each_supply_is_needed(void)
{
    for (int supply = 0; supply < 3; supply++) {
        lock_to("pal");
        reg_write(0x02, VID1);
        camera(1, "off");
        g_assert_true(irq());

        wb_set(WB_SUPPLIES, 7 & ~(1 << supply));
        assert_power("off");
        g_assert_false(irq());
        g_assert_false(i2c_answers(DECODER));
        wb_set(WB_SUPPLIES, 7);
        assert_power_on_values();
    }
}

static void brownout_is_silent(void)
{
    lock_to("pal");
    reg_write(0x02, 0xdf, 0x41, 0x00, 0x55);
    set_property("decoder", "brownout", "%i", true);
    assert_power_on_values();
    assert_rises_after(HLOCK, LOCK_625);
    g_assert_false(irq());
}

static void machine_reset_is_a_power_on(void)
{
    reg_write(0x04, SHDN, 0x55);
    qtest_system_reset(qts);
    assert_power_on_values();
}

/* Tries all of Table 1; @soldered is SEL_54MHZ and XTAL_DIS for the board. */
static void try_clock_modes(uint8_t soldered)
{
    camera(1, "pal");
    for (int mode = 0; mode < 32; mode++) {
        uint8_t source = mode & 0x18, pll = (mode & 7) << 3;
        bool valid = source != 0x10 &&
                     (!(pll & 0x08) || (source == 0x18 && pll == 0x38));
        bool works = valid && source == soldered;
        uint32_t fields = wb_get(WB_FIELD_COUNT);

        reg_write(0x0d, source, pll);
        if (valid) {
            assert_no_violation();
        } else {
            assert_violation("invalid clock mode");
        }
        wait_ns(LOCK_625);
        assert_hex(status_now(), VID1 | (works ? HLOCK : UNLOCKED));
        wb_set(WB_LISTEN, 1);
        wait_ns(2 * FIELD_625);
        wb_set(WB_LISTEN, 0);
        assert_int(wb_get(WB_FIELD_COUNT) > fields, works);
    }
}

static void clock_modes_with_a_crystal(void)
{
    try_clock_modes(0x00);
}

static void clock_modes_with_27_mhz(void)
{
    try_clock_modes(0x08);
}

static void clock_modes_with_54_mhz(void)
{
    try_clock_modes(0x18);
}

static void no_clock_mode_suits_24_mhz(void)
{
    try_clock_modes(0xff);
}

static void changing_a_static_bit_is_a_violation(void)
{
    static const uint8_t static_bits[16] = {
        [0x02] = 0x20, [0x03] = 0xbe, [0x09] = 0x0d, [0x0a] = 0x20,
        [0x0b] = 0x30, [0x0c] = 0x44, [0x0d] = 0x80, [0x0e] = 0xc0,
        [0x0f] = 0xd0,
    };

    for (int reg = 2; reg < 16; reg++) {
        for (int bit = 1; bit < 0x100; bit <<= 1) {
            if (static_bits[reg] & bit) {
                reg_write(reg, power_on[reg] ^ bit);
                assert_violation("static bit");
                reg_write(reg, power_on[reg]);
            }
        }
    }
}

static void invalid_standards_are_violations(void)
{
    reg_write(0x04, 0x80);
    assert_violation("invalid STDSEL");
    reg_write(0x04, 0x20 | AUTOD);
    assert_violation("AUTOD");
    reg_write(0x04, 0xc0 | AUTOD);
    assert_violation("AUTOD");
    reg_write(0x05, 0x55);
}

static void writing_beyond_the_registers_is_a_violation(void)
{
    reg_write(0x0f, 0x18, 0x55);
    assert_violation("register 0x10");
    assert_hex(reg_read(0x10), 0);
}

static void clock_mode_is_judged_at_stop(void)
{
    reg_write(0x0d, 0x18, 0x3b);
    reg_write(0x0d, 0x00, 0x03);
    assert_no_violation();

    reg_write(0x0d, 0x18, 0x3b);
    reg_write(0x0d, 0x00);
    assert_violation("invalid clock mode");
}

static void quirk_l525_mirrors_stdsel(void)
{
    reg_write(0x04, 0xa0);
    lock_to("pal");
    assert_hex(reg_read(0x01), 0);
    quirk("l525-mirrors-stdsel");
    assert_hex(reg_read(0x01), L525);
    reg_write(0x04, 0x40 | AUTOD);
    assert_hex(reg_read(0x01), 0);
}

static void quirk_no_lock_on_wrong_std(void)
{
    reg_write(0x04, 0x00);
    lock_to("ntsc");
    assert_hex(status_now() & HLOCK, HLOCK);
    quirk("no-lock-on-wrong-std");
    assert_hex(status_now() & HLOCK, 0);
    lock_to("pal-nc");
    assert_hex(status_now() & HLOCK, HLOCK);
}

static void quirk_no_hlock_in_async(void)
{
    quirk("no-hlock-in-async");
    lock_to("pal");
    assert_hex(status_now(), VID1 | HLOCK);
    lock_to("pal vcr");
    assert_hex(status_now(), VID1 | NONSTD);
    reg_write(0x0e, 0x33);
    lock_to("pal");
    assert_hex(status_now(), VID1);
    assert_int(camera_shown(), 1);
}

static void quirk_mono_loses_lock(void)
{
    quirk("mono-loses-lock");
    lock_to("pal mono");
    assert_hex(status_now(), VID1 | HLOCK | CTHR | LSTLCK);
}

static void quirk_slow_lock(void)
{
    quirk("slow-lock");
    camera(1, "pal");
    assert_rises_after(HLOCK, 4 * LOCK_625);
}

static void assert_deaf_for_10_ms(void)
{
    wait_ns(10 * MS - 1);
    g_assert_false(i2c_answers(DECODER));
    wait_ns(1);
    g_assert_true(i2c_answers(DECODER));
}

static void quirk_slow_reset(void)
{
    quirk("slow-reset");
    reg_write(0x04, RESET_S);
    reg_write(0x04, RESET);
    assert_deaf_for_10_ms();
    wb_set(WB_SUPPLIES, 0);
    wb_set(WB_SUPPLIES, 7);
    assert_deaf_for_10_ms();
}

static void transfers_are_counted_traced_and_refused(void)
{
    set_property("decoder", "nak-skip", "%d", 2);
    set_property("decoder", "nak-count", "%d", 1);
    wait_ns(1500 * MS);
    reg_write(0x05, 0x11, 0x22);
    reg_read(0x06);
    g_assert_false(i2c_answers(DECODER));
    g_assert_true(i2c_answers(DECODER));

    assert_int(get_number("decoder", "transfers"), 4);
    assert_int(get_number("decoder", "bytes"), 5);
    assert_int(get_number("decoder", "writes"), 2);
    g_assert_cmpstr(get_text("decoder", "trace"), ==,
                    "1.500000 W 05 11 22\n"
                    "1.500000 W 06 R 22\n"
                    "1.500000 W NAK\n"
                    "1.500000 W\n");
}

static void camera_refuses_bad_text_and_keeps_its_signal(void)
{
    static const char *const texts[] = { "", "pal-n", "ntsc blurred", "mono" };

    camera(1, " pal  vcr mono");
    for (int i = 0; i < ARRAY_SIZE(texts); i++) {
        qobject_unref(qtest_qmp_assert_failure_ref(qts,
            "{ 'execute': 'qom-set', 'arguments': { 'property': 'signal', "
            "'path': '/machine/camera1', 'value': %s } }", texts[i]));
        g_assert_cmpstr(get_text("camera1", "signal"), ==, "pal mono vcr");
    }
}

static void no_timer_runs_once_the_signal_is_steady(void)
{
    camera(1, "pal");
    g_assert_true(wb_get(WB_TIMER_PENDING));
    wait_ns(LOCK_625);
    g_assert_false(wb_get(WB_TIMER_PENDING));
    take_field();
    g_assert_false(wb_get(WB_TIMER_PENDING));
}

static void await_migration(const char *command, const char *uri)
{
    bool done = false;

    qtest_qmp_assert_success(qts, "{ 'execute': 'migrate-set-capabilities', "
                             "'arguments': { 'capabilities': [ { 'state': true,"
                             " 'capability': 'events' } ] } }");
    qtest_qmp_assert_success(qts, "{ 'execute': %s, 'arguments': "
                             "{ 'uri': %s } }", command, uri);
    while (!done) {
        g_autoptr(QDict) event = qtest_qmp_eventwait_ref(qts, "MIGRATION");
        const char *status = qdict_get_str(qdict_get_qdict(event, "data"),
                                           "status");

        g_assert_cmpstr(status, !=, "failed");
        done = !strcmp(status, "completed");
    }
}

static void state_survives_migration(void)
{
    g_autofree char *path = NULL;
    g_autofree char *uri = NULL;

    close(g_file_open_tmp("max9526-XXXXXX", &path, NULL));
    uri = g_strconcat("file:", path, NULL);
    lock_to("ntsc");
    reg_write(0x02, ADCOVR);
    camera(1, "ntsc overdriven");
    camera(1, "ntsc");
    await_migration("migrate", uri);

    qtest_quit(qts);
    workbench_start("-incoming defer");
    wait_ns(LOCK_625);
    await_migration("migrate-incoming", uri);
    unlink(path);
    wait_ns(FIELD_525);

    g_assert_true(irq());
    assert_hex(reg_read(0x00), VID1 | HLOCK | ADCOVR);
    assert_hex(reg_read(0x02), ADCOVR);
    assert_int(camera_shown(), 1);
}

static const WorkbenchTest tests[] = {
    TEST(starts_with_the_values_of_table_4),
    TEST(pointer_advances_in_writes_and_reads),
    TEST(read_after_stop_starts_at_status_and_clears_it),
    TEST(every_field_keeps_what_is_written),
    TEST(status_is_read_only),
    TEST(activity_takes_a_field_and_ends_at_once),
    TEST(each_standard_locks_in_three_frames),
    TEST(latches_keep_a_fault_until_it_is_read),
    TEST(flags_follow_the_source),
    TEST(colour_threshold_can_be_off),
    TEST(manual_gain_overloads_the_adc_from_code_5),
    TEST(swap_without_a_gap_loses_lock_but_not_activity),
    TEST(input_switch_locks_again),
    TEST(autoselect_prefers_vin1_but_stays_on_vin2),
    TEST(only_a_change_of_decoding_loses_lock),
    TEST(vcr_defeats_the_line_locked_pll),
    TEST(each_interrupt_has_its_edges_and_its_mask),
    TEST(gaining_lock_does_not_interrupt),
    TEST(line_count_interrupts_only_with_the_demodulator_locked),
    TEST(sleep_sees_activity_and_nothing_more),
    TEST(shutdown_sees_nothing_and_keeps_the_registers),
    TEST(soft_reset_keeps_only_the_registers),
    TEST(reset_restores_everything_and_ends_the_burst),
    TEST(each_supply_is_needed),
    TEST(brownout_is_silent),
    TEST(machine_reset_is_a_power_on),
    TEST(clock_modes_with_a_crystal),
    TEST_WITH(clock_modes_with_27_mhz, "-global max9526.clock-hz=27000000"),
    TEST_WITH(clock_modes_with_54_mhz, "-global max9526.clock-hz=54000000"),
    TEST_WITH(no_clock_mode_suits_24_mhz, "-global max9526.clock-hz=24000000"),
    TEST(changing_a_static_bit_is_a_violation),
    TEST(invalid_standards_are_violations),
    TEST(writing_beyond_the_registers_is_a_violation),
    TEST(clock_mode_is_judged_at_stop),
    TEST(quirk_l525_mirrors_stdsel),
    TEST(quirk_no_lock_on_wrong_std),
    TEST(quirk_no_hlock_in_async),
    TEST(quirk_mono_loses_lock),
    TEST(quirk_slow_lock),
    TEST(quirk_slow_reset),
    TEST(transfers_are_counted_traced_and_refused),
    TEST(camera_refuses_bad_text_and_keeps_its_signal),
    TEST(no_timer_runs_once_the_signal_is_steady),
    TEST(state_survives_migration),
};

int main(int argc, char **argv)
{
    return workbench_main(argc, argv, "max9526", tests,
                          ARRAY_SIZE(tests));
}
