/* The backends and the mass matrix, through kryphi apply. */
#include <math.h>

#include "support/command.h"
#include "support/scratch.h"
#include "support/study.h"

static const char *const backends[] = {"krylov", "shift-invert", "contour", "auto"};

/* A parent that decays in 1e-12 s into a daughter that takes 1 s. */
#define DECAY BANNER "real general\n2 2 3\n1 1 -1e12\n2 1 1e12\n2 2 -1\n"

START_TEST(each_backend_meets_the_tolerance_with_a_mass_or_a_complex_time)
{
    const char *backend = backends[_i % 3];
    const int mass = _i / 3 % 2, turned = _i / 6;
    double complex expected[CHAIN];
    write_chain("a", -2, 1);
    write_chain("e", 4, 1);
    chain_phi_1_of_ones(turned ? 30 + 10 * I : 30, mass, expected);
    const run_result run = RUN(COMMAND, "apply", "a", "--time", turned ? "30+10i" : "30", "--phi=1", "--rtol=1e-10",
                               "--backend", backend, mass ? "--mass=e" : NULL);
    ASSERT_CONTAINS(run.err, backend);
    ck_assert_int_eq(number_after(run.err, "\nsolves") > 0, _i % 3 > 0);
    ck_assert_int_eq(number_after(run.err, "\nfactorisations") > 0, _i % 3 > 0);
    assert_result(run, turned ? "complex" : "real", CHAIN, expected, 2e-9);
}

/* E^-1 A is (-2, i; -i, -2) / 3 for this E and A = -1, and (1, i) is its eigenvector for -1. */
START_TEST(a_complex_mass_makes_the_result_complex)
{
    write_text("a", BANNER "real symmetric\n2 2 2\n1 1 -1\n2 2 -1\n");
    write_text("e", BANNER "complex hermitian\n2 2 3\n1 1 2 0\n2 1 0 -1\n2 2 2 0\n");
    write_text("v", "1 0");
    const double fast = exp(-1), slow = exp(-1.0 / 3);
    assert_result(RUN(COMMAND, "apply", "a", "--mass=e", "--vector=v", "--backend", backends[_i]), "complex", 2,
                  (const double complex[]){(fast + slow) / 2, (fast - slow) / 2 * I}, 1e-8);
}

START_TEST(a_real_matrix_solves_for_a_complex_vector)
{
    write_text("a", BANNER "real general\n2 2 3\n1 1 -1\n1 2 3\n2 2 -2\n");
    write_text("v", "1\n2i\n");
    assert_result(RUN(COMMAND, "apply", "a", "--vector=v", "--backend", backends[_i]), "complex", 2,
                  (const double complex[]){exp(-1) + 6 * I * (exp(-1) - exp(-2)), 2 * I * exp(-2)}, 2e-8);
}

START_TEST(the_default_factorises_only_what_is_stiff)
{
    double complex expected[CHAIN];
    write_chain("a", -2, 1);
    chain_phi_1_of_ones(_i ? 1e7 : 10, 0, expected);
    const run_result run = RUN(COMMAND, "apply", "a", "--phi=1", "--time", _i ? "1e7" : "10");
    ck_assert_int_eq(number_after(run.err, "\nfactorisations") > 0, _i);
    assert_result(run, "real", CHAIN, expected, 2e-7 * creal(expected[CHAIN / 2]));
}

START_TEST(a_decay_chain_of_twelve_orders_is_solved)
{
    write_text("a", DECAY);
    assert_result(RUN(COMMAND, "apply", "a", "--backend", backends[_i]), "real", 2,
                  (const double complex[]){0, 2 * exp(-1)}, 1e-8);
}

/* With real data the 2K + 1 nodes take K + 1 solves. */
START_TEST(nodes_fix_the_size_of_the_contour)
{
    write_text("a", BANNER "real general\n1 1 1\n1 1 -1\n");
    run_result few = RUN(COMMAND, "apply", "a", "--backend=contour", "--nodes=5");
    const run_result many = RUN(COMMAND, "apply", "a", "--backend=contour", "--nodes=35");
    ck_assert_double_eq(number_after(many.err, "\nsolves") - number_after(few.err, "\nsolves"), 30);
    ck_assert_double_gt(fabs(number_after(few.out, "\n1 1\n") - exp(-1)), 1e-7);
    assert_result(many, "real", 1, (const double complex[]){exp(-1)}, 1e-12);
    run_release(&few);
}

START_TEST(oscillations_are_refused_by_the_contour)
{
    write_text("a", BANNER "real skew-symmetric\n2 2 1\n2 1 1000\n");
    assert_refused(RUN(COMMAND, "apply", "a", "--backend=contour"), 1, "(see --backend)");
}

static const char *const bad_masses[][2] = {
    {BANNER "real general\n1 1 1\n1 1 1\n", "in e has order 1, but the matrix has order 2"},
    {BANNER "real general\n2 2 3\n1 1 2\n2 1 1\n2 2 2\n", "in e is not symmetric: the entry (2, 1)"},
    {BANNER "complex symmetric\n2 2 3\n1 1 2 0\n2 1 0 1\n2 2 2 0\n", "in e is not hermitian"},
    {BANNER "real general\n2 2 0\n", "in e is singular"},
    {BANNER "real general\n2 2 1\n2 2 1\n", "in e is singular"},
    {BANNER "real symmetric\n2 2 3\n1 1 1\n2 1 1\n2 2 1\n", "in e is singular"},
    {BANNER "real symmetric\n2 2 3\n1 1 1\n2 1 1\n2 2 1.0000000000000004\n", "in e is singular to working"},
    {BANNER "real symmetric\n2 2 3\n1 1 1\n2 1 2\n2 2 1\n", "in e is not positive definite"},
    {BANNER "real symmetric\n2 2 1\n2 1 1\n", "in e is not positive definite"},
    {BANNER "complex hermitian\n2 2 3\n1 1 1 0\n2 1 0 2\n2 2 1 0\n", "in e is not positive definite"},
    {BANNER "real general\n2 2 1\n1 1 x\n", "e:3: 'x' is not a number"},
};

START_TEST(a_bad_mass_is_refused_by_name)
{
    write_text("a", DECAY);
    write_text("e", bad_masses[_i][0]);
    assert_refused(RUN(COMMAND, "apply", "a", "--mass=e"), 1, bad_masses[_i][1]);
}

/* Its mirror entries differ in the last bit, and its rows by 20 orders. A = -E, so the result is e^-1 v. */
START_TEST(a_mass_may_be_rounded_and_badly_scaled)
{
    write_text("e", BANNER "real general\n2 2 4\n1 1 2\n1 2 1e-10\n2 1 1.0000000000000002e-10\n2 2 2e-20\n");
    write_text("a", BANNER "real symmetric\n2 2 3\n1 1 -2\n2 1 -1e-10\n2 2 -2e-20\n");
    write_text("v", "1 0");
    assert_result(RUN(COMMAND, "apply", "a", "--mass=e", "--vector=v", "--rtol=1e-5"), "real", 2,
                  (const double complex[]){exp(-1), 0}, 1e-5);
}

START_TEST(an_empty_pencil_gives_an_empty_result)
{
    write_text("a", BANNER "real general\n0 0 0\n");
    assert_result(RUN(COMMAND, "apply", "a", "--mass=a", "--backend", backends[_i]), "real", 0, NULL, 0);
}

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, each_backend_meets_the_tolerance_with_a_mass_or_a_complex_time, 0, 12);
    tcase_add_loop_test(tests, a_complex_mass_makes_the_result_complex, 0, 3);
    tcase_add_loop_test(tests, a_real_matrix_solves_for_a_complex_vector, 1, 3);
    tcase_add_loop_test(tests, the_default_factorises_only_what_is_stiff, 0, 2);
    tcase_add_loop_test(tests, a_decay_chain_of_twelve_orders_is_solved, 1, 4);
    tcase_add_test(tests, nodes_fix_the_size_of_the_contour);
    tcase_add_test(tests, oscillations_are_refused_by_the_contour);
    tcase_add_loop_test(tests, a_bad_mass_is_refused_by_name, 0, COUNT(bad_masses));
    tcase_add_test(tests, a_mass_may_be_rounded_and_badly_scaled);
    tcase_add_loop_test(tests, an_empty_pencil_gives_an_empty_result, 0, 4);
}
