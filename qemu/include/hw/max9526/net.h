/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The copper between one PL061 pin and any number of chips
 */
#ifndef HW_MAX9526_NET_H
#define HW_MAX9526_NET_H

#include "hw/irq.h"

typedef struct Net Net;

Net *net_new(DeviceState *pl061, unsigned pin);

/* @input follows the level of the net. */
void net_add_listener(Net *net, qemu_irq input);

/* An open-drain output: the net is low while any of them is set to 1. */
qemu_irq net_add_pull_down(Net *net);

/* Says that the guest takes interrupts from the net. */
void net_set_interrupt(Net *net);

bool net_level(const Net *net);

#endif
