/* The routes that solve a problem, and the choice among those that the callbacks allow. */
#ifndef KRY_BACKEND_H
#define KRY_BACKEND_H

#include "chebyshev/extent.h"
#include "solver/solver.h"

typedef enum {
    KRY_BY_KRYLOV, /* Lanczos or Arnoldi, and the recurrence that they hand over to */
    KRY_BY_SERIES, /* substeps without inner products */
    KRY_BY_SHIFT_INVERT,
    KRY_BY_CONTOUR,
    KRY_ROUTES
} kry_route;

/* A run that is to be compared with others holds its truncation to this part of the tolerance. Two then agree closely
 * enough to convince. */
#define KRY_STRICT 1e-3

/* What the runs of one problem share. */
typedef struct {
    kryphi_solver *solver;
    const kry_settings *settings;
    kry_route first, route; /* of the first result, and of the last run */
    int runs[KRY_ROUTES];   /* so far */
    bool may_solve;         /* the solver is free to take solves, and they have not refused */
    kry_extent extent;
} kry_plan;

/* The first run, by the route that the settings insist on or that suits the operator. */
kryphi_status kry_backend_solve(kry_plan *plan, kry_problem *problem);

/* A run by this route, to its end. */
kryphi_status kry_backend_run(kry_plan *plan, kry_problem *problem, kry_route route);

/* The matvecs that the series would take, or Inf if that is too many. It finds the extent if that is not
 * known yet, and takes the problem's stiffness from it. */
kryphi_status kry_series_cost(kry_plan *plan, kry_problem *problem, double *cost);

/* The failure for a problem that the series cannot afford. */
kryphi_status kry_series_too_long(const kry_plan *plan, const kry_problem *problem);

/* Whether the settings leave the choice of route to the solver. */
bool kry_is_free_to_choose(const kry_settings *settings);

/* Whether another route may succeed after this status. A callback that failed would not be trusted again. */
bool kry_is_refusal(kryphi_status status);

/* The workspace that any route of this backend needs. */
size_t kry_backend_least_bytes(kryphi_backend backend, const kry_space *space, int last);

#endif
