/* Whether runs of one problem agree within the contract. */
#ifndef KRY_AGREEMENT_H
#define KRY_AGREEMENT_H

#include "solver/backend.h"

/* The larger, where NaN counts as Inf. */
static inline double kry_worse(double worst, double ratio)
{
    return isnan(ratio) ? INFINITY : fmax(worst, ratio);
}

/* The dither of a problem in this run. */
double kry_dither(int run);

/* Replaces the sketch of an output, and sets its change to how far that has moved. */
void kry_find_change(kry_space *space, kry_output *output);

typedef struct {
    bool agreed;
    double error; /* the largest bound over the norm of its output, at the last comparison; Inf if there was none */
} kry_verdict;

/* Runs the problem by the witness until the results agree within the contract, or cannot any more. The
 * outputs hold the result of the last run before, by plan->last, and then get their uncertainty from the differences.
 * With blind set, results agree only if they do in their leading digit. */
kryphi_status kry_seek_agreement(kry_plan *plan, const kry_problem *problem, const kry_result *result,
                                 kry_backend witness, bool blind, kry_verdict *verdict);

#endif
