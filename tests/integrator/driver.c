#include "integrator/model.h"

typedef struct {
    model *m;
    size_t count, stop_at;
    double times[8];
} diary;

static int observe(void *user, double t, const double *u)
{
    diary *seen = user;
    kryphi_integrator *it = seen->m->it;
    ck_assert_double_eq(t, kryphi_integrator_time(it));
    ck_assert_ptr_eq(u, kryphi_integrator_state(it));
    ck_assert_double_lt(model_error(seen->m), 1e-4);
    ASSERT_STATUS(it, kryphi_integrator_step(it), KRYPHI_INVALID_ARGUMENT, "in the middle of a step");
    ASSERT_STATUS(it, kryphi_integrator_set_method(it, "rk1"), KRYPHI_INVALID_ARGUMENT, "in the middle of a step");
    seen->times[seen->count++] = t;
    return seen->count == seen->stop_at;
}

START_TEST(the_observer_sees_every_step_and_may_stop_the_run)
{
    diary seen = {model_new(HEAT, "rk4", 0.125), .stop_at = 2};
    kryphi_integrator *it = seen.m->it;
    ASSERT_DONE(it, kryphi_integrator_set_observer(it, observe, &seen));
    ASSERT_STATUS(it, kryphi_integrator_advance(it, 0.4), KRYPHI_CANCELLED, "t = 0.25");
    ck_assert_double_eq(kryphi_integrator_time(it), 0.25);
    model_advance(seen.m, 0.4);
    ck_assert_str_eq(kryphi_integrator_message(it), "");
    model_advance(seen.m, 0.4);
    ASSERT_DONE(it, kryphi_integrator_step(it));
    const double expected[] = {0.125, 0.25, 0.375, 0.4, 0.4 + 0.125};
    ck_assert_uint_eq(seen.count, COUNT(expected));
    for (int i = 0; i < COUNT(expected); i++)
        ck_assert_double_eq(seen.times[i], expected[i]);
    model_free(seen.m);
}

static int constant(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t, (void)u;
    *f = 1;
    return 0;
}

START_TEST(rounding_of_the_time_adds_no_step)
{
    for (size_t steps = 1; steps <= 200; steps++) {
        scalar_model s = {.lambda = 0};
        scalar_begin(&s, constant, "rk1", 0.7 / (double)steps, 0);
        ASSERT_DONE(s.it, kryphi_integrator_advance(s.it, 0.7));
        ck_assert_uint_eq(kryphi_integrator_stats(s.it)->steps, steps);
        ck_assert_double_eq_tol(*kryphi_integrator_state(s.it), 0.7, 1e-12);
        scalar_end(&s);
    }
}

START_TEST(a_negative_step_goes_back_in_time)
{
    model *m = model_new(MILD, _i ? "ms4" : "exprk4s6", -0.02);
    ck_assert_double_lt(model_advance(m, -0.51), 1e-7);
    ck_assert_uint_eq(m->stats->steps, 26);
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, 0), KRYPHI_INVALID_ARGUMENT, "behind");
    model_free(m);
}

START_TEST(times_that_cannot_be_reached_are_refused)
{
    model *m = model_new(MILD, "rk1", 1e-9);
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, NAN), KRYPHI_NOT_FINITE, "t is nan");
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, -1), KRYPHI_INVALID_ARGUMENT, "behind");
    ASSERT_STATUS(m->it, kryphi_integrator_advance(m->it, 1e9), KRYPHI_STEP_TOO_SMALL, "lost in the rounding");
    ASSERT_DONE(m->it, kryphi_integrator_set_state(m->it, 1e9, m->w));
    ASSERT_STATUS(m->it, kryphi_integrator_step(m->it), KRYPHI_STEP_TOO_SMALL, "lost in the rounding");
    ck_assert_uint_eq(m->evaluations, 0);
    model_free(m);
}

enum {
    STEPS = 5 /* past the start of every multistep method */
};

static model *model_for_case(int index)
{
    model *m = model_new(MILD, index == 0 ? "exprk5s10" : "ms4", 0.0625);
    if (index == 2)
        ASSERT_DONE(m->it, kryphi_integrator_set_start(m->it, KRYPHI_START_FIXED_POINT));
    return m;
}

/* Takes the steps, of which exactly one fails at first, and requires the bits of the run without a fault. */
static void survive(model *m, const model *clean, kryphi_status expected)
{
    int failures = 0;
    while (m->stats->steps < STEPS) {
        double before[POINTS];
        const double t = kryphi_integrator_time(m->it);
        memcpy(before, kryphi_integrator_state(m->it), sizeof before);
        const kryphi_status status = kryphi_integrator_step(m->it);
        if (status == KRYPHI_OK)
            continue;
        ASSERT_STATUS(m->it, status, expected, "callback");
        ck_assert_int_eq(++failures, 1);
        ck_assert_double_eq(kryphi_integrator_time(m->it), t);
        ck_assert_mem_eq(kryphi_integrator_state(m->it), before, sizeof before);
    }
    ck_assert_int_eq(failures, 1);
    ck_assert_mem_eq(kryphi_integrator_state(m->it), kryphi_integrator_state(clean->it), model_bytes(m));
    model_free(m);
}

START_TEST(a_fault_at_any_call_keeps_the_last_good_state)
{
    const fault faults[] = {{.code = -1}, {.code = 1}, {.value = NAN}, {.value = INFINITY}};
    model *clean = model_for_case(_i);
    model_advance(clean, STEPS * 0.0625);
    for (size_t call = 1; call <= clean->evaluations + clean->matvecs; call++) {
        model *m = model_for_case(_i);
        const bool in_rhs = call <= clean->evaluations;
        fault *planned = in_rhs ? &m->rhs_fault : &m->matvec_fault;
        *planned = faults[call % COUNT(faults)];
        planned->call = in_rhs ? call : call - clean->evaluations;
        survive(m, clean, planned->code ? KRYPHI_CALLBACK_FAILED : KRYPHI_NOT_FINITE);
    }
    model_free(clean);
}

static int huge(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t;
    ck_assert(isfinite(*u));
    *f = 1e307;
    return 0;
}

START_TEST(a_state_that_overflows_is_a_status)
{
    scalar_model s = {.lambda = 0};
    scalar_begin(&s, huge, _i ? "ms2" : "rk2", 1, 0);
    ASSERT_STATUS(s.it, kryphi_integrator_advance(s.it, 100), KRYPHI_BLOW_UP, "no longer finite");
    ck_assert_double_eq(kryphi_integrator_time(s.it), 17);
    ck_assert_double_eq_tol(*kryphi_integrator_state(s.it) / 1e307, 17, 1e-9);
    scalar_end(&s);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_observer_sees_every_step_and_may_stop_the_run);
    tcase_add_test(tests, rounding_of_the_time_adds_no_step);
    tcase_add_loop_test(tests, a_negative_step_goes_back_in_time, 0, 2);
    tcase_add_test(tests, times_that_cannot_be_reached_are_refused);
    tcase_add_loop_test(tests, a_fault_at_any_call_keeps_the_last_good_state, 0, 3);
    tcase_add_loop_test(tests, a_state_that_overflows_is_a_status, 0, 2);
}
