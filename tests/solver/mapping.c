/* kryphi_mappingv for polynomials whose monomials cancel, by every backend. */
#include "support/fixture.h"
#include "support/legendre.h"
#include "support/solves.h"

enum {
    N = 150,
    DEGREE = 18 /* its monomials add up to 8e12 */
};

/* The error over the contract, on diffusion(N, peclet), whose eigenvectors are sines times powers. */
static double legendre_ratio(fixture *f, int degree, double m, double stiffness)
{
    double coefficients[KRYPHI_MAX_ORDER], given[N];
    long double entry[3] = {0}, exact[N] = {0}, error = 0, norm = 0;
    legendre_coefficients(degree, m, coefficients);
    memcpy(given, f->v, sizeof given);
    const long double data = fabs(m) * vector_norm(&f->a, given);
    ASSERT_OK(f, kryphi_mappingv(f->solver, degree, coefficients, m, stiffness / 4 / m, given, given));
    for (size_t e = 0; e < f->a.count; e++)
        entry[1 + f->a.entries[e].column - f->a.entries[e].row] = creal(f->a.entries[e].value);
    const long double ratio = sqrtl(entry[0] / entry[2]), angle = LONG_PI / (N + 1);
    for (int k = 1; k <= N; k++) {
        long double component = 0;
        for (int i = 0; i < N; i++)
            component += sinl(angle * k * (i + 1)) * f->v[i] / powl(ratio, i) * 2 / (N + 1);
        component *=
            m * creall(legendre_integral(degree, stiffness / 4 * (entry[1] + 2 * ratio * entry[2] * cosl(angle * k))));
        for (int i = 0; i < N; i++)
            exact[i] += component * sinl(angle * k * (i + 1)) * powl(ratio, i);
    }
    for (int i = 0; i < N; i++) {
        error = hypotl(error, given[i] - exact[i]);
        norm = hypotl(norm, exact[i]);
    }
    ck_assert_double_le((double)error, 10 * f->stats->error_estimate + 2 * DBL_EPSILON * (double)data);
    return (double)(error / (f->rtol * norm + 20 * DBL_EPSILON * (1 + fabs(stiffness)) * fmaxl(data, norm)));
}

START_TEST(one_space_serves_any_polynomial)
{
    const double stiffness[] = {0, 2, 15, 400, 3000};
    const kryphi_basis short_space = _i % 2 ? KRYPHI_BASIS_ARNOLDI : KRYPHI_BASIS_LANCZOS;
    fixture *f = fixture_new(diffusion(N, 0.02 * (_i % 2)), NULL);
    for (int degree = 0; degree <= DEGREE; degree += 3) {
        ck_assert_double_le(legendre_ratio(f, degree, degree % 2 ? -2 : 4, stiffness[_i / 2]), 1);
        ck_assert_uint_eq(f->stats->restarts, 0);
    }
    if (_i / 2 > 0) {
        ck_assert_int_eq(f->stats->projection, KRYPHI_PROJECTION_EIGENVALUES);
        ck_assert_int_eq(f->stats->basis, _i / 2 < 3 ? short_space : KRYPHI_BASIS_CHEBYSHEV);
    }
    fixture_free(f);
}

START_TEST(growth_is_followed)
{
    fixture *f = fixture_new(diffusion(N, 0.02 * _i), NULL);
    ck_assert_double_le(legendre_ratio(f, DEGREE, 1, -200), 1);
    fixture_free(f);
}

START_TEST(any_projection_can_be_insisted_on)
{
    fixture *f = fixture_new(diffusion(N, 0.02 * (_i % 2)), NULL);
    ASSERT_OK(f, kryphi_solver_set_projection(f->solver, (kryphi_projection)(1 + _i / 2)));
    ck_assert_double_le(legendre_ratio(f, DEGREE, 2, 300), 1);
    ck_assert_int_eq(f->stats->projection, 1 + _i / 2);
    fixture_free(f);
}

START_TEST(solves_take_it_in_pieces)
{
    const kryphi_backend backends[] = {KRYPHI_BACKEND_SHIFT_INVERT, KRYPHI_BACKEND_CONTOUR, KRYPHI_BACKEND_AUTO};
    fixture *f = fixture_new(diffusion(N, 0), NULL);
    band_solves solves = {.a = &f->a};
    band_attach(&solves, f->op);
    kryphi_operator_set_constant(f->op, true);
    ASSERT_OK(f, kryphi_solver_set_backend(f->solver, backends[_i / 2]));
    ck_assert_double_le(legendre_ratio(f, _i % 2 ? DEGREE : 1, 2, 1e7), 1);
    ck_assert_uint_gt(f->stats->solves, 0);
    fixture_free(f);
}

START_TEST(restarts_take_it_in_pieces)
{
    fixture *f = fixture_new(diffusion(N, 0.02), NULL);
    kryphi_solver_set_memory_limit(f->solver, 16 * fixture_vector_bytes(f));
    kryphi_solver_set_projection(f->solver, KRYPHI_PROJECTION_SQUARING);
    ck_assert_double_le(legendre_ratio(f, _i ? DEGREE : 2, 1, 3000), 1);
    ck_assert_uint_gt(f->stats->restarts, 1);
    fixture_free(f);
}

/* Against the sum of the monomials' phi-functions in long double. */
static double relative_error(fixture *f, int degree, const double coefficients[])
{
    const double *v[KRYPHI_MAX_ORDER + 1] = {0};
    long double weights[KRYPHI_MAX_ORDER + 1] = {0};
    for (int j = 0; j <= degree; j++) {
        v[j + 1] = f->v;
        weights[j + 1] = coefficients[j] * tgammal(j + 1);
    }
    ASSERT_OK(f, kryphi_mappingv(f->solver, degree, coefficients, 1, 1, f->v, f->w));
    const comparison c = matrix_compare(&f->a, 1, degree + 1, v, weights, f->w);
    return (double)(c.error / c.exact);
}

/* The weight of s^25 in a sum is 25!, which must not count as data. */
START_TEST(a_high_degree_excuses_no_more_rounding)
{
    const kryphi_backend backends[] = {KRYPHI_BACKEND_SHIFT_INVERT, KRYPHI_BACKEND_CONTOUR, KRYPHI_BACKEND_AUTO};
    double ones[26];
    for (int j = 0; j < COUNT(ones); j++)
        ones[j] = 1;
    fixture *f = fixture_new(spectrum(200, 0, -1, -1e7), NULL);
    band_solves solves = {.a = &f->a};
    band_attach(&solves, f->op);
    ASSERT_OK(f, kryphi_solver_set_backend(f->solver, backends[_i / 2]));
    ck_assert_double_le(relative_error(f, _i % 2 ? 25 : 12, ones), 1e-8);
    fixture_free(f);
}

START_TEST(a_hidden_mode_grows_through_a_polynomial_that_cancels)
{
    fixture *f = fixture_new(spectrum(200, _i ? 35 : 20, 0, -1000), NULL);
    f->v[0] = _i ? 1e-12 : 1e-8;
    ck_assert_double_le(relative_error(f, 8, (const double[]){1, -8, 28, -56, 70, -56, 28, -8, 1}), 1e-8);
    fixture_free(f);
}

/* What the first piece leaves out of that mode grows in the others. */
START_TEST(pieces_are_right_about_a_hidden_mode_or_refuse)
{
    double coefficients[DEGREE + 1];
    legendre_coefficients(DEGREE, 1, coefficients);
    fixture *f = fixture_new(spectrum(200, 35, 0, -1000), NULL);
    f->v[0] = _i ? 1e-12 : 1e-6;
    const kryphi_status status = kryphi_mappingv(f->solver, DEGREE, coefficients, 1, 1, f->v, f->w);
    ck_assert(status == KRYPHI_OK || (status == KRYPHI_INACCURATE && _i));
    const double error = fabs(f->w[0] - f->v[0] * (double)creall(legendre_integral(DEGREE, 35)));
    ck_assert(status != KRYPHI_OK ||
              error <= 1e-8 * vector_norm(&f->a, f->w) + 2e4 * DBL_EPSILON * vector_norm(&f->a, f->v));
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_high_degree_excuses_no_more_rounding, 0, 6);
    tcase_add_loop_test(tests, a_hidden_mode_grows_through_a_polynomial_that_cancels, 0, 2);
    tcase_add_loop_test(tests, pieces_are_right_about_a_hidden_mode_or_refuse, 0, 2);
    if (HAS_LONG_DOUBLE)
        tcase_add_loop_test(tests, one_space_serves_any_polynomial, 0, 10);
    tcase_add_loop_test(tests, growth_is_followed, 0, 2);
    tcase_add_loop_test(tests, any_projection_can_be_insisted_on, 0, 6);
    tcase_add_loop_test(tests, solves_take_it_in_pieces, 0, 6);
    tcase_add_loop_test(tests, restarts_take_it_in_pieces, 0, 2);
}
