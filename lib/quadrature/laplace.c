/* The public rule for a user's transform: the inversion of Lopez-Fernandez, Palencia and Schaedle (2006).
 * It keeps its parameters only, and forms each node when it is needed. */
#include "quadrature/laplace.h"

#include <stdlib.h>

#include "core/environment.h"
#include "core/message.h"
#include "quadrature/arguments.h"

/* Only a bound on the work of a call: a single time and delta = 0 reach rounding at K = 40. */
enum {
    MAX_K = 10000
};

static kry_hyperbola_point point_at(const kryphi_laplace *rule, int l)
{
    kry_hyperbola_point point = kry_hyperbola_at(&rule->frame, l);
    point.node = kry_twofold_shift(point.node, rule->gamma);
    return point;
}

static kryphi_status store_point(const kryphi_laplace *rule, int l, double node[2], double weight[2])
{
    const kry_hyperbola_point point = point_at(rule, l);
    KRY_TRY(kry_store_result(kry_twofold_high(point.node), node));
    return kry_store_result(point.weight, weight);
}

/* Completes the draft and makes it the rule, if its vertex and its end, and so all of its points, fit a double. */
static kryphi_status adopt(kryphi_laplace *rule, kryphi_laplace draft)
{
    draft.theta = kry_hyperbola_theta(&draft.goal, draft.precision);
    draft.frame = kry_hyperbola_prepare(kry_hyperbola_design(&draft.goal, draft.theta));
    double node[2], weight[2];
    KRY_TRY(store_point(&draft, 0, node, weight));
    KRY_TRY(store_point(&draft, draft.goal.K, node, weight));
    *rule = draft;
    return KRYPHI_OK;
}

kryphi_status kryphi_laplace_create(kryphi_laplace **rule, int K, double gamma, double delta, double t0, double t1)
{
    KRY_OWN_ENVIRONMENT;
    if (!rule)
        return KRYPHI_INVALID_ARGUMENT;
    *rule = NULL;
    KRY_TRY(kry_require_finite(4, (const double[]){gamma, delta, t0, t1}));
    if (K < 1 || K > MAX_K || delta < 0 || delta >= KRY_PI / 2 || t0 <= 0 || t1 < t0)
        return KRYPHI_INVALID_ARGUMENT;

    kryphi_laplace made = {.gamma = gamma, .delta = delta, .goal = kry_hyperbola_goal_for(K, delta, t0, t1)};
    KRY_TRY(adopt(&made, made));
    *rule = malloc(sizeof **rule);
    if (!*rule)
        return KRYPHI_OUT_OF_MEMORY;
    **rule = made;
    return KRYPHI_OK;
}

void kryphi_laplace_destroy(kryphi_laplace *rule)
{
    free(rule);
}

kryphi_status kryphi_laplace_set_angles(kryphi_laplace *rule, double alpha, double d)
{
    KRY_OWN_ENVIRONMENT;
    KRY_TRY(kry_require_finite(2, (const double[]){alpha, d}));
    if (!rule || d <= 0 || alpha <= d || alpha + d >= KRY_PI / 2 - rule->delta)
        return KRYPHI_INVALID_ARGUMENT;
    kryphi_laplace draft = *rule;
    draft.goal.alpha = alpha;
    draft.goal.d = d;
    return adopt(rule, draft);
}

kryphi_status kryphi_laplace_set_precision(kryphi_laplace *rule, double precision)
{
    KRY_OWN_ENVIRONMENT;
    KRY_TRY(kry_require_finite(1, &precision));
    if (!rule || precision < 0 || precision >= 1)
        return KRYPHI_INVALID_ARGUMENT;
    kryphi_laplace draft = *rule;
    draft.precision = precision;
    return adopt(rule, draft);
}

double kryphi_laplace_theta(const kryphi_laplace *rule)
{
    return rule ? rule->theta : NAN;
}

kryphi_status kryphi_laplace_nodes(const kryphi_laplace *rule, double nodes[], double weights[])
{
    KRY_OWN_ENVIRONMENT;
    if (!rule)
        return KRYPHI_INVALID_ARGUMENT;
    const int K = rule->goal.K;
    double unwanted[2];
    for (int i = 0; i <= 2 * K; i++)
        KRY_TRY(store_point(rule, i - K, nodes ? &nodes[2 * i] : unwanted, weights ? &weights[2 * i] : unwanted));
    return KRYPHI_OK;
}

static kryphi_status check_times(const kryphi_laplace *rule, size_t count, const double t[])
{
    KRY_TRY(kry_require_finite(count, t));
    for (size_t i = 0; i < count; i++)
        if (t[i] < rule->goal.t0 || t[i] > rule->goal.t1)
            return KRYPHI_INVALID_ARGUMENT;
    return KRYPHI_OK;
}

kry_wide_complex kry_exp_of_product(double t, kry_twofold_complex z)
{
    const kry_twofold_complex product = {kry_twofold_times(z.re, t), kry_twofold_times(z.im, t)};
    kry_wide_complex value = kry_wide_cexp(kry_twofold_high(product));
    if (value.fraction != 0) /* or the product may have overflowed */
        value.fraction *= cexp(kry_twofold_low(product));
    return value;
}

/* The compensated sum of Kahan (1965), since a rule may have thousands of terms. */
typedef struct {
    kry_wide_complex value, lost;
} running_sum;

static void add_term(running_sum *sum, kry_wide_complex term)
{
    const kry_wide_complex added = kry_wide_complex_sum(term, sum->lost),
                           value = kry_wide_complex_sum(sum->value, added);
    const kry_wide_complex taken =
        kry_wide_complex_sum(sum->value, (kry_wide_complex){-value.fraction, value.exponent});
    *sum = (running_sum){value, kry_wide_complex_sum(taken, added)};
}

/* Adds the rule's terms to sums[i], for each t[i]. For a real f the terms l and -l are conjugates, so the upper ones
 * count twice, and only the real part of the sum has a meaning. */
static kryphi_status add_terms(const kryphi_laplace *rule, kryphi_field field, kryphi_transform_fn transform,
                               void *user, size_t count, const double t[], running_sum sums[])
{
    const bool halved = field == KRYPHI_REAL;
    for (int l = halved ? 0 : -rule->goal.K; l <= rule->goal.K; l++) {
        const kry_hyperbola_point point = point_at(rule, l);
        const double z[2] = {point.node.re.high, point.node.im.high};
        double value[2] = {NAN, NAN};
        if (KRY_CALL_USER(transform(user, z, value)) != 0)
            return KRYPHI_CALLBACK_FAILED;
        KRY_TRY(kry_require_finite(2, value));
        const kry_wide_complex factor =
            kry_wide_complex_product(kry_wide_times_complex(kry_widen(halved && l > 0 ? 2 : 1), point.weight),
                                     kry_widen_complex(CMPLX(value[0], value[1])));
        for (size_t i = 0; i < count; i++)
            add_term(&sums[i], kry_wide_complex_product(factor, kry_exp_of_product(t[i], point.node)));
    }
    return KRYPHI_OK;
}

/* Writes all of f or none of it. */
static kryphi_status store_sums(kryphi_field field, size_t count, const running_sum sums[], double f[])
{
    double trial[2];
    for (size_t i = 0; i < count; i++) {
        const double complex sum = kry_narrow_complex(sums[i].value);
        KRY_TRY(kry_store_result(field == KRYPHI_REAL ? creal(sum) : sum, trial));
    }
    for (size_t i = 0; i < count; i++) {
        *f++ = creal(kry_narrow_complex(sums[i].value));
        if (field == KRYPHI_COMPLEX)
            *f++ = cimag(kry_narrow_complex(sums[i].value));
    }
    return KRYPHI_OK;
}

kryphi_status kryphi_laplace_invert(const kryphi_laplace *rule, kryphi_field field, kryphi_transform_fn transform,
                                    void *user, size_t count, const double t[], double f[])
{
    KRY_OWN_ENVIRONMENT;
    if (!rule || (field != KRYPHI_REAL && field != KRYPHI_COMPLEX) || !transform || (count > 0 && (!t || !f)))
        return KRYPHI_INVALID_ARGUMENT;
    if (count > KRY_LARGEST_COUNT)
        return KRYPHI_INVALID_ARGUMENT;
    if (count == 0)
        return KRYPHI_OK;
    KRY_TRY(check_times(rule, count, t));
    running_sum *sums = calloc(count, sizeof *sums);
    if (!sums)
        return KRYPHI_OUT_OF_MEMORY;
    kryphi_status status = add_terms(rule, field, transform, user, count, t, sums);
    if (status == KRYPHI_OK)
        status = store_sums(field, count, sums, f);
    free(sums);
    return status;
}
