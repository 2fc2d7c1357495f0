/* The bounds of a run assume the worst. For an operator far from normal, or a mode that grows from a tiny share, they
 * exceed the contract although the result may be good. A witness must then confirm it: the series, which fails
 * differently from any route with inner products, or where that is too long, the same route on other terms. */
#include "solver/confirm.h"

/* A method rounds relative to the data of the furthest time. An output whose own are below this part of them would keep
 * that error in every run, so it is solved apart. */
static const double SMALL_BESIDE = 0.1;

/* The columns of H show the norm of the operator within this factor, once the space has met all of it. */
static const double UNSEEN = 4;

/* A tolerance that a message suggests has this much to spare, and is of use only below the second. */
static const double SPARE = 4, LOOSEST = 0.5;

typedef struct {
    kry_plan plan;
    kry_problem *problem;
    bool blind;     /* the bounds allow that all of the result is lost, and two results that have vanished agree */
    double bound;   /* of the relative error by rounding, from the first run */
    double scatter; /* the same from the last witness; Inf if none could run */
    bool tried[KRY_ROUTES];
} inquiry;

/* The largest error of rounding over the norm of its output, and with truncation set of all errors. */
static double relative_error(const kry_problem *problem, bool truncation)
{
    double worst = 0;
    for (const kry_output *output = problem->outputs; output < problem->outputs + problem->count; output++)
        worst = kry_worse(worst, (output->noise + (truncation ? output->error : 0)) / output->norm);
    return worst;
}

static bool may_be_lost(const kry_problem *problem)
{
    for (const kry_output *output = problem->outputs; output < problem->outputs + problem->count; output++)
        if (!(output->noise < SMALL_BESIDE * output->data))
            return true;
    return false;
}

/* Rounds up to a power of ten. */
static double suggested_rtol(double relative)
{
    return pow(10, ceil(log10(SPARE * relative)));
}

static kryphi_status refuse(const inquiry *q)
{
    kry_call *call = &q->plan.solver->call;
    const kry_problem *problem = q->problem;
    const bool inexact = problem->precision > DBL_EPSILON;
    const double rtol = suggested_rtol(inexact && suggested_rtol(q->bound) < LOOSEST ? q->bound : fmin(q->bound, q->scatter));
    kry_message remedy = {"shorten the time"};
    if (rtol < LOOSEST)
        kry_fail(&remedy, KRYPHI_OK, "raise rtol to %.0e, or shorten the time", rtol);
    if (inexact)
        return kry_fail(&call->message, KRYPHI_INACCURATE,
                        "the matvec is linear only to %.0e, as in single precision or with an inner iteration, and the "
                        "action magnifies that beyond the tolerance; compute it more precisely, %s",
                        problem->precision, remedy.text);
    if (kry_is_too_stiff(problem) && !(rtol < LOOSEST))
        return kry_too_stiff(call, problem, problem->stiffness);
    if (isinf(q->scatter) && !q->tried[KRY_BY_SERIES] && q->plan.extent.radius > 0)
        return kry_series_too_long(&q->plan, problem);
    return kry_fail(&call->message, KRYPHI_INACCURATE,
                    "%s, so that runs which differ only in rounding do not agree within the tolerance; %s",
                    kry_is_too_stiff(problem) ? "the rounding of the fast modes of hA reaches the slow ones"
                                              : "the operator magnifies rounding errors",
                    remedy.text);
}

/* A witness that refuses says nothing. It may have spoilt the outputs, which the next then cannot agree with at once. */
static kryphi_status hear(inquiry *q, kry_route witness, bool *agreed)
{
    if (*agreed || q->tried[witness])
        return KRYPHI_OK;
    q->tried[witness] = true;
    const bool blind = q->blind && witness != KRY_BY_SERIES;
    const kryphi_status status = kry_seek_agreement(&q->plan, q->problem, witness, blind, agreed);
    q->scatter = status == KRYPHI_OK ? fmin(q->scatter, relative_error(q->problem, true)) : q->scatter;
    kry_call *call = &q->plan.solver->call;
    if (status == KRYPHI_BUDGET_EXHAUSTED && q->problem->precision == DBL_EPSILON)
        return kry_fail(&call->message, status,
                        "the operator may magnify rounding errors, and the budget of %zu matvecs ran out before other "
                        "runs had confirmed the result; raise the budget, or shorten the time",
                        call->budget);
    return kry_is_refusal(status) || status == KRYPHI_BUDGET_EXHAUSTED || (status == KRYPHI_OVERFLOW && witness != KRY_BY_SERIES) ? KRYPHI_OK : status;
}

/* A route is its own first witness if that is far cheaper than the series and fails differently enough: Arnoldi on the
 * whole space, where only rounding is in question, and solves, which then take another pole or more nodes. */
static bool is_own_witness(const inquiry *q)
{
    const kry_problem *problem = q->problem;
    if (q->plan.first == KRY_BY_KRYLOV)
        return problem->whole && !q->blind;
    return !problem->look.unbalanced;
}

/* Beyond this, rounding leaves Lanczos or Arnoldi no digit of a slow eigenvalue. Its mode may vanish in every run. */
static bool keeps_a_digit(const inquiry *q)
{
    return q->plan.first != KRY_BY_KRYLOV || q->problem->lenient || kry_eigenvalue_shift(q->problem, q->problem->norm) < 1;
}

static kryphi_status confirm(inquiry *q)
{
    kry_problem *problem = q->problem;
    const kry_route own = q->plan.first;
    const bool may_solve = q->plan.solver->call.op.solves.solve && kry_is_free_to_choose(q->plan.settings) &&
                           q->plan.settings->backend == KRYPHI_BACKEND_AUTO && !q->plan.solves_refused;
    bool agreed = false;
    double cost = INFINITY;
    if (problem->precision > fmax(problem->rtol, DBL_EPSILON) && suggested_rtol(q->bound) < LOOSEST && problem->atol == 0)
        return refuse(q);
    if (own == KRY_BY_SERIES || (is_own_witness(q) && keeps_a_digit(q)))
        KRY_TRY(hear(q, own, &agreed));
    if (!agreed && !problem->fixed_rule)
        KRY_TRY(kry_series_cost(&q->plan, problem, &cost));
    if (isfinite(cost))
        KRY_TRY(hear(q, KRY_BY_SERIES, &agreed));
    if (isinf(cost) && may_solve)
        KRY_TRY(hear(q, KRY_BY_SHIFT_INVERT, &agreed));
    if (isinf(cost) && keeps_a_digit(q))
        KRY_TRY(hear(q, own, &agreed));
    return agreed ? KRYPHI_OK : refuse(q);
}

/* A space that has met only a tame part of the operator says nothing of what the rest makes of its errors. */
static kryphi_status doubt_unseen(kry_plan *plan, kry_problem *problem)
{
    if (plan->first != KRY_BY_KRYLOV || problem->lenient || problem->look.gain <= UNSEEN * (1 + problem->norm))
        return KRYPHI_OK;
    KRY_TRY(kry_solver_look(plan->solver, problem, true));
    problem->doubted |= problem->look.gain > UNSEEN * (1 + problem->norm);
    return KRYPHI_OK;
}

/* Returns how many of the first outputs are to be solved apart, and sets whether all the others are certain. */
static size_t defer_small(const kry_problem *problem, bool *certain)
{
    const kry_output *last = &problem->outputs[problem->count - 1];
    *certain = true;
    for (size_t i = problem->count; i-- > 0;) {
        if (kry_is_certain(problem, &problem->outputs[i]))
            continue;
        if (problem->outputs[i].data < SMALL_BESIDE * last->data)
            return i + 1;
        *certain = false;
    }
    return 0;
}

kryphi_status kry_solve_and_confirm(kryphi_solver *solver, const kry_settings *settings, const kry_problem *problem,
                                    size_t *deferred)
{
    kryphi_stats *stats = &solver->call.stats;
    kry_problem asked = *problem;
    inquiry q = {.plan = {solver, settings}, .problem = &asked, .scatter = INFINITY};
    KRY_TRY(kry_backend_solve(&q.plan, &asked));
    KRY_TRY(doubt_unseen(&q.plan, &asked));
    bool certain;
    *deferred = defer_small(&asked, &certain);
    asked.outputs += *deferred;
    asked.count -= *deferred;
    stats->restarts += *deferred > 0;
    q.blind = may_be_lost(&asked);
    q.bound = asked.doubted ? INFINITY : relative_error(&asked, false);
    const kryphi_status status = certain ? KRYPHI_OK : confirm(&q);
    stats->error_estimate = 0;
    for (const kry_output *output = asked.outputs; output < asked.outputs + asked.count; output++) {
        const long double noise = fmaxl(output->noise, kry_common_rounding(&asked, output));
        stats->error_estimate = kry_worse(stats->error_estimate, output->error + noise + output->deviation);
    }
    return status;
}
