#include "common/table.h"

#include <math.h>

static bool shows_solves(const study_settings *settings)
{
    return settings->backend != KRYPHI_BACKEND_KRYLOV;
}

void table_begin(FILE *stream, const study_settings *settings, const study_problem *problem, size_t unknowns)
{
    if (settings->csv) {
        (void)fprintf(stream, "method,steps,error,order,matvecs,seconds%s\n",
                      shows_solves(settings) ? ",solves,factorisations" : "");
        return;
    }
    (void)fprintf(stream, "%s\nJ = %zu, n = %zu, error at t = 1 in the %s\n\n", problem->equation, settings->intervals,
                  unknowns, problem->norm_name);
    (void)fprintf(stream, "method      steps      error  order    matvecs   seconds%s\n",
                  shows_solves(settings) ? "     solves  factorisations" : "");
}

/* Not finite if the steps are the same or an error is 0. */
static double observed_order(const study_row *row, const study_row *before)
{
    return log(before->error / row->error) / log((double)row->steps / (double)before->steps);
}

void table_add(FILE *stream, const study_settings *settings, const study_row *row, const study_row *before)
{
    char order[32] = "";
    if (before && isfinite(observed_order(row, before)))
        (void)snprintf(order, sizeof order, "%.2f", observed_order(row, before));
    if (settings->csv)
        (void)fprintf(stream, "%s,%zu,%.6e,%s,%zu,%.6f", row->method->name, row->steps, row->error, order, row->matvecs,
                      row->seconds);
    else
        (void)fprintf(stream, "%s%-9s  %6zu  %9.3e  %5s  %9zu  %8.3f", before ? "" : "\n", row->method->name,
                      row->steps, row->error, order, row->matvecs, row->seconds);
    if (shows_solves(settings))
        (void)fprintf(stream, settings->csv ? ",%zu,%zu" : "  %9zu  %14zu", row->solves, row->factorisations);
    (void)fputc('\n', stream);
}
