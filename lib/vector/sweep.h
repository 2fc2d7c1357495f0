/* A sweep, block by block. */
#ifndef KRY_SWEEP_H
#define KRY_SWEEP_H

#include "vector/pass.h"

typedef struct {
    const kry_combination *combinations;
    size_t count;
    kry_products products;
    unsigned char bundles[KRY_MAX_COMBINATIONS]; /* the size of the one that could start at each combination */
} kry_sweep_job;

/* Counts its streams too. products may be NULL. */
void kry_sweep_prepare(kry_space *space, const kry_combination combinations[], size_t count,
                       const kry_products *products, kry_sweep_job *job);

/* Adds to sums the square of each combination over the block, and then the two parts of each product. */
void kry_sweep_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[]);

#endif
