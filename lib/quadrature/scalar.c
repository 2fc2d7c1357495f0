/* The public phi_k of numbers. */
#include <kryphi/phi.h>

#include "core/environment.h"
#include "core/message.h"
#include "core/overlap.h"
#include "quadrature/arguments.h"
#include "quadrature/phi.h"

kryphi_status kryphi_phi(int k, const double z[2], double value[2])
{
    KRY_OWN_ENVIRONMENT;
    if (k < 0 || k > KRYPHI_MAX_ORDER || !z || !value)
        return KRYPHI_INVALID_ARGUMENT;
    KRY_TRY(kry_require_finite(2, z));
    return kry_store_result(kry_narrow_complex(kry_phi_once(k, CMPLX(z[0], z[1]))), value);
}

/* Whether both arrays of a table can exist, side by side. */
static bool table_fits(size_t rows, size_t count, const double z[], const double values[])
{
    return z && values && count <= PTRDIFF_MAX / sizeof(double complex) / rows &&
           !kry_overlap(z, 2 * count, values, 2 * count * rows);
}

static kryphi_status fill_row(int k, size_t count, const double z[], double row[])
{
    kry_phi_rule rule;
    kry_phi_rule_init(&rule, k);
    for (size_t i = 0; i < 2 * count; i += 2)
        KRY_TRY(kry_store_result(kry_narrow_complex(kry_phi_by_rule(&rule, CMPLX(z[i], z[i + 1]))), &row[i]));
    return KRYPHI_OK;
}

kryphi_status kryphi_phi_table(int p, size_t count, const double z[], double values[])
{
    KRY_OWN_ENVIRONMENT;
    if (p < 0 || p > KRYPHI_MAX_ORDER)
        return KRYPHI_INVALID_ARGUMENT;
    if (count == 0)
        return KRYPHI_OK;
    if (!table_fits((size_t)p + 1, count, z, values))
        return KRYPHI_INVALID_ARGUMENT;
    KRY_TRY(kry_require_finite(2 * count, z));
    for (int k = 0; k <= p; k++)
        KRY_TRY(fill_row(k, count, z, &values[2 * count * (size_t)k]));
    return KRYPHI_OK;
}
