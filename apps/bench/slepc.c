/* SLEPc's MFN around a matvec callback, as a handle that can be timed when warm, and stopped when too slow. */
#include <slepcmfn.h>

#include <kryphi/operator.h>

/* solvers.py mirrors this struct, and fills it up to the handles. */
typedef struct {
    kryphi_matvec_fn matvec;
    void *user;
    const char *type;
    int n, dimension, order, symmetric;
    double norm, time, tolerance;
    double seconds; /* allowed for each call */

    double deadline;
    Mat matrix;
    Vec in, out;
    MFN solver;
} peer;

int peer_start(void);
int peer_create(peer *p);
int peer_solve(peer *p, const double *v, double *w);
int peer_destroy(peer *p);

static PetscErrorCode multiply(Mat matrix, Vec x, Vec y)
{
    peer *p = NULL;
    const double *from = NULL;
    double *to = NULL;
    PetscCall(MatShellGetContext(matrix, &p));
    if (MPI_Wtime() > p->deadline)
        return PETSC_ERR_USER;
    PetscCall(VecGetArrayRead(x, &from));
    PetscCall(VecGetArrayWrite(y, &to));
    const int code = p->matvec(p->user, from, to);
    PetscCall(VecRestoreArrayRead(x, &from));
    PetscCall(VecRestoreArrayWrite(y, &to));
    return code;
}

/* The expokit solver asks for a norm. */
static PetscErrorCode give_norm(Mat matrix, NormType type, PetscReal *norm)
{
    peer *p = NULL;
    (void)type;
    PetscCall(MatShellGetContext(matrix, &p));
    *norm = p->norm;
    return 0;
}

int peer_start(void)
{
    PetscCall(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL));
    PetscCall(SlepcInitializeNoArguments());
    return PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
}

static PetscErrorCode set_function(const peer *p)
{
    FN function = NULL;
    PetscCall(MFNGetFN(p->solver, &function));
    PetscCall(FNSetScale(function, p->time, 1));
    PetscCall(FNSetType(function, p->order > 0 ? FNPHI : FNEXP));
    return p->order > 0 ? FNPhiSetIndex(function, p->order) : 0;
}

int peer_create(peer *p)
{
    PetscCall(MatCreateShell(PETSC_COMM_SELF, p->n, p->n, p->n, p->n, p, &p->matrix));
    PetscCall(MatShellSetOperation(p->matrix, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(MatShellSetOperation(p->matrix, MATOP_NORM, (void (*)(void))give_norm));
    PetscCall(MatSetOption(p->matrix, MAT_SYMMETRIC, (PetscBool)p->symmetric));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, p->n, NULL, &p->in));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, p->n, NULL, &p->out));
    PetscCall(MFNCreate(PETSC_COMM_SELF, &p->solver));
    PetscCall(MFNSetType(p->solver, p->type));
    PetscCall(MFNSetOperator(p->solver, p->matrix));
    PetscCall(MFNSetTolerances(p->solver, p->tolerance, PETSC_MAX_INT));
    PetscCall(MFNSetDimensions(p->solver, p->dimension));
    return set_function(p);
}

/* After a failure the handle can only be destroyed. */
int peer_solve(peer *p, const double *v, double *w)
{
    p->deadline = MPI_Wtime() + p->seconds;
    PetscCall(VecPlaceArray(p->in, v));
    PetscCall(VecPlaceArray(p->out, w));
    PetscCall(MFNSolve(p->solver, p->in, p->out));
    PetscCall(VecResetArray(p->in));
    return VecResetArray(p->out);
}

int peer_destroy(peer *p)
{
    return MFNDestroy(&p->solver) | MatDestroy(&p->matrix) | VecDestroy(&p->in) | VecDestroy(&p->out);
}
