/* Explicit exponential Runge-Kutta methods. Every stage U_j, and the new state, starts as u and gains results of the
 * table's actions. The first action that reads column j finds U_j complete, and turns it into
 *
 *     D_j = f(t + c_j h, U_j) - f(t, u). */
#include "integrator/integrator.h"

typedef struct {
    kryphi_integrator *it;
    const kry_method *method;
    double h;
    const double *columns[KRY_COLUMNS]; /* NULL until evaluated */
    const double *sums[KRY_COLUMNS];    /* u, or the stage once it has gained something */
} stepper;

static bool reads(const kry_action *action, int column)
{
    for (int k = 1; k <= KRY_MAX_PHI; k++)
        if (action->d[k][column] != 0)
            return true;
    return false;
}

static kryphi_status evaluate_stages(stepper *s, const kry_action *action)
{
    kryphi_integrator *it = s->it;
    double *value = it->work.input[1];
    for (int j = 2; j <= s->method->about.stages; j++)
        if (!s->columns[j] && reads(action, j)) {
            KRY_TRY(kry_evaluate_rhs(it, it->t + s->method->nodes[j] * s->h, s->sums[j], value));
            KRY_TRY(kry_add(it, it->work.stage[j], value, -1, it->work.f));
            s->columns[j] = it->work.stage[j];
        }
    return KRYPHI_OK;
}

static kryphi_status add_result(stepper *s, const kry_result *result, const double *w)
{
    for (int j = 0; j < KRY_COLUMNS; j++)
        if (result->to[j] != 0) {
            double *sum = j == KRY_NEXT ? s->it->next : s->it->work.stage[j];
            KRY_TRY(kry_add(s->it, sum, s->sums[j], result->to[j], w));
            s->sums[j] = sum;
        }
    return KRYPHI_OK;
}

kryphi_status kry_runge_kutta_step(kryphi_integrator *it, const kry_method *method, double h)
{
    stepper s = {it, method, h, .columns = {[KRY_SLOPE] = it->work.slope}};
    for (int j = 0; j < KRY_COLUMNS; j++)
        s.sums[j] = it->u;
    KRY_TRY(kry_evaluate_slope(it, it->u, it->work.f));
    for (size_t i = 0; i < method->action_count; i++) {
        const kry_action *action = &method->actions[i];
        KRY_TRY(evaluate_stages(&s, action));
        KRY_TRY(kry_evaluate_action(it, action, h, s.columns));
        for (size_t m = 0; m < kry_result_count(action); m++)
            KRY_TRY(add_result(&s, &action->results[m], it->work.result[m]));
    }
    return KRYPHI_OK;
}
