/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Solders interrupt pins and supplies to the GPIOs that the device tree names
 */
#include "qemu/osdep.h"
#include "hw/max9526/fdt-reader.h"
#include "hw/max9526/wiring.h"

/* NULL unless @controller is one of the PL061s that chips can be wired to */
static Net *find_net(Wiring *w, int controller, uint32_t pin)
{
    uint32_t bank = (dt_cell(w->fdt, controller, "reg", 1, 0) -
                     BOARD_GPIO_BASE) / BOARD_GPIO_SIZE;

    return bank < BOARD_NUM_GPIOS && pin < BOARD_GPIO_PINS ? w->nets[bank][pin]
                                                           : NULL;
}

Net *wiring_find_gpio(Wiring *w, int node, const char *property)
{
    return find_net(w, dt_follow(w->fdt, node, property),
                    dt_cell(w->fdt, node, property, 1, UINT32_MAX));
}

Net *wiring_gpio(Wiring *w, int node, const char *property)
{
    Net *net = wiring_find_gpio(w, node, property);

    if (!net) {
        dt_refuse(w->fdt, node, "%s is no pin of gpio1, gpio2 or gpio3",
                  property);
    }
    return net;
}

void wiring_irq(Wiring *w, const Footprint *at, DeviceState *dev,
                const char *pin_name)
{
    const char *extended = "interrupts-extended";
    Net *net;

    if (dt_has(w->fdt, at->node, extended)) {
        net = find_net(w, dt_follow(w->fdt, at->node, extended),
                       dt_cell(w->fdt, at->node, extended, 1, UINT32_MAX));
    } else {
        net = find_net(w, dt_follow(w->fdt, at->node, "interrupt-parent"),
                       dt_cell(w->fdt, at->node, "interrupts", 0, UINT32_MAX));
    }
    if (!net) {
        return;
    }

    net_set_interrupt(net);
    at->chip->irq_net = net;
    at->chip->irq_stuck = net_add_pull_down(net);
    if (!dt_has(w->fdt, at->override, "irq-unwired")) {
        qdev_connect_gpio_out_named(dev, pin_name, 0, net_add_pull_down(net));
    }
}

/* A regulator without a GPIO is always on. */
void wiring_supply(Wiring *w, int regulator, qemu_irq pin)
{
    const char *gpio = dt_has(w->fdt, regulator, "gpio") ? "gpio" : "gpios";

    if (dt_has(w->fdt, regulator, gpio)) {
        net_add_listener(wiring_gpio(w, regulator, gpio),
                         dt_has(w->fdt, regulator, "enable-active-high") ?
                         pin : qemu_irq_invert(pin));
    }
}
