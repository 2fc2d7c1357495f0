#include <kryphi/phi.h>

#include "quadrature/truth.h"

static const double points[][2] = {{0, 0}, {-1e-8, 0}, {-0.5, 0}, {-3, 0}, {1.5, 0}, {-1, 2}, {0.5, -0.5}};
static const double cubic[] = {2, 0, 0.5, 3};

static long double cubic_at(int degree, long double s)
{
    long double sum = 0;
    for (int j = degree; j >= 0; j--)
        sum = sum * s + cubic[j];
    return sum;
}

static long double monomial(int degree, long double s)
{
    return powl(s, degree);
}

static long double binomial(int degree, long double s)
{
    long double product = 1;
    for (int r = 0; r < degree; r++)
        product *= (s - r) / (r + 1);
    return product;
}

/* The defining integral by Boole's rule, which is of order 6. */
static long double complex integral(long double (*p)(int, long double), int degree, long double m, const double z[2])
{
    const int panels = 16384;
    const int pattern[] = {14, 32, 12, 32};
    long double complex sum = 0;
    for (int i = 0; i <= panels; i++) {
        const long double s = m * i / panels;
        sum += (i % panels == 0 ? 7 : pattern[i % 4]) * cexpl((m - s) * as_complex(z)) * p(degree, s);
    }
    return 2 * m / (45 * panels) * sum;
}

START_TEST(the_mapping_is_its_integral)
{
    const double lengths[] = {0, 0.25, 3, -2};
    for (int i = 0; i < COUNT(lengths); i++) {
        double value[2] = {points[_i][0], points[_i][1]};
        ck_assert_int_eq(kryphi_mapping(3, cubic, lengths[i], value, value), KRYPHI_OK);
        ASSERT_WITHIN(as_complex(value), integral(cubic_at, 3, lengths[i], points[_i]), 50);
    }
}

START_TEST(g_is_its_integral)
{
    for (int j = 1; j <= KRYPHI_MAX_ORDER; j *= 2) {
        double value[2];
        ck_assert_int_eq(kryphi_mapping_g(j, 2, points[_i], value), KRYPHI_OK);
        ASSERT_WITHIN(as_complex(value), integral(monomial, j - 1, 2, points[_i]), 20);
    }
}

/* At k = 12 the monomials over the whole interval would lose five digits. */
START_TEST(a_multistep_function_is_its_integral)
{
    const int steps[] = {1, 4, 12};
    for (int i = 0; i < COUNT(steps); i++)
        for (int j = 0, k = steps[i]; j <= k; j++) {
            double value[2];
            ck_assert_int_eq(kryphi_mapping_multistep(j, k, points[_i], value), KRYPHI_OK);
            const long double complex exact =
                j == 0 ? cexpl((long double)k * as_complex(points[_i])) : integral(binomial, j - 1, k, points[_i]);
            ASSERT_WITHIN(as_complex(value), exact, 50);
        }
}

/* As z goes to minus infinity, -z phi_j(k, z) tends to binomial(k, j - 1). */
START_TEST(the_stiff_limit_is_the_end_of_the_polynomial)
{
    for (int j = 1; j <= KRYPHI_MAX_ORDER; j++) {
        double value[2];
        ck_assert_int_eq(kryphi_mapping_multistep(j, KRYPHI_MAX_ORDER, PAIR(-1e200), value), KRYPHI_OK);
        ASSERT_WITHIN(as_complex(value), binomial(j - 1, KRYPHI_MAX_ORDER) / 1e200, 10);
    }
}

START_TEST(a_small_coefficient_prevents_overflow)
{
    double value[2];
    ck_assert_int_eq(kryphi_mapping(0, (const double[]){1e-200}, 1, PAIR(1000), value), KRYPHI_OK);
    ASSERT_WITHIN(as_complex(value), 1e-200 * expl(500) * expl(500) / 1000, 10);
}

START_TEST(a_failure_leaves_the_value)
{
    double value[2] = {7, 8};
    ck_assert_int_eq(kryphi_mapping(-1, cubic, 1, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping(KRYPHI_MAX_ORDER, cubic, 1, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping(3, NULL, 1, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping(3, cubic, 1, NULL, value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping(3, cubic, 1, PAIR(1), NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping(1, (const double[]){1, NAN}, 1, PAIR(1), value), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_mapping(3, cubic, INFINITY, PAIR(1), value), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_mapping(3, cubic, 1, PAIR(NAN), value), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_mapping(3, cubic, 800, PAIR(1), value), KRYPHI_OVERFLOW);
    ck_assert_int_eq(kryphi_mapping(0, cubic, 1e200, PAIR(-1e200), value), KRYPHI_OVERFLOW);
    ck_assert_int_eq(kryphi_mapping_g(0, 1, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping_g(KRYPHI_MAX_ORDER + 1, 1, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping_multistep(-1, 2, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping_multistep(3, 2, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping_multistep(0, 0, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping_multistep(1, KRYPHI_MAX_ORDER + 1, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping_multistep(1, 2, NULL, value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping_multistep(1, 2, PAIR(1), NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_mapping_multistep(1, 2, PAIR(NAN), value), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_mapping_multistep(1, 2, PAIR(400), value), KRYPHI_OVERFLOW);
    ck_assert(as_complex(value) == CMPLX(7, 8));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_mapping_is_its_integral, 0, COUNT(points));
    if (HAS_LONG_DOUBLE) {
        tcase_add_loop_test(tests, g_is_its_integral, 0, COUNT(points));
        tcase_add_loop_test(tests, a_multistep_function_is_its_integral, 0, COUNT(points));
    }
    tcase_add_test(tests, the_stiff_limit_is_the_end_of_the_polynomial);
    tcase_add_test(tests, a_small_coefficient_prevents_overflow);
    tcase_add_test(tests, a_failure_leaves_the_value);
}
