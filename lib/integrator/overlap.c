/* The outputs of a sampling call are written step by step, so no action sees them all. They are checked here. */
#include "integrator/integrator.h"

/* Addresses, from the first to one past the last. */
typedef struct {
    uintptr_t begin, end;
} extent;

static extent extent_of(const double *array, size_t length)
{
    return (extent){(uintptr_t)array, (uintptr_t)array + length * sizeof *array};
}

static bool meet(extent a, extent b)
{
    return a.begin < b.end && b.begin < a.end;
}

static kryphi_status check_earlier(kryphi_integrator *it, double *const u[], size_t i)
{
    for (size_t j = 0; j < i; j++)
        if (meet(extent_of(u[j], it->space.length), extent_of(u[i], it->space.length)))
            return kry_fail(&it->message, KRYPHI_INVALID_ARGUMENT,
                            "u[%zu] and u[%zu] overlap; each needs its own vector", j, i);
    return KRYPHI_OK;
}

/* Outputs mostly come in the order of their addresses. Only one within the hull of those before it needs a search. */
kryphi_status kry_check_overlap(kryphi_integrator *it, size_t count, const double t[], double *const u[])
{
    const size_t length = it->space.length;
    extent hull = {UINTPTR_MAX, 0};
    for (size_t i = 0; length > 0 && i < count; i++) {
        const extent own = extent_of(u[i], length);
        if (meet(own, extent_of(it->u, length)) || meet(own, extent_of(it->next, length)))
            return kry_fail(&it->message, KRYPHI_INVALID_ARGUMENT,
                            "u[%zu] overlaps the integrator's own state; it needs its own vector", i);
        if (meet(own, extent_of(t, count)))
            return kry_fail(&it->message, KRYPHI_INVALID_ARGUMENT, "u[%zu] overlaps the times; it needs its own vector",
                            i);
        if (meet(own, hull))
            KRY_TRY(check_earlier(it, u, i));
        hull = (extent){kry_min(hull.begin, own.begin), kry_max(hull.end, own.end)};
    }
    return KRYPHI_OK;
}
