/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Maxim MAX9526: what the parts of the model share
 */
#ifndef HW_MAX9526_DECODER_INTERNAL_H
#define HW_MAX9526_DECODER_INTERNAL_H

#include "hw/i2c/i2c.h"
#include "hw/max9526/max9526.h"
#include "qemu/timer.h"
#include "registers.h"

typedef enum MAX9526Power {
    MAX9526_OFF,
    MAX9526_SHUTDOWN,
    MAX9526_SLEEP,
    MAX9526_RUN,
} MAX9526Power;

typedef enum MAX9526Quirk {
    QUIRK_L525_MIRRORS_STDSEL,
    QUIRK_NO_LOCK_ON_WRONG_STD,
    QUIRK_NO_HLOCK_IN_ASYNC,
    QUIRK_MONO_LOSES_LOCK,
    QUIRK_SLOW_LOCK,
    QUIRK_SLOW_RESET,
    QUIRK_COUNT
} MAX9526Quirk;

QEMU_BUILD_BUG_ON(QUIRK_COUNT != MAX9526_NUM_QUIRKS);

typedef enum MAX9526BusState {
    MAX9526_BUS_IDLE,
    MAX9526_BUS_POINTER,    /* the next byte written is the pointer */
    MAX9526_BUS_DATA,
    MAX9526_BUS_LOST,       /* a reset came in the middle of the message */
} MAX9526BusState;

/* What the demodulator makes of the selected signal's colour */
typedef enum MAX9526Burst {
    BURST_GOOD,
    BURST_ABSENT,
    BURST_OTHER_FREQUENCY,
    BURST_OTHER_PHASE,      /* PAL taken for NTSC, or the reverse */
} MAX9526Burst;

/* What the decoder is locking to. Any change starts that again. */
typedef struct MAX9526Target {
    uint8_t source;         /* AnalogStandard; off if nothing is decoded */
    uint8_t scene;
    uint8_t input;
    uint8_t decode_as;      /* AnalogStandard; off for the invalid code */
    bool async;
    bool bypass;
    bool jitter;            /* more than the line-locked PLL can follow */
} MAX9526Target;

typedef struct MAX9526Signal {
    /* Since when there has been sync on each input, or -1 */
    int64_t sync_since[MAX9526_NUM_INPUTS];
    bool active[MAX9526_NUM_INPUTS];
    uint8_t auto_input;
    uint8_t input;          /* the one at the ADC */
    int64_t running_since;  /* or -1 */
    bool adc_blind;         /* it can't tell activity yet */

    MAX9526Target target;
    int64_t target_since;
    bool settled;           /* the lock time has passed */
    bool locked;
    int64_t locked_since;
    int64_t relock_at;      /* or INT64_MAX */
    bool hlock;
    int64_t next_moment;    /* at which brief flags are set */
    bool detected_525;
    int32_t chroma_agc_level;

    uint8_t status[MAX9526_NUM_STATUS];     /* with the latches' history */
    bool irq_pending[MAX9526_NUM_STATUS];
} MAX9526Signal;

typedef enum MAX9526Content {
    CONTENT_PATTERN,
    CONTENT_TORN,
    CONTENT_DECODED,
    CONTENT_COUNT
} MAX9526Content;

/* All that decides the words of a field but its number; a key for memcmp() */
typedef struct MAX9526Look {
    AnalogSignal signal;
    bool is_525;
    bool raw;
    bool separate_syncs;
    bool legal_range;
    uint8_t content;        /* MAX9526Content */
    uint8_t pattern;        /* CBAR */
    uint8_t burst;          /* MAX9526Burst */
    bool colour;
    int8_t setup;           /* pedestals sent, less pedestals taken off */
    int8_t brightness;
    int8_t hue;
    uint8_t contrast;
    uint8_t saturation;
    /* In thousandths of the right value */
    int16_t white_limit;
    int16_t luma_level;
    int16_t chroma_level;
} MAX9526Look;

/* A look with its tables */
typedef struct MAX9526Picture {
    MAX9526Look look;
    uint16_t luma[256];
    int chroma_cos, chroma_sin;
} MAX9526Picture;

typedef struct MAX9526FieldCache {
    MAX9526Picture picture;
    uint16_t *words;
} MAX9526FieldCache;

typedef struct MAX9526Reads {
    uint64_t count;         /* of messages */
    MAX9526BadRead ordered;
    uint32_t skip;
    MAX9526BadRead present;
    bool spoiled;           /* the present message has had a bad byte */
    uint64_t good_until_count;
    int64_t good_until_ns;
} MAX9526Reads;

typedef enum MAX9526Shown {
    SHOWN_NOTHING,
    SHOWN_FORCED,
    SHOWN_NO_VIDEO,
    SHOWN_TORN,
    SHOWN_CAMERA,
} MAX9526Shown;

/* A time is -1 for never. Counts are since cleared_at. */
typedef struct MAX9526Truth {
    int64_t cleared_at;
    int64_t decodable_since;
    MAX9526Shown shown;
    int64_t first_camera_at;
    int64_t interrupted_at;
    int64_t longest_interruption;
    uint32_t interruptions;
    uint32_t mode_writes, source_writes, resets;
    uint32_t jumps;
    uint32_t fields[CONTENT_COUNT], short_fields;
    uint32_t bad_reads;
    MAX9526Power power;
    int64_t power_since;
    int64_t time_in[MAX9526_RUN + 1];   /* up to power_since */
} MAX9526Truth;

struct MAX9526State {
    I2CSlave parent_obj;

    /* The board */
    uint32_t clock_hz;
    bool powered_at_start;
    bool quirks[QUIRK_COUNT];
    Variation variations[VARY_DECODER_COUNT];
    bool supplies[MAX9526_NUM_SUPPLIES];
    AnalogInput inputs[MAX9526_NUM_INPUTS];
    BT656Source output;
    qemu_irq irq;
    I2CMonitor monitor;
    MAX9526Reads reads;
    MAX9526Truth truth;

    /* i2c.c */
    uint8_t bus_state;      /* MAX9526BusState */
    uint8_t pointer;

    /* chip.c; the status registers' places in regs are unused */
    uint8_t regs[MAX9526_NUM_REGS];
    int64_t ready_at;
    bool static_bit_due;    /* to be changed when the power comes */

    /* rules.c */
    uint16_t written;       /* a bit for each register, since the last STOP */
    bool clock_was_valid;

    /* signal.c */
    MAX9526Signal signal;
    QEMUTimer *signal_timer;

    /* output.c */
    bool output_525;
    uint8_t output_clock;
    int64_t output_since;   /* in this timing without a break, or -1 */
    int64_t next_field;
    QEMUTimer *field_timer;
    MAX9526FieldCache fields[2];
};

static inline int64_t max9526_now(void)
{
    return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

static inline bool max9526_varies(const MAX9526State *s, VariationId id)
{
    return s->variations[id].kind != VARY_OFF;
}

/* For a variation whose number is a time */
static inline int64_t max9526_varied_ns(const MAX9526State *s, VariationId id)
{
    return (int64_t)s->variations[id].numbers[0] * SCALE_MS;
}

/* 59.94 Hz is rounded to a whole nanosecond. */
static inline int64_t max9526_field_ns(bool is_525)
{
    return is_525 ? 16683333 : 20000000;
}

/* The layers, from the bottom: a file calls only those listed before it. */

/* registers.c */
extern const uint8_t max9526_power_on_regs[MAX9526_NUM_REGS];
MAX9526Power max9526_power(const MAX9526State *s);
bool max9526_clock_mode_valid(const MAX9526State *s);
bool max9526_is_clocked(const MAX9526State *s);

/* signal.c */
void max9526_signal_reset(MAX9526State *s);
void max9526_signal_update(MAX9526State *s);
uint8_t max9526_signal_take_status(MAX9526State *s, unsigned reg);
/* Before @value takes effect in the control register */
void max9526_signal_control_write(MAX9526State *s, uint8_t value);
bool max9526_programmed_525(const MAX9526State *s);
bool max9526_detected_525(const MAX9526State *s);
/* Whether the decoder knows of a signal on its input, locked or not */
bool max9526_has_video(const MAX9526State *s);
/* Fills in what the input and the analog front end decide. */
void max9526_signal_look(const MAX9526State *s, int64_t field_start,
                         MAX9526Look *look);

/* picture.c */
void max9526_picture_prepare(MAX9526Picture *p, const MAX9526Look *look);
/* A negative @row is black. */
void max9526_picture_row(const MAX9526Picture *p, int row, uint64_t field,
                         uint16_t out[BT656_ACTIVE_WORDS]);
void max9526_picture_raw_line(const MAX9526Picture *p, int row, uint64_t field,
                              uint16_t *out, unsigned samples);
bool max9526_picture_row_moves(const MAX9526Picture *p, int row);

/* output.c */
void max9526_output_init(MAX9526State *s);
void max9526_output_finalize(MAX9526State *s);
void max9526_output_reset(MAX9526State *s);
void max9526_output_update(MAX9526State *s);

/* truth.c */
void max9526_truth_update(MAX9526State *s);
/* Before the write takes effect */
void max9526_truth_write(MAX9526State *s, unsigned reg, uint8_t value);

/* rules.c */
void max9526_rules_start(MAX9526State *s);
void max9526_rules_write(MAX9526State *s, unsigned reg);
void max9526_rules_stop(MAX9526State *s);

/* bad-reads.c */
void max9526_bad_reads_restart(MAX9526State *s);
void max9526_bad_reads_begin(MAX9526State *s);
uint8_t max9526_bad_reads_byte(MAX9526State *s, unsigned reg, uint8_t value);

/* chip.c */
bool max9526_answers(const MAX9526State *s);
uint8_t max9526_read(MAX9526State *s, unsigned reg);
void max9526_write(MAX9526State *s, unsigned reg, uint8_t value);
void max9526_update(MAX9526State *s);
void max9526_full_reset(MAX9526State *s, const char *cause);
void max9526_machine_reset(MAX9526State *s);
void max9526_set_supply(MAX9526State *s, int supply, bool on);

/* i2c.c, for device.c */
int max9526_i2c_event(I2CSlave *i2c, enum i2c_event event);
int max9526_i2c_send(I2CSlave *i2c, uint8_t byte);
uint8_t max9526_i2c_recv(I2CSlave *i2c);

#endif
