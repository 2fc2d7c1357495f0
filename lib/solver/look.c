/* The solver's look at its operator, and what a problem takes from it. */
#include "solver/solver.h"

/* Sums of a few hundred terms, as in a dense row, can leave a defect of this size in double precision. */
static const double ROUNDING_DEFECT = 32 * DBL_EPSILON;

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
        KRY_TRY(kry_vet_operator(call, problem->rtol, &solver->look));
        solver->look_epoch = call->epoch;
        solver->look_mass = call->op.mass_version;
    }
    problem->look = is_own(solver) ? solver->look : (kry_look){0};
    problem->look.hermitian |= call->op.hermitian;
    problem->look.gain *= problem->look.hermitian ? 0 : fabs(problem->factor);
    problem->precision = problem->look.defect > ROUNDING_DEFECT ? problem->look.defect : DBL_EPSILON;
    return KRYPHI_OK;
}
