/* Writes down what libpri was given. Only the frame number comes from the wire. */
#ifndef EXPECTED_H
#define EXPECTED_H

#include <stdio.h>

#include "scenario.h"

enum message_type {
    CONNECT = 0x07,
    SETUP = 0x05,
    DISCONNECT = 0x45,
    RELEASE = 0x4d,
    RELEASE_COMPLETE = 0x5a,
    INFORMATION = 0x7b,
};

/* Which fields of a number libpri passes on. */
enum { WITH_PRESENTATION = 1, WITH_SCREENING = 2 };

/* A line is expected_begin, any number of elements, then expected_end. */
void expected_begin(FILE *output, unsigned frame, enum message_type type);
void expected_number(const char *element, const struct number *number, int fields);
void expected_redirecting(const struct number *number, int reason);
void expected_subaddress(const char *element, const struct subaddress *subaddress);
void expected_text(const char *element, const char *key, const char *text);
void expected_cause(int cause);
void expected_sending_complete(void);
void expected_end(void);

void expected_call(FILE *output, const struct call *call);

#endif
