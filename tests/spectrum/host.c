/* A caller's own ARPACK loop, whose operator is made of actions or of an integration. */
#include <stdlib.h>

#include "solver/terms.h"
#include "support/fixture.h"
#include "support/solves.h"

typedef void real_routine(int *ido, const char *bmat, const int *n, const char *which, const int *nev, double *tol,
                          double *resid, const int *ncv, double *v, const int *ldv, int *iparam, int *ipntr,
                          double *workd, double *workl, const int *lworkl, int *info, size_t, size_t);
real_routine dnaupd_, dsaupd_;
void znaupd_(int *ido, const char *bmat, const int *n, const char *which, const int *nev, double *tol, double *resid,
             const int *ncv, double *v, const int *ldv, int *iparam, int *ipntr, double *workd, double *workl,
             const int *lworkl, double *rwork, int *info, size_t, size_t);

enum {
    ORDER = 80,
    WANTED = 3,
    SIZE = 12,
    WORK = 3 * SIZE * SIZE + 8 * SIZE,
    DONE = 99
};

typedef enum {
    DNAUPD,
    DSAUPD,
    ZNAUPD,
    ROUTINES
} routine;

enum {
    HERMITIAN = 1,
    CONSTANT = 2,
    COSTLY = 4,
    HINTS = 8,
    BACKENDS = KRYPHI_BACKEND_CONTOUR + 1
};

static const double TIME = 150;

typedef struct {
    int ido, info, iparam[11], ipntr[14];
    double tol, resid[2 * ORDER], v[2 * ORDER * SIZE], workd[6 * ORDER], workl[2 * WORK], rwork[SIZE];
} loop;

static void iterate(routine r, loop *a)
{
    const int n = ORDER, nev = WANTED, ncv = SIZE, lworkl = WORK;
    if (r == ZNAUPD)
        znaupd_(&a->ido, "I", &n, "LM", &nev, &a->tol, a->resid, &ncv, a->v, &n, a->iparam, a->ipntr, a->workd,
                a->workl, &lworkl, a->rwork, &a->info, 1, 2);
    else
        (r == DNAUPD ? dnaupd_ : dsaupd_)(&a->ido, "I", &n, "LM", &nev, &a->tol, a->resid, &ncv, a->v, &n, a->iparam,
                                          a->ipntr, a->workd, a->workl, &lworkl, &a->info, 1, 2);
}

/* The eigenvalues of the second difference are -4 sin^2(j pi / (2n + 2)). */
static void assert_eigenvalues(routine r, void (*propagate)(void *context, const double *x, double *y), void *context)
{
    const size_t parts = r == ZNAUPD ? 2 : 1;
    loop *a = calloc(1, sizeof *a);
    *a = (loop){.tol = 1e-8, .iparam = {[0] = 1, [2] = 20, [6] = 1}};
    int steps = 0;
    for (iterate(r, a); a->ido != DONE; iterate(r, a)) {
        ck_assert_int_lt(steps++, 20 * SIZE);
        propagate(context, a->workd + parts * (size_t)(a->ipntr[0] - 1), a->workd + parts * (size_t)(a->ipntr[1] - 1));
    }
    ck_assert_int_eq(a->info, 0);
    const double *values = a->workl + parts * (size_t)(a->ipntr[5] - 1);
    for (int j = 1; j <= WANTED; j++) {
        const double exact = exp(-4 * TIME * pow(sin(j * (double)KRY_PI / (2 * ORDER + 2)), 2));
        double nearest = INFINITY;
        for (size_t i = 0; i < SIZE; i++)
            nearest = fmin(nearest, fabs(values[parts * i] - exact));
        ck_assert_double_lt(nearest, 1e-6);
    }
    free(a);
}

/* The setter makes the solver forget, so that every action surveys the spectrum if it does at all. */
static void act(void *context, const double *x, double *y)
{
    fixture *f = context;
    fixture_set_scale(f, 1);
    ASSERT_OK(f, kryphi_phiv(f->solver, 0, TIME, x, y));
}

static void give_hints(fixture *f, int hints)
{
    kryphi_operator_set_hermitian(f->op, hints & HERMITIAN);
    kryphi_operator_set_constant(f->op, hints & CONSTANT);
    kryphi_operator_set_costly(f->op, hints & COSTLY);
}

START_TEST(a_loop_around_actions_finds_its_eigenvalues)
{
    const routine r = (routine)(_i % ROUTINES);
    const kryphi_backend backend = (kryphi_backend)(_i / ROUTINES % BACKENDS);
    fixture *f = fixture_new(matrix_tridiagonal(ORDER, r == ZNAUPD, 1, -2, 1), NULL);
    band_solves solves = {.a = &f->a};
    if (backend != KRYPHI_BACKEND_KRYLOV)
        band_attach(&solves, f->op);
    give_hints(f, _i / ROUTINES / BACKENDS);
    kryphi_solver_set_backend(f->solver, backend);
    assert_eigenvalues(r, act, f);
    ck_assert_int_eq(solves.solved > 0, backend > KRYPHI_BACKEND_KRYLOV);
    fixture_free(f);
}

static int no_source(void *user, double t, const double *u, double *f)
{
    (void)t;
    (void)u;
    memset(f, 0, fixture_vector_bytes(user));
    return 0;
}

static void integrate(void *context, const double *x, double *y)
{
    fixture *f = context;
    kryphi_integrator *it = NULL;
    ck_assert_int_eq(kryphi_integrator_create(&it, f->op, no_source, f), KRYPHI_OK);
    kryphi_solver_set_backend(kryphi_integrator_solver(it), kry_solver_backend(f->solver));
    kryphi_integrator_set_step(it, TIME / 2);
    kryphi_integrator_set_state(it, 0, x);
    ck_assert_msg(kryphi_integrator_advance(it, TIME) == KRYPHI_OK, "%s", kryphi_integrator_message(it));
    memcpy(y, kryphi_integrator_state(it), fixture_vector_bytes(f));
    kryphi_integrator_destroy(it);
}

START_TEST(a_loop_around_an_integrator_finds_its_eigenvalues)
{
    const routine r = (routine)(_i % ROUTINES);
    const kryphi_backend backend = (kryphi_backend)(_i / ROUTINES);
    fixture *f = fixture_new(matrix_tridiagonal(ORDER, r == ZNAUPD, 1, -2, 1), NULL);
    band_solves solves = {.a = &f->a};
    band_attach(&solves, f->op);
    give_hints(f, HERMITIAN | CONSTANT);
    kryphi_solver_set_backend(f->solver, backend);
    assert_eigenvalues(r, integrate, f);
    ck_assert_int_eq(solves.solved > 0, backend != KRYPHI_BACKEND_KRYLOV);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_loop_around_actions_finds_its_eigenvalues, 0, ROUTINES * BACKENDS * HINTS);
    tcase_add_loop_test(tests, a_loop_around_an_integrator_finds_its_eigenvalues, 0, ROUTINES * BACKENDS);
}
