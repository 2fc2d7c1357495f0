/* Under a tolerance, a failure is mended by a shorter step, or is a status that keeps the last good state. */
#include "integrator/equation.h"

static const double TOLERANCE = 1e-4, END = 0.5;

static void rewind_model(model *m)
{
    m->evaluations = m->matvecs = m->products = m->trends = 0;
    model_solution(m, 0, m->w);
    ASSERT_DONE(m->it, kryphi_integrator_set_state(m->it, 0, m->w));
}

/* Nothing mends f at the state itself, and the operator has no code that asks for a shorter step. */
static void survive(model *m, int callback, fault planned)
{
    rewind_model(m);
    fault *const faults[] = {&m->rhs_fault, &m->matvec_fault, &m->product_fault, &m->trend_fault};
    *faults[callback] = planned;
    const kryphi_status status = kryphi_integrator_advance(m->it, END);
    const bool fatal = planned.code < 0 || (callback == 0 && planned.call == 1) || (callback == 1 && planned.code);
    if (fatal || (callback == 1 && status != KRYPHI_OK))
        ASSERT_STATUS(m->it, status, planned.code ? KRYPHI_CALLBACK_FAILED : KRYPHI_NOT_FINITE, "callback");
    else
        ASSERT_DONE(m->it, status);
    ck_assert_double_le(model_error(m), ALLOWED * TOLERANCE);
    ck_assert_double_le(model_advance(m, END), ALLOWED * TOLERANCE);
    *faults[callback] = (fault){0};
}

START_TEST(any_callback_may_fail_at_any_call)
{
    const fault faults[] = {{.code = -1}, {.code = 1}, {.value = NAN}, {.value = INFINITY}};
    const int form = _i < ADAPTIVE_COUNT ? 0 : DERIVATIVES | MASS;
    model *m = model_in_form(MILD, form, ADAPTIVE[_i % ADAPTIVE_COUNT], TOLERANCE);
    ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, END / 2));
    model_advance(m, END); /* whose first action has matvecs that no later one repeats */
    rewind_model(m);
    model_advance(m, END);
    const size_t calls[] = {m->evaluations, m->matvecs, m->products, m->trends};
    for (int callback = 0; callback < COUNT(calls); callback++)
        for (size_t call = 1; call <= calls[callback]; call++)
            for (int k = 0; k < COUNT(faults); k++)
                survive(m, callback, (fault){call, faults[k].code, faults[k].value});
    model_free(m);
}

/* u' = -u^2, but from a time on it fails as planned. */
typedef struct {
    double from;
    fault how;
} wall;

static int walled(void *user, double t, const double *u, double *f)
{
    const wall *w = user;
    *f = t > w->from ? w->how.value : -*u * *u;
    return t > w->from ? w->how.code : 0;
}

START_TEST(a_lasting_failure_is_approached_and_named)
{
    for (int k = 0; k < 4; k++) {
        wall w = {k < 2, {.code = k % 2, .value = NAN}};
        equation e = {.n = 1, .f = walled, .user = &w, .rtol = 1e-6, .atol = 1e-6};
        equation_begin(&e, ADAPTIVE[_i], 0, &(double){1});
        ASSERT_STATUS(e.it, kryphi_integrator_advance(e.it, 3), k % 2 ? KRYPHI_CALLBACK_FAILED : KRYPHI_NOT_FINITE,
                      "even with a step of");
        ck_assert_double_eq_tol(kryphi_integrator_time(e.it), w.from, 1e-13);
        const size_t steps = e.stats->steps;
        w.from = INFINITY;
        equation_reach(&e, 3, &(double){0.25});
        ck_assert_uint_lt(e.stats->steps - steps, 120);
        equation_end(&e);
    }
}

/* In floating point, t + (end - t) may be beyond the end. */
START_TEST(f_is_not_asked_beyond_the_end)
{
    for (int i = 1; i < 40; i++) {
        wall w = {0.001 * i, {.code = -1}};
        equation e = {.n = 1, .f = walled, .user = &w, .rtol = 1e-2, .atol = 1e-2};
        equation_begin(&e, ADAPTIVE[_i], -0.1, &(double){1 / 0.9});
        ASSERT_DONE(e.it, kryphi_integrator_set_step(e.it, 1));
        equation_reach(&e, w.from, &(double){1 / (1 + w.from)});
        equation_end(&e);
    }
}

static int explode(void *user, double t, const double *u, double *f)
{
    (void)t;
    const int kind = *(const int *)user;
    *f = kind == 0 ? *u * *u : kind == 1 ? exp(*u - 1) : 700 * *u;
    return isfinite(*u) ? 0 : -1;
}

/* From u = 1, the first two have a pole at t = 1, and the third overflows soon after. */
START_TEST(a_blow_up_is_a_status)
{
    int kind = _i / ADAPTIVE_COUNT;
    for (int digits = 2; digits <= 5; digits += 3) {
        equation e = {.n = 1, .f = explode, .user = &kind, .rtol = pow(10, -digits), .atol = 1e-6};
        equation_begin(&e, ADAPTIVE[_i % ADAPTIVE_COUNT], 0, &(double){1});
        ASSERT_STATUS(e.it, kryphi_integrator_advance(e.it, 2), KRYPHI_BLOW_UP, "blows up");
        ck_assert_double_eq_tol(kryphi_integrator_time(e.it), 1, 0.1);
        ck_assert(isfinite(equation_value(&e)) && equation_value(&e) > 20);
        ASSERT_STATUS(e.it, kryphi_integrator_advance(e.it, 2), KRYPHI_BLOW_UP, "blows up");
        ASSERT_DONE(e.it, kryphi_integrator_set_state(e.it, 0, &(double){1}));
        ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, 0.01));
        equation_end(&e);
    }
}

START_TEST(a_jump_that_the_time_cannot_resolve_is_no_blow_up)
{
    for (int digits = 12; digits <= 20; digits++) {
        wall w = {1, {.value = 1}};
        equation e = {.n = 1, .f = walled, .user = &w, .rtol = 1e-6, .atol = pow(10, -digits)};
        equation_begin(&e, ADAPTIVE[_i], 0, &(double){0});
        const kryphi_status status = kryphi_integrator_advance(e.it, 2);
        if (digits == 20 || status != KRYPHI_OK)
            ASSERT_STATUS(e.it, status, KRYPHI_STEP_TOO_SMALL, "cannot resolve");
        ASSERT_DONE(e.it, kryphi_integrator_set_tolerance(e.it, 1e-6, 1e-6));
        equation_reach(&e, 2, &(double){1});
        equation_end(&e);
    }
}

START_TEST(a_step_out_of_range_is_named)
{
    wall w = {INFINITY, {0}};
    equation e = {.n = 1, .f = walled, .user = &w, .rtol = 1e-6, .atol = 1e-6};
    equation_begin(&e, ADAPTIVE[_i], 0, &(double){1});
    ASSERT_STATUS(e.it, kryphi_integrator_advance(e.it, 1e-300), KRYPHI_STEP_TOO_SMALL, "unit of time");
    equation_reach(&e, 1, &(double){0.5});
    equation_end(&e);
}

START_TEST(a_tolerance_below_rounding_is_refused)
{
    model *m = model_in_form(MILD, 0, ADAPTIVE[_i], 1e-18);
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, 1), KRYPHI_INACCURATE, "raise rtol");
    ASSERT_DONE(m->it, kryphi_integrator_set_tolerance(m->it, 1e-6, 1e-6));
    ck_assert_double_le(model_advance(m, 1), ALLOWED * 1e-6);
    model_free(m);
}

START_TEST(an_action_over_its_budget_gets_a_shorter_step)
{
    model *m = model_in_form(ADVECTION, DERIVATIVES, ADAPTIVE[_i], 1e-5);
    ck_assert_int_eq(kryphi_solver_set_budget(kryphi_integrator_solver(m->it), 12), KRYPHI_OK);
    ck_assert_double_le(model_advance(m, 0.25), ALLOWED * 1e-5);
    ck_assert_uint_gt(m->stats->rejections, 0);
    model_free(m);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_callback_may_fail_at_any_call, 0, ADAPTIVE_COUNT + ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, a_lasting_failure_is_approached_and_named, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, f_is_not_asked_beyond_the_end, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_blow_up_is_a_status, 0, 3 * ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_jump_that_the_time_cannot_resolve_is_no_blow_up, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_step_out_of_range_is_named, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_tolerance_below_rounding_is_refused, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, an_action_over_its_budget_gets_a_shorter_step, 0, ADAPTIVE_COUNT);
}
