/* SPDX-License-Identifier: GPL-2.0-only */
/* All that a test on the board needs: include this one file. */
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "chip.h"
#include "decoder.h"
#include "events.h"
#include "harness.h"
#include "include/uapi/linux/max9526.h"
#include "system.h"
#include "video/capture.h"
#include "video/picture.h"

#endif
