/* The public call for the rightmost eigenpairs: its arguments, and the operator's scale. */
#include "core/environment.h"
#include "solver/rightmost.h"
#include "spectrum/arpack.h"
#include "vector/team.h"

/* Dense work grows with the cube of the count, and ARPACK indexes its square. */
enum {
    MOST_PAIRS = 1000
};

static kryphi_status check(kry_call *call, size_t k, double h, const kryphi_eigenpairs **found)
{
    const size_t most = kry_min(call->op.dimension, MOST_PAIRS);
    if (!found)
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT, "found is NULL");
    if (call->op.dimension == 0)
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT, "an operator of order 0 has no spectrum");
    if (k < 1 || k > most)
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                        "k is %zu, and must be from 1 to %zu for an operator of order %zu", k, most,
                        call->op.dimension);
    if (!isfinite(h) || h < 0)
        return kry_fail(&call->message, isfinite(h) ? KRYPHI_INVALID_ARGUMENT : KRYPHI_NOT_FINITE,
                        "h is %g, and must be a positive time, or 0 for the solver's choice", h);
    return kry_arpack_check(call);
}

static kryphi_status publish(kryphi_solver *solver, kry_pairs *pairs, double size, double h)
{
    kry_call *call = &solver->call;
    call->stats.error_estimate = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        const double complex z = size * pairs->values[i];
        if (!isfinite(kry_modulus(z)))
            return kry_fail(&call->message, KRYPHI_OVERFLOW,
                            "an eigenvalue is too large for a double; check the scale of the operator");
        pairs->values[i] = CMPLX(creal(z) + 0, cimag(z) + 0); /* no zero keeps a sign */
        pairs->residuals[i] *= size;
        call->stats.error_estimate = fmax(call->stats.error_estimate, pairs->residuals[i]);
    }
    solver->eigenpairs = (kryphi_eigenpairs){pairs->count, (const double *)pairs->values, pairs->residuals, h / size};
    return KRYPHI_OK;
}

static kryphi_status find(kryphi_solver *solver, const kry_settings *settings, size_t k, double h, double *vectors)
{
    kry_call *call = &solver->call;
    const double size = call->op.scale == 0 ? 1 : cabs(call->op.scale);
    kry_pairs pairs = {
        .count = k, .direction = call->op.scale / size, .rtol = settings->rtol, .atol = settings->atol / size};
    KRY_TRY(kry_solver_reserve(solver, 2 * kry_aligned(k * sizeof *pairs.values) +
                                           kry_rightmost_least_bytes(call, settings, k)));
    pairs.values = kry_arena_take(&call->arena, k, sizeof *pairs.values);
    pairs.residuals = kry_arena_take(&call->arena, k, sizeof *pairs.residuals);
    pairs.vectors = vectors;
    double time = h * size;
    solver->published.epoch = 0;
    KRY_TRY(kry_survey_outline(call, &solver->published, pairs.direction));
    KRY_TRY(kry_find_rightmost(solver, settings, &solver->published, &pairs, &time));
    return publish(solver, &pairs, size, time);
}

static kryphi_status run(kryphi_solver *solver, size_t k, double h, double *vectors, const kryphi_eigenpairs **found)
{
    kry_call *call = &solver->call;
    const kry_settings settings = solver->settings;
    const uint64_t arguments = kry_fingerprint(k, 1, &h);
    KRY_TRY(kry_solver_agree(solver, &settings, check(call, k, h, found), arguments));
    const kryphi_status status = kry_solver_settle(solver, find(solver, &settings, k, h, vectors));
    if (status == KRYPHI_OK && found)
        *found = &solver->eigenpairs;
    else
        call->stats.error_estimate = INFINITY;
    if (status != KRYPHI_BUDGET_EXHAUSTED)
        return status;
    return kry_fail(&call->message, status,
                    "the rightmost eigenvalues have not parted from the others within the budget of %zu matvecs; raise "
                    "it, or give the operator a shifted solve. Neither helps if very many tie in their real parts, as "
                    "for a uniformly damped wave",
                    call->budget);
}

kryphi_status kryphi_solver_find_rightmost(kryphi_solver *solver, size_t k, double h, double *vectors,
                                           const kryphi_eigenpairs **found)
{
    KRY_OWN_ENVIRONMENT;
    if (found)
        *found = NULL;
    KRY_TRY(kry_solver_begin(solver, NULL));
    solver->busy = true;
    return kry_solver_end(solver, run(solver, k, h, vectors, found));
}
