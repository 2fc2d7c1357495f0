/* The Ritz values of a Krylov decomposition, with the residuals of their Ritz vectors. */
#ifndef KRY_RESIDUALS_H
#define KRY_RESIDUALS_H

#include "core/arena.h"
#include "projected/hessenberg.h"

size_t kry_ritz_residuals_bytes(size_t size);

/* For an H that is not stored as tridiagonal. That workspace stays taken. False if LAPACK fails. */
bool kry_ritz_residuals(const kry_hessenberg *h, kry_arena *arena, double complex values[], double residuals[]);

#endif
