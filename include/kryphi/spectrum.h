/* Where the eigenvalues of an operator lie, and the rightmost of them with their eigenvectors.
 *
 * These two functions use ARPACK, and nothing else in Kryphi does. ARPACK keeps its state in static variables. So do
 * not call them from inside an ARPACK loop of your own, or while another thread is in one: that would destroy it. Among
 * themselves they take turns: other threads wait, and a callback that calls one again gets KRYPHI_INVALID_ARGUMENT. */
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
 * or with a shifted solve to about 1e-3 of itself if it is real. They are estimates, not bounds. Where ARPACK
 * on A stalls, the rightmost comes from the method of kryphi_solver_find_rightmost.
 *
 * After KRYPHI_NOT_CONVERGED, and KRYPHI_BUDGET_EXHAUSTED beyond the first 31 matvecs, *spectrum holds what was found.
 * After any other failure it is NULL. The other statuses are those of an action. The solver owns *spectrum. */
KRYPHI_API kryphi_status kryphi_solver_find_spectrum(kryphi_solver *solver, const kryphi_spectrum **spectrum);

/* Of A, with its scale and mass. The library owns every instance, and later releases add fields at the end. */
typedef struct {
    size_t count;
    const double *values;    /* count eigenvalues, as re, im, by falling real part */
    const double *residuals; /* the 2-norm of A x - lambda x for each, where that of x is 1 */
    double h;                /* the time of the e^(hA) that they were found with, or 0 if none was needed */
} kryphi_eigenpairs;

/* Finds the k eigenvalues with the largest real parts, each as often as it is repeated, by ARPACK on e^(hA). k is from
 * 1 to the order, and at most 1000. h is the first time to try, or 0 for the solver's choice; either is then adapted.
 * Unless vectors is NULL it gets the k eigenvectors one after the other, each of 2-norm 1. They are complex also for a
 * real operator, so that is 2 n k doubles. An eigenvalue of a real operator that is not real comes with its positive
 * imaginary part first, and then with the negative one unless k ends the list.
 *
 * KRYPHI_OK means that each residual, measured with a matvec, is at most atol + rtol |lambda| + 1e-12 |A|, and that a
 * search from another random vector has found nothing further right by more than that. The error of an eigenvalue is up
 * to its residual times its condition number. Of eigenvalues whose real parts tie, any may be returned.
 *
 * *found is valid until the next call on this solver, which owns it. The solver's tolerance, budget, memory limit,
 * backend, monitor and statistics apply to the call as a whole. After a failure *found is NULL and the vectors are
 * unspecified. It is KRYPHI_BUDGET_EXHAUSTED or KRYPHI_NOT_CONVERGED if the eigenvalues do not part from the others,
 * and KRYPHI_INACCURATE if a residual stays too large. The other statuses are those of an action. */
KRYPHI_API kryphi_status kryphi_solver_find_rightmost(kryphi_solver *solver, size_t k, double h, double *vectors,
                                                      const kryphi_eigenpairs **found);

#ifdef __cplusplus
}
#endif

#endif
