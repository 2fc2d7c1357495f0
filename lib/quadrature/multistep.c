/* phi_j(k, z), the integral over [0, k] of e^((k - s) z) binomial(s, j - 1) ds, from Lopez-Fernandez (2008).
 *
 * Over all of [0, k] the monomials of the binomial cancel, by a factor that grows exponentially with j. Over one unit
 * interval, expanded about its left end, they hardly do. So the integral is carried from each integer to the next. */
#include <kryphi/phi.h>

#include "core/environment.h"
#include "core/message.h"
#include "core/twofold.h"
#include "quadrature/arguments.h"
#include "quadrature/phi.h"

/* The coefficients in s of the product over r < degree of (s + start - r), which is degree! binomial(start + s,
 * degree).
 */
static void expand_product(int degree, int start, kry_twofold product[])
{
    product[0] = kry_twofold_of(1);
    for (int r = 0; r < degree; r++) {
        product[r + 1] = product[r];
        for (int i = r; i >= 0; i--)
            product[i] =
                kry_twofold_sum(kry_twofold_times(product[i], start - r), i > 0 ? product[i - 1] : kry_twofold_of(0));
    }
}

/* The integral over [0, 1] of e^((1 - s) z) binomial(start + s, j - 1) ds, in which s^i gives i! phi_(i + 1)(z). */
static kry_wide_complex unit_interval(int j, int start, const kry_wide_complex phi[])
{
    kry_twofold product[KRYPHI_MAX_ORDER], factorials = {1, 0}; /* (j - 1)! / i! */
    kry_wide_complex sum = {0};
    expand_product(j - 1, start, product);
    for (int i = j - 1; i >= 0; factorials = kry_twofold_times(factorials, i--)) {
        const kry_twofold weight = kry_twofold_product(product[i], kry_twofold_inverse(factorials));
        sum = kry_wide_add_product(sum, kry_widen_complex(weight.high + weight.low), phi[i + 1]);
    }
    return sum;
}

kryphi_status kryphi_mapping_multistep(int j, int k, const double z[2], double value[2])
{
    KRY_OWN_ENVIRONMENT;
    if (k < 1 || k > KRYPHI_MAX_ORDER || j < 0 || j > k || !z || !value)
        return KRYPHI_INVALID_ARGUMENT;
    KRY_TRY(kry_require_finite(2, z));
    kry_wide_complex phi[KRYPHI_MAX_ORDER + 1];
    for (int i = 0; i <= j; i++)
        phi[i] = kry_phi_once(i, CMPLX(z[0], z[1]));

    /* u(k) for u' = z u + binomial(s, j - 1) with u(0) = 0, or for j = 0, u' = z u with u(0) = 1. */
    kry_wide_complex u = j == 0 ? phi[0] : unit_interval(j, 0, phi);
    for (int start = 1; start < k; start++)
        u = kry_wide_add_product(j == 0 ? (kry_wide_complex){0} : unit_interval(j, start, phi), phi[0], u);
    return kry_store_result(kry_narrow_complex(u), value);
}
