/* The Laplacian of a grid, by central differences. */
#ifndef APPS_LAPLACIAN_H
#define APPS_LAPLACIAN_H

#include <kryphi/operator.h>

#include "study/grid.h"

/* A matvec callback, whose first argument is the grid. All ranks call it together. */
int laplacian_matvec(void *user, const double *x, double *y);

/* The same by rows, for a grid that lies on one rank. begin and end are multiples of the granule, and the reach is a
 * slab. */
int laplacian_rows(void *user, const double *x, size_t begin, size_t end, double *y);
size_t laplacian_granule(const grid *g);

/* Gives those rows to an operator that has the matvec. */
kryphi_status laplacian_give_rows(kryphi_operator *op, const grid *g);

#endif
