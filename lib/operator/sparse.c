/* An operator over the user's arrays of a matrix in compressed sparse rows. */
#include <stdlib.h>

#include "operator/operator.h"
#include "vector/csr.h"

static kryphi_status equip(kryphi_operator *op, kry_csr given)
{
    size_t entries, reach;
    if (!given.start || !kry_csr_survey(&given, &entries, &reach))
        return KRYPHI_INVALID_ARGUMENT;
    kry_csr *matrix = malloc(sizeof *matrix);
    if (!matrix || kryphi_operator_adopt(op, free, matrix) != KRYPHI_OK) {
        free(matrix);
        return KRYPHI_OUT_OF_MEMORY;
    }
    *matrix = given;
    const size_t entry_bytes = (given.complex_values ? 2 : 1) * sizeof(double) + (given.is_wide ? 8 : 4);
    const size_t vector_bytes = kry_max(1, kryphi_operator_doubles(op)) * sizeof(double);
    op->user = matrix;
    op->rows = (kry_rows){kry_csr_rows, matrix, 1, reach, entries * entry_bytes / vector_bytes};
    return KRYPHI_OK;
}

static kryphi_status create(kryphi_operator **op, kryphi_field field, kryphi_field of_values, kry_csr given)
{
    KRY_TRY(kryphi_operator_create(op, field, given.n, kry_csr_matvec, NULL));
    given.complex_values = of_values == KRYPHI_COMPLEX;
    given.complex_vectors = field == KRYPHI_COMPLEX;
    const kryphi_status status =
        of_values == KRYPHI_REAL || of_values == field ? equip(*op, given) : KRYPHI_INVALID_ARGUMENT;
    if (status != KRYPHI_OK) {
        kryphi_operator_destroy(*op);
        *op = NULL;
    }
    return status;
}

kryphi_status kryphi_operator_create_csr32(kryphi_operator **op, kryphi_field field, size_t n, const int32_t start[],
                                           const int32_t column[], kryphi_field of_values, const double values[])
{
    return create(op, field, of_values, (kry_csr){.n = n, .start = start, .column = column, .values = values});
}

kryphi_status kryphi_operator_create_csr64(kryphi_operator **op, kryphi_field field, size_t n, const int64_t start[],
                                           const int64_t column[], kryphi_field of_values, const double values[])
{
    return create(op, field, of_values,
                  (kry_csr){.n = n, .is_wide = true, .start = start, .column = column, .values = values});
}
