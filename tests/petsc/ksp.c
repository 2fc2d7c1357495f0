#include <math.h>
#include <string.h>

#include "line.h"

static const double TOLERANCE = 1e-8, H = 200;
static const double PHI_1[] = {0, 1};

static KSP give_ksp(const line *l, KSPType type, PCType preconditioner, Mat approximation)
{
    KSP ksp = NULL;
    PC pc = NULL;
    OK(KSPCreate(PETSC_COMM_WORLD, &ksp) || KSPSetType(ksp, type) || KSPSetTolerances(ksp, 1e-13, 0, 1e5, 500));
    OK(KSPGetPC(ksp, &pc) || PCSetType(pc, preconditioner));
    OK(kryphi_operator_set_solve_petsc(l->op, l->matrix, approximation, ksp));
    OK(kryphi_operator_set_sector(l->op, 0, 0.1) || kryphi_solver_set_backend(l->solver, KRYPHI_BACKEND_SHIFT_INVERT));
    return ksp;
}

static void expect_solved(const line *l, double h)
{
    const kryphi_status status = kryphi_phiv_petsc(l->solver, 1, h, l->v, l->w);
    ck_assert_msg(everywhere(status == KRYPHI_OK), "%s", kryphi_solver_message(l->solver));
    EXPECT(kryphi_solver_stats(l->solver)->solves > 0 && line_error(l->w, h, 1, PHI_1) <= TOLERANCE);
}

static void expect_failure(const line *l, const char *words)
{
    EXPECT(kryphi_phiv_petsc(l->solver, 1, H, l->v, l->w) == KRYPHI_CALLBACK_FAILED);
    ck_assert_msg(everywhere(strstr(kryphi_solver_message(l->solver), words)), "%s", kryphi_solver_message(l->solver));
}

/* A shell gets its preconditioner from the stored matrix. */
START_TEST(two_shifts_stay_alive)
{
    line l;
    line_open(&l, _i);
    KSP ksp = give_ksp(&l, KSPGMRES, PCBJACOBI, l.stored);
    OK(KSPSetInitialGuessNonzero(ksp, PETSC_TRUE) || KSPDestroy(&ksp) || kryphi_operator_set_constant(l.op, true));
    for (int turn = 0; turn < 3; turn++) {
        expect_solved(&l, turn % 2 ? 100 * H : H);
        EXPECT(turn < 2 || kryphi_solver_stats(l.solver)->factorisations == 0);
    }
    line_close(&l);
}
END_TEST

START_TEST(a_direct_solve_follows_a_changed_matrix)
{
    line l;
    line_open(&l, 0);
    KSP ksp = give_ksp(&l, KSPPREONLY, all_ranks() > 1 ? PCREDUNDANT : PCLU, NULL);
    expect_solved(&l, H);
    OK(MatScale(l.matrix, 2) || kryphi_phiv_petsc(l.solver, 1, H, l.v, l.w) || KSPDestroy(&ksp));
    EXPECT(line_error(l.w, 2 * H, 1, PHI_1) <= TOLERANCE);
    line_close(&l);
}
END_TEST

START_TEST(a_ksp_that_stops_short_fails_everywhere)
{
    line l;
    line_open(&l, EMPTY_RANK);
    KSP ksp = give_ksp(&l, KSPCG, PCBJACOBI, NULL);
    OK(KSPSetTolerances(ksp, 0, 0, PETSC_DEFAULT, 1) || KSPSetType(ksp, KSPRICHARDSON) ||
       KSPRichardsonSetScale(ksp, 0.5));
    expect_failure(&l, "returned -3");
    OK(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
    expect_failure(&l, "solve callback");
    OK(KSPSetTolerances(ksp, 1e-13, 0, PETSC_DEFAULT, 500) || KSPSetType(ksp, KSPCG));
    expect_solved(&l, H);
    OK(KSPSetDiagonalScale(ksp, PETSC_TRUE));
    expect_failure(&l, "solve callback");
    OK(KSPDestroy(&ksp));
    line_close(&l);
}
END_TEST

static int fail_in_next_solve(KSP ksp, Vec b, Vec x, void *user)
{
    line *l = user;
    (void)ksp, (void)b, (void)x;
    l->failing_call = l->failing_call ? l->failing_call : l->calls + 2;
    return 0;
}

START_TEST(a_shell_that_fails_on_one_rank_ends_the_ksp)
{
    line l;
    line_open(&l, SHELL);
    KSP ksp = give_ksp(&l, KSPCG, PCJACOBI, NULL);
    l.failing_rank = all_ranks() - 1;
    OK(KSPSetPreSolve(ksp, fail_in_next_solve, &l));
    expect_failure(&l, "solve callback");
    expect_solved(&l, 5);
    OK(KSPDestroy(&ksp));
    line_close(&l);
}
END_TEST

START_TEST(unfit_solvers_are_refused)
{
    line l;
    Mat small = NULL;
    line_open(&l, SHELL);
    KSP ksp = give_ksp(&l, KSPPREONLY, PCLU, NULL);
    expect_failure(&l, "solve callback");
    OK(MatCreateShell(PETSC_COMM_WORLD, 1, 1, PETSC_DETERMINE, PETSC_DETERMINE, NULL, &small));
    EXPECT(kryphi_operator_set_solve_petsc(l.op, l.matrix, small, ksp) == KRYPHI_INVALID_ARGUMENT);
    EXPECT(kryphi_operator_set_solve_petsc(l.op, l.matrix, NULL, NULL) == KRYPHI_INVALID_ARGUMENT);
    OK(MatDestroy(&small) || KSPDestroy(&ksp));
    line_close(&l);
}
END_TEST

START_TEST(a_matrix_of_another_operator_is_refused)
{
    line l;
    Mat longer = NULL;
    PetscInt n = 0;
    line_open(&l, 0);
    KSP ksp = give_ksp(&l, KSPCG, PCJACOBI, NULL);
    OK(VecGetLocalSize(l.v, &n));
    n += own_rank() == 0;
    OK(MatCreateShell(PETSC_COMM_WORLD, n, n, PETSC_DETERMINE, PETSC_DETERMINE, NULL, &longer));
    EXPECT(kryphi_operator_set_solve_petsc(l.op, longer, NULL, ksp) == KRYPHI_INVALID_ARGUMENT);
    expect_solved(&l, 5);
    OK(MatDestroy(&longer) || KSPDestroy(&ksp));
    line_close(&l);
}
END_TEST

/* PETSc's own default is 1e-5. */
START_TEST(a_loose_ksp_is_noticed)
{
    line l;
    line_open(&l, 0);
    KSP ksp = give_ksp(&l, KSPCG, PCJACOBI, NULL);
    OK(KSPSetTolerances(ksp, 1e-5, 0, PETSC_DEFAULT, 500) || KSPDestroy(&ksp));
    EXPECT(kryphi_phiv_petsc(l.solver, 1, H, l.v, l.w) == KRYPHI_INACCURATE);
    line_close(&l);
}
END_TEST

START_TEST(an_integrator_solves_with_the_ksp)
{
    line l;
    kryphi_integrator *integrator = NULL;
    line_open(&l, _i ? SHELL | EMPTY_RANK : 0);
    KSP ksp = give_ksp(&l, KSPGMRES, PCBJACOBI, l.stored);
    OK(kryphi_integrator_create(&integrator, l.op, line_growth, &l) || kryphi_integrator_set_step(integrator, 0.125));
    OK(kryphi_integrator_set_action_tolerance(integrator, 1e-8, 0));
    OK(kryphi_solver_set_backend(kryphi_integrator_solver(integrator), KRYPHI_BACKEND_SHIFT_INVERT));
    EXPECT(line_growth_error(&l, integrator, 0.25) <= 1e-4);
    EXPECT(kryphi_integrator_stats(integrator)->solves > 0);
    kryphi_integrator_destroy(integrator);
    OK(KSPDestroy(&ksp));
    line_close(&l);
}
END_TEST

void add_ksp_tests(TCase *tests)
{
    tcase_add_loop_test(tests, two_shifts_stay_alive, 0, VARIANTS);
    tcase_add_test(tests, a_direct_solve_follows_a_changed_matrix);
    tcase_add_test(tests, a_ksp_that_stops_short_fails_everywhere);
    tcase_add_test(tests, a_shell_that_fails_on_one_rank_ends_the_ksp);
    tcase_add_test(tests, unfit_solvers_are_refused);
    tcase_add_test(tests, a_matrix_of_another_operator_is_refused);
    tcase_add_test(tests, a_loose_ksp_is_noticed);
    tcase_add_loop_test(tests, an_integrator_solves_with_the_ksp, 0, 2);
}
