/* Differences of f, on problems whose scale is not that of the state. */
#include "integrator/equation.h"

/* u_i = s_i / (1 + t), with the scales s as the user's data. */
static int scaled_decay(void *user, double t, const double *u, double *f)
{
    (void)t;
    const double *scales = user;
    for (int i = 0; i < 2; i++)
        f[i] = -u[i] * (u[i] / scales[i]);
    return 0;
}

static const double SCALES[][2] = {{1e-100, 2e-100}, {1e100, 2e100}, {1e-200, 2e-200}, {1e200, 2e200},
                                   {1e4, 1},         {1e6, 1e-6},    {1, 1e-12}};

START_TEST(the_unknowns_may_have_any_scale)
{
    double scales[2];
    memcpy(scales, SCALES[_i / ROSENBROCK_COUNT], sizeof scales);
    for (int digits = 3; digits <= 9; digits += 3) {
        const double rtol = pow(10, -digits);
        equation e = {
            .n = 2, .f = scaled_decay, .user = scales, .rtol = rtol, .atol = 1e-13 * fmin(scales[0], scales[1])};
        equation_begin(&e, ADAPTIVE[_i % ROSENBROCK_COUNT], 0, (double[]){scales[0], scales[1] / 2});
        equation_reach(&e, 3, (double[]){scales[0] / 4, scales[1] / 5});
        equation_end(&e);
    }
}

/* u = s sin^3 t, so that u, f and df/dt all start at 0. */
static int from_nothing(void *user, double t, const double *u, double *f)
{
    const double scale = *(const double *)user, w = pow(sin(t), 3), v = *u / scale;
    *f = scale * (3 * sin(t) * sin(t) * cos(t) + w * w + 5 * w - v * v - 5 * v);
    return 0;
}

START_TEST(a_state_of_zero_takes_its_scale_from_the_step)
{
    double scales[] = {1, 1e-100, 1e100};
    for (int k = 0; k < 2 * COUNT(scales); k++) {
        double *scale = &scales[k / 2];
        equation e = {.n = 1, .f = from_nothing, .user = scale, .rtol = 1e-6, .atol = 1e-6 * *scale};
        equation_begin(&e, ADAPTIVE[_i], 0, &(double){0});
        if (k % 2) {
            ASSERT_DONE(e.it, kryphi_integrator_set_tolerance(e.it, 0, 0));
            ASSERT_DONE(e.it, kryphi_integrator_set_step(e.it, 0.01));
        }
        equation_reach(&e, 1, &(double){*scale * pow(sin(1), 3)});
        equation_end(&e);
    }
}

/* Near 0 its rounding is far above that of u. The solution has 1 - e^-u = c e^t. Here and below, a plain second
 * component lets differences agree even if they have lost the first. */
static int cancelling(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t;
    f[0] = exp(u[0]) - 1;
    f[1] = -u[1];
    return 0;
}

START_TEST(a_tiny_perturbation_grows_at_the_right_rate)
{
    for (int digits = 4; digits <= 10; digits += 2) {
        const double start = pow(10, -digits);
        equation e = {.n = 2, .f = cancelling, .rtol = 1e-14 / start, .atol = 1e-20};
        equation_begin(&e, ADAPTIVE[_i], 0, (double[]){start, start});
        equation_reach(&e, 3, (double[]){-log1p(expm1(-start) * exp(3)), start * exp(-3)});
        equation_end(&e);
    }
}

/* With v = u - offset, tan(v / 2) falls like e^-t. */
static int pendulum(void *user, double t, const double *u, double *f)
{
    (void)t;
    f[0] = -sin(u[0] - *(const double *)user);
    f[1] = -u[1];
    return 0;
}

START_TEST(the_state_may_have_a_large_offset)
{
    double offsets[] = {1, 1, 1e3, 1e6, 1e8};
    const double moves[] = {1e-6, 1e-9, 2, 2, 2}, atols[] = {1e-12, 1e-13, 1e-9, 1e-7, 1e-5};
    for (int k = 0; k < COUNT(offsets); k++) {
        equation e = {.n = 2, .f = pendulum, .user = &offsets[k], .atol = atols[k]};
        equation_begin(&e, ADAPTIVE[_i], 0, (double[]){offsets[k] + moves[k], 1});
        equation_reach(&e, 2, (double[]){offsets[k] + 2 * atan(tan(moves[k] / 2) * exp(-2)), exp(-2)});
        equation_end(&e);
    }
}

/* u_0 decays into u_1. */
static int conversion(void *user, double t, const double *u, double *f)
{
    (void)t;
    ck_assert(isfinite(u[0]) && isfinite(u[1]));
    f[0] = -u[0];
    f[1] = *(const double *)user * u[0];
    return 0;
}

START_TEST(a_component_may_decay_through_underflow)
{
    double yield = _i < ROSENBROCK_COUNT;
    equation e = {.n = 2, .f = conversion, .user = &yield};
    equation_begin(&e, ADAPTIVE[_i % ROSENBROCK_COUNT], 0, (double[]){1e-270, yield});
    ASSERT_DONE(e.it, kryphi_integrator_set_step(e.it, 2));
    ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, 150));
    ck_assert_double_le(fabs(equation_value(&e)), 1e-300);
    equation_end(&e);
}

/* u = 2 + sin t. */
static int forced(void *user, double t, const double *u, double *f)
{
    (void)user;
    *f = cos(t) + 10 * (pow(2 + sin(t), 2) - *u * *u);
    return 0;
}

START_TEST(the_time_may_be_large)
{
    for (int digits = 3; digits <= 9; digits += 3) {
        equation e = {.n = 1, .f = forced, .rtol = pow(10, -digits), .atol = pow(10, -digits)};
        size_t steps[2];
        for (int late = 0; late < 2; late++) {
            const double t = late * 159155 * 2 * acos(-1);
            equation_begin(&e, ADAPTIVE[_i], t, &(double){2 + sin(t)});
            equation_reach(&e, t + 1, &(double){2 + sin(t + 1)});
            steps[late] = e.stats->steps + e.stats->rejections;
            equation_end(&e);
        }
        ck_assert_uint_le(steps[1], 2 * steps[0]);
    }
}

START_TEST(no_action_is_asked_for_more_digits_than_the_differences_have)
{
    double errors[2];
    for (int k = 0; k < 2; k++) {
        model *m = model_in_form(ADVECTION, WHOLE, "exprb2", 0);
        ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, 0.01));
        ASSERT_DONE(m->it, kryphi_integrator_set_action_tolerance(m->it, k ? 1e-15 : 1e-12, 0));
        errors[k] = model_advance(m, 0.05);
        model_free(m);
    }
    ck_assert_double_eq(errors[0], errors[1]);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, no_action_is_asked_for_more_digits_than_the_differences_have);
    tcase_add_loop_test(tests, the_unknowns_may_have_any_scale, 0, COUNT(SCALES) * ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, a_state_of_zero_takes_its_scale_from_the_step, 0, ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, a_tiny_perturbation_grows_at_the_right_rate, 0, ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, the_state_may_have_a_large_offset, 0, ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, a_component_may_decay_through_underflow, 0, 2 * ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, the_time_may_be_large, 0, ROSENBROCK_COUNT);
}
