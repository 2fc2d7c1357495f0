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

/* The Schur form of a full matrix, and its reordering. Complex matrices are interleaved doubles here. */
void dgees_(const char *jobvs, const char *sort, int (*select)(void), const int *n, double *a, const int *lda,
            int *sdim, double *wr, double *wi, double *vs, const int *ldvs, double *work, const int *lwork, int *bwork,
            int *info, size_t first_length, size_t second_length);
void zgees_(const char *jobvs, const char *sort, int (*select)(void), const int *n, double *a, const int *lda,
            int *sdim, double complex *w, double *vs, const int *ldvs, double *work, const int *lwork, double *rwork,
            int *bwork, int *info, size_t first_length, size_t second_length);
void dtrsen_(const char *job, const char *compq, const int *select, const int *n, double *t, const int *ldt, double *q,
             const int *ldq, double *wr, double *wi, int *m, double *s, double *sep, double *work, const int *lwork,
             int *iwork, const int *liwork, int *info, size_t first_length, size_t second_length);
void ztrsen_(const char *job, const char *compq, const int *select, const int *n, double *t, const int *ldt, double *q,
             const int *ldq, double complex *w, int *m, double *s, double *sep, double *work, const int *lwork,
             int *info, size_t first_length, size_t second_length);

/* The eigenvectors of a triangular matrix. */
void dtrevc_(const char *side, const char *howmny, int *select, const int *n, const double *t, const int *ldt,
             double *vl, const int *ldvl, double *vr, const int *ldvr, const int *mm, int *m, double *work, int *info,
             size_t first_length, size_t second_length);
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
