#include "integrator/jacobian.h"

#include "integrator/evaluate.h"

/* The relative increments that balance truncation and rounding: the square root and the cube root of the machine
 * precision. The error of a forward difference is then about the first, and of a central one the square of the second.
 */
static const double FORWARD = 1.5e-8, CENTRAL = 6e-6;

/* Measured: a Krylov space sees an asymmetry of up to this many times that error. */
static const double NOISE_FACTOR = 100;

/* A forward difference serves an action whose tolerance is this many times its error. */
static const double FORWARD_MARGIN = 10;

/* A state near 0 has the size of this part of what f adds to it in the step. */
static const double SIZE_FROM_CHANGE = 0.01;

/* In units of the tolerance an increment is at least the first, which covers cancellation within f. Beyond one unit
 * it is at most the second part of u, so that small components are not thrown far. */
static const double LEAST_INCREMENT = 1e-3, LARGEST_PART = 1e-4;

static const char JACOBIAN[] = "Jacobian", DIFFERENCES[] = "f(t, u), at a nearby state for a difference,";

/* Combinations that no one needs the norm of. */
static void combine(kryphi_integrator *it, double *out, double keep, size_t count, const double *const in[],
                    const double complex weights[])
{
    kry_sweep(&it->space, &(kry_combination){out, keep, count, in, weights}, 1, NULL, NULL);
}

/* f at the start of the step, as the user gave it. */
static const double *base(const kryphi_integrator *it)
{
    return it->op->mass.solve ? it->work.base : it->step.f;
}

/* The multiple of x that is added to u. */
static double increment(kryphi_integrator *it, const double *x, double relative)
{
    const bool weighted = kry_is_adaptive(it);
    const kry_norms norms = weighted ? kry_weighted_norms(&it->space, it->work.weights, x)
                                     : (kry_norms){(double)kry_norm(&it->space, x), 0};
    const double plain = norms.plain > 0 ? relative * it->step.size / norms.plain : 1;
    if (!isnormal(norms.weighted))
        return plain;
    const double largest = fmax(1, LARGEST_PART * it->scales.digits);
    return fmax(LEAST_INCREMENT / norms.weighted, fmin(plain, largest / norms.weighted));
}

static kryphi_status evaluate_nearby(kryphi_integrator *it, double multiple, const double *x, double *load)
{
    combine(it, it->work.probe, 0, 2, (const double *[]){it->step.u, x}, (double complex[]){1, multiple});
    it->stats.evaluations++;
    return kry_check_code(it, DIFFERENCES, it->step.t, it->rhs(it->user, it->step.t, it->work.probe, load));
}

/* The derivative of f in the direction x is weight * (y - minus), where minus may be NULL. */
typedef struct {
    double weight;
    const double *minus;
} quotient;

static kryphi_status differentiate(kryphi_integrator *it, const double *x, bool central, double *y, quotient *q)
{
    *q = (quotient){1, NULL};
    if (it->set.jacobian)
        return kry_check_code(it, JACOBIAN, it->step.t, it->set.jacobian(it->user, it->step.t, it->step.u, x, y));
    const double multiple = increment(it, x, central ? CENTRAL : FORWARD);
    *q = central ? (quotient){0.5 / multiple, it->work.other} : (quotient){1 / multiple, base(it)};
    KRY_TRY(evaluate_nearby(it, multiple, x, y));
    return central ? evaluate_nearby(it, -multiple, x, it->work.other) : KRYPHI_OK;
}

/* y = the derivative of f, and with linear set of A u too, in the direction x, as a load. */
static kryphi_status multiply(kryphi_integrator *it, const double *x, bool central, bool linear, double *y)
{
    quotient q;
    KRY_TRY(differentiate(it, x, central, y, &q));
    if (linear)
        KRY_TRY(kry_evaluate_matvec(it, x, it->work.probe));
    if (linear || q.minus)
        combine(it, y, q.weight, 2, (const double *[]){q.minus, it->work.probe},
                (double complex[]){q.minus ? -q.weight : 0, linear ? it->op->scale : 0});
    return KRYPHI_OK;
}

static int matvec(void *user, const double *x, double *y)
{
    kry_jacobian *jacobian = user;
    kryphi_integrator *it = jacobian->it;
    jacobian->failure = multiply(it, x, jacobian->central, !kry_operator_is_zero(it->op), y);
    return jacobian->failure != KRYPHI_OK;
}

void kry_jacobian_init(kry_jacobian *jacobian, kryphi_integrator *it, double wanted)
{
    const bool central = wanted < FORWARD_MARGIN * FORWARD;
    const double accuracy = it->set.jacobian ? 0 : central ? CENTRAL * CENTRAL : FORWARD;
    const kryphi_operator op = {.field = KRYPHI_REAL,
                                .n = it->space.length,
                                .longest = it->space.longest,
                                .order = it->space.total,
                                .team = it->op->team,
                                .matvec = matvec,
                                .user = jacobian,
                                .scale = 1,
                                .costly = it->op->costly,
                                .mass = it->op->mass,
                                .gamma = INFINITY,
                                .noise = NOISE_FACTOR * accuracy};
    *jacobian = (kry_jacobian){op, it, central, accuracy, KRYPHI_OK};
}

kryphi_status kry_derivative(kryphi_integrator *it, const double *x, double *out)
{
    it->stats.matvecs++;
    KRY_TRY(multiply(it, x, true, false, kry_load_for(it, out)));
    return kry_unload(it, it->set.jacobian ? JACOBIAN : DIFFERENCES, it->step.t, out);
}

/* load = f(t + offset, u) - f(t, u), with its norm. */
static kryphi_status change_in_time(kryphi_integrator *it, double offset, double *load, long double *norm)
{
    const double *before = base(it);
    KRY_TRY(kry_evaluate_load(it, it->step.t + offset, it->step.u, load));
    *norm = kry_combine(&it->space, (kry_combination){load, 1, 1, &before, &(double complex){-1}});
    return KRYPHI_OK;
}

/* Of second order, and within the step: f may have a jump at its start. An f that does not change costs one call. */
static kryphi_status difference_in_time(kryphi_integrator *it, double *load, bool *zero)
{
    const double t = it->step.t, h = it->step.h;
    const double offset = h * fmin(CENTRAL * cbrt(fmax(1, fabs(t / h))), 0.5);
    const double near = (t + offset) - t, far = (t + 2 * offset) - t;
    long double norm = 0;
    if (near != 0 && far != near)
        KRY_TRY(change_in_time(it, far, it->work.other, &norm));
    *zero = norm == 0;
    if (*zero)
        return KRYPHI_OK;
    KRY_TRY(change_in_time(it, near, load, &norm));
    const double unit = h / (far - near);
    combine(it, load, unit * far / near, 1, (const double *[]){it->work.other}, &(double complex){-unit * near / far});
    return KRYPHI_OK;
}

static kryphi_status find_trend(kryphi_integrator *it)
{
    static const char name[] = "df/dt";
    kry_step *step = &it->step;
    double *trend = it->work.trend, *load = kry_load_for(it, trend);
    bool zero = false;
    if (it->set.time_derivative) {
        KRY_TRY(kry_check_code(it, name, step->t, it->set.time_derivative(it->user, step->t, step->u, load)));
        combine(it, load, step->h, 0, NULL, NULL);
    } else {
        KRY_TRY(difference_in_time(it, load, &zero));
    }
    step->columns[KRY_TREND] = zero ? NULL : trend;
    return zero ? KRYPHI_OK : kry_unload(it, it->set.time_derivative ? name : "f(t, u)", step->t, trend);
}

kryphi_status kry_linearise(kryphi_integrator *it)
{
    kry_step *step = &it->step;
    if (it->op->mass.solve && !(it->set.jacobian && it->set.time_derivative))
        KRY_TRY(kry_evaluate_load(it, step->t, step->u, it->work.base));
    KRY_TRY(find_trend(it));
    if (it->set.jacobian)
        return KRYPHI_OK;
    const double *trend = step->columns[KRY_TREND];
    const long double push = kry_norm(&it->space, step->f) + (trend ? kry_norm(&it->space, trend) : 0);
    step->size = step->norm + (double)(SIZE_FROM_CHANGE * fabs(step->h) * push);
    step->size = isnormal(step->size) ? step->size : 1;
    return KRYPHI_OK;
}
