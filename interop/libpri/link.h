/* Two libpri instances, network and CPE, joined by queues in memory. */
#ifndef LINK_H
#define LINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/time.h>

#include <libpri.h>

enum {
    I_HEADER = 4,
    UI_HEADER = 3,
    MAX_MESSAGE = 260,
    QUEUE_SLOTS = 32,
};

enum access { PRIMARY, BASIC_POINT_TO_POINT, BASIC_MULTIPOINT };

/* A LAPD frame without its FCS. */
struct frame {
    size_t length;
    uint8_t octets[I_HEADER + MAX_MESSAGE];
};

struct side {
    struct link *link;
    struct side *other;
    struct pri *pri;
    /* The latest event, copied because libpri reuses its own. */
    pri_event event;
    struct frame inbox[QUEUE_SLOTS];
    size_t written, taken;
};

struct link {
    struct side network, cpe;
    /* If set, sees each frame at the moment the CPE sends or reads it. */
    void (*tap)(const struct side *sender, const struct frame *frame);
};

/* `link` must be zeroed, apart from `tap`. No frame is read until link_settle. */
void link_open(struct link *link, int switch_type, enum access access);

/* Delivers frames both ways until none is waiting. */
void link_settle(struct link *link);

void side_put(struct side *side, const uint8_t *octets, size_t length);

/* The oldest frame waiting for `side`, or NULL. */
const struct frame *side_take(struct side *side);

bool frame_is_numbered(const struct frame *frame);

/* The Q.931 message in a frame, or NULL. */
const uint8_t *frame_message(const struct frame *frame);

#endif
