/* For layers that work on a solver's vectors between its actions. */
#ifndef KRY_SOLVER_SPACE_H
#define KRY_SOLVER_SPACE_H

#include <kryphi/solver.h>

#include "vector/vector.h"

/* The space that its next action would use, with no reductions counted. */
kry_space kry_solver_space(const kryphi_solver *solver);

#endif
