/* The second difference on a line that is cut unevenly among the ranks, with its closed forms. */
#ifndef TEST_LINE_H
#define TEST_LINE_H

#include <check.h>
#include <kryphi/petsc.h>

/* All ranks fail together, so that none is left waiting. */
#define EXPECT(condition) ck_assert_msg(everywhere(condition), "%s", #condition)
#define OK(call) EXPECT((call) == 0)

enum {
    POINTS = 101
};

/* Bits of a variant. The empty rank is the first, if there are several. */
enum {
    SHELL = 1,
    EMPTY_RANK = 2,
    VARIANTS = 4
};

typedef struct {
    Mat stored, matrix; /* the second is the first, or a shell around it */
    Vec v, w;           /* v has all the modes */
    kryphi_operator *op;
    kryphi_solver *solver;
    int calls, failing_call, failing_rank; /* of the shell */
    const void *seen_in, *seen_out;        /* the arrays of its last call */
    int moved_inputs, shared_outputs;      /* calls with a new input array, and outputs that Kryphi read in place */
    bool stale_norm;                       /* it has met a cached norm that was wrong */
} line;

bool everywhere(bool holds);
int own_rank(void);
int all_ranks(void);

void line_open(line *l, int variant);
void line_close(line *l);

/* The relative distance of w from the sum over k <= p of weights[k] phi_k(tA) v, for v as it was at first. */
double line_error(Vec w, double t, int p, const double weights[]);

/* y = x and f = u, with a line for the user pointer. */
int line_identity(void *user, const double *x, double *y);
int line_growth(void *user, double t, const double *u, double *f);

/* Advances v from 0 to t by an integrator of u' = Au + u, and returns its relative distance from e^t e^(tA) v. */
double line_growth_error(line *l, kryphi_integrator *integrator, double t);

void add_operator_tests(TCase *tests);
void add_ksp_tests(TCase *tests);

#endif
