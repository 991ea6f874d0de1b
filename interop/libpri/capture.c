#include "capture.h"

#include "clock.h"
#include "die.h"

enum { LINKTYPE_LAPD = 203, LATENCY_MICROSECONDS = 1500, OCTET_MICROSECONDS = 125 };

static FILE *file;
static unsigned frame_count;
static unsigned latest[2][256];

static unsigned *latest_from(const struct side *sender)
{
    return latest[sender == &sender->link->cpe];
}

/* Little-endian on every host, so that the bytes do not depend on it. */
static void write_words(const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (int shift = 0; shift < 32; shift += 8)
            fputc(words[i] >> shift & 0xff, file);
}

static void write_frame(const struct side *sender, const struct frame *frame)
{
    struct timeval now = clock_now();
    uint32_t header[] = { now.tv_sec, now.tv_usec, frame->length, frame->length };
    const uint8_t *message = frame_message(frame);

    write_words(header, 4);
    fwrite(frame->octets, 1, frame->length, file);
    frame_count++;
    if (message)
        latest_from(sender)[message[2 + message[1]]] = frame_count;
    clock_skip(LATENCY_MICROSECONDS + OCTET_MICROSECONDS * (long)frame->length);
}

void capture_start(struct link *link, FILE *output)
{
    static const uint32_t header[] = { 0xa1b2c3d4, 2 | 4 << 16, 0, 0, 65535, LINKTYPE_LAPD };

    file = output;
    write_words(header, 6);
    link->tap = write_frame;
}

unsigned capture_claim(const struct side *sender, int message_type)
{
    unsigned frame = latest_from(sender)[message_type];

    if (frame == 0)
        die("libpri had sent no message of type 0x%02x by frame %u", message_type, frame_count);
    latest_from(sender)[message_type] = 0;
    return frame;
}
