#include "slab.h"

#include "wide.h"

static const double CENTRE = -4;

PetscErrorCode slab_create(slab *s, int side, double peclet)
{
    int rank = 0, ranks = 0;
    PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
    PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
    PetscCheck(side > 1 && side >= ranks, PETSC_COMM_WORLD, PETSC_ERR_ARG_SIZ, "too few rows");
    *s = (slab){.side = side,
                .first = side * rank / ranks,
                .rows = side * (rank + 1) / ranks - side * rank / ranks,
                .below = rank > 0 ? rank - 1 : MPI_PROC_NULL,
                .above = rank + 1 < ranks ? rank + 1 : MPI_PROC_NULL,
                .behind = 1 + peclet / 2,
                .ahead = 1 - peclet / 2};
    return PetscCalloc2((size_t)side, &s->south, (size_t)side, &s->north);
}

PetscErrorCode slab_destroy(slab *s)
{
    return PetscFree2(s->south, s->north);
}

WIDE static void apply_row(const slab *s, const double *south, const double *x, const double *north, double *restrict y)
{
    const int last = s->side - 1;
    const double behind = s->behind, ahead = s->ahead;
    y[0] = CENTRE * x[0] + behind * south[0] + ahead * (x[1] + north[0]);
    for (int i = 1; i < last; i++)
        y[i] = CENTRE * x[i] + behind * (x[i - 1] + south[i]) + ahead * (x[i + 1] + north[i]);
    y[last] = CENTRE * x[last] + behind * (x[last - 1] + south[last]) + ahead * north[last];
}

static int pass_row(const slab *s, const double *row, int to, double *halo, int from)
{
    return MPI_Sendrecv(row, s->side, MPI_DOUBLE, to, 0, halo, s->side, MPI_DOUBLE, from, 0, PETSC_COMM_WORLD,
                        MPI_STATUS_IGNORE);
}

int slab_matvec(void *user, const double *x, double *y)
{
    slab *s = user;
    const ptrdiff_t side = s->side;
    if (pass_row(s, x, s->below, s->north, s->above) ||
        pass_row(s, x + (s->rows - 1) * side, s->above, s->south, s->below))
        return 1;
    for (int j = 0; j < s->rows; j++) {
        const double *row = x + j * side;
        apply_row(s, j > 0 ? row - side : s->south, row, j + 1 < s->rows ? row + side : s->north, y + j * side);
    }
    return 0;
}

static PetscErrorCode multiply(Mat A, Vec x, Vec y)
{
    slab *s = NULL;
    const double *from = NULL;
    double *to = NULL;
    PetscCall(MatShellGetContext(A, &s));
    PetscCall(VecGetArrayRead(x, &from));
    PetscCall(VecGetArrayWrite(y, &to));
    PetscCall(slab_matvec(s, from, to));
    PetscCall(VecRestoreArrayRead(x, &from));
    return VecRestoreArrayWrite(y, &to);
}

/* SLEPc's expokit solver asks for a norm. */
static PetscErrorCode give_norm(Mat A, NormType type, PetscReal *norm)
{
    (void)A, (void)type;
    *norm = -2 * CENTRE;
    return 0;
}

PetscErrorCode slab_shell(slab *s, Mat *A)
{
    const PetscInt n = s->rows * s->side;
    PetscCall(MatCreateShell(PETSC_COMM_WORLD, n, n, PETSC_DETERMINE, PETSC_DETERMINE, s, A));
    PetscCall(MatShellSetOperation(*A, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(MatShellSetOperation(*A, MATOP_NORM, (void (*)(void))give_norm));
    return MatSetOption(*A, MAT_SYMMETRIC, (PetscBool)(s->behind == s->ahead));
}

PetscErrorCode slab_assemble(const slab *s, Mat *A)
{
    const PetscInt side = s->side, n = s->rows * side;
    const double weights[] = {s->behind, s->behind, CENTRE, s->ahead, s->ahead};
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, n, n, PETSC_DETERMINE, PETSC_DETERMINE, 5, NULL, 2, NULL, A));
    for (PetscInt row = s->first * side; row < s->first * side + n; row++) {
        const PetscInt i = row % side, j = row / side; /* PETSc skips negative columns */
        const PetscInt columns[] = {row - side, i > 0 ? row - 1 : -1, row, i + 1 < side ? row + 1 : -1,
                                    j + 1 < side ? row + side : -1};
        PetscCall(MatSetValues(*A, 1, &row, 5, columns, weights, INSERT_VALUES));
    }
    PetscCall(MatAssemblyBegin(*A, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(*A, MAT_FINAL_ASSEMBLY));
    return MatSetOption(*A, MAT_SYMMETRIC, (PetscBool)(s->behind == s->ahead));
}
