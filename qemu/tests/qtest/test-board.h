/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Starts max9526-board without a guest, and works its rig
 */
#ifndef TESTS_QTEST_TEST_BOARD_H
#define TESTS_QTEST_TEST_BOARD_H

#include "hw/max9526/rig-mailbox.h"
#include "libqtest.h"

#define GPIO_INTERRUPTS 0x09031000
#define GPIO_SUPPLIES   0x09033000
#define CAPTURE_BASE    0x09200000
#define RAM_BASE        0x40000000

static inline void spawn(const char **argv, int exit_status, char **errors)
{
    int status;

    g_assert_true(g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH,
                               NULL, NULL, NULL, errors, &status, NULL));
    g_assert_true(WIFEXITED(status));
    g_assert_cmpint(WEXITSTATUS(status), ==, exit_status);
}

/* Compiles @amendments over a tree that declares no chip; returns the file. */
static inline char *compile_board(const char *amendments)
{
    g_autofree char *dts = NULL;
    g_autofree char *source = g_strconcat(
        "/dts-v1/; / {"
        "  #address-cells = <2>; #size-cells = <2>;"
        "  aliases { i2c0 = &i2c0; };"
        "  i2c0: i2c { };"
        "  rig: rig { };"
        "  gpio1: gpio1 { reg = <0 0x09031000>; };"
        "  gpio3: gpio3 { reg = <0 0x09033000>; };"
        "};", amendments, NULL);
    const char *argv[6] = { "dtc", "-q", "-o" };
    char *dtb;

    close(g_file_open_tmp("board-XXXXXX.dts", &dts, NULL));
    g_assert_true(g_file_set_contents(dts, source, -1, NULL));
    dtb = g_strconcat(dts, ".dtb", NULL);
    argv[3] = dtb;
    argv[4] = dts;
    spawn(argv, 0, NULL);
    unlink(dts);
    return dtb;
}

static inline QTestState *start_board(const char *amendments)
{
    g_autofree char *dtb = compile_board(amendments);
    g_autofree char *quoted = g_shell_quote(dtb);
    QTestState *qts = qtest_initf("-M max9526-board -m 16 -dtb %s", quoted);

    unlink(dtb);
    return qts;
}

/* The answer lasts until the next command. */
static inline const char *rig_expect(QTestState *qts, const char *command,
                                     bool refused)
{
    static char answer[2048];

    qtest_memwrite(qts, RIG_BASE + RIG_TEXT, command, strlen(command) + 1);
    qtest_writel(qts, RIG_BASE + RIG_RUN, 1);
    qtest_memread(qts, RIG_BASE + RIG_TEXT, answer, sizeof(answer) - 1);
    if (qtest_readl(qts, RIG_BASE + RIG_STATUS) != refused) {
        g_error("rig %s: %s: %s", command, refused ? "accepted" : "refused",
                answer);
    }
    return answer;
}

static inline const char *rig(QTestState *qts, const char *command)
{
    return rig_expect(qts, command, false);
}

static inline void wait_ms(QTestState *qts, int64_t ms)
{
    qtest_clock_step(qts, ms * 1000 * 1000);
}

#endif
