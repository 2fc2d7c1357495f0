#include "common/grid.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#ifdef _OPENMP
#include <omp.h>
#endif

/* The library gives a thread no fewer, so both split a vector alike and each part stays in one cache. */
static const size_t POINTS_PER_THREAD = 16384;

/* 8 TiB a vector: beyond any one machine, and far from overflowing a 64-bit count of bytes. */
static const double MAX_POINTS = SIZE_MAX > UINT32_MAX ? 0x1p40 : 0x1p22;

static int team_size(const grid *g, int threads)
{
#ifdef _OPENMP
    threads = threads > 0 ? threads : omp_get_max_threads();
#endif
    const size_t useful = g->rows > 1 ? g->n / POINTS_PER_THREAD : 1;
    return (int)fmax(1, fmin(threads, (double)useful));
}

bool grid_create(grid *g, int dimension, size_t intervals, int threads, failure *why)
{
    *g = (grid){.dimension = dimension, .intervals = intervals, .side = intervals - 1, .rows = 1};
    const double points = pow((double)g->side, dimension);
    if (points > MAX_POINTS)
        return FAIL(why, "%.1e unknowns do not fit in memory; lower --intervals", points);
    for (int axis = 1; axis < dimension; axis++)
        g->rows *= g->side;
    g->n = g->rows * g->side;
    g->threads = team_size(g, threads);
    g->parabola = calloc(g->side, sizeof *g->parabola);
    g->zeros = calloc(g->side, sizeof *g->zeros);
    if (!g->parabola || !g->zeros)
        return FAIL(why, "out of memory; lower --intervals");
    for (size_t i = 0; i < g->side; i++) {
        const double x = (double)(i + 1) / (double)intervals;
        g->parabola[i] = x * (1 - x);
    }
    return true;
}

void grid_release(grid *g)
{
    free(g->parabola);
    free(g->zeros);
}

grid_factor grid_row_factor(const grid *g, size_t row)
{
    grid_factor factor = {1, 0};
    for (int axis = 1; axis < g->dimension; axis++, row /= g->side) {
        const double parabola = g->parabola[row % g->side];
        factor = (grid_factor){factor.value * parabola, factor.laplacian * parabola - 2 * factor.value};
    }
    return factor;
}

void grid_solution(const grid *g, double t, double *u)
{
    for (size_t row = 0; row < g->rows; row++) {
        const double height = exp(t) * grid_row_factor(g, row).value;
        for (size_t i = 0; i < g->side; i++)
            u[row * g->side + i] = height * g->parabola[i];
    }
}

/* Neighbours on a smooth function are close, so these two differences are exact, where before + after would round. */
static double second_difference(double before, double here, double after)
{
    return (before - here) + (after - here);
}

static void difference_along(size_t side, double scale, const double *restrict x, double *restrict y)
{
    const size_t last = side - 1;
    y[0] = scale * second_difference(0, x[0], last > 0 ? x[1] : 0);
    for (size_t i = 1; i < last; i++)
        y[i] = scale * second_difference(x[i - 1], x[i], x[i + 1]);
    if (last > 0)
        y[last] = scale * second_difference(x[last - 1], x[last], 0);
}

static void laplacian_of_row(const grid *g, size_t row, const double *restrict x, double *restrict y)
{
    const size_t side = g->side;
    const double scale = (double)g->intervals * (double)g->intervals;
    difference_along(side, scale, x, y);
    size_t stride = side;
    for (int axis = 1; axis < g->dimension; axis++, stride *= side, row /= side) {
        const double *before = row % side > 0 ? x - stride : g->zeros;
        const double *after = row % side < side - 1 ? x + stride : g->zeros;
        for (size_t i = 0; i < side; i++)
            y[i] += scale * second_difference(before[i], x[i], after[i]);
    }
}

int grid_laplacian(void *user, const double *x, double *y)
{
    const grid *g = user;
    GRID_PARALLEL(g)
    for (size_t row = 0; row < g->rows; row++)
        laplacian_of_row(g, row, x + row * g->side, y + row * g->side);
    return 0;
}
