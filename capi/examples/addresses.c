/* Prints the numbers and subaddresses in little-endian pcap files of LAPD frames, and checks that
 * each encodes to the octets that it came from. */

#include <stdio.h>
#include <stdlib.h>

#include <q931.h>

static void require(q931_status status)
{
    if (status != Q931_OK) {
        fprintf(stderr, "%s\n", q931_status_text(status));
        exit(1);
    }
}

static const char *name_of(uint8_t identifier)
{
    switch (identifier) {
    case Q931_CALLED_PARTY_NUMBER: return "called_party_number";
    case Q931_CALLING_PARTY_NUMBER: return "calling_party_number";
    case Q931_CONNECTED_NUMBER: return "connected_number";
    case Q931_REDIRECTING_NUMBER: return "redirecting_number";
    case Q931_CALLED_PARTY_SUBADDRESS: return "called_party_subaddress";
    case Q931_CALLING_PARTY_SUBADDRESS: return "calling_party_subaddress";
    case Q931_CONNECTED_SUBADDRESS: return "connected_subaddress";
    default: return NULL;
    }
}

static void print_addresses(const char *file, unsigned frame, const uint8_t *octets, size_t length)
{
    q931_message message;
    q931_element element;
    q931_number number;
    q931_subaddress subaddress;
    Q931_INIT(message);
    Q931_INIT(element);
    Q931_INIT(number);
    Q931_INIT(subaddress);

    require(q931_message_parse(octets, length, Q931_LENIENT, &message, NULL));
    while (q931_message_next(&message, &element) == Q931_OK) {
        uint8_t again[257];
        size_t written;
        const char *name = name_of(element.identifier), *text;
        if (element.codeset != 0 || element.length == 0 || !name)
            continue;
        if (q931_number_parse(&element, Q931_LENIENT, &number, NULL) == Q931_OK) {
            require(q931_number_encode(&number, again, sizeof again, &written));
            text = number.digits;
        } else {
            require(q931_subaddress_parse(&element, Q931_LENIENT, &subaddress, NULL));
            require(q931_subaddress_encode(&subaddress, again, sizeof again, &written));
            text = subaddress.text;
        }
        if (written != element.length + 2 || memcmp(again, octets + element.offset, written) != 0) {
            fprintf(stderr, "%s: frame %u: %s encodes differently\n", file, frame, name);
            exit(1);
        }
        printf("%s %u %s %s\n", file, frame, name, text);
    }
}

int main(int argc, char **argv)
{
    for (int index = 1; index < argc; index++) {
        uint8_t record[16], frame[512];
        FILE *file = fopen(argv[index], "rb");
        if (!file || fseek(file, 24, SEEK_SET) != 0) {
            perror(argv[index]);
            return 2;
        }
        for (unsigned count = 1; fread(record, sizeof record, 1, file) == 1; count++) {
            size_t length = record[8] | (size_t)record[9] << 8, header;
            if (length < 3 || length > sizeof frame || fread(frame, length, 1, file) != 1) {
                fprintf(stderr, "%s: frame %u is damaged\n", argv[index], count);
                return 2;
            }
            /* Q.931 is on SAPI 0, in I frames and UI frames. */
            header = (frame[2] & 1) == 0 ? 4 : 3;
            if (frame[0] >> 2 == 0 && (header == 4 || frame[2] == 3) && length > header)
                print_addresses(argv[index], count, frame + header, length - header);
        }
        fclose(file);
    }
    return 0;
}
