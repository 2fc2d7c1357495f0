/* The public estimate of the spectrum. */
#include "core/environment.h"
#include "solver/backend.h"
#include "solver/rightmost.h"
#include "spectrum/arpack.h"
#include "spectrum/extreme.h"

/* Parts of the radius: the accuracy of the extremes, that of the rightmost without solves, and what counts as 0. */
static const double COARSE = 1e-3, FINE = 1e-7, NOTHING = 1e-9;

/* The vertex may lie this part of its modulus right of the spectrum, for a narrower sector. */
static const double SLACK = 0.1;

static kryphi_status converge_right_end(kry_call *call, kry_survey *survey)
{
    const kry_solves *solves = &call->op.solves;
    if (solves->solve && (solves->shifts == KRYPHI_COMPLEX || cimag(survey->direction) == 0))
        KRY_TRY(kry_survey_refine(call, survey, 0));
    return survey->settled ? KRYPHI_OK : kry_extreme_find(call, survey, 1, FINE);
}

/* For a right end that has not converged. If the search refuses too, that first failure stands. */
static kryphi_status search_right_end(kryphi_solver *solver, kry_survey *survey)
{
    kry_call *call = &solver->call;
    const kry_settings settings = solver->settings;
    const kry_message stalled = call->message;
    const size_t mark = call->arena.used;
    double complex rightmost;
    kry_pairs pair = {.count = 1,
                      .direction = survey->direction,
                      .rtol = FINE,
                      .atol = NOTHING * survey->radius,
                      .values = &rightmost,
                      .residuals = &(double){0}};
    const kryphi_status status =
        kry_solver_settle(solver, kry_find_rightmost(solver, &settings, survey, &pair, &(double){0}));
    call->arena.used = mark;
    call->stats.error_estimate = INFINITY;
    if (status == KRYPHI_OK)
        kry_extreme_add(call, survey, 1, 0, rightmost);
    if (!kry_is_refusal(status) && status != KRYPHI_OVERFLOW)
        return status;
    call->message = stalled;
    return KRYPHI_NOT_CONVERGED;
}

static kryphi_status find_extremes(kryphi_solver *solver, kry_survey *survey)
{
    kry_call *call = &solver->call;
    const kryphi_status status = kry_solver_settle(solver, converge_right_end(call, survey));
    KRY_TRY(status == KRYPHI_NOT_CONVERGED ? search_right_end(solver, survey) : status);
    KRY_TRY(kry_extreme_find(call, survey, -1, COARSE));
    if (fmax(kry_survey_reach(survey, I), kry_survey_reach(survey, -I)) <= COARSE * survey->radius)
        return KRYPHI_OK;
    KRY_TRY(kry_extreme_find(call, survey, I, COARSE));
    return call->space.is_complex ? kry_extreme_find(call, survey, -I, COARSE) : KRYPHI_OK;
}

static void publish(kryphi_solver *solver, kry_survey *survey)
{
    const double size = cabs(solver->call.op.scale);
    for (size_t i = 0; i < survey->count; i++) {
        const double complex z = survey->point[i];
        survey->point[i] = size * (fabs(cimag(z)) <= NOTHING * fmax(cabs(z), FINE * survey->radius) ? creal(z) : z);
    }
    kry_sector sector;
    const double right = kry_survey_reach(survey, 1);
    kry_survey_sector(survey, SLACK * fabs(right) + NOTHING * size * survey->radius, &sector);
    solver->spectrum = (kryphi_spectrum){.leftmost = 0 - kry_survey_reach(survey, -1),
                                         .rightmost = right,
                                         .lowest = 0 - kry_survey_reach(survey, -I),
                                         .highest = kry_survey_reach(survey, I),
                                         .gamma = sector.gamma,
                                         .delta = sector.delta,
                                         .count = survey->count,
                                         .values = (const double *)survey->point};
}

static kryphi_status check(kry_call *call, const kryphi_spectrum **spectrum)
{
    if (spectrum && call->op.dimension > 0)
        return kry_arpack_check(call);
    return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT, "%s",
                    spectrum ? "an operator of order 0 has no spectrum" : "spectrum is NULL");
}

static kryphi_status find(kryphi_solver *solver, const kryphi_spectrum **spectrum)
{
    kry_call *call = &solver->call;
    kry_survey *survey = &solver->published;
    KRY_TRY(kry_solver_agree(solver, &solver->settings, check(call, spectrum), 0));
    KRY_TRY(kry_solver_reserve(solver,
                               kry_max(kry_survey_least_bytes(&call->space), kry_extreme_least_bytes(&call->space))));
    survey->epoch = 0;
    const double complex direction = call->op.scale == 0 ? 1 : call->op.scale / cabs(call->op.scale);
    KRY_TRY(kry_solver_settle(solver, kry_survey_outline(call, survey, direction)));
    const kryphi_status status = kry_solver_settle(solver, find_extremes(solver, survey));
    if (spectrum && (status == KRYPHI_OK || status == KRYPHI_NOT_CONVERGED || status == KRYPHI_BUDGET_EXHAUSTED)) {
        publish(solver, survey);
        *spectrum = &solver->spectrum;
    }
    if (status == KRYPHI_BUDGET_EXHAUSTED)
        return kry_fail(
            &call->message, status,
            "the extreme eigenvalues have not converged within the budget of %zu matvecs; raise it, or give "
            "the operator a shifted solve",
            call->budget);
    return status;
}

kryphi_status kryphi_solver_find_spectrum(kryphi_solver *solver, const kryphi_spectrum **spectrum)
{
    KRY_OWN_ENVIRONMENT;
    if (spectrum)
        *spectrum = NULL;
    KRY_TRY(kry_solver_begin(solver, NULL));
    solver->busy = true;
    return kry_solver_end(solver, find(solver, spectrum));
}
