/* Shifted solves and a mass matrix for a test matrix, by LAPACK's band LU. */
#ifndef TESTS_SOLVES_H
#define TESTS_SOLVES_H

#include "support/matrix.h"

typedef struct {
    matrix *a, *mass; /* mass may be NULL, and must be if a is reflected */
    void *mass_factor;
    size_t prepared, solved, alive; /* calls so far, and factorisations not yet released */
} band_solves;

size_t matrix_bandwidth(const matrix *a);

int band_prepare(void *user, const double shift[2], void **factor);
int band_solve(void *user, void *factor, const double *b, double *x);
void band_release(void *user, void *factor);

/* Gives the operator the solves, and the mass matrix if there is one. */
void band_attach(band_solves *solves, kryphi_operator *op);
void band_detach(band_solves *solves);

#endif
