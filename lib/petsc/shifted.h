/* The Mat shift - A. */
#ifndef KRY_PETSC_SHIFTED_H
#define KRY_PETSC_SHIFTED_H

#include "errors.h"

/* Makes a copy if A stores its entries, and else a shell with a reference to A. The caller destroys *shifted, also
 * after an error. */
PetscErrorCode kry_shifted_create(Mat A, PetscScalar shift, Mat *shifted);

/* The first error of A's MatMult on this rank since the last call, which the shell has kept from its caller. */
PetscErrorCode kry_shifted_take_error(Mat shifted);

#endif
