/* The choice among the routes that the callbacks allow. */
#include "krylov/krylov.h"
#include "solver/solver.h"

/* From this norm of hA on, shifted solves are likely the cheaper: about 400 matvecs against 20 solves if their
 * factorisation is kept, and 4000 against the several factorisations of a survey if not. */
static const double STIFF_IF_CONSTANT = 1e4, STIFF = 1e6;

/* With a mass matrix every matvec holds a solve, and a fifth as many are worth it. */
static const double WITH_MASS = 0.04;

static bool needs_solves(kryphi_backend backend)
{
    return backend == KRYPHI_BACKEND_SHIFT_INVERT || backend == KRYPHI_BACKEND_CONTOUR;
}

static kry_survey *survey_for(kryphi_solver *solver, const kry_problem *problem)
{
    return &solver->surveys[problem->factor < 0];
}

/* A constant Hermitian operator tells the recurrence its interval once, instead of a probe in every action. */
static kryphi_status find_interval(kryphi_solver *solver, kry_problem *problem)
{
    kry_call *call = &solver->call;
    const kryphi_operator *op = &call->op;
    kry_survey *survey = survey_for(solver, problem);
    if (!op->constant || !op->hermitian || op->costly || (op->solves.solve && cimag(problem->phase) != 0) ||
        call->budget < KRY_AMPLE_BUDGET || !kry_arpack_is_available(call) ||
        kry_survey_least_bytes(&call->space) > kry_arena_left(&call->arena))
        return KRYPHI_OK;
    KRY_TRY(kry_survey_outline(call, survey, copysign(1, problem->factor)));
    const double size = fabs(problem->factor);
    problem->known = (kry_interval){size * survey->left, size * survey->right, size * survey->beyond_right};
    return KRYPHI_OK;
}

static kryphi_status by_polynomials(kryphi_solver *solver, kry_problem *problem, double stiffness_limit)
{
    solver->call.stats.backend = KRYPHI_BACKEND_KRYLOV;
    problem->stiffness_limit = stiffness_limit;
    KRY_TRY(find_interval(solver, problem));
    if (-problem->known.left > stiffness_limit)
        problem->stiffness = -problem->known.left;
    return problem->stiffness > stiffness_limit ? KRYPHI_OK : kry_krylov_solve(&solver->call, problem);
}

static kryphi_status by_solves(kryphi_solver *solver, const kry_settings *settings, kry_problem *problem,
                               kryphi_backend backend)
{
    kry_call *call = &solver->call;
    const bool complex_shifts = backend == KRYPHI_BACKEND_CONTOUR || cimag(problem->phase) != 0;
    if (!call->op.solves.solve || (complex_shifts && call->op.solves.shifts == KRYPHI_REAL))
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                        "the backend \"%s\" needs solves with %s shifts; give them with kryphi_operator_set_solve",
                        kryphi_backend_name(backend), complex_shifts ? "complex" : "real");
    /* The request reserves for a backend that was asked for, so this only sends the automatic choice on. */
    if (kry_resolvent_least_bytes(backend, &call->space, problem->last) > kry_arena_left(&call->arena))
        return KRYPHI_MEMORY_LIMIT;
    call->stats.backend = backend;
    call->stats.basis = KRYPHI_BASIS_NONE;
    call->stats.projection = KRYPHI_PROJECTION_AUTO;
    const size_t mark = call->arena.used;
    const kry_resolvent_plan plan = {
        backend,        settings->nodes,   settings->precision, survey_for(solver, problem),
        &solver->claim, &solver->contours, &solver->least_nodes};
    const kryphi_status status = kry_resolvent_solve(call, problem, &plan);
    call->arena.used = mark;
    return status;
}

/* Whether another route may succeed. A callback that failed would not be trusted again. */
static bool is_refusal(kryphi_status status)
{
    return status == KRYPHI_INVALID_ARGUMENT || status == KRYPHI_MEMORY_LIMIT || status == KRYPHI_INACCURATE ||
           status == KRYPHI_OUTSIDE_SECTOR || status == KRYPHI_NOT_CONVERGED;
}

kryphi_status kry_backend_solve(kryphi_solver *solver, const kry_settings *settings, kry_problem *problem)
{
    const kryphi_operator *op = &solver->call.op;
    if (needs_solves(settings->backend))
        return by_solves(solver, settings, problem, settings->backend);
    if (settings->backend == KRYPHI_BACKEND_KRYLOV || !op->solves.solve ||
        settings->projection != KRYPHI_PROJECTION_AUTO)
        return by_polynomials(solver, problem, INFINITY);

    const double limit = (op->constant ? STIFF_IF_CONSTANT : STIFF) * (op->mass.solve ? WITH_MASS : 1);
    KRY_TRY(by_polynomials(solver, problem, limit));
    if (problem->stiffness <= limit)
        return KRYPHI_OK;
    kryphi_status status = by_solves(solver, settings, problem, KRYPHI_BACKEND_SHIFT_INVERT);
    if (is_refusal(status) && status != KRYPHI_OUTSIDE_SECTOR)
        status = by_solves(solver, settings, problem, KRYPHI_BACKEND_CONTOUR);
    return is_refusal(status) ? by_polynomials(solver, problem, INFINITY) : status;
}

size_t kry_backend_least_bytes(kryphi_backend backend, const kry_space *space, int last)
{
    return needs_solves(backend) ? kry_resolvent_least_bytes(backend, space, last)
                                 : kry_krylov_least_bytes(space, last);
}
