/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fixture of the tests that run on -M max9526-workbench
 */
#ifndef TESTS_QTEST_MAX9526_WORKBENCH_H
#define TESTS_QTEST_MAX9526_WORKBENCH_H

#include "hw/max9526/workbench.h"
#include "libqtest.h"
#include "qobject/qdict.h"

#define US          1000LL
#define MS          (1000 * US)
#define FIELD_625   (20 * MS)
#define FIELD_525   16683333LL
#define LOCK_625    (6 * FIELD_625)
#define LOCK_525    (6 * FIELD_525)

#define DECODER     0x21

#define assert_hex(value, wanted)   g_assert_cmphex(value, ==, wanted)
#define assert_int(value, wanted)   g_assert_cmpint(value, ==, wanted)
#define assert_near(value, wanted, margin) \
    g_assert_cmpfloat_with_epsilon((double)(value), (double)(wanted), \
                                   (margin) + 0.001)

/* Each test has a QEMU of its own. */
static QTestState *qts;

static inline uint32_t wb_get(unsigned reg)
{
    return qtest_readl(qts, WORKBENCH_BASE + 4 * reg);
}

static inline void wb_set(unsigned reg, uint32_t value)
{
    qtest_writel(qts, WORKBENCH_BASE + 4 * reg, value);
}

static inline void wait_ns(int64_t ns)
{
    qtest_clock_step(qts, ns);
}

/* A QOM property; @object is a path below /machine. */
#define set_property(object, name, format, value) do { \
    g_autofree char *path_ = g_strconcat("/machine/", object, NULL); \
    qtest_qmp_assert_success(qts, "{ 'execute': 'qom-set', 'arguments': " \
                             "{ 'path': %s, 'property': %s, 'value': " format \
                             " } }", path_, name, value); \
} while (0)

static inline QDict *get_property(const char *object, const char *name)
{
    g_autofree char *path = g_strconcat("/machine/", object, NULL);

    return qtest_qmp(qts, "{ 'execute': 'qom-get', 'arguments': "
                     "{ 'path': %s, 'property': %s } }", path, name);
}

/* The text lasts until the next call. */
static inline const char *get_text(const char *object, const char *name)
{
    static QDict *reply;

    qobject_unref(reply);
    reply = get_property(object, name);
    return qdict_get_str(reply, "return");
}

static inline int64_t get_number(const char *object, const char *name)
{
    g_autoptr(QDict) reply = get_property(object, name);

    return qdict_get_int(reply, "return");
}

static inline void camera(int number, const char *signal)
{
    g_autofree char *name = g_strdup_printf("camera%d", number);

    set_property(name, "signal", "%s", signal);
}

static inline void assert_no_violation(void)
{
    g_assert_cmpstr(get_text("", "violations"), ==, "");
}

/* There is exactly one, and it holds @text. */
static inline void assert_violation(const char *text)
{
    const char *list = get_text("", "violations");

    if (!strstr(list, text) || strchr(list, '\n')[1]) {
        g_error("wanted the violation '%s' alone, but got '%s'", text, list);
    }
}

static inline bool i2c_start(uint8_t address, bool read)
{
    wb_set(WB_I2C_START, address << 1 | read);
    return wb_get(WB_I2C_ACK);
}

static inline bool i2c_put(uint8_t byte)
{
    wb_set(WB_I2C_DATA, byte);
    return wb_get(WB_I2C_ACK);
}

static inline uint8_t i2c_get(void)
{
    return wb_get(WB_I2C_DATA);
}

static inline void i2c_stop(void)
{
    wb_set(WB_I2C_STOP, 0);
}

static inline bool i2c_answers(uint8_t address)
{
    bool ack = i2c_start(address, false);

    i2c_stop();
    return ack;
}

static inline void i2c_write_bytes(uint8_t address, const uint8_t *bytes,
                                   size_t count)
{
    g_assert_true(i2c_start(address, false));
    for (size_t i = 0; i < count; i++) {
        g_assert_true(i2c_put(bytes[i]));
    }
    i2c_stop();
}

#define i2c_write(address, ...) \
    i2c_write_bytes(address, (uint8_t[]) { __VA_ARGS__ }, \
                    sizeof((uint8_t[]) { __VA_ARGS__ }))

static inline uint8_t i2c_read(uint8_t address, uint8_t index)
{
    uint8_t value;

    g_assert_true(i2c_start(address, false));
    g_assert_true(i2c_put(index));
    g_assert_true(i2c_start(address, true));
    value = i2c_get();
    i2c_stop();
    return value;
}

#define reg_write(...)  i2c_write(DECODER, __VA_ARGS__)
#define reg_read(reg)   i2c_read(DECODER, reg)

/* The first read of status register 0 is history, the second the present. */
static inline uint8_t status_now(void)
{
    reg_read(0x00);
    return reg_read(0x00);
}

/* Lets the next field pass, and leaves it at WORKBENCH_FIELD. */
static inline void take_field(void)
{
    uint32_t count = wb_get(WB_FIELD_COUNT);

    wb_set(WB_LISTEN, 1);
    while (wb_get(WB_FIELD_COUNT) == count) {
        qtest_clock_step_next(qts);
    }
    wb_set(WB_LISTEN, 0);
}

/* @index counts the lines of the field, and @word the words from EAV. */
static inline void field_words(unsigned index, unsigned word, uint16_t *out,
                               unsigned count)
{
    unsigned offset = index * wb_get(WB_FIELD_LINE_WORDS) + word;

    qtest_memread(qts, WORKBENCH_FIELD + 2 * offset, out, 2 * count);
}

static inline bool field_f(void)
{
    uint16_t xyz;

    field_words(0, 3, &xyz, 1);
    return xyz & 0x100;
}

static inline bool field_is_525(void)
{
    return wb_get(WB_FIELD_LINES) < 300;
}

/* The 1440 words of a picture row, which must be one of the last field's */
static inline void field_row(unsigned row, uint16_t *out)
{
    /* Lines 23 and 336 start the picture, or 283 and 21. */
    unsigned first = field_is_525() ? 17 : 22 + row % 2;

    g_assert_cmpint(field_f(), ==, field_is_525() ^ row % 2);
    field_words(first + row / 2, wb_get(WB_FIELD_LINE_WORDS) - 1440, out, 1440);
}

/* The same from the next field that has this row */
static inline void take_row(unsigned row, uint16_t *out)
{
    do {
        take_field();
    } while (field_f() != (field_is_525() ^ row % 2));
    field_row(row, out);
}

static inline int luma_at(const uint16_t *row, int x)
{
    return row[2 * x + 1];
}

static inline int cb_at(const uint16_t *row, int x)
{
    return row[x / 2 * 4];
}

static inline int cr_at(const uint16_t *row, int x)
{
    return row[x / 2 * 4 + 2];
}

/* Places in each scene */
#define PATCH_ROW   48
enum {
    CAMERA_X = 80, RED_X = 160, GREEN_X = 240, BLUE_X = 320,
    BLACK_X = 400, GREY_X = 480, WHITE_X = 560, DETAIL_X = 600,
};

/* The number of the camera in the picture, or 0 if none is whole in it */
static inline int camera_shown(void)
{
    static const int lumas[] = { 150, 130, 110, 180, 90 };
    uint16_t row[1440];

    take_row(PATCH_ROW, row);
    if (luma_at(row, GREY_X) != 4 * 126 || luma_at(row, WHITE_X) != 4 * 235) {
        return 0;
    }
    for (int i = 0; i < ARRAY_SIZE(lumas); i++) {
        if (luma_at(row, CAMERA_X) == 4 * lumas[i]) {
            return i + 1;
        }
    }
    return 0;
}

/* Peak to peak in 8-bit steps; a camera sends 96. */
static inline int detail_swing(void)
{
    uint16_t row[1440];

    take_row(PATCH_ROW, row);
    return (luma_at(row, DETAIL_X) - luma_at(row, DETAIL_X + 2)) / 4;
}

static inline int camera_shown_after_lock(void)
{
    wait_ns(LOCK_625 + FIELD_625);
    return camera_shown();
}

static inline void workbench_start(const char *options)
{
    qts = qtest_initf("-M max9526-workbench %s", options);
}

static inline void workbench_stop(void)
{
    assert_no_violation();
    qtest_quit(qts);
}

typedef struct WorkbenchTest {
    const char *name;
    void (*run)(void);
    const char *options;
} WorkbenchTest;

#define TEST_WITH(function, options)    { #function, function, options }
#define TEST(function)                  TEST_WITH(function, "")
#define FILTER_TEST(function)           { #function, function, "-M filters=on" }

static inline void workbench_run_one(const void *data)
{
    const WorkbenchTest *test = data;

    workbench_start(test->options);
    test->run();
    workbench_stop();
}

static inline int workbench_main(int argc, char **argv, const char *topic,
                                 const WorkbenchTest *tests, size_t count)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < count; i++) {
        g_autofree char *path = g_strconcat(topic, "/", tests[i].name, NULL);

        qtest_add_data_func(path, &tests[i], workbench_run_one);
    }
    return g_test_run();
}

#endif
