#include <math.h>
#include <string.h>

#include "line.h"

static const double TOLERANCE = 1e-8, H = 20;
static const double PHI[3][3] = {{1}, {0, 1}, {0, 0, 1}};

START_TEST(actions_match_the_closed_form)
{
    line l;
    line_open(&l, _i);
    OK(MatDestroy(&l.matrix)); /* the operator has its own reference */
    for (int k = 0; k <= 2; k++) {
        OK(kryphi_phiv_petsc(l.solver, k, H, l.v, l.w));
        EXPECT(line_error(l.w, H, k, PHI[k]) <= TOLERANCE);
    }
    EXPECT(!l.stale_norm);
    line_close(&l);
}
END_TEST

START_TEST(an_action_in_place_drops_the_cached_norm)
{
    line l;
    PetscReal before = 0, after = 0;
    line_open(&l, _i);
    OK(VecNorm(l.v, NORM_2, &before));
    OK(kryphi_phiv_petsc(l.solver, 0, H, l.v, l.v));
    OK(VecNorm(l.v, NORM_2, &after));
    EXPECT(after < before / 2 && line_error(l.v, H, 0, PHI[0]) <= TOLERANCE);
    line_close(&l);
}
END_TEST

START_TEST(a_sum_may_skip_a_term_and_overwrite_its_input)
{
    line l;
    const double t[] = {H, 3};
    line_open(&l, _i);
    OK(kryphi_phiv_sum_petsc(l.solver, 2, (const Vec[]){l.v, NULL, l.v}, 2, t, (const Vec[]){l.w, l.v}));
    EXPECT(line_error(l.w, t[0], 2, (const double[]){1, 0, t[0] * t[0]}) <= TOLERANCE);
    EXPECT(line_error(l.v, t[1], 2, (const double[]){1, 0, t[1] * t[1]}) <= TOLERANCE);
    line_close(&l);
}
END_TEST

/* The solve of a mass matrix is handed the very array that the matvec was to write. */
static int watch(void *user, const double *x, double *y)
{
    line *l = user;
    l->shared_outputs += l->seen_out == x;
    return line_identity(user, x, y);
}

START_TEST(the_mat_works_on_kryphis_own_arrays)
{
    line l;
    line_open(&l, SHELL);
    OK(kryphi_operator_set_mass(l.op, line_identity, watch, &l));
    OK(kryphi_phiv_petsc(l.solver, 0, 1, l.v, l.w));
    EXPECT(l.calls > 0 && l.shared_outputs == l.calls);
    EXPECT(l.moved_inputs > 1); /* copies would all be in one place */
    line_close(&l);
}
END_TEST

START_TEST(known_symmetry_is_declared)
{
    line l;
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    line_open(&l, 0);
    OK(MatDiagonalScale(l.matrix, l.v, NULL) || MatSetOption(l.matrix, MAT_HERMITIAN, PETSC_TRUE));
    OK(kryphi_operator_create_petsc(&op, l.matrix) || kryphi_solver_create(&solver, op));
    EXPECT(kryphi_phiv_petsc(solver, 0, 0.1, l.v, l.w) == KRYPHI_NOT_HERMITIAN);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    line_close(&l);
}
END_TEST

START_TEST(a_failure_on_one_rank_reaches_all)
{
    line l;
    line_open(&l, SHELL | (_i ? EMPTY_RANK : 0));
    l.failing_call = 4;
    l.failing_rank = _i ? 0 : all_ranks() - 1;
    EXPECT(kryphi_phiv_petsc(l.solver, 0, H, l.v, l.v) == KRYPHI_CALLBACK_FAILED);
    EXPECT(strstr(kryphi_solver_message(l.solver), "matvec") != NULL);
    EXPECT(line_error(l.v, 0, 0, PHI[0]) == 0);
    OK(kryphi_phiv_petsc(l.solver, 0, H, l.v, l.v));
    EXPECT(line_error(l.v, H, 0, PHI[0]) <= TOLERANCE);
    line_close(&l);
}
END_TEST

START_TEST(bad_matrices_are_refused)
{
    /* On several ranks this is square, and only the first and the last own unequal numbers of rows and columns. */
    const PetscInt rows = 2 + (own_rank() == 0), columns = 2 + (own_rank() > 0 && own_rank() == all_ranks() - 1);
    Mat A = NULL;
    kryphi_operator *op = NULL;
    EXPECT(kryphi_operator_create_petsc(&op, NULL) == KRYPHI_INVALID_ARGUMENT);
    OK(MatCreateShell(PETSC_COMM_WORLD, rows, columns, PETSC_DETERMINE, PETSC_DETERMINE, NULL, &A));
    EXPECT(kryphi_operator_create_petsc(NULL, A) == KRYPHI_INVALID_ARGUMENT);
    EXPECT(kryphi_operator_create_petsc(&op, A) == KRYPHI_INVALID_ARGUMENT && !op);
    OK(MatDestroy(&A));
}
END_TEST

START_TEST(bad_vectors_are_refused)
{
    line l;
    Vec longer = NULL;
    PetscInt n = 0;
    PetscReal norm = 0;
    line_open(&l, 0);
    OK(VecGetLocalSize(l.v, &n) || VecCreateMPI(PETSC_COMM_WORLD, n + (own_rank() == 0), POINTS + 1, &longer));
    OK(VecNorm(l.w, NORM_2, &norm));
    EXPECT(kryphi_phiv_petsc(l.solver, 0, H, longer, l.w) == KRYPHI_INVALID_ARGUMENT);
    EXPECT(kryphi_phiv_petsc(l.solver, 0, H, longer, longer) == KRYPHI_INVALID_ARGUMENT);
    OK(VecNorm(l.w, NORM_2, &norm)); /* which hangs if only some ranks have it cached */
    EXPECT(kryphi_phiv_petsc(l.solver, 0, H, NULL, l.w) == KRYPHI_INVALID_ARGUMENT);
    EXPECT(kryphi_phiv_sum_petsc(l.solver, 0, &l.v, 2, (const double[]){1, 2}, (const Vec[]){l.w, l.w}) ==
           KRYPHI_INVALID_ARGUMENT);

    OK(VecLockReadPush(l.v));
    OK(VecLockGet(l.v, &n)); /* 0 in a build of PETSc that has no locks */
    OK(kryphi_phiv_petsc(l.solver, 0, 1, l.v, l.w));
    EXPECT(n == 0 || kryphi_phiv_petsc(l.solver, 0, 1, l.w, l.v) == KRYPHI_INVALID_ARGUMENT);
    OK(VecLockReadPop(l.v) || VecDestroy(&longer));
    line_close(&l);
}
END_TEST

START_TEST(an_integrator_matches_the_closed_form)
{
    line l;
    kryphi_integrator *integrator = NULL;
    line_open(&l, _i ? SHELL | EMPTY_RANK : 0);
    OK(kryphi_integrator_create(&integrator, l.op, line_growth, &l) ||
       kryphi_integrator_set_tolerance(integrator, 1e-6, 1e-6));
    EXPECT(line_growth_error(&l, integrator, 0.5) <= 1e-5);
    kryphi_integrator_destroy(integrator);
    line_close(&l);
}
END_TEST

void add_operator_tests(TCase *tests)
{
    tcase_add_loop_test(tests, actions_match_the_closed_form, 0, VARIANTS);
    tcase_add_loop_test(tests, an_action_in_place_drops_the_cached_norm, 0, VARIANTS);
    tcase_add_loop_test(tests, a_sum_may_skip_a_term_and_overwrite_its_input, 0, VARIANTS);
    tcase_add_test(tests, the_mat_works_on_kryphis_own_arrays);
    tcase_add_test(tests, known_symmetry_is_declared);
    tcase_add_loop_test(tests, a_failure_on_one_rank_reaches_all, 0, 2);
    tcase_add_test(tests, bad_matrices_are_refused);
    tcase_add_test(tests, bad_vectors_are_refused);
    tcase_add_loop_test(tests, an_integrator_matches_the_closed_form, 0, 2);
}
