#include "expected.h"

#include <string.h>

static const char *const message_types[128] = {
    [CONNECT] = "connect", [SETUP] = "setup",
    [DISCONNECT] = "disconnect", [RELEASE] = "release",
    [RELEASE_COMPLETE] = "release_complete", [INFORMATION] = "information",
};
static const char *const public_types[8] = {
    "unknown", "international", "national", "network_specific", "subscriber", [6] = "abbreviated",
};
static const char *const private_types[8] = {
    "unknown", "level2_regional", "level1_regional", "pisn_specific", "level0_regional",
    [6] = "abbreviated",
};
static const char *const plans[16] = {
    "unknown", "e164", [3] = "x121", "f69", [8] = "national", "private",
};
static const char *const presentations[4] = { "allowed", "restricted", "not_available" };
static const char *const screenings[4] = {
    "user_not_screened", "user_passed", "user_failed", "network_provided",
};
static const char *const reasons[16] = {
    "unknown", "call_forwarding_busy", "call_forwarding_no_reply",
    [15] = "call_forwarding_unconditional",
};

static FILE *line;
static const char *separator;

void expected_begin(FILE *output, unsigned frame, enum message_type type)
{
    line = output;
    separator = "";
    fprintf(line, "{\"frame\":%u,\"message_type\":\"%s\",\"elements\":[", frame,
            message_types[type]);
}

void expected_end(void)
{
    fputs("]}\n", line);
}

static void open_element(const char *element)
{
    fprintf(line, "%s{\"element\":\"%s\"", separator, element);
    separator = ",";
}

/* No scenario has text that needs escaping. */
static void text_field(const char *key, const char *text)
{
    fprintf(line, ",\"%s\":\"%s\"", key, text);
}

static void code_field(const char *key, const char *const *names, int code)
{
    if (names[code])
        text_field(key, names[code]);
    else
        fprintf(line, ",\"%s\":%d", key, code);
}

static void number_fields(const struct number *number, int fields)
{
    code_field("type_of_number", number->plan == PRI_NPI_PRIVATE ? private_types : public_types,
               number->type);
    code_field("numbering_plan", plans, number->plan);
    if (fields & WITH_PRESENTATION)
        code_field("presentation", presentations, number->presentation);
    if (fields & WITH_SCREENING)
        code_field("screening", screenings, number->screening);
    text_field("digits", number->digits);
}

void expected_number(const char *element, const struct number *number, int fields)
{
    if (!number->present)
        return;
    open_element(element);
    number_fields(number, fields);
    fputc('}', line);
}

void expected_redirecting(const struct number *number, int reason)
{
    if (!number->present)
        return;
    open_element("redirecting_number");
    /* libpri zeroes the screening bits of this element. */
    number_fields(number, WITH_PRESENTATION);
    code_field("reason", reasons, reason);
    fputc('}', line);
}

void expected_subaddress(const char *element, const struct subaddress *subaddress)
{
    if (subaddress->form == NO_SUBADDRESS)
        return;
    open_element(element);
    text_field("type", subaddress->form == USER_BCD ? "user" : "nsap");
    text_field("text", subaddress->text);
    if (subaddress->form == USER_BCD)
        fprintf(line, ",\"odd\":%s", strlen(subaddress->text) % 2 ? "true" : "false");
    fputc('}', line);
}

void expected_text(const char *element, const char *key, const char *text)
{
    open_element(element);
    text_field(key, text);
    fputc('}', line);
}

void expected_cause(int cause)
{
    open_element("cause");
    fprintf(line, ",\"value\":%d}", cause);
}

void expected_sending_complete(void)
{
    open_element("sending_complete");
    fputc('}', line);
}

void expected_call(FILE *output, const struct call *call)
{
    if (call->calling.number.digits[0])
        fprintf(output, "{\"calling\":\"%s\"", call->calling.number.digits);
    else
        fputs("{\"calling\":null", output);
    fprintf(output, ",\"called\":\"%s\",\"answered\":%s,\"cause\":%d}\n",
            call->called.number.digits, call->outcome == ANSWERED ? "true" : "false", call->cause);
}
