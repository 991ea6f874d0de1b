/* A made-up clock, which libpri reads too, so that a recording is repeatable. */
#ifndef CLOCK_H
#define CLOCK_H

#include "link.h"

struct timeval clock_now(void);

/* Moves the clock without running timers. */
void clock_skip(long microseconds);

/* Lets time pass on a link, running libpri's timers as they fall due. */
void clock_wait(struct link *link, long milliseconds);

#endif
