/* Ritz values of an operator from one Krylov space, real or complex, in the inner product of the mass matrix. */
#ifndef KRY_SPECTRUM_ARNOLDI_H
#define KRY_SPECTRUM_ARNOLDI_H

#include "operator/operator.h"

/* The larger space tells an eigenvalue from others thirty times larger or smaller. The smaller is still of use. */
enum {
    KRY_LEAST_RITZ = 12,
    KRY_MOST_RITZ = 30
};

/* A linear function of the operator, of a norm near 1. */
typedef struct {
    kryphi_status (*apply)(void *context, const double *x, double *y);
    void *context;
    bool solves; /* it is a shifted solve */
} kry_map;

typedef struct {
    size_t count;
    double complex value[KRY_MOST_RITZ];
    double bound[KRY_MOST_RITZ]; /* the residual of each */
} kry_ritz;

/* Applies the map, and fails unless *norm, that of y, is finite. */
kryphi_status kry_map_apply(kry_call *call, const kry_map *map, const double *x, double *y, double *norm);

/* The workspace of the smallest space, which the arena must have. */
size_t kry_arnoldi_least_bytes(const kry_space *space);

/* From a random start. There are fewer values if the space is invariant, and they are then all the eigenvalues. */
kryphi_status kry_arnoldi_ritz(kry_call *call, const kry_map *map, kry_ritz *ritz);

#endif
