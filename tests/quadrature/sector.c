#include <kryphi/status.h>

#include "quadrature/phi.h"
#include "quadrature/truth.h"

static long double complex apply(const kry_sector_rule *rule, int k, long double gamma, long double complex lambda)
{
    long double complex sum = 0;
    for (size_t l = 0; l < rule->count; l++) {
        const long double complex weight = rule->weight[l] / cpowl(gamma + rule->node[l], k);
        sum += weight / (rule->node[l] - lambda) + (l > 0 ? conjl(weight) / (conj(rule->node[l]) - lambda) : 0);
    }
    return expl(gamma) * sum;
}

/* The error is analytic in the sector, so it is largest on the edge. */
static double error_on_edge(const kry_sector_rule *rule, int k, double gamma, int degrees)
{
    const long double complex direction = -cexpl(degrees * LONG_PI / 180 * I);
    long double worst = cabsl(apply(rule, k, gamma, 0) - true_phi(k, gamma));
    for (int i = -20; i <= 40; i++) {
        const long double complex lambda = powl(10, i / 10.0L) * direction;
        const long double error = cabsl(apply(rule, k, gamma, lambda) - true_phi(k, gamma + lambda));
        worst = error <= worst ? worst : error;
    }
    return (double)(worst / cabsl(true_phi(k, gamma)));
}

START_TEST(a_short_rule_serves_the_sector)
{
    const double gammas[] = {_i == 0 ? -50 : 1e-9, 0, 0.5, 3, 10, 30, 100, 5000};
    for (int i = 0; i < COUNT(gammas); i++) {
        kry_sector_rule rule;
        kry_sector_rule_init(&rule, _i, gammas[i]);
        ck_assert_uint_le(rule.count, 32);
        ck_assert_double_eq(cimag(rule.node[0]), 0);
        ck_assert_double_gt(cimag(rule.node[1]), 0);
        ck_assert_double_le(error_on_edge(&rule, _i, gammas[i], 30), 2.5e-15);
    }
}

START_TEST(the_rule_of_the_theorem_converges)
{
    const int sizes[] = {15, 25, 35, KRY_SECTOR_CAPACITY - 1};
    const double errors[] = {1e-6, 1e-10, 2e-14, 1e-15};
    for (int i = 0; i < COUNT(sizes); i++) {
        kry_sector_rule rule;
        kry_sector_rule_init_fixed(&rule, sizes[i], 0);
        ck_assert_int_eq((int)rule.count, sizes[i] + 1);
        const double mu = 2 * KRY_PI * 0.6 / acosh(sizes[i] / sin(0.7));
        ASSERT_WITHIN(rule.node[0], mu * (1 - sin(0.7)), 100);
        ck_assert_double_le(error_on_edge(&rule, 1, 0, 0), errors[i]);
    }
}

void add_tests(TCase *tests)
{
    if (HAS_LONG_DOUBLE)
        tcase_add_loop_test(tests, a_short_rule_serves_the_sector, 0, KRYPHI_MAX_ORDER + 1);
    tcase_add_test(tests, the_rule_of_the_theorem_converges);
}
