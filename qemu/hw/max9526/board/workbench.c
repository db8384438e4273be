/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A machine for the qtests: the chips with probes on their pins, and no guest
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/boards.h"
#include "hw/core/cpu.h"
#include "hw/irq.h"
#include "hw/max9526/max7428.h"
#include "hw/max9526/max7472.h"
#include "hw/max9526/max9526.h"
#include "hw/max9526/violations.h"
#include "hw/max9526/workbench.h"
#include "hw/qdev-properties.h"
#include "hw/sysbus.h"
#include "qapi/error.h"
#include "qemu/timer.h"
#include "qemu/units.h"

#define TYPE_WORKBENCH MACHINE_TYPE_NAME("max9526-workbench")
OBJECT_DECLARE_SIMPLE_TYPE(Workbench, WORKBENCH)

/* Nothing but a parent for the I2C bus, through which resets reach the chips */
#define TYPE_WORKBENCH_I2C "max9526-workbench-i2c"

struct Workbench {
    MachineState parent_obj;

    MemoryRegion mmio;
    uint32_t regs[WB_REGISTER_COUNT];
    I2CBus *i2c;
    MAX9526State *decoders[2];
    BT656Bus video;
    BT656Sink sink;

    bool with_filters;
    qemu_irq filter_supplies[MAX7472_NUM_SUPPLIES + 1];
    qemu_irq mspb_level;
    unsigned mspb_pulling;
};

enum { PULLED_BY_TEST, PULLED_BY_CHIPS };

static void workbench_pull_mspb(void *opaque, int who, int pulling)
{
    Workbench *wb = opaque;

    wb->mspb_pulling = deposit32(wb->mspb_pulling, who, 1, pulling);
    qemu_set_irq(wb->mspb_level, !wb->mspb_pulling);
}

static uint64_t workbench_read(void *opaque, hwaddr offset, unsigned size)
{
    Workbench *wb = opaque;

    switch (offset / 4) {
    case WB_I2C_DATA:
        return i2c_recv(wb->i2c);
    case WB_DATA_DRIVE:
        return max9526_output(wb->decoders[0])->data;
    case WB_CLOCK_DRIVE:
        return max9526_output(wb->decoders[0])->clock;
    case WB_TIMER_PENDING:
        return qemu_clock_has_timers(QEMU_CLOCK_VIRTUAL);
    case WB_MSPB_LEVEL:
        return !wb->mspb_pulling;
    default:
        return wb->regs[offset / 4];
    }
}

static void workbench_set_supplies(Workbench *wb, unsigned levels)
{
    for (int chip = 0; chip < ARRAY_SIZE(wb->decoders); chip++) {
        for (int i = 0; i < MAX9526_NUM_SUPPLIES; i++, levels >>= 1) {
            qemu_set_irq(qdev_get_gpio_in_named(DEVICE(wb->decoders[chip]),
                                                MAX9526_GPIO_SUPPLY, i),
                         levels & 1);
        }
    }
}

static void workbench_write(void *opaque, hwaddr offset, uint64_t value,
                            unsigned size)
{
    Workbench *wb = opaque;

    switch (offset / 4) {
    case WB_I2C_START:
        wb->regs[WB_I2C_ACK] = !i2c_start_transfer(wb->i2c, value >> 1,
                                                   value & 1);
        break;
    case WB_I2C_DATA:
        wb->regs[WB_I2C_ACK] = !i2c_send(wb->i2c, value);
        break;
    case WB_I2C_STOP:
        i2c_end_transfer(wb->i2c);
        break;
    case WB_SUPPLIES:
        workbench_set_supplies(wb, value);
        break;
    case WB_LISTEN:
        bt656_sink_listen(&wb->sink, value);
        break;
    case WB_FILTER_SUPPLIES:
        for (int i = 0; i < ARRAY_SIZE(wb->filter_supplies); i++) {
            qemu_set_irq(wb->filter_supplies[i], value >> i & 1);
        }
        break;
    case WB_MSPB_PULSE:
        workbench_pull_mspb(wb, PULLED_BY_TEST, value);
        break;
    }
}

static const MemoryRegionOps workbench_ops = {
    .read = workbench_read,
    .write = workbench_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 4, .max_access_size = 4 },
};

/* Shows the level of a pin in the register of that number. */
static void workbench_probe(void *opaque, int reg, int level)
{
    WORKBENCH(opaque)->regs[reg] = level;
}

static void workbench_take_field(BT656Sink *sink, const BT656Field *field)
{
    Workbench *wb = container_of(sink, Workbench, sink);

    wb->regs[WB_FIELD_COUNT]++;
    wb->regs[WB_FIELD_LINES] = field->lines;
    wb->regs[WB_FIELD_LINE_WORDS] = field->line_words;
    wb->regs[WB_FIELD_FALLING_EDGE] = field->falling_edge;
    memcpy(memory_region_get_ram_ptr(MACHINE(wb)->ram), field->words,
           field->lines * field->line_words * sizeof(*field->words));
}

static AnalogWire *workbench_add_camera(Workbench *wb, unsigned number)
{
    g_autofree char *name = g_strdup_printf("camera%u", number);
    DeviceState *camera = qdev_new(TYPE_ANALOG_CAMERA);

    object_property_add_child(OBJECT(wb), name, OBJECT(camera));
    qdev_prop_set_uint8(camera, "scene", number);
    qdev_realize_and_unref(camera, NULL, &error_fatal);
    return &ANALOG_CAMERA(camera)->out;
}

static MAX9526State *workbench_add_decoder(Workbench *wb, const char *name,
                                           uint8_t address, bool powered)
{
    I2CSlave *chip = i2c_slave_new(TYPE_MAX9526, address);

    object_property_add_child(OBJECT(wb), name, OBJECT(chip));
    qdev_prop_set_bit(DEVICE(chip), "powered", powered);
    i2c_slave_realize_and_unref(chip, wb->i2c, &error_fatal);
    bt656_bus_add_source(&wb->video, max9526_output(MAX9526(chip)));
    return MAX9526(chip);
}

static DeviceState *workbench_add_filter(Workbench *wb, const char *type,
                                         BusState *bus, uint8_t i2c_address)
{
    DeviceState *dev = qdev_new(type);

    object_property_add_child(OBJECT(wb), type, OBJECT(dev));
    if (i2c_address) {
        qdev_prop_set_uint8(dev, "address", i2c_address);
    }
    qdev_realize_and_unref(dev, bus, &error_fatal);
    return dev;
}

static AnalogWire *workbench_add_i2c_filters(Workbench *wb)
{
    DeviceState *dev = workbench_add_filter(wb, TYPE_MAX7472, BUS(wb->i2c),
                                            0x48);

    workbench_add_filter(wb, TYPE_MAX7473, BUS(wb->i2c), 0x4b);
    for (int i = 0; i < MAX7472_NUM_SUPPLIES; i++) {
        wb->filter_supplies[i] = qdev_get_gpio_in_named(dev,
                                                        MAX7472_GPIO_SUPPLY, i);
    }
    for (int i = 0; i < MAX7472_NUM_INPUTS; i++) {
        analog_input_connect(&MAX7472(dev)->inputs[i],
                             workbench_add_camera(wb, i + 1));
    }
    return &MAX7472(dev)->out;
}

static AnalogWire *workbench_add_mspb_filters(Workbench *wb)
{
    static const char *const types[] = {
        TYPE_MAX7428, TYPE_MAX7430, TYPE_MAX7432,
    };
    DeviceState *pin = qdev_new(TYPE_MSPB_PIN);
    AnalogWire *wire = workbench_add_camera(wb, 4);

    object_property_add_child(OBJECT(wb), "mspb", OBJECT(pin));
    sysbus_realize_and_unref(SYS_BUS_DEVICE(pin), &error_fatal);
    wb->mspb_level = qdev_get_gpio_in(pin, 0);
    qdev_connect_gpio_out(pin, 0, qemu_allocate_irq(workbench_pull_mspb, wb,
                                                    PULLED_BY_CHIPS));

    for (int i = 0; i < ARRAY_SIZE(types); i++) {
        DeviceState *dev = workbench_add_filter(wb, types[i],
                                                MSPB_PIN(pin)->bus, 0);
        MAX7428Channel *channel = &MAX7428(dev)->channels[i];

        analog_input_connect(&channel->inputs[0], wire);
        wire = &channel->out;
        if (i == 0) {
            analog_input_connect(&channel->inputs[1],
                                 workbench_add_camera(wb, 5));
            wb->filter_supplies[MAX7472_NUM_SUPPLIES] =
                qdev_get_gpio_in(dev, 0);
        }
    }
    return wire;
}

static void workbench_init(MachineState *machine)
{
    Workbench *wb = WORKBENCH(machine);

    if (machine->ram_size < MACHINE_GET_CLASS(wb)->default_ram_size) {
        error_setg(&error_fatal, "a field does not fit in so little memory");
    }

    /* It never runs, but a qtest reaches memory through the first CPU. */
    cpu_create(machine->cpu_type);
    memory_region_add_subregion(get_system_memory(), WORKBENCH_FIELD,
                                machine->ram);
    memory_region_init_io(&wb->mmio, OBJECT(wb), &workbench_ops, wb,
                          "workbench", sizeof(wb->regs));
    memory_region_add_subregion(get_system_memory(), WORKBENCH_BASE, &wb->mmio);

    wb->i2c = i2c_init_bus(sysbus_create_varargs(TYPE_WORKBENCH_I2C, -1, NULL),
                           "i2c");
    wb->sink.field = workbench_take_field;
    bt656_bus_add_sink(&wb->video, &wb->sink);

    wb->decoders[0] = workbench_add_decoder(wb, "decoder", 0x21, true);
    wb->decoders[1] = workbench_add_decoder(wb, "neighbour", 0x22, false);
    qdev_connect_gpio_out_named(DEVICE(wb->decoders[0]), MAX9526_GPIO_IRQ, 0,
                                qemu_allocate_irq(workbench_probe, wb, WB_IRQ));
    analog_input_connect(max9526_input(wb->decoders[0], 0),
                         wb->with_filters ? workbench_add_i2c_filters(wb)
                                          : workbench_add_camera(wb, 1));
    analog_input_connect(max9526_input(wb->decoders[0], 1),
                         wb->with_filters ? workbench_add_mspb_filters(wb)
                                          : workbench_add_camera(wb, 2));
}

static void workbench_set_filters(Object *obj, bool on, Error **errp)
{
    WORKBENCH(obj)->with_filters = on;
}

static char *workbench_take_violations(Object *obj, Error **errp)
{
    GString *text = g_string_new("");

    violations_format(text);
    violations_clear();
    return g_string_free(text, false);
}

static void workbench_class_init(ObjectClass *klass, void *data)
{
    MachineClass *mc = MACHINE_CLASS(klass);

    mc->desc = "MAX9526 and video filters on a workbench, for qtests";
    mc->init = workbench_init;
    mc->default_cpu_type = "cortex-a53-arm-cpu";
    mc->default_ram_id = "field";
    mc->default_ram_size = 4 * MiB;
    object_class_property_add_bool(klass, "filters", NULL,
                                   workbench_set_filters);
    object_class_property_add_str(klass, "violations",
                                  workbench_take_violations, NULL);
}

static const TypeInfo workbench_types[] = {
    {
        .name = TYPE_WORKBENCH,
        .parent = TYPE_MACHINE,
        .instance_size = sizeof(Workbench),
        .class_init = workbench_class_init,
    }, {
        .name = TYPE_WORKBENCH_I2C,
        .parent = TYPE_SYS_BUS_DEVICE,
    },
};

DEFINE_TYPES(workbench_types)
