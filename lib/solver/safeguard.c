/* The error bounds hold for every mode whose eigencomponent in the data is above that of rounding. But units may give a
 * part of the unknowns far less, and if the rest does not feed that part, no rounding reaches it: its data are exact,
 * and it may grow. So the operator is applied to the rest once, to see whether it does. */
#include "solver/solver.h"
#include "vector/entries.h"

/* Units that are 1e20 apart, on top of the usual least eigencomponent. */
static const double DEEPEST_COMPONENT = 1e-20 * KRY_LEAST_COMPONENT;

static kryphi_status is_cut_off(kry_call *call, const double *v, double bound, bool *cut_off)
{
    const size_t mark = call->arena.used;
    double *x = kry_vector_take(&call->space, &call->arena), *y = kry_vector_take(&call->space, &call->arena);
    kry_fill_random(&call->space, x);
    kry_keep_where(&call->space, x, v, bound, INFINITY);
    KRY_TRY(kry_matvec(call, x, y));
    if (!isfinite(kry_norm(&call->space, y)))
        return kry_matvec_not_finite(call);
    kry_keep_where(&call->space, y, v, DBL_TRUE_MIN, bound);
    *cut_off = kry_norm(&call->space, y) == 0;
    call->arena.used = mark;
    return KRYPHI_OK;
}

kryphi_status kry_safeguard_small_entries(kry_call *call, kry_problem *problem)
{
    bool cut_off = false;
    for (int k = problem->first; k <= problem->last && !cut_off && !problem->lenient; k++) {
        const double bound =
            problem->v[k] ? KRY_LEAST_COMPONENT * fabs(kry_ratio(kry_widen(problem->size[k]), problem->weight[k])) : 0;
        if (bound > 0 && call->budget >= KRY_AMPLE_BUDGET && kry_has_entry_below(&call->space, problem->v[k], bound))
            KRY_TRY(is_cut_off(call, problem->v[k], bound, &cut_off));
    }
    if (cut_off)
        problem->least_component = DEEPEST_COMPONENT;
    return KRYPHI_OK;
}
