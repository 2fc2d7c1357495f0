/* Complex numbers and the constants that every layer uses. */
#ifndef KRY_NUMBERS_H
#define KRY_NUMBERS_H

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>

/* glibc defines this for GCC alone. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

#define KRY_PI 3.14159265358979323846

/* The most output times in a call. It stops a count that was negative, and 512 bytes for each fit a size_t. */
#define KRY_LARGEST_COUNT (SIZE_MAX >> 9)

static inline double kry_abs2(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* At most 1.42 times the modulus, and free of overflow. */
static inline double kry_modulus(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

/* The larger modulus among the roots of w^2 - 2 half w + product. */
static inline double kry_larger_root(double complex half, double product)
{
    const double complex root = csqrt(half * half - product);
    return fmax(cabs(half + root), cabs(half - root));
}

/* 1 if a sum of squares has lost nothing to overflow or underflow, and otherwise a factor on its entries that ends
 * that. */
static inline double kry_scale_for_square(double square)
{
    return square >= 1e-280 && square <= 1e280 ? 1 : square < 1 ? 0x1p600 : 0x1p-600;
}

/* A hash whose high bits are the best. */
static inline uint64_t kry_hash(uint64_t value)
{
    const uint64_t bits = (value + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return (bits ^ (bits >> 29)) * UINT64_C(0xbf58476d1ce4e5b9);
}

static inline size_t kry_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t kry_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
