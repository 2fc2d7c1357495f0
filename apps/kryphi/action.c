#include "action.h"

#include "common/progress.h"
#include "product.h"

/* With this many entries in a row, a matvec reads about twenty times the bytes of a pass over two vectors. */
static const size_t COSTLY_ROW_LENGTH = 32;

static kryphi_status make_operator(kryphi_operator **op, product *job, const double time[2])
{
    const csr *a = job->matrix;
    kryphi_status status =
        kryphi_operator_create(op, job->complex_vectors ? KRYPHI_COMPLEX : KRYPHI_REAL, a->n, product_apply, job);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_hermitian(*op, a->hermitian);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_scale(*op, time[0], time[1]);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_costly(*op, a->start[a->n] / COSTLY_ROW_LENGTH >= a->n);
    return status;
}

static kryphi_status make_solver(kryphi_solver **solver, const kryphi_operator *op, const action_settings *settings)
{
    kryphi_status status = kryphi_solver_create(solver, op);
    if (status == KRYPHI_OK)
        status = kryphi_solver_set_tolerance(*solver, settings->rtol, settings->atol);
    if (status == KRYPHI_OK)
        status = kryphi_solver_set_threads(*solver, settings->threads);
    if (status == KRYPHI_OK)
        status = kryphi_solver_set_memory_limit(*solver, settings->memory);
    if (status == KRYPHI_OK)
        status = kryphi_solver_set_projection(*solver, (kryphi_projection)settings->projection);
    if (status == KRYPHI_OK && settings->budget > 0)
        status = kryphi_solver_set_budget(*solver, settings->budget);
    return status;
}

static int show_progress(void *user, const kryphi_stats *stats)
{
    progress_update(user, stats->progress, "%zu matvecs", stats->matvecs);
    return 0;
}

static kryphi_status solve(kryphi_solver *solver, const action_settings *settings, vector *v, action_report *report)
{
    progress line = progress_start(settings->quiet ? NULL : stderr);
    kryphi_status status = kryphi_solver_set_monitor(solver, line.terminal ? show_progress : NULL, &line);
    if (status == KRYPHI_OK)
        status = kryphi_phiv(solver, settings->order, 1, v->value, v->value);
    *report = (action_report){*kryphi_solver_stats(solver), progress_finish(&line)};
    return status;
}

/* The library's messages cannot know what its settings are called here. */
static const char *option_to_change(kryphi_status status)
{
    switch (status) {
    case KRYPHI_OUT_OF_MEMORY:
    case KRYPHI_MEMORY_LIMIT:
        return " (see --memory)";
    case KRYPHI_BUDGET_EXHAUSTED:
        return " (see --budget)";
    case KRYPHI_INACCURATE:
        return " (see --rtol, --atol and --projection)";
    default:
        return "";
    }
}

bool action_run(const action_settings *settings, const csr *matrix, vector *v, action_report *report, failure *why)
{
    if ((matrix->is_complex || settings->time[1] != 0) && !vector_make_complex(v))
        return FAIL(why, "out of memory");
    product job = {matrix, v->is_complex, settings->threads};
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    kryphi_status status = make_operator(&op, &job, settings->time);
    if (status == KRYPHI_OK)
        status = make_solver(&solver, op, settings);
    if (status == KRYPHI_OK)
        status = solve(solver, settings, v, report);
    if (status != KRYPHI_OK)
        failure_set(why, "%s%s", solver ? kryphi_solver_message(solver) : kryphi_status_string(status),
                    option_to_change(status));
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    return status == KRYPHI_OK;
}
