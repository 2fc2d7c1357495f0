/* A result whose bounds do not meet the contract is confirmed by other runs, or refused. */
#ifndef KRY_CONFIRM_H
#define KRY_CONFIRM_H

#include "solver/backend.h"

/* Solves the problem, and confirms the result where it is in doubt. *deferred is how many of the first outputs it
 * leaves undone, since they are small beside the last. */
kryphi_status kry_solve_and_confirm(kryphi_solver *solver, const kry_settings *settings, const kry_problem *problem,
                                    size_t *deferred);

/* The larger, where NaN counts as Inf. */
static inline double kry_worse(double worst, long double ratio)
{
    return isnan(ratio) ? INFINITY : fmax(worst, (double)ratio);
}

typedef struct {
    bool agreed;
    double error; /* the largest bound over the norm of its output, at the last comparison; Inf if there was none */
} kry_verdict;

/* agreement.c: runs the problem by the witness until the results agree within the contract, or cannot any more. The
 * outputs hold the result of the last run before, by plan->route, and then get their errors from the differences.
 * With blind set, results agree only if they do in their leading digit. */
kryphi_status kry_seek_agreement(kry_plan *plan, kry_problem *problem, kry_route witness, bool blind,
                                 kry_verdict *verdict);

#endif
