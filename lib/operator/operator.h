/* The user's operator, and the state of one call that applies it. */
#ifndef KRY_OPERATOR_H
#define KRY_OPERATOR_H

#include <kryphi/operator.h>
#include <kryphi/stats.h>

#include "core/message.h"
#include "vector/vector.h"

struct kryphi_operator {
    kryphi_field field;
    size_t n;
    kryphi_matvec_fn matvec;
    void *user;
    double complex scale;
    bool hermitian, costly;
};

/* Everything that an action changes lives here, so that solvers can share an operator. */
typedef struct {
    kryphi_operator op; /* a copy, taken as the call begins */
    kry_space space;
    kry_arena arena;
    size_t budget;
    kryphi_monitor_fn monitor;
    void *monitor_user;
    kryphi_stats stats;
    kry_message message;
} kry_call;

kry_space kry_operator_space(const kryphi_operator *op, int threads);

/* y = M x, without the scale: counted, within the budget, and reported to the monitor. */
kryphi_status kry_matvec(kry_call *call, const double *x, double *y);

/* The failure for a matvec whose result a later sweep found not finite. */
kryphi_status kry_matvec_not_finite(kry_call *call);

/* Raises the progress in the statistics, which never falls, and reaches 1 only with success. */
void kry_call_advance(kry_call *call, double share);

/* Brings the counters of the space and the arena into the statistics. */
void kry_call_update_stats(kry_call *call);

#endif
