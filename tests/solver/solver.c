/* The handle: what it keeps between calls, and what it shares with others. */
#include <pthread.h>
#include <stdlib.h>

#include "support/allocations.h"
#include "support/fixture.h"

START_TEST(the_operator_may_change_between_calls)
{
    fixture *f = fixture_new(diffusion(500, 0), NULL);
    fixture_phiv(f, 1, 20);
    for (size_t i = 0; i < f->a.n; i++) {
        matrix_add(&f->a, i, i, -3 * (double)(i % 2));
        matrix_add(&f->a, i, i + 1, -0.7);
    }
    fixture_phiv(f, 1, 20);
    fixture_free(f);
}

START_TEST(a_warm_solver_allocates_nothing)
{
    fixture *f = fixture_new(diffusion(300, _i % 2), NULL);
    const double *const v[] = {f->v, NULL, f->v};
    ASSERT_OK(f, kryphi_phiv(f->solver, 0, 0.01, f->v, f->w));
    kryphi_operator_set_costly(f->op, _i / 2);
    const size_t before = allocations_so_far();
    const kryphi_status single = kryphi_phiv(f->solver, 3, 100, f->v, f->w);
    const kryphi_status sum = kryphi_phiv_sum(f->solver, 2, v, 2, (const double[]){50, -1}, (double *[]){f->v, f->w});
    ck_assert_uint_eq(allocations_so_far(), before);
    ck_assert_uint_gt(before, 0);
    ck_assert(single == KRYPHI_OK && sum == KRYPHI_OK);
    fixture_free(f);
}

START_TEST(each_allocation_may_fail)
{
    fixture *f = fixture_new(diffusion(10, 0), NULL);
    kryphi_operator *op;
    kryphi_solver *solver;
    allocation_fail_after(0);
    ck_assert_int_eq(kryphi_operator_create(&op, KRYPHI_REAL, 1, matrix_apply, NULL), KRYPHI_OUT_OF_MEMORY);
    allocation_fail_after(0);
    ck_assert_int_eq(kryphi_solver_create(&solver, f->op), KRYPHI_OUT_OF_MEMORY);
    allocation_fail_after(0);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_OUT_OF_MEMORY, "memory limit");
    fixture_phiv(f, 0, 1);
    fixture_free(f);
}

typedef struct {
    size_t calls, stop;
    double progress;
} watch;

static int monitor(void *user, const kryphi_stats *stats)
{
    watch *seen = user;
    ck_assert_uint_eq(stats->matvecs, ++seen->calls);
    ck_assert(stats->progress >= seen->progress && stats->progress < 1);
    seen->progress = stats->progress;
    return seen->calls == seen->stop;
}

START_TEST(a_monitor_sees_progress_and_can_cancel)
{
    fixture *f = fixture_new(diffusion(1000, 0), NULL);
    watch seen = {0};
    kryphi_operator_set_costly(f->op, _i);
    kryphi_solver_set_monitor(f->solver, monitor, &seen);
    fixture_phiv(f, 0, 100);
    ck_assert_double_gt(seen.progress, 0.7);
    ck_assert_double_eq(f->stats->progress, 1);
    ck_assert_uint_gt(f->stats->reductions, 0);
    ck_assert_uint_eq(f->stats->dimension + 3, f->stats->matvecs); /* three test linearity */
    seen = (watch){.stop = 30};
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 100, f->v, f->w), KRYPHI_CANCELLED, "after 30 matvecs");
    fixture_free(f);
}

static fixture *inner, *outer;

/* y = e^M x for the inner matrix M. */
static int nested(void *user, const double *x, double *y)
{
    (void)user;
    ck_assert_int_eq(kryphi_phiv(outer->solver, 0, 1, x, y), KRYPHI_INVALID_ARGUMENT);
    return kryphi_phiv(inner->solver, 0, 1, x, y) != KRYPHI_OK;
}

START_TEST(a_callback_may_call_another_solver)
{
    inner = fixture_new(spectrum(50, 1, 0, -3), NULL);
    outer = fixture_new(matrix_new(50, false), nested);
    fixture_set_rtol(inner, 1e-14);
    for (size_t e = 0; e < inner->a.count; e++)
        matrix_add(&outer->a, inner->a.entries[e].row, inner->a.entries[e].row, cexp(inner->a.entries[e].value));
    matrix_add(&outer->a, 1, 1, 1); /* the zero that the inner matrix does not store */
    fixture_phiv(outer, 0, 1);
    fixture_free(inner);
    fixture_free(outer);
}

static void *solve(void *user)
{
    fixture *f = user;
    return kryphi_phiv(f->solver, 1, 20, f->v, f->w) == KRYPHI_OK ? f : NULL;
}

START_TEST(solvers_on_different_threads_give_the_same_bits)
{
    fixture *f[3];
    pthread_t threads[COUNT(f)];
    for (int i = 0; i < COUNT(f); i++) {
        f[i] = fixture_new(diffusion(70000, 0.5), NULL);
        kryphi_solver_set_threads(f[i]->solver, 1 + _i);
    }
    for (int i = 0; i < COUNT(f); i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, solve, f[i]), 0);
    for (int i = 0; i < COUNT(f); i++) {
        void *result = NULL;
        pthread_join(threads[i], &result);
        ck_assert_ptr_nonnull(result);
        ck_assert_mem_eq(f[i]->w, f[0]->w, fixture_vector_bytes(f[0]));
    }
    for (int i = 0; i < COUNT(f); i++)
        fixture_free(f[i]);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_operator_may_change_between_calls);
    tcase_add_loop_test(tests, a_warm_solver_allocates_nothing, 0, 4);
    tcase_add_test(tests, each_allocation_may_fail);
    tcase_add_loop_test(tests, a_monitor_sees_progress_and_can_cancel, 0, 2);
    tcase_add_test(tests, a_callback_may_call_another_solver);
    tcase_add_loop_test(tests, solvers_on_different_threads_give_the_same_bits, 0, 2);
}
