#include "operator/inverse.h"

#include "core/environment.h"
#include "vector/team.h"

/* A factorisation that this many actions have not used belongs to a step size that is gone. */
enum {
    IDLE_ACTIONS = 32
};

/* The backward error that pivoting may leave in a sound factorisation. */
static const double BACKWARD_ERROR = 1e4 * DBL_EPSILON;

static void release_one(kry_factors *factors, size_t i)
{
    if (factors->solves.release)
        KRY_CALL_USER(factors->solves.release(factors->solves.user, factors->kept[i].handle));
    factors->kept[i] = factors->kept[--factors->count];
}

void kry_factors_release(kry_factors *factors)
{
    while (factors->count > 0)
        release_one(factors, factors->count - 1);
}

static bool is_stale(const kry_call *call)
{
    return !call->op.constant || call->factors.epoch != call->epoch;
}

void kry_factors_tidy(kry_call *call)
{
    kry_factors *factors = &call->factors;
    for (size_t i = factors->count; i-- > 0;)
        if (is_stale(call) || factors->kept[i].last_use + IDLE_ACTIONS < call->actions)
            release_one(factors, i);
}

static kryphi_status prepare(kry_call *call, double complex shift)
{
    kry_factors *factors = &call->factors;
    size_t oldest = 0;
    for (size_t i = 1; i < factors->count; i++)
        if (factors->kept[i].last_use < factors->kept[oldest].last_use)
            oldest = i;
    if (factors->count == KRY_KEPT_FACTORS)
        release_one(factors, oldest);

    void *handle = NULL;
    KRY_TRY(kry_call_proceed(call));
    const double complex of_m = shift + call->op.shift;
    const double parts[] = {creal(of_m), cimag(of_m)};
    const int code = KRY_CALL_USER(call->op.solves.prepare(call->op.solves.user, parts, &handle));
    call->stats.factorisations++;
    const kryphi_status own =
        code == 0
            ? KRYPHI_OK
            : kry_fail(&call->message, KRYPHI_CALLBACK_FAILED,
                       "the prepare callback returned %d for the shift %g%+gi; if that matrix is singular, change the "
                       "time slightly or use the Krylov backend",
                       code, creal(of_m), cimag(of_m));
    /* At once, since a rank with no factorisation cannot go through the motions of a solve. */
    const kryphi_status status = kry_agree(&call->space, own, &call->message);
    if (status != KRYPHI_OK && code == 0 && call->op.solves.release)
        KRY_CALL_USER(call->op.solves.release(call->op.solves.user, handle));
    KRY_TRY(status);
    factors->kept[factors->count++] = (kry_factor){.shift = shift, .handle = handle};
    factors->solves = call->op.solves;
    factors->epoch = call->epoch;
    return KRYPHI_OK;
}

size_t kry_inverse_bytes(const kry_space *space, bool complex_shift)
{
    return (complex_shift && !space->is_complex ? 4 : 1) * kry_vector_bytes(space);
}

kryphi_status kry_inverse_open(kry_inverse *r, kry_call *call, double complex shift, double radius, double accuracy)
{
    kry_factors *factors = &call->factors;
    if (is_stale(call))
        kry_factors_release(factors);
    size_t i = 0;
    while (i < factors->count && factors->kept[i].shift != shift)
        i++;
    if (i == factors->count) {
        KRY_TRY(prepare(call, shift));
        i = factors->count - 1;
    }
    factors->kept[i].last_use = call->actions;
    double *scratch = kry_arena_take(&call->arena, 1, kry_inverse_bytes(&call->space, cimag(shift) != 0));
    const size_t parts = cimag(shift) != 0 && !call->space.is_complex ? 2 : 1;
    *r = (kry_inverse){call, &factors->kept[i], parts, scratch, radius, accuracy};
    return KRYPHI_OK;
}

void kry_inverse_drop(const kry_inverse *r)
{
    release_one(&r->call->factors, (size_t)(r->factor - r->call->factors.kept));
}

/* A wrong sign or a loose iteration in the callback would otherwise go straight into the result. */
static kryphi_status check_residual(kry_inverse *r, const double *const b[], double *const x[])
{
    kry_call *call = r->call;
    const double complex shift = r->factor->shift;
    double residual = 0, right = 0, solution = 0;
    for (size_t part = 0; part < r->parts; part++) {
        solution = hypot(solution, kry_norm(&call->space, x[part]));
        right = hypot(right, kry_norm(&call->space, b[part]));
    }
    if (!isfinite(solution))
        return kry_solve_not_finite(call);
    for (size_t part = 0; part < r->parts; part++) {
        const double *const in[] = {b[part], x[part], x[r->parts - 1 - part]};
        const double complex weights[] = {1, r->parts == 1 ? -shift : -creal(shift), (part ? -1 : 1) * cimag(shift)};
        KRY_TRY(kry_matvec(call, x[part], r->scratch));
        residual =
            hypot(residual, kry_combine(&call->space, (kry_combination){r->scratch, 1, 1 + r->parts, in, weights}));
    }
    if (!isfinite(residual))
        return kry_matvec_not_finite(call);
    if (residual > r->accuracy * right + BACKWARD_ERROR * (r->radius + cabs(shift)) * solution)
        return kry_fail(&call->message, KRYPHI_INACCURATE,
                        "the solve callback left a relative residual of %.1e for the shift %g%+gi; it must solve "
                        "(shift E - M) x = b, with E the mass matrix or the identity, more closely than the tolerance",
                        residual / right, creal(shift), cimag(shift));
    r->factor->checked = right > 0;
    return KRYPHI_OK;
}

static kryphi_status call_solve(kry_inverse *r, const double *b, double *x)
{
    kry_call *call = r->call;
    KRY_TRY(kry_call_proceed(call));
    const int code = KRY_CALL_USER(call->op.solves.solve(call->op.solves.user, r->factor->handle, b, x));
    call->stats.solves++;
    return kry_callback_returned(call, "solve", code, call->stats.solves);
}

kryphi_status kry_inverse_apply(kry_inverse *r, const double *const b[], double *const x[])
{
    kry_call *call = r->call;
    const double *weighted[2] = {b[0], b[r->parts - 1]};
    for (size_t part = 0; call->op.mass.multiply && part < r->parts; part++) {
        double *product = r->parts == 1 ? r->scratch : x[part];
        KRY_TRY(kry_mass_multiply(call, b[part], product));
        weighted[part] = product;
    }
    if (r->parts == 1) {
        KRY_TRY(call_solve(r, weighted[0], x[0]));
    } else {
        double *right = r->scratch, *solution = right + 2 * kry_vector_bytes(&call->space) / sizeof *right;
        kry_interleave(&call->space, right, weighted[0], weighted[1]);
        KRY_TRY(call_solve(r, right, solution));
        kry_split(&call->space, solution, x[0], x[1]);
    }
    return r->factor->checked ? KRYPHI_OK : check_residual(r, b, x);
}
