#include "quadrature/mapping.h"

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
