/* The routines of LAPACK and BLAS that Kryphi calls, in the one binary form that all their vendors share. Arguments go
 * by reference, INTEGER and LOGICAL are int, and the length of each CHARACTER argument follows the others by value.
 * Vendors differ in how a function returns a complex number, so there are only subroutines here.
 *
 * meson.build checks that each name after "void " at the start of a line links. */
#ifndef KRY_LAPACK_H
#define KRY_LAPACK_H

#include <complex.h>
#include <stddef.h>

/* The eigenvalues of a symmetric tridiagonal matrix. */
void dsterf_(const int *n, double *diagonal, double *subdiagonal, int *info);

/* The QR algorithm proper. Its driver xhseqr is no faster up to order 200, and beyond 100 starts OpenBLAS's threads,
 * which then spin against those of the sweeps. */
void dlahqr_(const int *want_t, const int *want_z, const int *n, const int *low, const int *high, double *h,
             const int *ldh, double *re, double *im, const int *low_z, const int *high_z, double *z, const int *ldz,
             int *info);
void zlahqr_(const int *want_t, const int *want_z, const int *n, const int *low, const int *high, double complex *h,
             const int *ldh, double complex *values, const int *low_z, const int *high_z, double complex *z,
             const int *ldz, int *info);

/* The eigenvectors of a triangular matrix. */
void ztrevc_(const char *side, const char *how_many, const int *selected, const int *n, double complex *t,
             const int *ldt, double complex *left, const int *ld_left, double complex *right, const int *ld_right,
             const int *columns, int *found, double complex *work, double *real_work, int *info, size_t side_length,
             size_t how_many_length);

/* C = alpha A B + beta C. */
void zgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n, const int *k,
            const double complex *alpha, const double complex *a, const int *lda, const double complex *b,
            const int *ldb, const double complex *beta, double complex *c, const int *ldc, size_t transpose_a_length,
            size_t transpose_b_length);

#endif
