#include "integrator/model.h"
#include "support/allocations.h"

/* Check's assertions allocate, so none stands between a count and the calls that it is about. */
START_TEST(stepping_allocates_nothing)
{
    model *m = model_new(_i % 2 ? ADVECTION : GINZBURG_LANDAU, kryphi_integrator_method_at((size_t)_i)->name, 0.125);
    const size_t before = allocations_so_far();
    const bool done = kryphi_integrator_advance(m->it, 0.7) == KRYPHI_OK &&
                      kryphi_integrator_set_start(m->it, KRYPHI_START_FIXED_POINT) == KRYPHI_OK &&
                      kryphi_integrator_advance(m->it, 1.3) == KRYPHI_OK;
    ck_assert_uint_eq(allocations_so_far(), before);
    ck_assert(done);
    model_free(m);
}

static int nothing(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t, (void)u, (void)f;
    return 0;
}

START_TEST(every_refused_allocation_is_a_status)
{
    model *m = model_new(HEAT, "rk4", 0.125);
    const size_t before = allocations_so_far();
    kryphi_integrator *it = NULL, *refused = NULL;
    const kryphi_status status = kryphi_integrator_create(&it, m->op, nothing, NULL);
    const size_t needed = allocations_so_far() - before;
    ck_assert(status == KRYPHI_OK && needed > 0);
    for (size_t count = 0; count < needed; count++) {
        allocation_fail_after(count);
        ck_assert_int_eq(kryphi_integrator_create(&refused, m->op, nothing, NULL), KRYPHI_OUT_OF_MEMORY);
        ck_assert_ptr_null(refused);
    }
    allocation_fail_after(0);
    ASSERT_STATUS(it, kryphi_integrator_set_state(it, 0, m->w), KRYPHI_OUT_OF_MEMORY, "refused");
    ck_assert_ptr_null(kryphi_integrator_state(it));
    kryphi_integrator_destroy(it);

    allocation_fail_after(0);
    ASSERT_STATUS(m->it, kryphi_integrator_set_method(m->it, "rk1"), KRYPHI_OUT_OF_MEMORY, "refused");
    ck_assert_double_lt(model_advance(m, 1), 1e-4);
    model_free(m);
}

START_TEST(bad_settings_are_refused_and_change_nothing)
{
    model *m = model_new(HEAT, "rk4", 0.125);
    kryphi_integrator *it = m->it;
    const kryphi_status invalid = KRYPHI_INVALID_ARGUMENT;
    const double broken[POINTS] = {[POINTS - 1] = INFINITY};
    ASSERT_STATUS(it, kryphi_integrator_set_method(it, "euler"), invalid, "'euler'; the methods are ms1, ms2");
    ASSERT_STATUS(it, kryphi_integrator_set_method(it, NULL), invalid, "NULL");
    ASSERT_STATUS(it, kryphi_integrator_set_step(it, 0), invalid, "step");
    ASSERT_STATUS(it, kryphi_integrator_set_step(it, NAN), invalid, "step");
    ASSERT_STATUS(it, kryphi_integrator_set_action_tolerance(it, 1, 0), invalid, "rtol");
    ASSERT_STATUS(it, kryphi_integrator_set_action_tolerance(it, 0.5, -1), invalid, "atol");
    ASSERT_STATUS(it, kryphi_integrator_set_start(it, (kryphi_start)2), invalid, "KRYPHI_START");
    ASSERT_STATUS(it, kryphi_integrator_set_state(it, 0.5, NULL), invalid, "u is NULL");
    ASSERT_STATUS(it, kryphi_integrator_set_state(it, 0.5, broken), KRYPHI_NOT_FINITE, "u holds");
    ASSERT_STATUS(it, kryphi_integrator_set_state(it, INFINITY, m->w), KRYPHI_NOT_FINITE, "t is inf");
    ck_assert_double_lt(model_advance(m, 1), 1e-4);
    ck_assert_uint_eq(m->stats->steps, 8);
    model_free(m);
}

START_TEST(null_handles_are_refused)
{
    kryphi_integrator *it = NULL;
    ck_assert_int_eq(kryphi_integrator_create(&it, NULL, nothing, NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_integrator_set_step(it, 1), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_integrator_advance(it, 1), KRYPHI_INVALID_ARGUMENT);
    ck_assert(!kryphi_integrator_solver(it) && !kryphi_integrator_state(it) && !kryphi_integrator_stats(it));
    ck_assert_double_nan(kryphi_integrator_time(it));
    ck_assert_str_eq(kryphi_integrator_message(it), "the integrator is NULL");
    kryphi_integrator_destroy(it);
}

static int empty_product(void *user, const double *x, double *y)
{
    return nothing(user, 0, x, y);
}

START_TEST(an_empty_problem_needs_a_state_and_a_step_like_any_other)
{
    kryphi_operator *op = NULL;
    kryphi_integrator *it = NULL;
    ck_assert_int_eq(kryphi_operator_create(&op, KRYPHI_REAL, 0, empty_product, NULL), KRYPHI_OK);
    ck_assert_int_eq(kryphi_integrator_create(&it, op, NULL, NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_integrator_create(&it, op, nothing, NULL), KRYPHI_OK);
    ASSERT_STATUS(it, kryphi_integrator_step(it), KRYPHI_INVALID_ARGUMENT, "kryphi_integrator_set_state");
    ASSERT_DONE(it, kryphi_integrator_set_state(it, 0, NULL));
    ASSERT_STATUS(it, kryphi_integrator_advance(it, 1), KRYPHI_INVALID_ARGUMENT, "kryphi_integrator_set_step");
    ASSERT_DONE(it, kryphi_integrator_set_step(it, 0.25));
    ASSERT_DONE(it, kryphi_integrator_advance(it, 1));
    ck_assert_uint_eq(kryphi_integrator_stats(it)->steps, 4);
    kryphi_integrator_destroy(it);
    kryphi_operator_destroy(op);
}

START_TEST(the_settings_of_the_solver_hold_in_a_step)
{
    model *m = model_new(HEAT, "rk4", 0.125);
    kryphi_solver *solver = kryphi_integrator_solver(m->it);
    ck_assert_int_eq(kryphi_solver_set_budget(solver, 3), KRYPHI_OK);
    ASSERT_STATUS(m->it, kryphi_integrator_step(m->it), KRYPHI_BUDGET_EXHAUSTED, "from t = 0, the budget of 3");
    ck_assert_double_eq(model_error(m), 0);
    ck_assert_int_eq(kryphi_solver_set_budget(solver, 1000), KRYPHI_OK);
    ck_assert_double_lt(model_advance(m, 1), 1e-4);
    ck_assert_uint_eq(m->stats->matvecs, m->matvecs);
    model_free(m);
}

/* With exact actions the error is below 2e-10, and u changes by less than 2 in the 2-norm. */
START_TEST(a_looser_tolerance_costs_less_and_holds)
{
    const double tolerances[][2] = {{1e-12, 0}, {1e-5, 0}, {0, 1e-6}};
    size_t tight = 0;
    for (int i = 0; i < COUNT(tolerances); i++) {
        const double rtol = tolerances[i][0], atol = tolerances[i][1];
        model *m = model_new(ADVECTION, "exprk5s10", 1.0 / 64);
        ASSERT_DONE(m->it, kryphi_integrator_set_action_tolerance(m->it, rtol, atol));
        ck_assert_double_lt(model_advance(m, 1), 2e-10 + 2 * rtol + 64 * atol);
        if (i == 0)
            tight = m->matvecs;
        else
            ck_assert_uint_lt(m->matvecs, tight);
        model_free(m);
    }
}

/* A u + f is then only rounding, and its digits are worth nothing. */
START_TEST(a_state_at_rest_stays_and_is_cheap)
{
    model *moving = model_new(ADVECTION, "rk4", 0.125), *resting = model_new(ADVECTION, "rk4", 0.125);
    resting->rate = 0;
    model_advance(moving, 1);
    ck_assert_double_lt(model_advance(resting, 1), 1e-14);
    ck_assert_uint_lt(resting->matvecs, moving->matvecs / 2);
    model_free(moving);
    model_free(resting);
}

START_TEST(the_own_state_can_be_set_again)
{
    model *m = model_new(HEAT, "ms4", 0.125);
    const double error = model_advance(m, 1);
    ASSERT_DONE(m->it, kryphi_integrator_set_state(m->it, 1, kryphi_integrator_state(m->it)));
    ck_assert_double_eq(model_error(m), error);
    ck_assert_uint_eq(m->stats->steps + m->stats->matvecs, 0);
    model_free(m);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, stepping_allocates_nothing, 0, METHOD_COUNT);
    tcase_add_test(tests, every_refused_allocation_is_a_status);
    tcase_add_test(tests, bad_settings_are_refused_and_change_nothing);
    tcase_add_test(tests, null_handles_are_refused);
    tcase_add_test(tests, an_empty_problem_needs_a_state_and_a_step_like_any_other);
    tcase_add_test(tests, the_settings_of_the_solver_hold_in_a_step);
    tcase_add_test(tests, a_looser_tolerance_costs_less_and_holds);
    tcase_add_test(tests, a_state_at_rest_stays_and_is_cheap);
    tcase_add_test(tests, the_own_state_can_be_set_again);
}
