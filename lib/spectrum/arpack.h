/* Ritz values of an operator from ARPACK's Arnoldi, real or complex, in the inner product of the mass matrix. */
#ifndef KRY_ARPACK_H
#define KRY_ARPACK_H

#include "operator/operator.h"

/* A space of this size tells an eigenvalue from others thirty times larger or smaller. */
enum {
    KRY_MOST_RITZ = 30
};

typedef struct {
    kryphi_status (*apply)(void *context, const double *x, double *y); /* nonsingular, of a norm near 1 */
    void *context;
    bool solves;       /* apply is a shifted solve, for the message if it gives NaN */
    const char *which; /* the Ritz value to converge, in ARPACK's words; NULL for one space and no restart */
    double tolerance;
} kry_arpack_job;

typedef struct {
    size_t count;
    double complex value[KRY_MOST_RITZ];
    double bound[KRY_MOST_RITZ]; /* the residual of each */
    bool converged;
} kry_ritz;

/* The workspace of the smallest space that is of use. */
size_t kry_arpack_least_bytes(const kry_space *space);

/* It is not within one of its own callbacks, nor on several ranks without PARPACK. */
bool kry_arpack_is_available(const kry_call *call);

kryphi_status kry_arpack(kry_call *call, const kry_arpack_job *job, kry_ritz *ritz);

#endif
