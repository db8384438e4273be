/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A machine for the qtests: the chips with probes on their pins, and no guest
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/boards.h"
#include "hw/core/cpu.h"
#include "hw/irq.h"
#include "hw/max9526/max9526.h"
#include "hw/max9526/violations.h"
#include "hw/max9526/workbench.h"
#include "hw/qdev-properties.h"
#include "hw/sysbus.h"
#include "qapi/error.h"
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
};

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
    for (int i = 0; i < MAX9526_NUM_INPUTS; i++) {
        analog_input_connect(max9526_input(wb->decoders[0], i),
                             workbench_add_camera(wb, i + 1));
    }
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
