/* Arnoldi builds a space from any function, and would return a result for callbacks that are not what they claim. So
 * M (a x + b y) is compared with a M x + b M y, for a random x and y = M x, and a mass solve with its matrix. */
#include "operator/operator.h"

/* Beyond what single precision, or a difference quotient, explains. */
static const double INEXACT = 1e-5;

/* One is negative, so that clipping and moduli show. Their sum is not 1, so that a constant term does. In a complex
 * space the second is turned, so that conjugation does. */
static const double A = -0.83, B = 0.59, TURN = 1.1;

/* Smaller products have lost digits to underflow. */
static const double LEAST_NORM = 1e-280;

static kryphi_status multiply(kry_call *call, const double *x, double *y, long double *norm)
{
    KRY_TRY(kry_matvec(call, x, y));
    *norm = kry_norm(&call->space, y);
    return isfinite(*norm) ? KRYPHI_OK : kry_matvec_not_finite(call);
}

static kryphi_status find_defect(kry_call *call, double *const v[KRY_VETTING_VECTORS], double *defect)
{
    kry_space *space = &call->space;
    double *x = v[0], *y = v[1], *of_y = v[2], *of_sum = v[3];
    const double complex b = space->is_complex ? B * cexp(I * TURN) : B;
    long double first, second, third;
    kry_fill_random(space, x);
    KRY_TRY(multiply(call, x, y, &first));
    if (first < LEAST_NORM || first > 1 / LEAST_NORM)
        return KRYPHI_OK;
    const double gain = (double)(first / sqrtl((long double)space->total));
    kry_form(space, (kry_combination){.out = y, .keep = 1 / gain});
    KRY_TRY(multiply(call, y, of_y, &second));
    kry_form(space, (kry_combination){x, A, 1, &(const double *){y}, &b});
    KRY_TRY(multiply(call, x, of_sum, &third));
    const kry_combination rest = {of_sum, 1, 2, (const double *[]){y, of_y}, (double complex[]){-A * gain, -b}};
    *defect = (double)(kry_combine(space, rest) / fmaxl(fmaxl(first, second), third));
    return KRYPHI_OK;
}

static kryphi_status vet_matvec(kry_call *call, double *const v[KRY_VETTING_VECTORS], double allowed)
{
    double defect = 0;
    KRY_TRY(find_defect(call, v, &defect));
    if (defect <= allowed)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_NOT_LINEAR,
                    "the matvec is not linear: M(ax + by) and aMx + bMy differ by %.1e of their norm. Move sources, "
                    "boundary values%s and nonlinear terms out of it; if it is only inexact, raise rtol to that",
                    defect, call->space.is_complex ? ", conjugates, real parts" : "");
}

/* For the right side E x, a sound solve leaves a small residual however ill-conditioned E is. */
static kryphi_status vet_mass(kry_call *call, double *const v[KRY_VETTING_VECTORS], double allowed)
{
    double *x = v[0], *right = v[1], *residual = v[2];
    kry_fill_random(&call->space, x);
    KRY_TRY(kry_mass_multiply(call, x, right));
    const long double size = kry_norm(&call->space, right);
    if (!isfinite(size))
        return kry_matvec_not_finite(call);
    KRY_TRY(kry_mass_solve(call, right, x));
    if (!isfinite(kry_norm(&call->space, x)))
        return kry_matvec_not_finite(call);
    KRY_TRY(kry_mass_multiply(call, x, residual));
    const long double left =
        kry_combine(&call->space, (kry_combination){residual, -1, 1, &(const double *){right}, &(double complex){1}});
    if (!isfinite(left))
        return kry_matvec_not_finite(call);
    if (left <= allowed * size)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_INACCURATE,
                    "the mass matrix's solve callback left a relative residual of %.1Le; it must invert what the "
                    "multiply callback applies, more closely than the tolerance",
                    left / size);
}

kryphi_status kry_vet_operator(kry_call *call, double rtol)
{
    const size_t mark = call->arena.used;
    double *v[KRY_VETTING_VECTORS];
    for (int i = 0; i < KRY_VETTING_VECTORS; i++)
        v[i] = kry_vector_take(&call->space, &call->arena);
    if (call->op.mass.solve)
        KRY_TRY(vet_mass(call, v, fmax(INEXACT, rtol)));
    KRY_TRY(vet_matvec(call, v, fmax(INEXACT, rtol)));
    call->arena.used = mark;
    return KRYPHI_OK;
}
