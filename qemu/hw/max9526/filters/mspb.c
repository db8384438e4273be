/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim's single-pin bus: from pulses to command sequences
 *
 * A sequence is T and three command bits, its payload, and T111. Only that end
 * makes it count. Documentation/model.md has our reading of the details that
 * only the datasheet's figures show.
 */
#include "qemu/osdep.h"
#include "hw/irq.h"
#include "hw/max9526/mspb.h"
#include "hw/max9526/violations.h"
#include "migration/vmstate.h"
#include "qemu/timer.h"
#include "../trace.h"

#define MIN_GAP_NS          500
#define RECLAIM_NS          13000
#define ANSWER_START_NS     2300
#define ANSWER_END_NS       4700

#define COMMAND_BITS        3
#define ADDRESS_BITS        4
#define NOT_SELECTED        (-1)
/* A fault may have swallowed the address; the host is not blamed for that. */
#define SELECTION_LOST      (-2)

/* The bits as the datasheet prints them; the leftmost comes first. */
enum {
    CMD_BROADCAST = 0,
    CMD_WRITE = 1,
    CMD_ADDRESS = 2,
    CMD_INITIALIZE = 3,
    CMD_READ = 5,
    CMD_END = 7,
};

enum {
    PHASE_IDLE,
    PHASE_WAIT_PULSE,   /* only T011 may follow */
    PHASE_COMMAND,
    PHASE_INIT_TIME,
    PHASE_PAYLOAD,
    PHASE_BROKEN,       /* deaf until the next transaction pulse */
};

typedef struct Window {
    uint32_t min_us, max_us;
} Window;

static const Window zero_pulse = { 1, 8 };
static const Window one_pulse = { 24, 36 };
static const Window transaction_pulse = { 80, 120 };

/* Table 7. The wait before the sequence is 20 ns for each pF. */
#define INIT_WAIT_NS_PER_PF 20
#define SHORTEST_WAIT_NS    (1000 * INIT_WAIT_NS_PER_PF)

typedef struct Capacitor {
    uint32_t pf;
    Window time;
    Window time_20_percent;
} Capacitor;

static const Capacitor capacitors[] = {
    { 1000000, { 162000, 179000 }, { 136800, 151200 } },
    { 680000, { 112000, 123000 } },
    { 470000, { 52600, 58200 }, { 44100, 48720 } },
    { 220000, { 35900, 39700 } },
    { 150000, { 23900, 26500 }, { 13700, 15100 } },
    { 100000, { 16250, 17950 } },
    { 68000, { 11210, 12390 }, { 4400, 4900 } },
    { 47000, { 5260, 5820 } },
    { 22000, { 3590, 3970 } },
    { 15000, { 2390, 2650 } },
    { 10000, { 1625, 1795 }, { 1370, 1510 } },
    { 6800, { 1121, 1239 } },
    { 4700, { 526, 582 }, { 441, 487 } },
    { 2200, { 359, 397 } },
    { 1500, { 239, 265 } },
    { 1000, { 162, 179 }, { 137, 151 } },
};

#define FOR_EACH_CHIP(kid, pin) \
    QTAILQ_FOREACH(kid, &(pin)->bus->children, sibling)

static bool is_within(Window window, int64_t ns)
{
    return window.max_us && ns >= window.min_us * 1000LL &&
           ns <= window.max_us * 1000LL;
}

/* Also keeps track of how close the host comes to the limits. */
static bool fits(MSPBPin *pin, Window window, int64_t ns)
{
    int64_t above = ns - window.min_us * 1000LL;
    int64_t below = window.max_us * 1000LL - ns;

    if (!is_within(window, ns)) {
        return false;
    }
    pin->margin = MIN(pin->margin, 100 * MIN(above, below) / (above + below));
    return true;
}

static void abandon(MSPBPin *pin, uint8_t phase)
{
    pin->phase = phase;
    pin->command = CMD_END;
    pin->wait_pulse_ns = 0;
    pin->selected = phase == PHASE_BROKEN ? SELECTION_LOST : NOT_SELECTED;
}

/* One fault is reported once, not with each pulse that follows it. */
static void G_GNUC_PRINTF(2, 3) fault(MSPBPin *pin, const char *fmt, ...)
{
    g_autofree char *text = NULL;
    va_list args;

    if (pin->phase != PHASE_BROKEN) {
        va_start(args, fmt);
        text = g_strdup_vprintf(fmt, args);
        va_end(args);
        violation_report("single-pin bus: %s", text);
    }
    abandon(pin, PHASE_BROKEN);
}

static bool is_spoken_to(const MSPBPin *pin, const MSPBChip *chip)
{
    return mspb_chip_powered(chip) &&
           (pin->command == CMD_BROADCAST || chip->address == pin->selected);
}

static uint32_t last_bits(const MSPBPin *pin, unsigned count)
{
    return pin->data >> (32 - count);
}

static bool outlasts(const MSPBChip *chip, int64_t ns)
{
    for (int i = 0; i < ARRAY_SIZE(capacitors); i++) {
        const Capacitor *c = &capacitors[i];

        if (c->pf == chip->capacitor_pf) {
            return ns <= 1000LL * (chip->tolerance > 10 ? c->time_20_percent
                                                        : c->time).max_us;
        }
    }
    return false;
}

/*
 * A chip that is not initialized takes the address if its capacitor outlasts
 * the initializing time. That is why the largest must go first.
 */
static void assign_address(MSPBPin *pin)
{
    BusChild *kid;

    FOR_EACH_CHIP(kid, pin) {
        MSPBChip *chip = MSPB_CHIP(kid->child);

        if (mspb_chip_powered(chip) && !chip->initialized &&
            outlasts(chip, pin->init_ns)) {
            chip->address = last_bits(pin, ADDRESS_BITS);
            chip->initialized = true;
        }
    }
}

static void end_transfer(MSPBPin *pin)
{
    BusChild *kid;

    FOR_EACH_CHIP(kid, pin) {
        MSPBChip *chip = MSPB_CHIP(kid->child);
        unsigned bits = MSPB_CHIP_GET_CLASS(chip)->control_bits;

        if (!is_spoken_to(pin, chip)) {
            continue;
        }
        if (pin->data_bits < bits) {
            violation_report("single-pin bus: %u bits for a %s, which has %u",
                             pin->data_bits, object_get_typename(OBJECT(chip)),
                             bits);
        } else if (pin->command != CMD_READ) {
            mspb_chip_write(chip, last_bits(pin, bits));
        }
    }
}

static void end_sequence(MSPBPin *pin)
{
    uint8_t command = pin->command;

    if (command == CMD_END) {
        pin->phase = PHASE_IDLE;
        return;
    }

    trace_mspb_sequence(command, pin->data_bits, pin->data);
    pin->sequences++;
    if (command == CMD_ADDRESS || command == CMD_INITIALIZE) {
        if (pin->data_bits != ADDRESS_BITS) {
            fault(pin, "an address of %u bits", pin->data_bits);
            return;
        }
        if (command == CMD_INITIALIZE) {
            assign_address(pin);
        }
    } else {
        end_transfer(pin);
    }

    abandon(pin, PHASE_IDLE);
    if (command == CMD_ADDRESS) {
        pin->selected = last_bits(pin, ADDRESS_BITS);
    }
}

static void begin_sequence(MSPBPin *pin, uint8_t command)
{
    if (pin->command != CMD_END) {
        violation_report("single-pin bus: a sequence did not end with T111");
        pin->selected = NOT_SELECTED;
    }
    pin->command = command;
    pin->data_bits = 0;
    pin->phase = command == CMD_INITIALIZE ? PHASE_INIT_TIME : PHASE_PAYLOAD;

    if (command == CMD_WRITE || command == CMD_READ) {
        if (pin->selected == NOT_SELECTED) {
            fault(pin, "a write or read with no address sequence before it");
        }
    } else if (command > CMD_INITIALIZE) {
        fault(pin, "unknown command T1%u0", command >> 1 & 1);
    }
}

static void take_command_bit(MSPBPin *pin, bool bit)
{
    /* Only now is it clear that the pulse before was no wait. */
    if (!pin->command_bits) {
        fits(pin, transaction_pulse, pin->last_pulse_ns);
    }
    pin->next_command = pin->next_command << 1 | bit;
    if (++pin->command_bits < COMMAND_BITS) {
        return;
    }
    if (pin->wait_pulse_ns && pin->next_command != CMD_INITIALIZE) {
        violation_report("single-pin bus: a pulse of %" PRId64
                         " ns outside a sequence", pin->wait_pulse_ns);
    }
    if (pin->next_command == CMD_END) {
        end_sequence(pin);
    } else {
        begin_sequence(pin, pin->next_command);
    }
}

/*
 * The documents allow the wait and the initializing time to be both pauses or
 * both pulses. To chips that expect the other form, no time has passed.
 */
static void take_init_time(MSPBPin *pin, int64_t ns, bool as_pulse)
{
    int64_t wait_ns = as_pulse ? pin->wait_pulse_ns : pin->idle_ns;
    const char *form = as_pulse ? "pulse" : "pause";

    for (int i = 0; i < ARRAY_SIZE(capacitors); i++) {
        const Capacitor *c = &capacitors[i];

        if (!fits(pin, c->time, ns) && !fits(pin, c->time_20_percent, ns)) {
            continue;
        }
        if (wait_ns < c->pf * INIT_WAIT_NS_PER_PF) {
            fault(pin, "a waiting %s of %" PRId64 " ns to initialize %u pF",
                  form, wait_ns, c->pf);
            return;
        }
        pin->init_ns = as_pulse == pin->init_by_pulses ? ns : 0;
        pin->wait_pulse_ns = 0;
        pin->phase = PHASE_PAYLOAD;
        return;
    }
    fault(pin, "an initializing %s of %" PRId64 " ns, not in Table 7", form,
          ns);
}

/* Chips with one address answer together, and a zero wins. */
static void take_prompt(MSPBPin *pin)
{
    BusChild *kid;

    FOR_EACH_CHIP(kid, pin) {
        MSPBChip *chip = MSPB_CHIP(kid->child);
        unsigned bit = pin->data_bits % MSPB_CHIP_GET_CLASS(chip)->control_bits;

        if (is_spoken_to(pin, chip) && !(chip->control & BIT(bit))) {
            timer_mod(pin->answer_timer, pin->rose_at + ANSWER_START_NS);
        }
    }
    pin->data_bits++;
    pin->after_prompt = true;
}

static void take_transaction_pulse(MSPBPin *pin, int64_t gap_ns)
{
    /* The wait for 4.7 nF looks like a transaction pulse. */
    bool doubled = pin->phase == PHASE_COMMAND && !pin->command_bits;

    pin->wait_pulse_ns = doubled || pin->phase == PHASE_WAIT_PULSE ?
                         pin->last_pulse_ns : 0;
    pin->phase = PHASE_COMMAND;
    pin->next_command = pin->command_bits = 0;
    pin->idle_ns = gap_ns;
}

static void take_pulse(MSPBPin *pin, int64_t ns, int64_t gap_ns)
{
    bool bit;

    trace_mspb_pulse(ns, gap_ns);
    pin->pulses++;
    if (pin->phase == PHASE_INIT_TIME) {
        bool as_pulse = ns > transaction_pulse.max_us * 1000;

        take_init_time(pin, as_pulse ? ns : gap_ns, as_pulse);
        if (as_pulse) {
            return;
        }
    }

    if (is_within(transaction_pulse, ns)) {
        take_transaction_pulse(pin, gap_ns);
        return;
    }
    if (pin->phase == PHASE_IDLE && ns >= SHORTEST_WAIT_NS) {
        pin->phase = PHASE_WAIT_PULSE;
        return;
    }

    bit = fits(pin, one_pulse, ns);
    if (!bit && !fits(pin, zero_pulse, ns)) {
        fault(pin, "a pulse of %" PRId64 " ns", ns);
    } else if (pin->phase == PHASE_COMMAND) {
        take_command_bit(pin, bit);
    } else if (pin->phase != PHASE_PAYLOAD) {
        fault(pin, "a bit outside a sequence");
    } else if (pin->command != CMD_READ) {
        pin->data = pin->data >> 1 | (uint32_t)bit << 31;
        pin->data_bits++;
    } else if (bit) {
        fault(pin, "a one in place of a prompt");
    } else {
        take_prompt(pin);
    }
}

static bool any_chip_powered(MSPBPin *pin)
{
    BusChild *kid;

    FOR_EACH_CHIP(kid, pin) {
        if (mspb_chip_powered(MSPB_CHIP(kid->child))) {
            return true;
        }
    }
    return false;
}

/* Follows the pulses that the host makes, and not the chips' own. */
static void watch_wire(MSPBPin *pin)
{
    int64_t now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);

    if (pin->stuck || !any_chip_powered(pin)) {
        pin->in_pulse = false;
        abandon(pin, PHASE_BROKEN);
    } else if (!pin->in_pulse && !pin->level && !pin->answering) {
        int64_t least = pin->after_prompt ? RECLAIM_NS : MIN_GAP_NS;

        pin->in_pulse = true;
        pin->fell_at = now;
        if (now - pin->rose_at < least) {
            fault(pin, "%" PRId64 " ns after a %s, not %" PRId64,
                  now - pin->rose_at, pin->after_prompt ? "prompt" : "pulse",
                  least);
        }
    } else if (pin->in_pulse && pin->level) {
        int64_t gap_ns = pin->fell_at - pin->rose_at;

        pin->in_pulse = pin->after_prompt = false;
        pin->rose_at = now;
        take_pulse(pin, now - pin->fell_at, gap_ns);
        pin->last_pulse_ns = now - pin->fell_at;
    }
}

static void mspb_pin_set_level(void *opaque, int n, int level)
{
    MSPBPin *pin = opaque;

    pin->level = level;
    watch_wire(pin);
}

/* A zero is on the wire for the guaranteed window, both ends included. */
static void mspb_pin_answer(void *opaque)
{
    MSPBPin *pin = opaque;

    if (pin->answering) {
        /* Still counted as answering, until the wire has risen */
        qemu_set_irq(pin->pull_down, pin->stuck);
        pin->answering = false;
        watch_wire(pin);
    } else {
        pin->answering = true;
        qemu_set_irq(pin->pull_down, 1);
        timer_mod(pin->answer_timer, pin->rose_at + ANSWER_END_NS + 1);
    }
}

static void mspb_pin_set_stuck(Object *obj, bool stuck, Error **errp)
{
    MSPBPin *pin = MSPB_PIN(obj);

    /* Both edges of the short pass while it counts as there. */
    pin->stuck |= stuck;
    qemu_set_irq(pin->pull_down, stuck || pin->answering);
    pin->stuck = stuck;
}

static void mspb_pin_set_init_by_pulses(Object *obj, bool on, Error **errp)
{
    MSPB_PIN(obj)->init_by_pulses = on;
}

static void mspb_pin_reset_hold(Object *obj, ResetType type)
{
    MSPBPin *pin = MSPB_PIN(obj);

    timer_del(pin->answer_timer);
    qemu_set_irq(pin->pull_down, pin->stuck);
    pin->answering = pin->in_pulse = pin->after_prompt = false;
    pin->rose_at = -NANOSECONDS_PER_SECOND;
    abandon(pin, PHASE_IDLE);
}

static void mspb_pin_init(Object *obj)
{
    MSPBPin *pin = MSPB_PIN(obj);

    pin->level = true;
    pin->margin = MSPB_BEST_MARGIN;
    pin->bus = qbus_new(TYPE_MSPB_BUS, DEVICE(pin), NULL);
    pin->answer_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, mspb_pin_answer, pin);
    qdev_init_gpio_in(DEVICE(pin), mspb_pin_set_level, 1);
    qdev_init_gpio_out(DEVICE(pin), &pin->pull_down, 1);
}

static void mspb_pin_finalize(Object *obj)
{
    timer_free(MSPB_PIN(obj)->answer_timer);
}

static const VMStateDescription vmstate_mspb_pin = {
    .name = TYPE_MSPB_PIN,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_TIMER_PTR(answer_timer, MSPBPin),
        VMSTATE_BOOL(stuck, MSPBPin),
        VMSTATE_BOOL(answering, MSPBPin),
        VMSTATE_BOOL(level, MSPBPin),
        VMSTATE_BOOL(in_pulse, MSPBPin),
        VMSTATE_INT64(fell_at, MSPBPin),
        VMSTATE_INT64(rose_at, MSPBPin),
        VMSTATE_BOOL(after_prompt, MSPBPin),
        VMSTATE_UINT8(phase, MSPBPin),
        VMSTATE_UINT8(command, MSPBPin),
        VMSTATE_UINT8(next_command, MSPBPin),
        VMSTATE_UINT8(command_bits, MSPBPin),
        VMSTATE_UINT32(data, MSPBPin),
        VMSTATE_UINT32(data_bits, MSPBPin),
        VMSTATE_INT64(last_pulse_ns, MSPBPin),
        VMSTATE_INT64(wait_pulse_ns, MSPBPin),
        VMSTATE_INT64(idle_ns, MSPBPin),
        VMSTATE_INT64(init_ns, MSPBPin),
        VMSTATE_INT8(selected, MSPBPin),
        VMSTATE_END_OF_LIST()
    }
};

static void mspb_pin_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    dc->desc = "Maxim single-pin bus";
    dc->vmsd = &vmstate_mspb_pin;
    RESETTABLE_CLASS(klass)->phases.hold = mspb_pin_reset_hold;
    object_class_property_add_bool(klass, "stuck", NULL, mspb_pin_set_stuck);
    object_class_property_add_bool(klass, "init-by-pulses", NULL,
                                   mspb_pin_set_init_by_pulses);
}

static const TypeInfo mspb_types[] = {
    {
        .name = TYPE_MSPB_PIN,
        .parent = TYPE_SYS_BUS_DEVICE,
        .instance_size = sizeof(MSPBPin),
        .instance_init = mspb_pin_init,
        .instance_finalize = mspb_pin_finalize,
        .class_init = mspb_pin_class_init,
    }, {
        .name = TYPE_MSPB_BUS,
        .parent = TYPE_BUS,
    },
};

DEFINE_TYPES(mspb_types)
