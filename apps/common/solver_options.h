/* What the programs' options --backend and --nodes share. */
#ifndef APPS_BACKEND_H
#define APPS_BACKEND_H

#include <kryphi/kryphi.h>

enum {
    MAX_NODES = 64 /* the limit of kryphi_solver_set_quadrature */
};

/* In the order of kryphi_backend. */
static const char *const BACKEND_NAMES[] = {"auto", "krylov", "shift-invert", "contour", NULL};

static inline bool backend_needs_solves(int backend)
{
    return backend == KRYPHI_BACKEND_SHIFT_INVERT || backend == KRYPHI_BACKEND_CONTOUR;
}

#endif
