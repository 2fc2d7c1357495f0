#include <math.h>
#include <stdlib.h>

#include "support/study.h"

static const char *const dimensions[] = {[1] = "1", "2", "3"};

START_TEST(the_default_study_is_that_of_the_paper)
{
    const csv_table table = read_table(RUN(HEAT, "--steps", "16,32", "--csv"));
    ck_assert_int_eq(table.count, 8);
    for (int order = 1; order <= 4; order++) {
        const csv_row *fine = &table.rows[2 * order - 1], *coarse = fine - 1;
        ck_assert_str_eq(fine->method, ((char[]){'r', 'k', (char)('0' + order), '\0'}));
        ck_assert_double_eq(coarse->order, 0);
        ck_assert_double_eq_tol(fine->order, log2(coarse->error / fine->error), 0.006);
        ck_assert_double_eq_tol(fine->order, order, 0.1);
    }
}

/* With J = 2 there is one unknown, the Laplacian is -8 times the dimension, and a step of rk1 has a closed form. */
START_TEST(one_unknown_gives_the_error_of_the_scalar_formula)
{
    const double lambda = -8.0 * _i, start = pow(0.25, _i), f = start - lambda * start;
    const double error = fabs(exp(lambda) * start + expm1(lambda) / lambda * f - exp(1) * start);
    const csv_table table = read_table(
        RUN(HEAT, "--dimension", dimensions[_i], "--intervals", "2", "--method", "rk1", "--steps", "1", "--csv"));
    ck_assert_double_eq_tol(table.rows[0].error, error, 1e-6 * error);
}

START_TEST(the_output_is_the_solution_in_every_dimension)
{
    run_result run = RUN(HEAT, "--dimension", dimensions[_i], "--intervals", "6", "--method", "rk1,exprk5s10",
                         "--steps", "64", "--output", "-");
    ASSERT_CONTAINS(run.err, "exprk5s10");
    char *at = strchr(run.out, '\n');
    const long n = strtol(at, &at, 10);
    ck_assert_int_eq(n, lround(pow(5, _i)));
    ck_assert_int_eq(strtol(at, &at, 10), 1);
    for (long k = 0; k < n; k++) {
        double exact = exp(1);
        for (long axis = 0, rest = k; axis < _i; axis++, rest /= 5)
            exact *= (double)((rest % 5 + 1) * (5 - rest % 5)) / 36;
        ck_assert_double_eq_tol(strtod(at, &at), exact, 1e-10);
    }
    ck_assert_str_eq(at, "\n");
    run_release(&run);
}

/* The grid is just large enough for two threads. */
START_TEST(threads_give_the_same_error)
{
    double errors[2];
    for (int i = 0; i < 2; i++)
        errors[i] = read_table(RUN(HEAT, "--dimension", "3", "--intervals", "34", "--method", "rk2", "--steps", "2",
                                   "--threads", i ? "2" : "1", "--csv"))
                        .rows[0]
                        .error;
    ck_assert_double_eq_tol(errors[0], errors[1], 1e-4 * errors[0]);
}

START_TEST(impossible_grids_are_refused)
{
    assert_refused(RUN(HEAT, "--dimension", "4"), 2, "from 1 to 3");
    assert_refused(RUN(HEAT, "--intervals", "1"), 2, "--intervals must be a whole number from 2");
    assert_refused(RUN(HEAT, "--dimension", "3", "--intervals", "1e9"), 1, "lower --intervals");
}

START_TEST(more_dimensions_have_no_solves)
{
    assert_refused(RUN(HEAT, "--dimension=2", "--backend=contour"), 2, "choose krylov or auto");
    const csv_table table =
        read_table(RUN(HEAT, "--dimension=2", "--backend=auto", "--intervals=8", "--method=rk1", "--steps=2", "--csv"));
    ck_assert(table.rows[0].matvecs > 0 && table.rows[0].solves == 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_default_study_is_that_of_the_paper);
    tcase_add_loop_test(tests, one_unknown_gives_the_error_of_the_scalar_formula, 1, 4);
    tcase_add_loop_test(tests, the_output_is_the_solution_in_every_dimension, 1, 4);
    tcase_add_test(tests, threads_give_the_same_error);
    tcase_add_test(tests, more_dimensions_have_no_solves);
    tcase_add_test(tests, impossible_grids_are_refused);
}
