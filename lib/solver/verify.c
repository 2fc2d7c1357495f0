/* The bounds on rounding, and on errors carried through substeps, assume the worst. For an operator far from normal, or
 * a mode that grows from a tiny share, they can exceed the contract while the result is good. Then the problem is
 * solved again, with a tighter tolerance and different rounding, and the results must agree. */
#include "solver/solver.h"

enum {
    MAX_RUNS = 7,
    /* Truncation is out of the way after this many tightenings. */
    TIGHTENINGS = 3,
    /* A run of fewer steps has so few roundings that they coincide more often, and is cheap to repeat. It must
     * convince more, in proportion. */
    SHORT_RUN = 100
};

/* Two runs that miss the contract agree within a part d of it with a chance below d / 2. The product of those chances,
 * over runs in a row that agree within the second, must come below the first. Each run that disagrees may have had a
 * loose tolerance, but makes luck the likelier cause of what follows, by the third. */
static const double CONVINCING = 2e-3, AGREEING = 0.5, SUSPICION = 20;

/* Each run tightens truncation well below AGREEING, and scales by a factor far from a power of two. */
static const double TIGHTENING = 0.01, DITHER = 0.137;

/* Each also covers smaller modes, by this factor, so that it follows what the operator makes of its own rounding. */
static const double DEEPENING = 1e-4;

/* A method rounds relative to the data of the furthest time. An output whose own are below this part of them would keep
 * that error in every run, so it is solved apart. */
static const double SMALL_BESIDE = 0.1;

static long double allowed_error(const kry_problem *asked, const kry_output *output)
{
    return kry_tolerance(asked, output->norm) + kry_rounding(asked, output);
}

static bool is_certain(const kry_problem *asked, size_t i)
{
    return asked->outputs[i].error + asked->outputs[i].noise <= allowed_error(asked, &asked->outputs[i]);
}

static void set_times(const kry_problem *problem, double unit)
{
    for (size_t i = 0; i < problem->count; i++)
        problem->outputs[i].time = problem->outputs[i].asked / problem->outputs[problem->count - 1].asked / unit;
}

/* The same problem with its vectors scaled and its time in other units, so that even H is rounded differently. */
static kry_problem disguise(const kry_problem *asked, int run)
{
    kry_problem again = *asked;
    again.strictness = pow(TIGHTENING, fmin(run, TIGHTENINGS));
    again.least_share *= pow(DEEPENING, fmin(run, TIGHTENINGS));
    again.dither = 1 + DITHER * run;
    again.factor *= again.dither;
    for (int k = 0; k <= again.last; k++) {
        again.weight[k] *= powl(again.dither, k);
        again.size[k] *= powl(again.dither, k);
    }
    set_times(&again, again.dither);
    return again;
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
    double disagreement = INFINITY, chance = 1, prior = 1;
    const double convincing = CONVINCING * fmin(1, (double)(1 + call->stats.matvecs + call->stats.solves) / SHORT_RUN);
    compare(&call->space, asked);
    for (int run = 1; run < MAX_RUNS && prior < pow(SUSPICION, TIGHTENINGS); run++) {
        kry_problem again = disguise(asked, run);
        call->stats.restarts++;
        KRY_TRY(kry_backend_solve(solver, settings, &again));
        set_times(asked, 1);
        disagreement = compare(&call->space, asked);
        report_error(call, asked);
        prior *= disagreement <= AGREEING ? 1 : SUSPICION;
        chance = disagreement <= AGREEING ? chance * disagreement / 2 : prior;
        if (chance <= convincing)
            return KRYPHI_OK;
    }
    return kry_fail(
        &call->message, KRYPHI_INACCURATE,
        "the operator magnifies rounding errors: runs that differ only in rounding give results %.1e apart, "
        "%.2g times the tolerance; loosen the tolerance, shorten the time, or scale the unknowns alike",
        call->stats.error_estimate, disagreement);
}

kryphi_status kry_solve_and_verify(kryphi_solver *solver, const kry_settings *settings, const kry_problem *problem,
                                   size_t *deferred)
{
    kry_call *call = &solver->call;
    kry_problem asked = *problem;
    KRY_TRY(kry_backend_solve(solver, settings, &asked));
    bool certain = true;
    for (size_t i = asked.count; i-- > 0 && *deferred == 0;)
        if (!is_certain(&asked, i) && asked.outputs[i].data < SMALL_BESIDE * asked.outputs[asked.count - 1].data)
            *deferred = i + 1;
        else
            certain = certain && is_certain(&asked, i);
    asked.outputs += *deferred;
    asked.count -= *deferred;
    call->stats.restarts += *deferred > 0;
    report_error(call, &asked);
    return certain ? KRYPHI_OK : solve_until_runs_agree(solver, settings, &asked);
}
