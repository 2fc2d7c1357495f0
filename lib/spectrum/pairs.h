/* The rightmost eigenpairs of Z = direction * E^-1 M within a subspace that is nearly invariant. */
#ifndef KRY_PAIRS_H
#define KRY_PAIRS_H

#include "spectrum/orthonormal.h"

/* Of the norm of Z, the residual that the rounding of an action and of the Krylov decomposition around it may leave. */
#define KRY_RESIDUAL_ROUNDING 1e-12

typedef struct {
    size_t count;
    double complex direction; /* of modulus 1 or 0 */
    double norm;              /* about that of Z */
    double rtol, atol;

    double complex *values; /* from the right */
    double *residuals;
    double *vectors; /* complex, one after the other; NULL if they are not wanted */
} kry_pairs;

/* The residual that counts as converged. */
double kry_pairs_tolerance(const kry_pairs *pairs, double complex value);

bool kry_pairs_have_converged(const kry_pairs *pairs);

/* The failures for pairs that will not, and for eigenvalues that a small residual says nothing of. */
kryphi_status kry_pairs_inaccurate(const kry_pairs *pairs, kry_call *call);
kryphi_status kry_pairs_ill_conditioned(kry_call *call);

/* The workspace beside a basis of this size. */
size_t kry_pairs_bytes(const kry_space *space, size_t size);

/* From a basis of at least their count, at one matvec for each of its vectors and up to two for each pair. It fails
 * if rounding moves one of the eigenvalues of the projection far. */
kryphi_status kry_pairs_extract(kry_pairs *pairs, kry_orthonormal *basis);

#endif
