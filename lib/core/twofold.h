/* Numbers with twice the digits of a double, by the exact sums and products of Dekker (1971). */
#ifndef KRY_TWOFOLD_H
#define KRY_TWOFOLD_H

#include "core/numbers.h"

/* The unevaluated sum high + low. low is of the order of the rounding errors that high has collected. */
typedef struct {
    double high, low;
} kry_twofold;

/* Exactly what rounding takes from a + b. */
static inline double kry_lost_in_sum(double a, double b)
{
    const double sum = a + b, part = sum - a;
    return (a - (sum - part)) + (b - part);
}

static inline kry_twofold kry_twofold_of(double x)
{
    return (kry_twofold){x, 0};
}

static inline kry_twofold kry_twofold_sum(kry_twofold a, kry_twofold b)
{
    return (kry_twofold){a.high + b.high, kry_lost_in_sum(a.high, b.high) + (a.low + b.low)};
}

static inline kry_twofold kry_twofold_difference(kry_twofold a, kry_twofold b)
{
    return kry_twofold_sum(a, (kry_twofold){-b.high, -b.low});
}

/* The same number, with high the nearest double. */
static inline kry_twofold kry_twofold_round(kry_twofold a)
{
    return kry_twofold_sum(kry_twofold_of(a.high), kry_twofold_of(a.low));
}

/* The product of the high parts is an fma so that no compiler fuses it with a later sum, which would lose its rounding
 * error. */
static inline kry_twofold kry_twofold_product(kry_twofold a, kry_twofold b)
{
    const double high = fma(a.high, b.high, 0);
    return (kry_twofold){high, fma(a.high, b.high, -high) + (a.high * b.low + a.low * b.high)};
}

static inline kry_twofold kry_twofold_times(kry_twofold a, double x)
{
    return kry_twofold_product(a, kry_twofold_of(x));
}

static inline kry_twofold kry_twofold_inverse(kry_twofold a)
{
    const double high = 1 / a.high;
    return (kry_twofold){high, (fma(-high, a.high, 1) - high * a.low) * high};
}

static inline kry_twofold kry_twofold_sqrt(kry_twofold a)
{
    const double high = sqrt(a.high);
    return (kry_twofold){high, (fma(-high, high, a.high) + a.low) / (2 * high)};
}

typedef struct {
    kry_twofold re, im;
} kry_twofold_complex;

static inline kry_twofold_complex kry_twofold_of_complex(double complex z)
{
    return (kry_twofold_complex){{creal(z), 0}, {cimag(z), 0}};
}

static inline double complex kry_twofold_high(kry_twofold_complex z)
{
    return CMPLX(z.re.high, z.im.high);
}

static inline double complex kry_twofold_low(kry_twofold_complex z)
{
    return CMPLX(z.re.low, z.im.low);
}

/* z + x, with the nearest doubles as its high parts. */
static inline kry_twofold_complex kry_twofold_shift(kry_twofold_complex z, double x)
{
    return (kry_twofold_complex){kry_twofold_round(kry_twofold_sum(z.re, kry_twofold_of(x))), z.im};
}

/* z^-k for k >= 0, to a few eps whatever k is. It is 0 if z^k overflows. */
double complex kry_inverse_power(kry_twofold_complex z, int k);

#endif
