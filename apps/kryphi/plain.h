/* A vector that is just numbers: one on each line, or all on one line. */
#ifndef APPS_PLAIN_H
#define APPS_PLAIN_H

#include "entries.h"
#include "lines.h"

/* The last line above the numbers that was neither empty nor a comment. */
typedef struct {
    size_t line;        /* 0 if there is none */
    excerpt text, word; /* the line, and what made it a title */
    bool names_columns; /* as "index,value" does, which makes "1,5" two numbers */
} title;

title title_of(const line *at);

/* Reads exactly n numbers, from the current line to the end, as one complex column. The caller releases the list, also
 * on failure. */
bool plain_read(lines *file, const title *heading, size_t n, entries *list);

#endif
