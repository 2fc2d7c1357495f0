/* An integrator on any equation, with errors measured in units of its tolerance. */
#ifndef TESTS_EQUATION_H
#define TESTS_EQUATION_H

#include "integrator/model.h"

enum {
    ADAPTIVE_COUNT = 5,
    ROSENBROCK_COUNT = 3 /* the first of them */
};

extern const char *const ADAPTIVE[ADAPTIVE_COUNT];

/* The most that a final error may be, over the tolerance. */
static const double ALLOWED = 10;

typedef struct {
    size_t n;
    kryphi_rhs_fn f;
    kryphi_jacobian_fn jacobian; /* NULL for differences */
    kryphi_matvec_fn matvec;     /* NULL for A = 0 */
    void *user;
    bool is_complex;
    double rtol, atol; /* both 0 for fixed steps */

    kryphi_operator *op;
    kryphi_integrator *it;
    const kryphi_step_stats *stats;
} equation;

/* Fills in the last three fields. */
void equation_begin(equation *e, const char *method, double t, const double *u);
void equation_end(equation *e);

/* Of the first entry of the state. */
double equation_value(const equation *e);

/* The root mean square of u - exact, over atol + rtol |exact|. */
double equation_error(const equation *e, const double *u, const double *exact);

/* Advances to t, requires success and an error within ALLOWED, and returns that error. */
double equation_reach(equation *e, double t, const double *exact);

/* Advances u from t to end by equal steps of the classical Runge-Kutta method. It needs no integrator. */
void equation_reference(const equation *e, double t, double end, size_t steps, double *u);

#endif
