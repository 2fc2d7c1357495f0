/* Passes of ARPACK from random starts, whose converged Schur vectors are locked into one basis. */
#ifndef KRY_LOCKING_H
#define KRY_LOCKING_H

#include "spectrum/arpack.h"
#include "spectrum/pairs.h"

/* The errors of a pass, and of a map, lie in modes far from the wanted ones, where the residual magnifies them. So each
 * tolerance is the first part of the one that it serves, down to the second, where rounding takes over. */
#define KRY_TIGHTER 1e-3
#define KRY_TIGHTEST 1e-14

typedef struct {
    kry_pairs *pairs;
    kry_orthonormal locked; /* empty, or a basis for all the pairs */
    size_t taken;           /* places of that which have a vector */
    size_t map_bytes;       /* to leave in the arena beside ARPACK's workspace */
    size_t passes;
    double condition; /* of the eigenvalues that were locked last, as far as their pass shows it */

    double tolerance; /* ARPACK's */
    size_t extra;     /* vectors of its basis beyond two for each wanted value, if there is room */
    size_t steps;     /* about the most applications of the map in a pass */
} kry_locking;

/* For so many pairs: the least order of an operator, and what the arena must have. */
size_t kry_locking_least_order(size_t count);
size_t kry_locking_least_bytes(const kry_call *call, size_t count, size_t map_bytes);

kry_locking kry_locking_begin(kry_call *call, kry_pairs *pairs, size_t map_bytes, size_t steps);

/* The Ritz values that a pass converges: at first one for each pair, and then one more. */
size_t kry_locking_wanted(const kry_locking *l);

/* Before each pass: takes the vectors that it may lock, for good. */
kryphi_status kry_locking_make_room(kry_locking *l);

/* For the Ritz values of the largest moduli. Its workspace stays taken. */
kryphi_status kry_locking_pass(kry_locking *l, kry_map map, kry_arpack_result *ritz);

/* Appends the Schur vectors of the wanted values, and one more to complete a conjugate pair. */
kryphi_status kry_locking_lock(kry_locking *l, const kry_arpack_result *ritz);

/* The pairs furthest from the real axis, of an operator whose eigenvalues all have the real part right, and reach about
 * this height. */
kryphi_status kry_locking_along_line(kry_call *call, kry_pairs *pairs, double right, double height);

#endif
