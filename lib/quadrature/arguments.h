/* Numbers on their way into and out of the public scalar functions. */
#ifndef KRY_ARGUMENTS_H
#define KRY_ARGUMENTS_H

#include <kryphi/status.h>

#include "core/numbers.h"

static inline kryphi_status kry_require_finite(size_t count, const double x[])
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(x[i]))
            return KRYPHI_NOT_FINITE;
    return KRYPHI_OK;
}

/* The inputs were finite, so a result that is not has overflowed, even if it ended as NaN. */
static inline kryphi_status kry_store_result(double complex result, double value[2])
{
    const double re = creal(result), im = cimag(result);
    if (!isfinite(re) || !isfinite(im))
        return KRYPHI_OVERFLOW;
    value[0] = re;
    value[1] = im;
    return KRYPHI_OK;
}

#endif
