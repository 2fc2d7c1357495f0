#include "operator/operator.h"

#include <stdint.h>
#include <stdlib.h>

/* Small enough that the bytes of a few thousand complex vectors still fit a size_t. */
static const size_t MAX_LENGTH = SIZE_MAX > UINT32_MAX ? SIZE_MAX >> 17 : SIZE_MAX >> 10;

kryphi_status kryphi_operator_create(kryphi_operator **op, kryphi_field field, size_t n, kryphi_matvec_fn matvec,
                                     void *user)
{
    if (!op)
        return KRYPHI_INVALID_ARGUMENT;
    *op = NULL;
    if (!matvec || (field != KRYPHI_REAL && field != KRYPHI_COMPLEX) || n > MAX_LENGTH)
        return KRYPHI_INVALID_ARGUMENT;
    *op = malloc(sizeof **op);
    if (!*op)
        return KRYPHI_OUT_OF_MEMORY;
    **op = (kryphi_operator){.field = field, .n = n, .matvec = matvec, .user = user, .scale = 1};
    return KRYPHI_OK;
}

kryphi_status kryphi_operator_set_hermitian(kryphi_operator *op, bool hermitian)
{
    if (!op)
        return KRYPHI_INVALID_ARGUMENT;
    op->hermitian = hermitian;
    return KRYPHI_OK;
}

kryphi_status kryphi_operator_set_scale(kryphi_operator *op, double re, double im)
{
    if (!isfinite(re) || !isfinite(im))
        return KRYPHI_NOT_FINITE;
    if (!op || (op->field == KRYPHI_REAL && im != 0))
        return KRYPHI_INVALID_ARGUMENT;
    op->scale = CMPLX(re, im);
    return KRYPHI_OK;
}

kryphi_status kryphi_operator_set_costly(kryphi_operator *op, bool costly)
{
    if (!op)
        return KRYPHI_INVALID_ARGUMENT;
    op->costly = costly;
    return KRYPHI_OK;
}

void kryphi_operator_destroy(kryphi_operator *op)
{
    free(op);
}

kry_space kry_operator_space(const kryphi_operator *op, int threads)
{
    const bool is_complex = op->field == KRYPHI_COMPLEX;
    return (kry_space){.length = is_complex ? 2 * op->n : op->n,
                       .is_complex = is_complex,
                       .threads = threads,
                       .kernels = kry_kernels_by_rank(0)};
}

void kry_call_advance(kry_call *call, double share)
{
    call->stats.progress = fmax(call->stats.progress, fmin(share, 0.99));
}

void kry_call_update_stats(kry_call *call)
{
    call->stats.reductions = call->space.reductions;
    call->stats.memory = call->arena.peak;
}

kryphi_status kry_matvec(kry_call *call, const double *x, double *y)
{
    if (call->stats.matvecs >= call->budget)
        return kry_fail(&call->message, KRYPHI_BUDGET_EXHAUSTED,
                        "the budget of %zu matvecs ran out with the error estimate at %.1e; "
                        "raise the budget, loosen the tolerance or shorten the time",
                        call->budget, call->stats.error_estimate);
    const int code = call->op.matvec(call->op.user, x, y);
    call->stats.matvecs++;
    if (code != 0)
        return kry_fail(&call->message, KRYPHI_CALLBACK_FAILED,
                        "the matvec callback returned %d at its call %zu; it must return 0 on success", code,
                        call->stats.matvecs);
    if (!call->monitor)
        return KRYPHI_OK;
    kry_call_update_stats(call);
    if (call->monitor(call->monitor_user, &call->stats) != 0)
        return kry_fail(&call->message, KRYPHI_CANCELLED, "the monitor cancelled the action after %zu matvecs",
                        call->stats.matvecs);
    return KRYPHI_OK;
}

kryphi_status kry_matvec_not_finite(kry_call *call)
{
    return kry_fail(&call->message, KRYPHI_NOT_FINITE,
                    "the matvec callback gave NaN or Inf at its call %zu, for a finite input; "
                    "check the operator's data, and that the callback writes every entry of y",
                    call->stats.matvecs);
}
