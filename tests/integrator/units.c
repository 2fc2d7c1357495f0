/* The same equation with its unknowns in other units. */
#include "integrator/equation.h"

enum {
    NODES = 40,
    LENGTH = 2 * NODES
};

/* Of the two fields, which are interleaved. */
typedef struct {
    double unit[2];
} fields;

static double second_difference(const double *x, size_t i)
{
    return (i >= 2 ? x[i - 2] : 0) - 2 * x[i] + (i + 2 < LENGTH ? x[i + 2] : 0);
}

static int diffuse(void *user, const double *x, double *y)
{
    (void)user;
    for (size_t i = 0; i < LENGTH; i++)
        y[i] = 100 * second_difference(x, i);
    return 0;
}

static int react(void *user, double t, const double *u, double *f)
{
    (void)t;
    const double *unit = ((const fields *)user)->unit;
    for (size_t i = 0; i < LENGTH; i += 2) {
        const double a = u[i] / unit[0], b = u[i + 1] / unit[1];
        f[i] = unit[0] * (1 + a * a * b - 4 * a);
        f[i + 1] = unit[1] * (3 * a - a * a * b);
    }
    return 0;
}

/* Returns the matvecs of a Brusselator, and leaves its result in natural units. */
static size_t brusselator(const char *method, fields units, double result[LENGTH])
{
    equation e = {.n = LENGTH, .f = react, .matvec = diffuse, .user = &units, .rtol = 1e-6, .atol = 1e-9};
    double rtol[LENGTH], atol[LENGTH];
    for (size_t i = 0; i < LENGTH; i++) {
        result[i] = units.unit[i % 2] * (i % 2 ? 3 : 1) * sin(3.14 * ((double)i + 1) / LENGTH);
        rtol[i] = e.rtol;
        atol[i] = e.atol * units.unit[i % 2];
    }
    equation_begin(&e, method, 0, result);
    ASSERT_DONE(e.it, kryphi_integrator_set_component_tolerances(e.it, rtol, atol));
    ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, 3));
    for (size_t i = 0; i < LENGTH; i++)
        result[i] = kryphi_integrator_state(e.it)[i] / units.unit[i % 2];
    const size_t matvecs = e.stats->matvecs;
    equation_end(&e);
    return matvecs;
}

START_TEST(other_units_cost_no_more_matvecs)
{
    double plain[LENGTH], scaled[LENGTH];
    const size_t least = brusselator(ADAPTIVE[_i], (fields){{1, 1}}, plain);
    for (int digits = 2; digits <= 20; digits += 9) {
        ck_assert_double_le((double)brusselator(ADAPTIVE[_i], (fields){{1e-3, pow(10, digits - 3)}}, scaled),
                            1.1 * (double)least);
        for (size_t i = 0; i < LENGTH; i++)
            ck_assert_double_eq_tol(scaled[i], plain[i], 1e-5);
    }
}

/* u_tt = speed^2 u_xx, for (u, u_t) in turn. */
static int wave(void *user, const double *x, double *y)
{
    const double speed = *(const double *)user * (NODES + 1);
    for (size_t i = 0; i < LENGTH; i += 2) {
        y[i] = x[i + 1];
        y[i + 1] = speed * speed * second_difference(x, i);
    }
    return 0;
}

static int nothing(void *user, double t, const double *u, double *f)
{
    (void)user;
    (void)t;
    (void)u;
    memset(f, 0, LENGTH * sizeof *f);
    return 0;
}

static int wave_as_f(void *user, double t, const double *u, double *f)
{
    (void)t;
    return wave(user, u, f);
}

/* Sound and light: in fixed steps, under a tolerance with one atol for all, and in fixed steps by differences. */
START_TEST(a_standing_wave_keeps_its_phase)
{
    double speed = _i % 2 ? 3e8 : 340, u[LENGTH] = {0};
    const double angle = 3 * KRY_PI / (NODES + 1), omega = 2 * speed * (NODES + 1) * sin(angle / 2), t = 3.3 / speed;
    const bool whole = _i / 2 == 2;
    equation e = {.n = LENGTH, .f = whole ? wave_as_f : nothing, .matvec = whole ? NULL : wave, .user = &speed};
    e.rtol = e.atol = _i / 2 == 1 ? 1e-6 : 0;
    for (size_t i = 0; i < NODES; i++)
        u[2 * i] = sin(angle * ((double)i + 1));
    equation_begin(&e, whole ? "epirk4s3a" : "exprk4s6", 0, u);
    ASSERT_DONE(e.it, kryphi_integrator_set_step(e.it, t / 4));
    ASSERT_DONE(e.it, kryphi_integrator_advance(e.it, t));
    const double *found = kryphi_integrator_state(e.it), allowed = _i / 2 ? 1e-5 : 1e-10;
    for (size_t i = 0; i < LENGTH; i += 2) {
        ck_assert_double_eq_tol(found[i], u[i] * cos(omega * t), allowed);
        ck_assert_double_eq_tol(found[i + 1] / omega, -u[i] * sin(omega * t), allowed);
    }
    equation_end(&e);
}

static int roughly(void *user, const double *x, double *y)
{
    diffuse(user, x, y);
    for (size_t i = 0; i < LENGTH; i++)
        y[i] = (float)y[i];
    return 0;
}

START_TEST(a_fixed_step_is_told_of_its_own_settings)
{
    double u[LENGTH] = {[NODES] = 1};
    equation e = {.n = LENGTH, .f = nothing, .matvec = roughly};
    equation_begin(&e, "rk1", 0, u);
    ASSERT_DONE(e.it, kryphi_integrator_set_step(e.it, 0.01));
    ck_assert_int_eq(kryphi_integrator_step(e.it), KRYPHI_INACCURATE);
    const char *message = kryphi_integrator_message(e.it);
    ck_assert_msg(strstr(message, "raise the action tolerance to") && strstr(message, "shorten the step"), "%s",
                  message);
    equation_end(&e);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, other_units_cost_no_more_matvecs, 0, ADAPTIVE_COUNT);
    tcase_add_loop_test(tests, a_standing_wave_keeps_its_phase, 0, 5);
    tcase_add_test(tests, a_fixed_step_is_told_of_its_own_settings);
}
