/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a datasheet forbids and the guest did
 */
#include "qemu/osdep.h"
#include "hw/max9526/violations.h"
#include "qemu/notify.h"
#include "system/system.h"
#include "trace.h"

/* A guest that sins in a loop must not use up the host's memory. */
#define MAX_VIOLATIONS 64

static char *violations[MAX_VIOLATIONS];
static unsigned violation_count;

static void violations_print(Notifier *notifier, void *data)
{
    for (unsigned i = 0; i < violation_count; i++) {
        fprintf(stderr, "violation: %s\n", violations[i]);
    }
}

void violation_report(const char *fmt, ...)
{
    static Notifier at_exit;
    g_autofree char *text = NULL;
    va_list args;

    va_start(args, fmt);
    text = g_strdup_vprintf(fmt, args);
    va_end(args);
    trace_violation_report(text);

    if (!at_exit.notify) {
        at_exit.notify = violations_print;
        qemu_add_exit_notifier(&at_exit);
    }
    if (violation_count < MAX_VIOLATIONS) {
        violations[violation_count++] = g_steal_pointer(&text);
    }
}

void violations_format(GString *out)
{
    for (unsigned i = 0; i < violation_count; i++) {
        g_string_append_printf(out, "%s\n", violations[i]);
    }
}

void violations_clear(void)
{
    while (violation_count) {
        g_free(violations[--violation_count]);
    }
}
