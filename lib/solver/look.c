/* The solver's look at its operator, and what a problem takes from it. */
#include "solver/solver.h"

/* An operator that comes with the terms of an action is its maker's business. */
static bool is_own(const kryphi_solver *solver)
{
    return solver->call.op.matvec == solver->op->matvec;
}

kryphi_status kry_solver_look(kryphi_solver *solver, kry_problem *problem, bool afresh)
{
    kry_call *call = &solver->call;
    const bool stale = solver->look_epoch == 0 || solver->look_mass != call->op.mass_version ||
                       (afresh && solver->look_epoch != call->epoch);
    if (stale && is_own(solver) && call->budget >= KRY_AMPLE_BUDGET) {
        const double *metric = call->space.metric;
        call->space.metric = NULL; /* the look outlives it */
        KRY_TRY(kry_vet_operator(call, problem->rtol, problem->v[problem->first], &solver->look));
        call->space.metric = metric;
        solver->look_epoch = call->epoch;
        solver->look_mass = call->op.mass_version;
    }
    problem->look = is_own(solver) ? solver->look : (kry_look){0};
    problem->look.hermitian |= call->op.hermitian;
    problem->look.gain *= problem->look.hermitian ? 0 : fabs(problem->factor);
    problem->precision = fmax(problem->look.defect, DBL_EPSILON);
    return KRYPHI_OK;
}
