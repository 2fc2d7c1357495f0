/* The bounds on rounding, and on errors carried through substeps, assume the worst. For an operator far from normal, or
 * a mode that grows from a tiny share, they can exceed the contract while the result is good. Then the problem is
 * solved again, with a tighter tolerance and different rounding, and the results must agree. */
#include "solver/solver.h"

enum {
    MAX_RUNS = 4
};

/* Two runs that both miss the contract agree to this part of it by chance only. The larger part must hold twice. */
static const double CONVINCING = 0.02, PLAUSIBLE = 0.25;

static const double TIGHTENING = 0.01, DITHER = 0.137;

static long double allowed_error(const kry_problem *asked, const kry_output *output)
{
    return kry_tolerance(asked, output->norm) + kry_rounding(asked, output);
}

static bool is_certain(const kry_problem *asked)
{
    for (size_t i = 0; i < asked->count; i++)
        if (!(asked->outputs[i].error + asked->outputs[i].noise <= allowed_error(asked, &asked->outputs[i])))
            return false;
    return true;
}

/* Replaces each output's sketch, and its error by its change. Returns the largest change over the error allowed. */
static double compare(kry_space *space, const kry_problem *asked)
{
    double worst = 0;
    for (size_t i = 0; i < asked->count; i++) {
        kry_output *output = &asked->outputs[i];
        double sketch[KRY_SKETCH];
        kry_sketch(space, output->w, sketch);
        output->error = 0;
        for (size_t k = 0; k < KRY_SKETCH; k++) {
            output->error = hypotl(output->error, (long double)sketch[k] - output->sketch[k]);
            output->sketch[k] = sketch[k];
        }
        const double ratio = (double)(output->error / allowed_error(asked, output));
        worst = isnan(ratio) ? INFINITY : fmax(worst, ratio);
    }
    return worst;
}

static void report_error(kry_call *call, const kry_problem *problem)
{
    call->stats.error_estimate = 0;
    for (size_t i = 0; i < problem->count; i++)
        call->stats.error_estimate =
            fmax(call->stats.error_estimate, (double)(problem->outputs[i].error + problem->outputs[i].deviation));
}

static kryphi_status solve_until_runs_agree(kryphi_solver *solver, const kry_settings *settings,
                                            const kry_problem *asked)
{
    kry_call *call = &solver->call;
    kry_problem again = *asked;
    double disagreement = INFINITY;
    compare(&call->space, asked);
    for (int run = 1; run < MAX_RUNS; run++) {
        again.strictness *= TIGHTENING;
        again.dither += DITHER;
        call->stats.restarts++;
        KRY_TRY(kry_backend_solve(solver, settings, &again));
        const double before = disagreement;
        disagreement = compare(&call->space, asked);
        report_error(call, asked);
        if (disagreement <= CONVINCING || fmax(before, disagreement) <= PLAUSIBLE)
            return KRYPHI_OK;
    }
    return kry_fail(
        &call->message, KRYPHI_INACCURATE,
        "the operator magnifies rounding errors: runs that differ only in rounding give results %.1e apart, "
        "%.2g times the tolerance; loosen the tolerance or shorten the time",
        call->stats.error_estimate, disagreement);
}

kryphi_status kry_solve_and_verify(kryphi_solver *solver, const kry_settings *settings, const kry_problem *problem)
{
    kry_problem asked = *problem;
    KRY_TRY(kry_backend_solve(solver, settings, &asked));
    report_error(&solver->call, &asked);
    return is_certain(&asked) ? KRYPHI_OK : solve_until_runs_agree(solver, settings, &asked);
}
