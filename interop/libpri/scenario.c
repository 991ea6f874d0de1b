#include "scenario.h"

#include <stdio.h>
#include <string.h>

#define COUNT(table) (sizeof(table) / sizeof *(table))
#define CYCLE(table, index) ((table)[(index) % COUNT(table)])

enum { ALLOWED, RESTRICTED, NOT_AVAILABLE };
enum { NOT_SCREENED, PASSED, FAILED, NETWORK_PROVIDED };

/* A kind of number, and the digits that go before the last two in Europe and in America. */
static const struct kind {
    int type, plan;
    const char *european, *american;
} kinds[] = {
    { PRI_TON_NATIONAL, PRI_NPI_E163_E164, "255501", "20255501" },
    { PRI_TON_INTERNATIONAL, PRI_NPI_E163_E164, "32255501", "120255501" },
    { PRI_TON_SUBSCRIBER, PRI_NPI_E163_E164, "55501", "55501" },
    { PRI_TON_UNKNOWN, PRI_NPI_UNKNOWN, "0255501", "120255501" },
    { PRI_TON_SUBSCRIBER, PRI_NPI_PRIVATE, "3", "3" },
    { PRI_TON_UNKNOWN, PRI_NPI_E163_E164, "0255501", "120255501" },
    { PRI_TON_NATIONAL, PRI_NPI_PRIVATE, "553", "553" },
    { PRI_TON_NET_SPECIFIC, PRI_NPI_E163_E164, "55", "55" },
    { PRI_TON_INTERNATIONAL, PRI_NPI_PRIVATE, "75553", "75553" },
};

static const struct subaddress subaddresses[] = {
    { NSAP_CHARACTERS, "12" },
    { USER_BCD, "123" },
    { NO_SUBADDRESS, NULL },
    { NSAP_BCD, "4567" },
    { USER_BCD, "9081" },
    { NO_SUBADDRESS, NULL },
    { NSAP_BCD, "705" },
    { NSAP_CHARACTERS, "Desk 7" },
    { NO_SUBADDRESS, NULL },
    /* The longest that fit in 20 octets. */
    { NSAP_CHARACTERS, "ABCDEFGHIJ012345678" },
    { USER_BCD, "012345678901234567890123456789012345678" },
};

static const struct ending {
    enum outcome outcome;
    int cause;
} endings[] = {
    { ANSWERED, PRI_CAUSE_NORMAL_CLEARING },
    { ANSWERED, PRI_CAUSE_NORMAL_CLEARING },
    { DECLINED, PRI_CAUSE_USER_BUSY },
    { ANSWERED, PRI_CAUSE_NORMAL_CLEARING },
    { REFUSED, PRI_CAUSE_UNALLOCATED },
    { ABANDONED, PRI_CAUSE_NORMAL_CLEARING },
    { ANSWERED, PRI_CAUSE_NORMAL_UNSPECIFIED },
    { REFUSED, PRI_CAUSE_NORMAL_CIRCUIT_CONGESTION },
    { DECLINED, PRI_CAUSE_CALL_REJECTED },
};

bool scenario_is_american(const struct scenario *scenario)
{
    return scenario->switch_type != PRI_SWITCH_EUROISDN_E1 &&
           scenario->switch_type != PRI_SWITCH_QSIG;
}

static struct number national(const char *digits)
{
    struct number number = { .present = true, .type = PRI_TON_NATIONAL, .plan = PRI_NPI_E163_E164 };

    snprintf(number.digits, sizeof number.digits, "%s", digits);
    return number;
}

static struct number invented(const struct scenario *scenario, unsigned kind_index, unsigned line)
{
    const struct kind *kind = &CYCLE(kinds, kind_index);
    struct number number = { .present = true, .type = kind->type, .plan = kind->plan };

    snprintf(number.digits, sizeof number.digits, "%s%02u",
             scenario_is_american(scenario) ? kind->american : kind->european, line % 100);
    return number;
}

static struct call plain_call(const struct scenario *scenario, unsigned index)
{
    (void)scenario;
    (void)index;
    return (struct call){
        .calling.number = national("25550100"),
        .called = { .number = national("25550177"), .subaddress = { NSAP_CHARACTERS, "12" } },
        .cause = PRI_CAUSE_NORMAL_CLEARING,
    };
}

static struct call overlap_call(const struct scenario *scenario, unsigned index)
{
    return (struct call){
        .calling.number = national("25550100"),
        .called.number = invented(scenario, index == 0 ? 3 : 2, 42 + index),
        .dialling = index == 0 ? OVERLAP : KEYPAD,
        .first_digits = 3 + index,
        .outcome = index == 0 ? ANSWERED : DECLINED,
        .cause = index == 0 ? PRI_CAUSE_NORMAL_CLEARING : PRI_CAUSE_USER_BUSY,
    };
}

/* Ordinary traffic. The tables differ in length, so their entries meet in changing pairs. */
static struct call mixed_call(const struct scenario *scenario, unsigned index)
{
    static const char *const names[] = { "Ada Example", NULL, "Front desk", NULL, NULL };
    static const int reasons[] = { PRI_REDIR_UNCONDITIONAL, PRI_REDIR_FORWARD_ON_BUSY,
                                   PRI_REDIR_FORWARD_ON_NO_REPLY, PRI_REDIR_UNKNOWN };
    struct call call = {
        .from_network = index % 2 == 0,
        .calling = { invented(scenario, index / 2, index), CYCLE(subaddresses, index + 2),
                     CYCLE(names, index) },
        .called = { invented(scenario, index * 2, 50 + index), CYCLE(subaddresses, index), NULL },
        .outcome = CYCLE(endings, index).outcome,
        .cause = CYCLE(endings, index).cause,
        .called_side_clears = index % 4 >= 2,
    };

    call.calling.number.presentation = index % 3 == 1 ? RESTRICTED : ALLOWED;
    call.calling.number.screening = (NETWORK_PROVIDED + index) % 4;
    if (index == 8)
        call.calling = (struct party){ .number = { .present = true,
                                                   .presentation = NOT_AVAILABLE,
                                                   .screening = NETWORK_PROVIDED } };
    if (index == 11)
        call.calling = (struct party){ .number.present = false };
    if (call.outcome == ANSWERED) {
        call.connected.number = invented(scenario, index / 3, 50 + index);
        call.connected.number.presentation = index % 5 == 1 ? RESTRICTED : ALLOWED;
        call.connected.number.screening = (PASSED + index) % 4;
        call.connected.subaddress = CYCLE(subaddresses, index + 1);
    }
    if (index % 4 == 2) {
        call.redirecting = invented(scenario, index / 4, 80 + index);
        call.redirecting.presentation = index % 8 == 6 ? RESTRICTED : ALLOWED;
        call.redirecting_reason = CYCLE(reasons, index / 4);
    }
    if (index == 5 || index == 15) {
        call.dialling = index == 5 ? OVERLAP : KEYPAD;
        call.first_digits = strlen(call.called.number.digits) - 3;
        call.called.subaddress.form = NO_SUBADDRESS;
    }
    return call;
}

static const int all_plans[] = { PRI_NPI_UNKNOWN,  PRI_NPI_E163_E164, PRI_NPI_X121,    PRI_NPI_F69,
                                 PRI_NPI_NATIONAL, PRI_NPI_PRIVATE,   PRI_NPI_RESERVED };
enum { TYPES = 8, CODE_POINT_CALLS = TYPES * COUNT(all_plans) };

static struct number code_point(unsigned index, unsigned line)
{
    struct number number = {
        .present = true,
        .type = index % TYPES,
        .plan = CYCLE(all_plans, index / TYPES),
        .presentation = index / 4 % 4,
        .screening = index % 4,
    };

    snprintf(number.digits, sizeof number.digits, "55501%02u", line % 100);
    return number;
}

/* Every type with every plan, and every presentation with every screening, sensible or not. */
static struct call code_point_call(const struct scenario *scenario, unsigned index)
{
    static const int reasons[] = {
        PRI_REDIR_UNKNOWN,       PRI_REDIR_FORWARD_ON_BUSY,  PRI_REDIR_FORWARD_ON_NO_REPLY,
        PRI_REDIR_DEFLECTION,    PRI_REDIR_DTE_OUT_OF_ORDER, PRI_REDIR_FORWARDED_BY_DTE,
        PRI_REDIR_UNCONDITIONAL,
    };
    bool answered = index % 3 == 0;

    (void)scenario;
    return (struct call){
        .from_network = index % 2 == 0,
        .calling.number = code_point(index, index),
        .called.number = code_point(index + 19, 99 - index),
        .connected.number = code_point(index, 99 - index),
        .redirecting = code_point(index + 37, index + 30),
        .redirecting_reason = CYCLE(reasons, index),
        .outcome = answered ? ANSWERED : REFUSED,
        .cause = answered ? PRI_CAUSE_NORMAL_CLEARING : PRI_CAUSE_UNALLOCATED,
    };
}

static const struct scenario scenarios[] = {
    { "call", PRI_SWITCH_EUROISDN_E1, PRIMARY, 1, plain_call },
    { "overlap", PRI_SWITCH_EUROISDN_E1, PRIMARY, 2, overlap_call },
    { "euroisdn", PRI_SWITCH_EUROISDN_E1, PRIMARY, 16, mixed_call },
    { "qsig", PRI_SWITCH_QSIG, PRIMARY, 16, mixed_call },
    { "ni2", PRI_SWITCH_NI2, PRIMARY, 16, mixed_call },
    { "dms100", PRI_SWITCH_DMS100, PRIMARY, 16, mixed_call },
    { "5ess", PRI_SWITCH_LUCENT5E, PRIMARY, 16, mixed_call },
    { "bri-point-to-point", PRI_SWITCH_EUROISDN_E1, BASIC_POINT_TO_POINT, 12, mixed_call },
    { "bri-multipoint", PRI_SWITCH_EUROISDN_E1, BASIC_MULTIPOINT, 3, mixed_call },
    { "code-points", PRI_SWITCH_EUROISDN_E1, PRIMARY, CODE_POINT_CALLS, code_point_call },
};

const struct scenario *scenario_at(size_t index)
{
    return index < COUNT(scenarios) ? &scenarios[index] : NULL;
}
