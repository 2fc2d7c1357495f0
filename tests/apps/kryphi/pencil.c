/* Factors of small random matrices with few entries of 1 and -1, so that many are singular, often by their pattern. */
#include <string.h>

#include "kryphi/pencil.h"
#include "support/random.h"
#include "support/suite.h"

enum {
    MOST = 40,
    TRIALS = 600
};

static csr random_matrix(generator *stream, size_t n, size_t parts)
{
    entries list = {.parts = parts};
    const double density = uniform(stream, 0, 6) / (double)n;
    bool made = true;
    for (size_t k = 0; k < n * n; k++)
        if (chance(stream, density))
            made &= entries_add(&list, k / n, k % n, (const double[]){chance(stream, 0.5) ? 1 : -1, 1});
    csr a;
    ck_assert(made && csr_assemble(&a, n, &list));
    return a;
}

/* The residual of a solve, relative to the solution. */
static double backward_error(const csr *a, double complex shift, lu *factors)
{
    double complex b[MOST], x[MOST];
    for (size_t i = 0; i < a->n; i++)
        b[i] = 1 + (double)i * I;
    lu_solve(factors, true, (const double *)b, (double *)x);
    double residual = 0, size = 0;
    for (size_t i = 0; i < a->n; i++) {
        double complex sum = shift * x[i] - b[i];
        for (size_t k = a->start[i]; k < a->start[i + 1]; k++)
            sum -= csr_value(a, k) * x[a->column[k]];
        residual += cabs(sum);
        size += cabs(x[i]);
    }
    return residual / size;
}

START_TEST(a_matrix_is_solved_or_called_singular)
{
    static const double complex shifts[] = {0, 1, I};
    generator stream = {(unsigned)_i + 1};
    int singular = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        pencil p = {.a = random_matrix(&stream, 1 + trial % MOST, (size_t)_i + 1)};
        failure why = {""};
        lu *factors = pencil_factorise(&p, shifts[trial % 3], &why);
        ck_assert(factors ? backward_error(&p.a, shifts[trial % 3], factors) < 1e-13
                          : strstr(why.text, "I - A is singular") != NULL);
        singular += !factors;
        lu_destroy(factors);
        pencil_release(&p);
    }
    ck_assert(singular > TRIALS / 10 && singular < TRIALS / 2);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_matrix_is_solved_or_called_singular, 0, 2);
}
