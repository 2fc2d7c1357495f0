#include "integrator/equation.h"
#include "support/allocations.h"

static const kryphi_status INVALID = KRYPHI_INVALID_ARGUMENT;

START_TEST(values_out_of_range_change_nothing)
{
    model *m = model_in_form(MILD, 0, "exprb43", 1e-6), *clean = model_in_form(MILD, 0, "exprb43", 1e-6);
    const double pairs[][2] = {{-1e-3, 1}, {1, 1}, {NAN, 1}, {1e-3, 0}, {0, -1}, {0, NAN}, {0, INFINITY}, {0, 1e-310}};
    double rtol[POINTS] = {0}, atol[POINTS];
    for (int i = 0; i < POINTS; i++)
        atol[i] = 1;
    for (int k = 0; k < COUNT(pairs); k++) {
        rtol[7] = pairs[k][0];
        atol[7] = pairs[k][1];
        ASSERT_STATUS(m->it, kryphi_integrator_set_tolerance(m->it, rtol[7], atol[7]), INVALID, "rtol must");
        ASSERT_STATUS(m->it, kryphi_integrator_set_component_tolerances(m->it, rtol, atol), INVALID, "component 7");
    }
    atol[7] = 1;
    ASSERT_STATUS(m->it, kryphi_integrator_set_component_tolerances(m->it, NULL, atol), INVALID, "NULL");
    allocation_fail_after(0);
    const kryphi_status refused = kryphi_integrator_set_component_tolerances(m->it, rtol, atol);
    ASSERT_STATUS(m->it, refused, KRYPHI_OUT_OF_MEMORY, "refused");
    const double limits[][2] = {{-1, 1}, {NAN, 1}, {INFINITY, INFINITY}, {2, 1}, {0, 0}, {0, NAN}};
    for (int k = 0; k < COUNT(limits); k++)
        ASSERT_STATUS(m->it, kryphi_integrator_set_step_limits(m->it, limits[k][0], limits[k][1], 1), INVALID, "step");
    ASSERT_STATUS(m->it, kryphi_integrator_set_step_limits(m->it, 0, 1e-3, 0), INVALID, "budget");
    ck_assert_double_eq(model_advance(m, 1), model_advance(clean, 1));
    model_free(m);
    model_free(clean);
}

START_TEST(a_null_integrator_is_refused)
{
    ck_assert_int_eq(kryphi_integrator_set_tolerance(NULL, 0, 1), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_component_tolerances(NULL, NULL, NULL), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_step_limits(NULL, 0, 1, 1), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_derivatives(NULL, NULL, NULL), INVALID);
}

START_TEST(settings_that_do_not_go_together_are_named)
{
    model *m = model_in_form(HEAT, SOLVES, "rk4", 1e-6);
    ASSERT_STATUS(m->it, kryphi_integrator_step(m->it), INVALID, "exprk4s6, exprk5s10, exprb32");
    ASSERT_DONE(m->it, kryphi_integrator_set_method(m->it, "exprb32"));
    ck_assert_int_eq(kryphi_solver_set_backend(kryphi_integrator_solver(m->it), KRYPHI_BACKEND_SHIFT_INVERT), 0);
    ASSERT_STATUS(m->it, kryphi_integrator_step(m->it), INVALID, "Krylov backend");
    model_free(m);
}

START_TEST(equal_pairs_are_the_scalar_tolerance)
{
    const model_kind kind = _i ? GINZBURG_LANDAU : HEAT;
    model *m = model_in_form(kind, 0, "epirk4s3a", 1e-2), *scalar = model_in_form(kind, 0, "epirk4s3a", 1e-6);
    double tolerances[POINTS];
    for (int i = 0; i < POINTS; i++)
        tolerances[i] = 1e-6;
    ASSERT_DONE(m->it, kryphi_integrator_set_component_tolerances(m->it, tolerances, tolerances));
    memset(tolerances, 0, sizeof tolerances);
    ck_assert_double_eq(model_advance(m, 0.2), model_advance(scalar, 0.2));
    model_free(m);
    model_free(scalar);
}

/* u = (1 / (1 + t), 1e-8 / (1 + 30 t)). */
static int two_speeds(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t;
    f[0] = -u[0] * u[0];
    f[1] = -3e9 * u[1] * u[1];
    return 0;
}

START_TEST(each_component_gets_its_own_tolerance)
{
    const double rtol[] = {0, 0}, atol[] = {1e-3, 1e-15};
    equation e = {.n = 2, .f = two_speeds};
    equation_begin(&e, ADAPTIVE[_i], 0, (double[]){1, 1e-8});
    ASSERT_DONE(e.it, kryphi_integrator_set_component_tolerances(e.it, rtol, atol));
    ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, 1));
    ck_assert_double_eq_tol(kryphi_integrator_state(e.it)[0], 0.5, ALLOWED * atol[0]);
    ck_assert_double_eq_tol(kryphi_integrator_state(e.it)[1], 1e-8 / 31, ALLOWED * atol[1]);
    equation_end(&e);
}

static int check_step(void *user, double t, const double *u)
{
    (void)u;
    const double h = ((const model *)user)->stats->step;
    ck_assert_double_le(h, 0.03 * (1 + 1e-12));
    ck_assert(h >= 0.02 * (1 - 1e-12) || t == 1);
    return 0;
}

START_TEST(steps_keep_to_their_limits)
{
    model *m = model_in_form(MILD, 0, ADAPTIVE[_i], 1e-4);
    ASSERT_DONE(m->it, kryphi_integrator_set_step_limits(m->it, 0.02, 0.03, 100));
    ASSERT_DONE(m->it, kryphi_integrator_set_observer(m->it, check_step, m));
    model_advance(m, 1);
    ASSERT_DONE(m->it, kryphi_integrator_set_tolerance(m->it, 1e-13, 1e-13));
    ASSERT_DONE(m->it, kryphi_integrator_set_step_limits(m->it, 0.1, 1, 100));
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, 2), KRYPHI_STEP_TOO_SMALL, "the least allowed");
    ASSERT_DONE(m->it, kryphi_integrator_set_step_limits(m->it, 0, 1e-20, 100));
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, 2), KRYPHI_STEP_TOO_SMALL, "longest");
    ck_assert_double_eq(kryphi_integrator_time(m->it), 1);
    model_free(m);
}

START_TEST(a_run_goes_on_where_its_budget_ended)
{
    model *m = model_in_form(MILD, 0, ADAPTIVE[_i], 1e-8), *clean = model_in_form(MILD, 0, ADAPTIVE[_i], 1e-8);
    ASSERT_DONE(m->it, kryphi_integrator_set_step_limits(m->it, 0, INFINITY, 3));
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, 1), KRYPHI_BUDGET_EXHAUSTED, "budget of 3");
    ck_assert_uint_eq(m->stats->steps + m->stats->rejections, 3);
    while (kryphi_integrator_advance(m->it, 1) == KRYPHI_BUDGET_EXHAUSTED)
        continue;
    ck_assert_double_eq(model_error(m), model_advance(clean, 1));
    model_free(m);
    model_free(clean);
}

START_TEST(fixed_and_adaptive_steps_may_alternate)
{
    model *m = model_in_form(MILD, 0, ADAPTIVE[_i], 1e-7);
    model_advance(m, 0.3);
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, 0), INVALID, "behind");
    ASSERT_DONE(m->it, kryphi_integrator_set_tolerance(m->it, 0, 0));
    ASSERT_STATUS(m->it, kryphi_integrator_step(m->it), INVALID, "no step yet");
    ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, -0.01));
    const size_t steps = m->stats->steps;
    model_advance(m, 0.2);
    ck_assert_uint_eq(m->stats->steps - steps, 10);
    ASSERT_DONE(m->it, kryphi_integrator_set_tolerance(m->it, 1e-7, 1e-7));
    ck_assert_double_le(model_advance(m, 0), ALLOWED * 1e-7);
    model_free(m);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, values_out_of_range_change_nothing);
    tcase_add_test(tests, a_null_integrator_is_refused);
    tcase_add_test(tests, settings_that_do_not_go_together_are_named);
    tcase_add_loop_test(tests, equal_pairs_are_the_scalar_tolerance, 0, 2);
    tcase_add_loop_test(tests, each_component_gets_its_own_tolerance, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, steps_keep_to_their_limits, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_run_goes_on_where_its_budget_ended, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, fixed_and_adaptive_steps_may_alternate, 0, ADAPTIVE_COUNT);
}
