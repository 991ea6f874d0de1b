/* A scenario's parties in libpri's structures. */
#ifndef PARTY_H
#define PARTY_H

#include "scenario.h"

struct pri_party_number libpri_number(const struct number *number);
struct pri_party_subaddress libpri_subaddress(const struct subaddress *subaddress);
struct pri_party_id libpri_party(const struct party *party);

#endif
