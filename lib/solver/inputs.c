#include "solver/inputs.h"

#include "core/overlap.h"
#include "vector/team.h"

/* An input beyond these norms is read from a rescaled copy, so that the weight that normalises it stays in range. */
static const double TINY = 1e-250, MAGNIFIED = 0x1p600;
static const double VAST = 1e305, REDUCED = 0x1p-64;

/* What a rank tells the others of an input, after the parts of its norm. */
enum {
    OVERWRITTEN = KRY_NORM_PARTS,
    MISSING,
    FACTS
};

/* The first k with the same vector. */
static int first_use(const double *const v[], int k)
{
    int first = 0;
    while (v[first] != v[k])
        first++;
    return first;
}

static bool needs_copy(const kry_space *space, const kry_request *request, int k)
{
    for (size_t i = 0; request->v[k] && first_use(request->v, k) == k && i < request->count; i++)
        if (kry_overlap(request->v[k], space->length, request->w[i], space->length))
            return true;
    return false;
}

static kryphi_status check_input(kry_call *call, const kry_request *request, int k, double norm, bool missing)
{
    if (!isfinite(norm) && request->powers)
        return kry_fail(&call->message, KRYPHI_NOT_FINITE, "the input v[%d] holds NaN or Inf", k);
    if (!isfinite(norm))
        return kry_fail(&call->message, KRYPHI_NOT_FINITE, "the input v holds NaN or Inf");
    if (missing && norm > 0)
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                        "v[%d] is NULL on one rank and not zero on another; give every rank that has rows its part", k);
    return KRYPHI_OK;
}

kryphi_status kry_inputs_measure(kry_call *call, kry_request *request, kry_inputs *inputs)
{
    static const double no_rows = 0;
    double facts[KRYPHI_MAX_ORDER + 2][FACTS];
    kry_space part;
    kry_own_part(&call->space, &part);
    for (int k = 0; k <= request->last; k++) {
        const int first = first_use(request->v, k);
        inputs->norm[k] = !request->v[k] ? 0 : first < k ? inputs->norm[first] : kry_norm(&part, request->v[k]);
        kry_norm_split(inputs->norm[k], facts[k]);
        facts[k][OVERWRITTEN] = needs_copy(&part, request, k);
        facts[k][MISSING] = !request->v[k] && part.length > 0;
    }
    kry_global_sum(&call->space, (size_t)(request->last + 1) * FACTS, (double *)facts);
    for (int k = 0; k <= request->last; k++) {
        inputs->norm[k] = kry_norm_join(facts[k]);
        KRY_TRY(check_input(call, request, k, inputs->norm[k], facts[k][MISSING] > 0));
        inputs->copied[k] = facts[k][OVERWRITTEN] > 0;
        inputs->bytes += inputs->copied[k] ? kry_vector_bytes(&part) : 0;
        if (part.length == 0)
            request->v[k] = &no_rows;
    }
    return KRYPHI_OK;
}

void kry_inputs_protect(kry_call *call, kry_request *request, kry_inputs *inputs)
{
    const kry_request given = *request;
    for (int k = 0; k <= given.last; k++) {
        double *copy = inputs->copied[k] ? kry_vector_take(&call->space, &call->arena) : NULL;
        request->v[k] = request->v[first_use(given.v, k)];
        if (needs_copy(&call->space, &given, k)) {
            kry_copy(&call->space, copy, given.v[k]);
            inputs->original[k] = (double *)given.v[k];
            request->v[k] = inputs->copy[k] = copy;
        }
    }
}

void kry_inputs_restore(const kry_call *call, const kry_inputs *inputs)
{
    for (int k = 0; k <= KRYPHI_MAX_ORDER; k++)
        if (inputs->copy[k])
            kry_copy(&call->space, inputs->original[k], inputs->copy[k]);
}

kryphi_status kry_inputs_rescale(kry_call *call, kry_request *request, kry_inputs *inputs, size_t spare)
{
    for (int k = 0; k <= request->last; k++) {
        if (inputs->norm[k] == 0 || (inputs->norm[k] > TINY && inputs->norm[k] < VAST))
            continue;
        if (kry_arena_left(&call->arena) < spare + kry_vector_bytes(&call->space))
            return kry_fail(
                &call->message, KRYPHI_MEMORY_LIMIT,
                "an input of norm %.0e needs another vector of workspace, %zu bytes; raise the memory limit",
                inputs->norm[k], kry_vector_bytes(&call->space));
        double *copy = kry_vector_take(&call->space, &call->arena);
        const double factor = inputs->norm[k] < 1 ? MAGNIFIED : REDUCED;
        inputs->norm[k] = kry_scale(&call->space, copy, factor, request->v[k]);
        request->v[k] = copy;
        request->weight[k] = kry_wide_times(request->weight[k], 1 / factor);
    }
    return KRYPHI_OK;
}
