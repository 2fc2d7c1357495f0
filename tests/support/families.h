/* Random operators of the kinds that trouble Krylov methods. */
#ifndef TESTS_FAMILIES_H
#define TESTS_FAMILIES_H

#include "support/matrix.h"
#include "support/random.h"

typedef struct {
    const char *family;
    matrix a;
    bool hermitian;
    bool diagonal;        /* before any reflection, and then entry 0 is the rightmost */
    double complex phase; /* the scale that goes with it */
} random_operator;

random_operator draw_operator(generator *g);

#endif
