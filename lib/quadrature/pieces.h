/* The integral over [0, m] of e^((m - s) lambda) p(s) ds, in a form that does not cancel as the monomials of p may.
 *
 * The interval is cut into equal pieces, on each of which p is expanded about the left end. With z = m lambda and
 * y = z / count, the integral is scale times the last u of
 *
 *     u = 0,   and for each piece i:   u = e^y u + the sum over k = 1..terms of weight[i][k - 1] phi_k(y). */
#ifndef KRY_PIECES_H
#define KRY_PIECES_H

#include <kryphi/status.h>

#include "quadrature/phi.h"

enum {
    KRY_MOST_PIECES = 64
};

/* On [0, length]. */
typedef struct {
    int degree;
    double coefficient[KRYPHI_MAX_ORDER];
    double length;
    double bound; /* on |p|, and close */
} kry_polynomial;

typedef struct {
    kry_wide scale;   /* m times a close bound on |p| */
    kry_polynomial p; /* in units that keep it in range */
    size_t count;
    int terms;
    double weight[KRY_MOST_PIECES][KRYPHI_MAX_ORDER];
    kry_phi_rule rule; /* of phi_terms */
} kry_mapping;

/* coefficients[j] goes with s^j, and all is finite. */
void kry_mapping_init(kry_mapping *mapping, int degree, const double coefficients[], double m);

/* Cuts it into this many pieces instead. Returns the largest sum of the moduli of a piece's monomials, over the bound.
 */
double kry_mapping_divide(kry_mapping *mapping, size_t count);

/* e^-shift u, for a shift that is not negative. */
double complex kry_mapping_scaled(const kry_mapping *mapping, double complex z, double shift);

#endif
