/* The hyperbola rule of Lopez-Fernandez (2008) on an operator, which is right only for a spectrum in its sector. This
 * cuts the times into windows, and takes for each the fewest nodes whose measured error meets the tolerance. */
#include "resolvent/resolvent.h"

#include "resolvent/window.h"

/* Times within this factor share a contour. It costs them a third more nodes than one alone would need. */
static const double WIDEST_WINDOW = 4;

/* The rule's error between its samples, and on an operator that is nearly normal, is within this factor of them. */
static const double SAFETY = 2;

/* Later runs move the vertex by this part of their dither, so that no two share the rounding of a factorisation. */
static const double VERTEX_DITHER = 0.25;

/* The error of no rule falls faster than e to this power for each node, so fewer need not be tried. */
static const double BEST_RATE = 2;

static const int LADDER[] = {8, 12, 16, 20, 24, 28, 32, 40, 48, 64, 96, KRY_MOST_NODES};
enum {
    RUNGS = sizeof LADDER / sizeof LADDER[0]
};

size_t kry_resolvent_least_bytes(const kry_resolvent_method *method, const kry_space *space, int last)
{
    return kry_max(method->least_bytes(space, last), kry_survey_least_bytes(space));
}

static void take_rule(kry_window *window, const kry_resolvent_plan *plan, int K)
{
    const kry_contour_key key = {K,
                                 window->problem->last,
                                 window->sector.delta,
                                 window->outputs[0].time / window->time,
                                 plan->nodes > 0,
                                 plan->precision};
    window->rule = kry_contour_find(plan->contours, key);
}

static double rule_error(const kry_window *window, const kry_output *output)
{
    return SAFETY * kry_window_bound(window, window->rule->error, output->time);
}

/* The norm of an output, which is a guess until a rule has been evaluated. */
static double expected_norm(const kry_window *window, const kry_output *output)
{
    if (window->evaluated)
        return output->norm;
    return kry_times_exp(window->method->guess * output->data,
                         kry_log_phi_bound(window->problem->first, output->time * window->sector.gamma));
}

/* Whether the rule leaves half the tolerance. */
static bool rule_suffices(const kry_window *window)
{
    for (const kry_output *output = window->outputs; output < window->outputs + window->count; output++)
        if (!(2 * rule_error(window, output) <= kry_window_tolerance(window, output, expected_norm(window, output))))
            return false;
    return true;
}

/* The first rung from this one on that suffices, or after which more nodes no longer help. */
static size_t climb(kry_window *window, const kry_resolvent_plan *plan, size_t rung)
{
    const kry_output *latest = &window->outputs[window->count - 1];
    for (take_rule(window, plan, LADDER[rung]); rung + 1 < RUNGS && !rule_suffices(window); rung++) {
        const double error = rule_error(window, latest);
        const double relative =
            kry_ratio(kry_widen(error), kry_window_grown(window, kry_widen(latest->data), window->time));
        take_rule(window, plan, LADDER[rung + 1]);
        if (relative < 1e3 * DBL_EPSILON && rule_error(window, latest) > error / 2) {
            take_rule(window, plan, LADDER[rung]);
            break;
        }
    }
    return rung;
}

/* The alternating sum is the difference from the rule of half the nodes. If it is larger than it can be on the sector,
 * the operator is far from normal or has an eigenvalue near the contour, and that difference itself counts as the
 * error. It is found at the latest time, and has decayed less at an earlier one. */
static double observed_error(const kry_window *window, const kry_output *output)
{
    if (window->alternating <= SAFETY * kry_window_bound(window, window->rule->alternating, window->time))
        return 0;
    return kry_times_exp(window->alternating, fmax(0, (output->time - window->time) * window->sector.gamma));
}

/* Returns whether every output is within its tolerance. */
static bool add_rule_errors(const kry_window *window, double right)
{
    const kry_problem *problem = window->problem;
    kry_result *result = window->result;
    bool within = true;
    for (size_t i = 0; i < window->count; i++) {
        kry_output *output = &window->outputs[i];
        const double observed = observed_error(window, output);
        if (window->rule->key.fixed)
            output->deviation += rule_error(window, output) + observed;
        else
            output->error += rule_error(window, output) + observed;
        const double moved =
            output->time * (right + kry_eigenvalue_shift(problem, fmax(result->norm, problem->traits.gain)));
        output->rounding = kry_times_exp(problem->precision * (1 + output->time * result->norm) * output->data,
                                         kry_log_phi_bound(problem->first, moved));
        result->doubted |= observed > 0 && !problem->traits.hermitian && !window->rule->key.fixed;
        within =
            within && (window->rule->key.fixed || output->error <= kry_window_tolerance(window, output, output->norm));
    }
    return within;
}

static kryphi_status evaluate(kry_window *window, const kry_resolvent_plan *plan, bool *within)
{
    const size_t mark = window->call->arena.used;
    for (size_t i = 0; i < window->count; i++)
        window->outputs[i].deviation = 0;
    KRY_TRY(window->method->sum(window));
    window->evaluated = true;
    window->call->arena.used = mark;
    /* Far from normal, the Ritz values of the matvec show growth that the eigenvalues do not. */
    const double found = fabs(window->problem->factor) * fmax(kry_survey_reach(plan->survey, 1), plan->survey->right);
    *within = add_rule_errors(window, window->stated ? window->sector.gamma : found);
    return KRYPHI_OK;
}

/* What no rule improves on must be within the contract's rounding. */
static kryphi_status accept_best(const kry_window *window)
{
    for (size_t i = 0; i < window->count; i++) {
        const kry_output *output = &window->outputs[i];
        if (!(output->error <= kry_tolerance(window->problem, output->norm) +
                                   kry_excused_rounding(window->problem, window->result, output) / 2))
            return kry_fail(&window->call->message, KRYPHI_INACCURATE,
                            "the best contour leaves an error of %.1e in a result of norm %.1e; raise rtol, "
                            "or use the Krylov backend",
                            kry_in_user_units(window->problem, output->error),
                            kry_in_user_units(window->problem, output->norm));
    }
    return KRYPHI_OK;
}

/* Runs that are compared must not share the error of one rule. So every other takes the next, where there is one. */
static size_t another_rung(size_t rung, int run)
{
    return run % 2 == 0 ? rung : rung + 1 < RUNGS ? rung + 1 : rung - 1;
}

static kryphi_status solve_window(kry_window *window, const kry_resolvent_plan *plan)
{
    const bool keep = window->method->solves_at_nodes && window->call->op.constant;
    bool within = false;
    if (plan->nodes > 0) {
        take_rule(window, plan, plan->nodes);
        return evaluate(window, plan, &within);
    }
    const double fewest = fmax(keep ? *plan->least_nodes : 0, -log(window->accuracy) / BEST_RATE);
    size_t rung = 0;
    while (rung + 1 < RUNGS && LADDER[rung] < fewest)
        rung++;
    rung = another_rung(climb(window, plan, rung), window->problem->run);
    for (take_rule(window, plan, LADDER[rung]);; window->call->stats.restarts++) {
        if (keep && window->problem->run == 0)
            *plan->least_nodes = LADDER[rung];
        KRY_TRY(evaluate(window, plan, &within));
        if (within || window->outside)
            return KRYPHI_OK;
        /* If the rule was good enough, the operator was not as on the sector, and a finer one may still do. */
        const size_t next = rule_suffices(window) ? kry_min(rung + 2, RUNGS - 1) : climb(window, plan, rung);
        if (next == rung)
            return accept_best(window);
        take_rule(window, plan, LADDER[rung = next]);
    }
}

kryphi_status kry_resolvent_solve(kry_call *call, const kry_problem *problem, kry_result *result,
                                  const kry_resolvent_plan *plan)
{
    KRY_TRY(kry_survey_outline(call, plan->survey, copysign(1, problem->factor) * problem->phase));
    result->norm = result->stiffness = fabs(problem->factor) * plan->survey->radius;
    const double accuracy = kry_relative_tolerance(problem, kry_widen(kry_last_output(result)->data));
    const double widest = plan->nodes > 0 ? 1 : WIDEST_WINDOW;
    for (size_t end = result->count; end > 0;) {
        size_t begin = end - 1;
        while (begin > 0 && result->outputs[begin - 1].time * widest >= result->outputs[end - 1].time)
            begin--;
        kry_window window = {.call = call,
                             .problem = problem,
                             .result = result,
                             .outputs = result->outputs + begin,
                             .count = end - begin,
                             .method = plan->method,
                             .time = result->outputs[end - 1].time,
                             .radius = plan->survey->radius,
                             .accuracy = accuracy};
        KRY_TRY(kry_window_find_sector(&window, plan->survey, plan->claim));
        window.sector.gamma += (problem->dither - 1) * VERTEX_DITHER / window.time;
        const kryphi_status status = solve_window(&window, plan);
        const bool refuted = window.stated && (window.outside || status == KRYPHI_NOT_CONVERGED ||
                                               status == KRYPHI_INACCURATE || status == KRYPHI_OVERFLOW);
        if (!refuted && status != KRYPHI_OK)
            return status;
        plan->claim->refuted |= refuted;
        end = refuted ? result->count : begin;
        call->stats.restarts += refuted;
    }
    return KRYPHI_OK;
}
