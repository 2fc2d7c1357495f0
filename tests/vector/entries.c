/* Sweeps over moduli, and norms in a metric, against plain loops. */
#include "vector/entries.h"

#include "operator/operator.h"
#include "support/random.h"
#include "support/suite.h"
#include "vector/weights.h"

enum {
    LENGTH = 1030
};

static double x[LENGTH], y[LENGTH], out[4][LENGTH];

static kry_space prepare(bool is_complex)
{
    const size_t n = is_complex ? LENGTH / 2 : LENGTH;
    generator g = {n};
    for (size_t i = 0; i < LENGTH; i++) {
        x[i] = uniform(&g, -1, 1);
        y[i] = uniform(&g, -1, 1);
    }
    const kryphi_operator op = {
        .field = is_complex ? KRYPHI_COMPLEX : KRYPHI_REAL, .n = n, .longest = n, .dimension = n};
    return kry_operator_space(&op, 1);
}

static double modulus(const kry_space *space, const double *v, size_t i)
{
    return fabs(v[i]) + (space->is_complex ? fabs(v[i ^ 1]) : 0);
}

START_TEST(a_shaped_vector_is_random_within_the_moduli)
{
    kry_space space = prepare(_i);
    double mean = 0, square = 0;
    kry_fill_shaped(&space, out[0], 3, (const double *[]){x, NULL, y}, (const double[]){2, 1, -3}, 1);
    for (size_t i = 0; i < LENGTH; i++) {
        const double part = out[0][i] / (2 * modulus(&space, x, i) + 3 * modulus(&space, y, i));
        ck_assert_double_le(fabs(part), 1);
        mean += part / LENGTH;
        square += part * part / LENGTH;
    }
    ck_assert(fabs(mean) < 0.05 && fabs(square - 1. / 3) < 0.05);
}

START_TEST(entries_are_added_kept_and_found_by_their_moduli)
{
    kry_space space = prepare(_i);
    kry_add_moduli(&space, out[0], 0, -2, x);
    kry_add_moduli(&space, out[0], 1, 1, y);
    kry_copy(&space, out[1], x);
    kry_keep_excess(&space, out[1], y);
    kry_copy(&space, out[2], x);
    kry_keep_where(&space, out[2], y, 0.3, 0.6);
    for (size_t i = 0; i < LENGTH; i++) {
        const double size = modulus(&space, y, i);
        ck_assert_double_eq_tol(out[0][_i ? i / 2 : i], 2 * modulus(&space, x, i) + size, 1e-14);
        ck_assert_double_eq(out[1][i], fmax(0, fabs(x[i]) - size));
        ck_assert_double_eq(out[2][i], size >= 0.3 && size < 0.6 ? x[i] : 0);
    }
    x[700] = x[701] = 0;
    ck_assert(!kry_has_entry_below(&space, x, 1e-9));
    x[701] = -1e-10;
    ck_assert(kry_has_entry_below(&space, x, 1e-9));
    x[700] = 1;
    ck_assert(kry_has_entry_below(&space, x, 1e-9) == !_i);
}

START_TEST(a_metric_weighs_norms_and_products)
{
    kry_space space = prepare(_i);
    double units[LENGTH], metric[LENGTH], square = 0, dot = 0;
    for (size_t i = 0; i < LENGTH; i++)
        units[i] = pow(10, (double)(i % 7));
    ck_assert_double_gt(kry_metric_from_units(&space, units, metric), 1e5);
    for (size_t i = 0; i < LENGTH; i++) {
        ck_assert_double_eq_tol(metric[i] * units[_i ? i / 2 : i], metric[0], 1e-14);
        square += pow(metric[i] * (x[i] + 2 * y[i]), 2);
        dot += metric[i] * metric[i] * x[i] * y[i];
    }
    space.metric = metric;
    const double *const in[] = {x, y};
    const double complex weights[] = {1, 2};
    kry_combination sums[4];
    double norms[4];
    double complex found;
    for (size_t k = 0; k < 4; k++)
        sums[k] = (kry_combination){out[k], 0, 2, in, weights};
    kry_sweep(&space, sums, 4, norms, &(kry_products){y, 1, in, &found});
    ck_assert_double_eq_tol((double)norms[3], sqrt(square), 1e-12);
    ck_assert_double_eq_tol((double)kry_norm(&space, out[0]), sqrt(square), 1e-12);
    ck_assert_double_eq_tol(kry_weighted_norms(&space, x, out[0]).plain, sqrt(square), 1e-12);
    ck_assert_double_eq_tol(creal(found), dot, 1e-12);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_shaped_vector_is_random_within_the_moduli, 0, 2);
    tcase_add_loop_test(tests, entries_are_added_kept_and_found_by_their_moduli, 0, 2);
    tcase_add_loop_test(tests, a_metric_weighs_norms_and_products, 0, 2);
}
