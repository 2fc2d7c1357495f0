/* Products with the Jacobian of f, and its derivative in t, from values of f near the start of the step. All results
 * are loads: the mass matrix is not divided out. */
#ifndef KRY_DIFFERENCES_H
#define KRY_DIFFERENCES_H

#include "integrator/integrator.h"

/* The relative increments that balance truncation and rounding: the square root and the cube root of the machine
 * precision. The error of a forward difference is then about the first, and of a central one the second squared. */
static const double KRY_FORWARD = 1.5e-8, KRY_CENTRAL = 6e-6;

typedef struct {
    bool central;
    double stretch; /* of the increment that suits the size of the state */
} kry_difference;

/* The derivative is weight * (y - minus), where minus may be NULL. The caller folds that into a pass of its own. */
typedef struct {
    double weight;
    const double *minus;
} kry_quotient;

/* In the direction x. It overwrites work.probe and work.other. */
kryphi_status kry_difference_in_u(kryphi_integrator *it, kry_difference how, const double *x, double *y,
                                  kry_quotient *q);

/* load = h df/dt, unless *zero says that f does not change. */
kryphi_status kry_difference_in_t(kryphi_integrator *it, double *load, bool *zero);

/* Sets the size of the state for this step, once the trend is known. */
void kry_size_state(kryphi_integrator *it);

#endif
