/* Times libpri's receipt of SETUPs, from the LAPD frame to the ring event. */
#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

#include "die.h"
#include "feeder.h"

enum { PASSES = 25 };

struct pass {
    int64_t receiving, clock_overhead;
    uint64_t checksum;
};

static int64_t nanoseconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static uint64_t octet_sum(const char *digits)
{
    uint64_t sum = 0;

    while (*digits)
        sum += (unsigned char)*digits++;
    return sum;
}

static struct message *read_all(const char *path, size_t *count)
{
    FILE *input = fopen(path, "r");
    struct message *setups = NULL, setup;
    size_t capacity = 0;

    if (!input)
        die("cannot open %s", path);
    for (*count = 0; message_read(input, &setup); ++*count) {
        if (*count == capacity) {
            capacity = capacity ? capacity * 2 : 4096;
            setups = realloc(setups, capacity * sizeof *setups);
            if (!setups)
                die("out of memory");
        }
        setups[*count] = setup;
    }
    fclose(input);
    if (*count == 0)
        die("%s holds no message", path);
    return setups;
}

static struct pass run_pass(struct feeder *feeder, const struct message *setups, size_t count)
{
    struct pass pass = { 0, 0, 0 };

    for (size_t i = 0; i < count; i++) {
        feeder_send(feeder, &setups[i]);
        int64_t idle = nanoseconds();
        int64_t start = nanoseconds();
        const pri_event *event = pri_check_event(feeder->link.cpe.pri);
        int64_t end = nanoseconds();

        if (!event || event->e != PRI_EVENT_RING)
            die("message %zu did not ring", i + 1);
        pass.clock_overhead += start - idle;
        pass.receiving += end - start;
        pass.checksum += octet_sum(event->ring.callednum) + octet_sum(event->ring.callingnum);
        feeder_clear(feeder, &setups[i], event);
    }
    return pass;
}

int main(int argc, char **argv)
{
    static struct feeder feeder;
    size_t count;

    if (argc != 2)
        die("usage: receive FILE");
    struct message *setups = read_all(argv[1], &count);
    feeder_open(&feeder, PRI_SWITCH_EUROISDN_E1);

    /* Each minimum is kept apart: a pause while timing the clock must not look like speed. */
    struct pass best = run_pass(&feeder, setups, count);
    for (int i = 1; i < PASSES; i++) {
        struct pass pass = run_pass(&feeder, setups, count);
        if (pass.checksum != best.checksum)
            die("two passes reported different digits");
        if (pass.receiving < best.receiving)
            best.receiving = pass.receiving;
        if (pass.clock_overhead < best.clock_overhead)
            best.clock_overhead = pass.clock_overhead;
    }
    printf("%.1f %" PRIu64 "\n", (double)(best.receiving - best.clock_overhead) / (double)count,
           best.checksum);
    free(setups);
    return 0;
}
