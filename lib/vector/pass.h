/* A pass over the length of a space: in blocks, on threads, and ending in the global sum. */
#ifndef KRY_PASS_H
#define KRY_PASS_H

#include "vector/vector.h"

enum {
    KRY_MAX_SUMS = KRY_MAX_COMBINATIONS + 2 * KRY_MAX_DOTS + 1,
    /* Measured: longer blocks leave memory idle while a sweep works in cache, and shorter ones add calls. */
    KRY_BLOCK = 512
};

typedef struct {
    /* Adds to sums what the entries [begin, begin + length) contribute. */
    void (*run)(const kry_space *space, const void *job, size_t begin, size_t length, double sums[]);
    const void *job;
    size_t sum_count;
    bool unwanted; /* no one reads the sums, so they need not be global */
} kry_pass;

/* sums has room for one more, which the global sum needs. */
void kry_pass_run(kry_space *space, kry_pass pass, double sums[]);

/* The norm of x, from its sum of squares, or by another pass if that has overflowed or underflowed. */
long double kry_norm_from_square(kry_space *space, const double *x, double square);

#endif
