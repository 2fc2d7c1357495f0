#include "support/cases.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    USUAL_TERMS = 9,
    LEAST_LIMITED = 80, /* shorter vectors are smaller than the projected problem of a high order */
    BAND_ENTRIES = 5000
};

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
    if (a->units && chance(g, 0.3)) /* as a string at rest, or a circuit without currents */
        for (size_t i = 0; i < a->n; i++)
            vector_set(a, v, i, a->units[i] == a->units[0] ? vector_get(a, v, i) : 0);
    if (chance(g, 0.7))
        vector_convert(a, 1, v);
}

void case_confine(generator *g, random_case *c)
{
    const matrix *a = &c->o.a;
    const size_t early = pick(g, kry_min(a->n, 6)), at = chance(g, 0.5) ? early : a->n - 1 - early;
    for (int k = 0; k <= c->p; k++) {
        const double size = c->v[k] ? (double)vector_norm(a, c->v[k]) : 0;
        for (size_t i = 0; c->v[k] && i < a->n; i++)
            vector_set(a, c->v[k], i, i == at ? size : 0);
        if (c->v[k])
            vector_reflect(a, c->v[k]);
    }
}

static void raise_order(generator *g, random_case *c)
{
    double *v = c->v[c->p];
    c->v[c->p] = NULL;
    c->p = USUAL_TERMS + (int)pick(g, MOST_TERMS - USUAL_TERMS);
    c->v[c->p] = v;
    c->vectors = c->o.a.n < LEAST_LIMITED ? 0 : c->vectors;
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

random_case case_draw(generator *g)
{
    random_case c = {.o = draw_operator(g), .sum = chance(g, 0.4), .costly = chance(g, 0.15), .count = 1};
    const double scale = chance(g, 0.2) ? log_uniform(g, 1e-150, 1e150) : 1;
    c.declared = c.o.hermitian && chance(g, 0.5);
    c.p = (int)pick(g, chance(g, 0.1) ? USUAL_TERMS : chance(g, 0.7) ? 5 : 1);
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
    if (!c.o.diagonal && chance(g, 0.1))
        case_confine(g, &c);
    if (!c.sum && chance(g, 0.08))
        raise_order(g, &c);
    return c;
}

void case_rescale(generator *g, random_case *c)
{
    matrix *a = &c->o.a;
    const double range = log_uniform(g, 2, 1e20);
    const size_t kind = pick(g, 4), fields = 2 + pick(g, 3), border = pick(g, a->n);
    for (size_t i = 0; i < a->n; i++) {
        const double anywhere = uniform(g, 0, 1), by_field = (double)(i % fields) / (double)(fields - 1);
        const double powers[] = {anywhere, by_field, i > border, (double)i / (double)a->n};
        const double factor = pow(range, (border % 2 ? 1 : -1) * (powers[kind] - 0.5));
        matrix_scale_unknown(a, i, factor);
        for (int k = 0; k <= c->p; k++)
            if (c->v[k])
                vector_set(a, c->v[k], i, factor * vector_get(a, c->v[k], i));
    }
    c->o.hermitian = c->declared = false;
}

void case_free(random_case *c)
{
    for (size_t k = 0; k < MOST_TERMS; k++)
        free(c->v[k]);
    for (size_t i = 0; i < c->count; i++)
        free(c->w[i]);
    matrix_free(&c->o.a);
}

kryphi_operator *case_operator(random_case *c)
{
    matrix *a = c->solves.a = &c->o.a;
    kryphi_operator *op = NULL;
    kryphi_operator_create(&op, a->is_complex ? KRYPHI_COMPLEX : KRYPHI_REAL, a->n, matrix_apply, a);
    kryphi_operator_set_scale(op, creal(c->o.phase), cimag(c->o.phase));
    kryphi_operator_set_hermitian(op, c->declared);
    kryphi_operator_set_costly(op, c->costly);
    kryphi_operator_set_constant(op, c->constant);
    if (c->backend != KRYPHI_BACKEND_KRYLOV)
        band_attach(&c->solves, op);
    return op;
}

kryphi_solver *case_solver(const random_case *c, const kryphi_operator *op)
{
    kryphi_solver *solver = NULL;
    kryphi_solver_create(&solver, op);
    kryphi_solver_set_backend(solver, c->backend);
    kryphi_solver_set_tolerance(solver, c->rtol, c->atol);
    kryphi_solver_set_memory_limit(solver, c->vectors * c->o.a.n * (c->o.a.is_complex ? 16 : 8));
    return solver;
}

kryphi_status case_run(const random_case *c, kryphi_solver *solver, size_t first)
{
    const double *v[MOST_TERMS] = {0};
    double *w[MOST_TIMES] = {0};
    for (int k = 0; k <= c->p; k++)
        v[k] = c->v[k] ? c->v[k] + first : NULL;
    for (size_t i = 0; i < c->count; i++)
        w[i] = c->w[i] + first;
    return c->sum ? kryphi_phiv_sum(solver, c->p, v, c->count, c->t, w)
                  : kryphi_phiv(solver, c->p, c->h, v[c->p], w[0]);
}

judgement case_judge(const random_case *c, const kryphi_solver *solver)
{
    judgement j = {.representable = true};
    for (size_t i = 0; i < c->count; i++) {
        long double weights[MOST_TERMS];
        for (int k = 0; k <= c->p; k++)
            weights[k] = c->sum ? powl(c->t[i], k) : 1;
        const comparison found =
            matrix_compare(&c->o.a, (wide)c->o.phase * c->t[i], c->p, (const double *const *)c->v, weights, c->w[i]);
        const double ratio = contract_ratio(found, c->rtol, c->atol);
        j.ratio = ratio <= j.ratio ? j.ratio : ratio;
        j.uncovered = fmax(j.uncovered,
                           (double)(found.error / (kryphi_solver_stats(solver)->error_estimate + 1e3 * DBL_TRUE_MIN)));
        j.representable = j.representable && found.exact < 1e300L;
    }
    return j;
}

void case_describe(const random_case *c, unsigned long seed, const kryphi_solver *solver, double ratio)
{
    const kryphi_stats *stats = kryphi_solver_stats(solver);
    printf(
        "seed %lu: %s%s%s%s n=%zu %s p=%d norm=%.1e rtol=%.0e limit=%zu: %s/%s/%s matvecs=%zu restarts=%zu ratio=%.2g "
        "%s\n",
        seed, c->o.a.is_complex ? "complex " : "", c->o.a.mirror ? "reflected " : "", c->o.a.units ? "scaled " : "",
        c->o.family, c->o.a.n, c->sum ? "sum" : "phi", c->p, fabs(c->h) * matrix_norm(&c->o.a), c->rtol, c->vectors,
        kryphi_backend_name(stats->backend), kryphi_basis_name(stats->basis), kryphi_projection_name(stats->projection),
        stats->matvecs, stats->restarts, ratio, kryphi_solver_message(solver));
    (void)fflush(stdout);
}

unsigned long setting(const char *name, unsigned long otherwise)
{
    const char *text = getenv(name);
    return text ? strtoul(text, NULL, 10) : otherwise;
}
