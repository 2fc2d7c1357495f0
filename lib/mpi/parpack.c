/* PARPACK hangs on a rank with no rows. So it runs among the others, and their leader tells the idle ones what it asks
 * for. */
#include <complex.h>
#include <limits.h>
#include <parpack.h>

#include "ranks.h"

enum {
    DONE = 99,
    POINTERS = sizeof((kryphi_arpack_state *)0)->ipntr / sizeof(int)
};

static void split(kry_ranks *ranks, bool has_rows)
{
    int rank = 0;
    MPI_Comm_rank(ranks->all, &rank);
    int least[2] = {has_rows ? rank : INT_MAX, has_rows};
    MPI_Allreduce(MPI_IN_PLACE, least, 2, MPI_INT, MPI_MIN, ranks->all);
    MPI_Comm_split(ranks->all, has_rows ? 0 : MPI_UNDEFINED, rank, &ranks->workers);
    ranks->leader = least[0];
    ranks->has_idlers = !least[1];
    ranks->split = true;
}

static void iterate(MPI_Fint comm, kryphi_arpack_state *a)
{
    if (a->field == KRYPHI_REAL)
        pdnaupd_c(comm, &a->ido, a->bmat, a->n, a->which, a->nev, a->tol, a->resid, a->ncv, a->v, a->n, a->iparam,
                  a->ipntr, a->workd, a->workl, a->lworkl, &a->info);
    else
        pznaupd_c(comm, &a->ido, a->bmat, a->n, a->which, a->nev, a->tol, (double complex *)a->resid, a->ncv,
                  (double complex *)a->v, a->n, a->iparam, a->ipntr, (double complex *)a->workd,
                  (double complex *)a->workl, a->lworkl, (double complex *)a->rwork, &a->info);
}

static void inform_idlers(const kry_ranks *ranks, kryphi_arpack_state *a)
{
    MPI_Bcast(&a->ido, 1, MPI_INT, ranks->leader, ranks->all);
    if (a->ido != DONE)
        return;
    MPI_Bcast(&a->info, 1, MPI_INT, ranks->leader, ranks->all);
    MPI_Bcast(a->ipntr, POINTERS, MPI_INT, ranks->leader, ranks->all);
    MPI_Bcast(a->workl, (a->field == KRYPHI_COMPLEX ? 2 : 1) * a->lworkl, MPI_DOUBLE, ranks->leader, ranks->all);
}

void kry_parpack(void *user, kryphi_arpack_state *state)
{
    kry_ranks *ranks = user;
    if (!ranks->split)
        split(ranks, state->n > 0);
    if (state->n > 0)
        iterate(MPI_Comm_c2f(ranks->workers), state);
    if (ranks->has_idlers)
        inform_idlers(ranks, state);
}
