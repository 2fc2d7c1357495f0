/* A child that is forked after a threaded call, as by Python's multiprocessing. */
#include <kryphi/kryphi.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/suite.h"

/* A child that hangs is ended after this long. */
enum {
    SECONDS = 120
};

static size_t n;

static int laplacian(void *user, const double *x, double *y)
{
    (void)user;
    for (size_t i = 0; i < n; i++)
        y[i] = (i > 0 ? x[i - 1] : 0) - 2 * x[i] + (i + 1 < n ? x[i + 1] : 0);
    return 0;
}

/* NULL if it fails. */
static double *diffuse(kryphi_solver *solver)
{
    double *u = calloc(n, sizeof *u);
    for (size_t i = 0; u && i < n; i++)
        u[i] = (double)(i % 7);
    if (u && kryphi_phiv(solver, 1, 0.3, u, u) == KRYPHI_OK)
        return u;
    free(u);
    return NULL;
}

static bool gives(kryphi_solver *solver, const double *expected)
{
    double *u = diffuse(solver);
    size_t same = 0;
    while (u && same < n && u[same] == expected[same])
        same++;
    free(u);
    return same == n;
}

static bool succeeds(pid_t child)
{
    int status = -1;
    return waitpid(child, &status, 0) == child && status == 0;
}

/* Whether a child gets this result, and then its own child does. */
static bool descendants_agree(kryphi_solver *solver, const double *expected)
{
    const pid_t child = fork();
    if (child != 0)
        return succeeds(child);
    alarm(SECONDS);
    const bool agrees = gives(solver, expected);
    const pid_t grandchild = fork();
    alarm(SECONDS);
    _exit(agrees && (grandchild == 0 ? gives(solver, expected) : succeeds(grandchild)) ? 0 : 1);
}

/* A child starts threads only for the longer vectors. */
START_TEST(a_child_gets_the_bits_of_its_parent)
{
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    n = _i ? 600000 : 70000;
    kryphi_operator_create(&op, KRYPHI_REAL, n, laplacian, NULL);
    kryphi_solver_create(&solver, op);
    kryphi_solver_set_threads(solver, 3);
    double *before = diffuse(solver);
    ck_assert(before && descendants_agree(solver, before) && gives(solver, before));
    free(before);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
}

static int pipes[2][2];

/* Stops the search in its first product for ARPACK, which comes after the 31 of the outline. */
static int pause_in_arpack(void *user, const kryphi_stats *stats)
{
    char word = 0;
    (void)user;
    return stats->matvecs == 35 && write(pipes[0][1], &word, 1) == 1 && read(pipes[1][0], &word, 1) == 1;
}

static void *find_spectrum(void *paused)
{
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    const kryphi_spectrum *spectrum = NULL;
    kryphi_operator_create(&op, KRYPHI_REAL, n, laplacian, NULL);
    kryphi_solver_create(&solver, op);
    kryphi_solver_set_monitor(solver, paused ? pause_in_arpack : NULL, NULL);
    const bool found =
        kryphi_solver_find_spectrum(solver, &spectrum) == KRYPHI_OK && fabs(spectrum->leftmost + 4) < 0.01;
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    return found ? &n : NULL;
}

START_TEST(a_child_does_not_wait_for_another_threads_arpack)
{
    pthread_t other;
    char word = 0;
    n = 100;
    ck_assert(pipe(pipes[0]) == 0 && pipe(pipes[1]) == 0 && pthread_create(&other, NULL, find_spectrum, &n) == 0);
    ck_assert_int_eq(read(pipes[0][0], &word, 1), 1);
    const pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS);
        _exit(find_spectrum(NULL) ? 0 : 1);
    }
    const bool found = succeeds(child);
    ck_assert(write(pipes[1][1], &word, 1) == 1 && pthread_join(other, NULL) == 0 && found);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_child_gets_the_bits_of_its_parent, 0, 2);
    tcase_add_test(tests, a_child_does_not_wait_for_another_threads_arpack);
}
