/* Runs that differ in their rounding, and in where their series or space ends, scatter about the true result. Their
 * differences estimate that scatter, and Student's t turns it into a bound on the error at a stated confidence. */
#include "solver/agreement.h"

/* With 1, 2, ... degrees of freedom, |t| exceeds these once in 1,000 times. */
static const double STUDENT[] = {636.6, 31.60, 12.92, 8.610, 6.869, 5.959, 5.408, 5.041, 4.781, 4.587, 4.437, 4.318};
enum {
    MOST_CHANGES = sizeof STUDENT / sizeof *STUDENT
};

/* Each run scales its vectors by a factor between 1 and 2 that is this far from the last. */
static const double DITHER = 0.137;

double kry_dither(int run)
{
    return 1 + fmod(DITHER * run, 1);
}

/* The same problem with its time in other units, so that even H is rounded differently. Truncation, and the modes that
 * it may miss, are out of the way. A series has substeps of its own, and always goes to the machine precision. */
static kry_problem disguise(const kry_problem *asked, const kry_result *result, kry_backend backend, int run)
{
    kry_problem again = *asked;
    again.run = run;
    again.dither = kry_dither(run);
    again.strictness = KRY_STRICT;
    again.least_component *= KRY_STRICT;
    const double unit = backend == KRY_BY_SERIES ? 1 : again.dither;
    again.factor *= unit;
    for (int k = 0; k <= again.last; k++) {
        again.weight[k] = kry_wide_times_power(again.weight[k], unit, k);
        again.size[k] *= pow(unit, k);
    }
    for (size_t i = 0; i < result->count; i++)
        result->outputs[i].time /= unit;
    return again;
}

static kryphi_status run_again(kry_plan *plan, const kry_problem *asked, const kry_result *result, kry_backend backend,
                               bool *certain)
{
    kry_problem again = disguise(asked, result, backend, plan->runs[backend]);
    kry_result found = *result;
    plan->solver->call.stats.restarts++;
    const kryphi_status status = kry_backend_run(plan, backend, &again, &found);
    *certain = status == KRYPHI_OK && backend == KRY_BY_SERIES;
    for (kry_output *output = result->outputs; output < result->outputs + result->count; output++) {
        output->time = output->asked / kry_last_output(result)->asked;
        *certain = *certain && kry_is_certain(&again, &found, output);
        if (backend == KRY_BY_KRYLOV)
            output->error = 0; /* all rules have about the same least error */
    }
    return status;
}

void kry_find_change(kry_space *space, kry_output *output)
{
    double sketch[KRY_SKETCH];
    kry_sketch(space, output->w, sketch);
    output->change = 0;
    for (size_t k = 0; k < KRY_SKETCH; k++) {
        output->change = hypot(output->change, sketch[k] - output->sketch[k]);
        output->sketch[k] = sketch[k];
    }
}

/* Returns the largest change over the error allowed. */
static double find_changes(kry_space *space, const kry_problem *problem, const kry_result *result)
{
    double worst = 0;
    for (kry_output *output = result->outputs; output < result->outputs + result->count; output++) {
        kry_find_change(space, output);
        worst = kry_worse(worst, output->change / kry_allowed(problem, result, output));
    }
    return worst;
}

/* Takes in the changes, as the last of this many. Returns the largest standard deviation over the error allowed. */
static double find_scatter(const kry_problem *problem, const kry_result *result, size_t count, bool blind)
{
    double worst = 0;
    for (kry_output *output = result->outputs; output < result->outputs + result->count; output++) {
        output->scatter = hypot(count > 1 ? output->scatter : 0, output->change);
        const double deviation = output->scatter / sqrt(2 * (double)count);
        output->uncertainty = STUDENT[count - 1] * deviation;
        output->rounding = kry_common_rounding(problem, result, output);
        const double allowed = kry_allowed(problem, result, output) - output->rounding;
        worst = kry_worse(worst, deviation / (blind ? fmin(allowed, output->norm / 2) : allowed));
    }
    return worst;
}

static double relative_error(const kry_result *result)
{
    double worst = 0;
    for (const kry_output *output = result->outputs; output < result->outputs + result->count; output++)
        worst = kry_worse(worst, (output->error + output->uncertainty + output->rounding) / output->norm);
    return worst;
}

/* A backend that was insisted on takes turns with the witness, and has the last word. The first change may be the error
 * of a worse run, and counts only on its own. So does the second if the third is far smaller, since the first series
 * has the longest substeps. No later one is ever dropped, which would give luck more tries. */
kryphi_status kry_seek_agreement(kry_plan *plan, const kry_problem *problem, const kry_result *result,
                                 kry_backend witness, bool blind, kry_verdict *verdict)
{
    kry_space *space = &plan->solver->call.space;
    const kry_backend own = kry_is_free_to_choose(plan->settings) ? witness : plan->first;
    double scatter = 0;
    find_changes(space, problem, result);
    *verdict = (kry_verdict){false, INFINITY};
    for (size_t run = 0, count = 0; count < MOST_CHANGES && !verdict->agreed; run++) {
        const kry_backend backend = plan->last == own ? witness : own;
        bool certain;
        KRY_TRY(run_again(plan, problem, result, backend, &certain));
        verdict->agreed = certain && backend == own;
        if (verdict->agreed)
            break;
        const double change = find_changes(space, problem, result);
        const bool was_worse = run == 1 || (run == 2 && witness == KRY_BY_SERIES && STUDENT[1] * change < scatter);
        count = was_worse ? 1 : count + 1;
        scatter = find_scatter(problem, result, count, blind);
        verdict->error = relative_error(result);
        verdict->agreed = backend == own && STUDENT[count - 1] * scatter <= 1;
        if (count > 2 && scatter > 1) /* no later change could bring the bound within reach */
            break;
    }
    return KRYPHI_OK;
}
