/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The rig block as the guest sees it
 *
 * Put a command line, ended by NUL, at RIG_TEXT and write RIG_RUN. When that
 * write returns, RIG_STATUS tells the outcome and RIG_TEXT holds the answer.
 */
#ifndef HW_MAX9526_RIG_MAILBOX_H
#define HW_MAX9526_RIG_MAILBOX_H

#define RIG_BASE        0x09100000
#define RIG_SIZE        0x20000

#define RIG_RUN         0x0
#define RIG_STATUS      0x4     /* 0, or 1 if the command was refused */
#define RIG_TEXT        0x10000

#define RIG_TEXT_SIZE   0x10000
#define RIG_COMMAND_MAX 256     /* with the NUL */

#endif
