#ifndef DIE_H
#define DIE_H

/* Prints one line to standard error and exits with status 2. */
void die(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));

#endif
