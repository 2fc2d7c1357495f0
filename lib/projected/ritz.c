#include "projected/ritz.h"

#include <string.h>

#include "projected/lapack.h"

/* Ritz values are located this closely, which changes e^z by 1%. */
static const double RITZ_ACCURACY = 0.01;

/* Edges of the field of values are only bounds, so they may be too large by this much, absolute and relative. */
static const double EDGE_SLACK = 0.1;

static const int NO = 0, YES = 1, ONE = 1;

/* H as a full matrix by columns, of one double an entry or of two. */
static void copy_dense(const kry_hessenberg *h, size_t parts, double *dense)
{
    memset(dense, 0, h->size * h->size * parts * sizeof *dense);
    for (size_t j = 0; j < h->size; j++)
        for (size_t i = 0; i < kry_bottom(h, j); i++)
            memcpy(dense + (j * h->size + i) * parts, &kry_column(h, j)[i], parts * sizeof *dense);
}

static bool find_ritz_values(kry_projected *p)
{
    const kry_hessenberg *h = p->h;
    const int m = (int)h->size;
    double *re = (double *)p->work, *im = re + m, *dense = (double *)p->dense;
    int info;
    if (h->tridiagonal) {
        for (size_t j = 0; j < h->size; j++) {
            re[j] = creal(kry_column(h, j)[j]);
            im[j] = kry_subdiagonal(h, j);
        }
        dsterf_(&m, re, im, &info);
        memset(im, 0, h->size * sizeof *im);
    } else if (h->is_real) {
        copy_dense(h, 1, dense);
        dlahqr_(&NO, &NO, &m, &ONE, &m, dense, &m, re, im, &ONE, &m, NULL, &ONE, &info);
    } else {
        copy_dense(h, 2, dense);
        zlahqr_(&NO, &NO, &m, &ONE, &m, p->dense, &m, p->ritz, &ONE, &m, NULL, &ONE, &info);
    }
    for (size_t j = 0; j < h->size; j++)
        p->ritz[j] = p->phase * (h->is_real ? CMPLX(re[j], im[j]) : p->ritz[j]);
    return info == 0;
}

bool kry_schur_form(const kry_hessenberg *h, double complex *t, double complex *q, double complex *values)
{
    const int m = (int)h->size;
    int info = 0;
    copy_dense(h, 2, (double *)t);
    for (size_t i = 0; i < h->size * h->size; i++)
        q[i] = i % (h->size + 1) == 0;
    zlahqr_(&YES, &YES, &m, &ONE, &m, t, &m, values, &ONE, &m, q, &m, &info);
    return info == 0;
}

size_t kry_projected_bytes(bool tridiagonal, size_t size, int augmented_rows)
{
    const size_t rows = size + (size_t)augmented_rows, vector = rows * sizeof(double complex);
    const size_t dense = kry_aligned(KRY_WORK_MATRICES * rows * vector) +
                         kry_aligned(size * size * sizeof(double complex)) + 2 * kry_aligned(vector);
    return kry_aligned(KRY_WORK_VECTORS * vector) + kry_aligned(vector) + (tridiagonal ? 0 : dense);
}

bool kry_projected_begin(kry_projected *p)
{
    const kry_hessenberg *h = p->h;
    const size_t m = h->size, rows = m + (size_t)kry_augmented_rows(&p->function);
    if (kry_arena_left(p->arena) < kry_projected_bytes(h->tridiagonal, m, kry_augmented_rows(&p->function)))
        return false;
    p->abscissa = p->vertex = NAN;
    p->transient = (kry_transient){.any = INFINITY};
    p->eigen = (kry_eigen){.method = KRY_EIGEN_UNTRIED};
    p->work = kry_arena_take(p->arena, KRY_WORK_VECTORS * rows, sizeof *p->work);
    p->ritz = p->dense = NULL;
    if (h->tridiagonal && cimag(p->phase) == 0) {
        p->right = kry_hessenberg_edge(h, 1, -INFINITY, RITZ_ACCURACY, 0, NULL);
        return true;
    }
    if (!h->tridiagonal) {
        p->dense = kry_arena_take(p->arena, KRY_WORK_MATRICES * rows * rows, sizeof *p->dense);
        p->eigen.vectors = kry_arena_take(p->arena, m * m, sizeof *p->eigen.vectors);
        p->eigen.values = kry_arena_take(p->arena, m, sizeof *p->eigen.values);
        p->eigen.residuals = kry_arena_take(p->arena, m, sizeof *p->eigen.residuals);
    }
    p->ritz = kry_arena_take(p->arena, m, sizeof *p->ritz);
    if (!find_ritz_values(p))
        return false;
    p->right = -INFINITY;
    for (size_t j = 0; j < m; j++)
        p->right = fmax(p->right, creal(p->ritz[j]));
    return true;
}

double kry_rough_edge(const kry_projected *p, double complex direction, double below)
{
    return kry_hessenberg_edge(p->h, direction, below, EDGE_SLACK, EDGE_SLACK, p->dense);
}

double kry_projected_abscissa(kry_projected *p)
{
    if (isnan(p->abscissa))
        p->abscissa = p->h->tridiagonal ? p->right : kry_rough_edge(p, conj(p->phase), p->right);
    return p->abscissa;
}
