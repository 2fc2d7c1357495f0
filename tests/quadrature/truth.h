/* Reference values in extended precision that use no contour. */
#ifndef TESTS_QUADRATURE_TRUTH_H
#define TESTS_QUADRATURE_TRUTH_H

#include "core/numbers.h"
#include "support/suite.h"

/* The power series while its terms hardly grow, and the defining recurrence beyond. */
static inline long double complex true_phi(int k, long double complex z)
{
    long double complex value = 1;
    if (cabsl(z) < k + 2) {
        for (int j = 150; j > 0; j--)
            value = 1 + value * z / (k + j);
        return value / tgammal(k + 1);
    }
    value = cexpl(z);
    for (int j = 0; j < k; j++)
        value = (value - 1 / tgammal(j + 1)) / z;
    return value;
}

static inline double complex as_complex(const double pair[2])
{
    return CMPLX(pair[0], pair[1]);
}

#define PAIR(z) ((const double[]){creal(z), cimag(z)})

/* An exact value of 0 allows no error. */
static inline double error_in_eps(long double complex value, long double complex exact)
{
    return value == exact ? 0 : (double)(cabsl(value - exact) / cabsl(exact) / DBL_EPSILON);
}

#define ASSERT_WITHIN(value, exact, eps) ck_assert_double_le(error_in_eps(value, exact), eps)

#endif
