/* Problems whose rounding the first run cannot vouch for. */
#include <stdlib.h>

#include "support/fixture.h"

/* Reflected, the first mode picks up rounding from all the others, which e^growth then magnifies. */
static fixture *magnifier(double growth)
{
    fixture *f = fixture_new(spectrum(200, growth, 0, -100), NULL);
    matrix_reflect(&f->a);
    f->v[0] = 1e-12;
    vector_reflect(&f->a, f->v);
    return f;
}

/* The number that follows these words in the message. */
static double suggestion(const fixture *f, const char *words)
{
    const char *at = strstr(kryphi_solver_message(f->solver), words);
    ck_assert_msg(at != NULL, "%s", kryphi_solver_message(f->solver));
    return strtod(at + strlen(words), NULL);
}

START_TEST(a_refusal_names_a_tolerance_that_works)
{
    fixture *f = magnifier(22 + _i);
    fixture_set_rtol(f, 1e-10);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_INACCURATE, "magnifies rounding");
    fixture_set_rtol(f, suggestion(f, "raise rtol to "));
    fixture_phiv(f, 0, 1);
    fixture_free(f);
}

START_TEST(a_budget_that_ends_the_confirmation_says_so)
{
    fixture *f = magnifier(24);
    fixture_set_rtol(f, 1e-10);
    kryphi_solver_set_budget(f->solver, 900);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_BUDGET_EXHAUSTED, "confirmed");
    fixture_free(f);
}

static int in_single_precision(void *user, const double *x, double *y)
{
    const matrix *a = user;
    matrix_apply(user, x, y);
    for (size_t i = 0; i < a->n; i++)
        y[i] = (float)y[i];
    return 0;
}

/* The tolerance is below the callback's own error, or only below what the time makes of that. */
START_TEST(the_defect_of_a_callback_counts_as_error)
{
    fixture *f = fixture_new(diffusion(400, _i < 2 ? 0 : 0.2), in_single_precision);
    fixture_set_rtol(f, _i % 2 ? 5e-8 : 1e-9);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 100, f->v, f->w), KRYPHI_INACCURATE, "single precision");
    fixture_set_rtol(f, suggestion(f, "raise rtol to "));
    const double error = fixture_phiv(f, 0, 100) * (double)vector_norm(&f->a, f->w);
    ck_assert(f->rtol <= 1e-3 && error <= f->stats->error_estimate);
    fixture_free(f);
}

/* The bound on what the time makes of the defect is beyond any tolerance, but the runs scatter far less. */
START_TEST(a_stiff_callback_in_single_precision_is_told_a_tolerance)
{
    fixture *f = fixture_new(spectrum(1000, -1e-6, -1e-5, -4), in_single_precision);
    matrix_reflect(&f->a);
    fixture_set_rtol(f, 1e-10);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 5e5, f->v, f->w), KRYPHI_INACCURATE, "single precision");
    fixture_set_rtol(f, suggestion(f, "raise rtol to "));
    fixture_phiv(f, 0, 5e5);
    fixture_free(f);
}

/* The series is the witness, and the route that was insisted on has the last word. */
START_TEST(a_projection_that_is_insisted_on_is_confirmed)
{
    fixture *f = fixture_new(matrix_tridiagonal(60, false, 1, 0, -1), NULL);
    for (size_t i = 0; i < f->a.n; i += 2)
        matrix_scale_unknown(&f->a, i, 8);
    kryphi_solver_set_projection(f->solver, KRYPHI_PROJECTION_SQUARING);
    fixture_phiv(f, 0, 6);
    ck_assert(f->stats->restarts >= 2 && f->stats->basis == KRYPHI_BASIS_ARNOLDI);
    ck_assert_int_eq(f->stats->projection, KRYPHI_PROJECTION_SQUARING);
    fixture_free(f);
}

START_TEST(an_early_output_is_right_beside_a_far_larger_one)
{
    fixture *f = fixture_new(spectrum(1000, 0, -0.01, -4), NULL);
    double *late = vector_new(&f->a);
    const double *const v[] = {f->v, f->v, f->v, f->v, f->v, f->v, f->v};
    kryphi_solver_set_memory_limit(f->solver, 10 * fixture_vector_bytes(f));
    kryphi_solver_set_projection(f->solver, KRYPHI_PROJECTION_SQUARING);
    ASSERT_OK(f, kryphi_phiv_sum(f->solver, 6, v, 2, (const double[]){1, 300}, (double *[]){f->w, late}));
    const comparison c = matrix_compare(&f->a, 1, 6, v, (const long double[]){1, 1, 1, 1, 1, 1, 1}, f->w);
    ck_assert_double_le(contract_ratio(c, 1e-8, 0), 1);
    free(late);
    fixture_free(f);
}

START_TEST(a_sum_of_tiny_vectors_keeps_its_digits)
{
    fixture *f = fixture_new(matrix_tridiagonal(4, false, 300, -400, 0), NULL);
    const double *const v[] = {f->v, f->v};
    for (size_t i = 0; i < f->a.n; i++)
        f->v[i] *= 1e-303;
    ASSERT_OK(f, kryphi_phiv_sum(f->solver, 1, v, 1, &(double){1}, &f->w));
    ck_assert_double_le(contract_ratio(matrix_compare(&f->a, 1, 1, v, (const long double[]){1, 1}, f->w), 1e-8, 0), 1);
    fixture_free(f);
}

START_TEST(a_costly_operator_may_have_few_eigenvalues)
{
    matrix a = matrix_new(_i % 2 ? 2 : 300, false);
    for (size_t i = 0; i < a.n; i++)
        matrix_add(&a, i, i, -300.0 * (double)(i % 5));
    fixture *f = fixture_new(a, NULL);
    kryphi_operator_set_costly(f->op, true);
    kryphi_operator_set_hermitian(f->op, _i >= 2);
    fixture_phiv(f, 0, 1);
    ck_assert_uint_le(f->stats->matvecs, 12);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_refusal_names_a_tolerance_that_works, 0, 4);
    tcase_add_test(tests, a_budget_that_ends_the_confirmation_says_so);
    tcase_add_loop_test(tests, the_defect_of_a_callback_counts_as_error, 0, 4);
    tcase_add_test(tests, a_stiff_callback_in_single_precision_is_told_a_tolerance);
    tcase_add_test(tests, a_projection_that_is_insisted_on_is_confirmed);
    tcase_add_test(tests, an_early_output_is_right_beside_a_far_larger_one);
    tcase_add_test(tests, a_sum_of_tiny_vectors_keeps_its_digits);
    tcase_add_loop_test(tests, a_costly_operator_may_have_few_eigenvalues, 0, 4);
}
