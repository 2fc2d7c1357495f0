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

/* The square of the norm of a block, in the metric of a space that has one. */
double kry_metric_square(const kry_space *space, size_t begin, size_t length, const double *block);

/* The norm of x, from its sum of squares, or by another pass if that has overflowed or underflowed. */
double kry_norm_from_square(kry_space *space, const double *x, double square);

/* Entry i of a fixed sequence of pseudo-random numbers in [-1, 1), which differs between ranks. */
double kry_random_entry(const kry_space *space, size_t i);

#endif
