#include <complex.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/run.h"
#include "support/scratch.h"

#define BANNER "%%MatrixMarket matrix coordinate "
#define JORDAN BANNER "real general\n2 2 3\n1 1 -1\n1 2 3\n2 2 -1\n"
#define SWAP BANNER "real symmetric\n2 2 1\n2 1 1\n"
#define ZERO BANNER "real general\n1 1 0\n"
#define ONE "%%MatrixMarket matrix array real general\n1 1\n1\n"

/* Checks the whole output of a run, and releases it. */
static void assert_result(run_result run, const char *field, int n, const double complex expected[], double tolerance)
{
    ck_assert_msg(run.code == 0, "%s", run.err);
    char head[80];
    const size_t length =
        (size_t)snprintf(head, sizeof head, "%%%%MatrixMarket matrix array %s general\n%d 1", field, n);
    ck_assert_msg(strncmp(run.out, head, length) == 0, "%.80s", run.out);
    char *at = run.out + length;
    for (int i = 0; i < n; i++) {
        ck_assert_double_eq_tol(strtod(at, &at), creal(expected[i]), tolerance);
        ck_assert_double_eq_tol(field[0] == 'c' ? strtod(at, &at) : 0, cimag(expected[i]), tolerance);
    }
    ck_assert_str_eq(at, "\n");
    run_release(&run);
}

static void assert_pair(run_result run, const char *field, double complex first, double complex second)
{
    assert_result(run, field, 2, (const double complex[]){first, second}, 1e-12);
}

static void assert_failure(run_result run, const char *message)
{
    ck_assert_int_eq(run.code, 1);
    ck_assert_str_eq(run.out, "");
    ASSERT_CONTAINS(run.err, message);
    run_release(&run);
}

enum {
    CHAIN = 200
};

/* tridiag(1, -2, 1), whose eigenvectors are sines. */
static void write_chain(const char *path)
{
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    (void)fprintf(file, "%s%d %d %d\n1 1 -2\n", BANNER "integer symmetric\n", CHAIN, CHAIN, 2 * CHAIN - 1);
    for (int i = 2; i <= CHAIN; i++)
        (void)fprintf(file, "%d %d 1\n%d %d -2\n", i, i - 1, i, i);
    ck_assert_int_eq(fclose(file), 0);
}

static void chain_phi_1_of_ones(double t, double complex w[CHAIN])
{
    for (int mode = 1; mode <= CHAIN; mode += 2) {
        const double angle = mode * acos(-1) / (CHAIN + 1), z = -4 * t * pow(sin(angle / 2), 2);
        for (int i = 0; i < CHAIN; i++)
            w[i] += expm1(z) / z * 2 / (CHAIN + 1) / tan(angle / 2) * sin((i + 1) * angle);
    }
}

START_TEST(the_default_is_the_exponential_on_ones)
{
    write_text("a", JORDAN);
    assert_pair(RUN(COMMAND, "apply", "a"), "real", 4 * exp(-1), exp(-1));
    assert_pair(RUN(COMMAND, "apply", "--time", "-2", "a"), "real", -5 * exp(2), exp(2));
    assert_pair(RUN(COMMAND, "apply", "a", "--time=0", "--phi=3"), "real", 1.0 / 6, 1.0 / 6);
}

START_TEST(the_time_or_the_vector_may_be_complex)
{
    write_text("a", SWAP);
    write_text("real", "1\n0\n");
    write_text("complex", "1\n2i\n");
    assert_pair(RUN(COMMAND, "apply", "a", "--vector", "real", "--time", "-2i"), "complex", cos(2), -I * sin(2));
    assert_pair(RUN(COMMAND, "apply", "a", "--vector", "complex"), "complex", cosh(1) + 2 * I * sinh(1),
                sinh(1) + 2 * I * cosh(1));
}

START_TEST(complex_symmetric_is_not_hermitian)
{
    write_text("v", "1 0");
    write_text("a", BANNER "complex symmetric\n2 2 1\n2 1 0 1\n");
    assert_pair(RUN(COMMAND, "apply", "a", "--vector", "v"), "complex", cos(1), I * sin(1));
    write_text("a", BANNER "complex hermitian\n2 2 1\n2 1 0 1\n");
    assert_pair(RUN(COMMAND, "apply", "a", "--vector", "v"), "complex", cosh(1), I * sinh(1));
}

START_TEST(each_projection_meets_the_tolerance)
{
    static const char *const names[] = {"auto", "eigenvalues", "shifted", "squaring"};
    write_chain("a");
    double complex expected[CHAIN] = {0};
    chain_phi_1_of_ones(30, expected);
    const run_result run = RUN(COMMAND, "apply", "a", "--time=30", "--phi=1", "--rtol=1e-12", "--threads=2",
                               "--memory=16M", "--projection", names[_i]);
    ASSERT_CONTAINS(run.err, _i > 0 ? names[_i] : "method");
    assert_result(run, "real", CHAIN, expected, 2e-11);
}

static long matvecs_of(run_result run)
{
    const char *line = strstr(run.err, "\nmatvecs ");
    ck_assert_ptr_nonnull(line);
    const long count = strtol(line + strlen("\nmatvecs "), NULL, 10);
    run_release(&run);
    return count;
}

START_TEST(limits_and_tolerances_reach_the_solver)
{
    write_chain("a");
    ck_assert_int_lt(matvecs_of(RUN(COMMAND, "apply", "a", "--time=30", "--atol=0.1")),
                     matvecs_of(RUN(COMMAND, "apply", "a", "--time=30")));
    assert_failure(RUN(COMMAND, "apply", "a", "--time=30", "--budget=3"), "--budget");
    assert_failure(RUN(COMMAND, "apply", "a", "--time=30", "--memory=1K"), "--memory");
}

START_TEST(the_summary_describes_the_run_unless_quiet)
{
    write_text("a", SWAP);
    run_result run = RUN(COMMAND, "apply", "a");
    ASSERT_CONTAINS(run.err, "size            2 x 2, 2 entries, real symmetric\nmethod          lanczos");
    ASSERT_CONTAINS(run.err, "norm of result  3.844231028\n"); /* e sqrt(2) */
    run_release(&run);
    run = RUN(COMMAND, "apply", "a", "--quiet");
    ck_assert_str_eq(run.err, "");
    assert_pair(run, "real", exp(1), exp(1));
}

START_TEST(an_empty_matrix_gives_an_empty_result)
{
    write_text("a", BANNER "real general\n0 0 0\n");
    assert_result(RUN(COMMAND, "apply", "a"), "real", 0, NULL, 0);
}

START_TEST(a_result_goes_back_in_through_standard_input)
{
    write_text("行列 1.mtx", JORDAN);
    run_result run = run_program(COMMAND, ARGUMENTS("apply", "-", "--time", "1+2i", "--output", "вектор w"),
                                 (run_setup){.input = "行列 1.mtx"});
    ck_assert_int_eq(run.code, 0);
    ck_assert_str_eq(run.out, "");
    run_release(&run);
    run = run_program(COMMAND, ARGUMENTS("apply", "行列 1.mtx", "--vector", "-", "--time", "-1-2j"),
                      (run_setup){.input = "вектор w"});
    assert_pair(run, "complex", 1, 1);
}

START_TEST(a_failure_leaves_the_old_output)
{
    write_text("w", "old");
    write_text("a", SWAP "1 1 1\n");
    assert_failure(RUN(COMMAND, "apply", "a", "--output", "w"), "a:4: more than the 1 entries");
    write_text("a", SWAP);
    assert_failure(RUN(COMMAND, "apply", "a", "--vector", "-", "--output", "w"), "standard input: the file is empty");
    assert_failure(RUN(COMMAND, "apply", "a", "--time", "1000", "--output", "w"), "kryphi apply: ");
    assert_file_holds("w", "old");
    ck_assert_int_eq(count_files(), 2);
}

START_TEST(naming_standard_output_keeps_a_log_growing)
{
    write_text("a", ZERO);
    write_text("log", "before\n");
    const int log = open("log", O_WRONLY | O_APPEND);
    run_result run = run_program(COMMAND, ARGUMENTS("apply", "a", "--time", "0", "--output", "/dev/stdout"),
                                 (run_setup){.output = log});
    ck_assert_int_eq(run.code, 0);
    assert_file_holds("log", "before\n" ONE);
    run_release(&run);
    close(log);
}

START_TEST(a_closed_pipe_is_reported)
{
    write_text("a", ZERO);
    int ends[2];
    ck_assert(pipe(ends) == 0 && close(ends[0]) == 0);
    assert_failure(run_program(COMMAND, ARGUMENTS("apply", "a"), (run_setup){.output = ends[1]}),
                   "cannot write standard output: Broken pipe");
    close(ends[1]);
}

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, the_default_is_the_exponential_on_ones);
    tcase_add_test(tests, the_time_or_the_vector_may_be_complex);
    tcase_add_test(tests, complex_symmetric_is_not_hermitian);
    tcase_add_loop_test(tests, each_projection_meets_the_tolerance, 0, 4);
    tcase_add_test(tests, limits_and_tolerances_reach_the_solver);
    tcase_add_test(tests, the_summary_describes_the_run_unless_quiet);
    tcase_add_test(tests, an_empty_matrix_gives_an_empty_result);
    tcase_add_test(tests, a_result_goes_back_in_through_standard_input);
    tcase_add_test(tests, a_failure_leaves_the_old_output);
    tcase_add_test(tests, naming_standard_output_keeps_a_log_growing);
    tcase_add_test(tests, a_closed_pipe_is_reported);
}
