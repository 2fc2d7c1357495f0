#include "support/physics.h"

/* The reference costs the entries times the stiffness. */
static const double STIFFEST = 600;

enum {
    LONGEST_CHAIN = 150,
    MOST_NUCLIDES = 30,
    MOST_LEVELS = 12
};

static void resize(random_operator *o, size_t n, bool is_complex)
{
    matrix_free(&o->a);
    o->a = matrix_new(n, is_complex);
}

/* Odd unknowns, or those of the second half, are in a unit this many times smaller. */
static void set_second_unit(matrix *a, bool interleaved, double ratio)
{
    for (size_t i = 0; i < a->n; i++)
        matrix_scale_unknown(a, i, (interleaved ? i % 2 == 1 : 2 * i >= a->n) ? ratio : 1);
}

/* u_tt + (drag + viscosity K) u_t + K u = 0 for a string, whose stiffness may vary, or a beam, as (u, u_t). Its highest
 * frequency is from a pendulum's to that of light. */
void second_order_system(generator *g, random_operator *o)
{
    const size_t points = (o->a.n + 1) / 2;
    const bool beam = chance(g, 0.25), varying = chance(g, 0.3), interleaved = chance(g, 0.5);
    const double omega = log_uniform(g, 0.1, STIFFEST), drag = chance(g, 0.5) ? log_uniform(g, 1e-3, 30) : 0;
    const double viscosity = chance(g, 0.2) ? log_uniform(g, 1e-4, 0.3) : 0;
    const double stencils[2][5] = {{0, -0.25, 0.5, -0.25, 0}, {1. / 16, -0.25, 0.375, -0.25, 1. / 16}};
    const size_t stride = interleaved ? 2 : 1, velocity = interleaved ? 1 : points;
    resize(o, 2 * points, o->a.is_complex);
    for (size_t i = 0; i < points; i++) {
        const double local = omega * (varying ? 0.6 + 0.4 * sin(9 * (double)i / (double)points) : 1);
        matrix_add(&o->a, stride * i, stride * i + velocity, omega);
        matrix_add(&o->a, stride * i + velocity, stride * i + velocity, -drag);
        for (size_t k = 0, j = i - 2; k < 5; k++, j++)
            if (j < points) {
                matrix_add(&o->a, stride * i + velocity, stride * j, -local * stencils[beam][k]);
                matrix_add(&o->a, stride * i + velocity, stride * j + velocity, -viscosity * local * stencils[beam][k]);
            }
    }
    set_second_unit(&o->a, interleaved, log_uniform(g, 1, 1e11));
}

/* Hatano and Nelson's particle, which hops by e^bias one way and e^-bias the other, with or without disorder. The time
 * is imaginary for complex data. */
void one_way_chain(generator *g, random_operator *o)
{
    const size_t n = kry_min(o->a.n, LONGEST_CHAIN);
    const double bias = uniform(g, -1.5, 1.5), disorder = chance(g, 0.3) ? uniform(g, 0, 2) : 0;
    const double hop = log_uniform(g, 0.1, o->a.is_complex ? STIFFEST / 4 : STIFFEST / 20);
    const bool ring = chance(g, 0.1);
    resize(o, n, o->a.is_complex);
    for (size_t i = 0; i < n; i++) {
        const size_t next = ring ? (i + 1) % n : i + 1;
        matrix_add(&o->a, next, i, hop * exp(bias));
        matrix_add(&o->a, i, next, hop * exp(-bias));
        matrix_add(&o->a, i, i, hop * disorder * uniform(g, -1, 1));
    }
    o->phase = o->a.is_complex ? -I : 1;
}

/* Bateman's equations, with branches, rates over up to twelve orders, and mostly a stable end. */
void decay_chain(generator *g, random_operator *o)
{
    const size_t n = kry_min(o->a.n, 2 + pick(g, MOST_NUCLIDES));
    const double fastest = log_uniform(g, 1, 4 * STIFFEST), spread = log_uniform(g, 1e-12, 1);
    resize(o, n, o->a.is_complex);
    for (size_t i = 0, unstable = n - chance(g, 0.7); i < unstable; i++) {
        const double rate = fastest * log_uniform(g, spread, 1),
                     branch = chance(g, 0.2) ? log_uniform(g, 1e-6, 0.5) : 0;
        matrix_add(&o->a, i, i, -rate);
        matrix_add(&o->a, i + 1, i, (1 - branch) * rate);
        matrix_add(&o->a, i + 2, i, branch * rate);
    }
}

/* The generator of births, deaths and dimerisations of one species. */
void master_equation(generator *g, random_operator *o)
{
    const double n = (double)o->a.n, size = log_uniform(g, 0.1, STIFFEST / 4);
    const double birth = size * uniform(g, 0, 1), pairing = chance(g, 0.4) ? size * uniform(g, 0, 1) : 0;
    for (size_t i = 0; i < o->a.n; i++) {
        const double x = (double)i, rates[] = {i + 1 < o->a.n ? birth : 0, size * x / n, pairing * x * (x - 1) / n / n};
        matrix_add(&o->a, i + 1, i, rates[0]);
        matrix_add(&o->a, i - 1, i, rates[1]);
        matrix_add(&o->a, i - 2, i, rates[2]);
        matrix_add(&o->a, i, i, -rates[0] - rates[1] - rates[2]);
    }
}

/* A ladder of capacitors, with leaks, and of coils, with resistance, for its voltages and currents in turn. */
void circuit(generator *g, random_operator *o)
{
    const double rate = log_uniform(g, 0.1, STIFFEST / 3), spread = log_uniform(g, 1e-4, 1);
    const double loss = log_uniform(g, 1e-4, 1);
    for (size_t i = 0; i < o->a.n; i++) {
        const double inverse = rate * log_uniform(g, spread, 1); /* of C or L */
        matrix_add(&o->a, i, i - 1, inverse);
        matrix_add(&o->a, i, i + 1, -inverse);
        matrix_add(&o->a, i, i, -inverse * loss * uniform(g, 0, 1));
    }
    set_second_unit(&o->a, true, log_uniform(g, 1e-7, 1e2));
}

/* Adds weight X rho Y^H, where X and Y have one entry each, and rho is stored by rows. */
static void add_sandwich(matrix *a, size_t levels, const size_t x[2], const size_t y[2], double complex weight)
{
    if (kry_max(kry_max(x[0], x[1]), kry_max(y[0], y[1])) < levels)
        matrix_add(a, x[0] * levels + y[0], x[1] * levels + y[1], weight);
}

/* A driven anharmonic oscillator that loses quanta and dephases. */
void lindblad(generator *g, random_operator *o)
{
    const size_t levels = 2 + pick(g, MOST_LEVELS - 1);
    const double size = log_uniform(g, 0.1, STIFFEST / 4) / (double)levels, drive = size * uniform(g, 0, 1);
    const double loss = size * log_uniform(g, 1e-3, 1), dephasing = size * log_uniform(g, 1e-4, 0.1);
    const double detuning = size * uniform(g, -1, 1), kerr = size * uniform(g, 0, 1) / (double)levels;
    resize(o, levels * levels, true);
    for (size_t i = 0; i < levels; i++)
        for (size_t j = 0; j < levels; j++) {
            const double m = (double)i, n = (double)j, frequency = (m - n) * (detuning + kerr * (m + n));
            const size_t stay[2][2] = {{i, i}, {j, j}}, down[2][2] = {{i, i + 1}, {j, j + 1}};
            const size_t up[2][2] = {{i + 1, i}, {j + 1, j}};
            const double damping = loss * (m + n) / 2 + dephasing * (m - n) * (m - n);
            add_sandwich(&o->a, levels, stay[0], stay[1], CMPLX(-damping, -frequency));
            add_sandwich(&o->a, levels, down[0], down[1], loss * sqrt((m + 1) * (n + 1)));
            add_sandwich(&o->a, levels, down[0], stay[1], -I * drive * sqrt(m + 1));
            add_sandwich(&o->a, levels, up[0], stay[1], -I * drive * sqrt(m + 1));
            add_sandwich(&o->a, levels, stay[0], down[1], I * drive * sqrt(n + 1));
            add_sandwich(&o->a, levels, stay[0], up[1], I * drive * sqrt(n + 1));
        }
}
