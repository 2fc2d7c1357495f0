/* A solver on a test matrix, with a vector in and a vector out. */
#ifndef TESTS_FIXTURE_H
#define TESTS_FIXTURE_H

#include <string.h>

#include "support/matrix.h"
#include "support/suite.h"

/* The workspace that a memory limit does not count. */
enum {
    BESIDE_LIMIT = 64 << 10
};

typedef struct {
    matrix a;
    double complex scale;
    double rtol;
    kryphi_operator *op;
    kryphi_solver *solver;
    const kryphi_stats *stats;
    double *v, *w; /* v is random at first */
} fixture;

/* Takes over the matrix. The callback is matrix_apply unless another is given, and gets &f->a. */
fixture *fixture_new(matrix a, kryphi_matvec_fn matvec);
void fixture_free(fixture *f);

void fixture_set_scale(fixture *f, double complex scale);
void fixture_set_rtol(fixture *f, double rtol);
size_t fixture_vector_bytes(const fixture *f);

/* Runs kryphi_phiv, requires success and the contract, and returns the relative error. */
double fixture_phiv(fixture *f, int k, double h);

/* The same for kryphi_phiv_sum with random vectors, of which those in the bit mask absent are NULL. */
void fixture_sum(fixture *f, int p, unsigned absent, size_t count, const double t[]);

/* Spectra in [-4, 0]: symmetric, or with advection at this Peclet number. */
matrix diffusion(size_t n, double peclet);

/* first, then n - 1 values spread evenly from second to last. */
matrix spectrum(size_t n, double first, double second, double last);

#define ASSERT_OK(f, call) ck_assert_msg((call) == KRYPHI_OK, "%s", kryphi_solver_message((f)->solver))

#define ASSERT_FAILS(f, call, status, words)                                                                           \
    do {                                                                                                               \
        ck_assert_int_eq(call, status);                                                                                \
        const char *message = kryphi_solver_message((f)->solver);                                                      \
        ck_assert_msg(strstr(message, words) != NULL, "no \"%s\" in \"%s\"", words, message);                          \
    } while (0)

#endif
