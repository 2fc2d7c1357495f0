/* LAPACK's drivers for the Schur form. They only permute the matrix: scaling one that is nearly triangular, as its
 * driver for eigenvectors does, would spoil their residuals. */
#include "projected/dense.h"

#include "projected/lapack.h"

/* The work array has two real columns, for rwork or the parts of the values, and then LAPACK's own. It needs three of
 * those, and with more it works in blocks. */
enum {
    REAL_COLUMNS = 2,
    WORK_COLUMNS = 16
};

static const int ONE = 1;

/* The condition number of a cluster takes the product of its size and that of the rest. */
static size_t work_entries(size_t size)
{
    return kry_max(WORK_COLUMNS * size, size * size / 4);
}

static size_t doubles_for(size_t size, size_t parts)
{
    return parts * (2 * size * size + work_entries(size)) + REAL_COLUMNS * size;
}

size_t kry_dense_bytes(size_t size, bool is_complex)
{
    return kry_aligned(doubles_for(size, is_complex ? 2 : 1) * sizeof(double)) +
           kry_aligned(size * sizeof(double complex)) + kry_aligned(size * sizeof(int));
}

kry_dense kry_dense_take(kry_arena *arena, size_t size, bool is_complex)
{
    kry_dense d = {.size = size, .parts = is_complex ? 2 : 1};
    d.matrix = kry_arena_take(arena, doubles_for(size, d.parts), sizeof(double));
    d.vectors = d.matrix + d.parts * size * size;
    d.work = d.vectors + d.parts * size * size;
    d.values = kry_arena_take(arena, size, sizeof *d.values);
    d.chosen = kry_arena_take(arena, size, sizeof *d.chosen);
    return d;
}

static double complex entry(const kry_dense *d, const double *array, size_t i, size_t j)
{
    const double *at = array + (j * d->size + i) * d->parts;
    return CMPLX(at[0], d->parts == 2 ? at[1] : 0);
}

void kry_dense_set_column(kry_dense *d, size_t j, const double complex column[])
{
    for (size_t i = 0; i < d->size; i++)
        for (size_t part = 0; part < d->parts; part++)
            d->matrix[(j * d->size + i) * d->parts + part] = part == 0 ? creal(column[i]) : cimag(column[i]);
}

void kry_dense_vector(const kry_dense *d, size_t j, double factor, double complex column[])
{
    for (size_t i = 0; i < d->size; i++)
        column[i] = factor * entry(d, d->vectors, i, j);
}

bool kry_dense_is_hermitian(const kry_dense *d, double distance)
{
    for (size_t j = 0; j < d->size; j++)
        for (size_t i = 0; i <= j; i++)
            if (kry_modulus(entry(d, d->matrix, i, j) - conj(entry(d, d->matrix, j, i))) > distance)
                return false;
    return true;
}

static void join_values(kry_dense *d)
{
    for (size_t j = 0; d->parts == 1 && j < d->size; j++)
        d->values[j] = CMPLX(d->work[j], d->work[d->size + j]);
}

static bool find_schur_form(kry_dense *d, const char *with_vectors)
{
    const int n = (int)d->size, length = (int)work_entries(d->size);
    double *work = d->work + REAL_COLUMNS * d->size;
    int sorted = 0, info = 0;
    if (d->parts == 1)
        dgees_(with_vectors, "N", NULL, &n, d->matrix, &n, &sorted, d->work, d->work + n, d->vectors, &n, work, &length,
               d->chosen, &info, 1, 1);
    else
        zgees_(with_vectors, "N", NULL, &n, d->matrix, &n, &sorted, d->values, d->vectors, &n, work, &length, d->work,
               d->chosen, &info, 1, 1);
    join_values(d);
    return info == 0;
}

bool kry_dense_schur(kry_dense *d)
{
    return find_schur_form(d, "V");
}

/* In the place of the vectors. */
bool kry_dense_transposed_values(const kry_dense *d, double complex values[])
{
    kry_dense transposed = *d;
    transposed.matrix = d->vectors;
    transposed.values = values;
    for (size_t j = 0; j < d->size; j++) {
        for (size_t i = 0; i < d->size; i++)
            values[i] = entry(d, d->matrix, j, i);
        kry_dense_set_column(&transposed, j, values);
    }
    return find_schur_form(&transposed, "N");
}

static void choose_largest(kry_dense *d, size_t count)
{
    for (size_t j = 0; j < d->size; j++) {
        const double own = cabs(d->values[j]);
        size_t ahead = 0;
        for (size_t i = 0; i < d->size; i++)
            ahead += i < j ? cabs(d->values[i]) >= own : cabs(d->values[i]) > own;
        d->chosen[j] = ahead < count;
    }
}

size_t kry_dense_lead(kry_dense *d, size_t count, double *condition)
{
    const int n = (int)d->size, length = (int)work_entries(d->size);
    double *work = d->work + REAL_COLUMNS * d->size, reciprocal = 0, unused = 0;
    int moved = 0, info = 0;
    choose_largest(d, count);
    if (d->parts == 1)
        dtrsen_("E", "V", d->chosen, &n, d->matrix, &n, d->vectors, &n, d->work, d->work + n, &moved, &reciprocal,
                &unused, work, &length, &(int){0}, &ONE, &info, 1, 1);
    else
        ztrsen_("E", "V", d->chosen, &n, d->matrix, &n, d->vectors, &n, d->values, &moved, &reciprocal, &unused, work,
                &length, &info, 1, 1);
    join_values(d);
    *condition = 1 / fmax(reciprocal, DBL_MIN);
    return info == 0 ? (size_t)moved : 0;
}

void kry_dense_eigenvectors(kry_dense *d)
{
    const int n = (int)d->size;
    double *work = d->work + REAL_COLUMNS * d->size;
    int found = 0, info = 0; /* only a wrong argument fails */
    if (d->parts == 1)
        dtrevc_("R", "B", d->chosen, &n, d->matrix, &n, NULL, &ONE, d->vectors, &n, &n, &found, work, &info, 1, 1);
    else
        ztrevc_("R", "B", d->chosen, &n, (double complex *)d->matrix, &n, NULL, &ONE, (double complex *)d->vectors, &n,
                &n, &found, (double complex *)work, d->work, &info, 1, 1);
}
