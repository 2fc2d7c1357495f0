/* The course of a study: open the files, make every run of every method, and put the files in place. The files and
 * the table are the leader's. After each thing that can fail on one rank, all agree whether to go on. */
#include "study/study.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/array.h"
#include "cli/gnuplot.h"
#include "cli/output.h"
#include "cli/solver_options.h"
#include "study/laplacian.h"
#include "study/plot.h"
#include "study/ranks.h"
#include "study/table.h"
#include "study/trial.h"
#include "study/tridiagonal.h"

typedef struct {
    study_settings settings;
    const study_problem *problem;
    grid grid;
    output *solution, *picture; /* NULL unless asked for */
    FILE *table;                /* NULL but for the leader */
    study_row *rows;
    double *u;
} study;

static bool open_files(study *s, failure *why)
{
    const study_settings *settings = &s->settings;
    if (!output_check_standard(why))
        return false;
    s->table = is_standard_stream(settings->output) || is_standard_stream(settings->plot) ? stderr : stdout;
    s->solution = settings->output ? output_open(settings->output, why) : NULL;
    if (settings->output && !s->solution)
        return false;
    s->picture = settings->plot && gnuplot_check(why) ? output_open(settings->plot, why) : NULL;
    return !settings->plot || s->picture;
}

static bool allocate(study *s, failure *why)
{
    const study_settings *settings = &s->settings;
    if (!grid_create(&s->grid, s->problem->dimension, settings->intervals, settings->threads, why))
        return false;
    s->rows = calloc(settings->method_count * settings->run_count, sizeof *s->rows);
    s->u = grid_vectors(&s->grid, 1);
    return (s->rows && s->u) || FAIL(why, "out of memory for %zu unknowns; lower --intervals", s->grid.total);
}

/* Whatever can fail without a run does so before the first. */
static bool prepare(study *s, failure *why)
{
    const bool ready = (!ranks_leading() || open_files(s, why)) && allocate(s, why);
    return ranks_agree(ready, why) && ready;
}

/* Each row shows as soon as it is known, and a reader that has gone ends the work. */
static bool flush_table(FILE *table, failure *why)
{
    const bool written = !table || (fflush(table) == 0 && !ferror(table));
    return ranks_agree(written || FAIL(why, "cannot write the table: %s", strerror(errno)), why);
}

static bool run_trials(study *s, failure *why)
{
    const study_settings *settings = &s->settings;
    study_row *row = s->rows;
    if (s->table)
        table_begin(s->table, settings, s->problem, s->grid.total);
    for (size_t m = 0; m < settings->method_count; m++)
        for (size_t i = 0; i < settings->run_count; i++, row++) {
            *row = (study_row){
                .method = settings->methods[m], .tolerance = settings->tolerances[i], .steps = settings->steps[i]};
            if (!flush_table(s->table, why) || !trial_run(settings, s->problem, &s->grid, row, s->u, why))
                return false;
            if (s->table)
                table_add(s->table, settings, row, i > 0 ? row - 1 : NULL);
        }
    return flush_table(s->table, why);
}

/* The parts pass one by one through the leader's u, which is the longest. It takes them all, even after an error. */
static void write_solution(study *s)
{
    if (!ranks_leading()) {
        ranks_send(RANKS_LEADER, s->grid.n, s->u);
        return;
    }
    FILE *stream = output_stream(s->solution);
    array_begin(stream, s->grid.total, false);
    array_append(stream, s->grid.n, false, s->u);
    for (int rank = RANKS_LEADER + 1; rank < ranks_count(); rank++) {
        const size_t count = grid_share(&s->grid, rank);
        ranks_receive(rank, count, s->u);
        array_append(stream, count, false, s->u);
    }
}

static bool commit(output **out, failure *why)
{
    output *file = *out;
    *out = NULL;
    return !file || output_commit(file, why);
}

static bool write_files(study *s, failure *why)
{
    if (s->settings.output)
        write_solution(s);
    if (!commit(&s->solution, why))
        return false;
    if (s->picture && !plot_draw(output_stream(s->picture), &s->settings, s->problem, s->rows, why))
        return false;
    return commit(&s->picture, why);
}

study_operator study_laplacian(int dimension)
{
    study_operator a = {.matvec = laplacian_matvec, .symmetric = true, .give_rows = laplacian_give_rows};
    if (dimension == 1) {
        a.prepare = tridiagonal_prepare;
        a.solve = tridiagonal_solve;
        a.release = tridiagonal_release;
    }
    return a;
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
        return ranks_leading() ? options_refuse(settings->program, &why) : EXIT_USAGE;
    output_survive_write_errors();
    const bool done = prepare(&s, &why) && run_trials(&s, &why) && ranks_agree(write_files(&s, &why), &why);
    output_discard(s.solution);
    output_discard(s.picture);
    grid_release(&s.grid);
    free(s.rows);
    free(s.u);
    if (done)
        return EXIT_SUCCESS;
    return ranks_leading() ? failure_report(settings->program, &why) : EXIT_FAILURE;
}
