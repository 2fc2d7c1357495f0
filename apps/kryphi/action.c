#include "action.h"

static kryphi_status act(kryphi_solver *solver, const action_settings *settings, vector *v)
{
    kryphi_status status = kryphi_solver_set_tolerance(solver, settings->rtol, settings->atol);
    if (status == KRYPHI_OK)
        status = kryphi_solver_set_projection(solver, (kryphi_projection)settings->projection);
    if (status == KRYPHI_OK)
        status = kryphi_solver_set_quadrature(solver, settings->nodes, 0);
    return status == KRYPHI_OK ? kryphi_phiv(solver, settings->order, 1, v->value, v->value) : status;
}

bool action_run(const action_settings *settings, const pencil *matrices, vector *v, action_report *report, failure *why)
{
    if ((pencil_is_complex(matrices) || settings->time[1] != 0) && !vector_make_complex(v))
        return FAIL(why, "out of memory");
    bridge b;
    const bool done = bridge_open(&b, matrices, settings->time, v->is_complex, &settings->solver, why) &&
                      bridge_check(&b, act(b.solver, settings, v), why);
    report->seconds = progress_finish(&b.line);
    if (done)
        report->stats = *kryphi_solver_stats(b.solver);
    bridge_close(&b);
    return done;
}
