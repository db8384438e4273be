/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Solders the cameras, and the video filters that the device tree declares
 *
 * Each input of a channel that leads to a decoder gets that decoder's next
 * camera, unless another filter comes before it.
 */
#include "qemu/osdep.h"
#include "hw/max9526/fdt-reader.h"
#include "hw/max9526/max7428.h"
#include "hw/max9526/max7472.h"
#include "hw/max9526/wiring.h"
#include "qapi/error.h"
#include <libfdt.h>

#define PIN_PROPERTY        "data-gpios"
#define CAPACITOR_PROPERTY  "maxim,rext-picofarads"
#define TOLERANCE_PROPERTY  "maxim,rext-tolerance-percent"

/* The ports of a channel are its inputs and then its output. */
#define MAX7428_PORTS       (MAX7428_NUM_INPUTS + 1)
#define LONGEST_CHAIN       16

static const char *const filter_types[] = {
    TYPE_MAX7472, TYPE_MAX7473, TYPE_MAX7428, TYPE_MAX7430, TYPE_MAX7432,
};

AnalogWire *wiring_camera(Wiring *w, const Footprint *at)
{
    unsigned index = at->chip->cameras->len;
    const char *signal = dt_string(w->fdt, at->override, "cameras", index,
                                   index & 1 ? "ntsc" : "pal");
    Error *err = NULL;
    AnalogWire *wire = rig_add_camera(w->rig, at->chip, signal, &err);

    if (err) {
        dt_refuse(w->fdt, at->override, "%s", error_get_pretty(err));
    }
    return wire;
}

static const char *filter_type(Wiring *w, int node)
{
    for (int i = 0; i < ARRAY_SIZE(filter_types); i++) {
        g_autofree char *name = g_strconcat("maxim,", filter_types[i], NULL);

        if (dt_compatible(w->fdt, node, name) && dt_enabled(w->fdt, node)) {
            return filter_types[i];
        }
    }
    return NULL;
}

static void realize_filter(Wiring *w, int node, DeviceState *dev,
                           const char *id, BusState *bus)
{
    Error *err = NULL;

    if (!rig_add_filter(w->rig, id, dev, NULL)) {
        dt_refuse(w->fdt, node, "there is a filter %s already", id);
    }
    if (!qdev_realize_and_unref(dev, bus, &err)) {
        dt_refuse(w->fdt, node, "%s", error_get_pretty(err));
    }
}

static void solder_i2c_filter(Wiring *w, int node, DeviceState *dev)
{
    static const char *const supplies[MAX7472_NUM_SUPPLIES] = {
        [MAX7472_AVDD] = "avdd-supply",
        [MAX7472_DVDD] = "dvdd-supply",
    };
    int rig = fdt_path_offset(w->fdt, "/rig");
    uint8_t address = dt_cell(w->fdt, node, "reg", 0, 0);
    g_autofree char *id = g_strdup_printf("0x%02x", address);

    /* The rig node has put another part in its place, or none. */
    if (dt_has(w->fdt, dt_child_at(w->fdt, rig, address), "part")) {
        return;
    }

    i2c_slave_set_address(I2C_SLAVE(dev), address);
    realize_filter(w, node, dev, id, BUS(w->i2c));
    rig_add_chip(w->rig, address)->monitor = &MAX7472(dev)->monitor;
    for (int i = 0; i < MAX7472_NUM_SUPPLIES; i++) {
        wiring_supply(w, dt_follow(w->fdt, node, supplies[i]),
                      qdev_get_gpio_in_named(dev, MAX7472_GPIO_SUPPLY, i));
    }
}

static MSPBPin *solder_pin(Wiring *w, int node)
{
    DeviceState *dev = g_hash_table_lookup(w->filters, GINT_TO_POINTER(node));
    Net *net;

    if (!dev) {
        net = wiring_gpio(w, node, PIN_PROPERTY);
        dev = sysbus_create_varargs(TYPE_MSPB_PIN, -1, NULL);
        net_add_listener(net, qdev_get_gpio_in(dev, 0));
        qdev_connect_gpio_out(dev, 0, net_add_pull_down(net));
        g_hash_table_insert(w->filters, GINT_TO_POINTER(node), dev);
    }
    return MSPB_PIN(dev);
}

static void solder_single_pin_filter(Wiring *w, int node, DeviceState *dev)
{
    int bus = fdt_parent_offset(w->fdt, node);
    g_autofree char *id =
        g_strdup_printf("%u.%u", dt_cell(w->fdt, bus, PIN_PROPERTY, 1, 0),
                        dt_cell(w->fdt, node, "reg", 0, 0));

    /* A pin of some other chip, such as a GPIO expander, leads nowhere. */
    if (!wiring_find_gpio(w, bus, PIN_PROPERTY)) {
        return;
    }

    MSPB_CHIP(dev)->capacitor_pf = dt_cell(w->fdt, node, CAPACITOR_PROPERTY,
                                           0, 0);
    MSPB_CHIP(dev)->tolerance = dt_cell(w->fdt, bus, TOLERANCE_PROPERTY, 0, 10);
    realize_filter(w, node, dev, id, solder_pin(w, bus)->bus);
    wiring_supply(w, dt_follow(w->fdt, bus, "vcc-supply"),
                  qdev_get_gpio_in(dev, 0));
}

/*
 * NULL if @node is no filter. One that can't be soldered stays unrealized, and
 * passes no signal.
 */
static DeviceState *solder_filter(Wiring *w, int node)
{
    DeviceState *dev = g_hash_table_lookup(w->filters, GINT_TO_POINTER(node));
    const char *type = filter_type(w, node);

    if (!type) {
        return NULL;
    }
    if (!dev) {
        dev = qdev_new(type);
        g_hash_table_insert(w->filters, GINT_TO_POINTER(node), dev);
        if (object_dynamic_cast(OBJECT(dev), TYPE_MAX7472)) {
            solder_i2c_filter(w, node, dev);
        } else {
            solder_single_pin_filter(w, node, dev);
        }
        if (!dev->realized) {
            object_property_set_bool(OBJECT(dev), "present", false,
                                     &error_abort);
        }
    }
    return dev;
}

static AnalogWire *wire_into(Wiring *w, const Footprint *at, int device,
                             unsigned port, unsigned depth)
{
    int remote = dt_follow(w->fdt, dt_endpoint(w->fdt, device, port),
                           "remote-endpoint");
    int node = dt_endpoint_owner(w->fdt, remote);
    DeviceState *dev = solder_filter(w, node);
    unsigned first_port = 0, input_count = MAX7472_NUM_INPUTS;
    AnalogInput *inputs;
    AnalogWire *out;

    if (!dev) {
        return wiring_camera(w, at);
    }
    if (depth == LONGEST_CHAIN) {
        dt_refuse(w->fdt, node, "the filters are linked in a circle");
    }

    if (object_dynamic_cast(OBJECT(dev), TYPE_MAX7472)) {
        inputs = MAX7472(dev)->inputs;
        out = &MAX7472(dev)->out;
    } else {
        unsigned channel = dt_cell(w->fdt, fdt_parent_offset(w->fdt, remote),
                                   "reg", 0, 0) / MAX7428_PORTS;

        if (channel >= max7428_channel_count(MAX7428(dev))) {
            dt_refuse(w->fdt, remote, "the filter has no such port");
        }
        first_port = channel * MAX7428_PORTS;
        input_count = MAX7428_NUM_INPUTS;
        inputs = MAX7428(dev)->channels[channel].inputs;
        out = &MAX7428(dev)->channels[channel].out;
    }

    for (unsigned i = 0; i < input_count && !inputs[i].wire; i++) {
        analog_input_connect(&inputs[i],
                             wire_into(w, at, node, first_port + i, depth + 1));
    }
    return out;
}

AnalogWire *wiring_input(Wiring *w, const Footprint *at, unsigned port)
{
    return wire_into(w, at, at->node, port, 0);
}

void wiring_other_filters(Wiring *w)
{
    for (int node = 0; node >= 0; node = fdt_next_node(w->fdt, node, NULL)) {
        solder_filter(w, node);
    }
}
