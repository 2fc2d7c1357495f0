/* The baseline: a plain Chebyshev series by Clenshaw's recurrence, with the whole matvec and one sweep after each.
 * chebyshev.py mirrors the struct, and finds the coefficients. */
#ifndef BENCH_CHEBYSHEV_H
#define BENCH_CHEBYSHEV_H

#include <stddef.h>

#include <kryphi/operator.h>

/* The polynomials are P_0 = 1, P_1 = X and P_(k+1) = 2 X P_k + sign P_(k-1), in X = (A - centre) / radius. The sign is
 * -1 for a segment of the real axis, and 1 for one of the imaginary axis. */
typedef struct {
    kryphi_matvec_fn matvec;
    void *user;
    size_t n, threads, degree, terms;
    double centre, radius, sign;
    const double *coefficients; /* for each k, one for each term */
    double *work;               /* two vectors */
} series;

/* w is the sum over k and j of coefficient (k, j) times P_k v[j], in degree matvecs. */
void chebyshev_sum(const series *s, const double *const v[], double *w);

#endif
