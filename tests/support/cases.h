/* Seeded random actions, and their errors against references in long double. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include "support/families.h"
#include "support/solves.h"

enum {
    MOST_TERMS = KRYPHI_MAX_ORDER + 1,
    MOST_TIMES = 3
};

typedef struct {
    random_operator o;
    int p;
    bool sum, costly, declared, constant;
    kryphi_backend backend; /* with solves, unless it is KRYLOV */
    band_solves solves;
    double h, rtol, atol;
    size_t count, vectors; /* of output times, and in the memory limit, or 0 */
    double *v[MOST_TERMS], *w[MOST_TIMES], t[MOST_TIMES];
} random_case;

random_case case_draw(generator *g);

/* Makes every input a unit vector near one end. Of a triangular matrix that lies in a small invariant subspace, up to
 * the rounding of a reflection. */
void case_confine(generator *g, random_case *c);

/* The same problem with its unknowns in other units, up to 1e20 apart: each its own, by fields, in two halves, or on a
 * slope. */
void case_rescale(generator *g, random_case *c);

void case_free(random_case *c);

kryphi_operator *case_operator(random_case *c);
kryphi_solver *case_solver(const random_case *c, const kryphi_operator *op);

/* On the parts of the vectors that begin at this double. */
kryphi_status case_run(const random_case *c, kryphi_solver *solver, size_t first);

typedef struct {
    double ratio, uncovered; /* the worst error over the contract, and over the solver's estimate */
    bool representable;      /* the exact result is not too large for a double */
} judgement;

judgement case_judge(const random_case *c, const kryphi_solver *solver);

void case_describe(const random_case *c, unsigned long seed, const kryphi_solver *solver, double ratio);

/* A number from the environment. */
unsigned long setting(const char *name, unsigned long otherwise);

#endif
