#include <math.h>
#include <stdlib.h>

#include "support/run.h"

START_TEST(a_negative_argument_gives_a_real_value)
{
    run_result run = RUN(COMMAND, "phi", "2", "-2");
    ck_assert_int_eq(run.code, 0);
    char *end = NULL;
    ck_assert_double_eq_tol(strtod(run.out, &end), (exp(-2) + 1) / 4, 1e-15);
    ck_assert_str_eq(end, "\n");
    run_release(&run);
}

START_TEST(a_complex_argument_gives_both_parts)
{
    run_result run = RUN(COMMAND, "phi", "1", "-i");
    ck_assert_int_eq(run.code, 0);
    char *end = NULL;
    ck_assert_double_eq_tol(strtod(run.out, &end), sin(1), 1e-15);
    ck_assert_double_eq_tol(strtod(end, &end), cos(1) - 1, 1e-15);
    ck_assert_str_eq(end, "i\n");
    run_release(&run);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_negative_argument_gives_a_real_value);
    tcase_add_test(tests, a_complex_argument_gives_both_parts);
}
