/* If H y = theta y and |y| = 1, the residual of the Ritz vector V y is beta times the last entry of y. With the Schur
 * form H = Q T Q^H, y is Q u for an eigenvector u of the triangular T. */
#include "projected/residuals.h"

#include "projected/ritz.h"

size_t kry_ritz_residuals_bytes(size_t size)
{
    return kry_aligned((2 * size + 1) * size * sizeof(double complex));
}

/* Back substitution, with the largest entry kept at 1. A pivot that is lost in rounding is raised to that. */
static void triangular_eigenvector(size_t m, const double complex *t, size_t j, double complex *u)
{
    const double complex value = t[j * m + j];
    const double least = fmax(DBL_EPSILON * kry_modulus(value), sqrt(DBL_MIN));
    u[j] = 1;
    for (size_t i = j; i-- > 0;) {
        const double complex pivot = value - t[i * m + i];
        double complex sum = 0;
        for (size_t k = i + 1; k <= j; k++)
            sum += t[k * m + i] * u[k];
        const double size = fmax(cabs(pivot), least), shrink = size / fmax(size, cabs(sum));
        u[i] = shrink * sum / (size > least ? pivot : least);
        for (size_t k = i + 1; k <= j; k++)
            u[k] *= shrink;
    }
}

bool kry_ritz_residuals(const kry_hessenberg *h, kry_arena *arena, double complex values[], double residuals[])
{
    const size_t m = h->size;
    double complex *t = kry_arena_take(arena, 1, kry_ritz_residuals_bytes(m)), *q = t + m * m, *u = q + m * m;
    if (!kry_schur_form(h, t, q, values))
        return false;
    for (size_t j = 0; j < m; j++) {
        double complex last = 0;
        triangular_eigenvector(m, t, j, u);
        for (size_t k = 0; k <= j; k++)
            last += q[k * m + m - 1] * u[k];
        residuals[j] = kry_subdiagonal(h, m - 1) * cabs(last) / kry_small_norm(j + 1, u);
    }
    return true;
}
