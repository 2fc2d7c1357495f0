#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "support/command.h"
#include "support/scratch.h"
#include "support/study.h"

/* The eigenvalues are -1 and -10 +- 4i. */
#define SPIRAL BANNER "real general\n3 3 5\n1 1 -1\n2 2 -10\n2 3 4\n3 2 -4\n3 3 -10\n"

static void assert_range(const char *report, const char *label, double from, double to)
{
    ck_assert_double_eq_tol(number_after(report, label), from, 1e-3 * fabs(from) + 1e-9);
    ck_assert_double_eq_tol(number_after(strstr(report, label), " to "), to, 1e-3 * fabs(to) + 1e-9);
}

START_TEST(the_ends_of_a_chain_are_found)
{
    write_chain("a", -2, 1);
    write_chain("e", 4, 1);
    run_result run = RUN(COMMAND, "spectrum", "a", _i == 1 ? "--backend=krylov" : _i == 2 ? "--mass=e" : NULL);
    ck_assert_msg(run.code == 0, "%s", run.err);
    assert_range(run.out, "real parts", chain_eigenvalue(CHAIN, _i == 2), chain_eigenvalue(1, _i == 2));
    assert_range(run.out, "imaginary parts", 0, 0);
    ck_assert_double_eq(number_after(run.out, "sector angle"), 0);
    ck_assert_int_eq(number_after(run.out, "solves") > 0, SOLVES && _i != 1);
    run_release(&run);
}

START_TEST(the_sector_holds_the_eigenvalues)
{
    write_text("a", SPIRAL);
    run_result run = RUN(COMMAND, "spectrum", "a", "--time=7");
    assert_range(run.out, "real parts", -10, -1);
    assert_range(run.out, "imaginary parts", -4, 4);
    const double vertex = number_after(run.out, "sector vertex");
    ck_assert(vertex >= -1 && vertex < 0 && number_after(run.out, "sector angle") >= atan2(4, vertex + 10));
    ASSERT_CONTAINS(run.out, "converged        yes");
    run_release(&run);
}

START_TEST(a_time_turns_the_spectrum)
{
    write_text("a", SPIRAL);
    run_result run = RUN(COMMAND, "spectrum", "a", "--time", _i ? "-2i" : "-2");
    ASSERT_CONTAINS(run.out, _i ? " (0-1i) A\n" : " -A\n");
    assert_range(run.out, _i ? "imaginary parts" : "real parts", 1, 10);
    run_release(&run);
}

START_TEST(what_has_not_converged_is_printed_but_not_drawn)
{
    write_chain("a", -2, 1);
    write_text("s.svg", "old");
    run_result run = RUN(COMMAND, "spectrum", "a", "--backend=krylov", "--budget=40", "--plot=s.svg");
    ck_assert_int_eq(run.code, 1);
    ck_assert_double_eq_tol(number_after(run.out, "real parts"), -4, 0.1);
    ASSERT_CONTAINS(run.out, "converged        no");
    ASSERT_CONTAINS(run.err, "not converged");
    assert_file_holds("s.svg", "old");
    ck_assert_int_eq(count_files(), 2);
    run_release(&run);
}

/* A spectrum that is one point gives no range of its own. The name would end a string in a script. */
START_TEST(any_spectrum_is_drawn_in_two_panels)
{
    static const char *const matrices[] = {SPIRAL, BANNER "real general\n2 2 0\n",
                                           BANNER "real general\n1 1 1\n1 1 -1e20\n",
                                           BANNER "real general\n2 2 2\n1 1 -1e15\n2 2 -1\n"};
    const char *name = "it's \"a\"; $x";
    write_text(name, matrices[_i]);
    run_result run = RUN(COMMAND, "spectrum", name, "--plot=-", "--time=0.5", "--nodes=9");
    ck_assert_msg(run.code == 0 && !strstr(run.err, "arning"), "%s", run.err);
    ASSERT_CONTAINS(run.err, "real parts");
    const char *const parts[] = {"t = 0.5 with K = 9", ">The whole spectrum<", ">Around the vertex<", "</svg>"};
    for (int i = 0; i < COUNT(parts); i++)
        ASSERT_CONTAINS(run.out, parts[i]);
    run_release(&run);
}

/* The stand-in for gnuplot returns the script. The weights of a rule are its step times z' / (2 pi i), so the nodes
 * alone must invert 1 / (z + 1) to e^-t, as nearly as central differences give z'. */
START_TEST(the_nodes_that_are_drawn_invert_a_transform)
{
    write_text("a", BANNER "real general\n1 1 1\n1 1 -1\n");
    write_text("gnuplot", "#!/bin/sh\nwhile read -r line; do echo \"$line\"; done\n");
    ck_assert(chmod("gnuplot", S_IRWXU) == 0 && setenv("PATH", ".", 1) == 0);
    run_result run = RUN(COMMAND, "spectrum", "a", "--plot=-", "--time=2", "--nodes=30");
    ASSERT_CONTAINS(run.out, "$nodes << END\n");
    char *at = strchr(strstr(run.out, "$nodes << END\n"), '\n');
    double complex z[61], sum = 0;
    for (int l = 0; l < COUNT(z); l++) {
        z[l] = strtod(at, &at);
        z[l] += strtod(at, &at) * I;
    }
    ck_assert_int_eq(strncmp(at, "\nEND", 4), 0);
    for (int l = 1; l < COUNT(z) - 1; l++)
        sum += (z[l + 1] - z[l - 1]) / (4 * acos(-1) * I) * cexp(2 * z[l]) / (z[l] + 1);
    ck_assert_double_eq_tol(creal(sum), exp(-2), 0.02 * exp(-2));
    run_release(&run);
}

START_TEST(the_rightmost_of_a_chain_are_listed)
{
    write_chain("a", -2, 1);
    write_chain("e", 4, 1);
    run_result run = RUN(COMMAND, "spectrum", "a", "--rightmost=3", "--step=10", _i ? "--mass=e" : NULL);
    ck_assert_msg(run.code == 0, "%s", run.err);
    char *at = strstr(run.out, "residual\n") + strlen("residual\n");
    for (int j = 1; j <= 3; j++) {
        ck_assert_double_eq_tol(strtod(at, &at) / chain_eigenvalue(j, _i), 1, 1e-9);
        ck_assert_double_eq(strtod(at, &at), 0);
        ck_assert_double_lt(strtod(at, &at), 1e-9);
    }
    run_release(&run);
}

/* Those of the spiral are e_1, and a multiple of (0, 1, i). */
START_TEST(the_eigenvectors_are_written_by_columns)
{
    static const char header[] = "%%MatrixMarket matrix array complex general\n3 2\n";
    write_text("a", SPIRAL);
    run_result run = RUN(COMMAND, "spectrum", "a", "--rightmost=2", "--vectors=-");
    ASSERT_CONTAINS(run.err, "rightmost of     A\n");
    ck_assert_int_eq(strncmp(run.out, header, strlen(header)), 0);
    char *at = run.out + strlen(header);
    double complex x[6];
    for (int i = 0; i < COUNT(x); i++) {
        x[i] = strtod(at, &at);
        x[i] += strtod(at, &at) * I;
    }
    ck_assert_double_lt(fabs(cabs(x[0]) - 1) + fabs(cabs(x[4]) - sqrt(0.5)) + cabs(x[5] - I * x[4]), 1e-12);
    run_release(&run);
    write_text("x.mtx", "old");
    assert_refused(RUN(COMMAND, "spectrum", "a", "--rightmost=4", "--vectors=x.mtx"), 1, "from 1 to 3");
    assert_file_holds("x.mtx", "old");
}

START_TEST(mistakes_get_their_cause)
{
    write_text("a", BANNER "real general\n0 0 0\n");
    assert_refused(RUN(COMMAND, "spectrum", "a"), 1, "order 0 has no spectrum");
    assert_refused(RUN(COMMAND, "spectrum", "a", "--time=0"), 2, "--time must not be 0");
    assert_refused(RUN(COMMAND, "spectrum", "a", "--nodes=1"), 2, "from 2 to 64");
    assert_refused(RUN(COMMAND, "spectrum", "a", "--vectors=x"), 2, "need --rightmost");
    assert_refused(RUN(COMMAND, "spectrum", "a", "--rightmost=1", "--plot=x"), 2, "--plot draws the outline");
    assert_refused(RUN(COMMAND, "spectrum", "-", "--mass=-"), 2, "only one file");
    assert_refused(RUN(COMMAND, "spectrum", "a", "--plot=absent/s.svg"), 1, "cannot write absent/s.svg");
}

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, the_ends_of_a_chain_are_found, 0, SOLVES ? 3 : 2);
    tcase_add_test(tests, the_sector_holds_the_eigenvalues);
    tcase_add_loop_test(tests, a_time_turns_the_spectrum, 0, 2);
    tcase_add_test(tests, what_has_not_converged_is_printed_but_not_drawn);
    tcase_add_loop_test(tests, any_spectrum_is_drawn_in_two_panels, 0, 4);
    tcase_add_test(tests, the_nodes_that_are_drawn_invert_a_transform);
    tcase_add_loop_test(tests, the_rightmost_of_a_chain_are_listed, 0, SOLVES ? 2 : 1);
    tcase_add_test(tests, the_eigenvectors_are_written_by_columns);
    tcase_add_test(tests, mistakes_get_their_cause);
}
