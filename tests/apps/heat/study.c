#include <fcntl.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/study.h"

#define RUN_SMALL(...) RUN(HEAT, "--intervals", "32", __VA_ARGS__)
#define ONLY_ROW(...) read_table(RUN_SMALL("--csv", __VA_ARGS__)).rows[0]

START_TEST(the_table_names_the_problem_and_its_columns)
{
    run_result run = RUN_SMALL("--method", "rk2", "--steps", "4,4");
    ck_assert_int_eq(run.code, 0);
    ASSERT_CONTAINS(run.out, "J = 32, n = 31, error at t = 1 in the max norm\n");
    ASSERT_CONTAINS(run.out, "method      steps      error  order    matvecs   seconds\n");
    ck_assert_ptr_null(strstr(run.out, "nan"));
    run_release(&run);
}

START_TEST(the_methods_can_be_listed)
{
    run_result run = RUN(HEAT, "--list-methods");
    ck_assert_int_eq(run.code, 0);
    ASSERT_CONTAINS(run.out, "\netdrk4         4            2       4  no        Cox and Matthews\n");
    ASSERT_CONTAINS(run.out, "\nexprb43        4            4       3  yes       Rosenbrock");
    run_release(&run);
}

START_TEST(computed_starts_cost_more_and_give_a_like_error)
{
    const csv_row exact = ONLY_ROW("--method", "ms3", "--steps", "8", "--start", "exact");
    const csv_row rk = ONLY_ROW("--method", "ms3", "--steps", "8", "--start", "rk");
    const csv_row fixed = ONLY_ROW("--method", "ms3", "--steps", "8", "--start", "fixed-point");
    ck_assert(exact.matvecs < rk.matvecs && exact.matvecs < fixed.matvecs && rk.matvecs != fixed.matvecs);
    ck_assert_double_eq_tol(rk.error, exact.error, 0.01 * exact.error);
    ck_assert_double_eq_tol(fixed.error, exact.error, 0.01 * exact.error);
}

START_TEST(few_nodes_put_a_floor_under_the_error)
{
    const double best = ONLY_ROW("--method", "rk4", "--steps", "64").error;
    ck_assert_double_eq_tol(ONLY_ROW("--method", "rk4", "--steps", "64", "--nodes", "35").error, best, 0.01 * best);
    ck_assert_double_gt(ONLY_ROW("--method", "rk4", "--steps", "64", "--nodes", "8").error, 10 * best);
}

START_TEST(the_contour_has_a_floor_too)
{
    const double best = ONLY_ROW("--method=rk4", "--steps=64").error;
    ck_assert_double_eq_tol(ONLY_ROW("--method=rk4", "--steps=64", "--backend=contour", "--nodes=35").error, best,
                            0.01 * best);
    ck_assert_double_gt(ONLY_ROW("--method=rk4", "--steps=64", "--backend=contour", "--nodes=8").error, 10 * best);
}

START_TEST(solves_give_the_same_error_and_reuse_their_factors)
{
    static const char *const backends[] = {"shift-invert", "contour", "auto"};
    const csv_row plain = ONLY_ROW("--intervals=400", "--method=rk2", "--steps=16");
    const csv_row row = ONLY_ROW("--intervals=400", "--method=rk2", "--steps=16", "--backend", backends[_i]);
    ck_assert_double_eq_tol(row.error, plain.error, 1e-3 * plain.error);
    ck_assert(plain.solves == 0 && row.matvecs < plain.matvecs / 10);
    ck_assert(row.factorisations > 0 && row.factorisations < row.solves / 4);
}

START_TEST(rosenbrock_methods_show_their_orders_with_fixed_steps)
{
    const csv_table table =
        read_table(RUN_SMALL("--method=exprb2,exprb32,exprb43,epirk4s3a", "--steps=16,32", "--csv"));
    const double orders[] = {2, 3, 4, 4};
    for (int i = 0; i < COUNT(orders); i++)
        ck_assert_double_eq_tol(table.rows[2 * i + 1].order, orders[i], 0.25);
}

START_TEST(rosenbrock_methods_take_no_solves)
{
    assert_refused(RUN_SMALL("--method=rk1,exprb2", "--backend=contour"), 2, "exprb2 has none with its Jacobian");
    assert_refused(RUN_SMALL("--method=exprb43", "--backend=shift-invert", "--tolerance=1e-4"), 2, "krylov or auto");
    ck_assert_double_eq(ONLY_ROW("--method=exprb43", "--steps=4", "--backend=auto").solves, 0);
}

START_TEST(a_loose_tolerance_saves_matvecs)
{
    const csv_row tight = ONLY_ROW("--dimension", "2", "--method", "rk4", "--steps", "8", "--rtol", "1e-12");
    const csv_row loose = ONLY_ROW("--dimension", "2", "--method", "rk4", "--steps", "8", "--rtol", "1e-3");
    ck_assert_double_lt(loose.matvecs, 0.8 * tight.matvecs);
}

static const char *const mistakes[][3] = {
    {"--method", "rk1,euler", "one of ms1, ms2, ms3, ms4, rk1, rk2, rk3, rk4, etdrk4, krogstad, exprk4s6, exprk5s10"},
    {"--method", "rk1,", "not ''"},
    {"--steps", "8,0", "each of --steps must be a whole number from 1"},
    {"--steps", "8;16", "not '8;16'"},
    {"--steps", "8,,16", "not ''"},
    {"--steps", "8,3", "ms4 needs --steps of at least 4, not 3"},
    {"--steps", "4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4,4", "at most 32 values"},
    {"--steps", "0000000000000000000000000000000000000000000000000000000000000000000008", "too long"},
    {"--start", "euler", "exact, rk, fixed-point"},
    {"--backend", "lu", "auto, krylov, shift-invert, contour"},
    {"--nodes", "65", "from 0 to 64"},
    {"--rtol", "1", "below 1"},
    {"--plot", "u.mtx", "must be different files"},
};

START_TEST(a_mistake_gets_its_cause_and_no_file)
{
    assert_refused(RUN_SMALL("--method", "ms4", "--output", "u.mtx", mistakes[_i][0], mistakes[_i][1]), 2,
                   mistakes[_i][2]);
    ck_assert_int_eq(count_files(), 0);
}

START_TEST(a_bad_path_is_found_before_the_work)
{
    assert_refused(RUN_SMALL("--output", "absent/u.mtx"), 1, "cannot write absent/u.mtx");
    assert_refused(RUN_SMALL("--output", "u.mtx", "--plot", "absent/e.svg"), 1, "cannot write absent/e.svg");
    ck_assert_int_eq(count_files(), 0);
}

START_TEST(a_table_that_cannot_be_written_fails_the_run_and_keeps_the_old_file)
{
    write_text("u.mtx", "old");
    const int read_only = open("u.mtx", O_RDONLY);
    assert_refused(run_program(HEAT, ARGUMENTS("--output", "u.mtx"), (run_setup){.output = read_only}), 1,
                   "cannot write the table");
    close(read_only);
    assert_file_holds("u.mtx", "old");
    ck_assert_int_eq(count_files(), 1);
}

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, the_table_names_the_problem_and_its_columns);
    tcase_add_test(tests, the_methods_can_be_listed);
    tcase_add_test(tests, computed_starts_cost_more_and_give_a_like_error);
    tcase_add_test(tests, few_nodes_put_a_floor_under_the_error);
    tcase_add_test(tests, the_contour_has_a_floor_too);
    tcase_add_loop_test(tests, solves_give_the_same_error_and_reuse_their_factors, 0, 3);
    tcase_add_test(tests, rosenbrock_methods_show_their_orders_with_fixed_steps);
    tcase_add_test(tests, rosenbrock_methods_take_no_solves);
    tcase_add_test(tests, a_loose_tolerance_saves_matvecs);
    tcase_add_loop_test(tests, a_mistake_gets_its_cause_and_no_file, 0, COUNT(mistakes));
    tcase_add_test(tests, a_bad_path_is_found_before_the_work);
    tcase_add_test(tests, a_table_that_cannot_be_written_fails_the_run_and_keeps_the_old_file);
}
