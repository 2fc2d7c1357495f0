/* Arnoldi's process with full reorthogonalisation and no restart. Actions survey the spectrum with it and not with
 * ARPACK, whose static variables may hold an iteration of the caller's. */
#include "spectrum/arnoldi.h"

#include "projected/residuals.h"
#include "spectrum/orthonormal.h"

kryphi_status kry_map_apply(kry_call *call, const kry_map *map, const double *x, double *y, double *norm)
{
    KRY_TRY(map->apply(map->context, x, y));
    *norm = kry_norm(&call->space, y);
    if (isfinite(*norm))
        return KRYPHI_OK;
    return map->solves ? kry_solve_not_finite(call) : kry_matvec_not_finite(call);
}

/* The Ritz values are found once the vectors have been given up. There is one for a mass matrix. */
static size_t bytes_for(const kry_space *space, size_t size)
{
    const size_t basis = (size + 2) * kry_vector_bytes(space) + 2 * kry_aligned((size + 1) * sizeof(double complex));
    return kry_aligned(kry_hessenberg_entries(false, size) * sizeof(double complex)) +
           kry_max(basis, kry_ritz_residuals_bytes(size));
}

size_t kry_arnoldi_least_bytes(const kry_space *space)
{
    return bytes_for(space, KRY_LEAST_RITZ);
}

/* A solve first damps the start's fast modes, which would only take up room in the space. */
static kryphi_status begin(kry_orthonormal *basis, const kry_map *map)
{
    kry_call *call = basis->call;
    double *first = basis->vector[0], *second = basis->vector[1], norm;
    if (map->solves) {
        KRY_TRY(kry_random_start(call, 0, second, first, basis->weighted));
        KRY_TRY(kry_map_apply(call, map, second, first, &norm));
    } else {
        KRY_TRY(kry_random_start(call, 0, first, second, basis->weighted));
        norm = kry_norm(&call->space, first);
    }
    KRY_TRY(kry_orthonormal_append(basis, norm, NULL));
    if (basis->count > 0)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_NOT_CONVERGED,
                    "a random vector vanished in the survey of the spectrum; check that the callbacks are linear, and "
                    "that the mass matrix is positive definite");
}

static kryphi_status grow(kry_call *call, const kry_map *map, size_t size, kry_hessenberg *h)
{
    kry_orthonormal basis = kry_orthonormal_take(call, size + 1);
    for (size_t i = 0; i <= size; i++)
        basis.vector[i] = kry_vector_take(&call->space, &call->arena);
    KRY_TRY(begin(&basis, map));
    for (; h->size < size && h->size < basis.count; h->size++) {
        double norm;
        KRY_TRY(kry_map_apply(call, map, basis.vector[h->size], basis.vector[h->size + 1], &norm));
        KRY_TRY(kry_orthonormal_append(&basis, norm, kry_column(h, h->size)));
    }
    return KRYPHI_OK;
}

kryphi_status kry_arnoldi_ritz(kry_call *call, const kry_map *map, kry_ritz *ritz)
{
    kry_arena *arena = &call->arena;
    size_t size = kry_min(KRY_MOST_RITZ, call->op.dimension);
    while (size > KRY_LEAST_RITZ && bytes_for(&call->space, size) > kry_arena_left(arena))
        size--;
    const size_t mark = arena->used;
    kry_hessenberg h = {.is_real = !call->space.is_complex,
                        .entries = kry_arena_take(arena, kry_hessenberg_entries(false, size), sizeof *h.entries)};
    const size_t with_h = arena->used;
    KRY_TRY(grow(call, map, size, &h));
    arena->used = with_h;
    ritz->count = h.size;
    const bool found = kry_ritz_residuals(&h, arena, ritz->value, ritz->bound);
    arena->used = mark;
    return found ? KRYPHI_OK
                 : kry_fail(&call->message, KRYPHI_NOT_CONVERGED,
                            "the QR algorithm failed in the survey of the spectrum; check the operator's data");
}
