/* dx^2 (shift - Laplacian) is tridiag(-1, 2 + s, -1) with s = dx^2 shift. Its LU factors are its pivots and nothing
 * else. No rows are exchanged, since a shift to the right of the spectrum makes the matrix definite, and one off the
 * real axis makes its imaginary part so. */
#include "common/tridiagonal.h"

#include <complex.h>
#include <stdlib.h>

#include "common/grid.h"

typedef struct {
    bool is_complex;
    double dx2;
    double complex reciprocal[]; /* of each pivot, so that a solve never divides */
} pivots;

int tridiagonal_prepare(void *user, const double shift[2], void **factor)
{
    const grid *g = user;
    pivots *lu = malloc(sizeof *lu + g->n * sizeof *lu->reciprocal);
    if (!lu)
        return 1;
    lu->is_complex = shift[1] != 0;
    lu->dx2 = 1 / ((double)g->intervals * (double)g->intervals);

    /* The recurrence is on the pivot less 1, because 2 + s would round away most of a small s. */
    const double complex s = lu->dx2 * (shift[0] + shift[1] * I);
    double complex excess = 1 + s;
    for (size_t i = 0; i < g->n; i++) {
        if (excess == -1) {
            free(lu);
            return 1;
        }
        lu->reciprocal[i] = 1 / (1 + excess);
        excess = s + excess * lu->reciprocal[i];
    }
    *factor = lu;
    return 0;
}

static void solve_real(const pivots *lu, size_t n, const double *b, double *x)
{
    double carry = 0;
    for (size_t i = 0; i < n; i++)
        x[i] = carry = creal(lu->reciprocal[i]) * (lu->dx2 * b[i] + carry);
    for (size_t i = n - 1; i-- > 0;)
        x[i] = carry = x[i] + creal(lu->reciprocal[i]) * carry;
}

static void solve_complex(const pivots *lu, size_t n, const double complex *b, double complex *x)
{
    double complex carry = 0;
    for (size_t i = 0; i < n; i++)
        x[i] = carry = lu->reciprocal[i] * (lu->dx2 * b[i] + carry);
    for (size_t i = n - 1; i-- > 0;)
        x[i] = carry = x[i] + lu->reciprocal[i] * carry;
}

int tridiagonal_solve(void *user, void *factor, const double *b, double *x)
{
    const grid *g = user;
    const pivots *lu = factor;
    if (lu->is_complex)
        solve_complex(lu, g->n, (const double complex *)b, (double complex *)x);
    else
        solve_real(lu, g->n, b, x);
    return 0;
}

void tridiagonal_release(void *user, void *factor)
{
    (void)user;
    free(factor);
}
