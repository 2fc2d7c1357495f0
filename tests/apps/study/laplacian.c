#include <math.h>
#include <stdlib.h>

#include "study/grid.h"
#include "study/laplacian.h"
#include "support/suite.h"

static const size_t intervals[] = {2, 3, 6};

/* Everything out of reach is NaN, and so are the entries of y that the rows must leave alone. */
static void check_run(grid *g, size_t begin, size_t end, const double *x, const double *whole, double *room)
{
    double *near = room, *y = room + g->n;
    for (size_t i = 0; i < g->n; i++) {
        near[i] = i + g->slab >= begin && i < end + g->slab ? x[i] : NAN;
        y[i] = NAN;
    }
    ck_assert_int_eq(laplacian_rows(g, near, begin, end, y), 0);
    for (size_t i = 0; i < g->n; i++)
        ck_assert(i < end - begin ? fabs(y[i] - whole[begin + i]) <= 1e-12 : isnan(y[i]));
}

START_TEST(every_run_of_rows_agrees_with_the_matvec)
{
    grid g;
    failure why;
    ck_assert(grid_create(&g, 1 + _i % 3, intervals[_i / 3], 1, &why));
    double *x = grid_vectors(&g, 4), *whole = x + g.n;
    for (size_t i = 0; i < g.n; i++)
        x[i] = sin((double)(i * i + 1));
    ck_assert_int_eq(laplacian_matvec(&g, x, whole), 0);
    const size_t granule = laplacian_granule(&g);
    ck_assert_uint_eq(g.n % granule, 0);
    for (size_t begin = 0; begin <= g.n; begin += granule)
        for (size_t end = begin; end <= g.n; end += granule)
            check_run(&g, begin, end, x, whole, whole + g.n);
    free(x);
    grid_release(&g);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_run_of_rows_agrees_with_the_matvec, 0, 3 * COUNT(intervals));
}
