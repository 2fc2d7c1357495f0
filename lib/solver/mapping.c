/* One Krylov space takes any scalar function. Restarts, the series and shifted solves need the differential equation of
 * a sum of phi-functions, and so does a result that is to be confirmed. They get one sum if its terms cancel little,
 * and otherwise one for each piece of the interval. */
#include "solver/mapping.h"

#include "solver/agreement.h"
#include "solver/choice.h"
#include "solver/confirm.h"

/* A single sum that cancels by more than this is not worth trying. */
static const double HOPELESS_CANCELLATION = 1e9;

/* Runs over the pieces. The error that a piece leaves may grow in the later ones, which only another run shows. */
enum {
    MOST_RUNS = 5
};
static const double STRICTER = 0.03;

static kryphi_status in_one_space(kry_plan *plan, kry_problem problem, kry_output *output, bool *solved)
{
    kry_result result = {.outputs = output, .count = 1};
    kry_outcome outcome;
    const kry_krylov_limits limits = {.norm = kry_matvec_limit(plan), .far_from_normal = true};
    const kryphi_status status = kry_backend_try_krylov(plan, &problem, &result, limits, &outcome);
    if (status != KRYPHI_OK || outcome != KRY_SOLVED)
        return kry_is_refusal(status) || status == KRYPHI_OVERFLOW ? KRYPHI_OK : status;
    KRY_TRY(kry_doubt_unseen(plan, &problem, &result));
    *solved = kry_is_certain(&problem, &result, output);
    plan->solver->call.stats.error_estimate = kry_error_estimate(&problem, &result, output);
    return KRYPHI_OK;
}

/* Piece i as a sum that starts from this vector, which is the output so far over its unit. The data of the contract are
 * the monomials, without the factorials that the weights of the phi-functions have. */
static kry_problem pose_piece(const kry_problem *whole, size_t i, const double *state, double unit, kry_output *output)
{
    const kry_mapping *mapping = whole->mapping;
    kry_problem piece = *whole;
    piece.mapping = NULL;
    piece.factor /= (double)mapping->count;
    piece.traits.gain /= (double)mapping->count;
    piece.weight[0] = kry_widen(unit);
    piece.size[0] = i > 0 ? output->norm : 0;
    piece.v[0] = piece.size[0] > 0 ? state : NULL;
    for (int k = 1; k <= mapping->terms; k++) {
        piece.weight[k] = kry_wide_times(whole->weight[1], mapping->weight[i][k - 1]);
        piece.size[k] = whole->size[1] * fabs(mapping->weight[i][k - 1]);
        piece.v[k] = piece.size[k] > 0 ? whole->v[1] : NULL;
    }
    for (piece.last = mapping->terms; piece.last > 0 && !piece.v[piece.last];)
        piece.last--;
    for (piece.first = 0; piece.first < piece.last && !piece.v[piece.first];)
        piece.first++;
    output->data = hypot(piece.size[0], whole->size[1] / (double)mapping->count);
    for (int k = 1; piece.fixed_rule && k <= piece.last; k++) /* such a rule rounds relative to the weights */
        output->data = hypot(output->data, piece.size[k]);
    return piece;
}

/* The result is then that of the whole, with the sum of the pieces' estimates in the statistics. */
static kryphi_status by_pieces(const kry_plan *plan, const kry_problem *whole, double *state, kry_result *result)
{
    kry_call *call = &plan->solver->call;
    kry_output *output = result->outputs;
    double estimate = 0;
    for (size_t i = 0; i < whole->mapping->count; i++) {
        const double unit = i > 0 ? ldexp(1, ilogb(fmax(output->norm, DBL_MIN))) : 1;
        if (i > 0)
            kry_scale(&call->space, state, 1 / unit, output->w);
        const kry_problem piece = pose_piece(whole, i, state, unit, output);
        *result = (kry_result){.outputs = output, .count = 1};
        KRY_TRY(kry_solve_and_confirm(plan->solver, plan->settings, &piece, result, &(size_t){0}));
        call->stats.restarts += i > 0;
        estimate += call->stats.error_estimate;
    }
    call->stats.error_estimate = estimate;
    result->stiffness *= (double)whole->mapping->count;
    output->data = whole->size[1];
    return KRYPHI_OK;
}

/* Rounding the weights costs what the monomials cancel, and every run has that in common. A fixed rule is for studies,
 * and reports its losses in the estimate. */
static kryphi_status in_one_sum(const kry_plan *plan, kry_problem problem, kry_output *output, bool *solved)
{
    kry_mapping single = *problem.mapping;
    const bool can_divide = single.terms > 1;
    const double cancellation = kry_mapping_divide(&single, 1);
    if (cancellation > HOPELESS_CANCELLATION)
        return KRYPHI_OK;
    kry_result result = {.outputs = output, .count = 1};
    problem.mapping = &single;
    const kryphi_status status = by_pieces(plan, &problem, NULL, &result);
    if (status != KRYPHI_OK)
        return status == KRYPHI_INACCURATE && can_divide ? KRYPHI_OK : status;
    const double lost = cancellation * DBL_EPSILON * fmax(output->data, output->norm) / 2;
    *solved = problem.fixed_rule || lost <= kry_allowed(&problem, &result, output) / 2;
    plan->solver->call.stats.error_estimate += kry_in_user_units(&problem, lost);
    return KRYPHI_OK;
}

/* Each run is stricter than the one before and rounds differently, so their difference is about the error of the first.
 */
static kryphi_status until_runs_agree(const kry_plan *plan, kry_problem problem, double *state, kry_output *output)
{
    kry_call *call = &plan->solver->call;
    kry_result result = {.outputs = output, .count = 1};
    kry_output kept = *output; /* its sketch is out of the way of the pieces' own comparisons */
    for (int run = 0; run < MOST_RUNS; run++) {
        problem.strictness *= STRICTER;
        problem.dither = kry_dither(run);
        KRY_TRY(by_pieces(plan, &problem, state, &result));
        kry_find_change(&call->space, &kept);
        if (run > 0 && kept.change <= kry_allowed(&problem, &result, output) / 4) {
            call->stats.error_estimate += kry_in_user_units(&problem, kept.change);
            return KRYPHI_OK;
        }
        problem.least_component *= STRICTER;
        call->stats.restarts++;
    }
    return kry_fail(&call->message, KRYPHI_INACCURATE,
                    "the terms of the polynomial cancel, and the operator magnifies the errors of taking it in pieces "
                    "to %.0e of the result; raise rtol, or shorten the time",
                    kept.change / output->norm);
}

/* The pieces are so short that the derivatives of p, the weights of their sums, are not far above p itself. */
static kryphi_status in_many_sums(const kry_plan *plan, kry_problem problem, kry_output *output)
{
    kry_call *call = &plan->solver->call;
    kry_mapping divided = *problem.mapping;
    const size_t least =
        kry_backend_least_bytes(kry_backend_named(plan->settings->backend), &call->space, divided.terms);
    if (kry_arena_left(&call->arena) < least + kry_vector_bytes(&call->space))
        return kry_fail(&call->message, KRYPHI_MEMORY_LIMIT,
                        "the terms of the polynomial cancel, which needs another vector of workspace, %zu bytes; raise "
                        "the memory limit",
                        kry_vector_bytes(&call->space));
    size_t count = divided.count;
    while (count < KRY_MOST_PIECES && 2 * count < (size_t)divided.terms + 1)
        count *= 2;
    kry_mapping_divide(&divided, count);
    problem.mapping = &divided;
    return until_runs_agree(plan, problem, kry_vector_take(&call->space, &call->arena), output);
}

/* A monomial is a single phi-function, whose own bounds are tighter. */
static bool suits_one_space(const kry_settings *settings, const kry_problem *problem)
{
    const kry_polynomial *p = &problem->mapping->p;
    int monomials = 0;
    for (int j = 0; j <= p->degree; j++)
        monomials += p->coefficient[j] != 0;
    return monomials > 1 && kry_backend_named(settings->backend) == KRY_BY_KRYLOV &&
           settings->projection != KRYPHI_PROJECTION_SHIFTED && !problem->fixed_rule;
}

kryphi_status kry_solve_mapping(kryphi_solver *solver, const kry_settings *settings, const kry_problem *problem,
                                kry_output *output)
{
    kry_plan plan = {.solver = solver, .settings = settings, .first = KRY_BY_KRYLOV};
    bool solved = false;
    if (suits_one_space(settings, problem)) {
        KRY_TRY(in_one_space(&plan, *problem, output, &solved));
        solver->call.stats.restarts += !solved;
    }
    if (!solved)
        KRY_TRY(in_one_sum(&plan, *problem, output, &solved));
    return solved ? KRYPHI_OK : in_many_sums(&plan, *problem, output);
}
