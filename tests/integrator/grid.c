#include "integrator/grid.h"

static size_t points(const grid *g)
{
    return g->side * g->side;
}

static size_t length(const grid *g)
{
    return g->kind == ALLEN_CAHN ? points(g) : 2 * points(g);
}

grid grid_new(grid_kind kind)
{
    grid g = {.kind = kind, .side = kind == ALLEN_CAHN ? 24 : 17, .diffusion = 25};
    const size_t fields = length(&g) / points(&g);
    const double wave = 2 * acos(-1) / (double)g.side;
    for (size_t i = 0; i < length(&g); i++) {
        const size_t point = i / fields, row = point / g.side;
        const double x = wave * (double)(point % g.side), y = wave * (double)row, field = (double)(i % fields);
        g.start[i] = (kind == BRUSSELATOR ? 1.5 + field : 0.2) + 0.3 * exp(sin(x + field)) * cos(y + sin(x));
    }
    return g;
}

/* Two species are interleaved, as the parts of a complex number are. */
static int transport(void *user, const double *x, double *y)
{
    const grid *g = user;
    const size_t total = length(g), fields = total / points(g), width = fields * g->side;
    for (size_t row = 0; row < total; row += width) {
        const double *here = x + row, *north = x + (row + width) % total, *south = x + (row + total - width) % total;
        for (size_t i = 0; i < width; i++) {
            const double east = here[i + fields < width ? i + fields : i + fields - width];
            const double west = here[i >= fields ? i - fields : i + width - fields];
            y[row + i] = g->diffusion * (east + west + north[i] + south[i] - 4 * here[i]) +
                         g->drift * (west - east + 0.7 * (south[i] - north[i]));
        }
    }
    return 0;
}

static int add_reaction(const grid *g, const double *u, double *f)
{
    for (size_t i = 0; g->kind == ALLEN_CAHN && i < length(g); i++)
        f[i] += u[i] - u[i] * u[i] * u[i];
    for (size_t i = 0; g->kind != ALLEN_CAHN && i < length(g); i += 2) {
        const double a = u[i], b = u[i + 1], square = a * a + b * b;
        f[i] += g->kind == BRUSSELATOR ? 1 + a * a * b - 4 * a : a - square * (a - 2 * b);
        f[i + 1] += g->kind == BRUSSELATOR ? 3 * a - a * a * b : b - square * (b + 2 * a);
    }
    return 0;
}

static int add_derivative(const grid *g, const double *u, const double *x, double *y)
{
    for (size_t i = 0; g->kind == ALLEN_CAHN && i < length(g); i++)
        y[i] += (1 - 3 * u[i] * u[i]) * x[i];
    for (size_t i = 0; g->kind != ALLEN_CAHN && i < length(g); i += 2) {
        const double a = u[i], b = u[i + 1], da = x[i], db = x[i + 1], exchange = 2 * a * b * da + a * a * db;
        const double square = a * a + b * b, change = 2 * (a * da + b * db);
        y[i] += g->kind == BRUSSELATOR ? exchange - 4 * da : da - square * (da - 2 * db) - change * (a - 2 * b);
        y[i + 1] += g->kind == BRUSSELATOR ? 3 * da - exchange : db - square * (db + 2 * da) - change * (b + 2 * a);
    }
    return 0;
}

static int local(void *user, double t, const double *u, double *f)
{
    (void)t;
    memset(f, 0, length(user) * sizeof *f);
    return add_reaction(user, u, f);
}

static int local_jacobian(void *user, double t, const double *u, const double *x, double *y)
{
    (void)t;
    memset(y, 0, length(user) * sizeof *y);
    return add_derivative(user, u, x, y);
}

static int whole(void *user, double t, const double *u, double *f)
{
    (void)t;
    transport(user, u, f);
    return add_reaction(user, u, f);
}

static int whole_jacobian(void *user, double t, const double *u, const double *x, double *y)
{
    (void)t;
    transport(user, x, y);
    return add_derivative(user, u, x, y);
}

equation grid_equation(grid *g, bool split, bool with_jacobian, double tolerance)
{
    const kryphi_jacobian_fn jacobian = split ? local_jacobian : whole_jacobian;
    return (equation){.n = g->kind == CUBIC_WAVE ? points(g) : length(g),
                      .f = split ? local : whole,
                      .jacobian = with_jacobian ? jacobian : NULL,
                      .matvec = split ? transport : NULL,
                      .user = g,
                      .is_complex = g->kind == CUBIC_WAVE,
                      .rtol = tolerance,
                      .atol = tolerance};
}
