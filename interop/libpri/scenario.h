/* The calls to record, as plain data. */
#ifndef SCENARIO_H
#define SCENARIO_H

#include "link.h"

struct number {
    bool present;
    /* PRI_TON_* and PRI_NPI_*. */
    int type, plan;
    /* The two-bit codes of octet 3a. */
    int presentation, screening;
    char digits[24];
};

enum subaddress_form { NO_SUBADDRESS, NSAP_CHARACTERS, NSAP_BCD, USER_BCD };

struct subaddress {
    enum subaddress_form form;
    const char *text;
};

struct party {
    struct number number;
    struct subaddress subaddress;
    const char *name;
};

enum dialling { EN_BLOC, OVERLAP, KEYPAD };

enum outcome {
    ANSWERED,
    /* The caller gives up while it rings. */
    ABANDONED,
    /* The called side clears after CALL PROCEEDING. */
    DECLINED,
    /* The called side clears as its first reply, which libpri does for a few causes only. */
    REFUSED,
};

struct call {
    bool from_network;
    struct party calling, called, connected;
    struct number redirecting;
    int redirecting_reason;
    enum dialling dialling;
    /* How many digits the SETUP carries, unless dialling is en bloc. */
    size_t first_digits;
    enum outcome outcome;
    bool called_side_clears;
    int cause;
};

struct scenario {
    const char *name;
    int switch_type;
    enum access access;
    unsigned call_count;
    struct call (*call)(const struct scenario *scenario, unsigned index);
};

const struct scenario *scenario_at(size_t index);

bool scenario_is_american(const struct scenario *scenario);

#endif
