#include "policy/cost.h"

/* Nanoseconds for a pass over one double, and for the fixed work of a step. */
static const double PASS = 0.15, STEP = 100;

/* Passes in a stencil, in a matvec that is declared costly, and in a sparse solve. */
static const double MATVEC = 4, COSTLY_MATVEC = 1000, SOLVE = 100;

double kry_callback_passes(size_t matvecs, bool costly, size_t solves)
{
    return (double)matvecs * (costly ? COSTLY_MATVEC : MATVEC) + (double)solves * SOLVE;
}

double kry_step_cost(kry_shape h, size_t length, bool costly)
{
    const double sweeps = h.tridiagonal ? 7 : 4 + 3 * (double)h.size;
    return STEP + PASS * (double)length * (sweeps + kry_callback_passes(1, costly, 0));
}

double kry_ritz_cost(kry_shape h, bool rightmost_only)
{
    const double m = (double)h.size;
    if (rightmost_only)
        return 200 * m;
    return m * m * (h.tridiagonal ? 40 : h.is_real ? 100 + 2 * m : 150 + 6 * m);
}

static double entries(kry_shape h)
{
    const double m = (double)h.size;
    return h.tridiagonal ? 3 * m : m * (m + 3) / 2;
}

double kry_cost_by_eigenvalues(kry_shape h, bool decomposed)
{
    const double m = (double)h.size, decomposition = h.tridiagonal ? 14 : 6 + (h.is_real ? 0.2 : 0.5) * m;
    return m * (30 + m * ((h.tridiagonal ? 2 : 1) + (decomposed ? 0 : decomposition)));
}

double kry_cost_by_schur(kry_shape h)
{
    const double m = (double)h.size;
    return m * m * (200 + (h.is_real ? 5 : 12) * m);
}

/* The rule is made for each time, and has about 24 nodes. */
double kry_cost_by_shifts(kry_shape h, bool sector_known)
{
    const double m = (double)h.size, sector = h.tridiagonal || sector_known ? 0 : m * m * m;
    return 6000 + sector + 24 * (10 * m + entries(h));
}

/* A step has 20 terms. */
double kry_cost_by_taylor_steps(kry_shape h, size_t rows, double steps)
{
    return steps * 20 * (entries(h) + 3 * (double)rows);
}

double kry_cost_by_squaring(kry_shape h, size_t rows, double norm)
{
    const double n = (double)rows;
    return kry_cost_by_taylor_steps(h, rows, n) + 0.25 * n * n * n * log2(norm);
}
