/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The arguments of text commands and variations
 */
#include "qemu/osdep.h"
#include "hw/max9526/arguments.h"
#include "qapi/error.h"
#include "qemu/cutils.h"

bool arg_parse_number(const char *word, const char *what, unsigned min,
                      unsigned max, unsigned *value, Error **errp)
{
    int base = g_str_has_prefix(word, "0x") ? 16 : 10;

    if (!g_ascii_isdigit(*word) || qemu_strtoui(word, NULL, base, value) ||
        *value < min || *value > max) {
        error_setg(errp, "%s must be a number from %u to %u, not '%s'", what,
                   min, max, word);
        return false;
    }
    return true;
}

bool arg_parse_on_off(const char *word, bool *on, Error **errp)
{
    *on = !strcmp(word, "on");
    if (!*on && strcmp(word, "off")) {
        error_setg(errp, "expected on or off, not '%s'", word);
        return false;
    }
    return true;
}
