/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Solders to the board what its device tree declares
 *
 * A child of the rig node with the same I2C address makes the hardware differ
 * from the declaration. Documentation/board.md lists its properties.
 */
#include "qemu/osdep.h"
#include "hw/max9526/capture.h"
#include "hw/max9526/fdt-reader.h"
#include "hw/max9526/stand-in.h"
#include "hw/max9526/wiring.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include <libfdt.h>

#define CAPTURE_BASE        0x09200000
#define CAPTURE_END         0x09800000
#define DECODER_OUTPUT_PORT 2
#define MUX_PARALLEL_PORT   1

static const struct {
    const char *compatible;
    const char *type;
} capture_types[] = {
    { "renesas,rcar-gen2-vin", TYPE_RCAR_VIN },
    { "fsl,imx6ul-csi", TYPE_IMX_CSI },
    { "fsl,imx6q-ipu", TYPE_IMX_IPU },
};

static const struct {
    const char *compatible;
    const char *part;
} known_parts[] = {
    { "maxim,max9526", "max9526" },
    { "adi,adv7180", "adv7180" },
    { "ti,tvp5150", "tvp5150" },
    { "techwell,tw9900", "tw9900" },
};

static const char *const override_properties[] = {
    "reg", "phandle", "part", "unpowered", "irq-unwired", "output-unwired",
    "clock-frequency", "cameras", "quirks", "variations", NULL
};

static const char *const supply_properties[MAX9526_NUM_SUPPLIES] = {
    [MAX9526_AVDD] = "avdd-supply",
    [MAX9526_DVDD] = "dvdd-supply",
    [MAX9526_DVDDIO] = "dvddio-supply",
};

static void refuse_on_error(Wiring *w, int node, Error *err)
{
    if (err) {
        dt_refuse(w->fdt, node, "%s", error_get_pretty(err));
    }
}

/* Either end of a video link may describe it; the receiver's end counts. */
static uint32_t link_cell(Wiring *w, int endpoint, const char *property,
                          uint32_t fallback)
{
    int remote = dt_follow(w->fdt, endpoint, "remote-endpoint");

    return dt_cell(w->fdt, endpoint, property, 0,
                   dt_cell(w->fdt, remote, property, 0, fallback));
}

/* Tells the IPU which bits of a syscon steer the video-mux before it. */
static void solder_mux(Wiring *w, int mux, DeviceState *ipu)
{
    int control = dt_follow(w->fdt, mux, "mux-controls");
    unsigned cell = 2 * dt_cell(w->fdt, mux, "mux-controls", 1, 0);
    uint32_t mask = dt_cell(w->fdt, control, "mux-reg-masks", cell + 1, 0);
    int syscon = fdt_parent_offset(w->fdt, control);

    qdev_prop_set_uint32(ipu, "mux-register",
                         dt_cell(w->fdt, syscon, "reg", 1, 0) +
                         dt_cell(w->fdt, control, "mux-reg-masks", cell, 0));
    qdev_prop_set_uint32(ipu, "mux-mask", mask);
}

static void solder_capture_irqs(Wiring *w, int node, SysBusDevice *dev)
{
    for (unsigned n = 0; sysbus_has_irq(dev, n); n++) {
        uint32_t spi = dt_cell(w->fdt, node, "interrupts", 3 * n + 1,
                               UINT32_MAX);

        if (spi >= BOARD_NUM_SPIS) {
            dt_refuse(w->fdt, node, "needs an SPI for interrupt %u", n);
        }
        sysbus_connect_irq(dev, n, qdev_get_gpio_in(w->gic, spi));
    }
}

static void solder_capture_block(Wiring *w, int node, const char *type)
{
    int endpoint = dt_endpoint(w->fdt, node, 0);
    int before = dt_endpoint_owner(w->fdt, dt_follow(w->fdt, endpoint,
                                                     "remote-endpoint"));
    uint32_t base = dt_cell(w->fdt, node, "reg", 1, 0);
    DeviceState *dev = qdev_new(type);
    int receiver = node;

    if (base < CAPTURE_BASE || base >= CAPTURE_END) {
        dt_refuse(w->fdt, node, "needs an address from 0x%08x", CAPTURE_BASE);
    }
    if (!strcmp(type, TYPE_IMX_IPU) &&
        dt_compatible(w->fdt, before, "video-mux")) {
        solder_mux(w, before, dev);
        receiver = before;
        endpoint = dt_endpoint(w->fdt, before, MUX_PARALLEL_PORT);
    }
    qdev_prop_set_uint8(dev, "bus-width",
                        link_cell(w, endpoint, "bus-width", 8) == 10 ? 10 : 8);
    qdev_prop_set_bit(dev, "inverted-clock",
                      !link_cell(w, endpoint, "pclk-sample", 1));
    sysbus_realize_and_unref(SYS_BUS_DEVICE(dev), &error_fatal);
    sysbus_mmio_map(SYS_BUS_DEVICE(dev), 0, base);
    solder_capture_irqs(w, node, SYS_BUS_DEVICE(dev));
    g_hash_table_insert(w->capture_blocks, GINT_TO_POINTER(receiver), dev);
}

static void solder_output(Wiring *w, const Footprint *at, BT656Source *output)
{
    if (dt_has(w->fdt, at->override, "output-unwired")) {
        return;
    }
    for (unsigned port = 0; port <= DECODER_OUTPUT_PORT + 1; port++) {
        int remote = dt_follow(w->fdt, dt_endpoint(w->fdt, at->node, port),
                               "remote-endpoint");
        CaptureBlock *block = g_hash_table_lookup(w->capture_blocks,
            GINT_TO_POINTER(dt_endpoint_owner(w->fdt, remote)));

        if (block) {
            bt656_bus_add_source(&block->bus, output);
            return;
        }
    }
}

/* 0 for the crystal. A gate or an unknown provider passes 27 MHz. */
static uint32_t clock_hz(Wiring *w, const Footprint *at)
{
    int clock = dt_follow(w->fdt, at->node, "clocks");
    uint32_t declared = 0;

    if (clock >= 0) {
        int parent = dt_follow(w->fdt, clock, "clocks");

        declared = dt_cell(w->fdt, parent, "clock-frequency", 0, 27000000);
        declared = dt_cell(w->fdt, clock, "clock-frequency", 0, declared);
    }
    return dt_cell(w->fdt, at->override, "clock-frequency", 0, declared);
}

static void solder_decoder(Wiring *w, const Footprint *at)
{
    I2CSlave *target = i2c_slave_new(TYPE_MAX9526, at->chip->address);
    bool powered = !dt_has(w->fdt, at->override, "unpowered");
    MAX9526State *decoder = MAX9526(target);
    DeviceState *dev = DEVICE(target);
    g_autofree char *name = g_strdup_printf("decoder-%02x", at->chip->address);
    const char *quirk;
    Error *err = NULL;

    object_property_add_child(qdev_get_machine(), name, OBJECT(dev));
    object_property_set_uint(OBJECT(dev), "clock-hz", clock_hz(w, at),
                             &error_fatal);
    object_property_set_bool(OBJECT(dev), "powered", powered, &error_fatal);
    i2c_slave_realize_and_unref(target, w->i2c, &err);
    refuse_on_error(w, at->node < 0 ? at->override : at->node, err);
    at->chip->decoder = decoder;
    at->chip->monitor = max9526_monitor(decoder);

    for (unsigned i = 0;
         (quirk = dt_string(w->fdt, at->override, "quirks", i, NULL)); i++) {
        max9526_set_quirk(decoder, quirk, true, &err);
        refuse_on_error(w, at->override, err);
    }
    for (unsigned i = 0; powered && i < MAX9526_NUM_SUPPLIES; i++) {
        wiring_supply(w, dt_follow(w->fdt, at->node, supply_properties[i]),
                      qdev_get_gpio_in_named(dev, MAX9526_GPIO_SUPPLY, i));
    }
    for (unsigned i = 0; i < MAX9526_NUM_INPUTS; i++) {
        analog_input_connect(max9526_input(decoder, i), wiring_input(w, at, i));
    }
    wiring_irq(w, at, dev, MAX9526_GPIO_IRQ);
    solder_output(w, at, max9526_output(decoder));
}

static void solder_stand_in(Wiring *w, const Footprint *at, const char *part)
{
    I2CSlave *target = i2c_slave_new(TYPE_STAND_IN, at->chip->address);
    StandIn *stand_in = STAND_IN(target);
    Error *err = NULL;

    qdev_prop_set_string(DEVICE(target), "part", part);
    i2c_slave_realize_and_unref(target, w->i2c, &err);
    refuse_on_error(w, at->override, err);
    at->chip->monitor = &stand_in->monitor;

    analog_input_connect(&stand_in->input, wiring_camera(w, at));
    wiring_irq(w, at, DEVICE(target), STAND_IN_GPIO_IRQ);
    solder_output(w, at, &stand_in->output);
}

static void choose_variations(Wiring *w, const Footprint *at)
{
    const char *text;
    Error *err = NULL;

    for (unsigned i = 0;
         (text = dt_string(w->fdt, at->override, "variations", i, NULL)); i++) {
        rig_vary(w->rig, at->chip, text, true, &err);
        refuse_on_error(w, at->override, err);
    }
}

static const char *declared_part(Wiring *w, int node)
{
    for (unsigned i = 0; i < ARRAY_SIZE(known_parts); i++) {
        if (dt_compatible(w->fdt, node, known_parts[i].compatible)) {
            return known_parts[i].part;
        }
    }
    return NULL;
}

static void check_overrides(Wiring *w, int rig)
{
    const char *name;
    int node, property;

    fdt_for_each_subnode(node, w->fdt, rig) {
        if (dt_cell(w->fdt, node, "reg", 0, UINT32_MAX) > 0x7f) {
            dt_refuse(w->fdt, node, "reg must be a 7-bit I2C address");
        }
        fdt_for_each_property_offset(property, w->fdt, node) {
            fdt_getprop_by_offset(w->fdt, property, &name, NULL);
            if (!g_strv_contains(override_properties, name)) {
                dt_refuse(w->fdt, node, "unknown property '%s'", name);
            }
        }
    }
}

static void solder_i2c_bus(Wiring *w)
{
    int bus = fdt_path_offset(w->fdt, "i2c0");
    int rig = fdt_path_offset(w->fdt, "/rig");

    if (rig >= 0) {
        check_overrides(w, rig);
    }
    for (unsigned address = 0; address <= 0x7f; address++) {
        Footprint at = {
            .node = dt_child_at(w->fdt, bus, address),
            .override = dt_child_at(w->fdt, rig, address),
        };
        const char *part = dt_string(w->fdt, at.override, "part", 0,
                                     declared_part(w, at.node));

        if (!part && at.node < 0 && at.override >= 0) {
            part = "max9526";
        }
        if (!part) {
            continue;
        }
        at.chip = rig_add_chip(w->rig, address);
        if (!strcmp(part, "max9526")) {
            solder_decoder(w, &at);
        } else {
            solder_stand_in(w, &at, part);
        }
        choose_variations(w, &at);
    }
}

void wiring_solder(Wiring *w)
{
    w->capture_blocks = g_hash_table_new(NULL, NULL);
    for (int node = 0; node >= 0; node = fdt_next_node(w->fdt, node, NULL)) {
        for (unsigned i = 0; i < ARRAY_SIZE(capture_types); i++) {
            if (dt_compatible(w->fdt, node, capture_types[i].compatible) &&
                dt_enabled(w->fdt, node)) {
                solder_capture_block(w, node, capture_types[i].type);
            }
        }
    }
    w->filters = g_hash_table_new(NULL, NULL);
    solder_i2c_bus(w);
    wiring_other_filters(w);
    g_clear_pointer(&w->filters, g_hash_table_destroy);
    g_clear_pointer(&w->capture_blocks, g_hash_table_destroy);
}
