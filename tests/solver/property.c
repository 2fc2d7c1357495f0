/* The tolerance contract on seeded random problems, against references in long double.
 * KRYPHI_CASES and KRYPHI_SEED choose the cases, and KRYPHI_VERBOSE lists each. */
#include <stdio.h>
#include <stdlib.h>

#include "support/families.h"
#include "support/solves.h"
#include "support/suite.h"

enum {
    MOST_TERMS = 9,
    MOST_TIMES = 3,
    BAND_ENTRIES = 5000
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

static void draw_vector(generator *g, const random_operator *o, double scale, double *v)
{
    const matrix *a = &o->a;
    const size_t kind = pick(g, 5), spike = pick(g, a->n);
    for (size_t i = 0; i < a->n; i++) {
        const double x = ((double)i + 1) / ((double)a->n + 1);
        const double complex rough = CMPLX(uniform(g, -1, 1), uniform(g, -1, 1));
        const double complex kinds[] = {rough, 1, x * (1 - x), i == spike, rough * exp(-20 * x)};
        vector_set(a, v, i, scale * kinds[kind == 3 && o->diagonal ? 0 : kind]);
    }
    /* The mode that matters most may have the least share that the bounds cover. */
    const double share = o->diagonal && a->n > 2 && chance(g, 0.4) ? log_uniform(g, 1e-13, 1e-2) : 0;
    const double small = share * (double)vector_norm(a, v);
    for (size_t i = 0; share > 0 && i < (o->hermitian || a->is_complex ? 1 : 2); i++)
        vector_set(a, v, i, small);
    vector_reflect(a, v);
}

static void draw_data(generator *g, double scale, random_case *c)
{
    for (int k = 0; k <= c->p; k++)
        if (k == c->p || (c->sum && chance(g, 0.7))) {
            const double size = c->sum ? pow(c->h, -k) * (chance(g, 0.3) ? log_uniform(g, 1e-6, 1e6) : 1) : 1;
            draw_vector(g, &c->o, scale * size, c->v[k] = vector_new(&c->o.a));
        }
    c->count = c->sum ? 1 + pick(g, MOST_TIMES) : 1;
    for (size_t i = 0; i < c->count; i++) {
        c->t[i] = i + 1 == c->count ? c->h : c->h * (chance(g, 0.7) ? uniform(g, 0, 1) : log_uniform(g, 1e-8, 1));
        c->w[i] = vector_new(&c->o.a);
    }
}

static random_case draw_case(generator *g)
{
    random_case c = {.o = draw_operator(g), .sum = chance(g, 0.4), .costly = chance(g, 0.15), .count = 1};
    const double scale = chance(g, 0.2) ? log_uniform(g, 1e-150, 1e150) : 1;
    c.declared = c.o.hermitian && chance(g, 0.5);
    c.p = (int)pick(g, chance(g, 0.1) ? MOST_TERMS : chance(g, 0.7) ? 5 : 1);
    c.h = (chance(g, 0.2) ? log_uniform(g, 1e-12, 1e12) : 1) * (chance(g, 0.2) ? -1 : 1);
    c.rtol = log_uniform(g, 1e-13, 1e-2);
    c.atol = chance(g, 0.15) ? scale * log_uniform(g, 1e-12, 1e-2) : 0;
    c.vectors = chance(g, 0.2) ? 12 + pick(g, 30) : 0;
    for (size_t e = 0; e < c.o.a.count; e++)
        c.o.a.entries[e].value /= c.h;
    draw_data(g, scale, &c);
    c.constant = chance(g, 0.3);
    const bool banded = matrix_bandwidth(&c.o.a) * c.o.a.n < BAND_ENTRIES;
    c.backend = banded && chance(g, 0.3) ? (kryphi_backend)pick(g, 4) : KRYPHI_BACKEND_KRYLOV;
    c.vectors += c.vectors > 0 && c.backend != KRYPHI_BACKEND_KRYLOV ? 20 : 0;
    return c;
}

static void free_case(random_case *c)
{
    for (size_t k = 0; k < MOST_TERMS; k++)
        free(c->v[k]);
    for (size_t i = 0; i < c->count; i++)
        free(c->w[i]);
    matrix_free(&c->o.a);
}

static kryphi_status run_case(random_case *c, kryphi_solver **solver, kryphi_operator **op)
{
    matrix *a = &c->o.a;
    const size_t bytes = c->vectors * a->n * (a->is_complex ? 16 : 8);
    kryphi_operator_create(op, a->is_complex ? KRYPHI_COMPLEX : KRYPHI_REAL, a->n, matrix_apply, a);
    kryphi_operator_set_scale(*op, creal(c->o.phase), cimag(c->o.phase));
    kryphi_operator_set_hermitian(*op, c->declared);
    kryphi_operator_set_costly(*op, c->costly);
    kryphi_operator_set_constant(*op, c->constant);
    c->solves.a = a;
    if (c->backend != KRYPHI_BACKEND_KRYLOV)
        band_attach(&c->solves, *op);
    kryphi_solver_create(solver, *op);
    kryphi_solver_set_backend(*solver, c->backend);
    kryphi_solver_set_tolerance(*solver, c->rtol, c->atol);
    kryphi_solver_set_memory_limit(*solver, bytes);
    if (c->sum)
        return kryphi_phiv_sum(*solver, c->p, (const double *const *)c->v, c->count, c->t, c->w);
    return kryphi_phiv(*solver, c->p, c->h, c->v[c->p], c->w[0]);
}

/* The worst error over the contract. *representable is false if the exact result is too large for a double. */
static double judge(const random_case *c, bool *representable)
{
    double worst = 0;
    for (size_t i = 0; i < c->count; i++) {
        long double weights[MOST_TERMS];
        for (int k = 0; k <= c->p; k++)
            weights[k] = c->sum ? powl(c->t[i], k) : 1;
        const comparison found =
            matrix_compare(&c->o.a, (wide)c->o.phase * c->t[i], c->p, (const double *const *)c->v, weights, c->w[i]);
        const double ratio = contract_ratio(found, c->rtol, c->atol);
        worst = ratio <= worst ? worst : ratio;
        *representable = *representable && found.exact < 1e300L;
    }
    return worst;
}

static void describe(const random_case *c, unsigned long seed, const kryphi_solver *solver, double ratio)
{
    const kryphi_stats *stats = kryphi_solver_stats(solver);
    printf("seed %lu: %s%s%s n=%zu %s p=%d norm=%.1e rtol=%.0e limit=%zu: %s/%s/%s matvecs=%zu restarts=%zu ratio=%.2g "
           "%s\n",
           seed, c->o.a.is_complex ? "complex " : "", c->o.a.mirror ? "reflected " : "", c->o.family, c->o.a.n,
           c->sum ? "sum" : "phi", c->p, fabs(c->h) * matrix_norm(&c->o.a), c->rtol, c->vectors,
           kryphi_backend_name(stats->backend), kryphi_method_name(stats->method),
           kryphi_projection_name(stats->projection), stats->matvecs, stats->restarts, ratio,
           kryphi_solver_message(solver));
    (void)fflush(stdout);
}

static unsigned long setting(const char *name, unsigned long otherwise)
{
    const char *text = getenv(name);
    return text ? strtoul(text, NULL, 10) : otherwise;
}

typedef struct {
    unsigned long wrong, refused;
    unsigned long insisted, unsuited; /* on a backend that needs a sector, and refused by it */
    double worst;
} tally;

static void try_seed(unsigned long seed, tally *counts)
{
    generator g = {seed};
    random_case c = draw_case(&g);
    kryphi_operator *op;
    kryphi_solver *solver;
    bool representable = true;
    const kryphi_status status = run_case(&c, &solver, &op);
    const double ratio = judge(&c, &representable);
    const bool wrong = status == KRYPHI_OK && !(ratio <= 1), refused = status != KRYPHI_OK && representable;
    const bool insisted = c.backend == KRYPHI_BACKEND_SHIFT_INVERT || c.backend == KRYPHI_BACKEND_CONTOUR;
    counts->wrong += wrong;
    counts->refused += refused && !insisted;
    counts->insisted += insisted;
    counts->unsuited += refused && insisted;
    counts->worst = status == KRYPHI_OK ? fmax(counts->worst, ratio) : counts->worst;
    if (wrong || setting("KRYPHI_VERBOSE", 0))
        describe(&c, seed, solver, ratio);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    counts->wrong += c.solves.alive > 0;
    free_case(&c);
}

START_TEST(success_means_the_contract_holds)
{
    const unsigned long first = setting("KRYPHI_SEED", 1), count = setting("KRYPHI_CASES", 400);
    tally counts = {0};
    for (unsigned long seed = first; seed < first + count; seed++)
        try_seed(seed, &counts);
    printf("%lu cases: %lu wrong, %lu refused, worst error %.2g of the contract\n", count, counts.wrong, counts.refused,
           counts.worst);
    printf("%lu insisted on solves, and %lu of those were refused\n", counts.insisted, counts.unsuited);
    (void)fflush(stdout);
    ck_assert_uint_eq(counts.wrong, 0);
    ck_assert_uint_le(counts.unsuited, 1 + counts.insisted / 2);
    ck_assert_uint_le(counts.refused, count / 25); /* some are too ill-conditioned for any method */
}

/* In turn: growth that outruns the recurrence's table; a costly operator whose space is exhausted at once; truncation
 * at the level of rounding, which the operator magnifies alike in every run; and twice shift-and-invert far from
 * normal. */
START_TEST(hard_cases_are_right_or_refused)
{
    const unsigned long seeds[] = {30, 22462, 23707, 115545, 116089};
    tally counts = {0};
    try_seed(seeds[_i], &counts);
    ck_assert_uint_eq(counts.wrong, 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, hard_cases_are_right_or_refused, 0, 5);
    tcase_add_test(tests, success_means_the_contract_holds);
}
