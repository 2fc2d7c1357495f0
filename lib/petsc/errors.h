/* PETSc's errors as statuses. */
#ifndef KRY_PETSC_ERRORS_H
#define KRY_PETSC_ERRORS_H

#include <kryphi/petsc.h>

bool kry_petsc_is_running(void);

typedef struct {
    bool has_handler;
    int depth, hot_depth; /* of the stack of calls that a debugging build of PETSc keeps */
} kry_muting;

/* Between these two an error only returns its code. PETSc's usual handler prints, and ends all ranks but the first.
 * The second takes what the first returned. */
kry_muting kry_petsc_mute(void);
void kry_petsc_unmute(kry_muting muted);

/* The same status on all ranks of the object, which is KRYPHI_OK only if no rank has an error. */
kryphi_status kry_petsc_agree(PetscObject object, PetscErrorCode own);

/* An error skips the unlocking of a routine's inputs. These note the read locks on x before, and restore them after. */
PetscInt kry_petsc_locks(Vec x);
void kry_petsc_unlock(Vec x, PetscInt locks);

#endif
