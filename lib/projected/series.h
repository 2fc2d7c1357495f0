/* The projected problem of the Chebyshev recurrence, whose H is known in advance: the coefficients of f(rate z) in the
 * Faber polynomials of an ellipse. */
#ifndef KRY_SERIES_H
#define KRY_SERIES_H

#include "core/arena.h"
#include "projected/ellipse.h"
#include "quadrature/function.h"

/* Unless f is the exponential, the ellipse must hold 0. */
typedef struct {
    kry_ellipse ellipse;
    double complex rate;
    const kry_function *function;
} kry_series;

/* The bytes of workspace for this many coefficients. */
size_t kry_series_bytes(size_t length);

/* A coefficient is rounded relative to itself, but the first few, the rough ones, relative to the floor if that is
 * more. */
typedef struct {
    double sum; /* of the moduli; NaN if the arena is too small, or if strong growth has cost a high order its digits */
    double floor;
    size_t rough;
} kry_table;

/* The first coefficients of scale * f(rate z), for a length at which they have fallen below rounding. */
kry_table kry_series_expand(const kry_series *series, kry_wide scale, size_t length, kry_arena *arena,
                            double complex *coefficients);

/* What coefficient j is rounded relative to. */
static inline double kry_rounded_size(const kry_table *table, size_t j, double complex coefficient)
{
    return j < table->rough ? fmax(kry_modulus(coefficient), table->floor) : kry_modulus(coefficient);
}

#endif
