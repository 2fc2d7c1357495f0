/* Rosenbrock methods on the classical stiff problems, with their Jacobians and with differences. */
#include "integrator/equation.h"

enum {
    MOST = 8 /* unknowns */
};

/* Each is written for complex u, so that a tiny imaginary step gives its Jacobian to rounding. */
typedef void (*formula)(const double complex *u, double complex *f);

static void robertson(const double complex *u, double complex *f)
{
    f[0] = -0.04 * u[0] + 1e4 * u[1] * u[2];
    f[2] = 3e7 * u[1] * u[1];
    f[1] = -f[0] - f[2];
}

static void van_der_pol(const double complex *u, double complex *f)
{
    f[0] = u[1];
    f[1] = 1e3 * (1 - u[0] * u[0]) * u[1] - u[0];
}

static void hires(const double complex *u, double complex *f)
{
    f[0] = -1.71 * u[0] + 0.43 * u[1] + 8.32 * u[2] + 0.0007;
    f[1] = 1.71 * u[0] - 8.75 * u[1];
    f[2] = -10.03 * u[2] + 0.43 * u[3] + 0.035 * u[4];
    f[3] = 8.32 * u[1] + 1.71 * u[2] - 1.12 * u[3];
    f[4] = -1.745 * u[4] + 0.43 * u[5] + 0.43 * u[6];
    f[6] = 280 * u[5] * u[7] - 1.81 * u[6];
    f[5] = -f[6] + 0.69 * u[3] + 1.71 * u[4] - 0.43 * u[5] - 1.12 * u[6];
    f[7] = -f[6];
}

typedef struct {
    formula f;
    size_t n;
    double start[MOST], end;
    double floor; /* atol over rtol */
    size_t steps; /* in which the classical Runge-Kutta method is exact enough */
} problem;

static const problem problems[] = {{robertson, 3, {1}, 10, 1e-6, 200000},
                                   {robertson, 3, {1}, 10, 1e-20, 200000},
                                   {van_der_pol, 2, {2}, 200, 1e-3, 400000},
                                   {van_der_pol, 2, {1.01, -0.04}, 1.5, 1e-3, 1000000},
                                   {hires, 8, {1, [7] = 0.0057}, 321.8122, 1e-4, 200000}};

static int evaluate(void *user, double t, const double *u, double *f)
{
    (void)t;
    const problem *p = user;
    double complex in[MOST], out[MOST];
    for (size_t i = 0; i < p->n; i++)
        in[i] = u[i];
    p->f(in, out);
    for (size_t i = 0; i < p->n; i++)
        f[i] = creal(out[i]);
    return 0;
}

static int differentiate(void *user, double t, const double *u, const double *x, double *y)
{
    (void)t;
    const problem *p = user;
    double complex in[MOST], out[MOST];
    for (size_t i = 0; i < p->n; i++)
        in[i] = CMPLX(u[i], 0x1p-200 * x[i]);
    p->f(in, out);
    for (size_t i = 0; i < p->n; i++)
        y[i] = 0x1p200 * cimag(out[i]);
    return 0;
}

START_TEST(stiff_problems_meet_the_tolerance)
{
    problem p = problems[_i], exact = p;
    equation e = {.n = p.n, .f = evaluate, .user = &p};
    equation_reference(&e, 0, p.end, p.steps, exact.start);
    for (int i = 0; i < 2 * ROSENBROCK_COUNT; i++)
        for (int digits = 3; digits <= 7; digits += 2) {
            e.jacobian = i % 2 ? NULL : differentiate;
            e.rtol = pow(10, -digits);
            e.atol = p.floor * e.rtol;
            equation_begin(&e, ADAPTIVE[i / 2], 0, p.start);
            equation_reach(&e, p.end, exact.start);
            equation_end(&e);
        }
}

/* Late, u_1 = 4e-6 u_0 and u_0' = -3e7 u_1^2, so u_0 = 1 / (4.8e-4 t), but for a part of about log(t) u_0. */
START_TEST(robertson_reaches_its_asymptote)
{
    problem p = problems[0];
    const double end = 1e10, late = 1 / (4.8e-4 * end);
    equation e = {
        .n = 3, .f = evaluate, .jacobian = _i % 2 ? NULL : differentiate, .user = &p, .rtol = 1e-4, .atol = 1e-14};
    equation_begin(&e, ADAPTIVE[_i / 2], 0, p.start);
    equation_reach(&e, end, (double[]){late, 4e-6 * late, 1 - late});
    equation_end(&e);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, stiff_problems_meet_the_tolerance, 0, COUNT(problems));
    tcase_add_loop_test(tests, robertson_reaches_its_asymptote, 0, 2 * ROSENBROCK_COUNT);
}
