/* An integrator on E u' = A u + N(u) + g, where g makes w = x (1 - x) e^(rate t) the solution of the discrete system.
 */
#ifndef TESTS_MODEL_H
#define TESTS_MODEL_H

#include <string.h>

#include "support/solves.h"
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

/* What the integrator is told, as flags. With none it has A and f, and E is the identity. */
enum {
    DERIVATIVES = 1, /* of f, in u and in t */
    WHOLE = 2,       /* A is a part of f */
    SOLVES = 4,      /* with shifts, on a constant operator */
    MASS = 8         /* that of linear elements */
};

/* A callback misbehaves at one call, counted from 1: it returns code, or writes value if code is 0. */
typedef struct {
    size_t call;
    int code;
    double value;
} fault;

typedef struct {
    matrix a, mass;
    band_solves solves;
    int form;
    double complex scale, rate;
    kryphi_operator *op;
    kryphi_integrator *it;
    const kryphi_step_stats *stats;
    double *w, *product;
    size_t evaluations, matvecs, products, trends; /* as the callbacks count them */
    fault rhs_fault, matvec_fault, product_fault, trend_fault;
} model;

/* With the state at t = 0, the method and the step set. */
model *model_new(model_kind kind, const char *method, double h);

/* In a form, under a tolerance that is both rtol and atol, and with no step. */
model *model_in_form(model_kind kind, int form, const char *method, double tolerance);
void model_free(model *m);

size_t model_bytes(const model *m);
void model_solution(const model *m, double t, double *w);

/* Of the integrator's state, in the max norm. */
double model_error(const model *m);

/* The same for any vector, at the time t. */
double model_distance(const model *m, double t, const double *u);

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
