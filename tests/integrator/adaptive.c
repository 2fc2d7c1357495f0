/* The final error follows the tolerance, for every method and every way to state a problem. */
#include "integrator/grid.h"
#include "support/allocations.h"

static const double TOLERANCES[] = {1e-3, 1e-5, 1e-7, 1e-9};

static const struct {
    model_kind kind;
    int form;
    double end;
} cases[] = {{HEAT, DERIVATIVES, 1},
             {ADVECTION, 0, 0.5},
             {GINZBURG_LANDAU, DERIVATIVES, 0.25},
             {GINZBURG_LANDAU, MASS, 0.125},
             {HEAT, MASS | DERIVATIVES, 0.5},
             {HEAT, SOLVES, 1},
             {MILD, WHOLE | MASS, 1},
             {MILD, 0, -1}};

START_TEST(the_error_follows_the_tolerance_on_manufactured_solutions)
{
    const int c = _i / ADAPTIVE_COUNT;
    double before = INFINITY;
    for (int k = 0; k < COUNT(TOLERANCES); k++) {
        model *m = model_in_form(cases[c].kind, cases[c].form, ADAPTIVE[_i % ADAPTIVE_COUNT], TOLERANCES[k]);
        const double error = model_advance(m, cases[c].end);
        ck_assert_double_le(error, ALLOWED * TOLERANCES[k]);
        ck_assert_double_lt(error, before);
        ck_assert_uint_eq(m->stats->evaluations, m->evaluations);
        before = error;
        model_free(m);
    }
}

/* Each Rosenbrock method with its Jacobian and with F alone, and the others with A. */
START_TEST(the_error_follows_the_tolerance_on_grids)
{
    grid g = grid_new((grid_kind)_i), exact = g;
    equation e = grid_equation(&g, true, false, 0);
    equation_reference(&e, 0, 0.5, 2000, exact.start);
    for (int i = 0; i < ADAPTIVE_COUNT + ROSENBROCK_COUNT; i++) {
        double before = INFINITY;
        for (int k = 0; k < COUNT(TOLERANCES); k++) {
            e = grid_equation(&g, i < ADAPTIVE_COUNT, i < ROSENBROCK_COUNT, TOLERANCES[k]);
            equation_begin(&e, ADAPTIVE[i % ADAPTIVE_COUNT], 0, g.start);
            const double error = TOLERANCES[k] * equation_reach(&e, 0.5, exact.start);
            ck_assert_double_lt(error, before);
            before = error;
            equation_end(&e);
        }
    }
}

/* The errors of the actions do not fall with the step by themselves, so they could pile up. */
START_TEST(many_short_steps_do_no_harm)
{
    const size_t steps = 1000;
    const double end = 0.25;
    grid g = grid_new(ALLEN_CAHN);
    g.diffusion = 1;
    g.drift = 1000;
    grid exact = g;
    equation e = grid_equation(&g, true, true, 3e-3);
    equation_reference(&e, 0, end, 4000, exact.start);
    equation_begin(&e, _i ? "exprk4s6" : "epirk4s3a", 0, g.start);
    ASSERT_DONE(e.it, kryphi_integrator_set_step_limits(e.it, 0, _i ? INFINITY : end / (double)steps, 2 * steps));
    for (size_t i = 1; _i && i < steps; i++)
        ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, end * (double)i / (double)steps));
    ck_assert_double_lt(equation_reach(&e, end, exact.start), 1);
    equation_end(&e);
}

START_TEST(a_constant_operator_keeps_its_factorisations)
{
    model *m = model_in_form(HEAT, SOLVES | (_i ? MASS : 0), "exprk4s6", 1e-8);
    ck_assert_int_eq(kryphi_solver_set_backend(kryphi_integrator_solver(m->it), KRYPHI_BACKEND_SHIFT_INVERT), 0);
    ck_assert_double_le(model_advance(m, 1), ALLOWED * 1e-8);
    ck_assert_uint_gt(m->stats->solves, m->stats->actions);
    ck_assert_uint_lt(m->stats->factorisations, m->stats->steps);
    model_free(m);
}

/* u = 1 / (1 + t) from u = 1. */
static int decay(void *user, double t, const double *u, double *f)
{
    (void)t;
    for (size_t i = 0; i < ((const equation *)user)->n; i++)
        f[i] = -u[i] * u[i];
    return 0;
}

START_TEST(one_unknown_and_none_are_enough)
{
    equation e = {.n = 1, .f = decay, .user = &e, .rtol = 1e-7, .atol = 1e-7};
    equation_begin(&e, ADAPTIVE[_i], 0, &(double){1});
    equation_reach(&e, 9, &(double){0.1});
    equation_end(&e);
    e.n = 0;
    equation_begin(&e, ADAPTIVE[_i], 0, NULL);
    ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, 1));
    ASSERT_DONE(e.it, kryphi_integrator_set_component_tolerances(e.it, NULL, NULL));
    ASSERT_DONE(e.it, kryphi_integrator_sample(e.it, INFINITY, 1, &(double){2}, &(double *){NULL}));
    equation_end(&e);
}

START_TEST(a_first_step_that_is_too_long_is_rejected)
{
    equation e = {.n = 1, .f = decay, .user = &e, .rtol = 1e-7, .atol = 1e-7};
    equation_begin(&e, ADAPTIVE[_i], 0, &(double){1});
    ASSERT_DONE(e.it, kryphi_integrator_step(e.it));
    ck_assert_uint_le(e.stats->rejections, 1);
    ck_assert_double_gt(e.stats->step, 1e-3);
    ASSERT_DONE(e.it, kryphi_integrator_set_state(e.it, 0, &(double){1}));
    ASSERT_DONE(e.it, kryphi_integrator_set_step(e.it, 100));
    equation_reach(&e, 9, &(double){0.1});
    ck_assert_uint_gt(e.stats->rejections, 0);
    ck_assert_str_eq(kryphi_integrator_message(e.it), "");
    equation_end(&e);
}

static int rotate(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t;
    const double pull = 1 - u[0] * u[0] - u[1] * u[1];
    f[0] = pull * u[0] - u[1];
    f[1] = pull * u[1] + u[0];
    return 0;
}

/* Nothing damps an error in the phase, so those of the steps add up. */
START_TEST(a_component_may_start_at_zero_and_cross_it_with_a_tiny_atol)
{
    const double atols[] = {1e-14, 1e-30, 1e-300};
    for (int k = 0; k < 2 * COUNT(atols); k++) {
        equation e = {.n = 2, .f = rotate, .rtol = 1e-7, .atol = atols[k / 2]};
        equation_begin(&e, ADAPTIVE[_i], k % 2, (double[]){1, 0});
        ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, k % 2 + 4));
        const double error = equation_error(&e, kryphi_integrator_state(e.it), (double[]){cos(4), sin(4)});
        ck_assert_double_lt(error, (double)e.stats->steps);
        ck_assert_uint_lt(e.stats->steps, 2000);
        equation_end(&e);
    }
}

/* At rest every step is longer than the last. */
START_TEST(the_time_stays_finite_at_rest)
{
    equation e = {.n = 1, .f = decay, .user = &e, .rtol = 1e-6, .atol = 1e-6};
    equation_begin(&e, ADAPTIVE[_i], 0, &(double){0});
    for (int i = 0; i < 500; i++)
        ASSERT_DONE(e.it, kryphi_integrator_step(e.it));
    ck_assert(isfinite(kryphi_integrator_time(e.it)));
    ck_assert_double_eq(equation_value(&e), 0);
    equation_end(&e);
}

/* Each call goes only two units in the last place of the time. */
START_TEST(the_time_does_not_move_without_the_state)
{
    const double start = 0x1p40, tick = 0x1p-11;
    equation e = {.n = 1, .f = decay, .user = &e, .rtol = 1e-6, .atol = 1e-6};
    equation_begin(&e, ADAPTIVE[_i], start, &(double){1});
    for (int i = 1; i < 50; i++)
        ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, start + i * tick));
    equation_reach(&e, start + 50 * tick, &(double){1 / (1 + 50 * tick)});
    equation_end(&e);
}

START_TEST(stepping_and_sampling_allocate_nothing)
{
    grid g = grid_new((grid_kind)(_i % GRID_COUNT)), out;
    equation e = grid_equation(&g, true, false, 1e-5);
    equation_begin(&e, ADAPTIVE[_i], 0, g.start);
    const size_t before = allocations_so_far();
    const kryphi_status advanced = kryphi_integrator_advance(e.it, 0.1);
    const kryphi_status sampled = kryphi_integrator_sample(e.it, 1, 1, &(double){0.2}, &(double *){out.start});
    const size_t after = allocations_so_far();
    ck_assert(advanced == KRYPHI_OK && sampled == KRYPHI_OK);
    ck_assert_uint_eq(after, before);
    equation_end(&e);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_error_follows_the_tolerance_on_manufactured_solutions, 0,
                        COUNT(cases) * ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, the_error_follows_the_tolerance_on_grids, 0, GRID_COUNT);
    tcase_add_loop_test(tests, many_short_steps_do_no_harm, 0, 2);
    tcase_add_loop_test(tests, a_constant_operator_keeps_its_factorisations, 0, 2);
    tcase_add_loop_test(tests, one_unknown_and_none_are_enough, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_first_step_that_is_too_long_is_rejected, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_component_may_start_at_zero_and_cross_it_with_a_tiny_atol, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, the_time_stays_finite_at_rest, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, the_time_does_not_move_without_the_state, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, stepping_and_sampling_allocate_nothing, 0, ADAPTIVE_COUNT);
}
