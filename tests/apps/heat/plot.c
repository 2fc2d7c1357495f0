#include <stdlib.h>
#include <sys/stat.h>

#include "support/scratch.h"
#include "support/study.h"

#define PLOT(steps, path)                                                                                              \
    RUN(HEAT, "--intervals", "8", "--method", "rk1,ms3", "--steps", steps, "--csv", "--plot", path)

static void assert_picture_has(const char *name, const char *const parts[])
{
    FILE *file = fopen(name, "r");
    ck_assert_ptr_nonnull(file);
    char *svg = read_stream(file);
    for (int i = 0; parts[i]; i++)
        ASSERT_CONTAINS(svg, parts[i]);
    ck_assert_int_eq(count_files(), 1);
    free(svg);
    (void)fclose(file);
}

/* The name would end a string in a script. One step size gives an axis with no range of its own. */
START_TEST(the_plot_has_curves_and_guides_under_any_name)
{
    const char *name = "it's a \"plot\"; $x.svg";
    read_table(PLOT(_i ? "16,4,8" : "4", name));
    assert_picture_has(name, ARGUMENTS("<svg", ">rk1<", ">slope 1<", ">ms3<", ">slope 3<", ">1/4<", "</svg>"));
}

START_TEST(adaptive_runs_are_drawn_against_the_tolerance)
{
    read_table(RUN(HEAT, "--intervals=8", "--tolerance", _i ? "1e-4,1e-6,1e-2" : "1e-6", "--csv", "--plot=e.svg"));
    assert_picture_has("e.svg", ARGUMENTS(">exprk4s6<", ">exprk5s10<", ">tolerance<", "</svg>"));
}

START_TEST(without_gnuplot_the_message_says_what_to_install)
{
    ck_assert_int_eq(setenv("PATH", ".", 1), 0);
    assert_refused(PLOT("4", "e.svg"), 1, "gnuplot-nox");
    ck_assert_int_eq(count_files(), 0);
}

/* The stand-in passes the check before the work, and fails on the figure. */
START_TEST(a_gnuplot_that_fails_leaves_the_old_picture)
{
    write_text("e.svg", "old");
    write_text("gnuplot", "#!/bin/sh\nread -r first\necho '<svg'\n[ \"$first\" = 'set terminal svg' ]\n");
    ck_assert_int_eq(chmod("gnuplot", S_IRWXU), 0);
    ck_assert_int_eq(setenv("PATH", ".", 1), 0);
    run_result run = PLOT("4", "e.svg");
    ck_assert_int_eq(run.code, 1);
    ASSERT_CONTAINS(run.out, "ms3,4,");
    ASSERT_CONTAINS(run.err, "gnuplot failed");
    assert_file_holds("e.svg", "old");
    ck_assert_int_eq(count_files(), 2);
    run_release(&run);
}

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, the_plot_has_curves_and_guides_under_any_name, 0, 2);
    tcase_add_loop_test(tests, adaptive_runs_are_drawn_against_the_tolerance, 0, 2);
    tcase_add_test(tests, without_gnuplot_the_message_says_what_to_install);
    tcase_add_test(tests, a_gnuplot_that_fails_leaves_the_old_picture);
}
