#include "projected/hessenberg.h"

#include <string.h>

/* Bisection halves a bracket of doubles to nothing well within this. */
enum {
    MAX_BISECTIONS = 100
};

void kry_hessenberg_multiply(const kry_hessenberg *h, double complex factor, const double complex *x, double complex *y)
{
    for (size_t j = 0; j < h->size; j++)
        if (x[j] != 0) /* powers of H on a unit vector end in zeros */
            kry_add_column(h, j, kry_bottom(h, j), factor * x[j], y);
}

/* Column operations from the right make the matrix triangular. For such a z they need no pivoting, and for this
 * right-hand side only their multipliers matter. */
void kry_hessenberg_solve(const kry_hessenberg *h, double complex z, double complex factor, double complex weight,
                          double complex *work, double complex *x)
{
    double complex *column = work, multiplier = 0;
    memset(column, 0, h->size * sizeof *column);
    for (size_t j = h->size; j-- > 0;) {
        const double complex *entries = kry_column(h, j);
        for (size_t i = kry_top(h, j); i <= j; i++)
            column[i] = multiplier * column[i] - factor * entries[i];
        column[j] += z;
        const double complex inverse = conj(column[j]) * (1 / kry_abs2(column[j]));
        x[j] = multiplier = (j > 0 ? factor * kry_subdiagonal(h, j - 1) : weight) * inverse;
    }
    for (size_t j = 1; j < h->size; j++)
        x[j] *= x[j - 1];
}

static double scaled_square(size_t count, const double complex *x, double scale)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += kry_abs2(scale * x[i]);
    return sum;
}

double kry_small_norm(size_t count, const double complex *x)
{
    const double square = scaled_square(count, x, 1), scale = kry_scale_for_square(square);
    return scale == 1 ? sqrt(square) : sqrt(scaled_square(count, x, scale)) / scale;
}

/* Whether bound - factor T is positive definite, by its pivots. */
static bool tridiagonal_is_below(const kry_hessenberg *h, double factor, double bound)
{
    double pivot = 1, coupling = 0;
    for (size_t j = 0; j < h->size; j++) {
        pivot = bound - factor * creal(kry_column(h, j)[j]) - coupling * coupling / pivot;
        if (!(pivot > 0))
            return false;
        coupling = factor * kry_subdiagonal(h, j);
    }
    return true;
}

/* The same for the Hermitian part of turn H, by its factors U^H D U. The diagonal of u holds D. */
static bool hessenberg_is_below(const kry_hessenberg *h, double complex turn, double bound, double complex *u)
{
    const size_t m = h->size;
    for (size_t j = 0; j < m; j++) {
        const double complex *column = kry_column(h, j);
        double complex *own = u + j * m;
        double pivot = bound - creal(turn * column[j]);
        for (size_t i = 0; i < j; i++) {
            double complex entry = -0.5 * (turn * column[i] + (i + 1 == j ? conj(turn) * kry_subdiagonal(h, i) : 0));
            for (size_t k = 0; k < i; k++)
                entry -= conj(u[i * m + k]) * own[k];
            own[i] = entry;
        }
        for (size_t i = 0; i < j; i++) {
            const double inverse = 1 / creal(u[i * m + i]);
            pivot -= kry_abs2(own[i]) * inverse;
            own[i] *= inverse;
        }
        if (!(pivot > 0))
            return false;
        own[j] = pivot;
    }
    return true;
}

double kry_hessenberg_edge(const kry_hessenberg *h, double complex direction, double below, double absolute,
                           double relative, double complex *work)
{
    const double complex turn = conj(direction);
    for (size_t j = 0; j < h->size; j++)
        below = fmax(below, creal(turn * kry_column(h, j)[j]));
    absolute += 4 * DBL_EPSILON * h->norm;

    /* The edge lies between below + low and below + high. Midpoints are geometric, since it is often near below. */
    double low = 0, high = (h->tridiagonal ? 2 : sqrt((double)h->size)) * h->norm - below + absolute;
    for (int i = 0; i < MAX_BISECTIONS && high - low > absolute + relative * low; i++) {
        const double middle = sqrt(low + absolute) * sqrt(high + absolute) - absolute;
        const bool is_below = h->tridiagonal ? tridiagonal_is_below(h, creal(turn), below + middle)
                                             : hessenberg_is_below(h, turn, below + middle, work);
        if (is_below)
            high = middle;
        else
            low = middle;
    }
    return below + high;
}
