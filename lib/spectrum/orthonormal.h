/* Vectors that are orthonormal in the inner product of the mass matrix, or without one in the plain one. */
#ifndef KRY_ORTHONORMAL_H
#define KRY_ORTHONORMAL_H

#include "operator/operator.h"

typedef struct {
    kry_call *call;
    size_t count;
    double **vector;      /* the owner takes the vectors, and sets their places here */
    double complex *dots; /* scratch */
    double *weighted;     /* a scratch vector, if there is a mass matrix */
} kry_orthonormal;

/* An empty set with places for this many, which the arena must have room for. */
size_t kry_orthonormal_bytes(const kry_call *call, size_t places);
kry_orthonormal kry_orthonormal_take(kry_call *call, size_t places);

/* Sets dots[i] to the component of x along vector i. */
kryphi_status kry_orthonormal_components(kry_orthonormal *set, const double *x);

/* Takes those components from x, once. */
kryphi_status kry_orthonormal_deflate(kry_orthonormal *set, double *x);

/* Orthonormalises the finite vector in the next place, of this 2-norm, and counts it unless it lies in the span of the
 * others. Unless column is NULL it gets the components, and then the norm of the rest, or 0. */
kryphi_status kry_orthonormal_append(kry_orthonormal *set, double size, double complex column[]);

/* out = the sum of weight[i] times vector i. */
void kry_orthonormal_combine(const kry_orthonormal *set, const double complex weight[], double *out);

/* A pseudo-random start that has every mode, one for each seed. The two others are scratch. */
kryphi_status kry_random_start(kry_call *call, size_t seed, double *start, double *heavy, double *light);

#endif
