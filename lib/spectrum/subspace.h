/* Invariant subspaces that take no iteration. The basis must have a vector in one place more than it gets. */
#ifndef KRY_SUBSPACE_H
#define KRY_SUBSPACE_H

#include "spectrum/orthonormal.h"

/* Appends the vector in the next place, and fails unless it is finite and independent. */
kryphi_status kry_subspace_extend(kry_orthonormal *basis);

/* Gives an empty basis all unit vectors. */
kryphi_status kry_subspace_whole(kry_orthonormal *basis);

/* Gives it so many random ones, for an operator that leaves every subspace invariant. */
kryphi_status kry_subspace_any(kry_orthonormal *basis, size_t count);

#endif
