/* The eigenvectors of a Hessenberg matrix as X = Q U, from its Schur form Q T Q^H and the eigenvectors U of T. This
 * loses only the condition number of X for the vector e_1, which it measures: see Moler and Van Loan (2003). */
#include "projected/eigenvectors.h"
#include "projected/lapack.h"

/* Scales the columns of u by the entries of U^-1 Q^H e_1, and returns the sum of their norms. */
static double scale_columns(size_t m, const double complex *q, double complex *u, double complex *rest)
{
    double condition = 0;
    for (size_t j = 0; j < m; j++)
        rest[j] = conj(q[j * m]);
    for (size_t j = m; j-- > 0;) {
        double complex *column = u + j * m;
        const double complex weight = rest[j] / column[j];
        for (size_t i = 0; i <= j; i++) {
            column[i] *= weight;
            rest[i] -= column[i];
        }
        condition += kry_small_norm(j + 1, column);
    }
    return condition;
}

/* q = q u, for an upper triangular u. */
static void multiply_in_place(size_t m, double complex *q, const double complex *u)
{
    for (size_t j = m; j-- > 0;) {
        for (size_t i = 0; i < m; i++)
            q[j * m + i] *= u[j * m + j];
        for (size_t k = 0; k < j; k++)
            for (size_t i = 0; i < m; i++)
                q[j * m + i] += q[k * m + i] * u[j * m + k];
    }
}

bool kry_decompose_by_schur(kry_projected *p)
{
    const size_t size = p->h->size;
    const int m = (int)size;
    kry_eigen *eigen = &p->eigen;
    double complex *t = p->dense, *u = t + size * size;
    int found = 0, info = 0;
    if (!kry_schur_form(p->h, t, eigen->vectors, eigen->values))
        return false;
    ztrevc_("R", "A", NULL, &m, t, &m, NULL, &(int){1}, u, &m, &m, &found, p->work, (double *)(p->work + 2 * size),
            &info, 1, 1);
    if (info != 0)
        return false;
    for (size_t j = 0; j < size; j++)
        eigen->values[j] *= p->phase;
    eigen->rounding = 2 * DBL_EPSILON * scale_columns(size, eigen->vectors, u, p->work);
    if (!(eigen->rounding < 1))
        return false;
    multiply_in_place(size, eigen->vectors, u);
    return true;
}
