/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Talk to the board's rig block from a program in the guest. */
#ifndef RIG_CLIENT_H
#define RIG_CLIENT_H

#include <stddef.h>

/* No reply is longer than this, its terminating NUL included. */
#define RIG_REPLY_MAX 65536

/*
 * Run one command line, as it would follow "rig" in the shell, for example
 * rig_call(NULL, 0, "--chip 0x20 camera %d pal", n).
 *
 * Returns 0, with the answer in @reply, or -1, with the reason in @reply. A
 * refused command changes nothing. Lines of the answer are separated by '\n'
 * and the last has none. @reply is cut to @size and may be NULL.
 *
 * Any number of processes and threads may call this at once.
 */
int rig_call(char *reply, size_t size, const char *fmt, ...)
    __attribute__((format(printf, 3, 4)));

#endif
