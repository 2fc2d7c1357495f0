#include "integrator/model.h"

static const char *const names[] = {[2] = "ms2", "ms3", "ms4"};

/* u' = -3 u + f with the solution t^3. f is a cubic in t, which ms4 interpolates without error. */
static int cubic(void *user, double t, const double *u, double *f)
{
    (void)user, (void)u;
    *f = 3 * t * t * (1 + t);
    return 0;
}

/* At t = 0 the slope vanishes, so the first iterate does not move. */
START_TEST(the_fixed_point_is_exact_for_a_polynomial_source)
{
    scalar_model s = {.lambda = -3};
    scalar_begin(&s, cubic, "ms4", 0.5, 0);
    ASSERT_DONE(s.it, kryphi_integrator_set_start(s.it, KRYPHI_START_FIXED_POINT));
    for (int n = 1; n <= 9; n++) {
        ASSERT_DONE(s.it, kryphi_integrator_step(s.it));
        ck_assert_double_eq_tol(*kryphi_integrator_state(s.it), pow(0.5 * n, 3), 1e-11);
    }
    scalar_end(&s);
}

static double starting_error(model_kind kind, int steps, kryphi_start start, double h)
{
    model *m = model_new(kind, names[steps], h);
    ASSERT_DONE(m->it, kryphi_integrator_set_start(m->it, start));
    const double error = model_advance(m, (steps - 1) * h);
    model_free(m);
    return error;
}

/* The theory asks for order k. A fixed number of steps has one more where the problem is not stiff. */
START_TEST(computed_starting_values_have_enough_order)
{
    const int steps = 2 + _i / 2;
    const kryphi_start start = (kryphi_start)(_i % 2);
    for (model_kind kind = HEAT; kind < MODEL_COUNT; kind++) {
        const double ratio = starting_error(kind, steps, start, 0.02) / starting_error(kind, steps, start, 0.01);
        ck_assert_double_gt(log2(ratio), kind == MILD ? steps + 0.7 : steps);
    }
}

START_TEST(given_starting_values_are_the_first_steps)
{
    model *m = model_new(GINZBURG_LANDAU, names[_i], 0.125);
    model_start_exactly(m, _i, 0.125);
    for (int n = 1; n < _i; n++)
        ck_assert_double_eq(model_advance(m, n * 0.125), 0);
    ck_assert_uint_eq(m->stats->matvecs, 0);
    const double error = model_advance(m, _i * 0.125);
    ck_assert(error > 0 && error < 0.05);
    ck_assert_uint_eq(m->stats->actions, 1);
    model_free(m);
}

START_TEST(bad_starting_values_change_nothing)
{
    model *m = model_new(HEAT, "ms3", 0.125);
    model_start_exactly(m, 3, 0.125);
    const double zeros[POINTS] = {0}, broken[POINTS] = {NAN};
    const double *const with_null[] = {zeros, NULL}, *const with_nan[] = {zeros, broken};
    ASSERT_STATUS(m->it, kryphi_integrator_set_starting_values(m->it, 1, with_nan), KRYPHI_INVALID_ARGUMENT,
                  "ms3 takes 2 starting values, not 1");
    ASSERT_STATUS(m->it, kryphi_integrator_set_starting_values(m->it, 2, NULL), KRYPHI_INVALID_ARGUMENT, "NULL");
    ASSERT_STATUS(m->it, kryphi_integrator_set_starting_values(m->it, 2, with_null), KRYPHI_INVALID_ARGUMENT, "NULL");
    ASSERT_STATUS(m->it, kryphi_integrator_set_starting_values(m->it, 2, with_nan), KRYPHI_NOT_FINITE, "NaN");
    ck_assert_double_eq(model_advance(m, 0.125), 0);
    model_free(m);
}

/* Each of these would leave past states at the wrong times, with errors near 1e-3, if the method did not start again.
 */
START_TEST(a_break_in_the_steps_starts_the_method_again)
{
    model *m = model_new(HEAT, "ms4", 0.02);
    ASSERT_DONE(m->it, kryphi_integrator_set_start(m->it, (kryphi_start)_i));
    model_advance(m, 0.207);
    ck_assert_double_lt(model_advance(m, 0.307), 1e-7);
    ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, 0.01));
    ck_assert_double_lt(model_advance(m, 0.357), 1e-7);
    ASSERT_DONE(m->it, kryphi_integrator_set_method(m->it, "ms3"));
    ck_assert_double_lt(model_advance(m, 0.407), 1e-6);
    model_solution(m, 0, m->w);
    ASSERT_DONE(m->it, kryphi_integrator_set_state(m->it, 0, m->w));
    ck_assert_double_lt(model_advance(m, 0.05), 1e-6);
    model_free(m);
}

START_TEST(times_that_are_whole_steps_but_for_rounding_keep_the_history)
{
    model *m = model_new(MILD, "ms3", 0.1 / 3);
    model_start_exactly(m, 3, 0.1 / 3);
    ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, 0.1 / 3));
    double t = 0;
    for (int i = 0; i < 10; i++)
        model_advance(m, t += 0.1);
    ck_assert_uint_eq(m->stats->steps, 30);
    ck_assert_uint_eq(m->stats->actions, 28);
    model_free(m);
}

/* -u with a jitter of 1e-10, as from an inner solve. */
static int noisy(void *user, double t, const double *u, double *f)
{
    static int calls;
    (void)user, (void)t;
    *f = -*u + 1e-10 * sin(++calls);
    return 0;
}

START_TEST(the_fixed_point_iteration_ends_at_the_noise_in_f)
{
    scalar_model s = {.lambda = -1};
    scalar_begin(&s, noisy, "ms4", 0.02, 1);
    ASSERT_DONE(s.it, kryphi_integrator_set_start(s.it, KRYPHI_START_FIXED_POINT));
    ASSERT_DONE(s.it, kryphi_integrator_advance(s.it, 0.06));
    ck_assert_double_eq_tol(*kryphi_integrator_state(s.it), exp(-0.12), 1e-8);
    scalar_end(&s);
}

static int too_stiff(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t;
    *f = -40 * *u;
    return 0;
}

START_TEST(a_fixed_point_iteration_that_diverges_is_a_status)
{
    scalar_model s = {.lambda = -1};
    scalar_begin(&s, too_stiff, "ms3", 0.25, 1);
    ASSERT_DONE(s.it, kryphi_integrator_set_start(s.it, KRYPHI_START_FIXED_POINT));
    ASSERT_STATUS(s.it, kryphi_integrator_step(s.it), KRYPHI_INACCURATE, "shorten the step");
    ck_assert_double_eq(*kryphi_integrator_state(s.it), 1);
    ASSERT_DONE(s.it, kryphi_integrator_set_step(s.it, 0.001));
    ASSERT_DONE(s.it, kryphi_integrator_step(s.it));
    ck_assert_double_eq_tol(*kryphi_integrator_state(s.it), exp(-0.041), 1e-6);
    scalar_end(&s);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_fixed_point_is_exact_for_a_polynomial_source);
    tcase_add_loop_test(tests, computed_starting_values_have_enough_order, 0, 6);
    tcase_add_loop_test(tests, given_starting_values_are_the_first_steps, 2, 5);
    tcase_add_test(tests, bad_starting_values_change_nothing);
    tcase_add_loop_test(tests, a_break_in_the_steps_starts_the_method_again, 0, 2);
    tcase_add_test(tests, times_that_are_whole_steps_but_for_rounding_keep_the_history);
    tcase_add_test(tests, the_fixed_point_iteration_ends_at_the_noise_in_f);
    tcase_add_test(tests, a_fixed_point_iteration_that_diverges_is_a_status);
}
