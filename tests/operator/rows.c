/* Actions with a matvec by rows, on a grid whose modes are products of sines. */
#include <kryphi/kryphi.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "support/suite.h"

enum {
    SIDE = 211,
    N = SIDE * SIDE,
    TIMES = 7
};

typedef enum {
    SOUND,
    PERIODIC,  /* in both callbacks, so only the reach is wrong */
    WRONG_ROW, /* whose unknown is in tiny units */
    UNWRITTEN,
    FAILING
} flaw;

static struct {
    size_t parts;
    flaw flaw;
    size_t matvecs, reports;
    atomic_size_t rows;
    kryphi_operator *op;
    kryphi_solver *solver;
    double v[2 * N], w[TIMES][2 * N];
} g;

static void laplacian(const double *x, size_t begin, size_t end, double *y)
{
    const size_t p = g.parts, line = p * SIDE;
    for (size_t i = p * begin; i < p * end; i++) {
        const size_t column = (p == 2 ? i / 2 : i) % SIDE;
        const double south = i >= line ? x[i - line] : g.flaw == PERIODIC && i == 0 ? x[p * N - 1] : 0;
        const double across = south + (i + line < p * N ? x[i + line] : 0);
        const double along = (column > 0 ? x[i - p] : 0) + (column < SIDE - 1 ? x[i + p] : 0);
        *y++ = (across + along - 4 * x[i]) * (g.flaw == WRONG_ROW && i == 5 ? 1e-20 : 1);
    }
}

static int matvec(void *user, const double *x, double *y)
{
    (void)user;
    g.matvecs++;
    laplacian(x, 0, N, y);
    return 0;
}

static int rows(void *user, const double *x, size_t begin, size_t end, double *y)
{
    laplacian(x, begin, end - (g.flaw == UNWRITTEN && end == N), y);
    if (g.flaw == WRONG_ROW && begin == 0)
        y[5] *= 2;
    const size_t done = atomic_fetch_add(&g.rows, end - begin);
    return user != &g || (g.flaw == FAILING && done > (size_t)30 * N) ? 9 : 0;
}

static int count_reports(void *user, const kryphi_stats *stats)
{
    g.reports++;
    return stats->matvecs >= *(size_t *)user;
}

/* v has every mode, with the weights a_i b_j. The sum over one axis, at this point, of the modes times e^(z lambda): */
static double complex along_axis(size_t point, int axis, double complex z)
{
    double complex sum = 0;
    for (int m = 1; m <= SIDE; m++) {
        const double angle = KRY_PI * m / (SIDE + 1);
        sum += cos(m * m + axis) * cexp(-4 * z * pow(sin(angle / 2), 2)) * sin(angle * (double)(point + 1));
    }
    return sum;
}

/* u = e^(zM) v. */
static void evolve(double complex z, double *u)
{
    double complex across[SIDE], along[SIDE];
    for (size_t i = 0; i < SIDE; i++) {
        across[i] = along_axis(i, 0, z);
        along[i] = along_axis(i, 1, z);
    }
    for (size_t i = 0; i < N; i++)
        memcpy(u + g.parts * i, &(double complex){across[i / SIDE] * along[i % SIDE]}, g.parts * sizeof *u);
}

static void begin(size_t parts, int threads, flaw kind)
{
    memset(&g, 0, sizeof g);
    g.parts = parts;
    g.flaw = kind;
    evolve(0, g.v);
    kryphi_operator_create(&g.op, parts == 2 ? KRYPHI_COMPLEX : KRYPHI_REAL, N, matvec, &g);
    ck_assert_int_eq(kryphi_operator_set_rows(g.op, rows, SIDE, SIDE), KRYPHI_OK);
    kryphi_solver_create(&g.solver, g.op);
    kryphi_solver_set_threads(g.solver, threads);
}

static void end(void)
{
    kryphi_solver_destroy(g.solver);
    kryphi_operator_destroy(g.op);
}

static void assert_status(kryphi_status found, kryphi_status wanted, const char *words)
{
    const char *message = kryphi_solver_message(g.solver);
    ck_assert_msg(found == wanted && strstr(message, words), "status %d: %s", found, message);
}

/* With A v as its second vector, the sum is 2 e^(tA) v - v. */
static void act(double complex scale, size_t count, const double t[], double *const w[])
{
    static double slope[2 * N];
    laplacian(g.v, 0, N, slope);
    for (size_t i = 0; g.parts == 2 && i < N; i++)
        ((double complex *)slope)[i] *= scale;
    assert_status(kryphi_phiv_sum(g.solver, 1, (const double *[]){g.v, slope}, count, t, w), KRYPHI_OK, "");
}

static void assert_sum(const double *w, double t, double complex scale)
{
    static double u[2 * N];
    double error = 0, norm = 0;
    evolve(t * scale, u);
    for (size_t i = 0; i < g.parts * N; i++) {
        error += pow(w[i] - (2 * u[i] - g.v[i]), 2);
        norm += pow(2 * u[i] - g.v[i], 2);
    }
    ck_assert_double_le(sqrt(error / norm), 1e-8);
}

/* Diffusion and Schroedinger's equation, at times that fit a stage and that do not. */
START_TEST(rows_give_the_result_and_the_same_bits_again)
{
    const size_t count = _i % 3 == 0 ? 1 : _i % 3 == 1 ? 3 : TIMES;
    const double complex scale = _i / 3 % 2 ? -0.2 * I : 1;
    static double first[2 * N];
    double t[TIMES], *w[TIMES];
    begin(_i / 3 % 2 ? 2 : 1, 1 + _i / 6, SOUND);
    kryphi_operator_set_scale(g.op, creal(scale), cimag(scale));
    for (size_t i = 0; i < count; i++) {
        t[i] = 150 / (double)(1 + i * i);
        w[i] = g.w[i];
    }
    for (int run = 0; run < 2; run++) {
        memcpy(first, w[0], sizeof first);
        g.matvecs = 0;
        g.rows = 0;
        act(scale, count, t, w);
    }
    ck_assert_mem_eq(first, w[0], sizeof first);
    ck_assert_uint_eq(g.matvecs * N + g.rows, kryphi_solver_stats(g.solver)->matvecs * N);
    ck_assert_uint_gt(g.rows, g.matvecs * N);
    for (size_t i = 0; i < count; i += 2)
        assert_sum(w[i], t[i], scale);
    end();
}

START_TEST(rows_that_are_not_as_stated_are_a_status)
{
    const char *const words[] = {"beyond the stated reach of 210", "row 0 reads x beyond", "disagrees", "disagrees",
                                 "rows callback returned 9"};
    begin(1, 1 + _i % 2, (flaw)(_i / 2));
    kryphi_operator_set_rows(g.op, rows, SIDE, g.flaw == SOUND ? SIDE - 1 : SIDE);
    memcpy(g.w[0], g.v, sizeof g.v);
    assert_status(kryphi_phiv(g.solver, 0, 150, g.w[0], g.w[0]),
                  g.flaw == FAILING ? KRYPHI_CALLBACK_FAILED : KRYPHI_INVALID_ARGUMENT, words[g.flaw]);
    ck_assert_mem_eq(g.w[0], g.v, sizeof g.v);
    kryphi_operator_set_rows(g.op, g.flaw <= PERIODIC ? rows : NULL, 1, SIZE_MAX);
    assert_status(kryphi_phiv(g.solver, 0, 10, g.v, g.w[0]), KRYPHI_OK, "");
    end();
}

START_TEST(new_rows_are_checked_again)
{
    begin(1, 1, SOUND);
    assert_status(kryphi_phiv(g.solver, 0, 1, g.v, g.w[0]), KRYPHI_OK, "");
    ck_assert_int_eq(kryphi_operator_set_rows(g.op, rows, 0, 1), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_rows(g.op, rows, 2, 1), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_rows(NULL, rows, 1, 1), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_rows(g.op, rows, 1, 1), KRYPHI_OK);
    assert_status(kryphi_phiv(g.solver, 0, 1, g.v, g.w[0]), KRYPHI_INVALID_ARGUMENT, "reach of 1,");
    end();
}

START_TEST(the_monitor_sees_every_step_of_a_wave)
{
    size_t limit = 60;
    const size_t interval = _i ? 20 : 1;
    begin(1, 1, SOUND);
    kryphi_solver_set_monitor(g.solver, count_reports, &limit);
    assert_status(kryphi_solver_set_monitor_interval(g.solver, 0), KRYPHI_INVALID_ARGUMENT, "interval");
    kryphi_solver_set_monitor_interval(g.solver, interval);
    assert_status(kryphi_phiv(g.solver, 0, 150, g.v, g.w[0]), KRYPHI_CANCELLED, "after 60 matvecs");
    ck_assert_uint_eq(g.reports, limit / interval);
    end();
}

static int sum_alone(void *user, size_t count, double values[])
{
    (void)user, (void)count, (void)values;
    return 0;
}

START_TEST(rows_rest_among_ranks_and_under_a_small_budget)
{
    begin(1, 2, UNWRITTEN);
    if (_i)
        kryphi_operator_set_global_sum(g.op, 0, 1, sum_alone, NULL);
    else
        kryphi_solver_set_budget(g.solver, 299);
    act(1, 1, &(double){40}, &(double *){g.w[0]});
    assert_sum(g.w[0], 40, 1);
    ck_assert_uint_eq(g.rows, 0);
    end();
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, rows_give_the_result_and_the_same_bits_again, 0, 12);
    tcase_add_loop_test(tests, rows_that_are_not_as_stated_are_a_status, 0, 2 * (FAILING + 1));
    tcase_add_test(tests, new_rows_are_checked_again);
    tcase_add_loop_test(tests, the_monitor_sees_every_step_of_a_wave, 0, 2);
    tcase_add_loop_test(tests, rows_rest_among_ranks_and_under_a_small_budget, 0, 2);
}
