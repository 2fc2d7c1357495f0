/* The estimate of the error must notice what the forcing does anywhere in a step. */
#include "integrator/equation.h"

/* u' = -rate u + 1 while on <= t < off. */
typedef struct {
    double rate, on, off;
} pulse;

static int damp(void *user, const double *x, double *y)
{
    *y = -((const pulse *)user)->rate * *x;
    return 0;
}

static int force(void *user, double t, const double *u, double *f)
{
    (void)u;
    const pulse *p = user;
    *f = t >= p->on && t < p->off;
    return 0;
}

static double response(const pulse *p, double t)
{
    const double off = fmin(p->off, t);
    return -expm1(-p->rate * (off - p->on)) * exp(-p->rate * (t - off)) / p->rate;
}

static equation begin(pulse *p, const char *method, double tolerance)
{
    equation e = {.n = 1, .f = force, .matvec = damp, .user = p, .rtol = tolerance, .atol = tolerance};
    equation_begin(&e, method, 0, &(double){0});
    return e;
}

START_TEST(a_jump_is_found_anywhere_in_a_step)
{
    const double rates[] = {0.1, 30, 1e4};
    for (int k = 0; k < COUNT(rates); k++)
        for (int i = 0; i <= 24; i++) {
            pulse p = {rates[k], fmin(i / 24.0 + 1e-4, 1 - 1e-4), INFINITY};
            equation e = begin(&p, ADAPTIVE[_i], i % 2 ? 1e-4 : 1e-8);
            ASSERT_DONE(e.it, kryphi_integrator_set_step(e.it, 1));
            equation_reach(&e, 1, &(double){response(&p, 1)});
            equation_end(&e);
        }
}

START_TEST(a_pulse_as_long_as_the_longest_step_is_found)
{
    const double width = 0.04;
    for (int i = 0; i < 24; i++) {
        pulse p = {1, 0.5 + width * i / 24, 0.5 + width * (1 + i / 24.0)};
        equation e = begin(&p, ADAPTIVE[_i], 1e-7);
        ASSERT_DONE(e.it, kryphi_integrator_set_step_limits(e.it, 0, width, 1000));
        equation_reach(&e, 1, &(double){response(&p, 1)});
        equation_end(&e);
    }
}

START_TEST(a_state_at_rest_is_woken)
{
    for (int digits = -3; digits <= 3; digits++) {
        pulse p = {1, pow(10, digits), INFINITY};
        equation e = begin(&p, ADAPTIVE[_i], 1e-7);
        double u;
        equation_reach(&e, p.on + 1, &(double){response(&p, p.on + 1)});
        ASSERT_DONE(e.it, kryphi_integrator_set_state(e.it, 0, &(double){0}));
        ASSERT_DONE(e.it, kryphi_integrator_sample(e.it, INFINITY, 1, &(double){p.on + 1}, &(double *){&u}));
        ck_assert_double_eq_tol(u, response(&p, p.on + 1), ALLOWED * 1e-7);
        equation_end(&e);
    }
}

/* A slope that is only rounding says nothing of how long the first step may be. */
START_TEST(a_run_with_no_end_starts_with_care)
{
    pulse p = {1, 1, 10};
    equation e = begin(&p, ADAPTIVE[_i], 1e-7);
    double u;
    ASSERT_DONE(e.it, kryphi_integrator_set_state(e.it, 0, &(double){1e-17}));
    ASSERT_DONE(e.it, kryphi_integrator_sample(e.it, INFINITY, 1, &(double){5}, &(double *){&u}));
    ck_assert_double_eq_tol(u, response(&p, 5), ALLOWED * 1e-7);
    equation_end(&e);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_jump_is_found_anywhere_in_a_step, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_pulse_as_long_as_the_longest_step_is_found, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_state_at_rest_is_woken, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_run_with_no_end_starts_with_care, 0, ADAPTIVE_COUNT);
}
