/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a datasheet forbids and the guest did: one list for the whole board
 *
 * What is still listed when QEMU ends goes to stderr as "violation: TEXT".
 */
#ifndef HW_MAX9526_VIOLATIONS_H
#define HW_MAX9526_VIOLATIONS_H

void violation_report(const char *fmt, ...) G_GNUC_PRINTF(1, 2);

/* Appends a line for each. */
void violations_format(GString *out);
void violations_clear(void);

#endif
