#include "support/families.h"

#include "support/physics.h"

/* Diagonal operators have a closed form at any stiffness. The reference for the others costs n times the stiffness. */
static const double STIFFEST_DIAGONAL = 1e6, STIFFEST_SPARSE = 600;

/* The first families may have their structure hidden. That of the others is their physics. */
enum {
    REFLECTED_FAMILIES = 11
};

static double draw_right_end(generator *g)
{
    if (chance(g, 0.6))
        return -uniform(g, 0, 2);
    return (chance(g, 0.5) ? 1 : -1) * log_uniform(g, 0.5, 300);
}

/* In [0, 1]: spread evenly, as a Laplacian's, over many orders, in clusters, or with a few outliers. */
static double draw_position(generator *g, size_t kind, size_t i, size_t n)
{
    switch (kind) {
    case 0:
        return uniform(g, 0, 1);
    case 1:
        return pow(sin(KRY_PI / 2 * (double)i / (double)n), 2);
    case 2:
        return log_uniform(g, 1e-6, 1);
    case 3:
        return (double)pick(g, 5) / 5 + uniform(g, 0, 1e-3);
    case 4:
        return uniform(g, 0.5, 1);
    default:
        return i + 3 < n ? uniform(g, 0, 0.3) : uniform(g, 0.3, 1);
    }
}

static void hermitian_spectrum(generator *g, random_operator *o)
{
    const size_t kind = pick(g, 6);
    const bool turned = o->a.is_complex && chance(g, 0.6);
    const double width = log_uniform(g, 1e-3, turned ? 2e3 : STIFFEST_DIAGONAL), right = draw_right_end(g);
    const double gap = chance(g, 0.3) ? uniform(g, 0, fmax(right, 0) + 30) : 0;
    for (size_t i = 0; i < o->a.n; i++)
        matrix_add(&o->a, i, i, i == 0 ? right : right - gap - width * draw_position(g, kind, i, o->a.n));
    o->hermitian = o->diagonal = true;
    if (turned)
        o->phase = chance(g, 0.6) ? -I : cexp(I * uniform(g, -1.5, 1.5));
}

/* Eigenvalues in a sector or a strip, as complex entries or as real blocks. */
static void normal_spectrum(generator *g, random_operator *o)
{
    const double most = o->a.is_complex ? 2e3 : STIFFEST_SPARSE, right = draw_right_end(g);
    const double width = chance(g, 0.2) ? 0 : log_uniform(g, 0.01, most), height = log_uniform(g, 0.01, most / 2);
    const bool sector = chance(g, 0.5);
    const size_t kind = pick(g, 6), stride = o->a.is_complex ? 1 : 2;
    for (size_t i = 0; i < o->a.n; i += stride) {
        const double x = i == 0 ? 0 : draw_position(g, kind, i, o->a.n), re = right - width * x;
        const double im = height * uniform(g, -1, 1) * (sector ? x : 1);
        matrix_add(&o->a, i, i, CMPLX(re, im));
        if (!o->a.is_complex) {
            matrix_add(&o->a, i + 1, i + 1, re);
            matrix_add(&o->a, i, i + 1, im);
            matrix_add(&o->a, i + 1, i, -im);
        }
    }
    o->diagonal = true;
}

/* Centred differences at any Peclet number. At 2 they are upwind, and the matrix is one Jordan block. */
static void advection(generator *g, random_operator *o)
{
    const double size = log_uniform(g, 0.01, STIFFEST_SPARSE / 4), right = draw_right_end(g) / 5;
    const double peclet = chance(g, 0.3) ? 2 : log_uniform(g, 0.01, 4);
    const bool varying = chance(g, 0.4);
    for (size_t i = 0; i < o->a.n; i++) {
        const double local = peclet * (varying ? sin(7 * (double)i / (double)o->a.n) : 1);
        matrix_add(&o->a, i, i - 1, size * (1 + local / 2));
        matrix_add(&o->a, i, i, right - 2 * size);
        matrix_add(&o->a, i, i + 1, size * (1 - local / 2));
    }
}

static void grcar(generator *g, random_operator *o)
{
    const double size = log_uniform(g, 0.01, 60) * (chance(g, 0.7) ? -1 : 1);
    for (size_t i = 0; i < o->a.n; i++) {
        matrix_add(&o->a, i, i - 1, -size);
        for (size_t k = 0; k < 4; k++)
            matrix_add(&o->a, i, i + k, size);
    }
}

/* Columns sum to zero. Jumps only forward make a decay chain. */
static void markov(generator *g, random_operator *o)
{
    const double size = log_uniform(g, 0.1, STIFFEST_SPARSE / 6), spread = log_uniform(g, 1e-4, 1);
    const bool forward = chance(g, 0.4);
    for (size_t i = 0; i < o->a.n; i++)
        for (size_t k = 0; k < 2; k++) {
            const double rate = size * log_uniform(g, spread, 1);
            matrix_add(&o->a, forward ? i + 1 + pick(g, 4) : pick(g, o->a.n), i, rate);
            matrix_add(&o->a, i, i, -rate);
        }
}

/* Damped oscillators as first-order systems, whose two halves differ in scale. */
static void oscillators(generator *g, random_operator *o)
{
    const double fastest = log_uniform(g, 0.1, sqrt(STIFFEST_SPARSE)), damping = log_uniform(g, 1e-3, 1);
    for (size_t i = 0; i < o->a.n; i += 2) {
        const double frequency = fastest * uniform(g, 0, 1);
        matrix_add(&o->a, i, i + 1, 1);
        matrix_add(&o->a, i + 1, i, -frequency * frequency);
        matrix_add(&o->a, i + 1, i + 1, -damping * frequency);
    }
}

/* Decaying modes with couplings strong enough for a large transient. */
static void triangular(generator *g, random_operator *o)
{
    const double width = log_uniform(g, 0.1, STIFFEST_SPARSE / 2), coupling = log_uniform(g, 0.1, 100);
    for (size_t i = 0; i < o->a.n; i++) {
        matrix_add(&o->a, i, i, -width * CMPLX(uniform(g, 0, 1), uniform(g, -0.1, 0.1)));
        matrix_add(&o->a, i, i + 1 + pick(g, 3), coupling * uniform(g, -1, 1));
    }
}

static void sparse(generator *g, random_operator *o)
{
    const double size = log_uniform(g, 0.01, 40), mirrored = (double)pick(g, 3) - 1;
    for (size_t e = 0; e < 2 * o->a.n; e++) {
        const size_t i = pick(g, o->a.n), j = pick(g, o->a.n);
        const double complex value = size * CMPLX(uniform(g, -1, 1), uniform(g, -1, 1));
        matrix_add(&o->a, i, j, value);
        matrix_add(&o->a, j, i, mirrored * conj(value));
    }
    o->hermitian = mirrored == 1;
    if (o->a.is_complex)
        o->phase = cexp(I * uniform(g, -3.2, 3.2));
}

random_operator draw_operator(generator *g)
{
    static const struct {
        const char *name;
        void (*fill)(generator *, random_operator *);
    } families[] = {{"Hermitian", hermitian_spectrum},
                    {"Hermitian", hermitian_spectrum},
                    {"Hermitian", hermitian_spectrum},
                    {"normal", normal_spectrum},
                    {"normal", normal_spectrum},
                    {"advection", advection},
                    {"Grcar", grcar},
                    {"Markov", markov},
                    {"oscillators", oscillators},
                    {"triangular", triangular},
                    {"sparse", sparse},
                    {"second order", second_order_system},
                    {"one-way chain", one_way_chain},
                    {"decay chain", decay_chain},
                    {"master equation", master_equation},
                    {"circuit", circuit},
                    {"Lindblad", lindblad}};
    const size_t family = pick(g, sizeof families / sizeof families[0]);
    const size_t n = (size_t)(chance(g, 0.3) ? log_uniform(g, 1, 30) : log_uniform(g, 30, family < 3 ? 2000 : 700));
    random_operator o = {.family = families[family].name, .a = matrix_new(n, chance(g, 0.35)), .phase = 1};
    families[family].fill(g, &o);
    if (family < REFLECTED_FAMILIES && chance(g, 0.4))
        matrix_reflect(&o.a);
    return o;
}
