/* The global sum as a callback, with no MPI: ranks that all hold the same numbers need no messages. */
#include "support/fixture.h"
#include "support/solves.h"

typedef struct {
    size_t calls, failing;
    double factor;
} mock_sum;

static int add(void *user, size_t count, double values[])
{
    mock_sum *mock = user;
    for (size_t i = 0; i < count; i++)
        values[i] *= mock->factor;
    return ++mock->calls == mock->failing;
}

START_TEST(a_sum_that_does_not_reach_all_ranks_is_refused)
{
    fixture *f = fixture_new(diffusion(20, 0), NULL);
    mock_sum mock = {.factor = 1};
    ck_assert_int_eq(kryphi_operator_set_global_sum(f->op, 0, 2, add, &mock), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_global_sum(f->op, 1, 1, add, &mock), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_global_sum(NULL, 0, 1, add, &mock), KRYPHI_INVALID_ARGUMENT);
    mock = (mock_sum){.factor = 1, .failing = 2};
    ck_assert_int_eq(kryphi_operator_set_global_sum(f->op, 0, 1, add, &mock), KRYPHI_CALLBACK_FAILED);
    mock.calls = 0;
    fixture_phiv(f, 1, 10);
    ck_assert_uint_eq(mock.calls, 0);
    fixture_free(f);
}

START_TEST(the_statistics_count_every_sum_and_any_of_them_may_fail)
{
    fixture *f = fixture_new(diffusion(200, _i == 1 ? 0.5 : 0), NULL);
    mock_sum mock = {.factor = 1};
    ck_assert_int_eq(kryphi_operator_set_global_sum(f->op, 0, 1, add, &mock), KRYPHI_OK);
    kryphi_operator_set_costly(f->op, _i == 2);
    fixture_phiv(f, 1, 40);
    mock.calls = 0;
    fixture_phiv(f, 1, 40);
    const size_t sums = mock.calls;
    ck_assert_uint_eq(f->stats->reductions, sums);
    for (mock.failing = 1; mock.failing <= sums; mock.failing++) {
        mock.calls = 0;
        ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 40, f->v, f->w), KRYPHI_CALLBACK_FAILED, "global-sum");
        ck_assert_uint_eq(mock.calls, mock.failing);
    }
    mock.failing = 0;
    fixture_phiv(f, 1, 40);
    fixture_free(f);
}

START_TEST(without_parpack_there_are_solves_and_no_spectrum)
{
    fixture *f = fixture_new(diffusion(100, 0), NULL);
    band_solves solves = {.a = &f->a};
    mock_sum mock = {.factor = 1};
    const kryphi_spectrum *found = NULL;
    band_attach(&solves, f->op);
    kryphi_operator_set_constant(f->op, true);
    kryphi_operator_set_hermitian(f->op, true);
    ck_assert_int_eq(kryphi_operator_set_global_sum(f->op, 0, 1, add, &mock), KRYPHI_OK);
    ASSERT_FAILS(f, kryphi_solver_find_spectrum(f->solver, &found), KRYPHI_INVALID_ARGUMENT, "PARPACK");
    fixture_phiv(f, 1, 5e3);
    ck_assert_int_eq(f->stats->backend, KRYPHI_BACKEND_SHIFT_INVERT);
    ck_assert_int_eq(kryphi_operator_set_global_sum(f->op, 0, 0, NULL, NULL), KRYPHI_OK);
    ASSERT_OK(f, kryphi_solver_find_spectrum(f->solver, &found));
    fixture_free(f);
}

static void note(void *object)
{
    static int released;
    *(int *)object = ++released;
}

START_TEST(an_operator_releases_what_it_has_adopted_last_first)
{
    int order[2] = {0};
    kryphi_operator *op = NULL;
    ck_assert_int_eq(kryphi_operator_create_zero(&op, KRYPHI_REAL, 1), KRYPHI_OK);
    ck_assert_int_eq(kryphi_operator_adopt(op, NULL, order), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_adopt(op, note, &order[0]), KRYPHI_OK);
    ck_assert_int_eq(kryphi_operator_adopt(op, note, &order[1]), KRYPHI_OK);
    ck_assert_int_eq(order[0] + order[1], 0);
    kryphi_operator_destroy(op);
    ck_assert(order[1] > 0 && order[0] == order[1] + 1);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sum_that_does_not_reach_all_ranks_is_refused);
    tcase_add_loop_test(tests, the_statistics_count_every_sum_and_any_of_them_may_fail, 0, 3);
    tcase_add_test(tests, without_parpack_there_are_solves_and_no_spectrum);
    tcase_add_test(tests, an_operator_releases_what_it_has_adopted_last_first);
}
