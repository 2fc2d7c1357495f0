#include <kryphi/laplace.h>

#include "quadrature/truth.h"

/* F(z) = (z - pole)^-power, with f(t) = t^(power - 1) e^(pole t) / Gamma(power). */
typedef struct {
    double complex pole;
    double power;
    int calls;
    int failing_call;
} singularity;

static int transform(void *user, const double z[2], double value[2])
{
    singularity *s = user;
    const double complex result = cpow(as_complex(z) - s->pole, -s->power);
    value[0] = creal(result);
    value[1] = cimag(result);
    return ++s->calls == s->failing_call;
}

static long double complex original(const singularity *s, long double t)
{
    return powl(t, s->power - 1) * cexpl(s->pole * t) / tgammal(s->power);
}

static kryphi_laplace *make(int K, double gamma, double delta, double t0, double t1)
{
    kryphi_laplace *rule;
    ck_assert_int_eq(kryphi_laplace_create(&rule, K, gamma, delta, t0, t1), KRYPHI_OK);
    ck_assert_int_eq(kryphi_laplace_set_precision(rule, DBL_EPSILON), KRYPHI_OK);
    return rule;
}

START_TEST(one_halved_rule_serves_every_time)
{
    const double t[] = {10, 0.1, 0.37, 1, 4};
    double f[COUNT(t)];
    singularity s = {.pole = _i, .power = 0.5};
    kryphi_laplace *rule = make(80, _i, 0, 0.1, 10);
    ck_assert_int_eq(kryphi_laplace_invert(rule, KRYPHI_REAL, transform, &s, COUNT(t), t, f), KRYPHI_OK);
    ck_assert_int_eq(s.calls, 81);
    for (int i = 0; i < COUNT(t); i++)
        ASSERT_WITHIN(f[i], original(&s, t[i]), 100);
    kryphi_laplace_destroy(rule);
}

START_TEST(a_complex_original_may_replace_its_times)
{
    double f[4] = {1, 2};
    singularity s = {.pole = CMPLX(-1, 1.5), .power = 2};
    kryphi_laplace *rule = make(120, 0, 1, 1, 2);
    ck_assert_int_eq(kryphi_laplace_invert(rule, KRYPHI_COMPLEX, transform, &s, 2, f, f), KRYPHI_OK);
    ck_assert_int_eq(s.calls, 241);
    ASSERT_WITHIN(as_complex(&f[0]), original(&s, 1), 100);
    ASSERT_WITHIN(as_complex(&f[2]), original(&s, 2), 100);
    kryphi_laplace_destroy(rule);
}

START_TEST(the_nodes_lie_on_the_hyperbola_and_make_the_rule)
{
    enum {
        K = 40
    };
    const double gamma = 2, alpha = 0.6;
    double nodes[2 * (2 * K + 1)], weights[COUNT(nodes)];
    kryphi_laplace *rule = make(K, gamma, 0, 1, 1);
    ck_assert_int_eq(kryphi_laplace_set_angles(rule, alpha, 0.5), KRYPHI_OK);
    ck_assert_int_eq(kryphi_laplace_nodes(rule, nodes, NULL), KRYPHI_OK);
    ck_assert_int_eq(kryphi_laplace_nodes(rule, NULL, weights), KRYPHI_OK);
    kryphi_laplace_destroy(rule);

    const double mu = (nodes[2 * K] - gamma) / (1 - sin(alpha));
    double complex sum = 0;
    for (int i = 0; i < COUNT(nodes); i += 2) {
        const double complex z = as_complex(&nodes[i]);
        ck_assert_double_eq_tol(cabs(z - gamma - 2 * mu) - cabs(z - gamma), 2 * mu * sin(alpha), 1e-12);
        ck_assert(i == 0 || nodes[i + 1] > nodes[i - 1]);
        sum += as_complex(&weights[i]) * cexp(z) / (z - 1);
    }
    ASSERT_WITHIN(sum, expl(1), 100);
}

START_TEST(creation_checks_its_arguments)
{
    const struct {
        double gamma, delta, t0, t1;
        int K;
        kryphi_status status;
    } cases[] = {
        {0, 0, 1, 1, 0, KRYPHI_INVALID_ARGUMENT},    {0, 0, 1, 1, 10001, KRYPHI_INVALID_ARGUMENT},
        {0, -0.1, 1, 1, 9, KRYPHI_INVALID_ARGUMENT}, {0, 1.571, 1, 1, 9, KRYPHI_INVALID_ARGUMENT},
        {0, 0, 0, 1, 9, KRYPHI_INVALID_ARGUMENT},    {0, 0, 2, 1, 9, KRYPHI_INVALID_ARGUMENT},
        {NAN, 0, 1, 1, 9, KRYPHI_NOT_FINITE},        {0, 0, 1, INFINITY, 9, KRYPHI_NOT_FINITE},
        {0, 0, 1e-308, 1e-308, 9, KRYPHI_OVERFLOW},  {0, 0, 1e-200, 1e200, 9, KRYPHI_OVERFLOW},
    };
    kryphi_laplace *const valid = make(9, 0, 0, 1, 1);
    for (int i = 0; i < COUNT(cases); i++) {
        kryphi_laplace *rule = valid;
        ck_assert_int_eq(
            kryphi_laplace_create(&rule, cases[i].K, cases[i].gamma, cases[i].delta, cases[i].t0, cases[i].t1),
            cases[i].status);
        ck_assert_ptr_null(rule);
    }
    ck_assert_int_eq(kryphi_laplace_create(NULL, 9, 0, 0, 1, 1), KRYPHI_INVALID_ARGUMENT);
    kryphi_laplace_destroy(valid);
    kryphi_laplace_destroy(NULL);
}

START_TEST(a_refused_setting_changes_nothing)
{
    kryphi_laplace *rule = make(40, 0, 0.3, 1, 1);
    const double theta = kryphi_laplace_theta(rule);
    ck_assert_int_eq(kryphi_laplace_set_angles(rule, 0.7, 0.6), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_set_angles(rule, 0.3, 0.3), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_set_angles(rule, 0.3, 0), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_set_angles(rule, NAN, 0.1), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(kryphi_laplace_set_precision(rule, -1e-9), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_set_precision(rule, 1), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_set_precision(rule, NAN), KRYPHI_NOT_FINITE);
    ck_assert_double_eq(kryphi_laplace_theta(rule), theta);
    kryphi_laplace_destroy(rule);
    ck_assert_int_eq(kryphi_laplace_set_angles(NULL, 0.7, 0.6), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_set_precision(NULL, 0), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_nodes(NULL, NULL, NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert(isnan(kryphi_laplace_theta(NULL)));
}

/* Asks for f(1) and f(t), and requires that neither is written. */
static kryphi_status refusal(const kryphi_laplace *rule, singularity s, double t)
{
    double f[2] = {7, 8};
    const kryphi_status status = kryphi_laplace_invert(rule, KRYPHI_REAL, transform, &s, 2, (const double[]){1, t}, f);
    ck_assert(f[0] == 7 && f[1] == 8);
    return status;
}

START_TEST(a_failed_inversion_leaves_its_output)
{
    kryphi_laplace *rule = make(30, 400, 0, 1, 2);
    singularity s = {.pole = 400, .power = 1};
    ck_assert_int_eq(refusal(rule, s, nextafter(1, 0)), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(refusal(rule, s, nextafter(2, 3)), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(refusal(rule, s, NAN), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(refusal(rule, s, 2), KRYPHI_OVERFLOW);
    ck_assert_int_eq(refusal(rule, (singularity){.power = 1, .failing_call = 5}, 1), KRYPHI_CALLBACK_FAILED);
    ck_assert_int_eq(refusal(rule, (singularity){.power = NAN}, 1), KRYPHI_NOT_FINITE);
    ck_assert_int_eq(refusal(NULL, s, 1), KRYPHI_INVALID_ARGUMENT);

    double t = 1;
    ck_assert_int_eq(kryphi_laplace_invert(rule, (kryphi_field)2, transform, &s, 1, &t, &t), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_invert(rule, KRYPHI_REAL, NULL, &s, 1, &t, &t), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_invert(rule, KRYPHI_REAL, transform, &s, 1, NULL, &t), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_invert(rule, KRYPHI_REAL, transform, &s, 1, &t, NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_laplace_invert(rule, KRYPHI_REAL, transform, &s, 0, NULL, NULL), KRYPHI_OK);
    ck_assert_int_eq(s.calls, 0);
    kryphi_laplace_destroy(rule);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, one_halved_rule_serves_every_time, -1, 2);
    tcase_add_test(tests, a_complex_original_may_replace_its_times);
    tcase_add_test(tests, the_nodes_lie_on_the_hyperbola_and_make_the_rule);
    tcase_add_test(tests, creation_checks_its_arguments);
    tcase_add_test(tests, a_refused_setting_changes_nothing);
    tcase_add_test(tests, a_failed_inversion_leaves_its_output);
}
