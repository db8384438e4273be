/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The rig: test gear that the guest works through a text mailbox
 */
#ifndef HW_MAX9526_RIG_H
#define HW_MAX9526_RIG_H

#include "hw/max9526/max9526.h"
#include "hw/max9526/net.h"
#include "hw/sysbus.h"

#define TYPE_RIG "max9526-rig"
OBJECT_DECLARE_SIMPLE_TYPE(Rig, RIG)

typedef struct RigCamera {
    AnalogCamera *camera;
    char *signal;           /* what it sends while its cable is good */

    QEMUTimer *flap_timer;
    int64_t flap_half_period_ns;
    int64_t flap_next_ns;
    uint64_t flap_edges_left;
} RigCamera;

/* The probes on whatever is soldered at one I2C address */
typedef struct RigChip {
    uint8_t address;
    I2CMonitor *monitor;
    MAX9526State *decoder;  /* NULL for any other part */
    GPtrArray *cameras;     /* of RigCamera */
    Net *irq_net;           /* NULL if the board has no such line */
    qemu_irq irq_stuck;
} RigChip;

struct Rig {
    SysBusDevice parent_obj;

    MemoryRegion container;
    MemoryRegion regs;
    MemoryRegion text;
    uint32_t status;

    GPtrArray *chips;
    Variation adapter;      /* for the guest's limited-adapter module */
};

RigChip *rig_add_chip(Rig *rig, uint8_t address);
RigChip *rig_find_chip(Rig *rig, unsigned address);

/* Adds the next camera of @chip, and returns the wire that it drives. */
AnalogWire *rig_add_camera(Rig *rig, RigChip *chip, const char *signal,
                           Error **errp);
bool rig_camera_check(const char *signal, Error **errp);
/* @signal has passed rig_camera_check(). */
void rig_camera_set(RigCamera *camera, const char *signal);
void rig_camera_flap(RigCamera *camera, double hz, double seconds);

/* @text is for variation_parse(). Only checks it unless @act. */
bool rig_vary(Rig *rig, RigChip *chip, const char *text, bool act,
              Error **errp);
bool rig_tell_variation(Rig *rig, RigChip *chip, const char *name, GString *out,
                        Error **errp);
/* These set, or list, all quirks and variations. @chip is a decoder. */
void rig_silicon_draw(Rig *rig, RigChip *chip, uint32_t seed);
void rig_silicon_ideal(Rig *rig, RigChip *chip);
void rig_silicon_format(Rig *rig, RigChip *chip, GString *out);

/* Before @filter is realized. Fails if @id is taken. */
bool rig_add_filter(Rig *rig, const char *id, DeviceState *filter,
                    Error **errp);
/* @words are the ID and at least one more. Only checks them unless @act. */
bool rig_filter_run(Rig *rig, char **words, bool act, GString *out,
                    Error **errp);

/* @words are a reading's name, and on or off. Only checks them unless @act. */
bool rig_ipu_run(char **words, bool act, Error **errp);

/* Appends the answer to @out. A refused command changes nothing. */
bool rig_run(Rig *rig, const char *line, GString *out, Error **errp);

#endif
