/* Vectors that are spread over several processes, the ranks. <kryphi/mpi.h> sets all of this up for MPI in one call.
 *
 * Each rank makes an operator of its own length, which may be 0, and its callbacks work on its own part. All ranks then
 * make the same calls in the same order, with the same settings and scalar arguments. All get the same status and
 * message, and the same statistics. A callback that fails or gives NaN on one rank must still take part in its own
 * communication. It is called again, as on the other ranks, until the next global sum has told them. */
#ifndef KRYPHI_PARALLEL_H
#define KRYPHI_PARALLEL_H

#include "operator.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Replaces each value by its sum over the ranks, with the same bits on all, and returns 0. After anything else the call
 * into Kryphi fails on this rank, which cannot tell the others. */
typedef int (*kryphi_sum_fn)(void *user, size_t count, double values[]);

/* Makes op the part of rank, from 0, among ranks. All ranks call it together, and before they make an integrator.
 * A NULL sum makes op whole again. user stays the caller's. KRYPHI_CALLBACK_FAILED if sum fails, and
 * KRYPHI_INVALID_ARGUMENT for a NULL op, a rank out of range, ranks that differ in the field, or a sum that does not
 * add over that many ranks. A failure leaves the old sum. */
KRYPHI_API kryphi_status kryphi_operator_set_global_sum(kryphi_operator *op, int rank, int ranks, kryphi_sum_fn sum,
                                                        void *user);

/* The arguments of ARPACK's dnaupd, or for a complex field znaupd, under their names there. ldv is n. The library owns
 * every instance, and later releases add fields at the end. */
typedef struct {
    kryphi_field field;
    int ido, n, nev, ncv, lworkl, info, iparam[11], ipntr[14];
    const char *bmat, *which;
    double tol;
    double *resid, *v, *workd, *workl, *rwork;
} kryphi_arpack_state;

/* Makes one call of PARPACK's pdnaupd or pznaupd. Where n is 0 it copies ido from another rank instead, and at the end
 * info, ipntr and workl too. Unlike other callbacks it runs in the default floating-point environment. */
typedef void (*kryphi_arpack_fn)(void *user, kryphi_arpack_state *state);

/* Gives an operator that has a global sum the functions of <kryphi/spectrum.h>. NULL, or a new global sum,
 * removes it. user stays the caller's. KRYPHI_INVALID_ARGUMENT if op is NULL, or is given one without a global sum. */
KRYPHI_API kryphi_status kryphi_operator_set_arpack(kryphi_operator *op, kryphi_arpack_fn arpack, void *user);

#ifdef __cplusplus
}
#endif

#endif
