/* Handles on several threads, with one operator and one Laplace rule among them, give the bits of a lone run.
 * .ci/run also runs this under ThreadSanitizer. */
#include <complex.h>
#include <pthread.h>

#include "support/diagonal.h"
#include "support/suite.h"

enum {
    THREADS = 3
};

typedef struct {
    const kryphi_operator *op;
    const kryphi_laplace *rule;
    int variant;
    kryphi_status status;
    double w[DIAGONAL_LENGTH];
} job;

/* The variant is the backend. */
static void *act(void *user)
{
    job *j = user;
    kryphi_solver *solver = NULL;
    kryphi_solver_create(&solver, j->op);
    kryphi_solver_set_backend(solver, (kryphi_backend)j->variant);
    for (int k = 0; k < 3 && j->status == KRYPHI_OK; k++)
        j->status = kryphi_phiv(solver, k, 30, j->w, j->w);
    kryphi_solver_destroy(solver);
    return NULL;
}

static void *survey(void *user)
{
    job *j = user;
    kryphi_solver *solver = NULL;
    const kryphi_spectrum *found = NULL;
    kryphi_solver_create(&solver, j->op);
    j->status = kryphi_solver_find_spectrum(solver, &found);
    for (size_t i = 0; found && i < 2 * found->count && i < DIAGONAL_LENGTH; i++)
        j->w[i] = found->values[i];
    kryphi_solver_destroy(solver);
    return NULL;
}

static int reaction(void *user, double t, const double *u, double *f)
{
    (void)user;
    for (size_t i = 0; i < DIAGONAL_LENGTH; i++)
        f[i] = t - u[i] * u[i];
    return 0;
}

static void *integrate(void *user)
{
    static const char *const methods[] = {"exprk4s6", "exprb43", "ms4"};
    job *j = user;
    kryphi_integrator *it = NULL;
    const double tolerance = kryphi_integrator_method_named(methods[j->variant])->adaptive ? 1e-5 : 0;
    kryphi_integrator_create(&it, j->op, reaction, NULL);
    kryphi_integrator_set_method(it, methods[j->variant]);
    kryphi_integrator_set_step(it, 0.1);
    kryphi_integrator_set_tolerance(it, tolerance, tolerance);
    kryphi_integrator_set_state(it, 0, j->w);
    j->status = kryphi_integrator_sample(it, 1, 1, &(double){0.55}, &(double *){j->w});
    kryphi_integrator_destroy(it);
    return NULL;
}

static int two_poles(void *user, const double z[2], double value[2])
{
    (void)user;
    const double complex point = z[0] + I * z[1], transform = 1 / (point * (point + 1));
    value[0] = creal(transform);
    value[1] = cimag(transform);
    return 0;
}

static void *invert(void *user)
{
    job *j = user;
    j->status = kryphi_laplace_invert(j->rule, KRYPHI_REAL, two_poles, NULL, DIAGONAL_LENGTH, j->w, j->w);
    return NULL;
}

static const struct {
    void *(*run)(void *);
    int variant;
} TASKS[] = {{act, KRYPHI_BACKEND_KRYLOV},
             {act, KRYPHI_BACKEND_SHIFT_INVERT},
             {act, KRYPHI_BACKEND_CONTOUR},
             {survey, 0},
             {integrate, 0},
             {integrate, 1},
             {integrate, 2},
             {invert, 0}};

/* The threads go first, so that they would meet in anything that is set up on first use. */
static void race(void *(*run)(void *), job alone)
{
    job jobs[THREADS];
    pthread_t threads[THREADS];
    int refused = 0;
    for (int i = 0; i < THREADS; i++) {
        jobs[i] = alone;
        refused |= pthread_create(&threads[i], NULL, run, &jobs[i]);
    }
    ck_assert_int_eq(refused, 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    run(&alone);
    for (int i = 0; i < THREADS; i++) {
        ck_assert_int_eq(jobs[i].status, KRYPHI_OK);
        ck_assert_mem_eq(jobs[i].w, alone.w, sizeof alone.w);
    }
}

/* Each task on a Hermitian operator, on one that is also declared so and constant, and on one that is neither. */
START_TEST(threads_give_the_bits_of_a_lone_run)
{
    double slope = _i % 3 == 2 ? 0.2 : 0;
    kryphi_operator *op = diagonal_operator(&slope);
    kryphi_operator_set_hermitian(op, _i % 3 == 1);
    kryphi_operator_set_constant(op, _i % 3 == 1);
    kryphi_laplace *rule = NULL;
    ck_assert_int_eq(kryphi_laplace_create(&rule, 20, 0, 0, 1, 2), KRYPHI_OK);
    job first = {.op = op, .rule = rule, .variant = TASKS[_i / 3].variant};
    for (int i = 0; i < DIAGONAL_LENGTH; i++)
        first.w[i] = 1 + (double)i / DIAGONAL_LENGTH;
    race(TASKS[_i / 3].run, first);
    kryphi_laplace_destroy(rule);
    kryphi_operator_destroy(op);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, threads_give_the_bits_of_a_lone_run, 0, 3 * COUNT(TASKS));
}
