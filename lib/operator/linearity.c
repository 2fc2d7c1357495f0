/* Arnoldi builds a space from any function, and would return a result for callbacks that are not what they claim. So
 * M (a x + b y) is compared with a M x + b M y, for a random x and y = M x, and a mass solve with its matrix. */
#include "operator/operator.h"
#include "vector/entries.h"

/* Sums of a few hundred terms, as in a dense row, can leave a defect of this size in double precision. */
static const double ROUNDING = 32 * DBL_EPSILON;

/* Beyond what single precision, or a difference quotient, explains. */
static const double INEXACT = 1e-5;

/* One is negative, so that clipping and moduli show. Their sum is not 1, so that a constant term does. In a complex
 * space the second is turned, so that conjugation does. */
static const double A = -0.83, B = 0.59, TURN = 1.1;

/* Smaller products have lost digits to underflow. */
static const double LEAST_NORM = 1e-280;

/* A relative difference that counts as asymmetry, beside that of the products themselves. */
static const double ASYMMETRY = 1e-10;

static kryphi_status multiply(kry_call *call, const double *x, double *y, double *norm)
{
    KRY_TRY(kry_matvec(call, x, y));
    *norm = kry_norm(&call->space, y);
    return isfinite(*norm) ? KRYPHI_OK : kry_matvec_not_finite(call);
}

/* How far x^H E z is from gain y^H E y, for y = M x / gain and z = M y. */
static kryphi_status find_asymmetry(kry_call *call, double *const v[KRY_LINEARITY_VECTORS], double gain,
                                    double *asymmetry)
{
    double complex dots[2];
    for (size_t i = 0; i < 2; i++) {
        const double *right = v[2 - i];
        if (call->op.mass.multiply)
            KRY_TRY(kry_mass_multiply(call, right, v[3]));
        const kry_products product = {call->op.mass.multiply ? v[3] : right, 1, &(const double *){v[i]}, &dots[i]};
        kry_sweep(&call->space, NULL, 0, NULL, &product);
    }
    if (!isfinite(cabs(dots[0] + dots[1])) && call->op.mass.multiply)
        return kry_matvec_not_finite(call);
    *asymmetry = cabs(dots[0] / gain / dots[1] - 1);
    return KRYPHI_OK;
}

/* For the x in v[0]. */
static kryphi_status take_look(kry_call *call, double *const v[KRY_LINEARITY_VECTORS], kry_traits *traits)
{
    kry_space *space = &call->space;
    double *x = v[0], *y = v[1], *of_y = v[2], *of_sum = v[3];
    const double complex b = space->is_complex ? B * cexp(I * TURN) : B;
    double first, second, third;
    double asymmetry = INFINITY;
    KRY_TRY(multiply(call, x, y, &first));
    if (first < LEAST_NORM || first > 1 / LEAST_NORM)
        return KRYPHI_OK;
    const double size = kry_norm(space, x);
    const double gain = first / size;
    kry_form(space, (kry_combination){.out = y, .keep = 1 / gain});
    KRY_TRY(multiply(call, y, of_y, &second));
    KRY_TRY(find_asymmetry(call, v, gain, &asymmetry));
    kry_form(space, (kry_combination){x, A, 1, &(const double *){y}, &b});
    KRY_TRY(multiply(call, x, of_sum, &third));
    const kry_combination rest = {of_sum, 1, 2, (const double *[]){y, of_y}, (double complex[]){-A * gain, -b}};
    const double defect = kry_combine(space, rest) / fmax(fmax(first, second), third);
    *traits = (kry_traits){gain, defect, asymmetry <= ASYMMETRY + defect, 2 * second < first};
    return KRYPHI_OK;
}

static kryphi_status vet_matvec(kry_call *call, double *const v[KRY_LINEARITY_VECTORS], double allowed,
                                kry_traits *traits)
{
    kry_fill_random(&call->space, v[0]);
    KRY_TRY(take_look(call, v, traits));
    if (traits->defect <= allowed)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_NOT_LINEAR,
                    "the matvec is not linear: M(ax + by) and aMx + bMy differ by %.1e of their norm. Move sources, "
                    "boundary values%s and nonlinear terms out of it; if it is only inexact, raise rtol to that",
                    traits->defect, call->space.is_complex ? ", conjugates, real parts" : "");
}

/* A vector that ignores the units of the unknowns may meet cancellation that the data do not. */
static kryphi_status measure_defect(kry_call *call, double *const v[KRY_LINEARITY_VECTORS], const double *data,
                                    double *defect)
{
    kry_traits shaped = {.defect = *defect};
    if (*defect > ROUNDING) {
        kry_fill_shaped(&call->space, v[0], 1, &data, &(double){1 / kry_norm(&call->space, data)}, 0);
        KRY_TRY(take_look(call, v, &shaped));
    }
    *defect = shaped.defect > ROUNDING ? fmin(*defect, shaped.defect) : 0;
    return KRYPHI_OK;
}

/* For the right side E x, a sound solve leaves a small residual however ill-conditioned E is. */
static kryphi_status vet_mass(kry_call *call, double *const v[KRY_LINEARITY_VECTORS], double allowed)
{
    double *x = v[0], *right = v[1], *residual = v[2];
    kry_fill_random(&call->space, x);
    KRY_TRY(kry_mass_multiply(call, x, right));
    const double size = kry_norm(&call->space, right);
    if (!isfinite(size))
        return kry_matvec_not_finite(call);
    KRY_TRY(kry_mass_solve(call, right, x));
    if (!isfinite(kry_norm(&call->space, x)))
        return kry_matvec_not_finite(call);
    KRY_TRY(kry_mass_multiply(call, x, residual));
    const double left =
        kry_combine(&call->space, (kry_combination){residual, -1, 1, &(const double *){right}, &(double complex){1}});
    if (!isfinite(left))
        return kry_matvec_not_finite(call);
    if (left <= allowed * size)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_INACCURATE,
                    "the mass matrix's solve callback left a relative residual of %.1e; it must invert what the "
                    "multiply callback applies, more closely than the tolerance",
                    left / size);
}

kryphi_status kry_check_linearity(kry_call *call, double rtol, const double *data, kry_traits *traits)
{
    kry_traits found = {0};
    const size_t mark = call->arena.used;
    double *v[KRY_LINEARITY_VECTORS];
    for (int i = 0; i < KRY_LINEARITY_VECTORS; i++)
        v[i] = kry_vector_take(&call->space, &call->arena);
    if (call->op.mass.solve)
        KRY_TRY(vet_mass(call, v, fmax(INEXACT, rtol)));
    KRY_TRY(vet_matvec(call, v, fmax(INEXACT, rtol), &found));
    KRY_TRY(measure_defect(call, v, data, &found.defect));
    *traits = found;
    call->arena.used = mark;
    return KRYPHI_OK;
}
