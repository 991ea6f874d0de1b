/* Records one scenario into the current folder, or lists the scenarios. */
#include <string.h>

#include "capture.h"
#include "die.h"
#include "play.h"

static struct link line;
static FILE *log_file;

/* The flags behind Asterisk's `pri set debug on` and `intense`. */
static int debug_flags(const char *level)
{
    int on = PRI_DEBUG_APDU | PRI_DEBUG_CC | PRI_DEBUG_Q921_STATE | PRI_DEBUG_Q931_STATE |
             PRI_DEBUG_Q931_DUMP;

    if (strcmp(level, "debug") == 0)
        return on;
    if (strcmp(level, "intense") == 0)
        return on | PRI_DEBUG_Q921_DUMP | PRI_DEBUG_Q921_RAW;
    die("unknown log level '%s': use debug or intense", level);
}

static void log_message(struct pri *pri, char *text)
{
    if (!log_file || pri != line.cpe.pri)
        return;
    while (*text) {
        size_t length = strcspn(text, "\n");
        fprintf(log_file, "PRI Span: 1 %.*s\n", (int)length, text);
        text += length + (text[length] == '\n');
    }
}

static void log_error(struct pri *pri, char *text)
{
    (void)pri;
    fprintf(stderr, "libpri: %s", text);
}

static const struct scenario *scenario_named(const char *name)
{
    for (size_t i = 0; scenario_at(i); i++)
        if (strcmp(scenario_at(i)->name, name) == 0)
            return scenario_at(i);
    die("unknown scenario '%s': see record --list", name);
}

static FILE *create(const char *name, const char *kind, const char *extension)
{
    char path[128];
    FILE *file;

    snprintf(path, sizeof path, "%s.%s%s", name, kind, extension);
    file = fopen(path, "wb");
    if (!file)
        die("cannot create %s", path);
    return file;
}

static void finish(FILE *file)
{
    if (file && (ferror(file) || fclose(file) != 0))
        die("cannot write a recording");
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc > 3)
        die("usage: record --list | record SCENARIO [debug|intense]");
    if (strcmp(argv[1], "--list") == 0) {
        for (size_t i = 0; scenario_at(i); i++)
            puts(scenario_at(i)->name);
        return 0;
    }

    const struct scenario *scenario = scenario_named(argv[1]);
    int flags = argc == 3 ? debug_flags(argv[2]) : 0;
    FILE *pcap = create(scenario->name, "pcap", "");
    FILE *expected = create(scenario->name, "expected", ".jsonl");
    FILE *calls = create(scenario->name, "calls", ".jsonl");

    if (flags)
        log_file = create(scenario->name, argv[2], ".log");
    pri_set_message(log_message);
    pri_set_error(log_error);
    capture_start(&line, pcap);
    link_open(&line, scenario->switch_type, scenario->access);
    pri_set_debug(line.cpe.pri, flags);
    play(scenario, &line, expected, calls);

    finish(pcap);
    finish(expected);
    finish(calls);
    finish(log_file);
    return 0;
}
