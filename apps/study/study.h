/* A convergence study: one equation on a grid, solved for t in [0, 1] by several methods with several numbers of
 * steps or tolerances. A program describes its problem and its own options, and the rest is here. */
#ifndef APPS_STUDY_H
#define APPS_STUDY_H

#include <kryphi/kryphi.h>

#include "cli/options.h"
#include "study/grid.h"

enum {
    STUDY_MAX_LIST = 32 /* methods, and runs of each: more than a table or a plot can show */
};

typedef enum {
    START_EXACT,
    START_RUNGE_KUTTA,
    START_FIXED_POINT
} study_start;

typedef struct {
    const char *program;
    const kryphi_integrator_method *methods[STUDY_MAX_LIST];
    size_t method_count; /* 0 for the problem's own choice */
    size_t intervals;    /* likewise */
    bool adaptive;       /* the runs have tolerances, and their numbers of steps are 0 */
    size_t run_count;    /* of each method */
    size_t steps[STUDY_MAX_LIST];
    double tolerances[STUDY_MAX_LIST];
    int start;   /* a study_start */
    int backend; /* a kryphi_backend */
    int nodes, threads;
    double rtol; /* negative to follow the method and the step */
    bool csv;
    const char *output, *plot;
} study_settings;

/* A, by callbacks that get the grid as their first argument. */
typedef struct {
    kryphi_matvec_fn matvec;
    bool symmetric;
    kryphi_prepare_fn prepare; /* these three are NULL if there are no shifted solves */
    kryphi_solve_fn solve;
    kryphi_release_fn release;
    kryphi_status (*give_rows)(kryphi_operator *op, const grid *g); /* NULL if there is no matvec by rows */
} study_operator;

/* u' = A u + f(t, u), real. The texts go into a gnuplot script, so they are the program's own and hold no quote. */
typedef struct {
    const char *equation;
    int dimension;
    study_operator a;
    kryphi_rhs_fn f;                                    /* gets the grid too */
    double (*norm)(const grid *g, const double *error); /* over all ranks */
    const char *norm_name;
    size_t intervals;    /* by default */
    const char *methods; /* by default with fixed steps, as for --method */
    double order_loss;   /* what methods of order 2 and more are known to lose here */
} study_problem;

/* One run. */
typedef struct {
    const kryphi_integrator_method *method;
    double tolerance; /* 0 for fixed steps */
    size_t steps, rejections;
    double error, seconds;
    size_t matvecs, solves, factorisations;
} study_row;

/* The Laplacian of the grid, with shifted solves in one dimension. */
study_operator study_laplacian(int dimension);

/* As options_parse, for the program's own options followed by the shared ones. Only the leader prints, and
 * only its exit code counts. */
bool study_parse(const command_line *own, int argc, char *const argv[], study_settings *settings, int *exit_code);

/* Takes a list such as "rk1,rk2" as the methods, and checks them against the other settings. */
bool study_choose_methods(study_settings *settings, const char *list, failure *why);

/* Runs it all, prints the table, writes the files, and returns the exit code. */
int study_run(const study_settings *settings, const study_problem *problem);

#endif
