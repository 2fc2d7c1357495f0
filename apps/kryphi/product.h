/* A stored matrix as the library's matvec callback. */
#ifndef APPS_PRODUCT_H
#define APPS_PRODUCT_H

#include "csr.h"

typedef struct {
    const csr *matrix;
    bool complex_vectors; /* must be set if the matrix is complex */
    int threads;          /* 0 for OpenMP's setting */
} product;

/* y = A x, where user is a product. The result does not depend on the number of threads. */
int product_apply(void *user, const double *x, double *y);

#endif
