/* When the methods stop: not before the result is right, and not long after. */
#include "support/fixture.h"

START_TEST(a_looser_tolerance_costs_fewer_matvecs)
{
    fixture *f = fixture_new(diffusion(1000, _i % 2), NULL);
    kryphi_operator_set_costly(f->op, _i / 2);
    const double rounding = 20 * DBL_EPSILON * 100 * (double)vector_norm(&f->a, f->v);
    size_t before = 0;
    for (int digits = 3; digits <= 12; digits += 3) {
        fixture_set_rtol(f, pow(10, -digits));
        const double error = fixture_phiv(f, 1, 25) * (double)vector_norm(&f->a, f->w);
        ck_assert_uint_gt(f->stats->matvecs, before);
        ck_assert_double_le(error, f->stats->error_estimate);
        ck_assert_double_le(f->stats->error_estimate, 1.01 * f->rtol * (double)vector_norm(&f->a, f->w) + rounding);
        before = f->stats->matvecs;
    }
    ASSERT_OK(f, kryphi_solver_set_tolerance(f->solver, 0, 1e-2));
    ASSERT_OK(f, kryphi_phiv(f->solver, 1, 25, f->v, f->w));
    ck_assert_uint_lt(f->stats->matvecs, before);
    fixture_free(f);
}

/* The first mode has a tiny share of v, and nearly all of the result. */
START_TEST(a_hidden_mode_is_found)
{
    static const struct {
        size_t n;
        double mode, second, last, share;
    } cases[] = {{500, -0.01, -300, -1000, 1e-9}, {500, 35, 0, -1000, 1e-11}, {500, 40, -1, -2, 1e-12},
                 {2000, 60, 0, -1e4, 1e-10},      {2, 50, -1, -1, 1e-12},     {2, 80, -1, -1, 1e-25},
                 {300, 300, 0, -0.01, 1e-12}};
    const int c = _i / 2;
    fixture *f = fixture_new(spectrum(cases[c].n, cases[c].mode, cases[c].second, cases[c].last), NULL);
    if (_i % 2 && cases[c].n > 2)
        matrix_add(&f->a, 1, 2, 0.5); /* for Arnoldi */
    f->v[0] = cases[c].share;
    fixture_set_rtol(f, 1e-2);
    ASSERT_OK(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w));
    ck_assert_double_eq_tol(f->w[0] / (f->v[0] * exp(cases[c].mode)), 1, 1e-2);
    fixture_free(f);
}

START_TEST(growth_and_decay_keep_relative_accuracy)
{
    const double shifts[] = {-650, -200, -30, 30, 200, 650}, shift = shifts[_i / 3], peclet = _i % 3 ? 0.3 : 0;
    fixture *f = fixture_new(matrix_tridiagonal(500, false, 40 + 20 * peclet, shift - 80, 40 - 20 * peclet), NULL);
    if (_i % 3 == 2) /* substeps */
        kryphi_solver_set_memory_limit(f->solver, 40 * fixture_vector_bytes(f));
    ck_assert_double_le(fixture_phiv(f, 0, 1), 1e-8);
    ck_assert_double_le(fixture_phiv(f, 2, 1), 1e-8);
    fixture_free(f);
}

START_TEST(a_result_in_range_may_pass_through_a_factor_that_is_not)
{
    fixture *f = fixture_new(spectrum(100, -900, -901, -950), NULL);
    for (size_t i = 0; i < f->a.n; i++)
        f->v[i] *= 1e250;
    ck_assert_double_le(fixture_phiv(f, 0, 1), 1e-8);
    fixture_free(f);
}

/* Reflected, the hidden mode picks up rounding from all the others, which e^60 then magnifies. */
START_TEST(an_ill_conditioned_problem_is_refused)
{
    fixture *f = fixture_new(spectrum(200, 60, 0, -100), NULL);
    matrix_reflect(&f->a);
    f->v[0] = 1e-12;
    vector_reflect(&f->a, f->v);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_INACCURATE, "magnifies rounding");
    fixture_free(f);
}

/* The coefficients of a series for a high order lose digits where the exponential is far above its value at 0. */
START_TEST(high_orders_of_a_growing_operator_are_accurate)
{
    fixture *f = fixture_new(spectrum(400, 20 * (1 + _i % 4), 20 * (1 + _i % 4), _i % 8 < 4 ? 10 : -300), NULL);
    fixture_set_rtol(f, 1e-11);
    fixture_phiv(f, 4 * (1 + _i / 8), 1);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, high_orders_of_a_growing_operator_are_accurate, 0, 32);
    tcase_add_loop_test(tests, a_looser_tolerance_costs_fewer_matvecs, 0, 4);
    tcase_add_loop_test(tests, a_hidden_mode_is_found, 0, 14);
    if (HAS_LONG_DOUBLE) {
        tcase_add_loop_test(tests, growth_and_decay_keep_relative_accuracy, 0, 18);
        tcase_add_test(tests, a_result_in_range_may_pass_through_a_factor_that_is_not);
    }
    tcase_add_test(tests, an_ill_conditioned_problem_is_refused);
}
