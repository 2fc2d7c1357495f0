#include "support/diagonal.h"

#include <stdlib.h>

#include "core/numbers.h"

static double complex entry(const double *slope, size_t i)
{
    return -CMPLX(1, *slope * ((double)(i % 3) - 1)) * (double)(i + 1) / DIAGONAL_ORDER;
}

static int multiply(void *user, const double *x, double *y)
{
    for (size_t i = 0; i < DIAGONAL_ORDER; i++)
        ((double complex *)y)[i] = entry(user, i) * ((const double complex *)x)[i];
    return 0;
}

static int prepare(void *user, const double shift[2], void **factor)
{
    double complex *inverse = *factor = malloc(DIAGONAL_ORDER * sizeof *inverse);
    for (size_t i = 0; inverse && i < DIAGONAL_ORDER; i++)
        inverse[i] = 1 / (CMPLX(shift[0], shift[1]) - entry(user, i));
    return inverse == NULL;
}

static int solve(void *user, void *factor, const double *b, double *x)
{
    (void)user;
    for (size_t i = 0; i < DIAGONAL_ORDER; i++)
        ((double complex *)x)[i] = ((const double complex *)factor)[i] * ((const double complex *)b)[i];
    return 0;
}

static void release(void *user, void *factor)
{
    (void)user;
    free(factor);
}

kryphi_operator *diagonal_operator(double *slope)
{
    kryphi_operator *op = NULL;
    kryphi_operator_create(&op, KRYPHI_COMPLEX, DIAGONAL_ORDER, multiply, slope);
    kryphi_operator_set_solve(op, KRYPHI_COMPLEX, prepare, solve, release, slope);
    return op;
}
