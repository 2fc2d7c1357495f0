#include <stdint.h>

#include <kryphi/phi.h>

#include "quadrature/truth.h"

/* From mpmath at 50 digits, rounded. */
static const struct {
    int k;
    double z[2], value[2];
} stored[] = {
    {1, {1e-09, 0}, {1.0000000005, 0}},
    {2, {-0.5, 1.5}, {0.3610679197416036, 0.1766934140512965}},
    {3, {0, 10}, {0.01054402111088937, 0.04816092847092355}},
    {8, {7.5, 0}, {8.585043258138957e-05, 0}},
    {16, {-15, 5}, {2.443514048749269e-14, 3.938128986050197e-15}},
    {32, {0, 31}, {1.9936057396147018e-36, 1.928209072933703e-36}},
    {32, {-33, 0}, {1.8856918114381687e-36, 0}},
    {1, {712, 0}, {2.3184146982986436e+306, 0}},
    {32, {900, 3}, {-2.068583709334999e+296, 5.243614606478049e+295}},
    {4, {-1000000, 1000000}, {8.333333333308333e-08, 8.333308333358334e-08}},
    {1, {-1e+300, 0}, {1e-300, 0}},
    {2, {1500, 1e+300}, {1.5910441461496258e+51, 2.261587830277151e+51}},
};

static double complex phi(int k, double complex z)
{
    double value[2];
    ck_assert_int_eq(kryphi_phi(k, PAIR(z), value), KRYPHI_OK);
    return as_complex(value);
}

START_TEST(matches_stored_values)
{
    ASSERT_WITHIN(phi(stored[_i].k, as_complex(stored[_i].z)), as_complex(stored[_i].value), 10);
}

START_TEST(is_accurate_on_both_sides_of_the_disc)
{
    const double radii[] = {0, 1e-300, 1e-9, 0.3, 0.7, 1 - 1e-15, 1 + 1e-15, 1.3, 2, 15};
    for (int r = 0; r < COUNT(radii); r++)
        for (int degrees = -180; degrees < 180; degrees += 5) {
            const double complex z = radii[r] * fmax(_i, 1) * cexp(CMPLX(0, degrees * KRY_PI / 180));
            ASSERT_WITHIN(phi(_i, z), true_phi(_i, z), 20);
        }
}

START_TEST(a_real_point_has_a_real_value)
{
    for (int i = -100; i <= 100; i++) {
        const double complex value = phi(_i, 0.45 * i);
        ck_assert_double_eq(cimag(value), 0);
        ASSERT_WITHIN(value, true_phi(_i, 0.45 * i), 20);
    }
}

START_TEST(underflow_is_no_failure)
{
    ck_assert(phi(0, -800) == 0);
    ck_assert(phi(32, CMPLX(-DBL_MAX, DBL_MAX)) == 0);
}

START_TEST(the_value_may_replace_the_point)
{
    double z[2] = {1, -2};
    ck_assert_int_eq(kryphi_phi(3, z, z), KRYPHI_OK);
    ck_assert(as_complex(z) == phi(3, CMPLX(1, -2)));
}

START_TEST(a_failure_leaves_the_value)
{
    double value[2] = {7, 8};
    ck_assert_int_eq(kryphi_phi(-1, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi(KRYPHI_MAX_ORDER + 1, PAIR(1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi(1, NULL, value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi(1, PAIR(1), NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi(1, PAIR(CMPLX(0, NAN)), value), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_phi(1, PAIR(-INFINITY), value), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_phi(0, PAIR(710), value), KRYPHI_OVERFLOW);
    ck_assert_int_eq(kryphi_phi(32, PAIR(1e300), value), KRYPHI_OVERFLOW);
    ck_assert(as_complex(value) == CMPLX(7, 8));
}

START_TEST(a_table_has_the_bits_of_single_calls)
{
    const double z[] = {0, 0, -3, 0, 2, 5, -1e4, 30};
    double values[KRYPHI_MAX_ORDER + 1][COUNT(z)];
    ck_assert_int_eq(kryphi_phi_table(KRYPHI_MAX_ORDER, COUNT(z) / 2, z, (double *)values), KRYPHI_OK);
    for (int k = 0; k <= KRYPHI_MAX_ORDER; k++)
        for (int i = 0; i < COUNT(z); i += 2)
            ck_assert(as_complex(&values[k][i]) == phi(k, as_complex(&z[i])));
}

START_TEST(a_table_checks_its_arguments)
{
    double a[6] = {0};
    ck_assert_int_eq(kryphi_phi_table(1, 0, NULL, NULL), KRYPHI_OK);
    ck_assert_int_eq(kryphi_phi_table(1, 1, a, a + 2), KRYPHI_OK);
    ck_assert_int_eq(kryphi_phi_table(1, 1, a + 4, a), KRYPHI_OK);
    ck_assert_int_eq(kryphi_phi_table(1, 1, a, a + 1), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi_table(1, 1, a + 3, a), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi_table(-1, 1, PAIR(1), a), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi_table(KRYPHI_MAX_ORDER + 1, 1, PAIR(1), a), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi_table(1, SIZE_MAX, PAIR(1), a), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi_table(1, 1, NULL, a), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi_table(1, 1, a, NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_phi_table(1, 1, PAIR(NAN), a), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_phi_table(1, 1, PAIR(710), a), KRYPHI_OVERFLOW);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_stored_values, 0, COUNT(stored));
    tcase_add_loop_test(tests, is_accurate_on_both_sides_of_the_disc, 0, KRYPHI_MAX_ORDER + 1);
    tcase_add_loop_test(tests, a_real_point_has_a_real_value, 0, KRYPHI_MAX_ORDER + 1);
    tcase_add_test(tests, underflow_is_no_failure);
    tcase_add_test(tests, the_value_may_replace_the_point);
    tcase_add_test(tests, a_failure_leaves_the_value);
    tcase_add_test(tests, a_table_has_the_bits_of_single_calls);
    tcase_add_test(tests, a_table_checks_its_arguments);
}
