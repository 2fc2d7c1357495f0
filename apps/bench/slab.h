/* Diffusion and advection on a square with zero boundary values, whose rows are shared among the ranks. */
#ifndef BENCH_SLAB_H
#define BENCH_SLAB_H

#include <petscmat.h>

typedef struct {
    int side, first, rows; /* this rank's rows, of which it has at least one */
    int below, above;      /* ranks, or MPI_PROC_NULL */
    double behind, ahead;  /* the weights of the neighbours */
    double *south, *north; /* the rows next to this rank's */
} slab;

PetscErrorCode slab_create(slab *s, int side, double peclet);
PetscErrorCode slab_destroy(slab *s);

/* The same operator three times: a kryphi_matvec_fn on plain MPI, a shell around that, and an assembled matrix. */
int slab_matvec(void *user, const double *x, double *y);
PetscErrorCode slab_shell(slab *s, Mat *A);
PetscErrorCode slab_assemble(const slab *s, Mat *A);

#endif
