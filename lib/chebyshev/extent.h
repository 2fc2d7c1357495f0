/* An ellipse that holds the spectrum, found in a way that the units of the unknowns do not mislead. */
#ifndef KRY_EXTENT_H
#define KRY_EXTENT_H

#include "chebyshev/faber.h"

typedef struct {
    double radius;       /* about the spectral radius of B */
    kry_ellipse ellipse; /* it holds 0; all zeros if nothing is known */
} kry_extent;

/* Starts from a random vector that is shaped like the problem's data and, unless it is NULL, like this other vector of
 * norm 1. The radius is raised, never lowered. It takes five vectors of the arena. */
kryphi_status kry_extent_find(kry_call *call, const kry_problem *problem, const double *other, kry_extent *extent);

/* The longest substep over which the terms of a series on the ellipse cancel little, at most 1. */
double kry_extent_step(const kry_ellipse *ellipse, double complex phase);

/* The matvecs of such substeps up to the time 1. */
double kry_extent_cost(const kry_ellipse *ellipse, double complex phase);

/* The terms of a substep may exceed its result by e to this power. The rounding of all substeps is then below
 * 7 eps |Z|, a third of what the contract allows, and longer ones would save few matvecs. */
#define KRY_CANCELLATION 3.0

#endif
