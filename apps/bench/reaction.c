#include "reaction.h"

#include <string.h>

#include "wide.h"

WIDE static void diffuse_row(const reaction *r, size_t row, const double *x, double *restrict y)
{
    const size_t last = r->side - 1;
    const double *south = row > 0 ? x - r->side : x, *north = row < last ? x + r->side : x, coupling = r->coupling;
    y[0] = coupling * (x[1] + south[0] + north[0] - 3 * x[0]);
    for (size_t i = 1; i < last; i++)
        y[i] = coupling * (x[i - 1] + x[i + 1] + south[i] + north[i] - 4 * x[i]);
    y[last] = coupling * (x[last - 1] + south[last] + north[last] - 3 * x[last]);
}

WIDE static void add_reaction(const reaction *r, const double *u, double *restrict f)
{
    const size_t side = r->side, second = side * side;
    if (r->species == 1)
        for (size_t i = 0; i < side; i++)
            f[i] += u[i] - u[i] * u[i] * u[i];
    else
        for (size_t i = 0; i < side; i++) {
            const double exchange = u[i] * u[i] * u[second + i] - 3 * u[i];
            f[i] += 1 + exchange - u[i];
            f[second + i] -= exchange;
        }
}

WIDE static void add_derivative(const reaction *r, const double *u, const double *x, double *restrict y)
{
    const size_t side = r->side, second = side * side;
    if (r->species == 1)
        for (size_t i = 0; i < side; i++)
            y[i] += (1 - 3 * u[i] * u[i]) * x[i];
    else
        for (size_t i = 0; i < side; i++) {
            const double exchange = (2 * u[i] * u[second + i] - 3) * x[i] + u[i] * u[i] * x[second + i];
            y[i] += exchange - x[i];
            y[second + i] -= exchange;
        }
}

/* Row by row, so that every callback is one pass over memory. y = the diffusion of spread, plus the reaction at u or
 * its derivative in the direction x. Each is left out if it is NULL. */
static int apply(reaction *r, const double *spread, const double *u, const double *x, double *y)
{
    r->calls++;
    for (size_t row = 0, at = 0; row < r->side; row++, at += r->side) {
        for (size_t s = 0, here = at; s < r->species; s++, here += r->side * r->side)
            if (spread)
                diffuse_row(r, row, spread + here, y + here);
            else
                memset(y + here, 0, r->side * sizeof *y);
        if (u && x)
            add_derivative(r, u + at, x + at, y + at);
        else if (u)
            add_reaction(r, u + at, y + at);
    }
    return 0;
}

int reaction_whole(void *user, double t, const double *u, double *f)
{
    (void)t;
    return apply(user, u, u, NULL, f);
}

int reaction_jacobian(void *user, double t, const double *u, const double *x, double *y)
{
    (void)t;
    return apply(user, x, u, x, y);
}

int reaction_diffusion(void *user, const double *x, double *y)
{
    return apply(user, x, NULL, NULL, y);
}

int reaction_local(void *user, double t, const double *u, double *f)
{
    (void)t;
    return apply(user, NULL, u, NULL, f);
}
