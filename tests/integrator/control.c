/* The controller alone, on made-up errors and costs. */
#include "integrator/control.h"

#include <math.h>

#include "support/suite.h"

enum {
    ORDER = 4
};

static double proposal_after(kry_control *control, double h, double error)
{
    ck_assert(kry_control_judge(control, &(kry_trial){.h = h, .order = ORDER, .error = error}) == (error <= 1));
    return control->proposal;
}

START_TEST(the_step_settles_without_a_rejection)
{
    kry_control control = {.proposal = 1e-6};
    for (int i = 0; i < 40; i++) {
        proposal_after(&control, control.proposal, pow(control.proposal, ORDER));
        ck_assert(!control.rejected);
    }
    ck_assert_double_eq_tol(pow(control.proposal, ORDER), 0.5, 1e-3);
}

START_TEST(the_factor_between_steps_is_limited)
{
    ck_assert_double_eq(proposal_after(&(kry_control){0}, 1, 0), 5);
    ck_assert_double_eq(proposal_after(&(kry_control){0}, 1, 1e300), 0.1);
    ck_assert_double_eq(proposal_after(&(kry_control){0}, 1, INFINITY), 0.25);
    ck_assert_double_eq(proposal_after(&(kry_control){0}, 1, NAN), 0.25);
}

START_TEST(the_step_after_a_rejection_does_not_grow)
{
    kry_control control = {0};
    ck_assert_double_eq_tol(proposal_after(&control, 1, 8), 0.5, 1e-15);
    ck_assert_double_eq(proposal_after(&control, 0.5, 0), 0.5);
    ck_assert_double_gt(proposal_after(&control, 0.5, 0), 0.5);
}

START_TEST(a_rising_error_shortens_the_step_more_than_a_falling_one)
{
    ck_assert_double_lt(proposal_after(&(kry_control){.error = 0.1}, 1, 0.5), 1);
    ck_assert_double_gt(proposal_after(&(kry_control){.error = 0.9}, 1, 0.5), 1);
}

START_TEST(factorisations_are_kept_for_a_small_gain)
{
    const double errors[] = {0.2, 1e-3, 0.9};
    const int signs[] = {0, 1, -1};
    kry_control control = {0};
    kry_control_judge(&control, &(kry_trial){.h = 1, .order = ORDER, .error = errors[_i], .factorised = true});
    ck_assert_int_eq((control.proposal > 1) - (control.proposal < 1), signs[_i]);
}

/* The work for each unit of time, when a step costs 1 + h^power and the error allows steps up to longest. */
static double mean_rate(kry_control *control, double power, double longest)
{
    double work = 0, time = 0;
    for (int i = 0; i < 200; i++) {
        const double h = control->proposal;
        const kry_trial trial = {
            .h = h, .order = ORDER, .error = 0.5 * pow(h / longest, ORDER), .work = 1 + pow(h, power)};
        time += kry_control_judge(control, &trial) ? h : 0;
        work += trial.work;
    }
    return work / time;
}

/* The best step is 1, at the rate 2. The error alone would lead to the rate 100. */
START_TEST(steps_stay_short_where_long_ones_are_dear)
{
    kry_control control = {.proposal = pow(10, _i - 3)};
    ck_assert_double_lt(mean_rate(&control, 2, 100), 4);
    mean_rate(&control, 0.5, 100);
    ck_assert_double_eq_tol(control.proposal, 100, 1);
}

START_TEST(the_work_changes_nothing_where_long_steps_are_cheap)
{
    kry_control weighed = {.proposal = 1e-3}, plain = weighed;
    for (int i = 0; i < 50; i++) {
        const double h = plain.proposal, error = pow(h / (100 + i), ORDER);
        kry_control_judge(&weighed, &(kry_trial){.h = h, .order = ORDER, .error = error, .work = 1 + sqrt(h)});
        ck_assert_double_eq(proposal_after(&plain, h, error), weighed.proposal);
    }
}

/* A first step from smooth data is cheap for its length, and no later one is. */
START_TEST(a_lucky_step_holds_back_no_others)
{
    kry_control control = {.proposal = 1};
    for (int i = 0; i < 7; i++) {
        const double h = control.proposal;
        kry_control_judge(&control, &(kry_trial){.h = h, .order = ORDER, .work = (i == 0 ? 0.1 : 1) * sqrt(h)});
    }
    ck_assert_double_gt(control.proposal, 1000);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_step_settles_without_a_rejection);
    tcase_add_test(tests, the_factor_between_steps_is_limited);
    tcase_add_test(tests, the_step_after_a_rejection_does_not_grow);
    tcase_add_test(tests, a_rising_error_shortens_the_step_more_than_a_falling_one);
    tcase_add_loop_test(tests, factorisations_are_kept_for_a_small_gain, 0, 3);
    tcase_add_loop_test(tests, steps_stay_short_where_long_ones_are_dear, 0, 4);
    tcase_add_test(tests, a_lucky_step_holds_back_no_others);
    tcase_add_test(tests, the_work_changes_nothing_where_long_steps_are_cheap);
}
