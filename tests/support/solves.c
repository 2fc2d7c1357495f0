#include "support/solves.h"

#include <stdlib.h>

/* In the form that projected/lapack.h describes. */
void zgbtrf_(const int *m, const int *n, const int *below, const int *above, double complex *lu, const int *ld,
             int *pivots, int *info);
void zgbtrs_(const char *transpose, const int *n, const int *below, const int *above, const int *columns,
             const double complex *lu, const int *ld, const int *pivots, double complex *b, const int *ldb, int *info,
             size_t transpose_length);

typedef struct {
    int n, band, *pivots;
    bool is_complex;
    double complex *lu, *work;
} band_factor;

size_t matrix_bandwidth(const matrix *a)
{
    size_t band = 0;
    for (size_t e = 0; a && e < a->count; e++)
        band = kry_max(band, kry_max(a->entries[e].row, a->entries[e].column) -
                                 kry_min(a->entries[e].row, a->entries[e].column));
    return band;
}

static void add_matrix(band_factor *f, const matrix *a, double complex weight)
{
    const size_t band = (size_t)f->band;
    for (size_t e = 0; e < (a ? a->count : (size_t)f->n); e++) {
        const matrix_entry entry = a ? a->entries[e] : (matrix_entry){e, e, 1};
        f->lu[entry.column * (3 * band + 1) + 2 * band + entry.row - entry.column] += weight * entry.value;
    }
}

static void free_factor(band_factor *f)
{
    free(f->pivots);
    free(f->lu);
    free(f);
}

/* shift E - weight M, or NULL if it is singular. */
static band_factor *factorise(const band_solves *s, double complex shift, double weight)
{
    const size_t n = s->a->n, band = kry_max(matrix_bandwidth(s->a), matrix_bandwidth(s->mass));
    band_factor *f = malloc(sizeof *f);
    double complex *lu = calloc(n * (3 * band + 2), sizeof *lu);
    if (!f || !lu)
        abort();
    *f = (band_factor){(int)n,
                       (int)band,
                       calloc(n, sizeof *f->pivots),
                       s->a->is_complex || cimag(shift) != 0,
                       lu,
                       lu + n * (3 * band + 1)};
    add_matrix(f, s->mass, shift);
    add_matrix(f, s->a, -weight);
    int info = 0;
    zgbtrf_(&f->n, &f->n, &f->band, &f->band, lu, &(int){3 * f->band + 1}, f->pivots, &info);
    if (info == 0)
        return f;
    free_factor(f);
    return NULL;
}

static void substitute(const band_solves *s, const band_factor *f, const double *b, double *x)
{
    matrix layout = *s->a, wide_layout = *s->a;
    layout.is_complex = f->is_complex;
    wide_layout.is_complex = true;
    for (size_t i = 0; i < layout.n; i++)
        f->work[i] = vector_get(&layout, b, i);
    vector_convert(&wide_layout, -1, (double *)f->work);
    vector_reflect(&wide_layout, (double *)f->work);
    int info = 0; /* which can only report an illegal argument */
    zgbtrs_("N", &f->n, &f->band, &f->band, &(int){1}, f->lu, &(int){3 * f->band + 1}, f->pivots, f->work, &f->n, &info,
            1);
    vector_reflect(&wide_layout, (double *)f->work);
    vector_convert(&wide_layout, 1, (double *)f->work);
    for (size_t i = 0; i < layout.n; i++)
        vector_set(&layout, x, i, f->work[i]);
}

int band_prepare(void *user, const double shift[2], void **factor)
{
    band_solves *s = user;
    *factor = factorise(s, CMPLX(shift[0], shift[1]), 1);
    s->prepared++;
    s->alive += *factor != NULL;
    return *factor == NULL;
}

int band_solve(void *user, void *factor, const double *b, double *x)
{
    band_solves *s = user;
    s->solved++;
    substitute(s, factor, b, x);
    return 0;
}

void band_release(void *user, void *factor)
{
    ((band_solves *)user)->alive--;
    free_factor(factor);
}

static int multiply_mass(void *user, const double *x, double *y)
{
    return matrix_apply(((band_solves *)user)->mass, x, y);
}

static int solve_mass(void *user, const double *x, double *y)
{
    const band_solves *s = user;
    substitute(s, s->mass_factor, x, y);
    return 0;
}

void band_attach(band_solves *solves, kryphi_operator *op)
{
    kryphi_operator_set_solve(op, KRYPHI_COMPLEX, band_prepare, band_solve, band_release, solves);
    if (solves->mass) {
        solves->mass_factor = factorise(solves, 1, 0);
        kryphi_operator_set_mass(op, multiply_mass, solve_mass, solves);
    }
}

void band_detach(band_solves *solves)
{
    if (solves->mass_factor)
        free_factor(solves->mass_factor);
}
