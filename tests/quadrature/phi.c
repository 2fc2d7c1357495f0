#include <kryphi/status.h>

#include "quadrature/phi.h"
#include "quadrature/truth.h"

START_TEST(a_shift_scales_the_value)
{
    kry_phi_rule rule;
    kry_phi_rule_init(&rule, _i);
    const double complex points[] = {0, -0.5, CMPLX(0.2, 0.6), CMPLX(-40, 9), 60};
    for (int i = 0; i < COUNT(points); i++)
        for (int shift = -500; shift <= 500; shift += 250)
            ASSERT_WITHIN(kry_phi_scaled(&rule, points[i], shift), expl(-shift) * true_phi(_i, points[i]), 20);
}

/* So far to the right, phi_k is e^z / z^k. */
START_TEST(a_huge_shift_cancels_a_huge_point)
{
    kry_phi_rule rule;
    kry_phi_rule_init(&rule, _i);
    const double complex offset = CMPLX(-3, 2), z = 1e5 + offset;
    ASSERT_WITHIN(kry_phi_scaled(&rule, z, 1e5), cexpl(offset) / cpowl(z, _i), 20);
    ck_assert(kry_phi_scaled(&rule, 0.5, 1e5) == 0);
}

START_TEST(a_negative_shift_prevents_underflow)
{
    kry_phi_rule rule;
    kry_phi_rule_init(&rule, 0);
    ASSERT_WITHIN(kry_phi_scaled(&rule, CMPLX(-1e5 - 3, 2), -1e5), cexpl(CMPLX(-3, 2)), 4);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_shift_scales_the_value, 0, KRYPHI_MAX_ORDER + 1);
    if (HAS_LONG_DOUBLE)
        tcase_add_loop_test(tests, a_huge_shift_cancels_a_huge_point, 0, KRYPHI_MAX_ORDER + 1);
    tcase_add_test(tests, a_negative_shift_prevents_underflow);
}
