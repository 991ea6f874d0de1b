/* Writes the frames of a link as a classic pcap file. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include <stdio.h>

#include "link.h"

/* Call it before link_open, which already sends frames. */
void capture_start(struct link *link, FILE *output);

/* The number of the frame in which `sender` last sent this message type. Each is given once. */
unsigned capture_claim(const struct side *sender, int message_type);

#endif
