/* Work in parts, on OpenMP's threads. This is the library's only parallel region. */
#ifndef KRY_THREADS_H
#define KRY_THREADS_H

#include "vector/vector.h"

enum {
    KRY_MAX_SUMS = KRY_MAX_COMBINATIONS + 2 * KRY_MAX_DOTS + 1
};

typedef struct {
    /* Adds to sums what this part contributes. */
    void (*run)(const kry_space *space, const void *job, size_t part, size_t parts, double sums[]);
    const void *job;
    size_t parts, sum_count;
} kry_parts;

/* How many threads a pass over this many doubles is worth. */
size_t kry_thread_count(const kry_space *space, size_t doubles);

/* Adds to sums what all parts contribute. They are added in order, so the bits depend on their count alone, not on the
 * threads that OpenMP grants. */
void kry_parts_run(const kry_space *space, const kry_parts *parts, double sums[]);

#endif
