/* Solves a problem by polynomials in the operator. */
#ifndef KRY_KRYLOV_H
#define KRY_KRYLOV_H

#include "krylov/problem.h"

/* The workspace that must be left in the arena. More makes it faster. */
size_t kry_krylov_least_bytes(const kry_space *space, int last);

/* Writes every output with its norm, error and noise, unless the stiffness turns out above its limit. */
kryphi_status kry_krylov_solve(kry_call *call, kry_problem *problem);

#endif
