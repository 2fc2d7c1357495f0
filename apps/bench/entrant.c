#include "entrant.h"

#include <math.h>
#include <string.h>

static bool is(const char *word, const char *name)
{
    return strcmp(word, name) == 0;
}

static kryphi_status create_callback(kryphi_operator **op, slab *s)
{
    kryphi_status status = kryphi_operator_create(op, KRYPHI_REAL, (size_t)s->rows * (size_t)s->side, slab_matvec, s);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_communicator(*op, PETSC_COMM_WORLD);
    return status == KRYPHI_OK ? kryphi_operator_set_hermitian(*op, s->behind == s->ahead) : status;
}

static PetscErrorCode create_kryphi(entrant *e, slab *s, Mat A, const entry *settings)
{
    kryphi_status status = A ? kryphi_operator_create_petsc(&e->op, A) : create_callback(&e->op, s);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_costly(e->op, is(settings->solver, "costly"));
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_constant(e->op, is(settings->solver, "constant"));
    if (status == KRYPHI_OK)
        status = kryphi_solver_create(&e->solver, e->op);
    if (status == KRYPHI_OK)
        status = kryphi_solver_set_tolerance(e->solver, settings->tolerance, 0);
    PetscCheck(status == KRYPHI_OK, PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s", kryphi_status_string(status));
    return 0;
}

static PetscErrorCode watch_clock(MFN peer, PetscInt iteration, PetscReal estimate, void *user)
{
    int late = MPI_Wtime() > ((const entrant *)user)->deadline;
    (void)peer, (void)iteration, (void)estimate;
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &late, 1, MPI_INT, MPI_MAX, PETSC_COMM_WORLD));
    return late ? PETSC_ERR_USER : 0;
}

static PetscErrorCode create_peer(entrant *e, Mat A, double h, const entry *settings)
{
    FN function = NULL;
    PetscCall(MFNCreate(PETSC_COMM_WORLD, &e->peer));
    PetscCall(MFNSetType(e->peer, settings->solver));
    PetscCall(MFNSetOperator(e->peer, A));
    PetscCall(MFNSetTolerances(e->peer, settings->tolerance, PETSC_MAX_INT));
    PetscCall(MFNSetDimensions(e->peer, settings->dimension));
    PetscCall(MFNGetFN(e->peer, &function));
    PetscCall(FNSetType(function, FNEXP));
    PetscCall(FNSetScale(function, h, 1));
    if (settings->seconds > 0)
        PetscCall(MFNMonitorSet(e->peer, watch_clock, e, NULL));
    return MFNSetUp(e->peer);
}

PetscErrorCode entrant_create(entrant *e, course *c, const entry *settings)
{
    Mat A = is(settings->form, "aij") ? c->assembled : is(settings->form, "shell") ? c->shell : NULL;
    *e = (entrant){.allowed = settings->seconds};
    if (is(settings->solver, MFNKRYLOV) || is(settings->solver, MFNEXPOKIT))
        return create_peer(e, A, c->h, settings);
    return create_kryphi(e, &c->grid, A, settings);
}

static PetscErrorCode run_kryphi(const entrant *e, const course *c, outcome *result)
{
    const double *v = NULL;
    double *w = NULL;
    PetscCall(VecGetArrayRead(c->v, &v));
    PetscCall(VecGetArray(c->w, &w));
    const kryphi_status status = kryphi_phiv(e->solver, 0, c->h, v, w);
    PetscCheck(status == KRYPHI_OK, PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s", kryphi_solver_message(e->solver));
    const kryphi_stats *stats = kryphi_solver_stats(e->solver);
    *result = (outcome){.matvecs = stats->matvecs, .sums = stats->reductions, .basis = kryphi_basis_name(stats->basis)};
    PetscCall(VecRestoreArrayRead(c->v, &v));
    return VecRestoreArray(c->w, &w);
}

/* What PETSc has logged so far, or zeros if it was built without a log. */
static PetscErrorCode read_log(outcome *counts)
{
    *counts = (outcome){0};
#if defined(PETSC_USE_LOG)
    PetscLogEvent event = 0;
    PetscEventPerfInfo info;
    PetscCall(PetscLogEventGetId("MatMult", &event));
    PetscCall(PetscLogEventGetPerfInfo(0, event, &info));
    *counts = (outcome){.matvecs = (size_t)info.count, .sums = (size_t)petsc_allreduce_ct};
#endif
    return 0;
}

static PetscErrorCode run_peer(entrant *e, const course *c, outcome *result)
{
    outcome before, after;
    e->deadline = MPI_Wtime() + e->allowed;
    PetscCall(read_log(&before));
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    const PetscErrorCode code = MFNSolve(e->peer, c->v, c->w);
    PetscCall(PetscPopErrorHandler());
    PetscCall(read_log(&after));
    *result = (outcome){.matvecs = after.matvecs - before.matvecs, .sums = after.sums - before.sums, .basis = "mfn"};
    return code;
}

PetscErrorCode entrant_run(entrant *e, const course *c, outcome *result)
{
    PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
    const double begin = MPI_Wtime();
    const PetscErrorCode code = e->peer ? run_peer(e, c, result) : run_kryphi(e, c, result);
    if (code == PETSC_ERR_USER) {
        result->seconds = result->error = INFINITY;
        return 0;
    }
    PetscCall(code);
    PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
    result->seconds = MPI_Wtime() - begin;

    double size = 0, error = 0;
    PetscCall(VecNorm(c->exact, NORM_2, &size));
    PetscCall(VecAXPY(c->w, -1, c->exact));
    PetscCall(VecNorm(c->w, NORM_2, &error));
    result->error = error / size;
    return 0;
}

PetscErrorCode entrant_destroy(entrant *e)
{
    kryphi_solver_destroy(e->solver);
    kryphi_operator_destroy(e->op);
    return MFNDestroy(&e->peer);
}
