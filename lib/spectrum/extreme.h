/* The extreme eigenvalues of a surveyed operator, by ARPACK on its matvec. */
#ifndef KRY_EXTREME_H
#define KRY_EXTREME_H

#include "spectrum/survey.h"

size_t kry_extreme_least_bytes(const kry_space *space);

/* Converges the extreme in one direction, of 1, -1, i and -i, to this part of the radius, and adds it to the survey. */
kryphi_status kry_extreme_find(kry_call *call, kry_survey *survey, double complex towards, double tolerance);

/* Adds an extreme, and drops the points that lie beyond it by more than this part of the radius: they had strayed. */
void kry_extreme_add(const kry_call *call, kry_survey *survey, double complex towards, double tolerance,
                     double complex extreme);

#endif
