/* The figures that the paper prints, and its two rates of convergence. */
#include <kryphi/laplace.h>

#include "quadrature/truth.h"

static kryphi_laplace *paper_rule(int K, double precision)
{
    kryphi_laplace *rule;
    ck_assert_int_eq(kryphi_laplace_create(&rule, K, 0, 0, 1, 1), KRYPHI_OK);
    ck_assert_int_eq(kryphi_laplace_set_precision(rule, precision), KRYPHI_OK);
    return rule;
}

static double theta(int K, double precision)
{
    kryphi_laplace *rule = paper_rule(K, precision);
    const double value = kryphi_laplace_theta(rule);
    kryphi_laplace_destroy(rule);
    return value;
}

static double phi_1_error(int K, double precision, double lambda)
{
    kryphi_laplace *rule = paper_rule(K, precision);
    double value[2];
    ck_assert_int_eq(kryphi_laplace_g(rule, 1, 1, PAIR(lambda), value), KRYPHI_OK);
    kryphi_laplace_destroy(rule);
    return (double)cabsl(as_complex(value) - expm1l(lambda) / lambda);
}

/* Minus the logarithm of the largest error over the negative axis. */
static double accuracy(int K, double precision)
{
    double worst = 0;
    for (int i = -3; i <= 2; i++)
        worst = fmax(worst, phi_1_error(K, precision, -pow(10, i)));
    return -log(worst);
}

START_TEST(theta_is_as_printed)
{
    ck_assert_double_eq_tol(theta(15, DBL_EPSILON), 0.693, 5e-4);
    ck_assert_double_eq_tol(theta(25, DBL_EPSILON), 0.793, 5e-4);
    ck_assert_double_eq_tol(theta(25, 0), 0.96, 1e-15);
}

/* Table 1, for K = 15 and lambda = -1, -0.1, and so on. Its own rounding, seen at K = 25, is up to 5e-15. */
static const double table_1[] = {1.5050e-12, 1.5227e-12, 1.4243e-12, 1.3750e-12, 1.3738e-12, 1.3747e-12, 1.3748e-12,
                                 1.3695e-12, 1.3717e-12, 1.3715e-12, 1.3711e-12, 1.3711e-12, 1.3715e-12, 1.3712e-12};

/* The table repeats that column for positive lambda, but the reflection multiplies the error by e^lambda. */
START_TEST(table_1_is_reproduced)
{
    const double lambda = pow(10, -_i);
    ck_assert_double_eq_tol(phi_1_error(15, DBL_EPSILON, -lambda), table_1[_i], 1e-14);
    ck_assert_double_eq_tol(phi_1_error(15, DBL_EPSILON, lambda) / exp(lambda), table_1[_i], 1e-14);
    ck_assert_double_le(phi_1_error(25, DBL_EPSILON, -lambda), 1e-15);
    ck_assert_double_le(phi_1_error(25, DBL_EPSILON, lambda), 1e-15);
}

/* The slope against K / ln K stays a little above the 2 pi d of the error bound, and that against K falls. */
START_TEST(an_unknown_precision_gives_K_over_log_K)
{
    double previous_gain = INFINITY;
    for (int K = 5; K <= 25; K += 10) {
        const double gain = accuracy(K + 10, 0) - accuracy(K, 0);
        const double slope = gain / ((K + 10) / log(K + 10) - K / log(K)), bound = 2 * KRY_PI * 0.6;
        ck_assert_double_ge(slope, bound);
        ck_assert_double_le(slope, 1.2 * bound);
        ck_assert_double_lt(gain, previous_gain);
        previous_gain = gain;
    }
}

START_TEST(a_known_precision_gives_K)
{
    for (int K = 4; K <= 12; K += 4)
        ck_assert_double_eq_tol((accuracy(K + 4, DBL_EPSILON) - accuracy(K, DBL_EPSILON)) / 4, 2, 0.3);
}

START_TEST(more_nodes_do_no_harm)
{
    for (int K = 100; K <= 10000; K *= 10) {
        ck_assert_double_le(phi_1_error(K, 0, -1e-9), 1e-15);
        ck_assert_double_le(phi_1_error(K, DBL_EPSILON, -1e-9), 1e-15);
    }
}

START_TEST(the_reflection_holds_at_higher_orders)
{
    const double complex points[] = {-0.5, 0, 0.5, CMPLX(1, 0.4), CMPLX(-1, 0.4)};
    const double m = 2;
    kryphi_laplace *rule;
    ck_assert_int_eq(kryphi_laplace_create(&rule, 60, 0.5, 0.4, m, m), KRYPHI_OK);
    ck_assert_int_eq(kryphi_laplace_set_precision(rule, DBL_EPSILON), KRYPHI_OK);
    for (int i = 0; i < COUNT(points); i++) {
        double value[2];
        ck_assert_int_eq(kryphi_laplace_g(rule, _i, m, PAIR(points[i]), value), KRYPHI_OK);
        ASSERT_WITHIN(as_complex(value), tgammal(_i) * powl(m, _i) * true_phi(_i, m * points[i]), 1000);
    }
    kryphi_laplace_destroy(rule);
}

START_TEST(g_refuses_what_its_rule_cannot_serve)
{
    kryphi_laplace *rule = paper_rule(15, 0);
    double value[2] = {7, 8};
    ck_assert_int_eq(kryphi_laplace_g(rule, 1, 1, PAIR(CMPLX(-1, 3)), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_g(rule, 1, 2, PAIR(-1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_g(rule, 0, 1, PAIR(-1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_g(NULL, 1, 1, PAIR(-1), value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_g(rule, 1, 1, NULL, value), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_g(rule, 1, NAN, PAIR(-1), value), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_laplace_g(rule, 1, 1, PAIR(NAN), value), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_laplace_g(rule, 1, 1, PAIR(800), value), KRYPHI_OVERFLOW);
    kryphi_laplace_destroy(rule);
    ck_assert_int_eq(kryphi_laplace_create(&rule, 15, -1, 0, 1, 1), KRYPHI_OK);
    ck_assert_int_eq(kryphi_laplace_g(rule, 1, 1, PAIR(-2), value), KRYPHI_INVALID_ARGUMENT);
    kryphi_laplace_destroy(rule);
    ck_assert(as_complex(value) == CMPLX(7, 8));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, theta_is_as_printed);
    tcase_add_loop_test(tests, table_1_is_reproduced, 0, COUNT(table_1));
    tcase_add_test(tests, an_unknown_precision_gives_K_over_log_K);
    tcase_add_test(tests, a_known_precision_gives_K);
    tcase_add_test(tests, more_nodes_do_no_harm);
    tcase_add_loop_test(tests, the_reflection_holds_at_higher_orders, 1, 6);
    tcase_add_test(tests, g_refuses_what_its_rule_cannot_serve);
}
