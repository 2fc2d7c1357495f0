/* What an operator keeps of MPI. */
#ifndef KRY_RANKS_H
#define KRY_RANKS_H

#include <kryphi/mpi.h>

typedef struct {
    MPI_Comm all;
    MPI_Comm workers; /* the ranks that have rows, once PARPACK has needed them; null on the others */
    int leader;       /* the first of those, in all */
    bool split, has_idlers;
} kry_ranks;

/* parpack.c: a kryphi_arpack_fn, whose user is a kry_ranks. */
void kry_parpack(void *user, kryphi_arpack_state *state);

#endif
