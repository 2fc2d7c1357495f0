/* Whatever the host's floating-point modes, results have the same bits, callbacks run in those modes, and the modes and
 * flags are afterwards as the host's own code left them. */
#include <complex.h>
#include <fenv.h>
#include <kryphi/kryphi.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/modes.h"
#include "support/suite.h"

enum {
    SHORT = 100,
    THREADED = 40000
};

static struct {
    unsigned long modes; /* of the host */
    size_t calls, strays;
    size_t n;
    double drift;
    double u[THREADED];
    fenv_t kept;
} host;

/* A callback checks its environment, and then computes in the default one, so that its bits are always the same. */
static void begin_callback(void)
{
    host.calls++;
    host.strays += mode_get() != host.modes || fetestexcept(FE_ALL_EXCEPT) != 0;
    fegetenv(&host.kept);
    mode_reset();
}

static int end_callback(void)
{
    return fesetenv(&host.kept);
}

/* Diffusion, with a drift. */
static int matvec(void *user, const double *x, double *y)
{
    (void)user;
    begin_callback();
    for (size_t i = 0; i < host.n; i++)
        y[i] =
            (1 + host.drift) * (i > 0 ? x[i - 1] : 0) - 2 * x[i] + (1 - host.drift) * (i + 1 < host.n ? x[i + 1] : 0);
    return end_callback();
}

static int prepare(void *user, const double shift[2], void **factor)
{
    (void)user;
    begin_callback();
    double *pivot = *factor = malloc(host.n * sizeof *pivot);
    for (size_t i = 0; pivot && i < host.n; i++)
        pivot[i] = shift[0] + 2 - (i > 0 ? 1 / pivot[i - 1] : 0);
    return end_callback() || !pivot;
}

static int solve(void *user, void *factor, const double *b, double *x)
{
    const double *pivot = factor;
    (void)user;
    begin_callback();
    for (size_t i = 0; i < host.n; i++)
        x[i] = b[i] + (i > 0 ? x[i - 1] / pivot[i - 1] : 0);
    for (size_t i = host.n; i-- > 0;)
        x[i] = (x[i] + (i + 1 < host.n ? x[i + 1] : 0)) / pivot[i];
    return end_callback();
}

static void release(void *user, void *factor)
{
    (void)user;
    begin_callback();
    free(factor);
    end_callback();
}

static int identity(void *user, const double *x, double *y)
{
    (void)user;
    begin_callback();
    memcpy(y, x, host.n * sizeof *y);
    return end_callback();
}

static int look(void)
{
    begin_callback();
    return end_callback();
}

static int sum(void *user, size_t count, double values[])
{
    (void)user, (void)count, (void)values;
    return look();
}

/* It calls Kryphi too. */
static int monitor(void *user, const kryphi_stats *stats)
{
    (void)user, (void)stats;
    return kryphi_phi(3, (const double[]){-1, 1}, (double[2]){0}) != KRYPHI_OK || look();
}

static int observer(void *user, double t, const double *u)
{
    (void)user, (void)t, (void)u;
    return look();
}

static int reaction(void *user, double t, const double *u, double *f)
{
    (void)user;
    begin_callback();
    for (size_t i = 0; i < host.n; i++)
        f[i] = t - u[i] * u[i];
    return end_callback();
}

static int jacobian(void *user, double t, const double *u, const double *x, double *y)
{
    (void)user, (void)t;
    begin_callback();
    for (size_t i = 0; i < host.n; i++)
        y[i] = -2 * u[i] * x[i];
    return end_callback();
}

static int trend(void *user, double t, const double *u, double *f)
{
    (void)user, (void)t, (void)u;
    for (size_t i = 0; i < host.n; i++)
        f[i] = 1;
    return look();
}

static int transform(void *user, const double z[2], double value[2])
{
    (void)user;
    begin_callback();
    const double complex result = 1 / (z[0] + 1 + I * z[1]);
    value[0] = creal(result);
    value[1] = cimag(result);
    return end_callback();
}

/* The tasks compute nothing themselves. They replace host.u, and return 0 if every status was the right one. */
static int act(kryphi_operator *op, kryphi_solver *solver)
{
    double *const u = host.u;
    (void)op;
    kryphi_solver_set_threads(solver, 2);
    return kryphi_phiv(solver, 0, 1e-3, u, u) || kryphi_phiv(solver, 2, host.n == SHORT ? 300 : 3, u, u) ||
           kryphi_phiv_sum(solver, 1, (const double *[]){u, u}, 1, &(double){5}, &u) ||
           kryphi_mappingv(solver, 1, (const double[]){1, -0.3}, 1.1, 0.7, u, u);
}

static int act_by_solves(kryphi_operator *op, kryphi_solver *solver)
{
    kryphi_operator_set_solve(op, KRYPHI_REAL, prepare, solve, release, NULL);
    kryphi_operator_set_constant(op, true);
    kryphi_solver_set_backend(solver, KRYPHI_BACKEND_SHIFT_INVERT);
    return act(op, solver);
}

static int act_with_every_callback(kryphi_operator *op, kryphi_solver *solver)
{
    kryphi_operator_set_mass(op, identity, identity, NULL);
    kryphi_solver_set_monitor(solver, monitor, NULL);
    return kryphi_operator_set_global_sum(op, 0, 1, sum, NULL) || act(op, solver);
}

static int survey(kryphi_operator *op, kryphi_solver *solver)
{
    const kryphi_spectrum *spectrum = NULL;
    (void)op;
    if (kryphi_solver_find_spectrum(solver, &spectrum))
        return 1;
    memcpy(host.u, spectrum->values, spectrum->count * sizeof *host.u);
    return 0;
}

static int find_pairs(kryphi_operator *op, kryphi_solver *solver)
{
    const kryphi_eigenpairs *found = NULL;
    (void)op;
    return kryphi_solver_find_rightmost(solver, 2, 0, host.u, &found) != KRYPHI_OK;
}

static int run(kryphi_operator *op, const char *method, kryphi_jacobian_fn derivative)
{
    kryphi_integrator *it = NULL;
    const int failed = kryphi_integrator_create(&it, op, reaction, NULL) || kryphi_integrator_set_method(it, method) ||
                       kryphi_integrator_set_tolerance(it, 1e-5, 1e-7) ||
                       kryphi_integrator_set_derivatives(it, derivative, derivative ? trend : NULL) ||
                       kryphi_integrator_set_observer(it, observer, NULL) ||
                       kryphi_integrator_set_state(it, 0, host.u) || kryphi_integrator_step(it) ||
                       kryphi_integrator_advance(it, 0.7) ||
                       kryphi_integrator_sample(it, 2, 1, &(double){1.3}, &(double *){host.u}) ||
                       kryphi_integrator_set_step(it, NAN) == KRYPHI_OK ||
                       kryphi_integrator_set_step_limits(it, NAN, NAN, 9) == KRYPHI_OK ||
                       kryphi_integrator_set_action_tolerance(it, NAN, NAN) == KRYPHI_OK;
    kryphi_integrator_destroy(it);
    return failed;
}

static int integrate(kryphi_operator *op, kryphi_solver *solver)
{
    (void)solver;
    return run(op, "exprk4s6", NULL) || run(op, "exprb43", jacobian) ||
           kryphi_operator_set_mass(op, identity, identity, NULL) || run(op, "exprb32", NULL);
}

static int take_scalars(kryphi_operator *op, kryphi_solver *solver)
{
    static const double z[] = {-0.3, 0.7, -745, 0};
    double *u = host.u;
    kryphi_laplace *rule = NULL;
    (void)op, (void)solver;
    const int failed = kryphi_phi(0, z + 2, u) || kryphi_phi_table(3, 2, z, u + 2) ||
                       kryphi_mapping(1, z, 0.3, z, u + 20) || kryphi_mapping_multistep(2, 3, z, u + 22) ||
                       kryphi_laplace_create(&rule, 30, 0, 0.1, 1, 3) || kryphi_laplace_set_angles(rule, 0.6, 0.5) ||
                       kryphi_laplace_set_precision(rule, 1e-15) || kryphi_laplace_g(rule, 2, 1.1, z + 2, u + 24) ||
                       kryphi_laplace_invert(rule, KRYPHI_REAL, transform, NULL, 1, &(double){1.7}, u + 26) ||
                       kryphi_laplace_nodes(rule, u + 30, NULL);
    kryphi_laplace_destroy(rule);
    return failed;
}

static int be_refused(kryphi_operator *op, kryphi_solver *solver)
{
    double *u = host.u;
    return kryphi_phiv(solver, 0, -1000, u, u) != KRYPHI_OVERFLOW ||
           kryphi_phi(1, (const double[]){800, 0}, u) != KRYPHI_OVERFLOW ||
           kryphi_mappingv(solver, 0, u, 1e200, 1e200, u, u) != KRYPHI_NOT_FINITE ||
           !kryphi_solver_set_tolerance(solver, NAN, NAN) || !kryphi_solver_set_quadrature(solver, 9, NAN) ||
           !kryphi_operator_set_sector(op, NAN, NAN) || !kryphi_operator_set_scale(op, NAN, NAN);
}

static const struct {
    int (*run)(kryphi_operator *, kryphi_solver *);
    size_t n;
    double drift, unit;
} TASKS[] = {{act, SHORT, 0, 1},
             {act, SHORT, 0.3, 1},
             {act, SHORT, 1, 1},
             {act, SHORT, 0, 1e-303},
             {act, THREADED, 0, 1e-303},
             {act, THREADED, 0.3, 1e300},
             {act_by_solves, SHORT, 0, 1e-303},
             {act_with_every_callback, SHORT, 0, 1},
             {survey, SHORT, 0.01, 1},
             {find_pairs, SHORT, 0.01, 1},
             {integrate, SHORT, 0.1, 1},
             {take_scalars, SHORT, 0, 1},
             {be_refused, SHORT, 0, 1}};

static void perform(int task, mode wanted)
{
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    host.n = TASKS[task].n;
    host.drift = TASKS[task].drift;
    host.calls = host.strays = 0;
    for (size_t i = 0; i < THREADED; i++)
        host.u[i] = TASKS[task].unit * exp(-(double)(i % 23));
    mode_set(wanted);
    host.modes = mode_get();
    kryphi_operator_create(&op, KRYPHI_REAL, host.n, matvec, NULL);
    kryphi_solver_create(&solver, op);
    const int failed = TASKS[task].run(op, solver);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    look();
    mode_reset();
    ck_assert_int_eq(failed, 0);
    ck_assert_uint_gt(host.calls, 1);
    ck_assert_uint_eq(host.strays, 0);
}

START_TEST(the_modes_of_the_host_change_nothing)
{
    static double found[THREADED];
    perform(_i / MODES, (mode)(_i % MODES));
    memcpy(found, host.u, sizeof found);
    perform(_i / MODES, MODES);
    ck_assert_mem_eq(found, host.u, sizeof found);
}

static int divide_by_zero(void *user, const double *x, double *y)
{
    (void)user;
    y[0] = -x[0];
    return feraiseexcept(FE_DIVBYZERO) || fesetround(FE_TOWARDZERO);
}

START_TEST(what_the_host_and_its_callbacks_leave_stays)
{
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    double u = 1;
    kryphi_operator_create(&op, KRYPHI_REAL, 1, divide_by_zero, NULL);
    kryphi_solver_create(&solver, op);
    mode_reset();
    feraiseexcept(FE_UNDERFLOW);
    const kryphi_status status = kryphi_phiv(solver, 0, 1, &u, &u);
    const int flags = fetestexcept(FE_ALL_EXCEPT & ~FE_INEXACT), rounding = fegetround();
    mode_reset();
    ck_assert(status == KRYPHI_OK && flags == (FE_UNDERFLOW | FE_DIVBYZERO) && rounding == FE_TOWARDZERO);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
}

static int tiny(void *user, const double *x, double *y)
{
    (void)user;
    y[0] = -1e-303 * x[0];
    y[1] = -2e-303 * x[1];
    return 0;
}

START_TEST(products_that_would_be_flushed_are_refused)
{
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    double u[] = {1, 1e-6};
    kryphi_operator_create(&op, KRYPHI_REAL, 2, tiny, NULL);
    kryphi_solver_create(&solver, op);
    const bool flushing = mode_set(_i ? FLUSHING : TRAPS) && _i;
    const kryphi_status status = kryphi_phiv(solver, 0, 1e303, u, u);
    mode_reset();
    ck_assert_int_eq(status, flushing ? KRYPHI_INACCURATE : KRYPHI_OK);
    ck_assert(flushing ? strstr(kryphi_solver_message(solver), "flushes") != NULL
                       : fabs(u[1] - 1e-6 * exp(-2)) < 1e-15);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
}

#ifdef _OPENMP
/* Ours are the first threads of the process, and OpenMP keeps them. */
START_TEST(threads_that_we_start_have_the_modes_of_the_host)
{
    size_t strays = 0;
    perform(4, TRAPS);
    mode_set(TRAPS);
#pragma omp parallel num_threads(2) reduction(+ : strays)
    strays += mode_get() != host.modes;
    mode_reset();
    ck_assert_uint_eq(strays, 0);
}
#endif

void add_tests(TCase *tests)
{
#ifdef _OPENMP
    tcase_add_test(tests, threads_that_we_start_have_the_modes_of_the_host);
#endif
    tcase_add_loop_test(tests, the_modes_of_the_host_change_nothing, 0, MODES * COUNT(TASKS));
    tcase_add_test(tests, what_the_host_and_its_callbacks_leave_stays);
    tcase_add_loop_test(tests, products_that_would_be_flushed_are_refused, 0, 2);
}
