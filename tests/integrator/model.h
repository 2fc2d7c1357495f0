/* An integrator on u' = A u + N(u) + g, where g makes w = x (1 - x) e^(rate t) the solution of the discrete system. */
#ifndef TESTS_MODEL_H
#define TESTS_MODEL_H

#include <string.h>

#include "support/matrix.h"
#include "support/suite.h"

enum {
    METHOD_COUNT = 16,
    POINTS = 31
};

typedef enum {
    HEAT,            /* real and symmetric, |A| = 4096 */
    ADVECTION,       /* real and not symmetric */
    GINZBURG_LANDAU, /* complex, with a complex scale */
    MILD,            /* |A| = 2, so not stiff */
    MODEL_COUNT
} model_kind;

/* A callback misbehaves at one call, counted from 1: it returns code, or writes value if code is 0. */
typedef struct {
    size_t call;
    int code;
    double value;
} fault;

typedef struct {
    matrix a;
    double complex scale, rate;
    kryphi_operator *op;
    kryphi_integrator *it;
    const kryphi_step_stats *stats;
    double *w, *product;
    size_t evaluations, matvecs; /* as the callbacks count them */
    fault rhs_fault, matvec_fault;
} model;

/* With the state at t = 0, the method and the step set. */
model *model_new(model_kind kind, const char *method, double h);
void model_free(model *m);

size_t model_bytes(const model *m);
void model_solution(const model *m, double t, double *w);

/* Of the integrator's state, in the max norm. */
double model_error(const model *m);

/* Gives the exact starting values of a method with this many steps. */
void model_start_exactly(model *m, int steps, double h);

/* Advances to t, requires success, and returns the error. */
double model_advance(model *m, double t);

#define ASSERT_DONE(it, call) ck_assert_msg((call) == KRYPHI_OK, "%s", kryphi_integrator_message(it))

#define ASSERT_STATUS(it, call, status, words)                                                                         \
    do {                                                                                                               \
        ck_assert_int_eq(call, status);                                                                                \
        ck_assert_msg(strstr(kryphi_integrator_message(it), words), "%s", kryphi_integrator_message(it));              \
    } while (0)

/* The scalar equation u' = lambda u + f(t, u), from u(0) = start. */
typedef struct {
    double lambda;
    kryphi_operator *op;
    kryphi_integrator *it;
} scalar_model;

void scalar_begin(scalar_model *s, kryphi_rhs_fn f, const char *method, double h, double start);
void scalar_end(scalar_model *s);

#endif
