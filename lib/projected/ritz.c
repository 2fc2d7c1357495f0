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

/* Columns k and k + 1 of a times the unitary matrix whose first column is (c, s), in the rows before end. */
static void rotate_columns(double complex *a, size_t m, size_t k, size_t end, double complex c, double s)
{
    for (double complex *left = a + k * m, *right = left + m; left < a + k * m + end; left++, right++) {
        const double complex old = *left;
        *left = c * old + s * *right;
        *right = conj(c) * *right - s * old;
    }
}

/* Makes the block of a conjugate pair at k triangular, by turning its first vector into an eigenvector. */
static void split_pair(size_t m, size_t k, double complex *t, double complex *q, const double complex *values)
{
    const double complex top = values[k] - t[(k + 1) * m + k + 1];
    const double below = creal(t[k * m + k + 1]), norm = hypot(cabs(top), below), s = below / norm;
    const double complex c = top / norm;
    for (double complex *upper = t + k * m + k; upper < t + m * m; upper += m) {
        const double complex old = upper[0];
        upper[0] = conj(c) * old + s * upper[1];
        upper[1] = c * upper[1] - s * old;
    }
    rotate_columns(t, m, k, k + 2, c, s);
    rotate_columns(q, m, k, m, c, s);
    t[k * m + k] = values[k];
    t[k * m + k + 1] = 0;
    t[(k + 1) * m + k + 1] = values[k + 1];
}

/* The real form is the quicker. It is found in the first halves of t and q. */
static bool by_real_schur_form(const kry_hessenberg *h, double complex *t, double complex *q, double complex *values)
{
    const int order = (int)h->size;
    const size_t m = h->size;
    double *real_t = (double *)t, *real_q = (double *)q, *re = real_t + m * m, *im = real_q + m * m;
    int info = 0;
    copy_dense(h, 1, real_t);
    for (size_t i = 0; i < m * m; i++)
        real_q[i] = i % (m + 1) == 0;
    dlahqr_(&YES, &YES, &order, &ONE, &order, real_t, &order, re, im, &ONE, &order, real_q, &order, &info);
    for (size_t j = 0; j < m; j++)
        values[j] = CMPLX(re[j], im[j]);
    for (size_t j = m; j-- > 0;)
        for (size_t i = m; i-- > 0;) {
            t[j * m + i] = i <= j + 1 ? real_t[j * m + i] : 0;
            q[j * m + i] = real_q[j * m + i];
        }
    for (size_t k = 0; info == 0 && k + 1 < m; k++)
        if (cimag(values[k]) > 0)
            split_pair(m, k, t, q, values);
    return info == 0;
}

bool kry_schur_form(const kry_hessenberg *h, double complex *t, double complex *q, double complex *values)
{
    if (h->is_real)
        return by_real_schur_form(h, t, q, values);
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
