/* The command line of a study. */
#include <stdio.h>
#include <string.h>

#include "common/backend.h"
#include "common/option_value.h"
#include "common/output.h"
#include "common/study.h"

enum {
    MAX_OPTIONS = 32,
    MAX_THREADS = 1024, /* OpenMP ends the program if it cannot start a team */
    ITEM_SIZE = 64      /* longer than any name or count */
};

/* More steps or intervals than this would run for years. */
static const double MAX_COUNT = 1e9;

typedef struct {
    char item[STUDY_MAX_LIST][ITEM_SIZE];
    size_t count;
} item_list;

static bool split(const char *name, const char *text, item_list *list, failure *why)
{
    for (list->count = 0;; text++) {
        const size_t length = strcspn(text, ",");
        if (list->count == STUDY_MAX_LIST)
            return FAIL(why, "%s takes at most %d values", name, STUDY_MAX_LIST);
        if (length >= ITEM_SIZE)
            return FAIL(why, "%s has a value that is too long: '%s'", name, excerpt_of(text).text);
        (void)snprintf(list->item[list->count++], ITEM_SIZE, "%.*s", (int)length, text);
        text += length;
        if (*text == '\0')
            return true;
    }
}

static bool choose_steps(study_settings *settings, const char *text, failure *why)
{
    item_list list;
    if (!split("--steps", text, &list, why))
        return false;
    settings->step_count = list.count;
    for (size_t i = 0; i < list.count; i++) {
        const option entry = {"each of --steps", .count = &settings->steps[i], .least = 1, .most = MAX_COUNT};
        if (!option_store(&entry, list.item[i], why))
            return false;
    }
    return true;
}

static bool refuse_method(const char *name, failure *why)
{
    word_list names = {""};
    for (size_t i = 0; kryphi_integrator_method_at(i); i++)
        word_list_add(&names, kryphi_integrator_method_at(i)->name);
    return FAIL(why, "each of --method must be one of %s, not '%s'", names.text, excerpt_of(name).text);
}

/* With fewer steps, a multistep method would only return its starting values. */
static bool check_steps(const study_settings *settings, const kryphi_integrator_method *method, failure *why)
{
    for (size_t i = 0; i < settings->step_count; i++)
        if (settings->steps[i] < (size_t)method->steps)
            return FAIL(why, "%s needs --steps of at least %d, not %zu", method->name, method->steps,
                        settings->steps[i]);
    return true;
}

bool study_choose_methods(study_settings *settings, const char *list, failure *why)
{
    item_list names;
    if (!split("--method", list, &names, why))
        return false;
    settings->method_count = names.count;
    for (size_t i = 0; i < names.count; i++) {
        settings->methods[i] = kryphi_integrator_method_named(names.item[i]);
        if (!settings->methods[i])
            return refuse_method(names.item[i], why);
        if (!check_steps(settings, settings->methods[i], why))
            return false;
    }
    return true;
}

static bool check_settings(study_settings *settings, const char *methods, const char *steps, failure *why)
{
    if (settings->rtol >= 1)
        return FAIL(why, "--rtol must be below 1");
    if (settings->output && settings->plot && strcmp(settings->output, settings->plot) == 0)
        return FAIL(why, "--output and --plot must be different files");
    return choose_steps(settings, steps, why) && (!methods || study_choose_methods(settings, methods, why));
}

static int list_methods(const char *program)
{
    printf("method     order  stiff order  stages  description\n");
    const kryphi_integrator_method *method = NULL;
    for (size_t i = 0; (method = kryphi_integrator_method_at(i)); i++)
        printf("%-9s  %5d  %11d  %6d  %s\n", method->name, method->order, method->stiff_order, method->stages,
               method->description);
    return output_finish_standard(program);
}

/* Leaves the last entry of all empty. */
static size_t append(option all[MAX_OPTIONS], size_t count, const option *more)
{
    while (more->name && count < MAX_OPTIONS - 1)
        all[count++] = *more++;
    return count;
}

bool study_parse(const command_line *own, int argc, char *const argv[], study_settings *settings, int *exit_code)
{
    /* In the order of study_start. */
    static const char *const starts[] = {"exact", "rk", "fixed-point", NULL};
    const char *methods = NULL, *steps = "8,16,32,64,128,256";
    bool list = false;
    *settings = (study_settings){.program = own->program, .backend = KRYPHI_BACKEND_KRYLOV, .threads = 1, .rtol = -1};
    const option shared[] = {
        {"--method", "NAME,...", "the methods (default: those of the paper)", .text = &methods},
        {"--list-methods", NULL, "show the methods with their orders, and stop", .flag = &list},
        {"--steps", "N,...", "the numbers of steps (default: 8,16,32,64,128,256)", .text = &steps},
        {"--intervals", "J", "the intervals of the grid on each axis (default: see above)",
         .count = &settings->intervals, .least = 2, .most = MAX_COUNT},
        {"--start", "NAME", "the starting values of multistep methods (default: exact)", .choice = &settings->start,
         .choices = starts},
        {"--backend", "NAME", "the route of the actions (default: krylov)", .choice = &settings->backend,
         .choices = BACKEND_NAMES},
        {"--nodes", "K", "fix the quadrature at 2K + 1 nodes (default: 0, automatic)", .integer = &settings->nodes,
         .most = MAX_NODES},
        {"--rtol", "R", "the tolerance of the actions (default: 1e-5 h^order)", .real = &settings->rtol, .most = 1},
        {"--threads", "N", "the most threads; 0 for OpenMP's setting (default: 1)", .integer = &settings->threads,
         .most = MAX_THREADS},
        {"--csv", NULL, "print the table as CSV", .flag = &settings->csv},
        {"--output", "FILE", "write u(1) of the last run as a Matrix Market array", .text = &settings->output},
        {"--plot", "FILE.svg", "draw the error against the step (needs gnuplot)", .text = &settings->plot},
        {0},
    };
    option all[MAX_OPTIONS] = {0};
    append(all, append(all, 0, own->options), shared);
    if (!options_parse(&(command_line){own->program, own->purpose, all}, argc, argv, exit_code))
        return false;
    failure why;
    if (!list && check_settings(settings, methods, steps, &why))
        return true;
    *exit_code = list ? list_methods(own->program) : options_refuse(own->program, &why);
    return false;
}
