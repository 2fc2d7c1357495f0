/* Actions on Vecs. */
#include <limits.h>
#include <stdlib.h>

#include <petsc/private/petscimpl.h> /* PetscObjectStateIncrease */

#include "binding.h"

/* The Vecs of an action, and their arrays. An array is NULL unless it is borrowed. */
typedef struct {
    size_t inputs, outputs;
    const Vec *v, *w;
    const double *from[KRYPHI_MAX_ORDER + 1];
    double **to;
    PetscInt length;
} loan;

static PetscErrorCode check_length(Vec x, PetscInt length)
{
    PetscInt own = 0;
    PetscCall(VecGetLocalSize(x, &own));
    return own == length ? 0 : PETSC_ERR_ARG_SIZ;
}

/* An empty part may have a NULL array, which would mean a zero term on this rank alone. The Vec's own address stands in
 * for it: that is never read, and shows the same aliasing as the arrays on other ranks. */
static PetscErrorCode borrow_input(Vec x, PetscInt length, const double **array)
{
    const PetscScalar *entries = NULL;
    PetscCall(check_length(x, length));
    PetscCall(VecGetArrayRead(x, &entries));
    *array = length > 0 ? (const double *)entries : (const double *)x;
    return 0;
}

/* Not VecGetArrayWrite, since an output that is an input too keeps its values if the action fails. */
static PetscErrorCode borrow_output(Vec x, PetscInt length, double **array)
{
    PetscScalar *entries = NULL;
    if (!x || kry_petsc_locks(x) != 0)
        return PETSC_ERR_ARG_WRONGSTATE;
    PetscCall(check_length(x, length));
    PetscCall(VecGetArray(x, &entries));
    *array = length > 0 ? (double *)entries : (double *)x;
    return 0;
}

static PetscErrorCode borrow_all(loan *l)
{
    if (!l->to)
        return PETSC_ERR_MEM;
    for (size_t k = 0; k < l->inputs; k++)
        if (l->v[k])
            PetscCall(borrow_input(l->v[k], l->length, &l->from[k]));
    for (size_t i = 0; i < l->outputs; i++)
        PetscCall(borrow_output(l->w[i], l->length, &l->to[i]));
    return 0;
}

static kryphi_status borrow(const kryphi_solver *solver, loan *l)
{
    l->length = kry_petsc_length(kryphi_solver_operator(solver));
    const kry_muting muted = kry_petsc_mute();
    const kryphi_status status = kry_petsc_agree((PetscObject)l->w[0], borrow_all(l));
    kry_petsc_unmute(muted);
    return status;
}

/* Every output gets a new state on every rank. If only some had borrowed it, the others would keep a cached norm, and
 * stay away from the next VecNorm's sum. */
static void give_back(const loan *l)
{
    const kry_muting muted = kry_petsc_mute();
    for (size_t k = 0; k < l->inputs; k++) {
        const PetscScalar *entries = l->length > 0 ? (const PetscScalar *)l->from[k] : NULL;
        if (l->from[k])
            (void)VecRestoreArrayRead(l->v[k], &entries);
    }
    for (size_t i = 0; i < l->outputs; i++) {
        const bool borrowed = l->to && l->to[i];
        PetscScalar *entries = borrowed && l->length > 0 ? (PetscScalar *)l->to[i] : NULL;
        if (borrowed)
            (void)VecRestoreArray(l->w[i], &entries);
        else if (l->w[i])
            (void)PetscObjectStateIncrease((PetscObject)l->w[i]);
    }
    kry_petsc_unmute(muted);
}

kryphi_status kryphi_phiv_petsc(kryphi_solver *solver, int k, double h, Vec v, Vec w)
{
    if (!solver || !v || !w || !kry_petsc_is_running())
        return KRYPHI_INVALID_ARGUMENT;
    double *to = NULL;
    loan l = {.inputs = 1, .outputs = 1, .v = &v, .w = &w, .to = &to};
    kryphi_status status = borrow(solver, &l);
    if (status == KRYPHI_OK)
        status = kryphi_phiv(solver, k, h, l.from[0], to);
    give_back(&l);
    return status;
}

kryphi_status kryphi_phiv_sum_petsc(kryphi_solver *solver, int p, const Vec v[], size_t count, const double t[],
                                    const Vec w[])
{
    if (!solver || p < 0 || p > KRYPHI_MAX_ORDER || !v || count == 0 || count > INT_MAX || !w || !w[0] ||
        !kry_petsc_is_running())
        return KRYPHI_INVALID_ARGUMENT;
    loan l = {.inputs = (size_t)p + 1, .outputs = count, .v = v, .w = w, .to = calloc(count, sizeof(double *))};
    kryphi_status status = borrow(solver, &l);
    if (status == KRYPHI_OK)
        status = kryphi_phiv_sum(solver, p, l.from, count, t, l.to);
    give_back(&l);
    free(l.to);
    return status;
}
