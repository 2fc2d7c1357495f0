#include "common/plot.h"

#include <math.h>

#include "common/gnuplot.h"

/* A guide starts this many times below its curve, and the axis of h ends this factor beyond the data. */
static const double GUIDE_GAP = 3, MARGIN = 1.25;

/* A logarithmic axis cannot show 0, so an error below the rounding of the solution is drawn as that. */
static const double LEAST_ERROR = 1e-17;

typedef struct {
    const study_settings *settings;
    const study_problem *problem;
    const study_row *rows;
} figure;

/* The indices of the fewest and the most steps, which may be given in any order. */
typedef struct {
    size_t coarsest, finest;
} extremes;

static extremes find_extremes(const study_settings *settings)
{
    extremes ends = {0};
    for (size_t i = 1; i < settings->step_count; i++) {
        ends.coarsest = settings->steps[i] < settings->steps[ends.coarsest] ? i : ends.coarsest;
        ends.finest = settings->steps[i] > settings->steps[ends.finest] ? i : ends.finest;
    }
    return ends;
}

static double expected_order(const figure *fig, size_t method)
{
    const int order = fig->settings->methods[method]->order;
    return order > 1 ? order - fig->problem->order_loss : order;
}

static void write_data(FILE *script, const figure *fig, size_t method, extremes ends)
{
    const study_row *rows = fig->rows + method * fig->settings->step_count;
    (void)fprintf(script, "$errors%zu << END\n", method);
    for (size_t i = 0; i < fig->settings->step_count; i++)
        (void)fprintf(script, "%.9e %.9e\n", 1 / (double)rows[i].steps, fmax(rows[i].error, LEAST_ERROR));

    const double longest = 1 / (double)rows[ends.coarsest].steps, shortest = 1 / (double)rows[ends.finest].steps;
    const double top = fmax(rows[ends.coarsest].error, LEAST_ERROR) / GUIDE_GAP;
    (void)fprintf(script, "END\n$guide%zu << END\n%.9e %.9e\n%.9e %.9e\nEND\n", method, longest, top, shortest,
                  top * pow(shortest / longest, expected_order(fig, method)));
}

static void write_axes(FILE *script, const figure *fig, extremes ends)
{
    const study_settings *settings = fig->settings;
    (void)fprintf(script,
                  "set terminal svg size 640,440 dynamic noenhanced font 'sans-serif,13' background 'white'\n"
                  "set logscale xy\nset format y '%%.0e'\nunset mytics\nset grid linecolor '#cccccc'\n"
                  "set key outside right top Left reverse\nset xlabel 'step size h'\n"
                  "set ylabel 'error at t = 1, %s'\nset xrange [%.9e:%.9e]\nset title \"%s\\nJ = %zu",
                  fig->problem->norm_name, 1 / (MARGIN * (double)settings->steps[ends.finest]),
                  MARGIN / (double)settings->steps[ends.coarsest], fig->problem->equation, settings->intervals);
    if (settings->nodes > 0)
        (void)fprintf(script, ", K = %d", settings->nodes);
    (void)fputs("\"\nset xtics (", script);
    for (size_t i = 0; i < settings->step_count; i++)
        (void)fprintf(script, "%s'1/%zu' 1.0/%zu", i > 0 ? ", " : "", settings->steps[i], settings->steps[i]);
    (void)fputs(")\n", script);
}

static void write_script(FILE *script, const void *data)
{
    /* Distinct on white, also with the common kinds of colour blindness; and gnuplot's filled symbols. */
    static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9"};
    static const int symbols[] = {7, 5, 9, 13, 11};
    const figure *fig = data;
    const extremes ends = find_extremes(fig->settings);
    for (size_t m = 0; m < fig->settings->method_count; m++)
        write_data(script, fig, m, ends);
    write_axes(script, fig, ends);
    for (size_t m = 0; m < fig->settings->method_count; m++) {
        const char *colour = colours[m % (sizeof colours / sizeof *colours)];
        (void)fprintf(script,
                      "%s $errors%zu with linespoints linecolor '%s' linewidth 2 pointtype %d pointsize 0.7 title '%s',"
                      " $guide%zu with lines linecolor '%s' dashtype 2 title 'slope %g'",
                      m > 0 ? "," : "plot", m, colour, symbols[m % (sizeof symbols / sizeof *symbols)],
                      fig->settings->methods[m]->name, m, colour, expected_order(fig, m));
    }
    (void)fputs("\n", script);
}

bool plot_draw(FILE *picture, const study_settings *settings, const study_problem *problem, const study_row rows[],
               failure *why)
{
    return gnuplot_run(write_script, &(figure){settings, problem, rows}, picture, why);
}
