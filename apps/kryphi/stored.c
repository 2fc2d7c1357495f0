#include "stored.h"

#include <stdlib.h>

bool stored_needs_wide(const csr *a)
{
    return a->start[a->n] > INT32_MAX;
}

static int32_t *narrow_starts(const csr *a)
{
    int32_t *start = calloc(a->n + 1, sizeof *start);
    for (size_t i = 0; start && i <= a->n; i++)
        start[i] = (int32_t)a->start[i];
    return start;
}

/* The starts, and after them the columns. */
static int64_t *wide_indices(const csr *a)
{
    int64_t *indices = calloc(a->n + 1 + a->start[a->n], sizeof *indices);
    if (!indices)
        return NULL;
    for (size_t i = 0; i <= a->n; i++)
        indices[i] = (int64_t)a->start[i];
    for (size_t k = 0; k < a->start[a->n]; k++)
        indices[a->n + 1 + k] = a->column[k];
    return indices;
}

kryphi_status stored_operator(kryphi_operator **op, const csr *a, kryphi_field field, bool wide)
{
    *op = NULL;
    void *copy = wide ? (void *)wide_indices(a) : narrow_starts(a);
    if (!copy)
        return KRYPHI_OUT_OF_MEMORY;
    const kryphi_field of_values = a->is_complex ? KRYPHI_COMPLEX : KRYPHI_REAL;
    kryphi_status status =
        wide ? kryphi_operator_create_csr64(op, field, a->n, copy, (int64_t *)copy + a->n + 1, of_values, a->value)
             : kryphi_operator_create_csr32(op, field, a->n, copy, a->column, of_values, a->value);
    if (status == KRYPHI_OK)
        status = kryphi_operator_adopt(*op, free, copy);
    if (status != KRYPHI_OK) {
        kryphi_operator_destroy(*op);
        *op = NULL;
        free(copy);
    }
    return status;
}
