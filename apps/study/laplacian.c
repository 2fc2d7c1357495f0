/* The slabs at a cut need the next rank's. All the others are computed while those travel. */
#include "study/laplacian.h"

#include "study/ranks.h"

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

static double scale_of(const grid *g)
{
    return (double)g->intervals * (double)g->intervals;
}

/* Only in one dimension is a row cut. */
static double beyond_row(const grid *g, int end)
{
    return g->dimension == 1 && g->halo[end] ? g->halo[end][0] : 0;
}

/* The points of a row from begin to before end, at least one. x points at the row, and y at the first result. */
static void difference_along(const grid *g, const double *restrict x, size_t begin, size_t end, double *restrict y)
{
    const double scale = scale_of(g);
    const double before = begin > 0 ? x[begin - 1] : beyond_row(g, GRID_BELOW);
    const double after = end < g->width ? x[end] : beyond_row(g, GRID_ABOVE);
    const size_t last = end - begin - 1;
    x += begin;
    y[0] = scale * second_difference(before, x[0], last > 0 ? x[1] : after);
    for (size_t i = 1; i < last; i++)
        y[i] = scale * second_difference(x[i - 1], x[i], x[i + 1]);
    if (last > 0)
        y[last] = scale * second_difference(x[last - 1], x[last], after);
}

static void add_difference_across(size_t side, double scale, const double *before, const double *x, const double *after,
                                  double *restrict y)
{
    for (size_t i = 0; i < side; i++)
        y[i] += scale * second_difference(before[i], x[i], after[i]);
}

/* The row at this offset in the slab beyond an end of the rank's part. */
static const double *beyond_part(const grid *g, int end, size_t offset)
{
    return g->halo[end] ? g->halo[end] + offset : g->zeros;
}

/* x and y point at the row. */
static void laplacian_of_row(const grid *g, size_t row, const double *restrict x, double *restrict y)
{
    const size_t side = g->side, slab = g->slab, at = row * g->width;
    const double scale = scale_of(g);
    difference_along(g, x, 0, g->width, y);
    if (g->dimension == 3) {
        const size_t place = row % side;
        add_difference_across(side, scale, place > 0 ? x - side : g->zeros, x, place < side - 1 ? x + side : g->zeros,
                              y);
    }
    if (g->dimension > 1) {
        const double *below = at >= slab ? x - slab : beyond_part(g, GRID_BELOW, at);
        const double *above = at + slab < g->n ? x + slab : beyond_part(g, GRID_ABOVE, at + slab - g->n);
        add_difference_across(side, scale, below, x, above, y);
    }
}

static void compute_rows(const product *p, size_t begin, size_t end)
{
    if (begin == end)
        return;
    GRID_PARALLEL(p->g)
    for (size_t row = begin; row < end; row++)
        laplacian_of_row(p->g, row, p->x + row * p->g->width, p->y + row * p->g->width);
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

int laplacian_rows(void *user, const double *x, size_t begin, size_t end, double *y)
{
    const grid *g = user;
    if (g->dimension > 1)
        for (size_t at = begin; at < end; at += g->width)
            laplacian_of_row(g, at / g->width, x + at, y + (at - begin));
    else if (begin < end)
        difference_along(g, x, begin, end, y);
    return 0;
}

size_t laplacian_granule(const grid *g)
{
    return g->dimension > 1 ? g->width : 1;
}

kryphi_status laplacian_give_rows(kryphi_operator *op, const grid *g)
{
    return kryphi_operator_set_rows(op, laplacian_rows, laplacian_granule(g), g->slab);
}
