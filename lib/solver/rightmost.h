/* The rightmost eigenpairs, within a call that has reserved its workspace. */
#ifndef KRY_RIGHTMOST_H
#define KRY_RIGHTMOST_H

#include "solver/solver.h"
#include "spectrum/pairs.h"

/* Finds the pairs, given their count, direction, tolerances and arrays, and the outline of the spectrum in that
 * direction. *h is the first time to try or 0, and then the last one, or 0 if none was needed. */
kryphi_status kry_find_rightmost(kryphi_solver *solver, const kry_settings *settings, const kry_survey *outline,
                                 kry_pairs *pairs, double *h);

/* What that needs of the arena. */
size_t kry_rightmost_least_bytes(const kry_call *call, const kry_settings *settings, size_t count);

#endif
