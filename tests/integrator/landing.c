/* Equations whose Jacobian at the start of a step does not hold at its end. */
#include "integrator/equation.h"

/* u' = 1 - k (u - 1), where k drops from the rate to 0 at t = 1. Beside it, a stiff component follows sin t. */
static int release(void *user, double t, const double *u, double *f)
{
    f[0] = 1 - (t < 1 ? *(const double *)user : 0) * (u[0] - 1);
    f[1] = cos(t) - 1e7 * (u[1] - sin(t));
    return 0;
}

static int release_jacobian(void *user, double t, const double *u, const double *x, double *y)
{
    (void)u;
    y[0] = -(t < 1 ? *(const double *)user : 0) * x[0];
    y[1] = -1e7 * x[1];
    return 0;
}

START_TEST(stiffness_that_ends_is_noticed)
{
    for (int digits = 3; digits <= 9; digits += 2) {
        double rate = pow(10, digits);
        equation e = {.n = 2, .f = release, .user = &rate, .rtol = 1e-4, .atol = 1e-7};
        e.jacobian = _i % 2 ? release_jacobian : NULL;
        equation_begin(&e, ADAPTIVE[_i / 2], 0, (const double[]){1, 0});
        equation_reach(&e, 2, (const double[]){2 + 1 / rate, sin(2)});
        equation_end(&e);
    }
}

/* u' = 1 - rate c^8 (u - 1) and c' = -1/2. */
static int fade(void *user, double t, const double *u, double *f)
{
    (void)t;
    f[0] = 1 - *(const double *)user * pow(u[1], 8) * (u[0] - 1);
    f[1] = -0.5;
    return 0;
}

static int identity(void *user, const double *x, double *y)
{
    (void)user;
    memcpy(y, x, 2 * sizeof *y);
    return 0;
}

/* u(2) - 1 is the integral of 2 e^(-2 rate c^9 / 9) over c. The second run of each method has a mass matrix. */
START_TEST(stiffness_that_fades_is_noticed)
{
    for (int digits = 4; digits <= 10; digits += 2) {
        double rate = pow(10, digits);
        equation e = {.n = 2, .f = fade, .user = &rate, .rtol = 1e-5, .atol = 1e-6};
        equation_begin(&e, ADAPTIVE[_i / 2], 0, (const double[]){1, 1});
        if (_i % 2)
            kryphi_operator_set_mass(e.op, identity, identity, NULL);
        equation_reach(&e, 2, (const double[]){1 + 2 * tgamma(10. / 9) * pow(4.5 / rate, 1. / 9), 0});
        equation_end(&e);
    }
}

static int robertson(void *user, double t, const double *u, double *f)
{
    (void)user;
    (void)t;
    const double slow = 0.04 * u[0] - 1e4 * u[1] * u[2], fast = 3e7 * u[1] * u[1];
    f[0] = -slow;
    f[1] = slow - fast;
    f[2] = fast;
    return 0;
}

/* The second species stays below 4e-5, and runs away from below -4e-5. */
START_TEST(a_step_does_not_land_in_an_unstable_state)
{
    double exact[] = {1, 0, 0};
    equation e = {.n = 3, .f = robertson, .rtol = 1e-4, .atol = 1e-4};
    equation_begin(&e, ADAPTIVE[_i], 0, exact);
    equation_reference(&e, 0, 40, 400000, exact);
    equation_reach(&e, 40, exact);
    equation_end(&e);
}

/* Later the second species is 200 times below atol, and a forward difference bends on it. The value is from LSODA. */
START_TEST(differences_do_not_lead_a_long_run_astray)
{
    equation e = {.n = 3, .f = robertson, .rtol = 1e-4, .atol = 1e-4};
    equation_begin(&e, ADAPTIVE[_i], 0, (const double[]){1, 0, 0});
    equation_reach(&e, 1e4, (const double[]){0.107300429, 4.80016697e-7, 0.892699091});
    ck_assert_uint_le(e.stats->steps, 150);
    equation_end(&e);
}

START_TEST(a_run_from_an_unstable_state_names_atol)
{
    equation e = {.n = 3, .f = robertson, .rtol = 1e-4, .atol = 1e-4};
    equation_begin(&e, ADAPTIVE[_i], 0, (const double[]){1, -9e-5, 0});
    ck_assert_int_eq(kryphi_integrator_advance(e.it, 40), KRYPHI_BLOW_UP);
    ck_assert_ptr_nonnull(strstr(kryphi_integrator_message(e.it), "lower atol"));
    equation_end(&e);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, stiffness_that_ends_is_noticed, 0, 2 * ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, stiffness_that_fades_is_noticed, 0, 2 * ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, a_step_does_not_land_in_an_unstable_state, 0, ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, differences_do_not_lead_a_long_run_astray, 0, ROSENBROCK_COUNT);
    tcase_add_loop_test(tests, a_run_from_an_unstable_state_names_atol, 0, ROSENBROCK_COUNT);
}
