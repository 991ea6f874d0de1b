/* Acts as the application on both sides of a link, and places a scenario's calls. */
#ifndef PLAY_H
#define PLAY_H

#include <stdio.h>

#include "scenario.h"

void play(const struct scenario *scenario, struct link *link, FILE *expected, FILE *calls);

#endif
