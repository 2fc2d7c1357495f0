/* For a build without SuperLU: nothing can be factorised, and the message says how to change that. */
#include "lu.h"

bool lu_available(size_t n, size_t count, failure *why)
{
    (void)n, (void)count;
    return FAIL(why, "sparse solves need SuperLU, which this build lacks; install it (on Debian and Ubuntu: "
                     "apt-get install libsuperlu-dev) and build again in a new folder");
}

lu *lu_create(const csr *columns, lu_kind kind, const char *name, failure *why)
{
    (void)kind, (void)name;
    (void)lu_available(columns->n, 0, why);
    return NULL;
}

void lu_solve(lu *factors, bool complex_vectors, const double *b, double *x)
{
    (void)factors, (void)complex_vectors, (void)b, (void)x;
}

void lu_destroy(lu *factors)
{
    (void)factors;
}
