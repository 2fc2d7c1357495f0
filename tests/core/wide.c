#include "core/wide.h"

#include "support/suite.h"

static void assert_close(double value, double exact, double eps)
{
    ck_assert_double_le(fabs(value - exact), eps * DBL_EPSILON * fabs(exact));
}

/* The exact values are from 50-digit arithmetic. */
START_TEST(a_factor_out_of_range_keeps_its_digits)
{
    assert_close(kry_times_exp(0x1p1000, -800), 3.930159187026143e-47, 2);
    assert_close(kry_times_exp(0x1p-1060, 1400.5), 1.3728607908892156e+289, 2);
    assert_close(kry_ratio(kry_wide_exp(20000), kry_wide_from(1, 28853)), 1.8671240463655299, 2);
    assert_close(kry_narrow(kry_wide_times_power(kry_widen(0x1p-1000), -3 * 0x1p60, 31)), -617673396283947 * 0x1p860,
                 1);
    assert_close(kry_wide_log(kry_wide_exp(-5000)), -5000, 2);
    ck_assert_double_eq(kry_ratio(kry_wide_from(3, 5000), kry_wide_from(4, 5001)), 0.375);
}

START_TEST(ordinary_numbers_round_as_doubles_do)
{
    const double a = 0.1 * pow(-7, _i), b = 1 / pow(3, 2 * _i);
    ck_assert_double_eq(kry_narrow(kry_wide_times(kry_widen(a), b)), a * b);
    ck_assert_double_eq(kry_ratio(kry_widen(b), kry_widen(a)), b / a);
}

START_TEST(the_ends_are_zero_and_infinity)
{
    ck_assert(kry_wide_exp(1e6).fraction == INFINITY && kry_wide_exp(-1e6).fraction == 0);
    ck_assert(kry_wide_exp(30000).fraction == INFINITY && kry_wide_exp(-30000).fraction == 0);
    ck_assert(isnan(kry_wide_exp(NAN).fraction) && kry_times_exp(0, INFINITY) == 0);
    const kry_wide tiny = kry_wide_from(1, -9000), zero = {0};
    ck_assert(kry_narrow(tiny) == 0 && kry_narrow(kry_wide_from(1, 9000)) == INFINITY);
    ck_assert(kry_wide_max(zero, tiny).fraction > 0 && kry_wide_max(tiny, zero).fraction > 0);
}

START_TEST(complex_terms_add_up_whatever_their_exponents)
{
    const kry_wide_complex huge = kry_wide_times_complex(kry_wide_from(1, 3000), CMPLX(3, 4));
    const kry_wide_complex tiny = kry_wide_times_complex(kry_wide_from(1, -3000), CMPLX(3, -4));
    ck_assert(kry_narrow_complex(kry_wide_add_product(kry_widen_complex(I), huge, tiny)) == CMPLX(25, 1));
    ck_assert(kry_narrow_complex(kry_wide_add_product(kry_widen_complex(I), tiny, tiny)) == I);
    const kry_wide_complex kept = kry_wide_add_product(tiny, huge, kry_widen_complex(0));
    ck_assert(kry_narrow_complex(kry_wide_complex_product(kept, huge)) == 25);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_factor_out_of_range_keeps_its_digits);
    tcase_add_loop_test(tests, ordinary_numbers_round_as_doubles_do, 0, 30);
    tcase_add_test(tests, the_ends_are_zero_and_infinity);
    tcase_add_test(tests, complex_terms_add_up_whatever_their_exponents);
}
