/* The integral over [0, m] of e^((m - s) lambda) p(s) ds, for a polynomial p, as a sum of phi-functions. */
#ifndef KRY_MAPPING_H
#define KRY_MAPPING_H

/* Fills weights[0..degree + 1] so that the integral is the sum over k of weights[k] phi_k(m lambda). weights[0] is 0.
 * coefficients[j] goes with s^j. */
void kry_mapping_weights(int degree, const double coefficients[], double m, long double weights[]);

#endif
