/* Arnoldi on the whole space ends any stiffness, and has a bound on its rounding. In unequal units that bound is huge,
 * and it is small again in an inner product that weighs each unknown by the size that it reaches. Those sizes come from
 * the powers of the operator on the data, which show the fast modes, and then from the result, which shows the slow. */
#include "solver/balance.h"

#include "vector/entries.h"
#include "vector/weights.h"

enum {
    /* Powers that are taken at least, so that the moduli of an oscillation have averaged out. */
    LEAST_POWERS = 12,
    ROUNDS = 3
};

/* The size of an unknown that the data never reach, beside theirs. */
static const double UNREACHED = 1e-60;

/* Sizes are relative to the data of the last output. */
static kryphi_status size_by_powers(kry_plan *plan, const kry_problem *problem, const kry_result *result, double *sizes)
{
    kry_call *call = &plan->solver->call;
    const size_t mark = call->arena.used;
    const kry_system system = {.factor = problem->factor};
    kry_ring ring = kry_ring_take(call, &system, (kry_ellipse){.capacity = fmax(plan->extent.radius, 1)});
    double weights[KRYPHI_MAX_ORDER + 1];
    kry_fill_random(&call->space, ring.vector[0]);
    kry_add_moduli(&call->space, sizes, 0, UNREACHED, ring.vector[0]);
    for (int k = 0; k <= problem->last; k++) {
        weights[k] = kry_ratio(problem->weight[k], kry_widen(kry_last_output(result)->data));
        if (problem->v[k])
            kry_add_moduli(&call->space, sizes, 1, weights[k], problem->v[k]);
    }
    kry_fill_shaped(&call->space, ring.vector[0], (size_t)problem->last + 1, problem->v, weights, 0);
    for (size_t power = 0, powers = kry_max(call->op.dimension, LEAST_POWERS); power < powers; power++) {
        kry_log_norms norms;
        KRY_TRY(kry_ring_probe(&ring, 1, &norms));
        kry_add_moduli(&call->space, sizes, 1, exp(ring.log_scale) * 2 / (double)powers, kry_ring_vector(&ring, 0));
    }
    call->arena.used = mark;
    return KRYPHI_OK;
}

/* A result that has decayed must have kept its own digits, as the series would, unless that is too long. */
static bool is_good(const kry_problem *problem, const kry_result *result, const kry_output *output, double cost)
{
    const double own_rounding = kry_excused_rounding(problem, result, output) * fmin(1, output->norm / output->data);
    return kry_is_certain(problem, result, output) &&
           (isinf(cost) || output->rounding <= kry_tolerance(problem, output->norm) + own_rounding);
}

/* The norms and bounds of the outputs come back in the 2-norm, which is at most stretch times that of the metric. */
static kryphi_status run_in_metric(kry_plan *plan, const kry_problem *problem, kry_result *result, const double *metric,
                                   double stretch)
{
    kry_space *space = &plan->solver->call.space;
    kry_problem weighed = *problem;
    kry_result found = *result;
    weighed.balanced = true;
    weighed.atol = 0;
    weighed.rtol = DBL_EPSILON;
    space->metric = metric;
    for (int k = 0; k <= problem->last; k++)
        weighed.size[k] =
            problem->v[k] ? fabs(kry_narrow_times(problem->weight[k], kry_norm(space, problem->v[k]))) : 0;
    plan->solver->call.stats.restarts++;
    const kryphi_status status = kry_backend_run(plan, KRY_BY_KRYLOV, &weighed, &found);
    space->metric = NULL;
    KRY_TRY(status);
    result->whole = found.whole;
    result->doubted = !found.whole;
    for (kry_output *output = result->outputs; output < result->outputs + result->count; output++) {
        output->norm = kry_norm(space, output->w);
        output->error *= stretch;
        output->rounding *= stretch;
    }
    return KRYPHI_OK;
}

static kryphi_status balance(kry_plan *plan, const kry_problem *problem, kry_result *result, double cost, bool *certain)
{
    kry_call *call = &plan->solver->call;
    const kry_output *last = kry_last_output(result);
    double *sizes = kry_vector_take(&call->space, &call->arena), *metric = kry_vector_take(&call->space, &call->arena);
    KRY_TRY(size_by_powers(plan, problem, result, sizes));
    for (int round = 0; round < ROUNDS && !*certain; round++) {
        const double stretch = kry_metric_from_units(&call->space, sizes, metric) * sqrt((double)call->space.total);
        if (!isfinite(stretch))
            break;
        KRY_TRY(run_in_metric(plan, problem, result, metric, stretch));
        *certain = true;
        for (const kry_output *output = result->outputs; output <= last; output++)
            *certain = *certain && is_good(problem, result, output, cost);
        kry_add_moduli(&call->space, sizes, 1, fmin(1 / last->data, DBL_MAX), last->w);
    }
    return KRYPHI_OK;
}

kryphi_status kry_solve_balanced(kry_plan *plan, const kry_problem *problem, kry_result *result, double cost,
                                 bool *certain)
{
    kry_call *call = &plan->solver->call;
    const size_t mark = call->arena.used, own = 2 * kry_vector_bytes(&call->space);
    *certain = false;
    if (plan->balanced || problem->lenient || problem->traits.hermitian || !kry_whole_space_is_nearer(call, cost) ||
        kry_arena_left(&call->arena) < own + kry_backend_least_bytes(KRY_BY_KRYLOV, &call->space, problem->last))
        return KRYPHI_OK;
    plan->balanced = true;
    const kryphi_status status = balance(plan, problem, result, cost, certain);
    call->arena.used = mark;
    return kry_is_refusal(status) || status == KRYPHI_OVERFLOW ? KRYPHI_OK : status;
}
