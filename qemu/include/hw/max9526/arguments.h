/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The arguments of text commands and variations
 */
#ifndef HW_MAX9526_ARGUMENTS_H
#define HW_MAX9526_ARGUMENTS_H

/* @what names the argument in the error. */
bool arg_parse_number(const char *word, const char *what, unsigned min,
                      unsigned max, unsigned *value, Error **errp);
bool arg_parse_on_off(const char *word, bool *on, Error **errp);

#endif
