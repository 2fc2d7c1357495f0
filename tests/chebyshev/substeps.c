/* The route without inner products, on its own. */
#include "chebyshev/substeps.h"

#include <stdlib.h>

#include "support/posed.h"

enum {
    MANY = 300
};

/* Solves at evenly spread times, of which the last two are equal, and returns the worst relative error. */
static double solve(fixture *f, int order, double h, size_t count, kry_extent extent)
{
    kry_output outputs[MANY];
    const double *v[KRYPHI_MAX_ORDER + 1] = {0};
    long double weights[KRYPHI_MAX_ORDER + 1] = {0};
    for (size_t i = 0; i < count; i++)
        outputs[i] =
            (kry_output){.time = fmin(1, ((double)i + 1) / fmax(1, (double)count - 1)), .w = vector_new(&f->a)};
    kry_problem problem = pose(f, order, h, outputs, count);
    if (extent.ellipse.capacity == 0)
        ASSERT_OK(f, kry_extent_find(&f->solver->call, &problem, NULL, &extent));
    ASSERT_OK(
        f, kry_substeps_solve(&f->solver->call, &problem, &(kry_result){.outputs = outputs, .count = count}, &extent));
    memcpy(f->w, outputs[count - 1].w, fixture_vector_bytes(f));
    double worst = 0;
    v[order] = f->v;
    for (size_t i = 0; i < count; i++) {
        weights[order] = powl(outputs[i].time, order);
        if (i % 37 == 0 || i + 2 >= count) {
            const comparison c =
                matrix_compare(&f->a, (wide)f->scale * h * outputs[i].time, order, v, weights, outputs[i].w);
            worst = c.error <= worst * c.exact ? worst : (double)(c.error / c.exact);
        }
        free(outputs[i].w);
    }
    return worst;
}

START_TEST(any_order_is_accurate_on_any_ellipse)
{
    const int orders[] = {0, 1, 4, 32};
    const double below[] = {1, 1, 1, 2}, on[] = {-2, 0, -1, 0}, above[] = {1, -1, 0, 0.3};
    fixture *f = fixture_new(matrix_tridiagonal(100, _i / 16, below[_i % 4], on[_i % 4], above[_i % 4]), NULL);
    fixture_set_scale(f, _i / 16 ? cexp(-0.7 * I) : 1);
    ck_assert_double_le(solve(f, orders[_i / 4 % 4], 40, 3, (kry_extent){0}), 1e-11);
    fixture_free(f);
}

/* Half the entries are 1e18 times smaller than the others. */
START_TEST(small_entries_keep_their_own_digits)
{
    fixture *f = fixture_new(matrix_tridiagonal(50, false, 1, 0, -1), NULL);
    const kry_extent extent = {20, {0, 10.5, -10.5}};
    double plain[50], worst = 0;
    solve(f, 0, 10, 1, extent);
    memcpy(plain, f->w, sizeof plain);
    for (size_t i = 0; i < f->a.n; i++)
        matrix_scale_unknown(&f->a, i, ldexp(1, i % 2 ? 60 : 0));
    vector_convert(&f->a, 1, f->v);
    solve(f, 0, 10, 1, extent);
    vector_convert(&f->a, -1, f->w);
    for (size_t i = 0; i < f->a.n; i++)
        worst = fmax(worst, fabs(f->w[i] - plain[i]));
    ck_assert_double_le(worst, 1e-14);
    fixture_free(f);
}

START_TEST(a_wrong_ellipse_is_corrected)
{
    fixture *f = fixture_new(diffusion(200, 0), NULL);
    const kry_extent wrong[] = {{1, {0, 1, 0}}, {100, {-50, 25, 25}}, {4000, {0, 2000, -2000}}};
    ck_assert_double_le(solve(f, 0, 1000, 1, wrong[_i]), 1e-11);
    ck_assert_uint_le(f->stats->matvecs, 8000);
    fixture_free(f);
}

/* The terms of the first mode are still large where the table of coefficients ends. */
START_TEST(a_mode_that_outruns_the_table_is_not_cut_short)
{
    const int growth = 20 + 10 * (_i / 2);
    fixture *f = fixture_new(spectrum(50, growth, 0, -100), NULL);
    f->v[0] = 1e-12;
    ck_assert_double_le(solve(f, 4, 1, _i % 2 ? 3 : 1, (kry_extent){100, {-50, 25, 25}}), 1e-11);
    fixture_free(f);
}

START_TEST(growth_and_decay_keep_their_digits)
{
    fixture *f = fixture_new(matrix_tridiagonal(100, false, 50, _i ? 500 : -700, 30), NULL);
    ck_assert_double_le(solve(f, 0, 1, 1, (kry_extent){0}), 1e-10);
    fixture_free(f);
}

START_TEST(a_state_that_leaves_the_range_ends_the_work)
{
    fixture *f = fixture_new(spectrum(20, -1e5, -1e5, -2e5), NULL);
    kry_output output = {.time = 1, .w = f->w};
    kry_problem problem = pose(f, 0, _i ? -1 : 1, &output, 1);
    kry_extent extent = {0};
    ASSERT_OK(f, kry_extent_find(&f->solver->call, &problem, NULL, &extent));
    ck_assert_int_eq(
        kry_substeps_solve(&f->solver->call, &problem, &(kry_result){.outputs = &output, .count = 1}, &extent),
        _i ? KRYPHI_OVERFLOW : KRYPHI_OK);
    ck_assert(f->stats->matvecs < 30000 && (_i || output.norm == 0));
    fixture_free(f);
}

/* The tables of all the outputs, and even that of the last, are larger than the memory. */
START_TEST(many_outputs_and_a_long_series_fit_a_small_memory)
{
    fixture *f = fixture_new(matrix_tridiagonal(20, false, 1, 0, -1), NULL);
    kryphi_solver_set_memory_limit(f->solver, 6 * fixture_vector_bytes(f));
    ck_assert_double_le(solve(f, _i % 2, 2000, _i / 2 ? MANY : 1, (kry_extent){0}), 1e-10);
    ck_assert_uint_gt(f->stats->restarts, 1);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_order_is_accurate_on_any_ellipse, 0, 32);
    tcase_add_test(tests, small_entries_keep_their_own_digits);
    tcase_add_loop_test(tests, a_wrong_ellipse_is_corrected, 0, 3);
    tcase_add_loop_test(tests, a_mode_that_outruns_the_table_is_not_cut_short, 0, 10);
    if (HAS_LONG_DOUBLE)
        tcase_add_loop_test(tests, growth_and_decay_keep_their_digits, 0, 2);
    tcase_add_loop_test(tests, a_state_that_leaves_the_range_ends_the_work, 0, 2);
    tcase_add_loop_test(tests, many_outputs_and_a_long_series_fit_a_small_memory, 0, 4);
}
