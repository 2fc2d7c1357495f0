/* The public actions. Each checks its own arguments and becomes a request. */
#include "quadrature/mapping.h"
#include "solver/solver.h"
#include "solver/terms.h"

static kryphi_status run(kryphi_solver *solver, const kry_settings *settings, kry_request *request)
{
    solver->busy = true;
    return kry_solver_end(solver, kry_request_run(solver, settings, request));
}

static kryphi_status check_order(kryphi_solver *solver, const char *name, int order, int largest)
{
    if (order >= 0 && order <= largest)
        return KRYPHI_OK;
    return kry_fail(&solver->call.message, KRYPHI_INVALID_ARGUMENT, "%s is %d, and must be from 0 to %d", name, order,
                    largest);
}

static kryphi_status check_given(kryphi_solver *solver, const char *name, const void *array, size_t length)
{
    if (array || length == 0)
        return KRYPHI_OK;
    return kry_fail(&solver->call.message, KRYPHI_INVALID_ARGUMENT, "%s is NULL", name);
}

static kryphi_status check_numbers(kryphi_solver *solver, const char *name, const double *numbers, size_t count)
{
    KRY_TRY(check_given(solver, name, numbers, count));
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i]))
            return count > 1 ? kry_fail(&solver->call.message, KRYPHI_NOT_FINITE, "%s[%zu] is %g, and must be finite",
                                        name, i, numbers[i])
                             : kry_fail(&solver->call.message, KRYPHI_NOT_FINITE, "%s is %g, and must be finite", name,
                                        numbers[i]);
    return KRYPHI_OK;
}

static kryphi_status check_single(kryphi_solver *solver, double h, const double *v, const double *w)
{
    KRY_TRY(check_numbers(solver, "h", &h, 1));
    KRY_TRY(check_given(solver, "v", v, solver->op->n));
    return check_given(solver, "w", w, solver->op->n);
}

kryphi_status kryphi_phiv(kryphi_solver *solver, int k, double h, const double *v, double *w)
{
    KRY_TRY(kry_solver_begin(solver, NULL));
    KRY_TRY(check_order(solver, "k", k, KRYPHI_MAX_ORDER));
    KRY_TRY(check_single(solver, h, v, w));
    kry_request request = {.last = k, .count = 1, .t = &h, .w = &w};
    request.v[k] = v;
    request.weight[k] = 1;
    return run(solver, &solver->settings, &request);
}

static kry_request sum_request(int p, const double *const v[], size_t count, const double t[], double *const w[])
{
    kry_request request = {.last = p, .powers = true, .count = count, .t = t, .w = w};
    for (int k = 0; k <= p; k++) {
        request.v[k] = v[k];
        request.weight[k] = 1;
    }
    return request;
}

kryphi_status kryphi_phiv_sum(kryphi_solver *solver, int p, const double *const v[], size_t count, const double t[],
                              double *const w[])
{
    KRY_TRY(kry_solver_begin(solver, NULL));
    KRY_TRY(check_order(solver, "p", p, KRYPHI_MAX_ORDER));
    KRY_TRY(check_given(solver, "v", v, 1));
    KRY_TRY(check_numbers(solver, "t", t, count));
    KRY_TRY(check_given(solver, "w", w, count));
    for (size_t i = 0; i < count; i++)
        KRY_TRY(check_given(solver, "one of the outputs in w", w[i], solver->op->n));
    kry_request request = sum_request(p, v, count, t, w);
    return run(solver, &solver->settings, &request);
}

kryphi_status kry_phiv_sum_on_terms(kryphi_solver *solver, const kry_terms *terms, int p, const double *const v[],
                                    size_t count, const double t[], double *const w[])
{
    KRY_TRY(kry_solver_begin(solver, terms->op));
    kry_settings settings = solver->settings;
    settings.rtol = terms->rtol;
    settings.atol = terms->atol;
    settings.lenient = terms->lenient;
    kry_request request = sum_request(p, v, count, t, w);
    return run(solver, &settings, &request);
}

kryphi_status kryphi_mappingv(kryphi_solver *solver, int degree, const double coefficients[], double m, double h,
                              const double *v, double *w)
{
    KRY_TRY(kry_solver_begin(solver, NULL));
    KRY_TRY(check_order(solver, "the degree", degree, KRYPHI_MAX_ORDER - 1));
    KRY_TRY(check_numbers(solver, "coefficients", coefficients, (size_t)degree + 1));
    KRY_TRY(check_numbers(solver, "m", &m, 1));
    KRY_TRY(check_single(solver, h, v, w));
    const double time = m * h;
    KRY_TRY(check_numbers(solver, "m times h", &time, 1));
    kry_request request = {.last = degree + 1, .count = 1, .t = &time, .w = &w};
    kry_mapping_weights(degree, coefficients, m, request.weight);
    for (int k = 1; k <= request.last; k++)
        request.v[k] = v;
    return run(solver, &solver->settings, &request);
}
