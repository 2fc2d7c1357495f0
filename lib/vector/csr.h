/* The loops over a matrix in compressed sparse rows, which the user owns. */
#ifndef KRY_CSR_H
#define KRY_CSR_H

#include "vector/vector.h"

typedef struct {
    size_t n;
    bool is_wide; /* the indices are int64_t, not int32_t */
    bool complex_values, complex_vectors;
    const void *start, *column;
    const double *values;
    size_t base; /* found: of the indices */
} kry_csr;

/* Sets the base, and finds the number of entries and the largest |row - column|. False if the starts do not ascend from
 * 0 or 1, an array that has entries is NULL, or a column is outside the matrix. */
bool kry_csr_survey(kry_csr *a, size_t *entries, size_t *reach);

/* Callbacks whose user pointer is the matrix. */
int kry_csr_rows(void *matrix, const double *x, size_t begin, size_t end, double *y);
int kry_csr_matvec(void *matrix, const double *x, double *y);

#endif
