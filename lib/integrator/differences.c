#include "integrator/differences.h"

#include "integrator/evaluate.h"

/* A state near 0 has the size of this part of what f adds to it in the step. */
static const double SIZE_FROM_CHANGE = 0.01;

/* In units of the tolerance an increment is at least the first, which outweighs cancellation within f. Beyond one unit
 * it is at most the second part of u, so that small components are not thrown far. */
static const double LEAST_INCREMENT = 1e-3, LARGEST_PART = 1e-4;

/* The multiple of x stays between this and its inverse, so that neither u + multiple x nor the quotient overflows. */
static const double LEAST_MULTIPLE = 1e-290;

/* The two offsets in time stay within half the step. */
static const double LARGEST_OFFSET = 0.25;

/* f where the Jacobian is taken, as the user gave it. With a mass matrix, that is kept only for the start. */
static const double *base(const kryphi_integrator *it)
{
    return it->op->mass.solve ? it->work.base : it->step.landed ? it->work.next_f : it->step.f;
}

void kry_size_state(kryphi_integrator *it)
{
    kry_step *step = &it->step;
    const double *trend = step->columns[KRY_TREND];
    const double push = kry_norm(&it->space, step->f) + (trend ? kry_norm(&it->space, trend) : 0);
    step->size = step->norm + SIZE_FROM_CHANGE * fabs(step->h) * push;
    if (!(step->size > 0 && isfinite(step->size)))
        step->size = 1;
}

/* The multiple of x that is added to u. */
static double increment(kryphi_integrator *it, const double *x, double relative)
{
    const kry_norms norms = kry_is_adaptive(it) ? kry_weighted_norms(&it->space, it->work.weights, x)
                                                : (kry_norms){kry_norm(&it->space, x), 0};
    const double plain = norms.plain > 0 ? relative * (it->step.size / norms.plain) : 1;
    if (!isnormal(norms.weighted))
        return plain;
    const double largest = fmax(1, LARGEST_PART * it->scales.digits);
    return fmax(LEAST_INCREMENT / norms.weighted, fmin(plain, largest / norms.weighted));
}

static kryphi_status evaluate_nearby(kryphi_integrator *it, double multiple, const double *x, double *load)
{
    kry_form(&it->space, (kry_combination){it->work.probe, 0, 2, (const double *[]){kry_jacobian_state(it), x},
                                           (double complex[]){1, multiple}});
    return kry_evaluate_load(it, KRY_NEARBY, kry_jacobian_time(it), it->work.probe, load);
}

kryphi_status kry_difference_in_u(kryphi_integrator *it, kry_difference how, const double *x, double *y,
                                  kry_quotient *q)
{
    const double wanted = how.stretch * increment(it, x, how.central ? KRY_CENTRAL : KRY_FORWARD);
    const double multiple = fmax(LEAST_MULTIPLE, fmin(wanted, 1 / LEAST_MULTIPLE));
    *q = how.central ? (kry_quotient){0.5 / multiple, it->work.other} : (kry_quotient){1 / multiple, base(it)};
    KRY_TRY(evaluate_nearby(it, multiple, x, y));
    return how.central ? evaluate_nearby(it, -multiple, x, it->work.other) : KRYPHI_OK;
}

/* load = f(t + offset, u) - f(t, u), with its norm. */
static kryphi_status change_in_time(kryphi_integrator *it, double offset, double *load, double *norm)
{
    const double *before = base(it);
    KRY_TRY(kry_evaluate_load(it, KRY_RHS, it->step.t + offset, it->step.u, load));
    *norm = kry_combine(&it->space, (kry_combination){load, 1, 1, &before, &(double complex){-1}});
    return kry_integrator_settle(it, KRYPHI_OK);
}

/* Of second order, and within the step: f may have a jump at its start. An f that does not change costs one call. */
kryphi_status kry_difference_in_t(kryphi_integrator *it, double *load, bool *zero)
{
    const double t = it->step.t, h = it->step.h;
    const double offset = h * fmin(KRY_CENTRAL * cbrt(fmax(1, fabs(t / h))), LARGEST_OFFSET);
    const double near = (t + offset) - t, far = (t + 2 * offset) - t;
    double norm = 0;
    if (near != 0 && far != near)
        KRY_TRY(change_in_time(it, far, it->work.other, &norm));
    *zero = norm == 0;
    if (*zero)
        return KRYPHI_OK;
    KRY_TRY(change_in_time(it, near, load, &norm));
    const double unit = h / (far - near);
    kry_form(&it->space, (kry_combination){load, unit * far / near, 1, (const double *[]){it->work.other},
                                           &(double complex){-unit * near / far}});
    return KRYPHI_OK;
}
