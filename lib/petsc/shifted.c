#include "shifted.h"

#include <math.h>

typedef struct {
    Mat matrix;
    PetscScalar shift;
    PetscErrorCode error;
} shell;

/* This rank's entries alone. VecSet is collective, VecSetInf is deprecated from PETSc 3.22 and there refuses a vector
 * with a cached norm, and VecFlag is not in earlier releases. Restoring the array discards such a norm. */
static PetscErrorCode fill_with_infinity(Vec y)
{
    PetscInt n = 0;
    PetscScalar *entries = NULL;
    PetscCall(VecGetLocalSize(y, &n));
    PetscCall(VecGetArrayWrite(y, &entries));
    for (PetscInt i = 0; i < n; i++)
        entries[i] = INFINITY;
    return VecRestoreArrayWrite(y, &entries);
}

/* A rank that left a KSP with an error would leave the others waiting in an inner product. Infinities stop them all. */
static PetscErrorCode multiply(Mat shifted, Vec x, Vec y)
{
    shell *s = NULL;
    PetscCall(MatShellGetContext(shifted, &s));
    const PetscInt locks = kry_petsc_locks(x);
    const kry_muting muted = kry_petsc_mute();
    const PetscErrorCode code = MatMult(s->matrix, x, y);
    kry_petsc_unmute(muted);
    if (code) {
        if (!s->error)
            s->error = code;
        kry_petsc_unlock(x, locks);
        PetscCall(fill_with_infinity(y));
    }
    return VecAXPBY(y, s->shift, -1, x);
}

static PetscErrorCode get_diagonal(Mat shifted, Vec diagonal)
{
    shell *s = NULL;
    PetscCall(MatShellGetContext(shifted, &s));
    PetscCall(MatGetDiagonal(s->matrix, diagonal));
    PetscCall(VecScale(diagonal, -1));
    return VecShift(diagonal, s->shift);
}

static PetscErrorCode destroy(Mat shifted)
{
    shell *s = NULL;
    PetscCall(MatShellGetContext(shifted, &s));
    if (s)
        PetscCall(MatDestroy(&s->matrix));
    return PetscFree(s);
}

static PetscErrorCode create_shell(Mat A, PetscScalar shift, Mat *shifted)
{
    PetscInt local = 0, global = 0;
    PetscBool has_diagonal = PETSC_FALSE;
    PetscCall(MatGetLocalSize(A, &local, NULL));
    PetscCall(MatGetSize(A, &global, NULL));
    PetscCall(MatCreateShell(PetscObjectComm((PetscObject)A), local, local, global, global, NULL, shifted));
    PetscCall(MatShellSetOperation(*shifted, MATOP_DESTROY, (void (*)(void))destroy));
    PetscCall(MatShellSetOperation(*shifted, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(MatHasOperation(A, MATOP_GET_DIAGONAL, &has_diagonal));
    if (has_diagonal)
        PetscCall(MatShellSetOperation(*shifted, MATOP_GET_DIAGONAL, (void (*)(void))get_diagonal));

    shell *s = NULL;
    PetscCall(PetscNew(&s));
    *s = (shell){.matrix = A, .shift = shift};
    PetscCall(PetscObjectReference((PetscObject)A));
    return MatShellSetContext(*shifted, s);
}

static PetscErrorCode create_copy(Mat A, PetscScalar shift, Mat *shifted)
{
    MatNullSpace smooth = NULL;
    PetscCall(MatDuplicate(A, MAT_COPY_VALUES, shifted));
    PetscCall(MatGetNearNullSpace(A, &smooth)); /* for algebraic multigrid */
    PetscCall(MatSetNearNullSpace(*shifted, smooth));
    PetscCall(MatSetOption(*shifted, MAT_NEW_NONZERO_LOCATION_ERR, PETSC_FALSE)); /* A may lack diagonal entries */
    PetscCall(MatScale(*shifted, -1));
    PetscCall(MatShift(*shifted, shift));
    return PetscImaginaryPart(shift) != 0 ? MatSetOption(*shifted, MAT_HERMITIAN, PETSC_FALSE) : 0;
}

PetscErrorCode kry_shifted_create(Mat A, PetscScalar shift, Mat *shifted)
{
    PetscBool stores = PETSC_FALSE, copies = PETSC_FALSE, is_shell = PETSC_FALSE;
    PetscCall(MatHasOperation(A, MATOP_SET_VALUES, &stores));
    PetscCall(MatHasOperation(A, MATOP_DUPLICATE, &copies));
    PetscCall(PetscObjectTypeCompare((PetscObject)A, MATSHELL, &is_shell));
    return stores && copies && !is_shell ? create_copy(A, shift, shifted) : create_shell(A, shift, shifted);
}

PetscErrorCode kry_shifted_take_error(Mat shifted)
{
    PetscBool is_shell = PETSC_FALSE;
    PetscCall(PetscObjectTypeCompare((PetscObject)shifted, MATSHELL, &is_shell));
    if (!is_shell)
        return 0;
    shell *s = NULL;
    PetscCall(MatShellGetContext(shifted, &s));
    const PetscErrorCode error = s->error;
    s->error = 0;
    return error;
}
