/* Implicitly restarted Arnoldi, by the ARPACK of Lehoucq, Sorensen and Yang (1998). This is its only caller.
 *
 * ARPACK keeps its state in static variables, so calls take turns under the one lock that the library has.
 * It also takes NaN for a breakdown or prints, so it never sees one. */
#include "spectrum/arpack.h"

#include <limits.h>
#include <pthread.h>

#include "spectrum/orthonormal.h"
#include "vector/team.h"

/* The Fortran routines, since ARPACK's default build has no C bindings. The lengths of the two strings come last. */
void dnaupd_(int *ido, const char *bmat, const int *n, const char *which, const int *nev, double *tol, double *resid,
             const int *ncv, double *v, const int *ldv, int *iparam, int *ipntr, double *workd, double *workl,
             const int *lworkl, int *info, size_t bmat_length, size_t which_length);
void znaupd_(int *ido, const char *bmat, const int *n, const char *which, const int *nev, double *tol, double *resid,
             const int *ncv, double *v, const int *ldv, int *iparam, int *ipntr, double *workd, double *workl,
             const int *lworkl, double *rwork, int *info, size_t bmat_length, size_t which_length);

enum {
    /* ARPACK's vectors beside its basis: the residual, and the three that it indexes as one array. */
    WORK_VECTORS = 4,
    /* Its requests. */
    APPLY_MASS = 2,
    DONE = 99
};

/* The entries of its ipntr, from 0. A complex iteration has no imaginary parts of their own. */
enum {
    INPUT,
    OUTPUT,
    HESSENBERG = 4,
    VALUES,
    IMAGINARY_PARTS,
    BOUNDS
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local bool busy;

/* A thread that held the lock at a fork is not in the child, and its iteration is abandoned there. */
static void free_lock_in_child(void)
{
    if (!busy)
        (void)pthread_mutex_init(&lock, NULL);
}

__attribute__((constructor)) static void watch_forks(void)
{
    (void)pthread_atfork(NULL, NULL, free_lock_in_child);
}

typedef struct {
    kry_call *call;
    const kry_arpack_job *job;
    size_t parts, steps; /* the doubles in an entry, and the calls of the map */
    kryphi_arpack_state a;
} iteration;

static size_t work_entries(size_t size)
{
    return 3 * size * size + 6 * size;
}

/* Of ARPACK's own arrays. */
static size_t doubles_for(const kry_space *space, size_t size)
{
    return (size + WORK_VECTORS) * space->longest + (space->is_complex ? 2 : 1) * work_entries(size) + size;
}

size_t kry_arpack_bytes(const kry_space *space, size_t size)
{
    return kry_aligned(doubles_for(space, size) * sizeof(double)) + 3 * kry_aligned(size * sizeof(double complex));
}

size_t kry_arpack_size(const kry_space *space, size_t least, size_t most, size_t bytes)
{
    while (most > least && kry_arpack_bytes(space, most) > bytes)
        most--;
    return most;
}

kryphi_status kry_arpack_check(kry_call *call)
{
    if (busy)
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                        "ARPACK is already at work on this thread, and cannot be called from one of its own callbacks; "
                        "find this spectrum before or after the other");
    if (kry_is_spread(&call->space) && !call->op.arpack)
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                        "on several ranks the spectrum comes from PARPACK; build libkryphi-mpi with it, or call "
                        "kryphi_operator_set_arpack");
    if (call->op.longest > INT_MAX / (WORK_VECTORS - 1))
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                        "ARPACK cannot index %zu rows; spread them over more ranks", call->op.longest);
    return KRYPHI_OK;
}

static kryphi_status begin(iteration *s)
{
    kry_call *call = s->call;
    const kry_arpack_job *job = s->job;
    const size_t length = call->space.length;
    kryphi_arpack_state *a = &s->a;
    *a = (kryphi_arpack_state){.field = call->op.field,
                               .n = (int)call->op.n,
                               .nev = (int)job->wanted,
                               .ncv = (int)job->size,
                               .lworkl = (int)work_entries(job->size),
                               .info = 1, /* the start is given: ARPACK's own differs from call to call */
                               .iparam = {[0] = 1, [2] = job->restarts, [6] = call->op.mass.multiply ? 2 : 1},
                               .bmat = call->op.mass.multiply ? "G" : "I",
                               .which = job->which,
                               .tol = job->tolerance};
    a->resid = kry_arena_take(&call->arena, doubles_for(&call->space, job->size), sizeof(double));
    a->workd = a->resid + length;
    a->v = a->resid + WORK_VECTORS * length;
    a->workl = a->v + job->size * length;
    a->rwork = a->workl + s->parts * work_entries(job->size);
    return kry_random_start(call, job->seed, a->resid, a->workd, length == 0 ? a->v + 1 : a->v);
}

/* PARPACK's callback stands for ARPACK, and so runs in our own floating-point environment, as its LAPACK must. */
static void iterate(iteration *s)
{
    kryphi_arpack_state *a = &s->a;
    if (s->call->op.arpack)
        s->call->op.arpack(s->call->op.arpack_user, a);
    else if (a->field == KRYPHI_REAL)
        dnaupd_(&a->ido, a->bmat, &a->n, a->which, &a->nev, &a->tol, a->resid, &a->ncv, a->v, &a->n, a->iparam,
                a->ipntr, a->workd, a->workl, &a->lworkl, &a->info, 1, 2);
    else
        znaupd_(&a->ido, a->bmat, &a->n, a->which, &a->nev, &a->tol, a->resid, &a->ncv, a->v, &a->n, a->iparam,
                a->ipntr, a->workd, a->workl, &a->lworkl, a->rwork, &a->info, 1, 2);
}

/* Where one of ARPACK's pointers, which count from 1, leads in an array. */
static double *pointed(const iteration *s, double *array, int pointer)
{
    return array + (size_t)(s->a.ipntr[pointer] - 1) * s->parts;
}

static kryphi_status serve(iteration *s)
{
    kry_call *call = s->call;
    const bool idle = call->space.length == 0; /* a rank with no rows has no pointers */
    const double *x = idle ? s->a.workd : pointed(s, s->a.workd, INPUT);
    double *y = idle ? s->a.workd + 1 : pointed(s, s->a.workd, OUTPUT);
    if (s->a.ido != APPLY_MASS) {
        s->steps++;
        return kry_map_apply(call, &s->job->map, x, y, &(double){0});
    }
    KRY_TRY(kry_mass_multiply(call, x, y));
    return isfinite(kry_norm(&call->space, y)) ? KRYPHI_OK : kry_matvec_not_finite(call);
}

static kryphi_status run(iteration *s)
{
    for (iterate(s); s->a.ido != DONE; iterate(s))
        KRY_TRY(serve(s));
    if (s->a.info >= 0)
        return KRYPHI_OK;
    return kry_fail(&s->call->message, KRYPHI_NOT_CONVERGED,
                    "ARPACK gave up with code %d; check that the callbacks are linear, and that the mass matrix is "
                    "positive definite",
                    s->a.info);
}

static void collect(const iteration *s, kry_arpack_result *result)
{
    kry_arena *arena = &s->call->arena;
    const size_t size = s->job->size, parts = s->parts;
    const double *values = pointed(s, s->a.workl, VALUES), *imaginary = pointed(s, s->a.workl, IMAGINARY_PARTS),
                 *bounds = pointed(s, s->a.workl, BOUNDS);
    *result = (kry_arpack_result){.converged = s->a.info == 0, .size = size, .steps = s->steps};
    result->value = kry_arena_take(arena, size, sizeof *result->value);
    result->bound = kry_arena_take(arena, size, sizeof *result->bound);
    result->basis = kry_arena_take(arena, size, sizeof(double *));
    result->hessenberg = pointed(s, s->a.workl, HESSENBERG);
    for (size_t j = 0; j < size; j++) {
        result->value[j] = parts == 1 ? CMPLX(values[j], imaginary[j]) : CMPLX(values[2 * j], values[2 * j + 1]);
        result->bound[j] = parts == 1 ? fabs(bounds[j]) : hypot(bounds[2 * j], bounds[2 * j + 1]);
        result->basis[j] = s->a.v + j * s->call->space.length;
        for (size_t i = parts * (j + 2); i < parts * size; i++) /* ARPACK leaves a norm below the subdiagonal */
            result->hessenberg[j * parts * size + i] = 0;
    }
}

kryphi_status kry_arpack(kry_call *call, const kry_arpack_job *job, kry_arpack_result *result)
{
    iteration s = {.call = call, .job = job, .parts = call->space.is_complex ? 2 : 1};
    KRY_TRY(begin(&s));
    pthread_mutex_lock(&lock);
    busy = true;
    const kryphi_status status = run(&s);
    busy = false;
    pthread_mutex_unlock(&lock);
    if (status == KRYPHI_OK)
        collect(&s, result);
    return status;
}
