/* A complex diagonal operator with shifted solves. Its callbacks keep no state, so threads may share it, and they
 * allocate once for each factorisation and never else. */
#ifndef TESTS_DIAGONAL_H
#define TESTS_DIAGONAL_H

#include <kryphi/kryphi.h>

enum {
    DIAGONAL_ORDER = 100,
    DIAGONAL_LENGTH = 2 * DIAGONAL_ORDER
};

/* Real parts in [-1, 0), and imaginary parts of up to *slope times those. slope must outlive the operator. */
kryphi_operator *diagonal_operator(double *slope);

#endif
