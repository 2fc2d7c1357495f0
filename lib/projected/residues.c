/* The eigenvectors of a Hessenberg matrix from its Ritz values, by Hyman's method as in Wilkinson (1965).
 *
 * Substitution from the last row up gives the x(z) with last entry 1 for which (z - H) x(z) is a multiple of e_1, by
 * det(z - H) / prod beta. So (z - H)^-1 e_1 has the residue x(theta) prod beta / prod (theta - the other Ritz values)
 * at each theta, and f(H) e_1 is the sum of those residues times f(theta). That costs a tenth of the Ritz values
 * themselves.
 *
 * It is not always stable. But the residues must add up to e_1 and be eigenvectors, and how far they fail to is
 * measured. */
#include <string.h>

#include "projected/eigenvectors.h"

/* x and its divisor are scaled down at this size. */
static const double LARGEST = 1e100;

/* Leaves the residue at Ritz value k in x, and returns the first entry of its residual. Entries of x that are not yet
 * known hold their row's sum so far. */
static double complex find_residue(const kry_projected *p, size_t k, double complex *x)
{
    const kry_hessenberg *h = p->h;
    const size_t m = h->size;
    const double complex back = conj(p->phase), theta = back * p->ritz[k];
    double complex entry = 1, rest = 0;
    double complex divisor = 1;
    memset(x, 0, m * sizeof *x);
    for (size_t j = m; j-- > 0;) {
        rest = (theta - kry_column(h, j)[j]) * entry - x[j];
        x[j] = entry;
        if (j == 0)
            break;
        kry_add_column(h, j, j, entry, x);
        const double inverse = 1 / kry_subdiagonal(h, j - 1);
        divisor *= (theta - back * p->ritz[j > k ? j : j - 1]) * inverse;
        entry = rest * inverse;
        const double size = kry_modulus(entry) + kry_modulus(divisor);
        if (size > LARGEST) {
            const double scale = 1 / size;
            for (size_t i = 0; i < m; i++)
                x[i] *= scale;
            entry *= scale;
            divisor *= scale;
        }
    }
    const double complex factor = 1 / divisor;
    for (size_t i = 0; i < m; i++)
        x[i] *= factor;
    return factor * rest;
}

/* LAPACK lists the conjugate eigenvalues of a real matrix in pairs. */
static bool mirrors_last(const kry_projected *p, size_t k)
{
    return p->h->is_real && p->phase == 1 && k > 0 && cimag(p->ritz[k]) < 0 && p->ritz[k] == conj(p->ritz[k - 1]);
}

bool kry_decompose_by_residues(kry_projected *p, double most)
{
    kry_eigen *eigen = &p->eigen;
    const size_t m = p->h->size;
    double complex *defect = p->work;
    double condition = 0, norm = 0, first = 0;
    memset(defect, 0, m * sizeof *defect);
    defect[0] = -1;
    for (size_t k = 0; k < m; k++) {
        double complex *x = eigen->vectors + k * m;
        if (mirrors_last(p, k)) {
            for (size_t i = 0; i < m; i++)
                x[i] = conj(eigen->vectors[(k - 1) * m + i]);
        } else {
            first = cabs(find_residue(p, k, x));
            norm = kry_small_norm(m, x);
        }
        for (size_t i = 0; i < m; i++)
            defect[i] += x[i];
        eigen->values[k] = p->ritz[k];
        eigen->residuals[k] = first + DBL_EPSILON * p->h->norm * norm;
        condition += norm;
        if (!(DBL_EPSILON * condition <= most))
            return false;
    }
    eigen->rounding = kry_small_norm(m, defect) + DBL_EPSILON * condition;
    return eigen->rounding <= most;
}
