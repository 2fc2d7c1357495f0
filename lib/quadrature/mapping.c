/* The integral over [0, m] of e^((m - s) lambda) p(s) ds, for a polynomial p, as a sum of phi-functions. That for
 * p(s) = s^j is j! m^(j + 1) phi_(j + 1)(m lambda). */
#include <kryphi/phi.h>

#include "core/environment.h"
#include "core/message.h"
#include "quadrature/arguments.h"
#include "quadrature/phi.h"

kryphi_status kryphi_mapping(int degree, const double coefficients[], double m, const double z[2], double value[2])
{
    KRY_OWN_ENVIRONMENT;
    if (degree < 0 || degree >= KRYPHI_MAX_ORDER || !coefficients || !z || !value)
        return KRYPHI_INVALID_ARGUMENT;
    KRY_TRY(kry_require_finite((size_t)degree + 1, coefficients));
    KRY_TRY(kry_require_finite(3, (const double[]){m, z[0], z[1]}));
    const double complex scaled = CMPLX(m * z[0], m * z[1]);
    if (isinf(creal(scaled)) || isinf(cimag(scaled)))
        return KRYPHI_OVERFLOW;

    kry_wide_complex sum = {0};
    double factorial = 1;
    for (int j = 0; j <= degree; factorial *= ++j) {
        if (coefficients[j] == 0)
            continue;
        const kry_wide scale = kry_wide_times_power(kry_widen(factorial), m, j + 1);
        sum = kry_wide_add_product(sum, kry_wide_times_complex(scale, coefficients[j]), kry_phi_once(j + 1, scaled));
    }
    return kry_store_result(kry_narrow_complex(sum), value);
}

kryphi_status kryphi_mapping_g(int j, double m, const double z[2], double value[2])
{
    if (j < 1 || j > KRYPHI_MAX_ORDER)
        return KRYPHI_INVALID_ARGUMENT;
    double monomial[KRYPHI_MAX_ORDER] = {0};
    monomial[j - 1] = 1;
    return kryphi_mapping(j - 1, monomial, m, z, value);
}
