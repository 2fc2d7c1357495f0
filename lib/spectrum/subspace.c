#include "spectrum/subspace.h"

#include "vector/team.h"

kryphi_status kry_subspace_extend(kry_orthonormal *basis)
{
    kry_call *call = basis->call;
    const size_t count = basis->count;
    const double norm = kry_norm(&call->space, basis->vector[count]);
    if (!isfinite(norm))
        return kry_matvec_not_finite(call);
    KRY_TRY(kry_orthonormal_append(basis, norm, NULL));
    if (basis->count > count)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_NOT_CONVERGED,
                    "the eigenvectors have lost their independence; check that the callbacks are linear, and that the "
                    "mass matrix is positive definite");
}

/* Each rank in turn tells the others its number of rows. */
kryphi_status kry_subspace_whole(kry_orthonormal *basis)
{
    kry_call *call = basis->call;
    kry_space *space = &call->space;
    for (size_t rank = 0; rank < kry_max(space->team.ranks, 1); rank++) {
        const bool own = rank == space->team.rank;
        double rows[2] = {own ? (double)call->op.n : 0};
        kry_global_sum(space, 1, rows);
        KRY_TRY(kry_call_proceed(call));
        for (size_t row = 0; row < (size_t)rows[0]; row++) {
            double *x = basis->vector[basis->count];
            kry_form(space, (kry_combination){.out = x});
            if (own)
                x[space->is_complex ? 2 * row : row] = 1;
            KRY_TRY(kry_subspace_extend(basis));
        }
    }
    return KRYPHI_OK;
}

kryphi_status kry_subspace_any(kry_orthonormal *basis, size_t count)
{
    while (basis->count < count) {
        double **next = basis->vector + basis->count;
        KRY_TRY(kry_random_start(basis->call, basis->count, next[0], next[1], basis->weighted));
        KRY_TRY(kry_subspace_extend(basis));
    }
    return KRYPHI_OK;
}
