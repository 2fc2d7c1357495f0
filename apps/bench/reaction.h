/* Reaction and diffusion on the cells of the unit square, with no flux through its sides. evolution.py mirrors this. */
#ifndef BENCH_REACTION_H
#define BENCH_REACTION_H

#include <stddef.h>

/* One species is Allen-Cahn, u - u^3. Two are the Brusselator, 1 + u^2 v - 4 u and 3 u - u^2 v, with all of u first. */
typedef struct {
    size_t calls; /* of any callback */
    size_t side, species;
    double coupling; /* the diffusivity over the square of a cell's width */
} reaction;

/* The whole right-hand side, and its Jacobian times x. */
int reaction_whole(void *user, double t, const double *u, double *f);
int reaction_jacobian(void *user, double t, const double *u, const double *x, double *y);

/* Its two parts. */
int reaction_diffusion(void *user, const double *x, double *y);
int reaction_local(void *user, double t, const double *u, double *f);

#endif
