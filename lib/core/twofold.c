#include "core/twofold.h"

static kry_twofold_complex product(kry_twofold_complex a, kry_twofold_complex b)
{
    return (kry_twofold_complex){
        kry_twofold_difference(kry_twofold_product(a.re, b.re), kry_twofold_product(a.im, b.im)),
        kry_twofold_sum(kry_twofold_product(a.re, b.im), kry_twofold_product(a.im, b.re))};
}

static kry_twofold_complex square(kry_twofold_complex z)
{
    const kry_twofold half = kry_twofold_product(z.re, z.im);
    return (kry_twofold_complex){
        kry_twofold_product(kry_twofold_sum(z.re, z.im), kry_twofold_round(kry_twofold_difference(z.re, z.im))),
        {2 * half.high, 2 * half.low}};
}

double complex kry_inverse_power(kry_twofold_complex z, int k)
{
    if (k == 0)
        return 1;
    int bit = 1;
    while (2 * bit <= k)
        bit *= 2;
    kry_twofold_complex power = z;
    while ((bit /= 2) > 0)
        power = k & bit ? product(square(power), z) : square(power);
    const double complex whole = kry_twofold_high(power) + kry_twofold_low(power);
    return isfinite(kry_modulus(whole)) ? 1 / whole : 0;
}
