#include "quadrature/pieces.h"

#include "quadrature/truth.h"
#include "support/legendre.h"

static kry_mapping mapping;

START_TEST(monomials_that_cancel_lose_no_digits)
{
    const double complex points[] = {0, -1e-3, -7, CMPLX(-3, 9), -60, -350, -1e5, CMPLX(-1, 900), 25};
    const double lengths[] = {1, -4, 0x1p-30};
    double coefficients[KRYPHI_MAX_ORDER];
    for (int l = 0; l < COUNT(lengths); l++) {
        legendre_coefficients(_i, lengths[l], coefficients);
        kry_mapping_init(&mapping, _i, coefficients, lengths[l]);
        ck_assert_double_eq_tol(kry_narrow(mapping.scale) / lengths[l], 1.04, 0.05);
        for (int i = 0; i < COUNT(points); i++) {
            const double shift = fmax(creal(points[i]), 0);
            const long double complex value =
                kry_narrow(mapping.scale) / lengths[l] * kry_mapping_scaled(&mapping, points[i], shift);
            ck_assert_double_le((double)cabsl(value - expl(-shift) * legendre_integral(_i, points[i])),
                                16 * DBL_EPSILON);
        }
    }
}

START_TEST(a_monomial_is_one_piece_in_any_units)
{
    double coefficients[KRYPHI_MAX_ORDER] = {0};
    coefficients[_i] = 1e-200;
    kry_mapping_init(&mapping, _i, coefficients, 3 * 0x1p46);
    ck_assert_uint_eq(mapping.count, 1);
    for (int i = 0; i < 45; i++) {
        const double complex z = i * cexp(2.5 * I);
        ASSERT_WITHIN(kry_narrow(mapping.scale) * kry_mapping_scaled(&mapping, z, 0),
                      coefficients[_i] * powl(3, _i + 1) * powl(0x1p23, _i + 1) * powl(0x1p23, _i + 1) *
                          (tgammal(_i + 1) * true_phi(_i + 1, z)),
                      100);
    }
}

START_TEST(nothing_to_integrate_has_the_scale_zero)
{
    kry_mapping_init(&mapping, 2, (const double[]){_i, 0, _i}, 1 - _i);
    ck_assert(mapping.scale.fraction == 0 && isfinite(cabs(kry_mapping_scaled(&mapping, -1, 0))));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, monomials_that_cancel_lose_no_digits, 0, 21);
    tcase_add_loop_test(tests, a_monomial_is_one_piece_in_any_units, 0, KRYPHI_MAX_ORDER);
    tcase_add_loop_test(tests, nothing_to_integrate_has_the_scale_zero, 0, 2);
}
