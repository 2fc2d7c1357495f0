#include "krylov/problem.h"

/* The contract's factor. Where it would excuse more than the cap, the result is no use without a check. */
static const double ROUNDING_FACTOR = 20 * DBL_EPSILON, ROUNDING_CAP = 1e-3;

const kry_phi_rule *kry_problem_rule(const kry_problem *problem, int order)
{
    kry_phi_rule *rule = &problem->rules[order % KRY_KEPT_RULES];
    if (rule->order != order)
        kry_phi_rule_init(rule, order);
    return rule;
}

long double kry_tolerance(const kry_problem *problem, long double norm)
{
    return problem->atol + fmax(problem->rtol, DBL_EPSILON) * norm + DBL_TRUE_MIN;
}

long double kry_rounding(const kry_problem *problem, const kry_output *output)
{
    const double factor = fmin(ROUNDING_FACTOR * (1 + output->time * problem->stiffness), ROUNDING_CAP);
    return factor * fmaxl(output->data, output->norm);
}

void kry_outputs_add(kry_space *space, kry_output outputs[], size_t count, const double *const in[], size_t first,
                     size_t terms, kry_leading *leading)
{
    for (size_t done = 0; done < count || leading;) {
        kry_combination sweep[KRY_MAX_COMBINATIONS];
        long double norms[KRY_MAX_COMBINATIONS];
        const size_t skip = leading ? leading->count : 0,
                     batch = kry_min(count - done, KRY_MAX_COMBINATIONS - KRY_ROWS);
        for (size_t i = 0; i < skip; i++)
            sweep[i] = leading->vectors[i];
        for (size_t i = 0; i < batch; i++) {
            const kry_output *output = &outputs[done + i];
            const size_t from = kry_min(first, output->length);
            sweep[skip + i] = (kry_combination){output->w, first > 0, kry_min(terms, output->length - from), in,
                                                output->weights + from};
        }
        kry_sweep(space, sweep, skip + batch, norms, NULL);
        for (size_t i = 0; i < batch; i++)
            outputs[done++].norm = norms[skip + i];
        for (size_t i = 0; i < skip; i++)
            leading->norms[i] = norms[i];
        leading = NULL;
    }
}
