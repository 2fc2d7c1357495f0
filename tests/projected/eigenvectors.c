/* The eigendecompositions of H, on tridiagonal Toeplitz matrices, whose eigenvectors are sines. */
#include "projected/eigenvectors.h"

#include <stdlib.h>

#include "projected/evaluators.h"
#include "quadrature/truth.h"

typedef struct {
    kry_hessenberg h;
    kry_arena arena;
    kry_phi_rule rule;
    kry_projected p;
    double complex on, above; /* below is 1 */
    double complex *y;
} toeplitz;

static toeplitz *toeplitz_new(size_t m, bool tridiagonal, double complex on, double complex above, int order)
{
    toeplitz *t = calloc(1, sizeof *t);
    t->h = (kry_hessenberg){m, tridiagonal, cimag(on) == 0 && cimag(above) == 0, hypot(hypot(1, cabs(on)), cabs(above)),
                            calloc(kry_hessenberg_entries(false, m + 1), sizeof(double complex))};
    for (size_t j = 0; j < m; j++) {
        kry_column(&t->h, j)[j] = t->on = on;
        kry_column(&t->h, j)[j + 1] = 1;
        if (j > 0)
            kry_column(&t->h, j)[j - 1] = above;
    }
    t->above = above;
    t->y = calloc(m, sizeof *t->y);
    kry_phi_rule_init(&t->rule, order);
    ck_assert(kry_arena_reserve(&t->arena, 16 << 20, false));
    t->p = (kry_projected){.h = &t->h,
                           .phase = 1,
                           .function = kry_phi_function(&t->rule),
                           .wishes = {.accuracy = 1e-10},
                           .arena = &t->arena};
    ck_assert(kry_projected_begin(&t->p));
    kry_projected_abscissa(&t->p);
    return t;
}

static void toeplitz_free(toeplitz *t)
{
    kry_arena_release(&t->arena);
    free(t->h.entries);
    free(t->y);
    free(t);
}

/* Of y against phi(time H) e_1. */
static double error_of(const toeplitz *t, double time)
{
    const long double m = (long double)t->h.size, angle = LONG_PI / (m + 1);
    const long double complex root = csqrtl(t->above);
    long double error = 0;
    for (size_t i = 0; i < t->h.size; i++) {
        long double complex sum = 0;
        for (size_t k = 1; k <= t->h.size; k++)
            sum += sinl(angle * k) * sinl(angle * k * (i + 1)) *
                   true_phi(t->rule.order, time * (t->on + 2 * root * cosl(angle * k)));
        error = hypotl(error, cabsl(2 * sum / (m + 1) / cpowl(root, i) - t->y[i]));
    }
    return (double)error;
}

START_TEST(rotations_are_accurate_at_any_size)
{
    const size_t sizes[] = {1, 2, 7, 60, 400};
    toeplitz *t = toeplitz_new(sizes[_i / 2], true, -2, 1, _i % 2);
    kry_projection result = {.y = t->y};
    ck_assert(kry_solve_by_eigenvalues(&t->p, 10, &result) && t->p.eigen.method == KRY_EIGEN_BY_ROTATIONS);
    ck_assert_double_le(error_of(t, 10), result.rounding + 40 * DBL_EPSILON);
    toeplitz_free(t);
}

START_TEST(rotations_leave_an_arena_that_is_too_small_as_it_was)
{
    toeplitz *t = toeplitz_new(60, true, -2, 1, 0);
    const size_t used = t->arena.used = t->arena.size - (_i ? 1024 : 16384);
    ck_assert(!kry_decompose_by_rotations(&t->p));
    ck_assert_uint_eq(t->arena.used, used);
    toeplitz_free(t);
}

/* Real and complex eigenvalues of a real matrix, a complex matrix, and a large one. */
static const struct {
    size_t size;
    double complex on, above;
} HESSENBERG[] = {{1, -2, 1}, {40, -2, 0.9}, {41, -0.1, -0.95}, {30, -2 + I, 0.5 + 0.8 * I}, {200, -2, 1}};

START_TEST(the_residues_bound_their_own_error)
{
    toeplitz *t = toeplitz_new(HESSENBERG[_i / 2].size, false, HESSENBERG[_i / 2].on, HESSENBERG[_i / 2].above, _i % 2);
    t->p.wishes.accuracy = 1e-8;
    kry_projection result = {.y = t->y};
    ck_assert(kry_solve_by_eigenvalues(&t->p, 5, &result) && t->p.eigen.method == KRY_EIGEN_BY_RESIDUES);
    ck_assert_double_le(error_of(t, 5), result.rounding);
    ck_assert_double_le(result.rounding, 1e-11);
    toeplitz_free(t);
}

START_TEST(the_schur_form_is_accurate)
{
    toeplitz *t = toeplitz_new(HESSENBERG[_i].size, false, HESSENBERG[_i].on, HESSENBERG[_i].above, 1);
    kry_projection result = {.y = t->y};
    ck_assert(kry_solve_by_schur(&t->p, 5, &result));
    ck_assert_double_le(error_of(t, 5), result.rounding + 20 * DBL_EPSILON * result.backward);
    ck_assert(isinf(kry_schur_cost(&t->p, 5)));
    toeplitz_free(t);
}

/* The eigenvectors have the condition number 2^39. */
START_TEST(ill_conditioned_eigenvectors_give_way)
{
    toeplitz *t = toeplitz_new(40, false, -2, 0.25, 0);
    kry_projection result = {.y = t->y};
    ck_assert(kry_projected_solve(&t->p, 5, &result));
    ck_assert_int_ne(result.evaluator, KRYPHI_PROJECTION_EIGENVALUES);
    t->p.wishes.insist = KRYPHI_PROJECTION_EIGENVALUES;
    ck_assert(!kry_projected_solve(&t->p, 5, &result));
    toeplitz_free(t);
}

START_TEST(no_evaluator_spoils_the_eigenvectors)
{
    toeplitz *t = toeplitz_new(20, false, -2, 0.9, 1);
    kry_projection result = {.y = t->y};
    ck_assert(_i ? kry_solve_by_schur(&t->p, 5, &result) : kry_solve_by_eigenvalues(&t->p, 5, &result));
    kry_projected_find_transient(&t->p, 500, 0);
    ck_assert(kry_solve_by_shifts(&t->p, 5, &result) && kry_solve_by_squaring(&t->p, 500, &result));
    ck_assert(kry_solve_by_eigenvalues(&t->p, 3, &result));
    ck_assert_double_le(error_of(t, 3), 1e-13);
    toeplitz_free(t);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, rotations_are_accurate_at_any_size, 0, 10);
    tcase_add_loop_test(tests, rotations_leave_an_arena_that_is_too_small_as_it_was, 0, 2);
    tcase_add_loop_test(tests, the_residues_bound_their_own_error, 0, 2 * COUNT(HESSENBERG));
    tcase_add_loop_test(tests, the_schur_form_is_accurate, 0, COUNT(HESSENBERG));
    tcase_add_test(tests, ill_conditioned_eigenvectors_give_way);
    tcase_add_loop_test(tests, no_evaluator_spoils_the_eigenvectors, 0, 2);
}
