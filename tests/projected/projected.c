/* The evaluators of the projected problem, and the choice among them. */
#include "projected/hessenberg.h"
#include "support/fixture.h"

START_TEST(each_evaluator_can_be_insisted_on)
{
    const kryphi_projection route = (kryphi_projection)(1 + _i % 3);
    const double complex below[] = {1, 1.05, CMPLX(1, 0.05)};
    fixture *f = fixture_new(matrix_tridiagonal(300, _i / 3 == 2, below[_i / 3], -2.1, 1), NULL);
    fixture_set_rtol(f, 1e-10);
    ASSERT_OK(f, kryphi_solver_set_projection(f->solver, route));
    for (int k = 0; k < 12; k += 1 + k) {
        ck_assert_double_le(fixture_phiv(f, k, 30), 1e-10);
        ck_assert_int_eq(f->stats->projection, route);
    }
    fixture_free(f);
}

START_TEST(eigenvalues_are_the_default_where_they_are_cheap)
{
    fixture *f = fixture_new(diffusion(20000, 0.2 * _i), NULL);
    fixture_phiv(f, 1, 1);
    ck_assert_int_eq(f->stats->projection, KRYPHI_PROJECTION_EIGENVALUES);
    kryphi_operator_set_costly(f->op, true);
    fixture_phiv(f, 1, 10);
    ck_assert_int_eq(f->stats->projection, KRYPHI_PROJECTION_EIGENVALUES);
    fixture_free(f);
}

/* Shifted solves would be quicker at this size, but the steps take far longer than either. */
START_TEST(eigenvalues_serve_a_long_space_of_long_vectors)
{
    fixture *f = fixture_new(diffusion(3000, 0), NULL);
    kryphi_operator_set_costly(f->op, true);
    fixture_phiv(f, 0, 100);
    ck_assert_uint_gt(f->stats->dimension, 60);
    ck_assert(f->stats->basis == KRYPHI_BASIS_LANCZOS && f->stats->projection == KRYPHI_PROJECTION_EIGENVALUES);
    fixture_free(f);
}

START_TEST(shifts_serve_where_eigenvectors_would_dominate)
{
    matrix a = matrix_new(300, false);
    for (size_t i = 0; i < a.n; i++)
        matrix_add(&a, i, i, -pow(1.04, (double)i));
    fixture *f = fixture_new(a, NULL);
    fixture_phiv(f, 1, 1);
    ck_assert_int_eq(f->stats->projection, KRYPHI_PROJECTION_SHIFTED);
    fixture_free(f);
}

/* Outliers converge at once, and Lanczos then finds them again and again. */
START_TEST(eigenvalues_serve_when_lanczos_makes_clusters)
{
    matrix a = matrix_new(1000, true);
    for (size_t i = 0; i < a.n; i++)
        matrix_add(&a, i, i, pow(1.01, (double)i) * (i + 5 > a.n ? 1 : 0.05));
    fixture *f = fixture_new(a, NULL);
    fixture_set_scale(f, -I);
    kryphi_solver_set_projection(f->solver, KRYPHI_PROJECTION_EIGENVALUES);
    fixture_phiv(f, 0, 0.2);
    fixture_free(f);
}

/* From e_1, H is the Jordan block itself. */
START_TEST(a_defective_matrix_is_kept_from_the_eigenvalues)
{
    fixture *f = fixture_new(matrix_tridiagonal(200, false, 1, -1, 0), NULL);
    memset(f->v, 0, fixture_vector_bytes(f));
    f->v[0] = 1;
    kryphi_operator_set_costly(f->op, true);
    fixture_phiv(f, 0, 20);
    ck_assert_int_ne(f->stats->projection, KRYPHI_PROJECTION_EIGENVALUES);
    kryphi_solver_set_projection(f->solver, KRYPHI_PROJECTION_EIGENVALUES);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 20, f->v, f->w), KRYPHI_INACCURATE, "\"eigenvalues\"");
    fixture_free(f);
}

START_TEST(oscillation_is_kept_from_the_sector_rule)
{
    fixture *f = fixture_new(matrix_tridiagonal(200, false, 1, 0, -1), NULL);
    kryphi_solver_set_projection(f->solver, KRYPHI_PROJECTION_SHIFTED);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 10, f->v, f->w), KRYPHI_INACCURATE, "\"shifted\"");
    fixture_free(f);
}

START_TEST(a_fixed_rule_reports_its_own_error)
{
    fixture *f = fixture_new(diffusion(100, 0), NULL);
    fixture_set_rtol(f, 1e-14);
    double before = INFINITY;
    for (int K = 5; K <= 20; K *= 2) {
        ASSERT_OK(f, kryphi_solver_set_quadrature(f->solver, K, 0));
        ASSERT_OK(f, kryphi_phiv(f->solver, 1, 10, f->v, f->w));
        const double *const v[] = {NULL, f->v};
        const double error = (double)matrix_compare(&f->a, 10, 1, v, (const long double[]){0, 1}, f->w).error;
        ck_assert_double_eq_tol(f->stats->error_estimate / error, 1, 0.1);
        ck_assert_double_le(error, before / 10);
        before = error;
    }
    fixture_free(f);
}

/* The field of values of a Jordan block of order m is the disc of radius cos(pi / (m + 1)) about its eigenvalue. */
START_TEST(the_edge_of_the_field_of_values_is_found)
{
    enum {
        M = 7
    };
    double complex entries[M * (M + 3) / 2] = {0}, work[M * M];
    const kry_hessenberg h = {.size = M, .norm = 4, .entries = entries};
    for (size_t j = 0; j < M; j++) {
        kry_column(&h, j)[j] = CMPLX(-3, 2);
        kry_column(&h, j)[j + 1] = 1;
    }
    const double complex direction = cexp(I * (double)_i);
    const double exact = creal(conj(direction) * CMPLX(-3, 2)) + cos(KRY_PI / (M + 1));
    ck_assert_double_eq_tol(kry_hessenberg_edge(&h, direction, -INFINITY, 1e-6, 0, work), exact + 5e-7, 5.1e-7);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_evaluator_can_be_insisted_on, 0, 9);
    tcase_add_loop_test(tests, eigenvalues_are_the_default_where_they_are_cheap, 0, 2);
    tcase_add_test(tests, eigenvalues_serve_a_long_space_of_long_vectors);
    tcase_add_test(tests, shifts_serve_where_eigenvectors_would_dominate);
    tcase_add_test(tests, eigenvalues_serve_when_lanczos_makes_clusters);
    tcase_add_test(tests, a_defective_matrix_is_kept_from_the_eigenvalues);
    tcase_add_test(tests, oscillation_is_kept_from_the_sector_rule);
    tcase_add_test(tests, a_fixed_rule_reports_its_own_error);
    tcase_add_loop_test(tests, the_edge_of_the_field_of_values_is_found, 0, 6);
}
