/* The driver: it chooses where each step ends, has a stepper take it, and accepts the result. */
#include "integrator/integrator.h"

/* Times closer than this part of their size are the same: the step, its multiple, their sum with the origin and the
 * user's own time each bring a rounding. */
static const double TIME_ROUNDING = 4 * DBL_EPSILON;

static double slack(const kryphi_integrator *it, double t)
{
    return TIME_ROUNDING * fmax(fabs(it->origin), fabs(t));
}

/* How far b is ahead of a, in the direction of the steps. */
static double lead(const kryphi_integrator *it, double a, double b)
{
    return it->h > 0 ? b - a : a - b;
}

static double end_of_step(const kryphi_integrator *it)
{
    return it->origin + (double)(it->taken + 1) * it->h;
}

static kryphi_status check_resolution(kryphi_integrator *it, double t)
{
    if (fabs(it->h) > 2 * slack(it, t))
        return KRYPHI_OK;
    return kry_fail(&it->message, KRYPHI_INVALID_ARGUMENT,
                    "the step %g is lost in the rounding of the time %g; lengthen it, or count time from nearer by",
                    it->h, fabs(t) > fabs(it->origin) ? t : it->origin);
}

static kryphi_status compute_next(kryphi_integrator *it, double h)
{
    it->change = 0;
    KRY_TRY(kry_evaluate_rhs(it, it->t, it->u, it->work.f));
    if (it->method->starter && h == it->h)
        return kry_multistep_step(it);
    return kry_runge_kutta_step(it, kry_one_step_method(it->method), h);
}

static void accept(kryphi_integrator *it, double h, double t)
{
    const bool on_grid = t == end_of_step(it);
    double *old = it->u;
    it->u = it->next;
    it->next = old;
    it->norm = (double)kry_norm(&it->space, it->u);
    it->t = t;
    it->taken++;
    it->stats.steps++;
    if (!on_grid)
        kry_integrator_anchor(it, h != it->h);
}

/* A step of size h that ends at the time t. */
static kryphi_status take_step(kryphi_integrator *it, double h, double t)
{
    it->space.reductions = 0;
    const kryphi_status status = compute_next(it, h);
    if (status == KRYPHI_OK)
        accept(it, h, t);
    it->stats.reductions += it->space.reductions;
    if (status != KRYPHI_OK || !it->observer || it->observer(it->observer_user, t, it->u) == 0)
        return status;
    return kry_fail(&it->message, KRYPHI_CANCELLED, "the observer stopped the run at t = %.15g; call again to go on",
                    t);
}

static kryphi_status step_until(kryphi_integrator *it, double t)
{
    while (lead(it, it->t, t) > slack(it, t)) {
        const double end = end_of_step(it), beyond = lead(it, t, end);
        if (beyond < -slack(it, t))
            KRY_TRY(take_step(it, it->h, end));
        else
            KRY_TRY(take_step(it, beyond <= slack(it, t) ? it->h : t - it->t, t));
    }
    it->t = t;
    return KRYPHI_OK;
}

static kryphi_status run_to(kryphi_integrator *it, double t)
{
    KRY_TRY(check_resolution(it, t));
    it->busy = true;
    const kryphi_status status = step_until(it, t);
    it->busy = false;
    if (status == KRYPHI_OK) /* a callback may have made a call that was refused */
        it->message.text[0] = '\0';
    return status;
}

kryphi_status kryphi_integrator_step(kryphi_integrator *integrator)
{
    KRY_TRY(kry_integrator_require_ready(integrator));
    return run_to(integrator, end_of_step(integrator));
}

kryphi_status kryphi_integrator_advance(kryphi_integrator *integrator, double t)
{
    KRY_TRY(kry_integrator_require_ready(integrator));
    if (!isfinite(t))
        return kry_fail(&integrator->message, KRYPHI_NOT_FINITE, "t is %g, and must be finite", t);
    if (lead(integrator, integrator->t, t) < -slack(integrator, t))
        return kry_fail(&integrator->message, KRYPHI_INVALID_ARGUMENT,
                        "t = %.15g is behind the present time %.15g for the step %g; change the sign of the step, "
                        "or set the state again",
                        t, integrator->t, integrator->h);
    return run_to(integrator, t);
}
