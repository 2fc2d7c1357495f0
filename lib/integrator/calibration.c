/* The size of the state is only a guess at the scale on which f bends, and at its rounding: e^u - 1 near 0 and sin u
 * far from it defeat the guess. No estimate of a step sees the error that follows, since it is made within an action.
 * So every few steps differences with several increments are compared, in a random direction. */
#include "integrator/jacobian.h"

#include "integrator/evaluate.h"

/* In steps, beside which the calls of one check are few. */
enum {
    LIFE = 16
};

/* The stretches that are searched: from an increment near the size of u down to its rounding. Their ratio is no whole
 * number, or neighbours would often round alike. */
static const double LARGEST_STRETCH = 1e5, RATIO = 7.389;
enum {
    STRETCHES = 18
};

/* The check is repeated early once the step or the size of the state has changed by this. */
static const double DRIFT = 100;

/* Measured: on well-scaled problems a forward difference is within this many times its ideal error. */
static const double USUAL = 30;

/* The error of a difference is taken as up to this many times its larger gap. */
static const double DOUBT = 3;

typedef struct {
    kryphi_integrator *it;
    const double *x;
    double norm; /* of x */
} direction;

static double measure(kryphi_integrator *it, const double *x)
{
    return kry_is_adaptive(it) ? kry_weighted_norm(it, x) : kry_norm(&it->space, x);
}

/* Between two products, as a part of the Jacobian. */
static double distance(const direction *d, const double *a, const double *b)
{
    kry_form(&d->it->space,
             (kry_combination){d->it->work.probe, 0, 2, (const double *[]){a, b}, (double complex[]){1, -1}});
    return measure(d->it, d->it->work.probe) / d->norm;
}

/* A central difference, as a part of the Jacobian. The gap is its distance from that of the next larger increment. */
typedef struct {
    double stretch, norm, gap;
    double forward; /* its distance from the forward difference */
} sample;

/* The gaps on both sides of an increment bound its error. Differences also agree where a part of f has dropped out,
 * swallowed by rounding or bounded beside a huge increment, and that shows as a loss of norm. So the best is the one
 * whose norm is surely the largest. f may refuse the largest increments. */
static kryphi_status search(const direction *d, const double *forward, double *now, double *before)
{
    kryphi_integrator *it = d->it;
    kry_calibration *c = &it->calibration;
    double best = 0;
    sample last = {.norm = NAN, .gap = INFINITY};
    for (int k = 0; k < STRETCHES; k++) {
        sample s = {LARGEST_STRETCH / pow(RATIO, k), NAN, INFINITY, INFINITY};
        const kryphi_status status = kry_multiply(it, (kry_difference){true, s.stretch}, d->x, now);
        if (status != KRYPHI_OK && it->fatal)
            return status;
        if (status == KRYPHI_OK)
            s = (sample){s.stretch, measure(it, now) / d->norm, isnan(last.norm) ? INFINITY : distance(d, now, before),
                         distance(d, now, forward)};
        const double sure = last.norm - DOUBT * fmax(last.gap, s.gap);
        if (sure > best) {
            best = sure;
            *c = (kry_calibration){last.norm, last.forward, fmin(last.gap, s.gap), last.stretch, c->h, c->size,
                                   0,         false};
        }
        last = s;
        kry_swap(&now, &before);
    }
    return KRYPHI_OK;
}

static kryphi_status measure_operator(const direction *d, double *product, double *norm)
{
    *norm = 0;
    if (kry_operator_is_zero(d->it->op))
        return KRYPHI_OK;
    KRY_TRY(kry_evaluate_product(d->it, d->x, product));
    *norm = cabs(d->it->op->scale) * measure(d->it, product) / d->norm;
    return KRYPHI_OK;
}

static kryphi_status compare(const direction *d, double *forward, double *central, double *spare)
{
    kryphi_integrator *it = d->it;
    kry_calibration *c = &it->calibration;
    double linear;
    KRY_TRY(measure_operator(d, spare, &linear));
    KRY_TRY(kry_multiply(it, (kry_difference){false, 1}, d->x, forward));
    KRY_TRY(kry_multiply(it, (kry_difference){true, 1}, d->x, central));
    c->norm = measure(it, central) / d->norm;
    c->forward = distance(d, forward, central);
    const bool bends = c->forward > USUAL * KRY_FORWARD * (c->norm + 1 / (DRIFT * fabs(c->h)));
    if (bends)
        KRY_TRY(search(d, forward, central, spare));
    c->bends = bends;
    c->norm += linear;
    return KRYPHI_OK;
}

static bool is_near(double a, double b)
{
    return fabs(a) < DRIFT * fabs(b) && fabs(b) < DRIFT * fabs(a);
}

kryphi_status kry_calibrate(kryphi_integrator *it)
{
    kry_calibration *c = &it->calibration;
    if (c->life-- > 0 && is_near(c->h, it->step.h) && is_near(c->size, it->step.size))
        return KRYPHI_OK;
    double *const *input = it->work.input, *x = input[1];
    *c = (kry_calibration){.stretch = 1, .h = it->step.h, .size = it->step.size};
    kry_fill_random(&it->space, x);
    kry_scale(&it->space, x, kry_is_adaptive(it) ? fmin(it->scales.unit, it->step.size) : 1, x);
    KRY_TRY(compare(&(direction){it, x, measure(it, x)}, input[2], input[3], input[4]));
    c->life = LIFE;
    return KRYPHI_OK;
}
