#include "play.h"

#include <string.h>

#include "capture.h"
#include "clock.h"
#include "die.h"
#include "expected.h"
#include "party.h"

/* One side's view of a call. */
struct end {
    struct side *side;
    q931_call *handle;
};

struct run {
    const struct scenario *scenario;
    struct link *link;
    FILE *expected;
    unsigned index;
    struct call call;
    int channel;
    struct end caller, callee;
};

/* Varies a little from call to call, as people do. */
static void pause_for(const struct run *run, long milliseconds)
{
    clock_wait(run->link, milliseconds + milliseconds * (run->index * 37 % 50) / 100);
}

static const pri_event *await(const struct run *run, const struct end *end, int type)
{
    link_settle(run->link);
    if (end->side->event.e != type)
        die("%s, call %u: wanted event %s, got %s", run->scenario->name, run->index + 1,
            pri_event2str(type), pri_event2str(end->side->event.e));
    end->side->event.e = 0;
    return &end->side->event;
}

static void begin_line(const struct run *run, const struct end *sender, enum message_type type)
{
    link_settle(run->link);
    expected_begin(run->expected, capture_claim(sender->side, type), type);
}

/* For DMS-100, libpri marks every allowed number as network-provided. */
static int fields_sent(const struct run *run, const struct number *number)
{
    if (run->scenario->switch_type == PRI_SWITCH_DMS100 && number->presentation == 0)
        return WITH_PRESENTATION;
    return WITH_PRESENTATION | WITH_SCREENING;
}

/* QSIG names go in a Facility, and a EuroISDN terminal may not send Display. */
static bool name_is_displayed(const struct run *run)
{
    const struct call *call = &run->call;

    if (!call->calling.name || call->calling.number.presentation != 0)
        return false;
    if (run->scenario->switch_type == PRI_SWITCH_EUROISDN_E1)
        return call->from_network;
    return run->scenario->switch_type != PRI_SWITCH_QSIG;
}

static void give_setup(const struct run *run, struct number *called)
{
    const struct call *call = &run->call;
    struct pri_party_id calling = libpri_party(&call->calling);
    struct pri_party_subaddress subaddress = libpri_subaddress(&call->called.subaddress);
    struct pri_party_redirecting redirecting = {
        .from.number = libpri_number(&call->redirecting),
        .count = 1,
        .reason = call->redirecting_reason,
    };
    struct pri_sr *request = pri_sr_new();

    if (!request || !run->caller.handle)
        die("out of memory");
    pri_sr_set_channel(request, run->channel, 1, 0);
    pri_sr_set_bearer(request, PRI_TRANS_CAP_SPEECH,
                      scenario_is_american(run->scenario) ? PRI_LAYER_1_ULAW : PRI_LAYER_1_ALAW);
    pri_sr_set_caller_party(request, &calling);
    if (call->dialling == KEYPAD)
        pri_sr_set_keypad_digits(request, called->digits);
    else
        pri_sr_set_called(request, called->digits, libpri_number(called).plan,
                          call->dialling == EN_BLOC);
    if (subaddress.valid)
        pri_sr_set_called_subaddress(request, &subaddress);
    if (call->redirecting.present)
        pri_sr_set_redirecting_parties(request, &redirecting);
    if (pri_setup(run->caller.side->pri, run->caller.handle, request) != 0)
        die("%s, call %u: libpri refused the SETUP", run->scenario->name, run->index + 1);
    pri_sr_free(request);
}

static void send_setup(struct run *run)
{
    const struct call *call = &run->call;
    struct number called = call->called.number;

    if (call->dialling != EN_BLOC)
        called.digits[call->first_digits] = '\0';
    run->caller.handle = pri_new_call(run->caller.side->pri);
    give_setup(run, &called);

    begin_line(run, &run->caller, SETUP);
    if (name_is_displayed(run))
        expected_text("display", "text", call->calling.name);
    expected_number("calling_party_number", &call->calling.number,
                    fields_sent(run, &call->calling.number));
    expected_subaddress("calling_party_subaddress", &call->calling.subaddress);
    if (call->dialling == KEYPAD)
        expected_text("keypad_facility", "digits", called.digits);
    else
        expected_number("called_party_number", &called, 0);
    expected_subaddress("called_party_subaddress", &call->called.subaddress);
    /* QSIG diversion goes in a Facility. */
    if (run->scenario->switch_type != PRI_SWITCH_QSIG)
        expected_redirecting(&call->redirecting, call->redirecting_reason);
    if (call->dialling == EN_BLOC)
        expected_sending_complete();
    expected_end();

    run->callee.handle = await(run, &run->callee, PRI_EVENT_RING)->ring.call;
}

static void dial_remaining_digits(const struct run *run)
{
    const struct call *call = &run->call;
    struct pri *pri = run->caller.side->pri;
    struct number digit = call->called.number;

    pri_setup_ack(run->callee.side->pri, run->callee.handle, run->channel, 0, 0);
    await(run, &run->caller, PRI_EVENT_SETUP_ACK);
    digit.digits[1] = '\0';
    for (const char *next = call->called.number.digits + call->first_digits; *next; next++) {
        pause_for(run, 450);
        digit.digits[0] = *next;
        if (call->dialling == KEYPAD)
            pri_keypad_facility(pri, run->caller.handle, digit.digits);
        else
            pri_information(pri, run->caller.handle, *next);

        begin_line(run, &run->caller, INFORMATION);
        if (call->dialling == KEYPAD)
            expected_text("keypad_facility", "digits", digit.digits);
        else
            expected_number("called_party_number", &digit, 0);
        expected_end();
    }
    pause_for(run, 40);
}

static void answer(const struct run *run)
{
    const struct party *connected = &run->call.connected;
    struct pri_party_connected_line line = { libpri_party(connected) };
    struct pri *pri = run->callee.side->pri;

    if (connected->number.present)
        pri_connected_line_update(pri, run->callee.handle, &line);
    pri_answer(pri, run->callee.handle, run->channel, 0);

    begin_line(run, &run->callee, CONNECT);
    expected_number("connected_number", &connected->number, fields_sent(run, &connected->number));
    expected_subaddress("connected_subaddress", &connected->subaddress);
    expected_end();
    await(run, &run->caller, PRI_EVENT_ANSWER);
}

static void hang_up(const struct run *run, const struct end *end, enum message_type sends)
{
    pri_hangup(end->side->pri, end->handle, run->call.cause);
    begin_line(run, end, sends);
    expected_cause(run->call.cause);
    expected_end();
}

static void disconnect(const struct run *run, const struct end *first, const struct end *second)
{
    hang_up(run, first, DISCONNECT);
    await(run, second, PRI_EVENT_HANGUP_REQ);
    pause_for(run, 30);
    hang_up(run, second, RELEASE);
    await(run, first, PRI_EVENT_HANGUP);
    pause_for(run, 10);
    hang_up(run, first, RELEASE_COMPLETE);
}

static void refuse(const struct run *run)
{
    hang_up(run, &run->callee, RELEASE_COMPLETE);
    await(run, &run->caller, PRI_EVENT_HANGUP);
    pri_hangup(run->caller.side->pri, run->caller.handle, run->call.cause);
}

static void decline(const struct run *run)
{
    if (run->scenario->access != BASIC_MULTIPOINT || !run->call.from_network) {
        disconnect(run, &run->callee, &run->caller);
        return;
    }
    /* After a broadcast the network releases this terminal unasked, then waits for others. */
    hang_up(run, &run->callee, DISCONNECT);
    await(run, &run->callee, PRI_EVENT_HANGUP);
    hang_up(run, &run->callee, RELEASE_COMPLETE);
    clock_wait(run->link, pri_get_timer(run->caller.side->pri, PRI_TIMER_T312));
    pri_hangup(run->caller.side->pri, run->caller.handle, run->call.cause);
}

/* Takes a call to its end, or as far as the answer. */
static void place(struct run *run)
{
    send_setup(run);
    pause_for(run, 40);
    if (run->call.outcome == REFUSED) {
        refuse(run);
        return;
    }
    if (run->call.dialling != EN_BLOC)
        dial_remaining_digits(run);
    pri_proceeding(run->callee.side->pri, run->callee.handle, run->channel, 0);
    await(run, &run->caller, PRI_EVENT_PROCEEDING);
    pause_for(run, 350);
    if (run->call.outcome == DECLINED) {
        decline(run);
        return;
    }
    pri_acknowledge(run->callee.side->pri, run->callee.handle, run->channel, 0);
    await(run, &run->caller, PRI_EVENT_RINGING);
    pause_for(run, 4200);
    if (run->call.outcome == ABANDONED)
        disconnect(run, &run->caller, &run->callee);
    else
        answer(run);
}

static void finish_talking(const struct run *run)
{
    pause_for(run, 18000);
    if (run->call.called_side_clears)
        disconnect(run, &run->callee, &run->caller);
    else
        disconnect(run, &run->caller, &run->callee);
}

static void configure(const struct scenario *scenario, struct pri *pri)
{
    /* Makes Sending complete follow the request instead of the switch type. */
    pri_set_overlapdial(pri, 1);
    if (scenario->switch_type == PRI_SWITCH_QSIG || scenario->switch_type == PRI_SWITCH_NI2)
        pri_facility_enable(pri);
}

void play(const struct scenario *scenario, struct link *link, FILE *expected, FILE *calls)
{
    /* An answered call stays up while the next is placed, so that calls interleave. */
    struct run talking = { .scenario = NULL };

    configure(scenario, link->network.pri);
    configure(scenario, link->cpe.pri);
    for (unsigned index = 0; index < scenario->call_count; index++) {
        struct run run = {
            .scenario = scenario,
            .link = link,
            .expected = expected,
            .index = index,
            .call = scenario->call(scenario, index),
            .channel = 1 + index % (scenario->access == PRIMARY ? 15 : 2),
        };

        run.caller.side = run.call.from_network ? &link->network : &link->cpe;
        run.callee.side = run.caller.side->other;
        expected_call(calls, &run.call);
        pause_for(&run, 1000);
        place(&run);
        if (talking.scenario)
            finish_talking(&talking);
        talking = run.call.outcome == ANSWERED ? run : (struct run){ .scenario = NULL };
    }
    if (talking.scenario)
        finish_talking(&talking);
    clock_wait(link, 1000);
}
