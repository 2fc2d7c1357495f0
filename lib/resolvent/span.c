#include "resolvent/span.h"

#include "projected/projected.h"

/* What the terms of a rule lose to rounding, relative to the data. No rule is worth making better. */
static const double RULE_ROUNDING = 20 * DBL_EPSILON;

long double kry_span_bound(const kry_span *span, const double measured[], double time)
{
    long double sum = 0;
    for (int k = span->problem->last; k >= 0; k--)
        sum = sum * span->time + measured[k] * span->problem->size[k];
    return sum * expl(time * span->sector.gamma);
}

long double kry_span_tolerance(const kry_span *span, const kry_output *output, long double norm)
{
    const double decay = fmin(0, kry_log_phi_bound(span->problem->first, output->time * span->sector.gamma));
    return span->problem->strictness * kry_tolerance(span->problem, norm) + RULE_ROUNDING * output->data * expl(decay);
}

kryphi_status kry_span_overflow(const kry_span *span)
{
    return kry_fail(&span->call->message, KRYPHI_OVERFLOW,
                    "the operator grows by a factor of 1e%.0f in this time, too large for a double; shorten the time",
                    span->time * span->sector.gamma / log(10));
}
