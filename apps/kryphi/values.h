/* The values in a file. A decimal comma is read as such, unless the file as a whole leaves room to think that commas or
 * points group thousands. */
#ifndef APPS_VALUES_H
#define APPS_VALUES_H

#include "lines.h"

/* The first value that was written in some way. */
typedef struct {
    size_t line; /* 0 if there is none */
    excerpt text;
} example;

typedef struct {
    example point, comma;
    example doubtful; /* such as 1,500 */
} decimal_marks;

/* Reads a finite value of 1 (real) or 2 (real or complex) parts, and notes its decimal mark. May change field. */
bool value_read(const line *at, char *field, int parts, decimal_marks *marks, double value[]);

/* Call it after the last value. at names the file. */
bool decimal_marks_agree(const line *at, const decimal_marks *marks);

#endif
