#include <kryphi/solver.h>

#include "kryphi/stored.h"
#include "support/suite.h"

/* c above the diagonal of a matrix of order 3, whose exponential takes the last unit vector to (c^2 / 2, c, 1). */
START_TEST(each_width_and_field_gives_the_exponential)
{
    const bool wide = _i % 2, complex_vectors = _i >= 2, complex_values = _i >= 4;
    const double c[2] = {2, complex_values ? 3 : 0};
    entries list = {.parts = complex_values ? 2 : 1};
    csr a;
    ck_assert(entries_add(&list, 1, 2, c) && entries_add(&list, 0, 1, c) && csr_assemble(&a, 3, &list));
    kryphi_operator *op;
    kryphi_solver *solver;
    ck_assert_int_eq(stored_operator(&op, &a, complex_vectors ? KRYPHI_COMPLEX : KRYPHI_REAL, wide), KRYPHI_OK);
    ck_assert_int_eq(kryphi_solver_create(&solver, op), KRYPHI_OK);

    const size_t parts = complex_vectors ? 2 : 1;
    const double exact[3][2] = {{(c[0] * c[0] - c[1] * c[1]) / 2, c[0] * c[1]}, {c[0], c[1]}, {1, 0}};
    double v[6] = {0}, w[6];
    v[2 * parts] = 1;
    ck_assert_int_eq(kryphi_phiv(solver, 0, 1, v, w), KRYPHI_OK);
    for (size_t k = 0; k < 3 * parts; k++)
        ck_assert_double_eq_tol(w[k], exact[k / parts][k % parts], 1e-7);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    csr_release(&a);
}

START_TEST(indices_are_wide_only_if_they_must_be)
{
    ck_assert(!stored_needs_wide(&(csr){.n = 1, .start = (size_t[]){0, INT32_MAX}}));
    ck_assert(stored_needs_wide(&(csr){.n = 1, .start = (size_t[]){0, (size_t)INT32_MAX + 1}}));
}

START_TEST(a_refusal_leaves_no_operator)
{
    const csr a = {.n = 1, .is_complex = true, .start = (size_t[]){0, 0}};
    kryphi_operator *op;
    ck_assert_int_eq(stored_operator(&op, &a, KRYPHI_REAL, _i), KRYPHI_INVALID_ARGUMENT);
    ck_assert_ptr_null(op);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_width_and_field_gives_the_exponential, 0, 2 * 3);
    tcase_add_test(tests, indices_are_wide_only_if_they_must_be);
    tcase_add_loop_test(tests, a_refusal_leaves_no_operator, 0, 2);
}
