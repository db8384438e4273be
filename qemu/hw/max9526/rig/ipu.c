/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The rig's switches for what the IPU's drivers leave open
 */
#include "qemu/osdep.h"
#include "hw/max9526/arguments.h"
#include "hw/max9526/rig.h"
#include "../capture/imx-ipu.h"
#include "qapi/error.h"

bool rig_ipu_run(char **words, bool act, Error **errp)
{
    IMXIpuState *ipu = IMX_IPU(object_resolve_path_type("", TYPE_IMX_IPU,
                                                        NULL));
    bool *reading, on;

    if (!ipu) {
        error_setg(errp, "the board has no IPU");
        return false;
    }
    if (!strcmp(words[0], "skip-once")) {
        reading = &ipu->skip_once;
    } else if (!strcmp(words[0], "stay-split")) {
        reading = &ipu->stay_split;
    } else {
        error_setg(errp, "expected skip-once or stay-split, not '%s'",
                   words[0]);
        return false;
    }
    if (!arg_parse_on_off(words[1], &on, errp)) {
        return false;
    }
    if (act) {
        *reading = on;
    }
    return true;
}
