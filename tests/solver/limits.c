/* Memory and work on every backend: limits that are tiny or vast, refused allocations, and hopeless stiffness. */
#include <stdint.h>
#include <stdlib.h>

#include "support/allocations.h"
#include "support/diagonal.h"
#include "support/fixture.h"
#include "support/solves.h"

enum {
    BACKENDS = 4
};

typedef enum {
    SINGLE,
    SUM_IN_PLACE,
    SPECTRUM,
    TASKS
} task;

static kryphi_status perform(kryphi_solver *solver, task which, double *v, double *w)
{
    const kryphi_spectrum *found = NULL;
    if (which == SPECTRUM)
        return kryphi_solver_find_spectrum(solver, &found);
    if (which == SINGLE)
        return kryphi_phiv(solver, 1, 20, v, w);
    return kryphi_phiv_sum(solver, 2, (const double *[]){v, w, v}, 2, (double[]){20, 3}, (double *[]){v, w});
}

static size_t bytes_asked_for(const char *message)
{
    const char *words = strstr(message, "needs ");
    ck_assert_msg(words != NULL, "%s", message);
    return strtoul(words + strlen("needs "), NULL, 10);
}

START_TEST(the_memory_that_a_refusal_asks_for_is_enough)
{
    const task which = (task)(_i / BACKENDS % TASKS);
    fixture *f = fixture_new(spectrum(1500, -0.1, -1, -2), NULL);
    matrix mass = spectrum(1500, 1, 1, 1.1);
    band_solves solves = {.a = &f->a, .mass = _i >= BACKENDS * TASKS ? &mass : NULL};
    band_attach(&solves, f->op);
    kryphi_solver_set_backend(f->solver, (kryphi_backend)(_i % BACKENDS));
    fixture_set_rtol(f, 1e-5); /* shift-and-invert cannot restart, so a tighter one would ask for more on the way */
    kryphi_solver_set_memory_limit(f->solver, 1);
    ck_assert_int_eq(perform(f->solver, which, f->v, f->w), KRYPHI_MEMORY_LIMIT);
    const size_t needed = bytes_asked_for(kryphi_solver_message(f->solver));
    kryphi_solver_set_memory_limit(f->solver, needed - 1);
    ck_assert_int_eq(perform(f->solver, which, f->v, f->w), KRYPHI_MEMORY_LIMIT);
    kryphi_solver_set_memory_limit(f->solver, needed);
    ASSERT_OK(f, perform(f->solver, which, f->v, f->w));
    ck_assert_uint_le(f->stats->memory, needed + BESIDE_LIMIT);
    fixture_free(f);
    band_detach(&solves);
    matrix_free(&mass);
}

START_TEST(the_largest_limits_do_not_wrap_around)
{
    fixture *f = fixture_new(diffusion(50, 0.1), NULL);
    band_solves solves = {.a = &f->a};
    band_attach(&solves, f->op);
    kryphi_solver_set_backend(f->solver, (kryphi_backend)_i);
    const size_t limits[] = {SIZE_MAX, SIZE_MAX - BESIDE_LIMIT + 1, SIZE_MAX / 2 + 1};
    for (int i = 0; i < COUNT(limits); i++) {
        ASSERT_OK(f, kryphi_solver_set_memory_limit(f->solver, limits[i]));
        ASSERT_OK(f, kryphi_solver_set_budget(f->solver, limits[i]));
        fixture_phiv(f, 1, 20);
    }
    fixture_free(f);
}

/* Check's assertions allocate, so none stands between a count and the call that it is about. */
START_TEST(the_workspace_is_the_only_allocation_and_may_be_refused)
{
    const task which = (task)(_i / BACKENDS % TASKS);
    double slope = _i < BACKENDS * TASKS ? 0 : 0.2, v[DIAGONAL_LENGTH], w[DIAGONAL_LENGTH];
    for (size_t i = 0; i < DIAGONAL_LENGTH; i++)
        v[i] = w[i] = 1;
    kryphi_operator *op = diagonal_operator(&slope);
    kryphi_solver *solver = NULL;
    kryphi_solver_create(&solver, op);
    kryphi_solver_set_backend(solver, (kryphi_backend)(_i % BACKENDS));
    allocation_fail_after(0);
    const kryphi_status refused = perform(solver, which, v, w);
    ck_assert_int_eq(refused, KRYPHI_OUT_OF_MEMORY);
    for (size_t i = 0; i < DIAGONAL_LENGTH; i++)
        ck_assert_double_eq(v[i], 1);
    for (int warm = 0; warm < 2; warm++) {
        const size_t before = allocations_so_far();
        const kryphi_status status = perform(solver, which, v, w);
        const size_t own = allocations_so_far() - before - kryphi_solver_stats(solver)->factorisations;
        ck_assert_msg(status == KRYPHI_OK, "%s", kryphi_solver_message(solver));
        ck_assert_uint_eq(own, !warm);
    }
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
}

/* Diffusion, Schroedinger's equation and centred advection, each with 16 vectors and with 1 GiB. With that much,
 * diffusion exhausts the space in some multiple of its order, so its budget is less. */
START_TEST(hopeless_stiffness_soon_points_to_solves)
{
    const int kind = _i / 2;
    fixture *f = fixture_new(
        kind == 2 ? matrix_tridiagonal(2000, false, 1, 0, -1) : matrix_tridiagonal(2000, kind == 1, 1, -2, 1), NULL);
    fixture_set_scale(f, kind == 1 ? I : 1);
    kryphi_solver_set_memory_limit(f->solver, _i % 2 ? 1 << 30 : 16 * fixture_vector_bytes(f));
    if (_i % 2 && kind == 0)
        kryphi_solver_set_budget(f->solver, 6000);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 1e12, f->v, f->w), KRYPHI_BUDGET_EXHAUSTED, "kryphi_operator_set_solve");
    ck_assert_uint_le(f->stats->matvecs, 4000);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_memory_that_a_refusal_asks_for_is_enough, 0, 2 * BACKENDS * TASKS);
    tcase_add_loop_test(tests, the_largest_limits_do_not_wrap_around, 0, BACKENDS);
    tcase_add_loop_test(tests, the_workspace_is_the_only_allocation_and_may_be_refused, 0, 2 * BACKENDS * TASKS);
    tcase_add_loop_test(tests, hopeless_stiffness_soon_points_to_solves, 0, 6);
}
