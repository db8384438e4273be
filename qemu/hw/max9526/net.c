/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The copper between one PL061 pin and any number of chips
 */
#include "qemu/osdep.h"
#include "hw/max9526/net.h"
#include "hw/sysbus.h"

#define PL061_INTERRUPT_SENSE   0x404
#define PL061_INTERRUPT_CLEAR   0x41c

struct Net {
    DeviceState *pl061;
    unsigned pin;
    bool pin_level;
    bool interrupt;
    unsigned num_pull_downs;
    uint32_t pulling;
    GSList *listeners;
};

bool net_level(const Net *net)
{
    return net->pin_level && !net->pulling;
}

static void net_propagate(Net *net)
{
    qemu_set_irq(qdev_get_gpio_in(net->pl061, net->pin), net_level(net));
    for (GSList *l = net->listeners; l; l = l->next) {
        qemu_set_irq(l->data, net_level(net));
    }
}

/*
 * QEMU's PL061 latches a level interrupt as it does an edge, so every interrupt
 * that a thread serves would come twice. Make the status follow the level.
 */
static void net_unlatch_level(Net *net)
{
    MemoryRegion *regs = sysbus_mmio_get_region(SYS_BUS_DEVICE(net->pl061), 0);
    uint64_t by_level = 0;

    memory_region_dispatch_read(regs, PL061_INTERRUPT_SENSE, &by_level, MO_32,
                                MEMTXATTRS_UNSPECIFIED);
    memory_region_dispatch_write(regs, PL061_INTERRUPT_CLEAR,
                                 by_level & BIT(net->pin), MO_32,
                                 MEMTXATTRS_UNSPECIFIED);
}

static void net_pin_changed(void *opaque, int n, int level)
{
    Net *net = opaque;

    net->pin_level = level;
    net_propagate(net);
}

static void net_pull_down_changed(void *opaque, int n, int level)
{
    Net *net = opaque;
    bool before = net_level(net);

    net->pulling = deposit32(net->pulling, n, 1, !!level);
    if (net_level(net) == before) {
        return;
    }
    net_propagate(net);
    if (net->interrupt) {
        net_unlatch_level(net);
    }
}

Net *net_new(DeviceState *pl061, unsigned pin)
{
    Net *net = g_new0(Net, 1);

    net->pl061 = pl061;
    net->pin = pin;
    qdev_connect_gpio_out(pl061, pin,
                          qemu_allocate_irq(net_pin_changed, net, 0));
    return net;
}

void net_add_listener(Net *net, qemu_irq input)
{
    net->listeners = g_slist_append(net->listeners, input);
}

qemu_irq net_add_pull_down(Net *net)
{
    assert(net->num_pull_downs < 32);
    return qemu_allocate_irq(net_pull_down_changed, net, net->num_pull_downs++);
}

void net_set_interrupt(Net *net)
{
    net->interrupt = true;
}
