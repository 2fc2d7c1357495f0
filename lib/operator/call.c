/* Calls of the user's matvec and mass matrix, with their counters and failures. */
#include "operator/operator.h"

void kry_call_advance(kry_call *call, double share)
{
    call->stats.progress = fmax(call->stats.progress, fmin(share, 0.99));
}

void kry_call_update_stats(kry_call *call)
{
    call->stats.reductions = call->space.reductions;
    call->stats.memory = call->arena.peak;
}

kryphi_status kry_callback_returned(kry_call *call, const char *name, int code, size_t calls)
{
    if (code != 0)
        return kry_fail(&call->message, KRYPHI_CALLBACK_FAILED,
                        "the %s callback returned %d at its call %zu; it must return 0 on success", name, code, calls);
    if (!call->monitor)
        return KRYPHI_OK;
    kry_call_update_stats(call);
    if (call->monitor(call->monitor_user, &call->stats) != 0)
        return kry_fail(&call->message, KRYPHI_CANCELLED, "the monitor cancelled the action after %zu matvecs",
                        call->stats.matvecs);
    return KRYPHI_OK;
}

static kryphi_status mass_returned(kry_call *call, const char *name, int code)
{
    if (code == 0)
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_CALLBACK_FAILED,
                    "the mass matrix's %s callback returned %d; it must return 0 on success", name, code);
}

kryphi_status kry_mass_multiply(kry_call *call, const double *x, double *y)
{
    return mass_returned(call, "multiply", call->op.mass.multiply(call->op.mass.user, x, y));
}

kryphi_status kry_mass_solve(kry_call *call, const double *x, double *y)
{
    return mass_returned(call, "solve", call->op.mass.solve(call->op.mass.user, x, y));
}

kryphi_status kry_matvec(kry_call *call, const double *x, double *y)
{
    if (call->stats.matvecs >= call->budget)
        return kry_fail(&call->message, KRYPHI_BUDGET_EXHAUSTED,
                        "the budget of %zu matvecs ran out with the error estimate at %.1e; "
                        "raise the budget, loosen the tolerance or shorten the time",
                        call->budget, call->stats.error_estimate);
    const bool has_mass = call->op.mass.solve != NULL;
    const int code = call->op.matvec(call->op.user, x, has_mass ? call->spare : y);
    call->stats.matvecs++;
    KRY_TRY(kry_callback_returned(call, "matvec", code, call->stats.matvecs));
    return has_mass ? kry_mass_solve(call, call->spare, y) : KRYPHI_OK;
}

kryphi_status kry_matvec_not_finite(kry_call *call)
{
    return kry_fail(&call->message, KRYPHI_NOT_FINITE,
                    "the matvec callback%s gave NaN or Inf at its call %zu, for a finite input; "
                    "check the operator's data, and that the callback writes every entry of y",
                    call->op.mass.solve ? " or the mass matrix" : "", call->stats.matvecs);
}

kryphi_status kry_solve_not_finite(kry_call *call)
{
    return kry_fail(&call->message, KRYPHI_NOT_FINITE,
                    "the solve callback gave NaN or Inf at its call %zu; if the shifted matrix is singular, change the "
                    "time slightly or use the Krylov backend",
                    call->stats.solves);
}
