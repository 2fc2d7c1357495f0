#include "problem/augmented.h"

/* Of a state that has vanished. */
static const kry_wide LEAST_UNIT = {1, -KRY_WIDEST / 2};

static double set_columns(kry_system *system, const kry_problem *problem)
{
    const int after = system->order + 1;
    double eta = 0;
    system->augmented = (size_t)(problem->last - system->order);
    for (int k = after; k <= problem->last; k++)
        eta = fmax(eta, problem->size[k]);
    for (int k = after; k <= problem->last; k++) {
        system->column[k - after] = problem->v[k];
        system->weight[k - after] =
            problem->v[k] ? kry_ratio(problem->weight[k], kry_widen(eta)) * conj(problem->phase) : 0;
    }
    return eta;
}

static void start(kry_system *system, const kry_problem *problem, double origin, kry_wide weight, kry_wide norm)
{
    system->factor = problem->factor;
    system->phase = problem->phase;
    system->least_component = problem->least_component;
    system->precision = problem->precision;
    system->lenient = problem->lenient;
    const kry_wide eta = kry_widen(set_columns(system, problem));
    system->unit = kry_wide_times(kry_wide_max(kry_wide_max(norm, eta), LEAST_UNIT), 1 / problem->dither);
    system->lead_weight = kry_ratio(weight, system->unit);
    double entry = kry_ratio(eta, system->unit);
    for (size_t k = 0; k < system->augmented; k++) {
        system->aug[k] = entry;
        entry *= origin / (double)(k + 1);
    }
}

void kry_system_begin(kry_system *system, const kry_problem *problem)
{
    system->order = problem->first;
    system->lead = problem->v[problem->first];
    start(system, problem, 0, problem->weight[problem->first], kry_widen(problem->size[problem->first]));
}

void kry_system_resume(kry_system *system, const kry_problem *problem, double origin, const double *state,
                       kry_wide weight, double norm)
{
    system->order = 0;
    system->lead = state;
    start(system, problem, origin, weight, kry_wide_times(weight, norm));
}

void kry_system_couple(const kry_system *system, const double complex aug[], double complex weights[],
                       double complex next_aug[])
{
    for (size_t k = 0; k < system->augmented; k++) {
        weights[k] = aug[k] * system->weight[k];
        next_aug[k] = k > 0 ? aug[k - 1] * conj(system->phase) : 0;
    }
}
