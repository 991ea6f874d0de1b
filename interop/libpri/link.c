#include "link.h"

#include <string.h>

#include "die.h"

/* libpri expects room for the FCS after each frame, and never looks at it. */
enum { FCS = 2 };

void side_put(struct side *side, const uint8_t *octets, size_t length)
{
    struct frame *frame = &side->inbox[side->written % QUEUE_SLOTS];

    if (side->written - side->taken == QUEUE_SLOTS)
        die("the frame queue is full");
    if (length > sizeof frame->octets)
        die("a frame of %zu octets is too long for LAPD", length);
    memcpy(frame->octets, octets, length);
    frame->length = length;
    side->written++;
}

const struct frame *side_take(struct side *side)
{
    if (side->taken == side->written)
        return NULL;
    return &side->inbox[side->taken++ % QUEUE_SLOTS];
}

static int read_frame(struct pri *pri, void *buffer, int capacity)
{
    struct side *side = pri_get_userdata(pri);
    const struct frame *frame = side_take(side);

    if (!frame)
        return 0;
    if (frame->length + FCS > (size_t)capacity)
        die("libpri's read buffer is too small");
    if (side->link->tap && side == &side->link->cpe)
        side->link->tap(side->other, frame);
    memcpy(buffer, frame->octets, frame->length);
    memset((uint8_t *)buffer + frame->length, 0, FCS);
    return (int)frame->length + FCS;
}

static int write_frame(struct pri *pri, void *buffer, int length)
{
    struct side *side = pri_get_userdata(pri);
    struct side *other = side->other;

    side_put(other, buffer, (size_t)length - FCS);
    if (side->link->tap && side == &side->link->cpe)
        side->link->tap(side, &other->inbox[(other->written - 1) % QUEUE_SLOTS]);
    return length;
}

static void start(struct side *side, int node, int switch_type, enum access access)
{
    if (access == PRIMARY)
        side->pri = pri_new_cb(-1, node, switch_type, read_frame, write_frame, side);
    else
        side->pri = pri_new_bri_cb(-1, access == BASIC_POINT_TO_POINT, node, switch_type,
                                   read_frame, write_frame, side);
    if (!side->pri)
        die("libpri did not start");
}

void link_open(struct link *link, int switch_type, enum access access)
{
    link->network.link = link->cpe.link = link;
    link->network.other = &link->cpe;
    link->cpe.other = &link->network;
    start(&link->network, PRI_NETWORK, switch_type, access);
    start(&link->cpe, PRI_CPE, switch_type, access);
}

static bool deliver_one(struct side *side)
{
    const pri_event *event;

    if (side->taken == side->written)
        return false;
    event = pri_check_event(side->pri);
    if (event)
        side->event = *event;
    return true;
}

void link_settle(struct link *link)
{
    while (deliver_one(&link->cpe) || deliver_one(&link->network))
        continue;
}

bool frame_is_numbered(const struct frame *frame)
{
    return frame->length >= I_HEADER && !(frame->octets[2] & 1);
}

const uint8_t *frame_message(const struct frame *frame)
{
    if (frame->length <= I_HEADER || frame->octets[0] >> 2 != 0)
        return NULL;
    if (frame_is_numbered(frame))
        return frame->octets + I_HEADER;
    return frame->octets[2] == 0x03 ? frame->octets + UI_HEADER : NULL;
}
