/* The integrator's handle, and its layers: the driver keeps the time, a stepper for each family reads the tables, and
 * evaluate.c alone calls the user and the solver. */
#ifndef KRY_INTEGRATOR_H
#define KRY_INTEGRATOR_H

#include "integrator/methods.h"
#include "operator/operator.h"

/* The vectors of a method. Nothing in them outlives a step but the history. */
typedef struct {
    kry_arena arena;
    double *f;                      /* f(t, u) at the state */
    double *load;                   /* a callback's result before the mass matrix is divided out */
    double *slope;                  /* F */
    double *input[KRY_MAX_PHI + 1]; /* of an action, from 1; free between actions */
    double *result[KRY_MAX_TIMES];
    double *stage[KRY_COLUMNS]; /* from 2: U_j, and once it is evaluated D_j */
    double *past_u[KRY_MAX_STEPS], *past_f[KRY_MAX_STEPS];
} kry_workspace;

/* Where a multistep method is in past_u, whose states are one step apart. All zeros is a fresh start. */
typedef struct {
    int present; /* the index of the integrator's state */
    int ahead;   /* starting values after it that are known already */
} kry_history;

/* What F was made from. */
typedef struct {
    const double *u, *f;
    long double norm; /* of F */
} kry_slope;

struct kryphi_integrator {
    const kryphi_operator *op;
    kryphi_solver *solver;
    kryphi_rhs_fn rhs;
    void *user;

    const kry_method *method;
    double h; /* 0 until it is set */
    double rtol, atol;
    kryphi_start start;
    kryphi_observer_fn observer;
    void *observer_user;

    /* A stepper writes next alone, and the driver swaps the two, so a failure cannot touch u. */
    kry_arena states;
    double *u, *next;
    double norm; /* of u */
    double t;    /* NaN until a state is set */

    /* t = origin + taken * h, so that rounding does not pile up. */
    double origin;
    size_t taken;

    double change; /* the largest |W| in this step so far */
    kry_slope slope;
    kry_workspace work;
    kry_history history;
    kry_space space;
    kryphi_step_stats stats;
    kry_message message;
    bool busy;
};

/* integrator.c: the start of a public call that needs a state and a step. */
kryphi_status kry_integrator_require_ready(kryphi_integrator *it);

/* That a user's vector is there and finite. */
kryphi_status kry_integrator_check_vector(kryphi_integrator *it, const char *name, const double *u);

/* Counts the steps from the present time, and with fresh set forgets the past states too. */
static inline void kry_integrator_anchor(kryphi_integrator *it, bool fresh)
{
    it->origin = it->t;
    it->taken = 0;
    if (fresh)
        it->history = (kry_history){0};
}

/* evaluate.c: out = f(t, u). */
kryphi_status kry_evaluate_rhs(kryphi_integrator *it, double t, const double *u, double *out);

/* work.slope = A u + f. */
kryphi_status kry_evaluate_slope(kryphi_integrator *it, const double *u, const double *f);

/* work.result[m] = W(c) for result m of the action, given the vectors of its columns. */
kryphi_status kry_evaluate_action(kryphi_integrator *it, const kry_action *action, double h,
                                  const double *const columns[KRY_COLUMNS]);

/* out = x + weight * y, which must be finite. x may be out. */
kryphi_status kry_add(kryphi_integrator *it, double *out, const double *x, double weight, const double *y);

/* The error that the actions of this step may have. */
double kry_allowed_error(const kryphi_integrator *it);

/* The steppers write next, from u and work.f. */
kryphi_status kry_runge_kutta_step(kryphi_integrator *it, const kry_method *method, double h);
kryphi_status kry_multistep_step(kryphi_integrator *it);

#endif
