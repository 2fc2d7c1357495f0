#include "study/trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/progress.h"
#include "study/ranks.h"

/* Measured: with a tolerance of this times h^order, no error in the default studies moves by as much as 0.1%. */
static const double RTOL_FACTOR = 1e-5;

/* A call that fails on one rank stops them all, before another can wait for it in the next. */
#define TRY(call)                                                                                                      \
    do {                                                                                                               \
        const kryphi_status tried = (kryphi_status)ranks_largest(call);                                                \
        if (tried != KRYPHI_OK)                                                                                        \
            return tried;                                                                                              \
    } while (0)

enum {
    GOAL_SIZE = 32 /* holds any count or tolerance, with its word */
};

typedef struct {
    const study_settings *settings;
    const study_problem *problem;
    grid *grid;
    study_row *row;
    kryphi_operator *op;
    kryphi_integrator *integrator;
    progress line;
    char goal[GOAL_SIZE]; /* the steps or the tolerance, in words */
} trial;

/* The solver's monitor, since one step on a large grid can take longer than anyone wants to wait for news. */
static int show_progress(void *user, const kryphi_stats *action)
{
    trial *run = user;
    const kryphi_step_stats *stats = kryphi_integrator_stats(run->integrator);
    const size_t solves = stats->solves + action->solves;
    progress_update(&run->line, kryphi_integrator_time(run->integrator), "%s, %s: step %zu, %zu %s",
                    run->row->method->name, run->goal, stats->steps + 1,
                    solves > 0 ? solves : stats->matvecs + action->matvecs, solves > 0 ? "solves" : "matvecs");
    return 0;
}

static kryphi_status make_operator(trial *run)
{
    const study_operator *a = &run->problem->a;
    TRY(kryphi_operator_create(&run->op, KRYPHI_REAL, run->grid->n, a->matvec, run->grid));
    if (a->give_rows)
        TRY(a->give_rows(run->op, run->grid));
    TRY(ranks_spread(run->op));
    TRY(kryphi_operator_set_hermitian(run->op, a->symmetric));
    TRY(kryphi_operator_set_solve(run->op, KRYPHI_COMPLEX, a->prepare, a->solve, a->release, run->grid));
    /* So that the spectrum is found once, and every step uses the factorisations of the first. */
    return kryphi_operator_set_constant(run->op, true);
}

static kryphi_status configure(trial *run)
{
    const study_settings *settings = run->settings;
    kryphi_solver *solver = kryphi_integrator_solver(run->integrator);
    TRY(kryphi_solver_set_backend(solver, (kryphi_backend)settings->backend));
    TRY(kryphi_solver_set_threads(solver, settings->threads));
    TRY(kryphi_solver_set_quadrature(solver, settings->nodes, 0));
    const bool watched = !ranks_agree(!run->line.terminal, NULL); /* the ranks must have the same settings */
    TRY(kryphi_solver_set_monitor(solver, watched ? show_progress : NULL, run));
    return kryphi_integrator_set_method(run->integrator, run->row->method->name);
}

static kryphi_status give_starting_values(const trial *run, double h)
{
    const size_t n = run->grid->n, count = (size_t)run->row->method->steps - 1;
    double *values = grid_vectors(run->grid, count);
    const double **u = calloc(count, sizeof *u);
    kryphi_status status = KRYPHI_OUT_OF_MEMORY;
    if (ranks_agree(values && u, NULL) && values && u) {
        for (size_t j = 0; j < count; j++) {
            grid_solution(run->grid, (double)(j + 1) * h, values + j * n);
            u[j] = values + j * n;
        }
        status = kryphi_integrator_set_starting_values(run->integrator, count, u);
    }
    free(u);
    free(values);
    return status;
}

static kryphi_status fix_steps(const trial *run)
{
    const study_settings *settings = run->settings;
    const kryphi_integrator_method *method = run->row->method;
    const double h = 1 / (double)run->row->steps;
    const double rtol = settings->rtol >= 0 ? settings->rtol : RTOL_FACTOR * pow(h, method->order);
    TRY(kryphi_integrator_set_action_tolerance(run->integrator, rtol, 0));
    TRY(kryphi_integrator_set_step(run->integrator, h));
    if (settings->start == START_FIXED_POINT)
        return kryphi_integrator_set_start(run->integrator, KRYPHI_START_FIXED_POINT);
    return settings->start == START_EXACT && method->steps > 1 ? give_starting_values(run, h) : KRYPHI_OK;
}

static kryphi_status integrate(trial *run, double *u)
{
    const double tolerance = run->row->tolerance;
    TRY(make_operator(run));
    TRY(kryphi_integrator_create(&run->integrator, run->op, run->problem->f, run->grid));
    TRY(configure(run));
    grid_solution(run->grid, 0, u);
    TRY(kryphi_integrator_set_state(run->integrator, 0, u));
    TRY(tolerance > 0 ? kryphi_integrator_set_tolerance(run->integrator, tolerance, tolerance) : fix_steps(run));
    return kryphi_integrator_advance(run->integrator, 1);
}

/* u holds the error for a moment, to save a vector. */
static void measure(const trial *run, double *u)
{
    const double *state = kryphi_integrator_state(run->integrator);
    grid_solution(run->grid, 1, u);
    for (size_t i = 0; i < run->grid->n; i++)
        u[i] -= state[i];
    run->row->error = run->problem->norm(run->grid, u);
    const kryphi_step_stats *stats = kryphi_integrator_stats(run->integrator);
    run->row->steps = stats->steps;
    run->row->rejections = stats->rejections;
    run->row->matvecs = stats->matvecs;
    run->row->solves = stats->solves;
    run->row->factorisations = stats->factorisations;
    memcpy(u, state, run->grid->n * sizeof *u);
}

static void explain(const trial *run, kryphi_status status, failure *why)
{
    const char *message = run->integrator ? kryphi_integrator_message(run->integrator) : "";
    failure_set(why, "%s with %s: %s%s", run->row->method->name, run->goal,
                *message ? message : kryphi_status_string(status),
                status == KRYPHI_OUT_OF_MEMORY ? " (see --intervals)" : "");
}

bool trial_run(const study_settings *settings, const study_problem *problem, grid *g, study_row *row, double *u,
               failure *why)
{
    trial run = {settings, problem, g, row, .line = progress_start(ranks_leading() ? stderr : NULL)};
    if (row->tolerance > 0)
        (void)snprintf(run.goal, sizeof run.goal, "tolerance %g", row->tolerance);
    else
        (void)snprintf(run.goal, sizeof run.goal, "%zu steps", row->steps);
    const kryphi_status status = (kryphi_status)ranks_largest(integrate(&run, u));
    row->seconds = progress_finish(&run.line);
    if (status == KRYPHI_OK)
        measure(&run, u);
    else
        explain(&run, status, why);
    kryphi_integrator_destroy(run.integrator);
    kryphi_operator_destroy(run.op);
    return status == KRYPHI_OK;
}
