/* The programs that users copy, the README's among them, print the right numbers. */
#include <math.h>
#include <stdlib.h>

#include "support/run.h"

/* Runs the program, and reads the first count numbers of each line after the one that holds the marker. */
static void read_table(const char *program, const char *marker, int rows, int count, double numbers[])
{
    run_result result = run_program(program, (const char *const[]){NULL}, (run_setup){0});
    ck_assert_int_eq(result.code, 0);
    char *at = strstr(result.out, marker);
    for (int i = 0; i < rows * count; i++) {
        ck_assert_ptr_nonnull(at);
        at = i % count == 0 ? strchr(at, '\n') : at;
        numbers[i] = at ? strtod(at, &at) : NAN;
    }
    run_release(&result);
}

/* The sine series of the heat equation's solution, at the middle. The grid changes it by 2e-7. */
START_TEST(the_readme_solves_the_heat_equation)
{
    const double pi = acos(-1), exact = 4 / pi * (exp(-0.1 * pi * pi) - exp(-0.9 * pi * pi) / 3);
    run_result result = run_program(README, (const char *const[]){NULL}, (run_setup){0});
    ck_assert_int_eq(result.code, 0);
    ck_assert_double_eq_tol(strtod(result.out + strlen("u(1/2) ="), NULL), exact, 6e-6);
    run_release(&result);
}

START_TEST(the_demonstration_meets_its_tolerances)
{
    double table[4 * 2];
    read_table(DEMO, "tolerance", 4, 2, table);
    for (int i = 0; i < 4; i++)
        ck_assert(table[2 * i + 1] > 0 && table[2 * i + 1] <= table[2 * i]);
}

START_TEST(the_wave_packet_follows_the_classical_path)
{
    double table[6 * 2];
    read_table(SCHROEDINGER, "mean position", 6, 2, table);
    for (int i = 0; i < 6; i++)
        ck_assert_double_eq_tol(table[2 * i + 1], 2 * cos(0.5 * (i + 1)), 2e-3);
}

/* Each mesh has twice the elements of the one before, and is sixteen times as stiff. */
START_TEST(linear_elements_converge_with_order_two_at_a_steady_cost)
{
    double table[5][3];
    read_table(ELEMENTS, "elements", 5, 3, (double *)table);
    for (int i = 1; i < 5; i++) {
        ck_assert_double_eq_tol(table[i - 1][1] / table[i][1], 4, 0.2);
        ck_assert(table[i][2] > 0 && table[i][2] < 2 * table[0][2]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_readme_solves_the_heat_equation);
    tcase_add_test(tests, the_demonstration_meets_its_tolerances);
    tcase_add_test(tests, linear_elements_converge_with_order_two_at_a_steady_cost);
    tcase_add_test(tests, the_wave_packet_follows_the_classical_path);
}
