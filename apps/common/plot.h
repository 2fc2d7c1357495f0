/* The errors of a study against the step size, on logarithmic axes, with a guide of the expected slope for each. */
#ifndef APPS_PLOT_H
#define APPS_PLOT_H

#include <stdio.h>

#include "common/study.h"

/* rows holds the runs of one method after another. Writes SVG to picture. */
bool plot_draw(FILE *picture, const study_settings *settings, const study_problem *problem, const study_row rows[],
               failure *why);

#endif
