/* The nodes and parameters of Lopez-Fernandez, Palencia and Schaedle (2006), in the notation of Section 3 of
 * Lopez-Fernandez (2008). */
#include "quadrature/hyperbola.h"

#include <stdlib.h>

/* The angles of Lopez-Fernandez (2008), for delta = 0. A wider sector shrinks both in proportion to the room that it
 * leaves. */
static const double PAPER_ALPHA = 0.7;
static const double PAPER_D = 0.6;

/* Each step of the search keeps two thirds of the interval, so these leave 1e-7 of it. The minimum is flat. */
enum {
    SEARCH_STEPS = 40
};

/* The search for theta* may always come this close to 1. For Lambda up to 1e6 the discretisation error is least further
 * away than that. */
static const double THETA_MARGIN = 0.03;

/* Rounding sin(alpha) and e^tau - 1 only changes alpha and tau, by an eps. All else follows from them in twofold. */
kry_hyperbola_frame kry_hyperbola_prepare(kry_hyperbola hyperbola)
{
    const kry_twofold one = {1, 0}, sine = {sin(hyperbola.alpha), 0};
    const kry_twofold cosine =
        kry_twofold_sqrt(kry_twofold_product(kry_twofold_sum(one, sine), kry_twofold_difference(one, sine)));
    return (kry_hyperbola_frame){.mu = hyperbola.mu,
                                 .across = kry_twofold_times(sine, hyperbola.mu / 2),
                                 .along = kry_twofold_times(cosine, hyperbola.mu / 2),
                                 .growth = kry_twofold_sum(one, kry_twofold_of(expm1(hyperbola.tau))),
                                 .step = hyperbola.tau / (2 * KRY_PI)};
}

static kry_twofold power(kry_twofold x, int k)
{
    kry_twofold product = k % 2 ? x : kry_twofold_of(1);
    while ((k /= 2) > 0) {
        x = kry_twofold_product(x, x);
        if (k % 2)
            product = kry_twofold_product(product, x);
    }
    return product;
}

kry_hyperbola_point kry_hyperbola_at(const kry_hyperbola_frame *frame, int l)
{
    const kry_twofold growth = power(frame->growth, abs(l)), decay = kry_twofold_inverse(growth);
    const kry_twofold two_cosh = kry_twofold_round(kry_twofold_sum(growth, decay));
    const kry_twofold two_sinh =
        kry_twofold_round(l < 0 ? kry_twofold_difference(decay, growth) : kry_twofold_difference(growth, decay));
    const kry_twofold re =
        kry_twofold_difference(kry_twofold_of(frame->mu), kry_twofold_product(frame->across, two_cosh));
    return (kry_hyperbola_point){
        .node = {kry_twofold_round(re), kry_twofold_round(kry_twofold_product(frame->along, two_sinh))},
        .weight = frame->step * CMPLX(frame->along.high * two_cosh.high, frame->across.high * two_sinh.high),
    };
}

kry_hyperbola_point kry_hyperbola_at_unit_time(const kry_hyperbola_frame *frame, int l)
{
    kry_hyperbola_point point = kry_hyperbola_at(frame, l);
    point.weight *= cexp(kry_twofold_high(point.node));
    point.weight += point.weight * kry_twofold_low(point.node);
    return point;
}

kry_hyperbola_goal kry_hyperbola_goal_for(int K, double delta, double t0, double t1)
{
    const double room = 1 - 2 * delta / KRY_PI;
    return (kry_hyperbola_goal){.K = K, .alpha = PAPER_ALPHA * room, .d = PAPER_D * room, .t0 = t0, .t1 = t1};
}

/* a(theta), which is K tau. */
static double half_length(const kry_hyperbola_goal *goal, double theta)
{
    return acosh(goal->t1 / goal->t0 / ((1 - theta) * sin(goal->alpha)));
}

/* 2 pi d / tau. Its share theta is the decay of the discretisation error, and the rest is the growth of rounding. */
static double exponent(const kry_hyperbola_goal *goal, double theta)
{
    return 2 * KRY_PI * goal->d * goal->K / half_length(goal, theta);
}

/* The logarithm of precision e^((1 - theta) E) + e^(-theta E), in a form that cannot overflow. */
static double log_error_bound(const kry_hyperbola_goal *goal, double precision, double theta)
{
    const double e = exponent(goal, theta);
    const double rounding = log(precision) + (1 - theta) * e, discretisation = -theta * e;
    return fmax(rounding, discretisation) + log1p(exp(-fabs(rounding - discretisation)));
}

/* For a large K the bound is least so close to 1 that mu vanishes, and the contour runs into the singularity at the
 * origin, which the bound leaves out. At 1 - 1/K rounding has already stopped growing, so the search ends there. */
double kry_hyperbola_theta(const kry_hyperbola_goal *goal, double precision)
{
    const double theorem = 1 - 1.0 / goal->K;
    if (precision == 0)
        return theorem;
    double low = 0, high = fmax(theorem, 1 - THETA_MARGIN);
    for (int step = 0; step < SEARCH_STEPS; step++) {
        const double third = (high - low) / 3;
        if (log_error_bound(goal, precision, low + third) < log_error_bound(goal, precision, high - third))
            high -= third;
        else
            low += third;
    }
    return (low + high) / 2;
}

kry_hyperbola kry_hyperbola_design(const kry_hyperbola_goal *goal, double theta)
{
    return (kry_hyperbola){
        .alpha = goal->alpha,
        .mu = (1 - theta) * exponent(goal, theta) / goal->t1,
        .tau = half_length(goal, theta) / goal->K,
    };
}
