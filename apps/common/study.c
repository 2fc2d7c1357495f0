/* The course of a study: open the files, make every run of every method, and put the files in place. */
#include "common/study.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "common/backend.h"
#include "common/gnuplot.h"
#include "common/output.h"
#include "common/plot.h"
#include "common/table.h"
#include "common/trial.h"
#include "common/tridiagonal.h"

typedef struct {
    study_settings settings;
    const study_problem *problem;
    grid grid;
    output *solution, *picture; /* NULL unless asked for */
    study_row *rows;
    double *u;
} study;

/* Whatever can fail without a run does so before the first. */
static bool prepare(study *s, failure *why)
{
    const study_settings *settings = &s->settings;
    if (!output_check_standard(why))
        return false;
    s->solution = settings->output ? output_open(settings->output, why) : NULL;
    if (settings->output && !s->solution)
        return false;
    s->picture = settings->plot && gnuplot_check(why) ? output_open(settings->plot, why) : NULL;
    if (settings->plot && !s->picture)
        return false;
    if (!grid_create(&s->grid, s->problem->dimension, settings->intervals, settings->threads, why))
        return false;
    s->rows = calloc(settings->method_count * settings->run_count, sizeof *s->rows);
    s->u = calloc(s->grid.n, sizeof *s->u);
    return (s->rows && s->u) || FAIL(why, "out of memory for %zu unknowns; lower --intervals", s->grid.n);
}

static bool is_standard_output(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

/* Each row shows as soon as it is known, and a reader that has gone ends the work. */
static bool flush_table(FILE *table, failure *why)
{
    return (fflush(table) == 0 && !ferror(table)) || FAIL(why, "cannot write the table: %s", strerror(errno));
}

static bool run_trials(study *s, failure *why)
{
    const study_settings *settings = &s->settings;
    FILE *table = is_standard_output(settings->output) || is_standard_output(settings->plot) ? stderr : stdout;
    study_row *row = s->rows;
    table_begin(table, settings, s->problem, s->grid.n);
    for (size_t m = 0; m < settings->method_count; m++)
        for (size_t i = 0; i < settings->run_count; i++, row++) {
            *row = (study_row){
                .method = settings->methods[m], .tolerance = settings->tolerances[i], .steps = settings->steps[i]};
            if (!flush_table(table, why) || !trial_run(settings, s->problem, &s->grid, row, s->u, why))
                return false;
            table_add(table, settings, row, i > 0 ? row - 1 : NULL);
        }
    return flush_table(table, why);
}

static bool commit(output **out, failure *why)
{
    output *file = *out;
    *out = NULL;
    return !file || output_commit(file, why);
}

static bool write_files(study *s, failure *why)
{
    if (s->solution)
        array_write(output_stream(s->solution), s->grid.n, 1, false, s->u);
    if (!commit(&s->solution, why))
        return false;
    if (s->picture && !plot_draw(output_stream(s->picture), &s->settings, s->problem, s->rows, why))
        return false;
    return commit(&s->picture, why);
}

study_operator study_laplacian(int dimension)
{
    if (dimension > 1)
        return (study_operator){.matvec = grid_laplacian, .symmetric = true};
    return (study_operator){grid_laplacian, true, tridiagonal_prepare, tridiagonal_solve, tridiagonal_release};
}

static bool check_backend(int backend, const study_problem *problem, failure *why)
{
    return problem->a.solve || !backend_needs_solves(backend) ||
           FAIL(why,
                "--backend %s needs shifted solves, which exist in one dimension only; in %d choose krylov or auto",
                BACKEND_NAMES[backend], problem->dimension);
}

int study_run(const study_settings *settings, const study_problem *problem)
{
    study s = {.settings = *settings, .problem = problem};
    failure why;
    if (settings->intervals == 0)
        s.settings.intervals = problem->intervals;
    if (!check_backend(settings->backend, problem, &why) ||
        (settings->method_count == 0 && !study_choose_methods(&s.settings, problem->methods, &why)))
        return options_refuse(settings->program, &why);
    output_survive_write_errors();
    const bool done = prepare(&s, &why) && run_trials(&s, &why) && write_files(&s, &why);
    output_discard(s.solution);
    output_discard(s.picture);
    grid_release(&s.grid);
    free(s.rows);
    free(s.u);
    return done ? EXIT_SUCCESS : failure_report(settings->program, &why);
}
