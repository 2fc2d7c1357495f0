/* The search for the rightmost eigenpairs by ARPACK on e^(hZ). */
#ifndef KRY_SEARCH_H
#define KRY_SEARCH_H

#include "solver/solver.h"
#include "spectrum/pairs.h"

/* What it needs of the arena, for so many pairs. */
size_t kry_search_least_bytes(const kry_call *call, const kry_settings *settings, size_t count);

/* *h is the first time to try, and then the last. right is about the largest real part. */
kryphi_status kry_search(kryphi_solver *solver, const kry_settings *settings, kry_pairs *pairs, double right,
                         double *h);

#endif
