/* Textbook problems in their usual units, and far from normal. Rounding excuses nothing here. */
#include "support/fixture.h"

static const double PI = KRY_PI;

/* Requires the default tolerance, and an estimate that covers the error. */
static void require_result(fixture *f, double t, const long double complex exact[])
{
    long double error = 0, norm = 0;
    ASSERT_OK(f, kryphi_phiv(f->solver, 0, t, f->v, f->w));
    for (size_t i = 0; i < f->a.n; i++) {
        error = hypotl(error, cabsl(vector_get(&f->a, f->w, i) - exact[i]));
        norm = hypotl(norm, cabsl(exact[i]));
    }
    ck_assert_msg(error <= 1e-8 * norm && error <= 10 * f->stats->error_estimate, "error %.1Le of %.1Le, estimate %.1e",
                  error, norm, f->stats->error_estimate);
}

/* At 1 kHz, for up to 100,000 turns. */
START_TEST(an_oscillator_needs_no_other_units)
{
    const double omega = 2e3 * PI, square = omega * omega, t = 0.0103 * pow(97, _i);
    matrix a = matrix_new(2, false);
    matrix_add(&a, 0, 1, 1);
    matrix_add(&a, 1, 0, -square);
    fixture *f = fixture_new(a, NULL);
    f->v[0] = f->v[1] = 1;
    const long double root = sqrtl(square), c = cosl(root * t), s = sinl(root * t);
    require_result(f, t, (const long double complex[]){c + s / root, c - root * s});
    ck_assert_uint_le(f->stats->matvecs, 300);
    fixture_free(f);
}

START_TEST(a_large_corner_is_no_stiffness)
{
    const double corner = pow(1e9, 1 + _i);
    matrix a = matrix_tridiagonal(2, false, 0, 1, corner);
    fixture *f = fixture_new(a, NULL);
    f->v[0] = f->v[1] = 1;
    require_result(f, 1, (const long double complex[]){expl(1) * (1 + corner), expl(1)});
    fixture_free(f);
}

/* Moler's matrix, whose entries span eighteen orders. In the units (1, 1e8, 1) it has a norm of about 500. */
START_TEST(a_matrix_that_defeats_scaling_and_squaring_is_solved)
{
    const double entries[3][3] = {{0, 1, 0}, {-(200 + 2. / 3), -3, 200}, {200. / 3, 0, -200. / 3}};
    matrix a = matrix_new(3, false);
    for (size_t i = 0; i < 9; i++)
        matrix_add(&a, i / 3, i % 3, entries[i / 3][i % 3]);
    matrix_scale_unknown(&a, 1, 1e8);
    fixture *f = fixture_new(a, NULL);
    for (size_t i = 0; i < 3; i++)
        f->v[i] = _i == 3 || i == (size_t)_i;
    ck_assert_double_le(fixture_phiv(f, 0, 1), 1e-8);
    fixture_free(f);
}

/* u_tt = speed^2 u_xx on (0, 1), as (u, u_t), from two standing waves at rest. */
static fixture *string(size_t n, double speed, double t, kryphi_matvec_fn matvec, long double complex *exact)
{
    const double stiffness = pow(speed * ((double)n + 1), 2);
    matrix a = matrix_new(2 * n, false);
    for (size_t i = 0; i < n; i++) {
        matrix_add(&a, i, n + i, 1);
        matrix_add(&a, n + i, i - 1, stiffness);
        matrix_add(&a, n + i, i, -2 * stiffness);
        matrix_add(&a, n + i, i + 1, i + 1 < n ? stiffness : 0);
    }
    fixture *f = fixture_new(a, matvec);
    memset(f->v, 0, fixture_vector_bytes(f));
    for (size_t k = 1; k <= n; k += n / 2) {
        const long double angle = LONG_PI * (long double)k / ((long double)n + 1);
        const long double omega = 2 * sqrtl(stiffness) * sinl(angle / 2);
        for (size_t i = 0; i < n; i++) {
            const long double shape = sinl(angle * ((long double)i + 1)) / (long double)k;
            f->v[i] += (double)shape;
            exact[i] += shape * cosl(omega * t);
            exact[n + i] -= shape * omega * sinl(omega * t);
        }
    }
    return f;
}

/* A Chebyshev series on the true interval needs a little more than omega t terms. */
START_TEST(a_wave_costs_little_more_than_its_frequency)
{
    const double speeds[] = {1, 340, 3e8}, speed = speeds[_i % 3];
    const size_t points[] = {6, 20, 1000}, n = points[_i / 3];
    const double t = (n < 1000 ? 3.3 : 1.1) / speed, frequency = 2 * speed * ((double)n + 1) * t;
    static long double complex exact[2000];
    memset(exact, 0, sizeof exact);
    fixture *f = string(n, speed, t, NULL, exact);
    require_result(f, t, exact);
    ck_assert(n < 1000 || (f->stats->basis == KRYPHI_BASIS_CHEBYSHEV && (double)f->stats->matvecs <= 1.5 * frequency));
    fixture_free(f);
}

/* Single precision ends at 3e38, and the powers of this operator pass that within four steps. */
static int within_float(void *user, const double *x, double *y)
{
    bool fits = matrix_apply(user, x, y) == 0;
    for (size_t i = 0; i < ((const matrix *)user)->n; i++)
        fits = fits && fabs(y[i]) < FLT_MAX;
    return !fits;
}

START_TEST(the_callback_gets_no_huge_vectors)
{
    static long double complex exact[200];
    fixture *f = string(100, 3e8, 1.1 / 3e8, within_float, exact);
    require_result(f, 1.1 / 3e8, exact);
    fixture_free(f);
}

/* Hatano and Nelson's chain is a symmetric one in the units e^(bias i), so it has a sine series. */
START_TEST(a_one_way_chain_is_solved)
{
    enum {
        N = 100,
        SITE = 50
    };
    const double bias = 0.5 * (1 + _i), t = 100, right = exp(bias), left = exp(-bias);
    fixture *f = fixture_new(matrix_tridiagonal(N, true, right, 0, left), NULL);
    fixture_set_scale(f, -I);
    long double complex exact[N] = {0};
    for (int i = 0; i < N; i++) {
        vector_set(&f->a, f->v, (size_t)i, i == SITE);
        for (int k = 1; k <= N; k++) {
            const long double angle = LONG_PI * k / (N + 1),
                              energy = 2 * sqrtl((long double)right * left) * cosl(angle);
            exact[i] += 2 * sinl(angle * (SITE + 1)) * sinl(angle * (i + 1)) / (N + 1) * cexpl(-I * t * energy);
        }
        exact[i] *= powl((long double)right / left, (i - SITE) / 2.0L);
    }
    require_result(f, t, exact);
    fixture_free(f);
}

/* The space never reaches the unknowns whose unit is 1e20 times smaller, although they make up the result. */
START_TEST(a_distant_change_of_units_is_noticed)
{
    fixture *f = fixture_new(diffusion(200, _i), NULL);
    for (size_t i = 0; i < f->a.n; i++) {
        matrix_scale_unknown(&f->a, i, i < 25 ? 1 : 1e20);
        f->v[i] = i == 0;
    }
    ck_assert_double_le(fixture_phiv(f, 0, 2), 1e-8);
    fixture_free(f);
}

/* No rounding reaches the first unknown, so its share is real however small. */
START_TEST(a_part_that_is_cut_off_may_grow_from_next_to_nothing)
{
    fixture *f = fixture_new(spectrum(500, 90, 0, -1000), NULL);
    f->v[0] = pow(10, -18 - 4 * _i);
    ck_assert_double_le(fixture_phiv(f, _i % 2, 1), 1e-8);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_oscillator_needs_no_other_units, 0, 3);
    tcase_add_loop_test(tests, a_large_corner_is_no_stiffness, 0, 3);
    tcase_add_loop_test(tests, a_matrix_that_defeats_scaling_and_squaring_is_solved, 0, 4);
    tcase_add_loop_test(tests, a_wave_costs_little_more_than_its_frequency, 0, 9);
    tcase_add_test(tests, the_callback_gets_no_huge_vectors);
    tcase_add_loop_test(tests, a_one_way_chain_is_solved, 0, 3);
    tcase_add_loop_test(tests, a_distant_change_of_units_is_noticed, 0, 2);
    tcase_add_loop_test(tests, a_part_that_is_cut_off_may_grow_from_next_to_nothing, 0, 4);
}
