/* A list of (row, column, value) that grows as a file is read. Positions may repeat. */
#ifndef APPS_ENTRIES_H
#define APPS_ENTRIES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t parts; /* doubles in a value: 1 if real, 2 if complex */
    size_t count, capacity;
    int32_t *row, *column; /* from 0 */
    double *value;
} entries;

/* Both return false if memory runs out, and keep the list valid. Zeros are left out. */
bool entries_reserve(entries *list, size_t capacity);
bool entries_add(entries *list, size_t row, size_t column, const double value[2]);

void entries_release(entries *list);

#endif
