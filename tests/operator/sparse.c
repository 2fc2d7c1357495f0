/* Operators over compressed sparse rows, against the same matrices behind a callback. */
#include <stdlib.h>

#include "support/fixture.h"

enum {
    ROOM = 40000
};

static struct {
    int32_t narrow[2][ROOM];
    int64_t wide[2][ROOM];
    double values[2 * ROOM];
} csr;

/* Each entry is stored as two halves. */
static void compress(const matrix *a, bool complex_values, int base)
{
    size_t k = 0;
    ck_assert_uint_lt(2 * a->count, ROOM);
    for (size_t i = 0; i <= a->n; i++) {
        csr.wide[0][i] = csr.narrow[0][i] = (int32_t)k + base;
        for (size_t e = 0; e < 2 * a->count; e++) {
            const matrix_entry *entry = &a->entries[e / 2];
            if (entry->row != i)
                continue;
            csr.wide[1][k] = csr.narrow[1][k] = (int32_t)entry->column + base;
            if (complex_values)
                csr.values[2 * k + 1] = cimag(entry->value) / 2;
            csr.values[complex_values ? 2 * k++ : k++] = creal(entry->value) / 2;
        }
    }
}

static kryphi_status create(kryphi_operator **op, bool wide_indices, kryphi_field field, size_t n,
                            kryphi_field of_values)
{
    return wide_indices
               ? kryphi_operator_create_csr64(op, field, n, csr.wide[0], csr.wide[1], of_values, csr.values)
               : kryphi_operator_create_csr32(op, field, n, csr.narrow[0], csr.narrow[1], of_values, csr.values);
}

static void assert_action(fixture *f, kryphi_solver *solver, double h)
{
    ck_assert_msg(kryphi_phiv(solver, 1, h, f->v, f->w) == KRYPHI_OK, "%s", kryphi_solver_message(solver));
    const comparison c = matrix_compare(&f->a, h, 1, (const double *[]){NULL, f->v}, (long double[]){0, 1}, f->w);
    ck_assert_double_le(contract_ratio(c, 1e-8, 0), 1);
}

/* Real, real values on complex vectors, and complex; then both widths and bases; and then one far from normal, which
 * takes the series in substeps. */
START_TEST(every_kind_of_matrix_gives_the_action)
{
    const int kind = _i % 3;
    const double drift = _i >= 12 ? 1 : 0.02;
    fixture *f =
        fixture_new(matrix_tridiagonal(4500, kind > 0, 1 + drift, kind == 2 ? CMPLX(-2, 0.001) : -2, 1 - drift), NULL);
    matrix_add(&f->a, 700, 3, 0.01);
    compress(&f->a, kind == 2, _i / 6 % 2);
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    ck_assert_int_eq(create(&op, _i / 3 % 2, (kryphi_field)(kind > 0), f->a.n, (kryphi_field)(kind == 2)), KRYPHI_OK);
    kryphi_solver_create(&solver, op);
    assert_action(f, solver, 30);
    ck_assert_int_eq(kryphi_solver_stats(solver)->basis, KRYPHI_BASIS_CHEBYSHEV);

    for (size_t e = 0; e < f->a.count; e++)
        f->a.entries[e].value *= 3;
    compress(&f->a, kind == 2, _i / 6 % 2);
    assert_action(f, solver, 1);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    fixture_free(f);
}

START_TEST(a_broken_pattern_is_refused)
{
    static const int32_t patterns[][2][3] = {{{0, 2, 1}, {0, 1}},  {{2, 3, 4}, {2, 3}}, {{0, 1, 2}, {0, 2}},
                                             {{0, 1, 2}, {-1, 0}}, {{1, 2, 3}, {1, 0}}, {{0, -2, -1}, {0, 0}}};
    kryphi_operator *op = NULL;
    for (int i = 0; i < 6; i++)
        csr.wide[i / 3][i % 3] = csr.narrow[i / 3][i % 3] = patterns[_i / 2][i / 3][i % 3];
    ck_assert_int_eq(create(&op, _i % 2, KRYPHI_REAL, 2, KRYPHI_REAL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_ptr_null(op);
}

START_TEST(only_a_matrix_without_entries_may_lack_arrays)
{
    const int32_t none[] = {0, 0, 0}, some[] = {0, 1, 2};
    double u[] = {3, 4};
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    const kryphi_status invalid = KRYPHI_INVALID_ARGUMENT;
    ck_assert_int_eq(kryphi_operator_create_csr32(NULL, KRYPHI_REAL, 2, some, some, KRYPHI_REAL, u), invalid);
    ck_assert_int_eq(kryphi_operator_create_csr32(&op, KRYPHI_REAL, 2, NULL, some, KRYPHI_REAL, u), invalid);
    ck_assert_int_eq(kryphi_operator_create_csr32(&op, KRYPHI_REAL, 2, some, NULL, KRYPHI_REAL, u), invalid);
    ck_assert_int_eq(kryphi_operator_create_csr32(&op, KRYPHI_REAL, 2, some, some, KRYPHI_REAL, NULL), invalid);
    ck_assert_int_eq(kryphi_operator_create_csr32(&op, KRYPHI_REAL, 2, some, some, KRYPHI_COMPLEX, u), invalid);
    ck_assert_int_eq(kryphi_operator_create_csr32(&op, KRYPHI_REAL, (size_t)_i, none, NULL, KRYPHI_REAL, NULL),
                     KRYPHI_OK);
    kryphi_solver_create(&solver, op);
    ck_assert(kryphi_phiv(solver, 0, 5, u, u) == KRYPHI_OK && fabs(u[0] - 3) + fabs(u[1] - 4) < 1e-14);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_kind_of_matrix_gives_the_action, 0, 15);
    tcase_add_loop_test(tests, a_broken_pattern_is_refused, 0, 12);
    tcase_add_loop_test(tests, only_a_matrix_without_entries_may_lack_arrays, 0, 3);
}
