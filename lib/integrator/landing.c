/* A Rosenbrock step takes its defects to decay as the Jacobian at its start says, and so does its error estimate. If
 * the stiffness ends or fades within the step, they do not. If the step lands in an unstable state, they grow. So the
 * Jacobian at the end is compared with the old one on those defects, and where it differs, it estimates the error too.
 */
#include "integrator/actions.h"
#include "integrator/evaluate.h"
#include "integrator/jacobian.h"
#include "vector/entries.h"

/* A Jacobian that changes by less than this part of itself damps as much, within the accuracy of an estimate. */
static const double SLIGHT_CHANGE = 0.25;

/* A change that could add less than this part of the tolerance is not followed up. */
static const double NEGLIGIBLE = 0.1;

/* The relative accuracy that the products need. */
static const double ROUGH = 1e-2;

/* Turns the mismatch in work.error, which holds for the blind part of the step, into the constant forcing that would
 * make the whole estimated error if nothing damped it. */
static kryphi_status form_defect(kryphi_integrator *it, double blind)
{
    const kry_action estimate = kry_method_part(it->method, KRY_ERROR);
    double complex weights[KRY_COLUMNS] = {0};
    for (int j = 2; j < KRY_COLUMNS; j++)
        for (int k = KRY_MAX_PHI; k >= 1; k--)
            weights[j] = (weights[j] + estimate.d[k][j]) / k;
    const kry_combination defect = {it->work.error, blind, KRY_COLUMNS, it->step.columns, weights};
    return kry_check_growth(it, kry_combine(&it->space, defect));
}

/* Entry by entry, so that a stiff component cannot hide another: what h (J_end - J) x has beyond x, and beyond a slight
 * part of h J x. It is returned as an error over the tolerance. */
static kryphi_status find_change(kryphi_integrator *it, const double *x, double *change)
{
    double *before = it->work.input[2], *after = it->work.input[3];
    const double h = fabs(it->step.h);
    it->step.landed = false;
    KRY_TRY(kry_derivative(it, x, ROUGH, before));
    it->step.landed = true;
    KRY_TRY(kry_derivative(it, x, ROUGH, after));
    const kry_combination scaled[] = {{after, h, 1, &(const double *){before}, &(double complex){-h}},
                                      {.out = before, .keep = SLIGHT_CHANGE * h}};
    kry_sweep(&it->space, scaled, 2, NULL, NULL);
    kry_keep_excess(&it->space, after, before);
    kry_keep_excess(&it->space, after, x);
    *change = h * kry_weighted_norm(it, after);
    return KRYPHI_OK;
}

static kryphi_status respond_at_end(kryphi_integrator *it, const double *defect, const double **response)
{
    double change;
    KRY_TRY(find_change(it, defect, &change));
    *response = change <= NEGLIGIBLE ? NULL : it->work.result[0];
    return *response ? kry_respond(it, 1, defect, it->work.result[0]) : KRYPHI_OK;
}

kryphi_status kry_check_landing(kryphi_integrator *it, double blind, const double **error)
{
    KRY_TRY(form_defect(it, blind));
    const kryphi_status status = respond_at_end(it, it->work.error, error);
    it->step.landed = false;
    return status;
}
