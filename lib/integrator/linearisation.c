/* What a Rosenbrock step needs before its first action: df/dt, as in Hochbruck, Ostermann and Schweitzer (2009), and
 * the increments of the differences. */
#include "core/environment.h"
#include "integrator/evaluate.h"
#include "integrator/jacobian.h"

static const char TREND[] = "df/dt";

static kryphi_status find_trend(kryphi_integrator *it)
{
    kry_step *step = &it->step;
    double *trend = it->work.trend, *load = kry_load_for(it, trend);
    bool zero = false;
    if (it->set.time_derivative) {
        KRY_TRY(kry_check_code(it, TREND, step->t,
                               KRY_CALL_USER(it->set.time_derivative(it->user, step->t, step->u, load))));
        kry_form(&it->space, (kry_combination){load, step->h, 0, NULL, NULL});
    } else {
        KRY_TRY(kry_difference_in_t(it, load, &zero));
    }
    step->columns[KRY_TREND] = zero ? NULL : trend;
    return zero ? KRYPHI_OK : kry_unload(it, it->set.time_derivative ? TREND : KRY_RHS, step->t, trend);
}

kryphi_status kry_linearise(kryphi_integrator *it)
{
    if (it->op->mass.solve && !(it->set.jacobian && it->set.time_derivative))
        KRY_TRY(kry_evaluate_load(it, KRY_RHS, it->step.t, it->step.u, it->work.base));
    KRY_TRY(find_trend(it));
    if (it->set.jacobian)
        return KRYPHI_OK;
    kry_size_state(it);
    return kry_calibrate(it);
}
