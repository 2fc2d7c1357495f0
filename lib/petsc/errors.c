#include "errors.h"

bool kry_petsc_is_running(void)
{
    PetscBool begun = PETSC_FALSE, ended = PETSC_FALSE;
    return !PetscInitialized(&begun) && !PetscFinalized(&ended) && begun && !ended;
}

kry_muting kry_petsc_mute(void)
{
    kry_muting muted = {.has_handler = !PetscPushErrorHandler(PetscReturnErrorHandler, NULL)};
#if defined(PETSC_USE_DEBUG) && !defined(PETSC_HAVE_THREADSAFETY)
    muted.depth = petscstack.currentsize;
    muted.hot_depth = petscstack.hotdepth;
#endif
    return muted;
}

/* An error leaves its frames on that stack, and PETSc aborts when the next routine to return finds them there. */
void kry_petsc_unmute(kry_muting muted)
{
#if defined(PETSC_USE_DEBUG) && !defined(PETSC_HAVE_THREADSAFETY)
    petscstack.currentsize = muted.depth;
    petscstack.hotdepth = muted.hot_depth;
#endif
    if (muted.has_handler)
        (void)PetscPopErrorHandler();
}

static kryphi_status status_of(PetscErrorCode code)
{
    switch (code) {
    case 0:
        return KRYPHI_OK;
    case PETSC_ERR_MEM:
        return KRYPHI_OUT_OF_MEMORY;
    case PETSC_ERR_ARG_NULL:
    case PETSC_ERR_ARG_SIZ:
    case PETSC_ERR_ARG_NOTSAMECOMM:
    case PETSC_ERR_ARG_TYPENOTSET:
    case PETSC_ERR_ARG_WRONGSTATE:
    case PETSC_ERR_SUP:
        return KRYPHI_INVALID_ARGUMENT;
    default:
        return KRYPHI_CALLBACK_FAILED;
    }
}

kryphi_status kry_petsc_agree(PetscObject object, PetscErrorCode own)
{
    int worst = (int)status_of(own);
    if (MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, PetscObjectComm(object)) != MPI_SUCCESS)
        return KRYPHI_CALLBACK_FAILED;
    return (kryphi_status)worst;
}

PetscInt kry_petsc_locks(Vec x)
{
    PetscInt locks = 0;
    (void)x; /* some builds of PETSc have no locks */
    const PetscErrorCode code = VecLockGet(x, &locks);
    return code ? 0 : locks;
}

void kry_petsc_unlock(Vec x, PetscInt locks)
{
    for (PetscInt held = kry_petsc_locks(x); held > locks; held--)
        (void)VecLockReadPop(x);
}
