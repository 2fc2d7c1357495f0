/* A failure is a status and a message. The inputs survive it, and the solver goes on. */
#include <stdint.h>
#include <stdlib.h>

#include "support/fixture.h"

static size_t spoiled_call;
static double spoiled_value; /* 0 stands for a failing return */

static int spoiled(void *user, const double *x, double *y)
{
    const matrix *a = user;
    matrix_apply(user, x, y);
    if (a->calls == spoiled_call)
        y[a->n / 2] = spoiled_value;
    return a->calls == spoiled_call && spoiled_value == 0 ? 7 : 0;
}

/* The recurrence, Lanczos with a second pass, and Arnoldi with substeps. */
static fixture *method_fixture(int kind, kryphi_matvec_fn matvec)
{
    fixture *f = fixture_new(diffusion(1000, kind == 2), matvec);
    kryphi_solver_set_memory_limit(f->solver, 10 * fixture_vector_bytes(f));
    kryphi_solver_set_projection(f->solver, kind == 0 ? KRYPHI_PROJECTION_AUTO : KRYPHI_PROJECTION_SQUARING);
    return f;
}

START_TEST(any_matvec_may_fail)
{
    const double values[] = {0, NAN, INFINITY};
    fixture *f = method_fixture(_i / 3, spoiled);
    spoiled_value = values[_i % 3];
    for (size_t call = 1; call <= 3; call++) { /* those that test linearity, until they have */
        spoiled_call = f->a.calls + call;
        ck_assert_int_eq(kryphi_phiv(f->solver, 1, 10, f->v, f->w),
                         _i % 3 ? KRYPHI_NOT_FINITE : KRYPHI_CALLBACK_FAILED);
    }
    spoiled_call = 0;
    fixture_phiv(f, 1, 10);
    fixture_phiv(f, 1, 10);
    for (size_t call = f->stats->matvecs; call > 0; call--) {
        spoiled_call = f->a.calls + call;
        memcpy(f->w, f->v, fixture_vector_bytes(f));
        ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 10, f->w, f->w), _i % 3 ? KRYPHI_NOT_FINITE : KRYPHI_CALLBACK_FAILED,
                     _i % 3 ? "NaN or Inf" : "returned 7");
        ck_assert_uint_eq(f->stats->matvecs, call);
        ck_assert_mem_eq(f->w, f->v, fixture_vector_bytes(f));
    }
    fixture_phiv(f, 1, 10);
    ck_assert_str_eq(kryphi_solver_message(f->solver), "");
    fixture_free(f);
}

START_TEST(an_exhausted_budget_tells_the_estimate_reached)
{
    fixture *f = fixture_new(diffusion(1000, _i), NULL);
    double before = INFINITY;
    for (size_t budget = 20; budget <= 30; budget += 5) {
        ASSERT_OK(f, kryphi_solver_set_budget(f->solver, budget));
        ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 15, f->v, f->w), KRYPHI_BUDGET_EXHAUSTED, "budget");
        ck_assert_uint_eq(f->stats->matvecs, budget);
        ck_assert_double_lt(f->stats->error_estimate, before);
        before = f->stats->error_estimate;
    }
    ck_assert_double_gt(before, 1e-8);
    fixture_free(f);
}

START_TEST(hopeless_stiffness_is_refused_promptly)
{
    fixture *f = fixture_new(diffusion(3000, 0.001 * _i), NULL);
    kryphi_solver_set_budget(f->solver, 5000);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 1e12, f->v, f->w), KRYPHI_BUDGET_EXHAUSTED, "would take about");
    ck_assert_uint_le(f->stats->matvecs, 4000);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 1e200, f->v, f->w), KRYPHI_INACCURATE, "units");
    fixture_free(f);
}

START_TEST(overflow_is_a_status)
{
    const double times[] = {720, 1e5};
    fixture *f = fixture_new(spectrum(50, 1, 0.99, 0.9), NULL);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, times[_i], f->v, f->w), KRYPHI_OVERFLOW, "too large");
    fixture_free(f);
}

START_TEST(overflow_before_any_matvec_is_a_status)
{
    fixture *f = fixture_new(diffusion(10, 0), NULL);
    const double *const v[] = {NULL, NULL, f->v}, t = 1e300;
    fixture_set_scale(f, 0);
    ASSERT_FAILS(f, kryphi_phiv_sum(f->solver, 2, v, 1, &t, &f->w), KRYPHI_OVERFLOW, "sum of the terms");
    fixture_set_scale(f, 1e300);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, t, f->v, f->w), KRYPHI_OVERFLOW, "product with the scale");
    ck_assert_uint_eq(f->a.calls, 0);
    fixture_free(f);
}

START_TEST(a_small_memory_limit_says_what_is_enough)
{
    fixture *f = fixture_new(diffusion(_i % 2 ? 30 : 3000, _i >= 2), NULL);
    kryphi_solver_set_memory_limit(f->solver, 100);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 2, 3, f->v, f->w), KRYPHI_MEMORY_LIMIT, "needs ");
    const size_t needed = strtoul(strstr(kryphi_solver_message(f->solver), "needs ") + strlen("needs "), NULL, 10);
    kryphi_solver_set_memory_limit(f->solver, needed);
    fixture_phiv(f, 2, 3);
    fixture_sum(f, 2, 0, 1, (const double[]){3});
    ck_assert_uint_le(f->stats->memory, needed + BESIDE_LIMIT);
    fixture_free(f);
}

START_TEST(bad_arguments_of_an_action_are_named)
{
    fixture *f = fixture_new(diffusion(10, 0), NULL);
    kryphi_solver *s = f->solver;
    const double *const v[] = {f->w, f->v}, t[] = {1, NAN};
    ASSERT_FAILS(f, kryphi_phiv(s, -1, 1, f->v, f->w), KRYPHI_INVALID_ARGUMENT, "k is -1");
    ASSERT_FAILS(f, kryphi_phiv(s, KRYPHI_MAX_ORDER + 1, 1, f->v, f->w), KRYPHI_INVALID_ARGUMENT, "to 32");
    ASSERT_FAILS(f, kryphi_phiv(s, 0, INFINITY, f->v, f->w), KRYPHI_NOT_FINITE, "h is inf");
    ASSERT_FAILS(f, kryphi_phiv(s, 0, 1, NULL, f->w), KRYPHI_INVALID_ARGUMENT, "v is NULL");
    ASSERT_FAILS(f, kryphi_phiv(s, 0, 1, f->v, NULL), KRYPHI_INVALID_ARGUMENT, "w is NULL");
    ASSERT_FAILS(f, kryphi_phiv_sum(s, 1, v, 2, t, (double *[]){f->v, f->w}), KRYPHI_NOT_FINITE, "t[1]");
    ASSERT_FAILS(f, kryphi_phiv_sum(s, 1, v, 1, t, (double *[]){NULL}), KRYPHI_INVALID_ARGUMENT, "NULL");
    ASSERT_FAILS(f, kryphi_phiv_sum(s, 1, v, 2, (double[]){1, 2}, (double *[]){f->w, f->w}), KRYPHI_INVALID_ARGUMENT,
                 "overlap");
    ASSERT_FAILS(f, kryphi_mappingv(s, 1, t, 1, 1, f->v, f->w), KRYPHI_NOT_FINITE, "coefficients[1]");
    f->v[3] = NAN;
    ASSERT_FAILS(f, kryphi_phiv_sum(s, 1, v, 1, t, &f->w), KRYPHI_NOT_FINITE, "v[1]");
    ck_assert_int_eq(kryphi_phiv(NULL, 0, 1, f->v, f->w), KRYPHI_INVALID_ARGUMENT);
    ck_assert_uint_eq(f->a.calls, 0);
    fixture_free(f);
}

START_TEST(bad_settings_change_nothing)
{
    fixture *f = fixture_new(diffusion(100, 0), NULL);
    kryphi_solver *s = f->solver, *none = s;
    kryphi_operator *no_op = f->op;
    ASSERT_FAILS(f, kryphi_solver_set_tolerance(s, NAN, 0), KRYPHI_INVALID_ARGUMENT, "rtol");
    ASSERT_FAILS(f, kryphi_solver_set_tolerance(s, 0.5, -1), KRYPHI_INVALID_ARGUMENT, "atol");
    ASSERT_FAILS(f, kryphi_solver_set_threads(s, -1), KRYPHI_INVALID_ARGUMENT, "thread");
    ASSERT_FAILS(f, kryphi_solver_set_budget(s, 0), KRYPHI_INVALID_ARGUMENT, "budget");
    ASSERT_FAILS(f, kryphi_solver_set_projection(s, (kryphi_projection)9), KRYPHI_INVALID_ARGUMENT, "projection");
    ASSERT_FAILS(f, kryphi_solver_set_quadrature(s, 65, 0), KRYPHI_INVALID_ARGUMENT, "K must");
    ck_assert_int_eq(kryphi_operator_set_scale(f->op, 0, 1), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_scale(f->op, NAN, 0), KRYPHI_NOT_FINITE);
    fixture_phiv(f, 0, 5);

    ck_assert_int_eq(kryphi_operator_create(&no_op, KRYPHI_REAL, SIZE_MAX, matrix_apply, NULL),
                     KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_solver_create(&none, no_op), KRYPHI_INVALID_ARGUMENT);
    ck_assert(!no_op && !none && !kryphi_solver_stats(none));
    kryphi_solver_destroy(none);
    kryphi_operator_destroy(no_op);
    fixture_free(f);
}

static int bent_kind;

/* In turn: a source, a cubic term, clipping, a limiter, and single precision, which is near enough. */
static int bent(void *user, const double *x, double *y)
{
    const matrix *a = user;
    matrix_apply(user, x, y);
    for (size_t i = 0; i < a->n; i++) {
        const double next = x[(i + 1) % a->n], limited = x[i] * next <= 0 ? 0 : fabs(x[i]) < fabs(next) ? x[i] : next;
        const double kinds[] = {y[i] + (i == 0), y[i] - 0.01 * pow(x[i], 3), fmax(y[i], 0), y[i] + limited,
                                (float)y[i]};
        y[i] = kinds[bent_kind];
    }
    return 0;
}

START_TEST(a_matvec_that_is_not_linear_is_refused)
{
    fixture *f = fixture_new(diffusion(300, 0), bent);
    bent_kind = _i;
    fixture_set_rtol(f, 1e-5);
    for (int call = 0; call < 2; call++)
        if (_i < 4)
            ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 2, f->v, f->w), KRYPHI_NOT_LINEAR, "not linear");
        else
            fixture_phiv(f, 1, 2);
    fixture_free(f);
}

static int conjugated(void *user, const double *x, double *y)
{
    matrix_apply(user, x, y);
    for (size_t i = 0; i < ((const matrix *)user)->n; i++)
        y[2 * i + 1] = -y[2 * i + 1];
    return 0;
}

START_TEST(a_complex_matvec_must_be_linear_over_the_complex_numbers)
{
    fixture *f = fixture_new(matrix_tridiagonal(50, true, 1, -2, 1), conjugated);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_NOT_LINEAR, "conjugates");
    fixture_free(f);
}

START_TEST(a_mass_solve_that_inverts_another_matrix_is_refused)
{
    fixture *f = fixture_new(diffusion(50, 0), NULL);
    matrix mass = matrix_tridiagonal(50, false, 0.1, 1, 0.1);
    fixture_phiv(f, 0, 1);
    kryphi_operator_set_mass(f->op, matrix_apply, matrix_apply, &mass);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_INACCURATE, "must invert");
    matrix_free(&mass);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_complex_matvec_must_be_linear_over_the_complex_numbers);
    tcase_add_test(tests, a_mass_solve_that_inverts_another_matrix_is_refused);
    tcase_add_loop_test(tests, a_matvec_that_is_not_linear_is_refused, 0, 5);
    tcase_add_loop_test(tests, any_matvec_may_fail, 0, 9);
    tcase_add_loop_test(tests, an_exhausted_budget_tells_the_estimate_reached, 0, 2);
    tcase_add_loop_test(tests, hopeless_stiffness_is_refused_promptly, 0, 2);
    tcase_add_loop_test(tests, overflow_is_a_status, 0, 2);
    tcase_add_loop_test(tests, a_small_memory_limit_says_what_is_enough, 0, 4);
    tcase_add_test(tests, overflow_before_any_matvec_is_a_status);
    tcase_add_test(tests, bad_arguments_of_an_action_are_named);
    tcase_add_test(tests, bad_settings_change_nothing);
}
