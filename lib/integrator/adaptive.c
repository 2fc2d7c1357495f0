/* Steps under a tolerance: it tries one, estimates its error, and tries again until the controller accepts it. */
#include "integrator/actions.h"
#include "integrator/evaluate.h"

/* Measured: the actions can take this share of the tolerance before they show in the final error. */
static const double ACTION_SHARE = 0.1;

/* The rounding of u may take this share. */
static const double ROUNDING_SHARE = 0.1;

/* The first step is at most this part of the way, so that a state at rest cannot jump over what wakes it. If there is
 * no end and nothing moves, it is the second part of the time, or of 1. */
static const double FIRST_PART = 0.01, BLIND_PART = 1e-6;

/* At t = 0 the time resolves any step, but the inputs of an action hold its third power. */
static const double LEAST_STEP = 1e-80;

/* A step is stretched by up to this to reach the end. */
static const double STRETCH = 1.05;

/* Steps have collapsed in a blow-up if |u| then grows by e within this part of the run so far, or is near overflow. */
static const double EXPLOSIVE = 1e-6, HUGE_NORM = 1e150;

static kryphi_status weigh_state(kryphi_integrator *it)
{
    it->scales.unit = kry_weigh(&it->space, &it->set.tolerances, it->u, it->work.weights);
    it->scales.digits = kry_weighted_norms(&it->space, it->work.weights, it->u).weighted;
    if (DBL_EPSILON * it->scales.digits <= ROUNDING_SHARE)
        return KRYPHI_OK;
    return kry_fail(&it->message, KRYPHI_INACCURATE,
                    "at t = %.15g the tolerance is %.0e of u, which rounding does not allow; raise rtol to %.0e", it->t,
                    1 / it->scales.digits, 2 * DBL_EPSILON / ROUNDING_SHARE);
}

static double weighted_norm(kryphi_integrator *it, const double *x)
{
    return kry_weighted_norms(&it->space, it->work.weights, x).weighted;
}

/* One in which u changes by the part of itself whose power, of the order, is the tolerance. */
static kryphi_status choose_first_step(kryphi_integrator *it, double way)
{
    KRY_TRY(kry_evaluate_slope(it, it->u, it->work.f));
    const double change = pow(1 + it->scales.digits, 1 - 1.0 / it->method->about.order);
    const double h = fmin(change / weighted_norm(it, it->work.slope), FIRST_PART * way);
    it->control.proposal = isfinite(h) ? h : BLIND_PART * fmax(1, fabs(it->t));
    return KRYPHI_OK;
}

static double last_node(const kry_method *method)
{
    double last = 0;
    for (int j = 2; j <= method->about.stages; j++)
        last = fmax(last, method->nodes[j]);
    return last;
}

/* work.error = the true D at the end of the step, less that of the update's polynomial. */
static kryphi_status find_mismatch(kryphi_integrator *it)
{
    const kry_action update = kry_method_update(it->method);
    double complex weights[KRY_COLUMNS] = {0};
    for (int j = 2; j < KRY_COLUMNS; j++)
        for (int k = KRY_MAX_PHI; k >= 1; k--)
            weights[j] = weights[j] / k - update.d[k][j];
    KRY_TRY(kry_stage_defect(it, 1, it->next, it->work.next_f, it->work.error));
    const kry_combination mismatch = {it->work.error, 1, KRY_COLUMNS, it->step.columns, weights};
    return kry_check_growth(it, kry_combine(&it->space, mismatch));
}

/* The stages do not see what f does after the last of them, such as a jump. This is the error if the mismatch at the
 * end holds for all that time. For a smooth f it stays below the method's own estimate. */
static kryphi_status cover_blind_end(kryphi_integrator *it, double *error)
{
    const double blind = 1 - last_node(it->method);
    if (blind == 0 || *error > 1)
        return KRYPHI_OK;
    KRY_TRY(find_mismatch(it));
    if (blind * fabs(it->step.h) * weighted_norm(it, it->work.error) <= 1) /* even with no damping */
        return KRYPHI_OK;
    const double *trend = it->step.columns[KRY_TREND];
    it->step.columns[KRY_ERROR] = it->work.error;
    const kryphi_status status =
        kry_evaluate_action(it, &(kry_action){.d[1][KRY_ERROR] = 1}, &(kry_outputs){1, {blind}, it->work.result});
    it->step.columns[KRY_TREND] = trend;
    KRY_TRY(status);
    *error = fmax(*error, weighted_norm(it, it->work.result[0]));
    return KRYPHI_OK;
}

/* f at the new state is part of the step, since only a shorter step can mend its failure. */
static kryphi_status estimate(kryphi_integrator *it, double t, double *error)
{
    kry_step_begin(it, t - it->t);
    it->step.rtol = 0;
    it->step.atol = ACTION_SHARE * it->scales.unit;
    KRY_TRY(kry_run_stages(it, it->method, it->next, it->work.error));
    *error = weighted_norm(it, it->work.error);
    if (*error <= 1)
        KRY_TRY(kry_evaluate_rhs(it, t, it->next, it->work.next_f));
    return cover_blind_end(it, error);
}

/* The time at which a step of about the proposed length ends. Two equal steps do better than one and a sliver. */
static double end_of_trial(const kryphi_integrator *it, double h, double end)
{
    const double way = fabs(end - it->t);
    if (way <= fmin(it->control.rejected ? h : STRETCH * h, it->set.longest) + kry_time_slack(it->t, end) &&
        isfinite(end))
        return end;
    return it->t + it->direction * (way < 2 * h ? fmax(way / 2, it->set.shortest) : h);
}

static kryphi_status give_up(kryphi_integrator *it, kryphi_status cause, double h)
{
    if (it->growth_time < EXPLOSIVE * fabs(it->t - it->origin) || (it->norm > HUGE_NORM && isfinite(it->growth_time)))
        return kry_fail(&it->message, KRYPHI_BLOW_UP,
                        "the solution blows up near t = %.15g, where |u| = %.1e; end the run before, or check the "
                        "equation",
                        it->t, it->norm);
    const kry_message reason = it->message;
    if (cause != KRYPHI_OK)
        return kry_fail(&it->message, cause, "even with a step of %.1e, %s", h, reason.text);
    return kry_fail(&it->message, KRYPHI_STEP_TOO_SMALL,
                    "at t = %.15g the tolerance needs a step below %.1e, %s; loosen the tolerance, or advance exactly "
                    "to a jump in f and go on from there",
                    it->t, h, h <= it->set.shortest ? "the least allowed" : "which the time cannot resolve");
}

static kryphi_status check_budget(kryphi_integrator *it)
{
    if (it->tried++ < it->set.budget)
        return KRYPHI_OK;
    return kry_fail(&it->message, KRYPHI_BUDGET_EXHAUSTED,
                    "the budget of %zu steps ran out at t = %.15g, with steps of %.1e; call again to go on, raise it, "
                    "or loosen the tolerance%s",
                    it->set.budget, it->t, it->control.proposal,
                    it->method->about.rosenbrock ? "" : ". If f is stiff, choose a Rosenbrock method");
}

/* A step that was cut short to meet the end says little of the next. */
static bool judge(kryphi_integrator *it, const kry_trial *trial, double intended)
{
    const kry_control before = it->control;
    const bool accepted = kry_control_judge(&it->control, trial);
    if (accepted && trial->h < intended / 2 && it->control.proposal > trial->h)
        it->control = before;
    it->stats.rejections += !accepted;
    return accepted;
}

kryphi_status kry_adaptive_step(kryphi_integrator *it, double end, double *t)
{
    const double least = fmax(fmax(it->set.shortest, 4 * kry_time_slack(it->t, 0)), LEAST_STEP);
    KRY_TRY(weigh_state(it));
    if (!it->knows_f)
        KRY_TRY(kry_evaluate_rhs(it, it->t, it->u, it->work.f));
    if (it->control.proposal == 0)
        KRY_TRY(choose_first_step(it, fabs(end - it->t)));
    for (;;) {
        KRY_TRY(check_budget(it));
        const double intended = fmax(fmin(it->control.proposal, it->set.longest), least);
        const size_t solves = it->stats.solves;
        *t = end_of_trial(it, intended, end);
        kry_trial trial = {.h = fabs(*t - it->t), .order = it->method->about.order};
        it->fatal = false;
        const kryphi_status status = estimate(it, *t, &trial.error);
        if (status != KRYPHI_OK && it->fatal)
            return status;
        trial.error = status == KRYPHI_OK ? trial.error : INFINITY;
        trial.work = it->step.work;
        trial.factorised = it->op->constant && it->stats.solves > solves;
        if (judge(it, &trial, intended))
            return KRYPHI_OK;
        if (fmin(trial.h, intended) <= least)
            return give_up(it, status, least);
    }
}
