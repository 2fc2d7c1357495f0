/* Reaction and transport on a periodic square, with just enough unknowns for Arnoldi to use its window. */
#ifndef TESTS_GRID_H
#define TESTS_GRID_H

#include "integrator/equation.h"

typedef enum {
    ALLEN_CAHN,
    BRUSSELATOR, /* two species, and a Jacobian that is not symmetric */
    CUBIC_WAVE,  /* complex, with |u|^2 u, which is not analytic */
    GRID_COUNT
} grid_kind;

enum {
    GRID_LENGTH = 578 /* in doubles, at most */
};

typedef struct {
    grid_kind kind;
    size_t side;
    double diffusion, drift; /* the weights of the second and of the central differences */
    double start[GRID_LENGTH];
} grid;

grid grid_new(grid_kind kind);

/* With the transport in A, or with everything in f. */
equation grid_equation(grid *g, bool split, bool with_jacobian, double tolerance);

#endif
