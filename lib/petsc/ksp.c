/* A KSP as the shifted solve. PETSc cannot copy a KSP with all its settings, so the user's own serves every shift, and
 * a handle holds only the matrices. */
#include <stdlib.h>

#include "binding.h"
#include "shifted.h"

typedef struct {
    Mat matrix;
    Mat approximation; /* or NULL */
} shifted_system;

static void release(void *user, void *factor)
{
    shifted_system *s = factor;
    (void)user;
    if (s && kry_petsc_is_running()) {
        const kry_muting muted = kry_petsc_mute();
        (void)MatDestroy(&s->matrix);
        (void)MatDestroy(&s->approximation);
        kry_petsc_unmute(muted);
    }
    free(s);
}

/* PETSc keeps the preconditioner while the matrices stay the same. */
static PetscErrorCode select_system(KSP ksp, const shifted_system *s)
{
    PetscBool scales = PETSC_FALSE;
    PetscCall(KSPGetDiagonalScale(ksp, &scales));
    if (scales) /* which overwrites the right-hand side */
        return PETSC_ERR_SUP;
    return KSPSetOperators(ksp, s->matrix, s->approximation ? s->approximation : s->matrix);
}

static PetscErrorCode fill(shifted_system *s, const kry_binding *b, const double shift[2])
{
#if defined(PETSC_USE_COMPLEX)
    const PetscScalar scalar = PetscCMPLX(shift[0], shift[1]);
#else
    const PetscScalar scalar = shift[0];
#endif
    PetscCall(kry_shifted_create(b->matrix, scalar, &s->matrix));
    return b->approximation ? kry_shifted_create(b->approximation, scalar, &s->approximation) : 0;
}

static int prepare(void *user, const double shift[2], void **factor)
{
    const kry_binding *b = user;
    if (!kry_petsc_is_running())
        return PETSC_ERR_ORDER;
    shifted_system *s = calloc(1, sizeof *s);
    const kry_muting muted = kry_petsc_mute();
    const bool all_have_one = kry_petsc_agree((PetscObject)b->matrix, s ? 0 : PETSC_ERR_MEM) == KRYPHI_OK;
    const PetscErrorCode code = s && all_have_one ? fill(s, b, shift) : PETSC_ERR_MEM;
    kry_petsc_unmute(muted);
    if (code)
        release(user, s);
    else
        *factor = s;
    return code;
}

static int run_ksp(const kry_binding *b, void *factor)
{
    const shifted_system *s = factor;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscCall(select_system(b->ksp, s));
    PetscCall(VecSet(b->out, 0)); /* the KSP may take it for a guess */
    const PetscErrorCode code = KSPSolve(b->ksp, b->in, b->out);
    const PetscErrorCode inner = s->approximation ? kry_shifted_take_error(s->approximation) : 0;
    PetscCall(kry_shifted_take_error(s->matrix));
    PetscCall(inner);
    PetscCall(code);
    PetscCall(KSPGetConvergedReason(b->ksp, &reason));
    return reason < 0 ? (int)reason : 0;
}

static int solve(void *user, void *factor, const double *b, double *x)
{
    return kry_binding_call(user, run_ksp, factor, b, x);
}

kryphi_status kryphi_operator_set_solve_petsc(kryphi_operator *op, Mat A, Mat P, KSP ksp)
{
    if (!op || !A || !ksp || !kry_petsc_is_running())
        return KRYPHI_INVALID_ARGUMENT;
    kry_binding *binding = NULL;
    kryphi_status status = kry_binding_create(&binding, A, P == A ? NULL : P, ksp);
    if (status == KRYPHI_OK) /* or a solve would run past the end of Kryphi's arrays */
        status = kry_petsc_agree((PetscObject)A, binding->length == kry_petsc_length(op) ? 0 : PETSC_ERR_ARG_SIZ);
    if (status != KRYPHI_OK) {
        kry_binding_destroy(binding);
        return status;
    }
    status = kry_binding_give(binding, op);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_solve(op, KRY_PETSC_FIELD, prepare, solve, release, binding);
    return status;
}
