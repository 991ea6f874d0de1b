#include "clock.h"

#include <time.h>

enum { SECOND = 1000000 };

/* 2026-01-05T09:30:00Z, in microseconds. */
static int64_t now = INT64_C(1767605400) * SECOND;

struct timeval clock_now(void)
{
    return (struct timeval){ .tv_sec = now / SECOND, .tv_usec = now % SECOND };
}

/* These two take the place of the C library's, for libpri's timers and Date/time. */
int gettimeofday(struct timeval *restrict value, void *restrict zone)
{
    (void)zone;
    *value = clock_now();
    return 0;
}

time_t time(time_t *value)
{
    if (value)
        *value = now / SECOND;
    return now / SECOND;
}

void clock_skip(long microseconds)
{
    now += microseconds;
}

static int64_t next_timer(const struct side *side)
{
    const struct timeval *due = pri_schedule_next(side->pri);

    return due ? (int64_t)due->tv_sec * SECOND + due->tv_usec : INT64_MAX;
}

void clock_wait(struct link *link, long milliseconds)
{
    int64_t end = now + (int64_t)milliseconds * 1000;

    for (;;) {
        link_settle(link);
        struct side *side =
            next_timer(&link->cpe) < next_timer(&link->network) ? &link->cpe : &link->network;
        int64_t due = next_timer(side);
        if (due > end)
            break;
        if (now < due)
            now = due;
        const pri_event *event = pri_schedule_run(side->pri);
        if (event)
            side->event = *event;
    }
    if (now < end)
        now = end;
}
