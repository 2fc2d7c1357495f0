/* The actions of a step: their inputs, their tolerance and their work. */
#ifndef KRY_ACTIONS_H
#define KRY_ACTIONS_H

#include "integrator/integrator.h"

enum {
    KRY_MAX_OUTPUTS = 64
};

/* Where the results of an action go: w[m] = W(c[m]). */
typedef struct {
    size_t count;
    double c[KRY_MAX_OUTPUTS];
    double *const *w;
} kry_outputs;

/* On the columns of it->step. The action's own results only say how its errors are multiplied. */
kryphi_status kry_evaluate_action(kryphi_integrator *it, const kry_action *action, const kry_outputs *outputs);

/* out = c h phi_1(c h A) x: what a constant forcing x adds to u in the part c of the step. */
kryphi_status kry_respond(kryphi_integrator *it, double c, const double *x, double *out);

/* The error that the actions of this step may have. */
double kry_allowed_error(const kryphi_integrator *it);

#endif
