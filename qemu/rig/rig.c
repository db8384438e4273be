/* SPDX-License-Identifier: GPL-2.0-or-later */
/* rig: passes its arguments to the board's rig block and prints the answer. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rig-client.h"

int main(int argc, char **argv)
{
    static char command[RIG_REPLY_MAX], reply[RIG_REPLY_MAX];

    if (argc == 2 && (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h"))) {
        argv[1] = "help";
    }
    for (int i = 1; i < argc; i++) {
        size_t used = strlen(command);

        snprintf(command + used, sizeof(command) - used, " %s", argv[i]);
    }

    if (rig_call(reply, sizeof(reply), "%s", command)) {
        fprintf(stderr, "rig: %s\n", reply);
        return EXIT_FAILURE;
    }
    if (*reply) {
        puts(reply);
    }
    return EXIT_SUCCESS;
}
