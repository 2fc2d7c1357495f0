#include "quadrature/mapping.h"

#include <kryphi/phi.h>

#include "core/message.h"
#include "quadrature/arguments.h"
#include "quadrature/phi.h"

/* The integral for p(s) = s^j is j! m^(j + 1) phi_(j + 1)(m lambda). */
void kry_mapping_weights(int degree, const double coefficients[], double m, long double weights[])
{
    long double scale = m;
    weights[0] = 0;
    for (int j = 0; j <= degree; j++) {
        weights[j + 1] = coefficients[j] == 0 ? 0 : coefficients[j] * scale; /* the scale alone may overflow */
        scale *= (long double)m * (j + 1);
    }
}

kryphi_status kryphi_mapping(int degree, const double coefficients[], double m, const double z[2], double value[2])
{
    if (degree < 0 || degree >= KRYPHI_MAX_ORDER || !coefficients || !z || !value)
        return KRYPHI_INVALID_ARGUMENT;
    KRY_TRY(kry_require_finite((size_t)degree + 1, coefficients));
    KRY_TRY(kry_require_finite(3, (const double[]){m, z[0], z[1]}));
    const double complex scaled = CMPLX(m * z[0], m * z[1]);
    if (isinf(creal(scaled)) || isinf(cimag(scaled)))
        return KRYPHI_OVERFLOW;

    long double weights[KRYPHI_MAX_ORDER + 1];
    kry_mapping_weights(degree, coefficients, m, weights);
    long double complex sum = 0;
    for (int j = 0; j <= degree; j++)
        if (coefficients[j] != 0)
            sum += weights[j + 1] * kry_phi_once(j + 1, scaled);
    return kry_store_result(sum, value);
}

kryphi_status kryphi_mapping_g(int j, double m, const double z[2], double value[2])
{
    if (j < 1 || j > KRYPHI_MAX_ORDER)
        return KRYPHI_INVALID_ARGUMENT;
    double monomial[KRYPHI_MAX_ORDER] = {0};
    monomial[j - 1] = 1;
    return kryphi_mapping(j - 1, monomial, m, z, value);
}
