/* Outputs at nearby times, which share one contour. */
#ifndef KRY_WINDOW_H
#define KRY_WINDOW_H

#include "resolvent/resolvent.h"

struct kry_window {
    kry_call *call;
    const kry_problem *problem;
    kry_result *result;
    kry_output *outputs;
    size_t count;
    const kry_resolvent_method *method;
    double time;       /* the latest */
    kry_sector sector; /* of Z, with the vertex not below 0 if any order is above 0 */
    bool stated;       /* by the user and not surveyed now, so to be checked on the way */
    double radius;     /* of E^-1 M */
    double accuracy;   /* to ask of the solves */
    const kry_contour *rule;

    bool evaluated;     /* by some rule */
    double alternating; /* found: the norm of the rule's sum with alternating signs, at the latest time */
    bool outside;       /* found: the spectrum is not in the sector */
};

/* Node l of the rule, for -K <= l <= K, in the units of Z. */
static inline double complex kry_window_node(const kry_window *window, int l)
{
    return window->sector.gamma + (l < 0 ? conj(window->rule->node[-l]) : window->rule->node[l]) / window->time;
}

/* Its weight at this time, without the factor e^(gamma time). For real data a node stands for its conjugate too. */
static inline double complex kry_window_weight(const kry_window *window, int l, double time, bool halved)
{
    const int i = l < 0 ? -l : l;
    const double complex weight =
        window->rule->weight[i] / window->time * cexp(time / window->time * window->rule->node[i]);
    return l < 0 ? conj(weight) : halved && l > 0 ? 2 * weight : weight;
}

/* Z is this times E^-1 M. */
static inline double complex kry_window_scale(const kry_window *window)
{
    return window->problem->factor * window->problem->phase;
}

/* sector.c: sets sector and stated. */
kryphi_status kry_window_find_sector(kry_window *window, kry_survey *survey, kry_claim *claim);

/* window.c: the sum over the orders of measured[k] times the size of term k, as it has grown by this time. */
double kry_window_bound(const kry_window *window, const double measured[], double time);

/* size e^(time gamma). */
kry_wide kry_window_grown(const kry_window *window, kry_wide size, double time);

/* window.c: the error that an output of this norm may have. */
double kry_window_tolerance(const kry_window *window, const kry_output *output, double norm);

/* window.c: the failure for an output that is not finite although every solve was. */
kryphi_status kry_window_overflow(const kry_window *window);

#endif
