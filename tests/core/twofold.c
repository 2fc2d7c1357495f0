#include "core/twofold.h"

#include "support/suite.h"

START_TEST(what_rounding_loses_is_kept)
{
    const kry_twofold near_one = kry_twofold_of(1 + 0x1p-40), square = kry_twofold_product(near_one, near_one);
    ck_assert(square.high == 1 + 0x1p-39 && square.low == 0x1p-80);
    const kry_twofold rest = kry_twofold_round(kry_twofold_difference(square, kry_twofold_of(square.high)));
    ck_assert(rest.high == 0x1p-80 && rest.low == 0);
}

START_TEST(inverses_and_roots_have_twice_the_digits)
{
    const kry_twofold x = {_i + 2, 0x1p-55}, root = kry_twofold_sqrt(x);
    const kry_twofold one = kry_twofold_product(kry_twofold_product(root, root), kry_twofold_inverse(x));
    ck_assert_double_le(fabs((one.high - 1) + one.low), 8 * DBL_EPSILON * DBL_EPSILON);
}

/* (1 + i)^8 is 16, and a part in 2^50 of the base is 32 such parts of the power. */
START_TEST(a_power_loses_nothing_to_its_order)
{
    const kry_twofold part = {1, 0x1p-50};
    ck_assert(kry_inverse_power((kry_twofold_complex){part, part}, 32) == 0x1p-16 * (1 - 0x1p-45));
    const double complex value = kry_inverse_power(kry_twofold_of_complex(CMPLX(0.7, -1.3)), 31),
                         exact = CMPLX(-2.1876666629540634e-06, 5.235798192655406e-06);
    ck_assert_double_le(cabs(value - exact), 2 * DBL_EPSILON * cabs(exact));
    ck_assert(kry_inverse_power(kry_twofold_of_complex(CMPLX(1e20, 1e20)), 32) == 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, what_rounding_loses_is_kept);
    tcase_add_loop_test(tests, inverses_and_roots_have_twice_the_digits, 0, 20);
    tcase_add_test(tests, a_power_loses_nothing_to_its_order);
}
