/* The matvec by rows: its check against the whole matvec, and products that are fused with sweeps. */
#include "operator/rows.h"

#include "core/environment.h"
#include "vector/entries.h"
#include "vector/team.h"

/* Two orders of summation differ by up to the first in norm, or by the second times a callback's own defect. */
static const double ROUNDING = 64 * DBL_EPSILON, DEFECTS = 10;

/* Entries in small units count for nothing in a norm. Each may differ by this part of itself, which cancellation in a
 * product with a random vector brings about once in 1e13 entries. */
static const double OF_AN_ENTRY = 0.01;

bool kry_rows_need_check(const kry_call *call)
{
    return call->op.rows.apply && !kry_is_spread(&call->space) && !kry_has_rows(call);
}

static kryphi_status check_reach(kry_call *call, double *const v[KRY_LINEARITY_VECTORS])
{
    size_t entry = SIZE_MAX;
    if (call->op.rows.reach < call->op.n)
        KRY_TRY(kry_count_matvec(call, "rows",
                                 kry_find_overreach(&call->space, &call->op.rows, v[0], v[1], v[2], v[3], &entry)));
    if (entry == SIZE_MAX)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                    "row %zu reads x beyond the stated reach of %zu, as at a periodic boundary; raise the reach, or "
                    "give SIZE_MAX",
                    entry, call->op.rows.reach);
}

/* Overwrites both. */
static bool is_small_in_each_entry(kry_space *space, double *difference, double *product)
{
    kry_form(space, (kry_combination){.out = product, .keep = OF_AN_ENTRY});
    kry_keep_excess(space, difference, product);
    return kry_norm(space, difference) == 0;
}

static kryphi_status check_agreement(kry_call *call, double *const v[KRY_LINEARITY_VECTORS], double defect)
{
    kry_space *space = &call->space;
    double *x = v[0], *by_rows = v[1], *whole = v[2], *difference = v[3];
    kry_fill_random(space, x);
    KRY_TRY(kry_count_matvec(call, "matvec", KRY_CALL_USER(call->op.matvec(call->op.user, x, whole))));
    const double norm = kry_norm(space, whole);
    if (!isfinite(norm))
        return kry_matvec_not_finite(call);
    kry_scale(space, by_rows, NAN, x); /* an entry that the rows leave out then shows */
    kry_stage stage = {
        x, by_rows, 1, {{difference, 0, 2, (const double *[]){whole, by_rows}, (double complex[]){1, -1}}}, {0}};
    KRY_TRY(kry_count_matvec(call, "rows", kry_wave(space, &call->op.rows, &stage, 1)));
    if (stage.norms[0] <= (ROUNDING + DEFECTS * defect) * norm &&
        (defect > 0 || is_small_in_each_entry(space, difference, whole)))
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                    "the rows callback disagrees with the matvec, by %.1e of the product; it must write row i into "
                    "y[i - begin], for every i from begin to before end",
                    stage.norms[0] / norm);
}

kryphi_status kry_check_rows(kry_call *call, double defect)
{
    const size_t mark = call->arena.used;
    double *v[KRY_LINEARITY_VECTORS];
    for (int i = 0; i < KRY_LINEARITY_VECTORS; i++)
        v[i] = kry_vector_take(&call->space, &call->arena);
    KRY_TRY(check_agreement(call, v, defect));
    KRY_TRY(check_reach(call, v));
    call->checked_rows = call->op.rows_version;
    call->arena.used = mark;
    return KRYPHI_OK;
}

size_t kry_fused_depth(const kry_call *call, size_t vectors)
{
    if (!kry_has_rows(call) || call->op.mass.solve || call->op.shift != 0 || call->stats.matvecs >= call->budget)
        return 0;
    return kry_min(kry_wave_depth(&call->space, &call->op.rows, vectors), call->budget - call->stats.matvecs);
}

kryphi_status kry_fused_products(kry_call *call, kry_stage stages[], size_t depth)
{
    const int code = kry_wave(&call->space, &call->op.rows, stages, depth);
    for (size_t s = 0; s < depth; s++)
        KRY_TRY(kry_count_matvec(call, "rows", code));
    return KRYPHI_OK;
}
