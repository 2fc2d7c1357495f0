#include "product.h"

/* The real and imaginary parts of a row's values, each times one part of x, whose entries are stride doubles apart. */
static void add_row(const csr *a, size_t row, const double *x, size_t stride, double sums[2])
{
    const size_t parts = a->is_complex ? 2 : 1;
    for (size_t k = a->start[row]; k < a->start[row + 1]; k++)
        for (size_t part = 0; part < parts; part++)
            sums[part] += a->value[k * parts + part] * x[(size_t)a->column[k] * stride];
}

void product_apply(const csr *a, bool complex_vectors, const double *x, double *y)
{
    const size_t stride = complex_vectors ? 2 : 1;
    for (size_t i = 0; i < a->n; i++) {
        double by_re[2] = {0, 0}, by_im[2] = {0, 0};
        add_row(a, i, x, stride, by_re);
        if (complex_vectors) {
            add_row(a, i, x + 1, stride, by_im);
            y[2 * i + 1] = by_re[1] + by_im[0];
        }
        y[i * stride] = by_re[0] - by_im[1];
    }
}
