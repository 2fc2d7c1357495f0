#include "integrator/equation.h"

#include <stdlib.h>

const char *const ADAPTIVE[ADAPTIVE_COUNT] = {"exprb32", "exprb43", "epirk4s3a", "exprk4s6", "exprk5s10"};

void equation_begin(equation *e, const char *method, double t, const double *u)
{
    const kryphi_field field = e->is_complex ? KRYPHI_COMPLEX : KRYPHI_REAL;
    ck_assert_int_eq(e->matvec ? kryphi_operator_create(&e->op, field, e->n, e->matvec, e->user)
                               : kryphi_operator_create_zero(&e->op, field, e->n),
                     KRYPHI_OK);
    ck_assert_int_eq(kryphi_integrator_create(&e->it, e->op, e->f, e->user), KRYPHI_OK);
    e->stats = kryphi_integrator_stats(e->it);
    ASSERT_DONE(e->it, kryphi_integrator_set_method(e->it, method));
    ASSERT_DONE(e->it, kryphi_integrator_set_derivatives(e->it, e->jacobian, NULL));
    ASSERT_DONE(e->it, kryphi_integrator_set_tolerance(e->it, e->rtol, e->atol));
    ASSERT_DONE(e->it, kryphi_integrator_set_state(e->it, t, u));
}

void equation_end(equation *e)
{
    kryphi_integrator_destroy(e->it);
    kryphi_operator_destroy(e->op);
}

double equation_value(const equation *e)
{
    return *kryphi_integrator_state(e->it);
}

double equation_error(const equation *e, const double *u, const double *exact)
{
    const matrix layout = {.is_complex = e->is_complex};
    double norm = 0;
    for (size_t i = 0; i < e->n; i++) {
        const double complex truth = vector_get(&layout, exact, i);
        norm = hypot(norm, cabs(vector_get(&layout, u, i) - truth) / (e->atol + e->rtol * cabs(truth)));
    }
    return norm / sqrt((double)e->n);
}

double equation_reach(equation *e, double t, const double *exact)
{
    ASSERT_DONE(e->it, kryphi_integrator_advance(e->it, t));
    ck_assert_double_eq(kryphi_integrator_time(e->it), t);
    const double error = equation_error(e, kryphi_integrator_state(e->it), exact);
    ck_assert_msg(error <= ALLOWED, "%.3g times the tolerance %g, %g after %zu steps", error, e->rtol, e->atol,
                  e->stats->steps);
    return error;
}

void equation_reference(const equation *e, double t, double end, size_t steps, double *u)
{
    static const double nodes[] = {0, 0.5, 0.5, 1, 0}, weights[] = {1. / 6, 1. / 3, 1. / 3, 1. / 6};
    const size_t length = e->is_complex ? 2 * e->n : e->n;
    const double h = (end - t) / (double)steps;
    double *start = calloc(4 * length, sizeof *start), *stage = start + length, *f = stage + length;
    double *linear = f + length;
    for (size_t step = 0; step < steps; step++) {
        memcpy(start, u, length * sizeof *u);
        memcpy(stage, u, length * sizeof *u);
        for (int j = 0; j < 4; j++) {
            e->f(e->user, t + ((double)step + nodes[j]) * h, stage, f);
            if (e->matvec)
                e->matvec(e->user, stage, linear);
            for (size_t i = 0; i < length; i++) {
                u[i] += weights[j] * h * (f[i] + linear[i]);
                stage[i] = start[i] + nodes[j + 1] * h * (f[i] + linear[i]);
            }
        }
    }
    free(start);
}
