/* The product with a stored matrix, for a mass matrix. The library multiplies by A itself. */
#ifndef APPS_PRODUCT_H
#define APPS_PRODUCT_H

#include "csr.h"

/* y = A x. complex_vectors must be set if the matrix is complex. */
void product_apply(const csr *a, bool complex_vectors, const double *x, double *y);

#endif
