/* The error of a Krylov approximation, from the residuals of its shifted systems. */
#ifndef KRY_ESTIMATE_H
#define KRY_ESTIMATE_H

#include "basis/basis.h"
#include "projected/projected.h"

/* The logarithm of a bound on the error in u at this time after the start of the basis, if nothing grows faster
 * than this rate, which is not left of the Ritz values. */
double kry_log_error(const kry_basis *basis, const kry_projected *projected, double rate, double time);

/* For Lanczos with a real phase, that bound on a single line follows a scalar recurrence. A watch tells at every step,
 * for a few operations, whether a convergence check would succeed. All zeros is one that never does. */
typedef struct {
    double line, pivot;
    double excess; /* the logarithm of the factor by which the residual must still fall */
} kry_watch;

/* After a check that has found this positive gap to the tolerance. */
kry_watch kry_watch_begin(const kry_basis *basis, const kry_projected *projected, double time, double log_tolerance,
                          double gap);

/* Takes in the newest step, and returns whether the tolerance is met. */
bool kry_watch_step(kry_watch *watch, const kry_basis *basis);

#endif
