/* What an operator keeps of PETSc, and the way from Kryphi's arrays to a routine on Vecs. */
#ifndef KRY_PETSC_BINDING_H
#define KRY_PETSC_BINDING_H

#include "errors.h"

#if defined(PETSC_USE_COMPLEX)
#define KRY_PETSC_FIELD KRYPHI_COMPLEX
#else
#define KRY_PETSC_FIELD KRYPHI_REAL
#endif

typedef struct {
    Mat matrix;
    Mat approximation; /* for the preconditioner, or NULL */
    KSP ksp;           /* or NULL */
    Vec in, out;       /* which stand on Kryphi's arrays during a call */
    PetscInt length;
} kry_binding;

/* This rank's entries in a vector of op. */
PetscInt kry_petsc_length(const kryphi_operator *op);

/* Collective. Takes a reference to each object that is not NULL. On failure *binding is NULL. */
kryphi_status kry_binding_create(kry_binding **binding, Mat matrix, Mat approximation, KSP ksp);

/* Collective. Takes a kry_binding or NULL. */
void kry_binding_destroy(void *binding);

/* Collective. Hands the binding to op, or destroys it. */
kryphi_status kry_binding_give(kry_binding *binding, kryphi_operator *op);

typedef int (*kry_binding_fn)(const kry_binding *binding, void *context);

/* Calls the routine while in and out stand on x and y, and returns its code or PETSc's. */
int kry_binding_call(const kry_binding *binding, kry_binding_fn routine, void *context, const double *x, double *y);

#endif
