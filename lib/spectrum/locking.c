#include "spectrum/locking.h"

#include <string.h>

#include "projected/dense.h"
#include "spectrum/subspace.h"
#include "spectrum/survey.h"

/* However large rtol is, a pass must tell the eigenvalues apart. */
static const double LOOSEST = 1e-8;

enum {
    /* Vectors of ARPACK's basis beyond one for each wanted value at least, and beyond two at first. */
    LEAST_EXTRA = 10,
    FIRST_EXTRA = 24,
    /* An operator of a lower order costs less as a whole than a pass does. */
    LEAST_ORDER = 64,
    /* Enough for an edge of a spectrum 1e7 times wider than the gap there. */
    STEPS_ALONG_LINE = 30000
};

/* Each of the pairs may displace one that was locked before it, and each lock may add a conjugate. */
static size_t places_for(size_t count)
{
    return 3 * count + LEAST_EXTRA;
}

size_t kry_locking_least_order(size_t count)
{
    return kry_max(LEAST_ORDER, 4 * count);
}

static size_t pass_bytes(const kry_space *space, size_t size, size_t map_bytes)
{
    return kry_arpack_bytes(space, size) + kry_max(map_bytes, kry_dense_bytes(size, space->is_complex));
}

size_t kry_locking_least_bytes(const kry_call *call, size_t count, size_t map_bytes)
{
    const kry_space *space = &call->space;
    return kry_orthonormal_bytes(call, places_for(count)) + (count + 3) * kry_vector_bytes(space) +
           pass_bytes(space, count + LEAST_EXTRA, map_bytes);
}

kry_locking kry_locking_begin(kry_call *call, kry_pairs *pairs, size_t map_bytes, size_t steps)
{
    return (kry_locking){.pairs = pairs,
                         .locked = kry_orthonormal_take(call, places_for(pairs->count)),
                         .map_bytes = map_bytes,
                         .tolerance = fmax(fmin(KRY_TIGHTER * pairs->rtol, LOOSEST), KRY_TIGHTEST),
                         .extra = FIRST_EXTRA,
                         .steps = steps};
}

size_t kry_locking_wanted(const kry_locking *l)
{
    return l->locked.count > 0 ? 1 : l->pairs->count;
}

kryphi_status kry_locking_make_room(kry_locking *l)
{
    kry_call *call = l->locked.call;
    const kry_space *space = &call->space;
    const size_t wanted = kry_locking_wanted(l), places = l->locked.count + wanted + 1;
    if (places > places_for(l->pairs->count))
        return kry_fail(&call->message, KRYPHI_NOT_CONVERGED,
                        "ever more eigenvalues turn up beside the wanted ones, as for a defective operator; raise rtol "
                        "or atol");
    const size_t vectors = (places - kry_min(places, l->taken)) * kry_vector_bytes(space);
    KRY_TRY(kry_call_has_room(call, vectors + kry_max(pass_bytes(space, wanted + LEAST_EXTRA, l->map_bytes),
                                                      kry_pairs_bytes(space, places))));
    for (; l->taken < places; l->taken++)
        l->locked.vector[l->taken] = kry_vector_take(space, &call->arena);
    return KRYPHI_OK;
}

/* ARPACK gets up to half of the workspace that neither it nor the map needs, and stays within the complement. */
static size_t basis_size(const kry_locking *l)
{
    const kry_call *call = l->locked.call;
    const size_t wanted = kry_locking_wanted(l), least = wanted + LEAST_EXTRA;
    const size_t allowed = kry_arena_left(&call->arena) / 2 + pass_bytes(&call->space, least, l->map_bytes) / 2;
    size_t size = kry_max(least, kry_min(2 * wanted + l->extra, call->op.dimension - l->locked.count));
    while (size > least && pass_bytes(&call->space, size, l->map_bytes) > allowed)
        size--;
    return size;
}

kryphi_status kry_locking_pass(kry_locking *l, kry_map map, kry_arpack_result *ritz)
{
    const size_t size = basis_size(l), restarts = kry_max(l->steps / size, 2) - 1;
    const kry_arpack_job job = {map, "LM", kry_locking_wanted(l), size, l->tolerance, (int)restarts, l->passes++};
    return kry_arpack(l->locked.call, &job, ritz);
}

kryphi_status kry_locking_lock(kry_locking *l, const kry_arpack_result *ritz)
{
    kry_orthonormal *locked = &l->locked;
    kry_call *call = locked->call;
    kry_dense h = kry_dense_take(&call->arena, ritz->size, call->space.is_complex);
    memcpy(h.matrix, ritz->hessenberg, h.size * h.size * h.parts * sizeof *h.matrix);
    const size_t leading = kry_dense_schur(&h) ? kry_dense_lead(&h, kry_locking_wanted(l), &l->condition) : 0;
    if (leading == 0)
        return kry_fail(&call->message, KRYPHI_NOT_CONVERGED,
                        "the wanted eigenvalues are too close to the next to be parted from them; ask for more");
    for (size_t j = 0; j < leading; j++) {
        double complex *weights = h.values; /* they have served */
        kry_dense_vector(&h, j, 1, weights);
        kry_form(&call->space, (kry_combination){locked->vector[locked->count], 0, h.size, ritz->basis, weights});
        KRY_TRY(kry_subspace_extend(locked));
    }
    return KRYPHI_OK;
}

kryphi_status kry_locking_along_line(kry_call *call, kry_pairs *pairs, double right, double height)
{
    kry_locking l = kry_locking_begin(call, pairs, 0, STEPS_ALONG_LINE);
    kry_affine centred = {call, pairs->direction / height, -right / height};
    kry_arpack_result ritz;
    KRY_TRY(kry_locking_make_room(&l));
    const size_t mark = call->arena.used;
    KRY_TRY(kry_locking_pass(&l, (kry_map){kry_affine_apply, &centred, false}, &ritz));
    if (!ritz.converged)
        return kry_fail(&call->message, KRYPHI_NOT_CONVERGED,
                        "all eigenvalues have the same real part, and those furthest from the real axis lie too close "
                        "together to converge; give the operator as a complex one");
    KRY_TRY(kry_locking_lock(&l, &ritz));
    call->arena.used = mark;
    KRY_TRY(kry_pairs_extract(pairs, &l.locked));
    return kry_pairs_have_converged(pairs) ? KRYPHI_OK : kry_pairs_inaccurate(pairs, call);
}
