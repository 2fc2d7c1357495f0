/* NULL, overlap, absurd counts and a tiny memory limit in the calls on an integrator. */
#include <stdint.h>
#include <stdlib.h>

#include "integrator/model.h"

static const kryphi_status INVALID = KRYPHI_INVALID_ARGUMENT;

static int copy(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t;
    *f = *u;
    return 0;
}

START_TEST(null_is_refused)
{
    model *m = model_new(MILD, "ms2", 0.125);
    ck_assert_int_eq(kryphi_integrator_create(NULL, m->op, copy, NULL), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_method(NULL, "rk4"), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_action_tolerance(NULL, 0.1, 0), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_start(NULL, KRYPHI_START_FIXED_POINT), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_observer(NULL, NULL, NULL), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_state(NULL, 0, m->w), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_starting_values(NULL, 0, NULL), INVALID);
    ck_assert_int_eq(kryphi_integrator_step(NULL), INVALID);
    ck_assert_ptr_null(kryphi_integrator_method_named(NULL));
    ck_assert_int_eq(kryphi_integrator_set_starting_values(m->it, 1, NULL), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_starting_values(m->it, 1, &(const double *){NULL}), INVALID);
    ck_assert_int_eq(kryphi_integrator_set_component_tolerances(m->it, m->w, NULL), INVALID);
    model_free(m);
}

START_TEST(a_count_that_no_array_can_have_is_refused)
{
    model *m = model_new(MILD, "ms2", 0.125);
    ck_assert_ptr_null(kryphi_integrator_method_at(SIZE_MAX));
    ck_assert_int_eq(kryphi_integrator_set_starting_values(m->it, SIZE_MAX, &(const double *){m->w}), INVALID);
    ASSERT_STATUS(m->it, kryphi_integrator_sample(m->it, 1, SIZE_MAX, &(double){1}, &m->w), INVALID, "count");
    model_free(m);
}

/* The times lie in different steps, so no action sees two of the outputs. The third moves across the other two. */
START_TEST(samples_may_touch_but_not_overlap)
{
    static double room[6 * POINTS];
    const double t[] = {0.1, 0.2, 0.3};
    model *m = model_new(MILD, "rk2", 0.125);
    for (int at = 0; at <= 5 * POINTS; at++) {
        model_solution(m, 0, m->w);
        ASSERT_DONE(m->it, kryphi_integrator_set_state(m->it, 0, m->w));
        double *const u[] = {room + (_i ? 1 : 3) * POINTS, room + (_i ? 3 : 1) * POINTS, room + at};
        const kryphi_status status = kryphi_integrator_sample(m->it, 1, 3, t, u);
        if (abs(at - POINTS) < POINTS || abs(at - 3 * POINTS) < POINTS) {
            ASSERT_STATUS(m->it, status, INVALID, "overlap");
            ck_assert_uint_eq(m->stats->evaluations, 0);
        } else {
            ASSERT_DONE(m->it, status);
            for (int i = 0; i < COUNT(t); i++)
                ck_assert_double_lt(model_distance(m, t[i], u[i]), 1e-2);
        }
    }
    model_free(m);
}

START_TEST(a_sample_may_not_cover_the_state_an_earlier_state_or_the_times)
{
    model *m = model_new(MILD, "rk2", 0.125);
    double *earlier = (double *)kryphi_integrator_state(m->it), room[POINTS] = {[POINTS - 1] = 0.5};
    model_advance(m, 0.125);
    double *const outputs[] = {(double *)kryphi_integrator_state(m->it) + 1, earlier, room};
    ASSERT_STATUS(m->it, kryphi_integrator_sample(m->it, 1, 1, &room[POINTS - 1], &outputs[_i]), INVALID,
                  _i < 2 ? "own state" : "times");
    ck_assert_uint_eq(m->stats->steps, 1);
    model_free(m);
}

START_TEST(the_memory_that_a_refusal_asks_for_is_enough_for_a_run)
{
    model *m = model_in_form(MILD, SOLVES, "exprk4s6", 1e-5);
    kryphi_solver *solver = kryphi_integrator_solver(m->it);
    kryphi_solver_set_backend(solver, (kryphi_backend)_i);
    kryphi_solver_set_memory_limit(solver, 1);
    ASSERT_STATUS(m->it, kryphi_integrator_set_state(m->it, 0, m->w), KRYPHI_MEMORY_LIMIT, "needs ");
    const char *amount = strstr(kryphi_integrator_message(m->it), "needs ") + strlen("needs ");
    kryphi_solver_set_memory_limit(solver, strtoul(amount, NULL, 10));
    ASSERT_DONE(m->it, kryphi_integrator_set_state(m->it, 0, m->w));
    ck_assert_double_lt(model_advance(m, 1), 1e-4);
    model_free(m);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, null_is_refused);
    tcase_add_test(tests, a_count_that_no_array_can_have_is_refused);
    tcase_add_loop_test(tests, samples_may_touch_but_not_overlap, 0, 2);
    tcase_add_loop_test(tests, a_sample_may_not_cover_the_state_an_earlier_state_or_the_times, 0, 3);
    tcase_add_loop_test(tests, the_memory_that_a_refusal_asks_for_is_enough_for_a_run, 0, 4);
}
