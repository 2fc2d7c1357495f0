/* Norms in which each component has a tolerance of its own. */
#ifndef KRY_WEIGHTS_H
#define KRY_WEIGHTS_H

#include "vector/vector.h"

/* The pair of component i is at i * stride, so a stride of 0 gives one pair to all. */
typedef struct {
    const double *rtol, *atol;
    size_t stride;
} kry_tolerances;

typedef struct {
    double plain;    /* that of the space */
    double weighted; /* the root mean square of the components times their weights */
} kry_norms;

/* weights = 1 / (atol + rtol max(|u|, |other|)), twice for a complex component. other may be NULL. Returns the norm
 * of an error that is spread evenly and has the weighted norm 1. */
double kry_weigh(kry_space *space, const kry_tolerances *tolerances, const double *u, const double *other,
                 double *weights);

/* metric = 1 / units, twice for a complex component, times what gives it the root mean square 1. Returns that of its
 * inverse, which is 1 if the units are all alike. */
double kry_metric_from_units(kry_space *space, const double *units, double *metric);

/* Both in one pass. The weighted one is Inf if its square overflows. */
kry_norms kry_weighted_norms(kry_space *space, const double *weights, const double *x);

#endif
