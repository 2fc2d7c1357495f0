#include "product.h"

#ifdef _OPENMP
#include <omp.h>
#endif

typedef void rows_fn(const csr *a, size_t first, size_t end, const double *restrict x, double *restrict y);

/* Two sums, because one would wait for each addition in turn on long rows. */
static void real_times_real(const csr *a, size_t first, size_t end, const double *restrict x, double *restrict y)
{
    const int32_t *column = a->column;
    const double *value = a->value;
    size_t k = a->start[first];
    for (size_t i = first; i < end; i++) {
        const size_t stop = a->start[i + 1];
        double even = 0, odd = 0;
        for (; k + 1 < stop; k += 2) {
            even += value[k] * x[column[k]];
            odd += value[k + 1] * x[column[k + 1]];
        }
        if (k < stop)
            even += value[k] * x[column[k]];
        k = stop;
        y[i] = even + odd;
    }
}

static void real_times_complex(const csr *a, size_t first, size_t end, const double *restrict x, double *restrict y)
{
    for (size_t i = first; i < end; i++) {
        double re = 0, im = 0;
        for (size_t k = a->start[i]; k < a->start[i + 1]; k++) {
            const double *z = x + 2 * (size_t)a->column[k];
            re += a->value[k] * z[0];
            im += a->value[k] * z[1];
        }
        y[2 * i] = re;
        y[2 * i + 1] = im;
    }
}

static void complex_times_complex(const csr *a, size_t first, size_t end, const double *restrict x, double *restrict y)
{
    for (size_t i = first; i < end; i++) {
        double re = 0, im = 0;
        for (size_t k = a->start[i]; k < a->start[i + 1]; k++) {
            const double *z = x + 2 * (size_t)a->column[k];
            const double *value = a->value + 2 * k;
            re += value[0] * z[0] - value[1] * z[1];
            im += value[0] * z[1] + value[1] * z[0];
        }
        y[2 * i] = re;
        y[2 * i + 1] = im;
    }
}

#ifdef _OPENMP
/* About 10 microseconds of work, several times what it costs to start a team. */
static const size_t ENTRIES_PER_THREAD = 16384;

static int team_size(const product *job)
{
    const size_t useful = job->matrix->start[job->matrix->n] / ENTRIES_PER_THREAD;
    const int allowed = job->threads > 0 ? job->threads : omp_get_max_threads();
    return useful < (size_t)allowed ? (int)useful : allowed;
}

/* The first row of one of several parts that have about the same number of entries. */
static size_t first_row(const csr *a, int part, int parts)
{
    if (part == parts)
        return a->n;
    const size_t entry = a->start[a->n] / (size_t)parts * (size_t)part;
    size_t low = 0, high = a->n;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (a->start[middle] < entry)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
#endif

int product_apply(void *user, const double *x, double *y)
{
    const product *job = user;
    const csr *a = job->matrix;
    rows_fn *rows = a->is_complex ? complex_times_complex : job->complex_vectors ? real_times_complex : real_times_real;
#ifdef _OPENMP
    const int parts = team_size(job);
    if (parts > 1) {
#pragma omp parallel for num_threads(parts) schedule(static)
        for (int part = 0; part < parts; part++)
            rows(a, first_row(a, part, parts), first_row(a, part + 1, parts), x, y);
        return 0;
    }
#endif
    rows(a, 0, a->n, x, y);
    return 0;
}
