/* PARPACK hangs on a rank with no rows. So it runs among the others, and their leader tells the idle ones what it asks
 * for. */
#include <limits.h>

#include "ranks.h"

/* The Fortran routines, since PARPACK's default build has no C bindings. The lengths of the two strings come last. */
void pdnaupd_(const MPI_Fint *comm, int *ido, const char *bmat, const int *n, const char *which, const int *nev,
              double *tol, double *resid, const int *ncv, double *v, const int *ldv, int *iparam, int *ipntr,
              double *workd, double *workl, const int *lworkl, int *info, size_t bmat_length, size_t which_length);
void pznaupd_(const MPI_Fint *comm, int *ido, const char *bmat, const int *n, const char *which, const int *nev,
              double *tol, double *resid, const int *ncv, double *v, const int *ldv, int *iparam, int *ipntr,
              double *workd, double *workl, const int *lworkl, double *rwork, int *info, size_t bmat_length,
              size_t which_length);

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
        pdnaupd_(&comm, &a->ido, a->bmat, &a->n, a->which, &a->nev, &a->tol, a->resid, &a->ncv, a->v, &a->n, a->iparam,
                 a->ipntr, a->workd, a->workl, &a->lworkl, &a->info, 1, 2);
    else
        pznaupd_(&comm, &a->ido, a->bmat, &a->n, a->which, &a->nev, &a->tol, a->resid, &a->ncv, a->v, &a->n, a->iparam,
                 a->ipntr, a->workd, a->workl, &a->lworkl, a->rwork, &a->info, 1, 2);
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
