/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Amlogic Meson I2C controller
 *
 * It is a further master on the bus in its link property "i2c-bus", and has
 * one MMIO region and one edge-triggered interrupt.
 */
#ifndef HW_MAX9526_MESON_I2C_H
#define HW_MAX9526_MESON_I2C_H

#include "hw/i2c/i2c.h"

#define TYPE_MESON_I2C "meson-i2c"

#endif
