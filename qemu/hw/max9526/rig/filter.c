/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The rig's command "filter ID ..."
 *
 * An ID is an I2C address such as 0x48, or PIN.REG for a chip on a single-pin
 * bus: the GPIO's number in its bank, and the "reg" of the chip's node.
 */
#include "qemu/osdep.h"
#include "hw/max9526/arguments.h"
#include "hw/max9526/max7472.h"
#include "hw/max9526/mspb.h"
#include "hw/max9526/rig.h"
#include "qapi/error.h"

typedef struct FilterCall {
    Object *filter;
    MSPBChip *mspb;     /* NULL for a filter on the I2C bus */
    char **args;
    bool act;
    GString *out;
} FilterCall;

static bool run_regs(FilterCall *call, Error **errp)
{
    if (call->mspb) {
        for (int bit = 0; bit < MSPB_CHIP_GET_CLASS(call->mspb)->control_bits;
             bit += 8) {
            g_string_append_printf(call->out, "%02x ",
                                   extract32(call->mspb->control, bit, 8));
        }
        return true;
    }
    for (int reg = 0; reg < MAX7472_NUM_REGS; reg++) {
        g_string_append_printf(call->out, "%02x ",
                               MAX7472(call->filter)->regs[reg]);
    }
    return true;
}

static bool run_power(FilterCall *call, Error **errp)
{
    g_autofree char *state = object_property_get_str(call->filter, "power",
                                                     &error_abort);

    g_string_append(call->out, state);
    return true;
}

static bool run_address(FilterCall *call, Error **errp)
{
    g_string_append_printf(call->out, "%u", call->mspb->address);
    return true;
}

static bool set_switch(FilterCall *call, Object *obj, const char *property,
                       Error **errp)
{
    bool on;

    return arg_parse_on_off(call->args[0], &on, errp) &&
           (!call->act || object_property_set_bool(obj, property, on, errp));
}

static bool run_present(FilterCall *call, Error **errp)
{
    return set_switch(call, call->filter, "present", errp);
}

static bool run_brownout(FilterCall *call, Error **errp)
{
    bool present = call->mspb ? call->mspb->present
                              : MAX7472(call->filter)->present;

    if (call->act && present) {
        object_property_set_bool(call->filter, "present", false, &error_abort);
        object_property_set_bool(call->filter, "present", true, &error_abort);
    }
    return true;
}

static MSPBPin *pin_of(FilterCall *call)
{
    return MSPB_PIN(qdev_get_parent_bus(DEVICE(call->mspb))->parent);
}

static bool run_traffic(FilterCall *call, Error **errp)
{
    g_string_append_printf(call->out, "%" PRIu64 " %" PRIu64,
                           pin_of(call)->sequences, pin_of(call)->pulses);
    return true;
}

static bool run_margin(FilterCall *call, Error **errp)
{
    g_string_append_printf(call->out, "%u", pin_of(call)->margin);
    if (call->act) {
        pin_of(call)->margin = MSPB_BEST_MARGIN;
    }
    return true;
}

static const char *quirk_of(FilterCall *call)
{
    return call->mspb ? "init-by-pulses" : "deaf-in-power-down";
}

static bool run_quirk(FilterCall *call, Error **errp)
{
    if (strcmp(*call->args++, quirk_of(call))) {
        error_setg(errp, "this filter's only quirk is %s", quirk_of(call));
        return false;
    }
    return set_switch(call, call->mspb ? OBJECT(pin_of(call)) : call->filter,
                      quirk_of(call), errp);
}

static bool run_stuck(FilterCall *call, Error **errp)
{
    return set_switch(call, OBJECT(pin_of(call)), "stuck", errp);
}

static bool run_capacitor(FilterCall *call, Error **errp)
{
    unsigned pf;

    if (!arg_parse_number(call->args[0], "PF", 0, 1000000, &pf, errp)) {
        return false;
    }
    if (call->act) {
        call->mspb->capacitor_pf = pf;
    }
    return true;
}

static bool run_corrupt(FilterCall *call, Error **errp)
{
    unsigned count, skip;

    if (!arg_parse_number(call->args[0], "COUNT", 0, UINT32_MAX, &count,
                          errp) ||
        !arg_parse_number(call->args[1] ?: "0", "SKIP", 0, UINT32_MAX, &skip,
                          errp)) {
        return false;
    }
    if (call->act) {
        call->mspb->corrupt_count = count;
        call->mspb->corrupt_skip = skip;
    }
    return true;
}

static const struct {
    const char *name;
    const char *second_word;
    unsigned min_args, max_args;
    bool single_pin_only;
    bool (*run)(FilterCall *call, Error **errp);
} commands[] = {
    { "regs", NULL, 0, 0, false, run_regs },
    { "power", NULL, 0, 0, false, run_power },
    { "present", NULL, 1, 1, false, run_present },
    { "fault", "brownout", 0, 0, false, run_brownout },
    { "quirk", NULL, 2, 2, false, run_quirk },
    { "margin", NULL, 0, 0, true, run_margin },
    { "traffic", NULL, 0, 0, true, run_traffic },
    { "address", NULL, 0, 0, true, run_address },
    { "capacitor", NULL, 1, 1, true, run_capacitor },
    { "fault", "stuck", 1, 1, true, run_stuck },
    { "fault", "corrupt", 1, 2, true, run_corrupt },
};

bool rig_add_filter(Rig *rig, const char *id, DeviceState *filter, Error **errp)
{
    g_autofree char *name = g_strconcat("filter-", id, NULL);

    return object_property_try_add_child(OBJECT(rig), name, OBJECT(filter),
                                         errp);
}

bool rig_filter_run(Rig *rig, char **words, bool act, GString *out,
                    Error **errp)
{
    g_autofree char *name = g_strconcat("filter-", words[0], NULL);
    FilterCall call = {
        .filter = object_resolve_path_component(OBJECT(rig), name),
        .act = act,
        .out = out,
    };

    if (!call.filter) {
        error_setg(errp, "the board has no filter '%s'", words[0]);
        return false;
    }
    call.mspb = (MSPBChip *)object_dynamic_cast(call.filter, TYPE_MSPB_CHIP);

    for (int i = 0; i < ARRAY_SIZE(commands); i++) {
        const char *second_word = commands[i].second_word;

        if (strcmp(words[1], commands[i].name) ||
            (second_word && g_strcmp0(words[2], second_word)) ||
            (commands[i].single_pin_only && !call.mspb)) {
            continue;
        }
        call.args = words + (second_word ? 3 : 2);
        if (g_strv_length(call.args) >= commands[i].min_args &&
            g_strv_length(call.args) <= commands[i].max_args) {
            return commands[i].run(&call, errp);
        }
    }
    error_setg(errp, "usage: rig filter %s regs | power | present on|off | "
               "fault brownout | quirk %s on|off%s", words[0], quirk_of(&call),
               !call.mspb ? "" :
               " | traffic | margin | address | capacitor PF | "
               "fault stuck on|off | fault corrupt COUNT [SKIP]");
    return false;
}
