/* Arnoldi builds a space from any function, and would return a result for one that is not linear. So M (a x + b y) is
 * compared with a M x + b M y, for a random x and y = M x. */
#include "operator/operator.h"

/* Beyond what single precision, or a difference quotient, explains. */
static const double NOT_LINEAR = 1e-5;

/* One is negative, so that clipping and moduli show. Their sum is not 1, so that a constant term does. */
static const double A = -0.83, B = 0.59;

/* Smaller products have lost digits to underflow. */
static const double LEAST_NORM = 1e-280;

static kryphi_status multiply(kry_call *call, const double *x, double *y, long double *norm)
{
    KRY_TRY(kry_matvec(call, x, y));
    *norm = kry_norm(&call->space, y);
    return isfinite(*norm) ? KRYPHI_OK : kry_matvec_not_finite(call);
}

static kryphi_status find_defect(kry_call *call, double *const v[KRY_LINEARITY_VECTORS], double *defect)
{
    kry_space *space = &call->space;
    double *x = v[0], *y = v[1], *of_y = v[2], *of_sum = v[3];
    long double first, second, third;
    kry_fill_random(space, x);
    KRY_TRY(multiply(call, x, y, &first));
    if (first < LEAST_NORM || first > 1 / LEAST_NORM)
        return KRYPHI_OK;
    const double gain = (double)(first / sqrtl((long double)space->total));
    kry_form(space, (kry_combination){.out = y, .keep = 1 / gain});
    KRY_TRY(multiply(call, y, of_y, &second));
    kry_form(space, (kry_combination){x, A, 1, &(const double *){y}, &(double complex){B}});
    KRY_TRY(multiply(call, x, of_sum, &third));
    const kry_combination rest = {of_sum, 1, 2, (const double *[]){y, of_y}, (double complex[]){-A * gain, -B}};
    *defect = (double)(kry_combine(space, rest) / fmaxl(fmaxl(first, second), third));
    return KRYPHI_OK;
}

kryphi_status kry_check_linearity(kry_call *call, double rtol)
{
    const size_t mark = call->arena.used;
    double *v[KRY_LINEARITY_VECTORS], defect = 0;
    for (int i = 0; i < KRY_LINEARITY_VECTORS; i++)
        v[i] = kry_vector_take(&call->space, &call->arena);
    KRY_TRY(find_defect(call, v, &defect));
    call->arena.used = mark;
    if (defect <= fmax(NOT_LINEAR, rtol))
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_NOT_LINEAR,
                    "the matvec is not linear: M(ax + by) and aMx + bMy differ by %.1e of their norm. Move sources, "
                    "boundary values and nonlinear terms out of it; if it is only inexact, raise rtol to that",
                    defect);
}
