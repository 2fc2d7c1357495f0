/* Finite differences on the unit interval, square or cube, with zero values on the boundary, and the solution that the
 * examples share: e^t times the product of x (1 - x) over the axes. It is quadratic on each, so the differences are
 * exact for it, and all the error of a run is that of the time stepping. */
#ifndef APPS_GRID_H
#define APPS_GRID_H

#include <stddef.h>

#include "common/failure.h"

/* A vector holds the inner points in rows along the first axis. */
typedef struct {
    int dimension;
    size_t intervals; /* on each axis */
    size_t side, rows, n;
    int threads;      /* for loops over the rows */
    double *parabola; /* x (1 - x) at the points of an axis */
    double *zeros;    /* a row of the boundary */
} grid;

/* What the other axes contribute to the solution on one row: their product, and its Laplacian. */
typedef struct {
    double value, laplacian;
} grid_factor;

/* threads is a limit, and 0 stands for OpenMP's setting. Release the grid also after a failure. */
bool grid_create(grid *g, int dimension, size_t intervals, int threads, failure *why);
void grid_release(grid *g);

grid_factor grid_row_factor(const grid *g, size_t row);

void grid_solution(const grid *g, double t, double *u);

/* A matvec callback, whose first argument is the grid. */
int grid_laplacian(void *user, const double *x, double *y);

/* Runs the next loop, over the rows of a grid, on its threads. */
#ifdef _OPENMP
#define GRID_PRAGMA(text) _Pragma(#text)
#define GRID_PARALLEL(g) GRID_PRAGMA(omp parallel for schedule(static) num_threads((g)->threads) if ((g)->threads > 1))
#else
#define GRID_PARALLEL(g)
#endif

#endif
