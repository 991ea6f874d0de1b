#include "party.h"

#include <stdio.h>
#include <string.h>

enum { AFI_LOCAL_BCD = 0x48, AFI_LOCAL_CHARACTERS = 0x50 };

struct pri_party_number libpri_number(const struct number *number)
{
    struct pri_party_number result = {
        .valid = number->present,
        .plan = number->type << 4 | number->plan,
        .presentation = number->presentation << 5 | number->screening,
    };

    snprintf(result.str, sizeof result.str, "%s", number->digits);
    return result;
}

static void append_bcd(struct pri_party_subaddress *result, const char *digits, int filler)
{
    size_t count = strlen(digits);

    for (size_t i = 0; i < count; i += 2) {
        int low = i + 1 < count ? digits[i + 1] - '0' : filler;
        result->data[result->length++] = (unsigned char)((digits[i] - '0') << 4 | low);
    }
}

struct pri_party_subaddress libpri_subaddress(const struct subaddress *subaddress)
{
    struct pri_party_subaddress result = { .valid = subaddress->form != NO_SUBADDRESS };

    switch (subaddress->form) {
    case NO_SUBADDRESS:
        break;
    case NSAP_CHARACTERS:
        result.data[result.length++] = AFI_LOCAL_CHARACTERS;
        for (const char *character = subaddress->text; *character; character++)
            result.data[result.length++] = (unsigned char)*character;
        break;
    case NSAP_BCD:
        result.data[result.length++] = AFI_LOCAL_BCD;
        append_bcd(&result, subaddress->text, 0xf);
        break;
    case USER_BCD:
        result.type = 2;
        result.odd_even_indicator = strlen(subaddress->text) % 2;
        append_bcd(&result, subaddress->text, 0);
        break;
    }
    return result;
}

struct pri_party_id libpri_party(const struct party *party)
{
    struct pri_party_id result = {
        .number = libpri_number(&party->number),
        .subaddress = libpri_subaddress(&party->subaddress),
    };

    if (party->name) {
        result.name.valid = 1;
        result.name.char_set = PRI_CHAR_SET_ISO8859_1;
        result.name.presentation = party->number.presentation << 5;
        snprintf(result.name.str, sizeof result.name.str, "%s", party->name);
    }
    return result;
}
