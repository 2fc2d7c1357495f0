/* The slabs at a cut need the next rank's. All the others are computed while those travel. */
#include "common/laplacian.h"

#include "common/grid.h"
#include "common/ranks.h"

typedef struct {
    const grid *g;
    const double *x;
    double *y;
    size_t inner_begin, inner_end; /* the rows that need no halo */
} product;

/* Neighbours on a smooth function are close, so these two differences are exact, where before + after would round. */
static double second_difference(double before, double here, double after)
{
    return (before - here) + (after - here);
}

/* Only in one dimension is a row cut. */
static double beyond_row(const grid *g, int end)
{
    return g->dimension == 1 && g->halo[end] ? g->halo[end][0] : 0;
}

static void difference_along(const grid *g, double scale, const double *restrict x, double *restrict y)
{
    const size_t last = g->width - 1;
    const double before = beyond_row(g, GRID_BELOW), after = beyond_row(g, GRID_ABOVE);
    y[0] = scale * second_difference(before, x[0], last > 0 ? x[1] : after);
    for (size_t i = 1; i < last; i++)
        y[i] = scale * second_difference(x[i - 1], x[i], x[i + 1]);
    if (last > 0)
        y[last] = scale * second_difference(x[last - 1], x[last], after);
}

static void laplacian_of_row(const grid *g, size_t row, const double *restrict x, double *restrict y)
{
    const size_t side = g->side, at = row * g->width;
    const double scale = (double)g->intervals * (double)g->intervals;
    difference_along(g, scale, x + at, y + at);
    size_t stride = side, place = g->first_row + row;
    for (int axis = 1; axis < g->dimension; axis++, stride *= side, place /= side) {
        const double *before = g->zeros, *after = g->zeros;
        if (place % side > 0)
            before = at >= stride ? x + (at - stride) : g->halo[GRID_BELOW] + at;
        if (place % side < side - 1)
            after = at + stride < g->n ? x + (at + stride) : g->halo[GRID_ABOVE] + (at + stride - g->n);
        for (size_t i = 0; i < side; i++)
            y[at + i] += scale * second_difference(before[i], x[at + i], after[i]);
    }
}

static void compute_rows(const product *p, size_t begin, size_t end)
{
    if (begin == end)
        return;
    GRID_PARALLEL(p->g)
    for (size_t row = begin; row < end; row++)
        laplacian_of_row(p->g, row, p->x, p->y);
}

static void compute_inner_rows(void *data)
{
    const product *p = data;
    compute_rows(p, p->inner_begin, p->inner_end);
}

int laplacian_matvec(void *user, const double *x, double *y) /* NOLINT(readability-non-const-parameter) */
{
    const grid *g = user;
    const size_t slab_rows = g->dimension == 3 ? g->side : 1;
    product p = {g, x, y, g->halo[GRID_BELOW] ? slab_rows : 0, g->rows};
    if (g->halo[GRID_ABOVE] && p.inner_end > p.inner_begin)
        p.inner_end -= slab_rows;
    const ranks_border borders[] = {
        {g->neighbour[GRID_BELOW], x, g->halo[GRID_BELOW]},
        {g->neighbour[GRID_ABOVE], g->n > 0 ? x + (g->n - g->slab) : x, g->halo[GRID_ABOVE]},
    };
    ranks_exchange(borders, g->slab, compute_inner_rows, &p);
    compute_rows(&p, 0, p.inner_begin);
    compute_rows(&p, p.inner_end, g->rows);
    return 0;
}
