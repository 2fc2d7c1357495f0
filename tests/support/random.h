/* Seeded random numbers that are the same everywhere. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} generator;

/* SplitMix64. */
static inline double uniform(generator *g, double low, double high)
{
    uint64_t z = g->state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return low + (high - low) * ldexp((double)((z ^ (z >> 31)) >> 11), -53);
}

static inline double log_uniform(generator *g, double low, double high)
{
    return exp(uniform(g, log(low), log(high)));
}

static inline bool chance(generator *g, double probability)
{
    return uniform(g, 0, 1) < probability;
}

static inline size_t pick(generator *g, size_t count)
{
    return (size_t)uniform(g, 0, (double)count);
}

#endif
