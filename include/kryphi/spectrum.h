/* Where the eigenvalues of an operator lie, estimated with ARPACK. */
#ifndef KRYPHI_SPECTRUM_H
#define KRYPHI_SPECTRUM_H

#include "solver.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Of A, with its scale and mass. The library owns every instance, and later releases add fields at the end. */
typedef struct {
    double leftmost, rightmost; /* real parts */
    double lowest, highest;     /* imaginary parts */
    double gamma, delta;        /* the eigenvalues lie within the angle delta of the ray from gamma to the left */
    size_t count;
    const double *values; /* count Ritz values, as re, im: the extremes, and others that outline the spectrum */
} kryphi_spectrum;

/* Sets *spectrum to an estimate that is valid until the next call on this solver, whose budget, memory limit, monitor
 * and statistics apply. The extremes are found to about 1e-3 of the largest modulus, and the rightmost to 1e-7 of it,
 * or with a shifted solve to about 1e-3 of itself if it is real. They are estimates, not bounds.
 *
 * After KRYPHI_NOT_CONVERGED, and KRYPHI_BUDGET_EXHAUSTED beyond the first 32 matvecs, *spectrum holds what was found.
 * After any other failure it is NULL. ARPACK serves one call at a time: other threads wait, and a callback that would
 * need it again gets KRYPHI_INVALID_ARGUMENT. The other statuses are those of an action. The solver owns *spectrum. */
KRYPHI_API kryphi_status kryphi_solver_find_spectrum(kryphi_solver *solver, const kryphi_spectrum **spectrum);

#ifdef __cplusplus
}
#endif

#endif
