/* Problems whose rounding the first run cannot vouch for. */
#include <stdlib.h>

#include "support/fixture.h"

/* Rounding the entries of H, which are about omega^2, moves the frequency by eps omega^3. */
START_TEST(a_badly_scaled_oscillator_is_right_or_refused)
{
    int right = 0;
    for (int i = 0; i < 100; i++) {
        const double omega = 300 * pow(4, _i) + i;
        matrix a = matrix_new(2, false);
        matrix_add(&a, 0, 1, 1);
        matrix_add(&a, 1, 0, -omega * omega);
        fixture *f = fixture_new(a, NULL);
        f->v[0] = f->v[1] = 1;
        const kryphi_status status = kryphi_phiv(f->solver, 0, 1, f->v, f->w);
        const double x = cos(omega) + sin(omega) / omega, y = cos(omega) - omega * sin(omega);
        const comparison c = {hypot(f->w[0] - x, f->w[1] - y), hypot(x, y), sqrt(2), omega * omega};
        ck_assert(status == KRYPHI_INACCURATE || (status == KRYPHI_OK && contract_ratio(c, 1e-8, 0) <= 1));
        right += status == KRYPHI_OK;
        fixture_free(f);
    }
    ck_assert(_i > 0 || right >= 50);
}

START_TEST(an_early_output_is_right_beside_a_far_larger_one)
{
    fixture *f = fixture_new(spectrum(1000, 0, -0.01, -4), NULL);
    double *late = vector_new(&f->a);
    const double *const v[] = {f->v, f->v, f->v, f->v, f->v, f->v, f->v};
    kryphi_solver_set_memory_limit(f->solver, 10 * fixture_vector_bytes(f));
    kryphi_solver_set_projection(f->solver, KRYPHI_PROJECTION_SQUARING);
    ASSERT_OK(f, kryphi_phiv_sum(f->solver, 6, v, 2, (const double[]){1, 300}, (double *[]){f->w, late}));
    const comparison c = matrix_compare(&f->a, 1, 6, v, (const long double[]){1, 1, 1, 1, 1, 1, 1}, f->w);
    ck_assert_double_le(contract_ratio(c, 1e-8, 0), 1);
    free(late);
    fixture_free(f);
}

START_TEST(a_sum_of_tiny_vectors_keeps_its_digits)
{
    fixture *f = fixture_new(matrix_tridiagonal(4, false, 300, -400, 0), NULL);
    const double *const v[] = {f->v, f->v};
    for (size_t i = 0; i < f->a.n; i++)
        f->v[i] *= 1e-303;
    ASSERT_OK(f, kryphi_phiv_sum(f->solver, 1, v, 1, &(double){1}, &f->w));
    ck_assert_double_le(contract_ratio(matrix_compare(&f->a, 1, 1, v, (const long double[]){1, 1}, f->w), 1e-8, 0), 1);
    fixture_free(f);
}

START_TEST(a_costly_operator_may_have_few_eigenvalues)
{
    matrix a = matrix_new(_i % 2 ? 2 : 300, false);
    for (size_t i = 0; i < a.n; i++)
        matrix_add(&a, i, i, -300.0 * (double)(i % 5));
    fixture *f = fixture_new(a, NULL);
    kryphi_operator_set_costly(f->op, true);
    kryphi_operator_set_hermitian(f->op, _i >= 2);
    fixture_phiv(f, 0, 1);
    ck_assert_uint_le(f->stats->matvecs, 12);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_badly_scaled_oscillator_is_right_or_refused, 0, 5);
    tcase_add_test(tests, an_early_output_is_right_beside_a_far_larger_one);
    tcase_add_test(tests, a_sum_of_tiny_vectors_keeps_its_digits);
    tcase_add_loop_test(tests, a_costly_operator_may_have_few_eigenvalues, 0, 4);
}
