/* The option --tolerance of kryphi-heat and kryphi-nonlocal. */
#include <math.h>
#include <stdlib.h>

#include "support/study.h"

#define RUN_SMALL(...) RUN(HEAT, "--intervals=32", __VA_ARGS__)

static const char *const methods[] = {"exprk4s6", "exprk5s10", "exprb32", "exprb43", "epirk4s3a"};
static const char *const problems[][2] = {{HEAT, NULL}, {NONLOCAL, "--problem=drift"}, {NONLOCAL, "--problem=source"}};

/* The error is anywhere from a hundredth of the tolerance to a few times it, so it can stall for one decade. */
START_TEST(the_error_is_within_ten_tolerances_and_falls_with_them)
{
    const char *const *problem = problems[_i / COUNT(methods)];
    const csv_table table = read_table(RUN(problem[0], "--intervals=64", "--method", methods[_i % COUNT(methods)],
                                           "--tolerance=1e-3,1e-4,1e-5,1e-6,1e-7,1e-8,1e-9", "--csv", problem[1]));
    ck_assert_int_eq(table.count, 7);
    for (int i = 0; i < table.count; i++) {
        ck_assert_double_le(table.rows[i].error, 10 * pow(10, -3 - i));
        if (i >= 2)
            ck_assert_double_lt(table.rows[i].error, table.rows[i - 2].error);
    }
}

START_TEST(the_default_methods_work_with_every_backend)
{
    static const char *const backends[] = {"krylov", "auto", "shift-invert", "contour"};
    const csv_table table = read_table(RUN_SMALL("--tolerance=1e-6", "--backend", backends[_i], "--csv"));
    ck_assert_int_eq(table.count, 2);
    ck_assert_str_eq(table.rows[0].method, "exprk4s6");
    ck_assert(table.rows[0].error < 1e-5 && table.rows[1].error < 1e-5);
}

START_TEST(the_order_is_against_the_steps_where_they_differ)
{
    const csv_table table =
        read_table(RUN_SMALL("--method=exprb43", "--tolerance=1e-6,1e-9,1e-9,1.2e-9,1e-6", "--csv"));
    const csv_row *row = table.rows;
    ck_assert_double_eq_tol(row[1].order, log(row[0].error / row[1].error) / log(row[1].steps / row[0].steps), 0.006);
    ck_assert(row[2].order == 0 && row[3].order == 0 && row[4].order > 0);
}

START_TEST(the_text_has_the_tolerance_and_the_steps_of_the_csv)
{
    const csv_row row = read_table(RUN_SMALL("--method=exprb32", "--tolerance=2.5e-7", "--csv")).rows[0];
    run_result run = RUN_SMALL("--method=exprb32", "--tolerance=2.5e-7");
    ASSERT_CONTAINS(run.out, "method     tolerance   steps  rejected      error  order");
    char *at = strstr(run.out, "exprb32") + strlen("exprb32");
    ck_assert_double_eq(strtod(at, &at), 2.5e-7);
    ck_assert_double_eq(strtod(at, &at), row.steps);
    ck_assert_double_lt(strtod(at, &at), row.steps);
    ck_assert_double_eq_tol(strtod(at, &at), row.error, 1e-3 * row.error);
    run_release(&run);
}

/* With J = 2 the one unknown is e / 4. */
START_TEST(the_output_is_that_of_the_last_tolerance)
{
    run_result run = RUN(HEAT, "--intervals=2", "--tolerance=1e-2,1e-10", "--output=-");
    ASSERT_CONTAINS(run.out, "\n1 1\n");
    ck_assert_double_eq_tol(strtod(strstr(run.out, "\n1 1\n") + strlen("\n1 1\n"), NULL), exp(1) / 4, 1e-9);
    run_release(&run);
}

START_TEST(a_tolerance_below_rounding_fails_and_is_named)
{
    run_result run = RUN_SMALL("--tolerance=1e-30");
    ck_assert_int_eq(run.code, 1);
    ASSERT_CONTAINS(run.err, "exprk4s6 with tolerance 1e-30: ");
    run_release(&run);
}

static const char *const mistakes[][2] = {
    {"--tolerance=0", "above 0 and below 1"},
    {"--tolerance=-1e-6", "not '-1e-6'"},
    {"--tolerance=1e-3,1", "not '1'"},
    {"--tolerance=nan", "not 'nan'"},
    {"--tolerance=inf", "not 'inf'"},
    {"--tolerance=1e-3,", "not ''"},
    {"--steps=8", "or --steps, not both"},
    {"--rtol=0", "or --rtol, not both"},
    {"--method=exprk4s6,rk4", "rk4 has no error estimate"},
    {"--method=exprb2", "choose from exprk4s6, exprk5s10, exprb32, exprb43, epirk4s3a"},
};

START_TEST(a_mistake_gets_its_cause)
{
    assert_refused(RUN(HEAT, "--tolerance=1e-4", mistakes[_i][0]), 2, mistakes[_i][1]);
    assert_refused(RUN(NONLOCAL, "--tolerance=1e-4", mistakes[_i][0]), 2, mistakes[_i][1]);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_error_is_within_ten_tolerances_and_falls_with_them, 0,
                        COUNT(problems) * COUNT(methods));
    tcase_add_loop_test(tests, the_default_methods_work_with_every_backend, 0, 4);
    tcase_add_test(tests, the_order_is_against_the_steps_where_they_differ);
    tcase_add_test(tests, the_text_has_the_tolerance_and_the_steps_of_the_csv);
    tcase_add_test(tests, the_output_is_that_of_the_last_tolerance);
    tcase_add_test(tests, a_tolerance_below_rounding_fails_and_is_named);
    tcase_add_loop_test(tests, a_mistake_gets_its_cause, 0, COUNT(mistakes));
}
