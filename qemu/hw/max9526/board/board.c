/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fixed part of the test board; qemu/boards/include/soc.dtsi describes it
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/arm/boot.h"
#include "hw/arm/bsa.h"
#include "hw/boards.h"
#include "hw/char/pl011.h"
#include "hw/i2c/bitbang_i2c.h"
#include "hw/intc/arm_gic.h"
#include "hw/max9526/meson-i2c.h"
#include "hw/max9526/rig-mailbox.h"
#include "hw/max9526/wiring.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include "qemu/error-report.h"
#include "qemu/units.h"
#include "system/device_tree.h"
#include "system/hostmem.h"
#include "system/system.h"
#include "target/arm/cpu.h"
#include <libfdt.h>

#define GIC_DIST_BASE   0x08000000
#define GIC_CPU_BASE    0x08010000
#define UART_BASE       0x09000000
#define RTC_BASE        0x09010000
#define I2C_BASE        0x09040000
#define SPARE_BASE      0x09800000
#define SPARE_SIZE      (1 * MiB)
#define VIRTIO_BASE     0x0a000000
#define VIRTIO_SIZE     0x200
#define RAM_BASE        0x40000000
#define ROM_BASE        0x100000000ULL

#define UART_SPI        1
#define RTC_SPI         2
#define GPIO_SPI        7
#define I2C_SPI         11
#define VIRTIO_SPI      16

#define NUM_VIRTIO      8
#define MAX_CPUS        2

#define TYPE_MAX9526_BOARD MACHINE_TYPE_NAME("max9526-board")
OBJECT_DECLARE_SIMPLE_TYPE(MAX9526Board, MAX9526_BOARD)

struct MAX9526Board {
    MachineState parent_obj;

    char *rom;
    struct arm_boot_info boot_info;
    Wiring wiring;
};

static void create_cpus(MachineState *machine)
{
    for (unsigned n = 0; n < machine->smp.cpus; n++) {
        Object *cpu = object_new(machine->cpu_type);

        object_property_set_bool(cpu, "has_el3", false, &error_fatal);
        object_property_set_bool(cpu, "has_el2", false, &error_fatal);
        object_property_add_child(OBJECT(machine), "cpu[*]", cpu);
        qdev_realize_and_unref(DEVICE(cpu), NULL, &error_fatal);
    }
}

static DeviceState *create_gic(unsigned num_cpus)
{
    DeviceState *gic = qdev_new(TYPE_ARM_GIC);
    SysBusDevice *bus_dev = SYS_BUS_DEVICE(gic);

    qdev_prop_set_uint32(gic, "revision", 2);
    qdev_prop_set_uint32(gic, "num-cpu", num_cpus);
    qdev_prop_set_uint32(gic, "num-irq", BOARD_NUM_SPIS + GIC_INTERNAL);
    sysbus_realize_and_unref(bus_dev, &error_fatal);
    sysbus_mmio_map(bus_dev, 0, GIC_DIST_BASE);
    sysbus_mmio_map(bus_dev, 1, GIC_CPU_BASE);

    for (unsigned n = 0; n < num_cpus; n++) {
        DeviceState *cpu = DEVICE(qemu_get_cpu(n));
        unsigned private = BOARD_NUM_SPIS + n * GIC_INTERNAL;

        qdev_connect_gpio_out(cpu, GTIMER_PHYS,
            qdev_get_gpio_in(gic, private + ARCH_TIMER_NS_EL1_IRQ));
        qdev_connect_gpio_out(cpu, GTIMER_VIRT,
            qdev_get_gpio_in(gic, private + ARCH_TIMER_VIRT_IRQ));
        sysbus_connect_irq(bus_dev, n, qdev_get_gpio_in(cpu, ARM_CPU_IRQ));
        sysbus_connect_irq(bus_dev, num_cpus + n,
                           qdev_get_gpio_in(cpu, ARM_CPU_FIQ));
    }
    return gic;
}

static DeviceState *create_gpio(DeviceState *gic, unsigned bank)
{
    DeviceState *gpio = qdev_new("pl061");
    uint32_t pullups = bank == BOARD_GPIO_SUPPLIES ? 0x00 : 0xff;

    qdev_prop_set_uint32(gpio, "pullups", pullups);
    qdev_prop_set_uint32(gpio, "pulldowns", pullups ^ 0xff);
    sysbus_realize_and_unref(SYS_BUS_DEVICE(gpio), &error_fatal);
    sysbus_mmio_map(SYS_BUS_DEVICE(gpio), 0,
                    BOARD_GPIO_BASE + bank * BOARD_GPIO_SIZE);
    sysbus_connect_irq(SYS_BUS_DEVICE(gpio), 0,
                       qdev_get_gpio_in(gic, GPIO_SPI + bank));
    return gpio;
}

/*
 * The device tree chooses between two masters. The decoder tells a repeated
 * START from STOP and START, and QEMU's controllers do not all keep that apart.
 */
static I2CBus *create_i2c(DeviceState *gic, DeviceState *gpio)
{
    SysBusDevice *controller = SYS_BUS_DEVICE(qdev_new(TYPE_MESON_I2C));
    DeviceState *pins = qdev_new(TYPE_GPIO_I2C);
    I2CBus *bus = I2C_BUS(qdev_get_child_bus(pins, "i2c"));

    sysbus_realize_and_unref(SYS_BUS_DEVICE(pins), &error_fatal);
    qdev_connect_gpio_out(gpio, 0, qdev_get_gpio_in(pins, BITBANG_I2C_SDA));
    qdev_connect_gpio_out(gpio, 1, qdev_get_gpio_in(pins, BITBANG_I2C_SCL));
    qdev_connect_gpio_out(pins, 0, qdev_get_gpio_in(gpio, 0));

    object_property_set_link(OBJECT(controller), "i2c-bus", OBJECT(bus),
                             &error_fatal);
    sysbus_realize_and_unref(controller, &error_fatal);
    sysbus_mmio_map(controller, 0, I2C_BASE);
    sysbus_connect_irq(controller, 0, qdev_get_gpio_in(gic, I2C_SPI));
    return bus;
}

static void create_peripherals(Wiring *w)
{
    pl011_create(UART_BASE, qdev_get_gpio_in(w->gic, UART_SPI), serial_hd(0));
    sysbus_create_simple("pl031", RTC_BASE, qdev_get_gpio_in(w->gic, RTC_SPI));
    for (unsigned n = 0; n < NUM_VIRTIO; n++) {
        sysbus_create_simple("virtio-mmio", VIRTIO_BASE + n * VIRTIO_SIZE,
                             qdev_get_gpio_in(w->gic, VIRTIO_SPI + n));
    }

    w->i2c = create_i2c(w->gic, create_gpio(w->gic, BOARD_GPIO_I2C));
    for (unsigned bank = BOARD_GPIO_I2C + 1; bank < BOARD_NUM_GPIOS; bank++) {
        DeviceState *gpio = create_gpio(w->gic, bank);

        for (unsigned pin = 0; pin < BOARD_GPIO_PINS; pin++) {
            w->nets[bank][pin] = net_new(gpio, pin);
        }
    }
    w->rig = RIG(sysbus_create_simple(TYPE_RIG, RIG_BASE, NULL));
}

/* Stands in for the registers of blocks that need only be written to. */
static void create_spare_registers(void)
{
    MemoryRegion *ram = g_new(MemoryRegion, 1);

    memory_region_init_ram(ram, NULL, "spare", SPARE_SIZE, &error_fatal);
    memory_region_add_subregion(get_system_memory(), SPARE_BASE, ram);
}

static void map_rom(const char *id)
{
    Object *backend = object_resolve_path_component(object_get_objects_root(),
                                                    id);

    if (!object_dynamic_cast(backend, TYPE_MEMORY_BACKEND)) {
        error_report("rom: there is no memory backend '%s'", id);
        exit(EXIT_FAILURE);
    }
    memory_region_add_subregion(get_system_memory(), ROM_BASE,
        machine_consume_memdev(current_machine, MEMORY_BACKEND(backend)));
}

static void drop_absent_cpus(const struct arm_boot_info *info, void *fdt)
{
    for (unsigned n = current_machine->smp.cpus; n < MAX_CPUS; n++) {
        g_autofree char *path = g_strdup_printf("/cpus/cpu@%u", n);

        fdt_nop_node(fdt, fdt_path_offset(fdt, path));
    }
}

static void board_init(MachineState *machine)
{
    MAX9526Board *board = MAX9526_BOARD(machine);
    Wiring *w = &board->wiring;
    int size;

    if (!machine->dtb) {
        error_report("this machine is built from its device tree: give -dtb");
        exit(EXIT_FAILURE);
    }
    if (machine->ram_size > ROM_BASE - RAM_BASE) {
        error_report("this machine takes at most 3 GiB of RAM");
        exit(EXIT_FAILURE);
    }
    w->fdt = load_device_tree(machine->dtb, &size);
    if (!w->fdt) {
        exit(EXIT_FAILURE);
    }

    memory_region_add_subregion(get_system_memory(), RAM_BASE, machine->ram);
    if (board->rom) {
        map_rom(board->rom);
    }
    create_cpus(machine);
    w->gic = create_gic(machine->smp.cpus);
    create_peripherals(w);
    create_spare_registers();
    wiring_solder(w);

    board->boot_info = (struct arm_boot_info) {
        .ram_size = machine->ram_size,
        .loader_start = RAM_BASE,
        .board_id = -1,
        .psci_conduit = QEMU_PSCI_CONDUIT_HVC,
        .modify_dtb = drop_absent_cpus,
    };
    arm_load_kernel(ARM_CPU(first_cpu), machine, &board->boot_info);
}

static char *board_get_rom(Object *obj, Error **errp)
{
    return g_strdup(MAX9526_BOARD(obj)->rom);
}

static void board_set_rom(Object *obj, const char *id, Error **errp)
{
    MAX9526Board *board = MAX9526_BOARD(obj);

    g_free(board->rom);
    board->rom = g_strdup(id);
}

static void board_class_init(ObjectClass *klass, void *data)
{
    static const char *const cpu_types[] = {
        ARM_CPU_TYPE_NAME("cortex-a53"), NULL
    };
    MachineClass *mc = MACHINE_CLASS(klass);

    mc->desc = "Test board for the MAX9526 video decoder";
    mc->init = board_init;
    mc->default_cpu_type = cpu_types[0];
    mc->valid_cpu_types = cpu_types;
    mc->max_cpus = MAX_CPUS;
    mc->default_ram_size = 1 * GiB;
    mc->default_ram_id = "ram";
    mc->minimum_page_bits = 12;
    mc->no_cdrom = true;
    mc->no_floppy = true;
    mc->no_parallel = true;

    object_class_property_add_str(klass, "rom", board_get_rom, board_set_rom);
    object_class_property_set_description(klass, "rom",
        "ID of a memory backend to map at 0x100000000");
}

static const TypeInfo board_types[] = {
    {
        .name = TYPE_MAX9526_BOARD,
        .parent = TYPE_MACHINE,
        .instance_size = sizeof(MAX9526Board),
        .class_init = board_class_init,
    },
};

DEFINE_TYPES(board_types)
