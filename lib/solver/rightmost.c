/* Chooses the way to the rightmost eigenpairs by the order of the operator and the outline of its spectrum. */
#include "solver/rightmost.h"

#include "solver/search.h"
#include "spectrum/locking.h"
#include "spectrum/subspace.h"

/* Of the norm, what rounding moves the Ritz values of a normal operator by. */
static const double BLUR = 100 * DBL_EPSILON;

/* The first time, times the extent of the spectrum: an action then takes a few dozen matvecs. One below the second
 * would only lose digits, as the exponential is then nearly the identity. */
static const double FIRST_TIME = 16, LEAST_TIME = 1;

/* Up to this order the whole space, at a few seconds of dense work, stands in for a search that fails. */
enum {
    LARGEST_WHOLE = 1000
};

static size_t direct_bytes(const kry_call *call, size_t size)
{
    return kry_orthonormal_bytes(call, size + 1) + (size + 1) * kry_vector_bytes(&call->space) +
           kry_pairs_bytes(&call->space, size);
}

static bool is_small(const kry_call *call, size_t count)
{
    return call->op.dimension < kry_locking_least_order(count);
}

size_t kry_rightmost_least_bytes(const kry_call *call, const kry_settings *settings, size_t count)
{
    return kry_max(kry_survey_least_bytes(&call->space), is_small(call, count)
                                                             ? direct_bytes(call, call->op.dimension)
                                                             : kry_search_least_bytes(call, settings, count));
}

/* From the whole space, or from any subspace of a smaller size. */
static kryphi_status find_directly(kry_call *call, kry_pairs *pairs, size_t size)
{
    kry_orthonormal basis = kry_orthonormal_take(call, size + 1);
    for (size_t i = 0; i <= size; i++)
        basis.vector[i] = kry_vector_take(&call->space, &call->arena);
    KRY_TRY(size == call->op.dimension ? kry_subspace_whole(&basis) : kry_subspace_any(&basis, size));
    KRY_TRY(kry_pairs_extract(pairs, &basis));
    return kry_pairs_have_converged(pairs) ? KRYPHI_OK : kry_pairs_inaccurate(pairs, call);
}

/* The sides of the rectangle around the points. */
static double side(const kry_survey *outline, double complex along)
{
    return kry_survey_reach(outline, along) + kry_survey_reach(outline, -along);
}

static kryphi_status find_by_arpack(kryphi_solver *solver, const kry_settings *settings, const kry_survey *outline,
                                    kry_pairs *pairs, double *h)
{
    kry_call *call = &solver->call;
    const double width = side(outline, 1), height = side(outline, I), right = kry_survey_reach(outline, 1);
    if (width <= BLUR * pairs->norm) {
        *h = 0;
        return height <= BLUR * pairs->norm ? find_directly(call, pairs, pairs->count)
                                            : kry_locking_along_line(call, pairs, right, height / 2);
    }
    const double extent = fmax(width, height);
    *h = *h > 0 ? fmax(*h, LEAST_TIME / extent) : FIRST_TIME / extent;
    return kry_search(solver, settings, pairs, right, h);
}

/* Where the whole space can stand in, ARPACK leaves it its matvecs, and takes no more than the square of the order,
 * which cost about what the dense work does. */
static kryphi_status find_either_way(kryphi_solver *solver, const kry_settings *settings, const kry_survey *outline,
                                     kry_pairs *pairs, double *h)
{
    kry_call *call = &solver->call;
    const size_t n = call->op.dimension, mark = call->arena.used, budget = call->budget, whole = n + 2 * pairs->count;
    const bool may_stand_in = n <= LARGEST_WHOLE && direct_bytes(call, n) <= kry_arena_left(&call->arena) &&
                              call->stats.matvecs + whole <= budget;
    if (!is_small(call, pairs->count)) {
        call->budget = may_stand_in ? kry_min(budget - whole, call->stats.matvecs + n * n) : budget;
        const kryphi_status status = kry_solver_settle(solver, find_by_arpack(solver, settings, outline, pairs, h));
        call->budget = budget;
        call->arena.used = mark;
        if (!may_stand_in ||
            (status != KRYPHI_NOT_CONVERGED && status != KRYPHI_INACCURATE && status != KRYPHI_BUDGET_EXHAUSTED))
            return status;
    }
    *h = 0;
    return find_directly(call, pairs, n);
}

/* If all real parts tie, a complex operator is turned, so that the highest eigenvalues become the rightmost. */
static kryphi_status find_highest(kryphi_solver *solver, const kry_settings *settings, const kry_survey *outline,
                                  kry_pairs *pairs, double *h)
{
    kry_survey turned = *outline;
    kry_pairs highest = *pairs;
    highest.direction *= -I;
    for (size_t i = 0; i < turned.count; i++)
        turned.point[i] *= -I;
    KRY_TRY(find_either_way(solver, settings, &turned, &highest, h));
    for (size_t i = 0; i < pairs->count; i++)
        pairs->values[i] *= I;
    return KRYPHI_OK;
}

static kryphi_status check_linearity(kryphi_solver *solver, double rtol)
{
    kry_call *call = &solver->call;
    const size_t mark = call->arena.used;
    double *data = kry_vector_take(&call->space, &call->arena);
    kry_fill_random(&call->space, data);
    KRY_TRY(kry_solver_traits(solver, &(kry_problem){.v = {data}, .rtol = rtol}, true));
    call->arena.used = mark;
    return KRYPHI_OK;
}

kryphi_status kry_find_rightmost(kryphi_solver *solver, const kry_settings *settings, const kry_survey *outline,
                                 kry_pairs *pairs, double *h)
{
    kry_call *call = &solver->call;
    KRY_TRY(kry_call_has_room(call, kry_rightmost_least_bytes(call, settings, pairs->count)));
    KRY_TRY(check_linearity(solver, pairs->rtol));
    pairs->norm = cabs(pairs->direction) * fmax(outline->gain, outline->radius);
    const bool tie = side(outline, 1) <= BLUR * pairs->norm;
    return (tie && call->space.is_complex ? find_highest : find_either_way)(solver, settings, outline, pairs, h);
}
