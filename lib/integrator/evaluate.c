/* What a step is made of: values of f, a product with A, actions and sums. Each is counted and checked here. */
#include "integrator/integrator.h"

#include <string.h>

/* W is added to u, so it gains nothing from an error below this part of |u|. Without the floor, a state at rest would
 * pay for all the digits of an increment that is only the rounding of A u + f. */
static const double STATE_ROUNDING = DBL_EPSILON;

/* Nor is the increment form given up for an error below this part of |u|, which is a thousand times that. */
static const double ROUGH = 1e3 * DBL_EPSILON;

static kryphi_status check_growth(kryphi_integrator *it, long double norm)
{
    if (isfinite((double)norm))
        return KRYPHI_OK;
    return kry_fail(&it->message, KRYPHI_NOT_FINITE,
                    "the solution is no longer finite; shorten the step, unless the equation itself blows up");
}

static kryphi_status check_callback(kryphi_integrator *it, const char *name, double t, int code, const double *out)
{
    if (code != 0)
        return kry_fail(&it->message, KRYPHI_CALLBACK_FAILED,
                        "the %s callback returned %d at t = %.15g; it must return 0 on success", name, code, t);
    if (isfinite(kry_norm(&it->space, out)))
        return KRYPHI_OK;
    return kry_fail(&it->message, KRYPHI_NOT_FINITE,
                    "the %s callback gave NaN or Inf at t = %.15g, with |u| = %.1e; check that it writes every entry, "
                    "or shorten the step if the solution is blowing up",
                    name, t, it->norm);
}

/* Where a callback writes: straight to out, or to the vector from which unload takes it there. */
static double *load_for(const kryphi_integrator *it, double *out)
{
    return it->op->mass.solve ? it->work.load : out;
}

/* With a mass matrix E, the steppers see u' = E^-1 (scale M u + f). */
static kryphi_status unload(kryphi_integrator *it, const char *name, double t, int code, double *out)
{
    const kry_mass *mass = &it->op->mass;
    KRY_TRY(check_callback(it, name, t, code, load_for(it, out)));
    return mass->solve ? check_callback(it, "mass solve", t, mass->solve(mass->user, it->work.load, out), out)
                       : KRYPHI_OK;
}

kryphi_status kry_evaluate_rhs(kryphi_integrator *it, double t, const double *u, double *out)
{
    it->stats.evaluations++;
    return unload(it, "f(t, u)", t, it->rhs(it->user, t, u, load_for(it, out)), out);
}

kryphi_status kry_evaluate_slope(kryphi_integrator *it, const double *u, const double *f)
{
    double *slope = it->work.slope;
    it->stats.matvecs++;
    KRY_TRY(unload(it, "matvec", it->t, it->op->matvec(it->op->user, u, load_for(it, slope)), slope));
    it->slope = (kry_slope){
        u, f, kry_combine(&it->space, (kry_combination){slope, it->op->scale, 1, &f, &(double complex){1}})};
    return check_growth(it, it->slope.norm);
}

kryphi_status kry_add(kryphi_integrator *it, double *out, const double *x, double weight, const double *y)
{
    const double *const terms[] = {x, y};
    return check_growth(it,
                        kry_combine(&it->space, (kry_combination){out, 0, 2, terms, (double complex[]){1, weight}}));
}

double kry_allowed_error(const kryphi_integrator *it)
{
    return it->atol + it->rtol * it->change + STATE_ROUNDING * it->norm;
}

/* v[k] = d_k / h^(k - 1), since the solver's powers are of c h. A row of zeros stays NULL, which is cheaper. */
static kryphi_status form_inputs(kryphi_integrator *it, const kry_action *action, double h,
                                 const double *const columns[], const double *v[])
{
    double complex weights[KRY_MAX_PHI][KRY_COLUMNS];
    kry_combination sweep[KRY_MAX_PHI];
    long double norms[KRY_MAX_PHI];
    size_t count = 0;
    for (int k = 1; k <= KRY_MAX_PHI; k++) {
        const double unit = pow(h, 1 - k);
        for (size_t j = 0; j < KRY_COLUMNS; j++) {
            weights[count][j] = action->d[k][j] == 0 ? 0 : action->d[k][j] * unit;
            if (action->d[k][j] != 0)
                v[k] = it->work.input[k];
        }
        if (v[k]) {
            sweep[count] = (kry_combination){it->work.input[k], 0, KRY_COLUMNS, columns, weights[count]};
            count++;
        }
    }
    kry_sweep(&it->space, sweep, count, norms, NULL);
    for (size_t i = 0; i < count; i++)
        KRY_TRY(check_growth(it, norms[i]));
    return KRYPHI_OK;
}

/* The most by which a stage multiplies the errors of the results. */
static double gain(const kry_action *action)
{
    double most = 1;
    for (size_t j = 0; j < KRY_COLUMNS; j++) {
        double sum = 0;
        for (size_t m = 0; m < KRY_MAX_TIMES; m++)
            sum += fabs(action->results[m].to[j]);
        most = fmax(most, sum);
    }
    return most;
}

static kryphi_status solve(kryphi_integrator *it, const double *const v[], size_t count, const double times[])
{
    const kryphi_status status = kryphi_phiv_sum(it->solver, KRY_MAX_PHI, v, count, times, it->work.result);
    const kryphi_stats *stats = kryphi_solver_stats(it->solver);
    it->stats.actions++;
    it->stats.matvecs += stats->matvecs;
    it->stats.solves += stats->solves;
    it->stats.factorisations += stats->factorisations;
    it->stats.reductions += stats->reductions;
    if (status == KRYPHI_OK)
        return KRYPHI_OK;
    return kry_fail(&it->message, status, "in the step from t = %.15g, %s", it->t, kryphi_solver_message(it->solver));
}

/* An action rounds relative to its data. For a rough state h F dwarfs u, and e^(chA) u - u is the better form of
 * c h phi_1 A u. */
static bool is_rough(const kryphi_integrator *it, double h)
{
    return DBL_EPSILON * fabs(h) * it->slope.norm > it->atol + fmax(it->rtol, ROUGH) * it->norm;
}

/* The first action of a step finds the size of the change. For the later ones that is an absolute tolerance, so a small
 * correction is computed to few digits. */
kryphi_status kry_evaluate_action(kryphi_integrator *it, const kry_action *action, double h,
                                  const double *const columns[KRY_COLUMNS])
{
    const double *v[KRY_MAX_PHI + 1] = {0};
    double times[KRY_MAX_TIMES];
    const size_t count = kry_result_count(action);
    for (size_t m = 0; m < count; m++)
        times[m] = action->results[m].c * h;
    const double *read[KRY_COLUMNS];
    memcpy(read, columns, sizeof read);
    if (action->d[1][KRY_SLOPE] != 0 && it->norm > 0 && is_rough(it, h)) {
        v[0] = it->slope.u;
        read[KRY_SLOPE] = it->slope.f;
    }
    KRY_TRY(form_inputs(it, action, h, read, v));
    const double share = 1 / gain(action);
    KRY_TRY(kryphi_solver_set_tolerance(it->solver, share * it->rtol, share * fmin(kry_allowed_error(it), DBL_MAX)));
    KRY_TRY(solve(it, v, count, times));
    for (size_t m = 0; v[0] && m < count; m++)
        KRY_TRY(kry_add(it, it->work.result[m], it->work.result[m], -1, v[0]));
    for (size_t m = 0; m < count; m++)
        it->change = fmax(it->change, (double)kry_norm(&it->space, it->work.result[m]));
    return KRYPHI_OK;
}
