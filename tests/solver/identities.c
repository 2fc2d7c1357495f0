/* Identities among actions on seeded random problems. They need no reference: the two sides may differ by what the
 * tolerance contract allows each action, times the norm of what acts on its result afterwards.
 * KRYPHI_CASES and KRYPHI_SEED choose the cases. */
#include <stdio.h>
#include <stdlib.h>

#include "support/cases.h"
#include "support/suite.h"

/* A case says something if its bound is below this part of the result. */
static const double SHARP = 0.01;

typedef struct {
    random_case c;
    generator g;
    kryphi_solver *solver;
    bool refused;
    double *w[3];
} trial;

/* 2-norms: of the difference of the sides, of what is allowed, and of one side. */
typedef struct {
    long double gap, bound, size;
} verdict;

static double stiffness(const trial *t, double h)
{
    return fabs(h) * cabs(t->c.o.phase) * matrix_norm(&t->c.o.a);
}

/* w = phi_k(hA) v. Returns the error that the contract allows, with |exact| at most |w| plus that error. */
static long double act(trial *t, int k, double h, const double *v, double *w)
{
    const random_case *c = &t->c;
    t->refused = t->refused || kryphi_phiv(t->solver, k, h, v, w) != KRYPHI_OK;
    const long double rounding = 20 * DBL_EPSILON * (1 + stiffness(t, h)), size = vector_norm(&c->o.a, w);
    const long double allowed = c->atol + c->rtol * size + rounding * fmaxl(size, vector_norm(&c->o.a, v));
    return (allowed + 1e3 * DBL_TRUE_MIN) / fmaxl(0, 1 - c->rtol - rounding);
}

/* |x - a y - b z|. */
static long double gap(const matrix *m, const double *x, wide a, const double *y, wide b, const double *z)
{
    long double norm = 0;
    for (size_t i = 0; i < m->n; i++)
        norm = hypotl(norm, cabsl(vector_get(m, x, i) - a * vector_get(m, y, i) - b * vector_get(m, z, i)));
    return norm;
}

/* At least |e^(zM)|, from Gershgorin's discs of the Hermitian part of zM. A reflection does not change it. */
static long double growth(const matrix *a, double complex z)
{
    double *edge = calloc(a->n, sizeof *edge), rightmost = -INFINITY;
    ck_assert_ptr_nonnull(edge);
    for (size_t e = 0; e < a->count; e++) {
        const matrix_entry entry = a->entries[e];
        const double half = (entry.row == entry.column ? creal(z * entry.value) : cabs(z * entry.value)) / 2;
        edge[entry.row] += half;
        edge[entry.column] += half;
    }
    for (size_t i = 0; i < a->n; i++)
        rightmost = fmax(rightmost, edge[i]);
    free(edge);
    return expl(rightmost);
}

/* e^(hA) v = e^((h - s)A) e^(sA) v. For s in [h/2, h] the difference is exact. */
static verdict semigroup(trial *t)
{
    const random_case *c = &t->c;
    const matrix *a = &c->o.a;
    const double *v = c->v[c->p], s = c->h * uniform(&t->g, 0.5, 1);
    long double bound = act(t, 0, c->h, v, t->w[0]);
    const long double inner = act(t, 0, s, v, t->w[1]);
    bound += act(t, 0, c->h - s, t->w[1], t->w[2]);
    bound += inner * (c->o.hermitian && creal(c->o.phase) == 0 ? 1 : growth(a, c->o.phase * (c->h - s)));
    return (verdict){gap(a, t->w[0], 1, t->w[2], 0, v), bound, vector_norm(a, t->w[0])};
}

/* phi(v) = phi(x) - phi(y) / 4 for y = 4 (x - v), which is exact where each entry of x is within a factor 2 of v's. */
static verdict linearity(trial *t)
{
    const random_case *c = &t->c;
    const matrix *a = &c->o.a;
    const double *v = c->v[c->p];
    double *x = t->w[1], *y = t->w[2];
    for (size_t i = 0; i < a->n; i++) {
        vector_set(a, x, i, uniform(&t->g, 0.5, 2) * vector_get(a, v, i));
        vector_set(a, y, i, 4 * (vector_get(a, x, i) - vector_get(a, v, i)));
    }
    long double bound = act(t, c->p, c->h, v, t->w[0]);
    bound += act(t, c->p, c->h, x, c->w[0]);
    bound += act(t, c->p, c->h, y, x) / 4;
    return (verdict){gap(a, t->w[0], 1, c->w[0], -0.25L, x), bound, vector_norm(a, t->w[0])};
}

/* phi_k(hA) v = hA phi_(k+1)(hA) v + v / k!. The contract's rounding covers that of the product. */
static verdict recurrence(trial *t)
{
    random_case *c = &t->c;
    const int k = c->p < KRYPHI_MAX_ORDER ? c->p : c->p - 1;
    const double *v = c->v[c->p];
    long double bound = act(t, k, c->h, v, t->w[0]);
    bound += stiffness(t, c->h) * act(t, k + 1, c->h, v, t->w[1]);
    matrix_apply(&c->o.a, t->w[1], t->w[2]);
    return (verdict){gap(&c->o.a, t->w[0], (wide)c->o.phase * c->h, t->w[2], 1 / tgammal(k + 1), v), bound,
                     vector_norm(&c->o.a, t->w[0])};
}

static const struct {
    const char *name;
    verdict (*check)(trial *);
} IDENTITIES[] = {{"semigroup", semigroup}, {"linearity", linearity}, {"recurrence", recurrence}};

typedef struct {
    unsigned long broken, refused, sharp, last_broken;
    double worst;
} tally;

/* The solver is given a tolerance that is this many times looser than the one it is judged by. */
static void try_seed(int identity, unsigned long seed, double laxity, tally *counts)
{
    trial t = {.g = {seed}};
    t.c = case_draw(&t.g);
    kryphi_operator *op = case_operator(&t.c);
    t.solver = case_solver(&t.c, op);
    kryphi_solver_set_tolerance(t.solver, fmin(laxity * t.c.rtol, 0.5), t.c.atol);
    for (int i = 0; i < COUNT(t.w); i++)
        t.w[i] = vector_new(&t.c.o.a);
    const verdict found = IDENTITIES[identity].check(&t);
    counts->refused += t.refused;
    if (!t.refused) {
        const bool broken = !(found.gap <= found.bound);
        counts->broken += broken;
        counts->last_broken = broken ? seed : counts->last_broken;
        counts->sharp += found.bound < SHARP * found.size;
        counts->worst = fmax(counts->worst, (double)(found.gap / found.bound));
    }
    for (int i = 0; i < COUNT(t.w); i++)
        free(t.w[i]);
    kryphi_solver_destroy(t.solver);
    kryphi_operator_destroy(op);
    case_free(&t.c);
}

static tally try_seeds(int identity, unsigned long first, unsigned long count, double laxity)
{
    tally counts = {0};
    for (unsigned long seed = first; seed < first + count; seed++)
        try_seed(identity, seed, laxity, &counts);
    printf("%s, %lu cases at %g times the tolerance: %lu broken, %lu refused, %lu sharp; worst gap %.2g of the bound\n",
           IDENTITIES[identity].name, count, laxity, counts.broken, counts.refused, counts.sharp, counts.worst);
    (void)fflush(stdout);
    return counts;
}

START_TEST(the_identity_holds_within_the_contract)
{
    const unsigned long count = setting("KRYPHI_CASES", 100);
    const tally counts = try_seeds(_i, setting("KRYPHI_SEED", 1), count, 1);
    ck_assert_msg(counts.broken == 0, "broken by seed %lu", counts.last_broken);
    ck_assert(count < 100 || counts.sharp >= count / 3);
}

START_TEST(a_solver_that_misses_its_tolerance_breaks_the_identity)
{
    ck_assert_uint_gt(try_seeds(_i, 1, 30, 1e4).broken, 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_identity_holds_within_the_contract, 0, COUNT(IDENTITIES));
    tcase_add_loop_test(tests, a_solver_that_misses_its_tolerance_breaks_the_identity, 0, COUNT(IDENTITIES));
}
