/* The command as it is built without SuperLU. */
#include "support/command.h"
#include "support/scratch.h"
#include "support/study.h"

START_TEST(what_needs_a_solve_says_what_to_install)
{
    static const char *const options[] = {"--backend=contour", "--backend=shift-invert", "--mass=e", "--budget=5"};
    write_chain("a", -2, 1);
    write_chain("e", 4, 1);
    assert_refused(RUN(COMMAND, "apply", "a", "--time=1e4", options[_i]), 1, "libsuperlu-dev");
}

START_TEST(the_default_does_a_stiff_problem_by_matvecs)
{
    double complex expected[CHAIN];
    write_chain("a", -2, 1);
    chain_phi_1_of_ones(1e6, 0, expected);
    assert_result(RUN(COMMAND, "apply", "a", "--phi=1", "--time=1e6"), "real", CHAIN, expected, 1e-8);
}

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, what_needs_a_solve_says_what_to_install, 0, 4);
    tcase_add_test(tests, the_default_does_a_stiff_problem_by_matvecs);
}
