/* Some Ritz values of an operator, converged by ARPACK, real or complex, in the inner product of the mass matrix.
 * No action may come here: ARPACK's static variables may hold an iteration of the caller's. */
#ifndef KRY_ARPACK_H
#define KRY_ARPACK_H

#include "spectrum/arnoldi.h"

/* The least order that ARPACK accepts. */
enum {
    KRY_ARPACK_LEAST_ORDER = 3
};

typedef struct {
    kry_map map;
    const char *which; /* the Ritz values to converge, in ARPACK's words */
    size_t wanted;
    size_t size; /* of the space: from wanted + 2 to the order */
    double tolerance;
    int restarts; /* at most */
    size_t seed;  /* of the start */
} kry_arpack_job;

/* The last Krylov decomposition. */
typedef struct {
    bool converged;
    size_t size, steps; /* its dimension, and how often the map was applied */
    double complex *value;
    double *bound;        /* the residual of each */
    const double **basis; /* orthonormal */
    double *hessenberg;   /* by columns, with entries of the operator's field */
} kry_arpack_result;

/* The workspace for a space of this size. */
size_t kry_arpack_bytes(const kry_space *space, size_t size);

/* The largest size, from least to most, whose workspace is within the bytes, or else the least. */
size_t kry_arpack_size(const kry_space *space, size_t least, size_t most, size_t bytes);

/* It fails within one of ARPACK's own callbacks, on several ranks without PARPACK, and for too many rows. */
kryphi_status kry_arpack_check(kry_call *call);

/* After that check. The arena must have the workspace, which stays taken. */
kryphi_status kry_arpack(kry_call *call, const kry_arpack_job *job, kry_arpack_result *result);

#endif
