/* Kryphi on PETSc's Mat, Vec and KSP, in libkryphi-petsc. <kryphi/parallel.h> has the rules for several ranks.
 *
 * All ranks of the Mat's communicator call each function together, and get the same status. A handle that is NULL must
 * be so on all of them. An error inside PETSc becomes a status: PETSc's error handler is set aside meanwhile, so
 * nothing is printed or aborted. Destroy solvers and operators before PetscFinalize. */
#ifndef KRYPHI_PETSC_H
#define KRYPHI_PETSC_H

#include <petscksp.h>

#include "mpi.h"

#if !defined(PETSC_USE_REAL_DOUBLE)
#error "Kryphi needs a PETSc in double precision"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Makes an operator that calls MatMult on A, which may be a shell, on A's communicator. Its field is that of
 * PetscScalar, and its vectors are the local arrays of A's Vecs. None is copied. It is declared Hermitian if PETSc
 * knows that of A now. op keeps a reference to A, whose entries may change between calls, and all ranks destroy it
 * together. A MatMult that fails on some ranks must first finish its communication. The action then returns
 * KRYPHI_CALLBACK_FAILED on all, with PETSc's error code in the message.
 *
 * On failure *op is NULL: KRYPHI_INVALID_ARGUMENT for NULL, outside PetscInitialize and PetscFinalize, if any rank owns
 * different numbers of rows and columns, or if A's Vecs lack VecPlaceArray; KRYPHI_OUT_OF_MEMORY;
 * KRYPHI_CALLBACK_FAILED for any other error of PETSc or MPI. */
KRYPHI_API kryphi_status kryphi_operator_create_petsc(kryphi_operator **op, Mat A);

/* Gives op, which was made from A and has no mass matrix, shifted solves: ksp solves (shift - A) x = b, with its own
 * type, preconditioner and tolerances. Those must be tighter than Kryphi's, or an action returns KRYPHI_INACCURATE.
 * Shifts are complex only if PetscScalar is. The preconditioner is built from shift - P, or from shift - A if P is
 * NULL. A matrix that stores its entries is copied for each shift. Any other becomes a shell with MatMult and, if it
 * has that, MatGetDiagonal.
 *
 * op keeps references to all three. Kryphi sets the operators of ksp, so its preconditioner is set up again whenever
 * the shift changes, unless KSPSetReusePreconditioner forbids it. A DM on ksp must be inactive. A solve starts from 0.
 * An action returns KRYPHI_CALLBACK_FAILED if ksp scales diagonally, meets an error or does not converge. The code in
 * the message, that of the first rank to fail, is PETSc's error code if positive and the KSPConvergedReason if not.
 *
 * The statuses are those above, with KRYPHI_INVALID_ARGUMENT also if A differs from op, or P from A, in its layout, or
 * P or ksp in its ranks. After a failure op has the solves that it had. */
KRYPHI_API kryphi_status kryphi_operator_set_solve_petsc(kryphi_operator *op, Mat A, Mat P, KSP ksp);

/* kryphi_phiv on Vecs, which must have the layout and the field of the solver's operator. w may be v.
 *
 * Besides the statuses of the action, and without a message in the solver: KRYPHI_INVALID_ARGUMENT for NULL, Vecs of
 * another layout, or an output that is locked; KRYPHI_OUT_OF_MEMORY; KRYPHI_CALLBACK_FAILED if PETSc does not
 * give their arrays. */
KRYPHI_API kryphi_status kryphi_phiv_petsc(kryphi_solver *solver, int k, double h, Vec v, Vec w);

/* kryphi_phiv_sum likewise, for a count from 1 to INT_MAX. A NULL v[k] is zero, and outputs may be inputs. */
KRYPHI_API kryphi_status kryphi_phiv_sum_petsc(kryphi_solver *solver, int p, const Vec v[], size_t count,
                                               const double t[], const Vec w[]);

#ifdef __cplusplus
}
#endif

#endif
