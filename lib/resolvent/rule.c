/* The error bound of Lopez-Fernandez, Palencia and Schaedle (2006) is far from sharp, so each rule is measured instead.
 * By the maximum principle the edge of the sector is enough, and for a normal operator what is found there is its
 * error. */
#include "resolvent/rule.h"

#include "quadrature/hyperbola.h"
#include "quadrature/phi.h"

/* The samples are this far apart, from the nearest on: finer than the nodes up to 100, and then out to 1e4. */
static const double NEAREST_SAMPLE = 0.1, SAMPLE_RATIO = 1.47;

/* The pole of order k at the vertex spoils the rule unless the contour keeps this many times k away from it. */
static const double CLEARANCE = 0.5;

double complex kry_sector_sample(double delta, size_t i)
{
    return i == 0 ? 0 : NEAREST_SAMPLE * pow(SAMPLE_RATIO, (double)i - 1) * CMPLX(-cos(delta), sin(delta));
}

static void place_nodes(kry_contour *c)
{
    const kry_contour_key *key = &c->key;
    const kry_hyperbola_goal goal = kry_hyperbola_goal_for(key->K, key->delta, key->ratio, 1);
    const double theta = kry_hyperbola_theta(&goal, key->fixed ? key->precision : DBL_EPSILON);
    const kry_hyperbola_frame frame = kry_hyperbola_prepare(kry_hyperbola_design(&goal, theta));
    for (int l = 0; l <= key->K; l++) {
        const kry_hyperbola_point point = kry_hyperbola_at(&frame, l);
        c->node[l] = kry_twofold_high(point.node) + (key->fixed ? 0 : CLEARANCE * key->last);
        c->weight[l] = point.weight;
    }
}

static void measure(kry_contour *c, const kry_phi_rule *exact, double time)
{
    const int k = exact->order;
    double complex terms[KRY_MOST_NODES + 1];
    for (int l = 0; l <= c->key.K; l++)
        terms[l] = c->weight[l] * cexp(time * c->node[l]) * kry_inverse_power(kry_twofold_of_complex(c->node[l]), k);
    for (size_t i = 0; i < KRY_SAMPLES; i++) {
        const double complex z = kry_sector_sample(c->key.delta, i);
        double complex sums[2] = {terms[0] / (c->node[0] - z), 0};
        for (int l = 1; l <= c->key.K; l++)
            sums[l % 2] += terms[l] / (c->node[l] - z) + conj(terms[l]) / (conj(c->node[l]) - z);
        const double complex error =
            sums[0] + sums[1] - pow(time, k) * kry_narrow_complex(kry_phi_by_rule(exact, time * z));
        c->error[k] = fmax(c->error[k], cabs(error));
        c->alternating[k] = fmax(c->alternating[k], cabs(sums[0] - sums[1]));
    }
}

static bool is_same(const kry_contour_key *a, const kry_contour_key *b)
{
    return a->K == b->K && a->last == b->last && a->delta == b->delta && a->ratio == b->ratio && a->fixed == b->fixed &&
           a->precision == b->precision;
}

const kry_contour *kry_contour_find(kry_contours *contours, kry_contour_key key)
{
    for (size_t i = 0; i < kry_min(contours->made, KRY_KEPT_CONTOURS); i++)
        if (is_same(&contours->kept[i].key, &key))
            return &contours->kept[i];
    kry_contour *c = &contours->kept[contours->made++ % KRY_KEPT_CONTOURS];
    c->key = key;
    place_nodes(c);
    for (int k = 0; k <= key.last; k++) {
        kry_phi_rule exact;
        kry_phi_rule_init(&exact, k);
        c->error[k] = c->alternating[k] = 0;
        measure(c, &exact, 1);
        if (key.ratio < 1) /* truncation is worst at the earliest time, and the step and rounding at the latest */
            measure(c, &exact, key.ratio);
    }
    return c;
}
