#include "core/wide.h"

/* log 2 as a part with 33 bits, whose product with any exponent is exact, and the rest. */
static const double LOG_2_HEAD = 0x1.62e42fefp-1, LOG_2_REST = 0x1.473de6af278edp-34;

/* e^x is a moderate number up to this |x|. */
static const double MODERATE_LOG = 340;

kry_wide kry_wide_normal(double x, int exponent)
{
    if (x == 0 || !isfinite(x))
        return (kry_wide){x, 0};
    int own;
    const double fraction = frexp(x, &own);
    exponent += own;
    if (exponent > KRY_WIDEST || exponent < -KRY_WIDEST)
        return (kry_wide){exponent > 0 ? fraction * INFINITY : 0, 0};
    return (kry_wide){fraction, exponent};
}

kry_wide kry_wide_exp(double x)
{
    if (!(fabs(x) > MODERATE_LOG && fabs(x) < KRY_WIDEST))
        return (kry_wide){exp(x), 0};
    const double exponent = round(x / LOG_2_HEAD);
    return kry_wide_normal(exp(x - exponent * LOG_2_HEAD - exponent * LOG_2_REST), (int)exponent);
}

kry_wide kry_wide_times_power(kry_wide a, double x, int k)
{
    if (k == 0 || x == 1)
        return a;
    const double power = pow(x, k);
    if (kry_is_moderate(power))
        return kry_wide_times(a, power);
    const kry_wide base = kry_wide_normal(x, 0);
    return kry_wide_normal(a.fraction * pow(base.fraction, k), a.exponent + k * base.exponent);
}

static double complex times_power_of_two(double complex z, int exponent)
{
    return kry_narrow_complex((kry_wide_complex){z, exponent});
}

static kry_wide_complex complex_from(double complex z, int exponent)
{
    const double size = fmax(fabs(creal(z)), fabs(cimag(z)));
    const kry_wide wide = kry_wide_from(size, exponent);
    if (wide.fraction == 0 || isinf(wide.fraction))
        return (kry_wide_complex){z * wide.fraction, 0};
    return (kry_wide_complex){times_power_of_two(z, exponent - wide.exponent), wide.exponent};
}

kry_wide_complex kry_wide_times_complex(kry_wide a, double complex z)
{
    const kry_wide_complex b = complex_from(z, 0);
    return complex_from(a.fraction * b.fraction, a.exponent + b.exponent);
}

kry_wide_complex kry_wide_cexp(double complex z)
{
    return kry_wide_times_complex(kry_wide_exp(creal(z)), cimag(z) == 0 ? 1 : CMPLX(cos(cimag(z)), sin(cimag(z))));
}

kry_wide_complex kry_wide_complex_product(kry_wide_complex a, kry_wide_complex b)
{
    return complex_from(a.fraction * b.fraction, a.exponent + b.exponent);
}

kry_wide_complex kry_wide_complex_sum(kry_wide_complex a, kry_wide_complex b)
{
    if (a.fraction == 0 || b.fraction == 0)
        return a.fraction == 0 ? b : a;
    const int exponent = a.exponent > b.exponent ? a.exponent : b.exponent;
    return complex_from(times_power_of_two(a.fraction, a.exponent - exponent) +
                            times_power_of_two(b.fraction, b.exponent - exponent),
                        exponent);
}
