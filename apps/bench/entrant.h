/* Kryphi or SLEPc on one form of a slab's operator, as a handle that stays warm between runs. */
#ifndef BENCH_ENTRANT_H
#define BENCH_ENTRANT_H

#include <kryphi/petsc.h>
#include <slepcmfn.h>

#include "slab.h"

typedef struct {
    slab grid;
    Mat shell, assembled;
    Vec v, w, exact;
    double h;
} course;

typedef struct {
    char solver[16]; /* kryphi, with the hints costly or constant, or a type of MFN: krylov or expokit */
    char form[16];   /* callback, shell or aij */
    int dimension;   /* for SLEPc */
    double tolerance;
    double seconds; /* after which SLEPc is stopped, or 0 */
} entry;

typedef struct {
    kryphi_operator *op;
    kryphi_solver *solver;
    MFN peer;
    double allowed, deadline;
} entrant;

typedef struct {
    double seconds, error; /* both infinite for a run that was stopped */
    size_t matvecs, sums;
    const char *basis;
} outcome;

PetscErrorCode entrant_create(entrant *e, course *c, const entry *settings);
PetscErrorCode entrant_run(entrant *e, const course *c, outcome *result);
PetscErrorCode entrant_destroy(entrant *e);

#endif
