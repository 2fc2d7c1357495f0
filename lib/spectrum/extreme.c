#include "spectrum/extreme.h"

#include "spectrum/arpack.h"

/* Keeps the moduli of the scaled operator between 1 and 3, so that a relative tolerance is one on the radius. */
static const double OFF_SPECTRUM = 2;

/* Enough for an edge of a spectrum 1e7 times wider than the gap there. */
enum {
    MOST_RESTARTS = 1000
};

size_t kry_extreme_least_bytes(const kry_space *space)
{
    return kry_arpack_bytes(space, KRY_LEAST_RITZ);
}

void kry_extreme_add(const kry_call *call, kry_survey *survey, double complex towards, double tolerance,
                     double complex extreme)
{
    for (size_t i = survey->count; i-- > 0;) {
        const double complex z = survey->point[i], upper = call->space.is_complex ? z : CMPLX(creal(z), fabs(cimag(z)));
        if (creal(conj(towards) * (upper - extreme)) > tolerance * survey->radius)
            survey->point[i] = survey->point[--survey->count];
    }
    kry_survey_add(survey, extreme);
    if (!call->space.is_complex && cimag(extreme) != 0)
        kry_survey_add(survey, conj(extreme));
}

kryphi_status kry_extreme_find(kry_call *call, kry_survey *survey, double complex towards, double tolerance)
{
    if (survey->radius == 0 || call->op.dimension < KRY_ARPACK_LEAST_ORDER) /* the outline was the whole space */
        return KRYPHI_OK;
    const size_t mark = call->arena.used, most = kry_min(KRY_MOST_RITZ, call->op.dimension);
    const kry_arpack_job job = {
        .map = {kry_affine_apply, &(kry_affine){call, survey->direction / survey->radius, OFF_SPECTRUM}, false},
        .which = cimag(towards) != 0 ? (cimag(towards) > 0 ? "LI" : "SI") : (creal(towards) > 0 ? "LR" : "SR"),
        .wanted = 1,
        .size = kry_arpack_size(&call->space, KRY_LEAST_RITZ, most, kry_arena_left(&call->arena)),
        .tolerance = tolerance / (1 + OFF_SPECTRUM),
        .restarts = MOST_RESTARTS};
    kry_arpack_result ritz;
    KRY_TRY(kry_arpack(call, &job, &ritz));

    size_t best = 0;
    for (size_t i = 1; i < ritz.size; i++)
        if (creal(conj(towards) * (ritz.value[i] - ritz.value[best])) > 0)
            best = i;
    const double complex extreme = survey->radius * (ritz.value[best] - OFF_SPECTRUM);
    call->arena.used = mark;
    kry_extreme_add(call, survey, towards, ritz.converged ? tolerance : INFINITY, extreme);
    if (ritz.converged)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_NOT_CONVERGED,
                    "an extreme eigenvalue near %g%+gi has not converged; give the operator a shifted solve",
                    creal(extreme), cimag(extreme));
}
