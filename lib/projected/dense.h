/* The Schur form and the eigenvectors of a small full matrix, in real arithmetic if it is real. */
#ifndef KRY_DENSE_H
#define KRY_DENSE_H

#include "core/arena.h"
#include "core/numbers.h"

typedef struct {
    size_t size, parts;       /* its order, and the doubles in an entry */
    double *matrix, *vectors; /* by columns */
    double complex *values;   /* of a real matrix, one with a positive imaginary part is followed by its conjugate */
    double *work;
    int *chosen;
} kry_dense;

/* The arena must have the bytes. The matrix is for the caller to fill. */
size_t kry_dense_bytes(size_t size, bool is_complex);
kry_dense kry_dense_take(kry_arena *arena, size_t size, bool is_complex);

void kry_dense_set_column(kry_dense *d, size_t j, const double complex column[]);

/* Whether no entry is further than the distance from the conjugate of its mirror image. */
bool kry_dense_is_hermitian(const kry_dense *d, double distance);

/* The eigenvalues of the finite matrix from its transpose, which rounds differently. False if LAPACK fails. */
bool kry_dense_transposed_values(const kry_dense *d, double complex values[]);

/* Turns the finite matrix into its Schur form, and finds the Schur vectors and the values. False if LAPACK fails. */
bool kry_dense_schur(kry_dense *d);

/* After that: moves so many values of the largest moduli to the front, and the conjugate of the last if the matrix is
 * real. Returns their number, or 0 if LAPACK fails. *condition is about the norm of their spectral projector. */
size_t kry_dense_lead(kry_dense *d, size_t count, double *condition);

/* After that too: makes eigenvectors of the Schur vectors. Two columns for a conjugate pair of a real matrix hold the
 * real and the imaginary part of the first one's. */
void kry_dense_eigenvectors(kry_dense *d);

/* Column j of the vectors, times the factor. */
void kry_dense_vector(const kry_dense *d, size_t j, double factor, double complex column[]);

#endif
