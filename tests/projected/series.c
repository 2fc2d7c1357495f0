#include "projected/series.h"

#include "projected/transform.h"
#include "quadrature/truth.h"

enum {
    ROOM = 1200
};

/* Returns the sum of their moduli. */
static double expand(kry_ellipse e, double complex rate, const kry_function *f, size_t length, double complex *a)
{
    kry_arena arena = {0};
    ck_assert(length <= ROOM && kry_arena_reserve(&arena, kry_series_bytes(length), false));
    const double sum = kry_series_expand(&(kry_series){e, rate, f}, kry_widen(3), length, &arena, a).sum;
    ck_assert_uint_eq(arena.used, 0);
    kry_arena_release(&arena);
    return sum;
}

static double expand_phi(kry_ellipse e, double complex rate, int order, size_t length, double complex *a)
{
    kry_phi_rule rule;
    kry_phi_rule_init(&rule, order);
    const kry_function f = kry_phi_function(&rule);
    return expand(e, rate, &f, length, a);
}

/* A stiff segment, a rotation, a flat and a tall ellipse, two discs, growth, and a very short time. */
static const struct {
    kry_ellipse ellipse;
    double complex rate;
} CASES[] = {{{-500, 250, 250}, 1},  {{40, 30, 30}, -I}, {{-100, 70, 30}, 0.7},
             {{-2 + I, 21, -17}, 1}, {{-30, 31, 0}, 1},  {{0, 3, 0}, 1},
             {{20, 11, 11}, 1},      {{20, 25, 3}, 1},   {{-500, 250, 250}, 1e-12}};

/* The largest error on the ellipse against a function of z in long double. */
static double largest_error(int c, size_t length, const double complex *a,
                            long double complex (*exact)(int, long double complex), int parameter)
{
    const kry_ellipse *e = &CASES[c].ellipse;
    double largest = 0;
    for (int point = 0; point < 15; point++) {
        const long double complex w = cexpl(I * 0.03L * point * point), v = e->flatness / (e->capacity * w);
        long double complex sum = a[0];
        for (size_t j = 1; j < length; j++)
            sum += a[j] * (cpowl(w, j) + (v == 0 ? 0 : cpowl(v, j)));
        const double error =
            (double)cabsl(sum - 3 * exact(parameter, CASES[c].rate * (e->centre + e->capacity * (w + v))));
        largest = error <= largest ? largest : error;
    }
    return largest;
}

START_TEST(a_series_sums_to_phi_on_its_ellipse)
{
    double complex a[ROOM];
    const size_t length = (size_t)kry_series_degree(&CASES[_i].ellipse, CASES[_i].rate, 60) + 2;
    for (int order = 0; order <= 32; order += 1 + order) {
        const double sum = expand_phi(CASES[_i].ellipse, CASES[_i].rate, order, length, a);
        ck_assert_double_le(largest_error(_i, length, a, true_phi, order), 5e-14 * sum);
    }
}

static long double complex of_a_line(int unused, long double complex z)
{
    (void)unused;
    return true_phi(1, z) - 2 * true_phi(2, z);
}

START_TEST(any_function_has_a_series)
{
    static kry_mapping mapping;
    double complex a[ROOM];
    kry_mapping_init(&mapping, 1, (const double[]){1, -2}, 1);
    const kry_function f = kry_mapping_function(&mapping, NULL);
    const size_t length = (size_t)kry_series_degree(&CASES[_i].ellipse, CASES[_i].rate, 60) + 2;
    const double sum = expand(CASES[_i].ellipse, CASES[_i].rate, &f, length, a);
    for (size_t j = 0; j < length; j++)
        a[j] *= kry_narrow(mapping.scale);
    ck_assert_double_le(largest_error(_i, length, a, of_a_line, 0), 5e-14 * fmax(sum, 1));
}

/* On [-2, 2] the coefficients of e^z are I_j(2), the sum over m of 1 / (m! (m + j)!). */
START_TEST(tiny_coefficients_are_accurate)
{
    double complex a[60];
    expand_phi((kry_ellipse){0, 1, 1}, 1, 0, 60, a);
    for (int j = 0; j < 60; j++) {
        long double bessel = 0;
        for (int m = 0; m < 20; m++)
            bessel += 3 / (tgammal(m + 1) * tgammal(m + j + 1));
        ck_assert_double_eq_tol((double)(creal(a[j]) / bessel), 1, j < 58 ? 16 * DBL_EPSILON : 1e-8);
    }
}

/* On a disc that touches 0 they are Poisson's probabilities, and the first are tiny too. */
START_TEST(tiny_leading_coefficients_are_accurate)
{
    double complex a[ROOM];
    expand_phi((kry_ellipse){-200, 200, 0}, 1, 0, 500, a);
    for (int j = 0; j < 450; j++)
        ck_assert_double_eq_tol((double)(creal(a[j]) / (3 * expl(j * logl(200) - 200 - lgammal(j + 1)))), 1, 1e-13);
}

/* The Taylor coefficients of phi_k are 1 / (j + k)!, however short the time. */
START_TEST(a_high_order_at_a_short_time_stays_in_range)
{
    double complex a[100];
    expand_phi((kry_ellipse){0, 1, 0}, 1e-15, 32, 100, a);
    for (int j = 0; j < 12; j++)
        ASSERT_WITHIN(a[j], 3 * powl(1e-15, j) / tgammal(j + 33), 50);
}

/* The H of the recurrence on a segment has the characteristic polynomial F_N. */
START_TEST(the_points_on_a_segment_are_the_eigenvalues_of_the_recurrence)
{
    const size_t points = (size_t)2 << _i;
    const kry_ellipse e = {-5, 2, _i % 2 ? 2 : -2};
    double complex work[ROOM];
    ck_assert_uint_le(kry_transform_entries(points), ROOM);
    const kry_transform transform = kry_transform_on(&e, points, work);
    for (size_t k = 0; k < points; k++) {
        const long double complex first = (transform.values[k] - e.centre) / e.capacity;
        long double complex before = 2, here = first;
        for (size_t j = 1; j < points; j++) {
            const long double complex next = first * here - e.flatness / e.capacity * before;
            before = here;
            here = next;
        }
        ck_assert_double_le((double)cabsl(here), 8 * DBL_EPSILON * (double)(points * points));
    }
}

START_TEST(a_small_arena_is_reported)
{
    kry_arena arena = {0};
    double complex a[60];
    ck_assert(kry_arena_reserve(&arena, 64, false));
    ck_assert(isnan(kry_series_expand(&(kry_series){{0, 1, 1}, 1, NULL}, kry_widen(1), 60, &arena, a).sum));
    kry_arena_release(&arena);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_series_sums_to_phi_on_its_ellipse, 0, COUNT(CASES));
    tcase_add_loop_test(tests, any_function_has_a_series, 0, COUNT(CASES));
    tcase_add_test(tests, tiny_coefficients_are_accurate);
    if (HAS_LONG_DOUBLE)
        tcase_add_test(tests, tiny_leading_coefficients_are_accurate);
    tcase_add_test(tests, a_high_order_at_a_short_time_stays_in_range);
    tcase_add_loop_test(tests, the_points_on_a_segment_are_the_eigenvalues_of_the_recurrence, 0, 9);
    tcase_add_test(tests, a_small_arena_is_reported);
}
