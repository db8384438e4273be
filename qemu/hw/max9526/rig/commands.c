/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The rig's commands
 *
 * A handler checks all its words before it acts, and does not act at all when
 * only asked to check, which is how "after" refuses a bad command at once.
 */
#include "qemu/osdep.h"
#include "hw/max9526/arguments.h"
#include "hw/max9526/rig.h"
#include "hw/max9526/rig-mailbox.h"
#include "hw/max9526/violations.h"
#include "qapi/error.h"
#include "qemu/cutils.h"
#include "qemu/error-report.h"
#include "qemu/timer.h"

#define DEFAULT_ADDRESS     0x21
#define FIRST_WRITABLE_REG  0x02
#define MAX_SECONDS         86400

typedef struct RigCall {
    Rig *rig;
    RigChip *chip;
    char **args;        /* the words after the command's name */
    bool act;
    GString *out;
} RigCall;

typedef struct RigCommand {
    const char *name;
    const char *second_word;
    const char *usage;
    unsigned min_args, max_args;
    enum { NEEDS_NOTHING, NEEDS_CHIP, NEEDS_DECODER } needs;
    bool (*run)(RigCall *call, Error **errp);
    const char *help;
} RigCommand;

static bool dispatch(RigCall *call, char **words, Error **errp);

static bool parse_decimal(const char *word, const char *what, double min,
                          double max, double *value, Error **errp)
{
    if (qemu_strtod_finite(word, NULL, value) || *value < min || *value > max) {
        error_setg(errp, "%s must be a number from %.10g to %.10g, not '%s'",
                   what, min, max, word);
        return false;
    }
    return true;
}

static bool parse_keyword(const char *word, const char *keyword, Error **errp)
{
    if (strcmp(word, keyword)) {
        error_setg(errp, "expected %s, not '%s'", keyword, word);
        return false;
    }
    return true;
}

static RigCamera *parse_camera(RigCall *call, Error **errp)
{
    GPtrArray *cameras = call->chip->cameras;
    unsigned n;

    if (!arg_parse_number(call->args[0], "camera", 1, cameras->len, &n, errp)) {
        return NULL;
    }
    return g_ptr_array_index(cameras, n - 1);
}

static bool run_camera(RigCall *call, Error **errp)
{
    RigCamera *camera = parse_camera(call, errp);
    g_autofree char *signal = g_strjoinv(" ", call->args + 1);

    if (!camera) {
        return false;
    }
    if (!*signal) {
        g_string_append(call->out, camera->signal);
        return true;
    }
    if (!rig_camera_check(signal, errp)) {
        return false;
    }
    if (call->act) {
        rig_camera_set(camera, signal);
    }
    return true;
}

static bool run_flap(RigCall *call, Error **errp)
{
    RigCamera *camera = parse_camera(call, errp);
    double hz, seconds;

    if (!camera ||
        !parse_decimal(call->args[1], "HZ", 0.01, 10000, &hz, errp) ||
        !parse_decimal(call->args[2], "SECONDS", 0.001, MAX_SECONDS, &seconds,
                       errp)) {
        return false;
    }
    if (call->act) {
        rig_camera_flap(camera, hz, seconds);
    }
    return true;
}

static bool run_regs(RigCall *call, Error **errp)
{
    for (unsigned reg = 0; reg < MAX9526_NUM_REGS; reg++) {
        g_string_append_printf(call->out, "%02x ",
                               max9526_peek(call->chip->decoder, reg));
    }
    return true;
}

static bool run_poke(RigCall *call, Error **errp)
{
    unsigned reg, value;

    return arg_parse_number(call->args[0], "REG", FIRST_WRITABLE_REG,
                            MAX9526_NUM_REGS - 1, &reg, errp) &&
           arg_parse_number(call->args[1], "VALUE", 0, UINT8_MAX, &value,
                            errp) &&
           (!call->act || max9526_poke(call->chip->decoder, reg, value, errp));
}

static bool run_power(RigCall *call, Error **errp)
{
    g_string_append(call->out, max9526_power_name(call->chip->decoder));
    return true;
}

static bool run_outputs(RigCall *call, Error **errp)
{
    const BT656Source *pins = max9526_output(call->chip->decoder);

    if (pins->data == pins->clock) {
        g_string_append(call->out, bt656_drive_name(pins->data));
    } else {
        g_string_append_printf(call->out, "data %s, clock %s",
                               bt656_drive_name(pins->data),
                               bt656_drive_name(pins->clock));
    }
    return true;
}

static bool run_irq(RigCall *call, Error **errp)
{
    RigChip *chip = call->chip;
    bool low = max9526_irq_asserted(chip->decoder) ||
               (chip->irq_net && !net_level(chip->irq_net));

    g_string_append(call->out, low ? "low" : "high");
    return true;
}

static bool run_i2c(RigCall *call, Error **errp)
{
    g_string_append_printf(call->out, "%" PRIu64 " %" PRIu64,
                           call->chip->monitor->transfers,
                           call->chip->monitor->bytes);
    return true;
}

static bool run_writes(RigCall *call, Error **errp)
{
    g_string_append_printf(call->out, "%" PRIu64, call->chip->monitor->writes);
    return true;
}

static bool run_trace(RigCall *call, Error **errp)
{
    if (!call->args[0]) {
        i2c_monitor_format_trace(call->chip->monitor, call->out);
    } else if (!parse_keyword(call->args[0], "clear", errp)) {
        return false;
    } else if (call->act) {
        i2c_monitor_clear_trace(call->chip->monitor);
    }
    return true;
}

static bool run_nak(RigCall *call, Error **errp)
{
    unsigned count, skip;

    if (!arg_parse_number(call->args[0], "COUNT", 0, UINT32_MAX, &count,
                          errp) ||
        !arg_parse_number(call->args[1] ?: "0", "SKIP", 0, UINT32_MAX, &skip,
                          errp)) {
        return false;
    }
    if (call->act) {
        i2c_monitor_nak(call->chip->monitor, count, skip);
    }
    return true;
}

static bool parse_bad_read(const char *word, MAX9526BadRead *how, Error **errp)
{
    g_auto(GStrv) place = g_strsplit(word, ":", 2);
    unsigned reg = 0, bit = 0;

    if (!strcmp(word, "off")) {
        how->kind = BAD_READ_NONE;
    } else if (!strcmp(word, "ones")) {
        how->kind = BAD_READ_ONES;
    } else if (!strcmp(word, "zeros")) {
        how->kind = BAD_READ_ZEROS;
    } else if (!place[1]) {
        error_setg(errp, "expected ones, zeros, REG:BIT or off, not '%s'",
                   word);
        return false;
    } else if (arg_parse_number(place[0], "REG", 0, MAX9526_NUM_REGS - 1, &reg,
                                errp) &&
               arg_parse_number(place[1], "BIT", 0, 7, &bit, errp)) {
        how->kind = BAD_READ_BIT;
    } else {
        return false;
    }
    how->reg = reg;
    how->bit = bit;
    return true;
}

static bool run_bad_read(RigCall *call, Error **errp)
{
    MAX9526BadRead how;
    unsigned skip;

    if (!parse_bad_read(call->args[0], &how, errp) ||
        !arg_parse_number(call->args[1] ?: "0", "SKIP", 0, UINT32_MAX, &skip,
                          errp)) {
        return false;
    }
    if (call->act) {
        max9526_order_bad_read(call->chip->decoder, how, skip);
    }
    return true;
}

static bool run_brownout(RigCall *call, Error **errp)
{
    if (call->act) {
        max9526_brownout(call->chip->decoder);
    }
    return true;
}

static bool run_irq_stuck(RigCall *call, Error **errp)
{
    bool on;

    if (!arg_parse_on_off(call->args[0], &on, errp)) {
        return false;
    }
    if (call->act) {
        qemu_set_irq(call->chip->irq_stuck, on);
    }
    return true;
}

static bool run_quirk(RigCall *call, Error **errp)
{
    MAX9526State *decoder = call->chip->decoder;
    const char *name = call->args[0];
    bool on;

    if (!arg_parse_on_off(call->args[1], &on, errp)) {
        return false;
    }
    if (!call->act) {
        on = object_property_get_bool(OBJECT(decoder), name, NULL);
    }
    return max9526_set_quirk(decoder, name, on, errp);
}

static bool run_vary(RigCall *call, Error **errp)
{
    g_autofree char *text = g_strjoinv(" ", call->args);

    if (!call->args[1]) {
        return rig_tell_variation(call->rig, call->chip, text, call->out, errp);
    }
    return rig_vary(call->rig, call->chip, text, call->act, errp);
}

static bool run_silicon(RigCall *call, Error **errp)
{
    const char *word = call->args[0];
    unsigned seed;

    if (!g_strcmp0(word, "ideal")) {
        if (call->act) {
            rig_silicon_ideal(call->rig, call->chip);
        }
    } else if (word) {
        if (!arg_parse_number(word, "SEED", 0, UINT32_MAX, &seed, errp)) {
            return false;
        }
        if (call->act) {
            rig_silicon_draw(call->rig, call->chip, seed);
        }
    }
    rig_silicon_format(call->rig, call->chip, call->out);
    return true;
}

static bool run_truth(RigCall *call, Error **errp)
{
    if (g_strcmp0(call->args[0], "clear")) {
        return max9526_truth_format(call->chip->decoder, call->args[0],
                                    call->out, errp);
    }
    if (call->act) {
        max9526_truth_clear(call->chip->decoder);
    }
    return true;
}

static bool run_violations(RigCall *call, Error **errp)
{
    if (!call->args[0]) {
        violations_format(call->out);
    } else if (!parse_keyword(call->args[0], "clear", errp)) {
        return false;
    } else if (call->act) {
        violations_clear();
    }
    return true;
}

static bool run_filter(RigCall *call, Error **errp)
{
    return rig_filter_run(call->rig, call->args, call->act, call->out, errp);
}

static bool run_ipu(RigCall *call, Error **errp)
{
    return rig_ipu_run(call->args, call->act, errp);
}

typedef struct DelayedCall {
    QEMUTimer *timer;
    Rig *rig;
    RigChip *chip;
    char **words;
} DelayedCall;

static void run_delayed(void *opaque)
{
    g_autofree DelayedCall *delayed = opaque;
    g_autoptr(GString) unread = g_string_new(NULL);
    RigCall call = {
        .rig = delayed->rig,
        .chip = delayed->chip,
        .act = true,
        .out = unread,
    };
    Error *err = NULL;

    if (!dispatch(&call, delayed->words, &err)) {
        warn_reportf_err(err, "rig after: ");
    }
    timer_free(delayed->timer);
    g_strfreev(delayed->words);
}

static bool run_after(RigCall *call, Error **errp)
{
    g_autoptr(GString) unread = g_string_new(NULL);
    RigCall check = { .rig = call->rig, .chip = call->chip, .out = unread };
    DelayedCall *delayed;
    double ms;

    if (!parse_decimal(call->args[0], "MS", 0, MAX_SECONDS * 1000, &ms, errp) ||
        !dispatch(&check, call->args + 1, errp)) {
        return false;
    }
    if (call->act) {
        delayed = g_new(DelayedCall, 1);
        delayed->timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, run_delayed, delayed);
        delayed->rig = call->rig;
        delayed->chip = call->chip;
        delayed->words = g_strdupv(call->args + 1);
        timer_mod(delayed->timer, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) +
                  (int64_t)(ms * SCALE_MS));
    }
    return true;
}

static bool run_help(RigCall *call, Error **errp);

static const RigCommand commands[] = {
    { "camera", NULL, "camera N [STANDARD [FLAG...]]", 1, UINT_MAX,
      NEEDS_CHIP, run_camera, "set or tell what a camera sends" },
    { "flap", NULL, "flap N HZ SECONDS", 3, 3,
      NEEDS_CHIP, run_flap, "a bad cable: the signal goes and comes" },
    { "regs", NULL, "regs", 0, 0,
      NEEDS_DECODER, run_regs, "the 16 registers; latches stay" },
    { "poke", NULL, "poke REG VALUE", 2, 2,
      NEEDS_DECODER, run_poke, "set a register behind the driver's back" },
    { "power", NULL, "power", 0, 0,
      NEEDS_DECODER, run_power, "off, shutdown, sleep or run" },
    { "outputs", NULL, "outputs", 0, 0,
      NEEDS_DECODER, run_outputs, "driven, low or high-z" },
    { "irq", NULL, "irq", 0, 0,
      NEEDS_DECODER, run_irq, "the interrupt line: low or high" },
    { "i2c", NULL, "i2c", 0, 0,
      NEEDS_CHIP, run_i2c, "transfers and bytes since boot" },
    { "writes", NULL, "writes", 0, 0,
      NEEDS_CHIP, run_writes, "data bytes written since boot" },
    { "trace", NULL, "trace [clear]", 0, 1,
      NEEDS_CHIP, run_trace, "recent transfers, one a line" },
    { "fault", "nak", "fault nak COUNT [SKIP]", 1, 2,
      NEEDS_CHIP, run_nak, "let SKIP transfers pass, refuse COUNT" },
    { "fault", "read", "fault read HOW [SKIP]", 1, 2,
      NEEDS_DECODER, run_bad_read, "one bad read: ones, zeros or REG:BIT" },
    { "fault", "brownout", "fault brownout", 0, 0,
      NEEDS_DECODER, run_brownout, "back to the power-on state" },
    { "fault", "irq-stuck", "fault irq-stuck on|off", 1, 1,
      NEEDS_CHIP, run_irq_stuck, "something else holds the line low" },
    { "quirk", NULL, "quirk NAME on|off", 2, 2,
      NEEDS_DECODER, run_quirk, "another reading of the datasheet" },
    { "vary", NULL, "vary NAME [VALUE...|off]", 1, UINT_MAX,
      NEEDS_CHIP, run_vary, "set or tell how chip or adapter differ" },
    { "silicon", NULL, "silicon [SEED|ideal]", 0, 1,
      NEEDS_DECODER, run_silicon, "draw all quirks and variations; list them" },
    { "truth", NULL, "truth [FACT|clear]", 0, 1,
      NEEDS_DECODER, run_truth, "what the chip really does" },
    { "filter", NULL, "filter ID COMMAND...", 2, UINT_MAX,
      NEEDS_NOTHING, run_filter, "a video filter; try COMMAND help" },
    { "ipu", NULL, "ipu NAME on|off", 2, 2,
      NEEDS_NOTHING, run_ipu, "another reading of the i.MX6 IPU" },
    { "violations", NULL, "violations [clear]", 0, 1,
      NEEDS_NOTHING, run_violations, "what the guest must not have done" },
    { "after", NULL, "after MS COMMAND...", 2, UINT_MAX,
      NEEDS_NOTHING, run_after, "run COMMAND later, even in suspend" },
    { "help", NULL, "help", 0, 0,
      NEEDS_NOTHING, run_help, "this text" },
};

static bool run_help(RigCall *call, Error **errp)
{
    g_string_append(call->out, "usage: rig [--chip ADDRESS] COMMAND\n\n");
    for (unsigned i = 0; i < ARRAY_SIZE(commands); i++) {
        g_string_append_printf(call->out, "  %-31s%s\n", commands[i].usage,
                               commands[i].help);
    }
    return true;
}

static const RigCommand *find_command(char **words, Error **errp)
{
    if (!words[0]) {
        error_setg(errp, "no command; see 'rig help'");
        return NULL;
    }
    for (unsigned i = 0; i < ARRAY_SIZE(commands); i++) {
        const RigCommand *command = &commands[i];

        if (!strcmp(words[0], command->name) &&
            (!command->second_word ||
             !g_strcmp0(words[1], command->second_word))) {
            return command;
        }
    }
    if (!strcmp(words[0], "fault")) {
        error_setg(errp, "expected nak, read, brownout or irq-stuck, not '%s'",
                   words[1] ?: "");
    } else {
        error_setg(errp, "unknown command '%s'; see 'rig help'", words[0]);
    }
    return NULL;
}

static bool choose_chip(RigCall *call, const char *word, Error **errp)
{
    unsigned address;

    if (!arg_parse_number(word ?: "", "ADDRESS", 0, 0x7f, &address, errp)) {
        return false;
    }
    call->chip = rig_find_chip(call->rig, address);
    if (!call->chip) {
        error_setg(errp, "the board has no chip at 0x%02x", address);
        return false;
    }
    return true;
}

static bool dispatch(RigCall *call, char **words, Error **errp)
{
    const RigCommand *command;
    unsigned num_args;

    if (!g_strcmp0(words[0], "--chip")) {
        if (!choose_chip(call, words[1], errp)) {
            return false;
        }
        words += 2;
    }

    command = find_command(words, errp);
    if (!command) {
        return false;
    }
    call->args = words + (command->second_word ? 2 : 1);
    num_args = g_strv_length(call->args);
    if (num_args < command->min_args || num_args > command->max_args) {
        error_setg(errp, "usage: rig %s", command->usage);
        return false;
    }
    if (command->needs != NEEDS_NOTHING && !call->chip) {
        error_setg(errp, "the board has no chip");
        return false;
    }
    if (command->needs == NEEDS_DECODER && !call->chip->decoder) {
        error_setg(errp, "there is no MAX9526 at 0x%02x", call->chip->address);
        return false;
    }
    return command->run(call, errp);
}

static char **split_words(const char *line)
{
    char **words = g_strsplit_set(line, " \t\r\n", -1);
    unsigned kept = 0;

    for (unsigned i = 0; words[i]; i++) {
        if (*words[i]) {
            words[kept++] = words[i];
        } else {
            g_free(words[i]);
        }
    }
    words[kept] = NULL;
    return words;
}

bool rig_run(Rig *rig, const char *line, GString *out, Error **errp)
{
    g_auto(GStrv) words = split_words(line);
    RigCall call = {
        .rig = rig,
        .chip = rig_find_chip(rig, DEFAULT_ADDRESS),
        .act = true,
        .out = out,
    };

    if (strlen(line) >= RIG_COMMAND_MAX) {
        error_setg(errp, "the command is too long");
        return false;
    }
    if (!call.chip && rig->chips->len) {
        call.chip = g_ptr_array_index(rig->chips, 0);
    }
    return dispatch(&call, words, errp);
}
